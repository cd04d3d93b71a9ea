"""How many visits `replan` moves after a sick call, and what that costs beside a fresh plan."""

from collections.abc import Sequence
from statistics import mean
from typing import Any

import lexitour
from benchmarks.bench import Bench
from benchmarks.days import SickDay
from benchmarks.outcome import DisagreementError
from benchmarks.report import Section

DAYS = 20
WORK = 2
FIRMNESSES = ("never-move", "normal", "afresh")

# For each firmness: the share of the others' visits that moved, and the cost. None without a plan.
Figures = dict[str, list[float] | None]


def measure(day: SickDay, work: float, firmnesses: Sequence[Any] = FIRMNESSES) -> Figures:
    limits: dict[str, Any] = {"time_limit": None, "threads": 1, "work_limit": work}
    old, today = lexitour.solve(day.problem(is_today=False), **limits), day.problem(is_today=True)
    theirs = {name: own.salesman for own in old.routes for name in own.names}
    theirs = {name: salesman for name, salesman in theirs.items() if salesman != day.absent}
    figures: Figures = {}
    for firmness in firmnesses:
        new = lexitour.replan(today, old, [day.absent], firmness=firmness, **limits)
        if new.cost is None:
            figures[firmness] = None
            continue
        if lexitour.check(today, new).violations or new.routes[day.absent].cities:
            raise DisagreementError(f"The new plan for the {day.name} breaks a rule.")
        visits = [(name, own.salesman) for own in new.routes for name in own.names]
        moved = sum(theirs.get(name, salesman) != salesman for name, salesman in visits)
        figures[firmness] = [moved / len(theirs), new.cost]
    return figures


def run(bench: Bench) -> Section:
    section, work = Section("Replanning after a sick call"), bench.scaled(WORK)
    section.add_text(
        "One of six falls ill, and two visits are added. Each search has one thread and a work "
        f"limit of {work:g}. The fresh plan is the cheapest that any of the searches finds."
    )
    days = bench.sampled([SickDay(trial) for trial in range(DAYS)])
    rows: list[Figures] = bench.each(
        lambda day: bench.measure(f"{day.name}, work {work:g}", measure, day, work), days
    )
    lines = []
    for slots in ("without", "with", "all"):
        chosen = [
            row
            for day, row in zip(days, rows, strict=True)
            if slots in ("all", "with" if day.has_slots else "without")
        ]
        lines += [[slots, own, *_cells(chosen, own)] for own in FIRMNESSES if chosen]
    header = ["Slots", "Firmness", "Plans", "Moved", "Most moved", "Extra travel", "Most extra"]
    section.add_table(header, lines)
    return section


def _cells(rows: Sequence[Figures], firmness: str) -> list[str]:
    found = [(own, row) for row in rows if (own := row[firmness]) is not None]
    moved = [own[0] for own, _ in found]
    extra = [own[1] / min(cost for _, cost in filter(None, row.values())) - 1 for own, row in found]
    shares = [f"{of(own):.1%}" if own else "" for own in (moved, extra) for of in (mean, max)]
    return [f"{len(found)} of {len(rows)}", *shares]
