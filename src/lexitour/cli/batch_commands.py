"""What `batch` and `sweep` do."""

import json
import os
import sys
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from typing import Any

import lexitour
from lexitour.batches.jobs import files_in
from lexitour.batches.summary import Entry, Summary
from lexitour.cli.commands import Exit, given_file, reading_options, uninterrupted
from lexitour.cli.streams import complain, show
from lexitour.model.errors import InputError
from lexitour.parallel.signals import sigterm_as_ctrl_c
from lexitour.report.live import live_bar
from lexitour.report.summary_files import check_summary_path, is_own_csv


def batch(options: Namespace) -> Exit:
    summaries = {os.path.realpath(path) for path in options.summary if is_own_csv(path)}
    files = files_in(options.files, [options.team, options.places, *summaries])
    inputs = {os.path.realpath(path) for path in (*files, options.team, options.places) if path}
    for path in options.summary:
        check_summary_path(path, of_sweep=False)
        if os.path.realpath(path) in inputs:
            raise InputError(f"{path}: this is one of the inputs. Choose another name.")
    if "-" in (*options.files, options.team, options.places):
        raise InputError("A batch reads files, not standard input.")
    summary, stop = _run(partial(lexitour.batch, files, **reading_options(options)), options)
    if stop or any(entry.error for entry in summary.entries):
        return stop or Exit.BAD_INPUT
    return Exit.SUCCESS if all(map(_has_plan, summary.entries)) else Exit.NO_VALID_PLAN


def sweep(options: Namespace) -> Exit:
    stops = options.stops
    if isinstance(stops, list):
        if len(stops) > 1:
            raise InputError("--stops: a sweep takes one item for all, such as 0-12, or even.")
        stops = stops[0]
    reading = reading_options(options) | {"stops": None, "salesmen": None}
    problem = lexitour.read(given_file(options.file), **reading)
    for path in options.summary:
        check_summary_path(path, of_sweep=True, problem=problem)
    if problem.understood:
        complain(f"read {problem.understood}.")
    summary, stop = _run(partial(lexitour.sweep, problem, options.salesmen, stops=stops), options)
    if stop or any(entry.error for entry in summary.entries):
        return stop or Exit.BAD_INPUT
    return Exit.SUCCESS if any(map(_has_plan, summary.entries)) else Exit.NO_VALID_PLAN


def _run(call: Callable[..., Summary], options: Namespace) -> tuple[Summary, Exit | None]:
    names = ("out", "method", "time_limit", "threads", "seed", "gap", "workers", "cluster")
    with sigterm_as_ctrl_c() as termination, live_bar(sys.stderr) as progress:
        summary = call(**{name: getattr(options, name) for name in names}, progress=progress)
    try:
        with uninterrupted():
            for path in options.summary:
                summary.save(path)
    finally:
        for remark in summary._remarks if options.json else ():
            complain(remark)
        show(_json(summary) if options.json else str(summary))
    stop = Exit.TERMINATED if termination.is_asked else Exit.INTERRUPTED
    return summary, stop if summary.interrupted else None


def _has_plan(entry: Entry) -> bool:
    return entry.result is not None and bool(entry.result.routes)


def _json(summary: Summary) -> str:
    def members(entry: Entry) -> dict[str, Any]:
        return vars(entry) | {"result": entry.result and entry.result.to_dict()}

    return "[\n" + ",\n".join(json.dumps(members(entry)) for entry in summary.entries) + "\n]"
