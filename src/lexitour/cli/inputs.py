"""Reads the files that the options name."""

import sys
from argparse import Namespace
from contextlib import ExitStack
from typing import Any

import lexitour
from lexitour.cli.streams import complain
from lexitour.constraints import TEAM_OPTIONS
from lexitour.model.errors import InputError
from lexitour.model.team import OPEN
from lexitour.problem import Problem, data_of
from lexitour.read.hints import CHOICES, IGNORE
from lexitour.read.inputs import Input
from lexitour.report.live import live_tasks
from lexitour.report.text import warning_lines

_PASSED_ON = (
    *("stops", "salesmen", "objective", "depot", "metric"),
    *(key.name for key in TEAM_OPTIONS),
    *("fixed_cost", "may_stay_home", "share", "within", "days", "move_cost"),
    *("shift", "service_time", "breaks", "max_duration", "speed"),
    *("sheet", "encoding", "no_road", "strict", "truncate"),
    *("roads", "minimise", "profile", "refresh_roads"),
    *("geocode", "country", "refresh_geocode"),
)


def read_problem(options: Namespace, **overrides: Any) -> Problem:
    with live_tasks(sys.stderr), ExitStack() as stack:
        if options.save_places is not None:
            # Imported here, to keep start-up short.
            from lexitour.cli.located import saving_places

            overrides |= stack.enter_context(saving_places(options))
        return lexitour.read(_file_or_stdin(options.file), **reading_options(options) | overrides)


def reading_options(options: Namespace) -> dict[str, Any]:
    """Return the arguments of `read`."""
    columns: dict[str, Any] = dict(options.columns)
    columns[IGNORE] = [column for role, column in options.columns if role == IGNORE]
    return {name: getattr(options, name) for name in (*_PASSED_ON, *CHOICES)} | {
        **{name: _file_or_stdin(path) for name, path in further_files(options).items()},
        "end": OPEN if options.open else None,
        "columns": columns,
    }


def further_files(options: Namespace) -> dict[str, str]:
    """Return the files that go with the main one, by their options."""
    paths = {name: getattr(options, name) for name in ("team", "places", "orders", "depots")}
    return {name: path for name, path in paths.items() if path is not None}


def read_start(options: Namespace, problem: Problem) -> dict[str, Any] | None:
    if options.start is None:
        return None
    from lexitour.plans import stated_plan

    stated = stated_plan(data_of(problem), options.start)
    for line in warning_lines(stated.warnings):
        complain(line)
    routes, facilities = stated.plan
    return {
        "routes": [
            {"cities": cities, "facilities": facilities[salesman] if facilities else None}
            for salesman, cities in enumerate(routes)
        ]
    }


def _file_or_stdin(path: str) -> Input:
    if path != "-":
        return path
    if sys.stdin is None:
        raise InputError("standard input is closed.")
    return getattr(sys.stdin, "buffer", sys.stdin)
