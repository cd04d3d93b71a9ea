"""How soon a problem with a clock has a valid plan: where it is tight, and where it is large."""

import signal
import time
from statistics import median
from typing import NamedTuple

import lexitour
from benchmarks.bench import Bench
from benchmarks.days import Day, HiddenDay, large_day
from benchmarks.outcome import DisagreementError
from benchmarks.report import Section, duration, megabytes
from benchmarks.timing import peak_megabytes

HIDDEN_TRIALS = 20
HIDDEN_SECONDS = 5
LARGE_SECONDS = 10
_SHARE_BEFORE_CTRL_C = 0.35


class Found(NamedTuple):
    """When there was a plan, or else the share of the stops that the partial plan makes."""

    seconds: float | None
    share: float


class LargeRun(NamedTuple):
    first_seconds: float | None
    gap: float | None
    megabytes: float
    past_limit: float
    past_ctrl_c: float


def run_hidden(bench: Bench) -> Section:
    section = Section("Slots, shifts and breaks around a hidden plan")
    seconds = bench.scaled(HIDDEN_SECONDS)
    section.add_text(
        "500 cities and 25 to 50 salesmen, none of them spare. Each has a break, and a shift of "
        "his own that is 0 to 5% longer than his day in the hidden plan. Half to all visits "
        "have a two-hour slot. With territories, a city is open to its salesman there, and to 5% "
        f"to 80% of the others. Lexitour has one thread and {seconds:g} s."
    )
    lines = []
    for territories in (False, True):
        cases = bench.sampled([HiddenDay(trial, territories) for trial in range(HIDDEN_TRIALS)])
        rows = bench.each(
            lambda case: Found(
                *bench.measure(f"{case.name}, {seconds:g} s", first_plan, case, seconds)
            ),
            cases,
        )
        times = [row.seconds for row in rows if row.seconds is not None]
        shares = [f"{row.share:.1%}" for row in rows if row.seconds is None]
        lines.append(
            [
                "yes" if territories else "no",
                f"{len(times)} of {len(rows)}",
                *(duration(of(times)) if times else "-" for of in (median, max)),
                ", ".join(shares) or "-",
            ]
        )
    header = ["Territories", "Full plans", "Median time", "Most", "Stops in each `partial`"]
    section.add_table(header, lines)
    return section


def first_plan(case: HiddenDay, seconds: float) -> Found:
    def stop_at_a_plan(progress: lexitour.Progress) -> None:
        if progress.cost is not None:
            raise KeyboardInterrupt

    result = lexitour.solve(case.problem(), time_limit=seconds, threads=1, progress=stop_at_a_plan)
    if result.status == "infeasible":
        raise DisagreementError(f"{case.name} has a plan, but is called infeasible.")
    if result.routes:
        return Found(result.seconds, 1)
    return Found(None, 1 - len(result.partial.left_out) / (case.cities - 1))


def run_large(bench: Bench) -> Section:
    section, seconds, day = Section("Very many slots"), bench.scaled(LARGE_SECONDS), large_day()
    section.add_text(
        f"A day of {day.visits:,} visits, half with two-hour slots, on one thread for "
        f"{seconds:g} s. The time to a plan includes making the `Problem`. A second run "
        f"gets Ctrl-C after {_SHARE_BEFORE_CTRL_C * seconds:g} s."
    )
    row = LargeRun(*bench.measure(f"{day.name}, {seconds:g} s", large_run, day, seconds))
    section.add_table(
        ["First plan", "Last gap", "Peak memory", "Past the time limit", "Answer to Ctrl-C"],
        [
            [
                "none" if row.first_seconds is None else duration(row.first_seconds),
                "-" if row.gap is None else f"{row.gap:.1%}",
                megabytes(row.megabytes),
                f"{row.past_limit:z.2f} s",
                f"{row.past_ctrl_c:z.2f} s",
            ]
        ],
    )
    return section


def large_run(day: Day, seconds: float) -> LargeRun:
    stated, with_plan = day.problem_json(), []

    def note(progress: lexitour.Progress) -> None:
        if progress.cost is not None:
            with_plan.append(time.perf_counter() - start)

    start = time.perf_counter()
    problem = lexitour.Problem(**stated)
    made = time.perf_counter()
    result = lexitour.solve(problem, time_limit=seconds, threads=1, progress=note)
    past_limit = time.perf_counter() - made - seconds

    signal.signal(signal.SIGALRM, signal.default_int_handler)
    due = time.perf_counter() + _SHARE_BEFORE_CTRL_C * seconds
    signal.setitimer(signal.ITIMER_REAL, _SHARE_BEFORE_CTRL_C * seconds)
    lexitour.solve(problem, time_limit=None, threads=1)
    past_ctrl_c = time.perf_counter() - due
    first = min(with_plan, default=None)
    return LargeRun(first, result.gap, peak_megabytes(), past_limit, past_ctrl_c)
