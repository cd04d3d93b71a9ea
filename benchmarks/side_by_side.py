"""Lexitour's plan and a rival's for the same case, and the figures that compare them."""

from collections.abc import Iterable, Sequence
from statistics import mean
from typing import NamedTuple

import lexitour
from benchmarks.bench import Bench
from benchmarks.outcome import DisagreementError, Outcome
from benchmarks.report import Section
from benchmarks.routers.router import Posed
from benchmarks.routers.timed_router import TimedRouter


class Measured(NamedTuple):
    """A cost is None without a valid plan. Without rivals, so is `theirs`."""

    ours: float | None
    bound: float | None
    theirs: float | None
    seconds: float


def cost_and_bound(
    case: Posed, seconds: float, threads: int = 1
) -> tuple[float | None, float | None]:
    result = lexitour.solve(case.problem(), time_limit=seconds, threads=threads)
    if result.status == "infeasible":
        raise DisagreementError(f"{case.name} has a plan, but is called infeasible.")
    return result.cost, result.bound


def beside(bench: Bench, rival: TimedRouter, case: Posed, seconds: float) -> Measured:
    theirs = bench.run_timed_router(rival, case, seconds) if bench.with_rivals else None
    return measured(bench, case, seconds, theirs)


def measured(bench: Bench, case: Posed, seconds: float, theirs: Outcome | None) -> Measured:
    cost, bound = bench.measure(f"{case.name}, {seconds:g} s", cost_and_bound, case, seconds)
    row = Measured(cost, bound, None if theirs is None else theirs.cost, seconds)
    check_bound(case, bound, row.theirs)
    return row


def check_bound(case: Posed, bound: float | None, known: float | None) -> None:
    # The published figures have few decimals.
    if bound is not None and known is not None and bound > known + 0.01:
        raise DisagreementError(f"{case.name}: the bound {bound} is above the cost {known}.")


def gaps(rows: Iterable[Measured]) -> list[float]:
    return [1 - row.bound / row.ours for row in rows if row.ours and row.bound is not None]


def differences(rows: Iterable[Measured]) -> list[float]:
    return [row.ours / row.theirs - 1 for row in rows if row.ours and row.theirs]


def mean_share(shares: Sequence[float], sign: str = "") -> str:
    return f"{mean(shares):{sign}z.2%}" if shares else "-"


def cost_cell(cost: float | None) -> str:
    return "no valid plan" if cost is None else f"{cost:,.0f}"


def add_mean_difference(section: Section, rows: Iterable[Measured]) -> None:
    if shares := differences(rows):
        section.add_text(
            f"Where both have a plan, the mean difference is {mean(shares):+z.2%}. Lexitour "
            f"is dearer on {sum(share > 0 for share in shares)} of {len(shares)}."
        )
