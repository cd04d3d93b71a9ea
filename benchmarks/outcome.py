"""What one solver did on one problem, and the check that solvers agree."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Outcome:
    """`cost` is the best plan's, or None. Without a proof, `seconds` is the time limit."""

    cost: float | None
    proved: bool
    seconds: float


class DisagreementError(Exception):
    """One of two solvers is wrong, so their times mean nothing."""


def check_agreement(problem: str, outcomes: Mapping[str, Outcome]) -> None:
    """Fail if any solver has a plan below another's proved optimum."""
    for prover, proof in outcomes.items():
        for finder, found in outcomes.items():
            if not proof.proved or found.cost is None:
                continue
            if proof.cost is None or found.cost < proof.cost:
                raise DisagreementError(
                    f"{problem}: {prover} proved {proof.cost}, but {finder} found {found.cost}."
                )
