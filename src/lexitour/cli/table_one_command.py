"""What `table-one` does."""

import sys
from argparse import Namespace
from time import perf_counter

import lexitour
from lexitour.cli.ending import Exit
from lexitour.cli.streams import show
from lexitour.model.errors import whole_number
from lexitour.model.limits import checked_limits
from lexitour.paper.table_one import ROWS, TRIALS, Row, Timing, problem_for, time_lexi_search
from lexitour.problem import Problem, data_of
from lexitour.report.live import live_bar
from lexitour.report.table_one import table_one


def reproduce(options: Namespace) -> Exit:
    trials = TRIALS if options.trials is None else whole_number(options.trials, "trials", least=1)
    time_limit = checked_limits(options.time_limit, None, None).seconds
    rows = [row for row in ROWS if row.cities in (options.cities or [row.cities])]
    # The first run of each method loads its code, so it is not counted.
    _time_both(problem_for(ROWS[0], 0), time_limit)
    by_paper: dict[Row, list[Timing]] = {row: [] for row in rows}
    by_engine: dict[Row, list[Timing]] = {row: [] for row in rows}
    with live_bar(sys.stderr) as bar:
        for done in range(len(rows) * trials):
            if bar is not None:
                bar(done, len(rows) * trials)
            row = rows[done // trials]
            paper, engine = _time_both(problem_for(row, done % trials), time_limit)
            by_paper[row].append(paper)
            by_engine[row].append(engine)
    show(table_one(by_paper, by_engine, time_limit))
    return Exit.SUCCESS


def _time_both(problem: Problem, time_limit: float) -> tuple[Timing, Timing]:
    start = perf_counter()
    result = lexitour.solve(problem, "exact", threads=1)
    by_engine = Timing(result.cost, result.status == "optimal", perf_counter() - start)
    if result.interrupted:
        raise KeyboardInterrupt
    return time_lexi_search(data_of(problem), time_limit), by_engine
