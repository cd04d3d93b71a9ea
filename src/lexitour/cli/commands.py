"""What `solve`, `check` and `explain` do."""

import shutil
import signal
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from enum import IntEnum
from os.path import realpath
from typing import Any

import lexitour
from lexitour.cli.streams import complain, show
from lexitour.model.audit import audit
from lexitour.model.checker import BrokenPlanError
from lexitour.model.errors import InputError
from lexitour.model.problem import Problem
from lexitour.model.team import OPEN
from lexitour.parallel.signals import sigterm_as_ctrl_c
from lexitour.read import Input
from lexitour.read.decoding import text_of
from lexitour.read.files import naming, read_content
from lexitour.read.hints import CHOICES, IGNORE
from lexitour.read.json_text import parse_object
from lexitour.report.live import live_line
from lexitour.report.result_json import result_json
from lexitour.report.saving import check_outputs, save
from lexitour.report.terminal import invalid_report, result_report, valid_report

_PASSED_ON = (
    *("stops", "salesmen", "objective", "depot", "metric", "capacity", "max_cost", "factor"),
    *("sheet", "encoding"),
)


class Exit(IntEnum):
    SUCCESS = 0
    NO_VALID_PLAN = 1
    BAD_INPUT = 2
    INTERRUPTED = 130
    TERMINATED = 143


def solve(options: Namespace) -> Exit:
    problem, start = _problem(options), _start(options)
    check_outputs(options.out, problem)
    if options.checkpoint and realpath(options.checkpoint) in map(realpath, options.out):
        raise InputError(f"{options.checkpoint}: the checkpoint and --out need a file each.")
    with sigterm_as_ctrl_c() as termination, live_line(sys.stderr) as progress:
        result = lexitour.solve(
            problem,
            method=options.method,
            time_limit=options.time_limit,
            threads=options.threads,
            seed=options.seed,
            start=start,
            gap=options.gap,
            work_limit=options.work_limit,
            progress=progress,
            cluster=options.cluster,
            checkpoint=options.checkpoint,
        )
    try:
        with uninterrupted():
            save(result, options.out)
    finally:
        # A plan that could not be saved is still printed.
        columns = shutil.get_terminal_size((100, 24)).columns
        if options.json and problem.understood:
            complain(f"read {problem.understood}.")
        show(result_json(result) if options.json else result_report(problem, result, columns))
    if result.interrupted:
        return Exit.TERMINATED if termination.is_asked else Exit.INTERRUPTED
    return Exit.SUCCESS if result.routes else Exit.NO_VALID_PLAN


def check(options: Namespace) -> Exit:
    problem, stated = _problem(options), _stored_result(options.result)
    try:
        with naming(options.result):
            priced = audit(problem, stated)
    except BrokenPlanError as error:
        show(invalid_report(error.faults))
        return Exit.NO_VALID_PLAN
    show(valid_report(problem, priced))
    return Exit.SUCCESS


def explain(options: Namespace) -> Exit:
    # Imported here, so that the other commands start without the paper's method.
    from lexitour.report.explain import explanation

    show(explanation(_problem(options), rows=options.rows, start=_start(options)))
    return Exit.SUCCESS


def _problem(options: Namespace) -> Problem:
    return lexitour.read(given_file(options.file), **reading_options(options))


def reading_options(options: Namespace) -> dict[str, Any]:
    """Return the arguments of `read`."""
    columns: dict[str, Any] = dict(options.columns)
    columns[IGNORE] = [column for role, column in options.columns if role == IGNORE]
    return {name: getattr(options, name) for name in (*_PASSED_ON, *CHOICES)} | {
        "end": OPEN if options.open else None,
        "team": None if options.team is None else given_file(options.team),
        "places": None if options.places is None else given_file(options.places),
        "columns": columns,
    }


def given_file(path: str) -> Input:
    if path != "-":
        return path
    if sys.stdin is None:
        raise InputError("standard input is closed.")
    return getattr(sys.stdin, "buffer", sys.stdin)


def _start(options: Namespace) -> dict[str, Any] | None:
    return None if options.start is None else _stored_result(options.start)


def _stored_result(path: str) -> dict[str, Any]:
    with naming(path):
        return parse_object(text_of(read_content(path)).content)


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Ignore Ctrl-C, so that a second press does not lose the plan."""
    with ExitStack() as cleanup:
        # Only the main thread may set a handler, and only it is ever interrupted.
        with suppress(ValueError):
            handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
            cleanup.callback(signal.signal, signal.SIGINT, handler)
        yield
