"""The best model of each solver for each kind, and the trial that picked them.

The trial used the first row of Table I at each n, with costs that no other part draws. Its figures
are processor seconds to the proof, with OR-Tools 9.15 and HiGHS 1.16 held to one core of a busy
machine. A CP-SAT entry is for 1 worker / 8 workers, and 8 workers were credited with half their
figure, as on two cores. After ">" the run was stopped. `python -m benchmarks rival-trial` makes
such a trial by the clock.

    kind       n  HiGHS   positions        circuits         layers
    shared    20  1.4     0.7 / 1.1        > 1.0 / > 1.3    > 1.0 / > 1.4
    shared    30  > 23    > 20 / 13.6      not run          not run
    salesman  20  20.2                     4.1 / > 9.9      > 6.4 / > 10
    salesman  30  not run                  > 20 / > 40      not run
    leg       20  9.7                                       5.6 / > 14
    facility  20  10.8    8.1 / 11.2       > 12 / > 13      > 12 / > 13
    longest   20  29.5                     > 18 / > 28      > 18 / > 29
    slots     20  > 25    > 15 / > 30      not run          not run

Where no model reached a proof, the one with the best plan was picked.
"""

from benchmarks.cases import Kind
from benchmarks.rivals.rival import CpSat, Highs, Model, Rival
from benchmarks.ruled import Rule

# The solver that did better comes first, as the other may be stopped at its time.
PICKS: dict[Kind, tuple[Rival, Rival]] = {
    "shared": (CpSat("positions", 8), Highs()),
    "salesman": (CpSat("circuits", 1), Highs()),
    "leg": (CpSat("layers", 1), Highs()),
    "facility": (CpSat("positions", 8), Highs()),
    "longest": (Highs(), CpSat("circuits", 8)),
    "slots": (Highs(), CpSat("positions", 8)),
}

_FITTING_MODELS: dict[Kind, tuple[Model, ...]] = {
    "shared": ("positions", "circuits", "layers"),
    "salesman": ("circuits", "layers"),
    "leg": ("layers",),
    "facility": ("positions", "circuits", "layers"),
    "longest": ("circuits", "layers"),
    "slots": ("positions", "circuits", "layers"),
}


def candidates(kind: Kind) -> list[Rival]:
    """Every rival that can state this kind."""
    return [
        Highs(),
        *(CpSat(model, workers) for model in _FITTING_MODELS[kind] for workers in (1, 8)),
    ]


def rivals_for(rule: Rule) -> tuple[CpSat, ...]:
    """CP-SAT's picks for shared costs and for costs by salesman, where they can state the rule."""
    needs_own_legs = rule in ("bases", "factor", "max_cost")
    return (CpSat("circuits", 8) if needs_own_legs else CpSat("positions", 8), CpSat("circuits", 1))
