"""What `batch` and `sweep` do."""

import json
import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import lexitour
from lexitour.batches.jobs import files_in
from lexitour.cli.delivery import Delivery
from lexitour.cli.ending import Exit, exit_on_signal
from lexitour.cli.inputs import further_files, read_problem, reading_options
from lexitour.cli.streams import complain, fitted, tell_how_it_was_read
from lexitour.model.errors import InputError
from lexitour.model.signals import STOPPING, caught
from lexitour.model.summary import remarks_of
from lexitour.problem import data_of
from lexitour.report.live import live_bar
from lexitour.report.saving import write
from lexitour.report.summary_files import check_summary_path, is_own_csv
from lexitour.report.summary_table import reading_notes
from lexitour.summary import Entry, Summary


def batch(options: Namespace) -> Exit:
    summaries = {os.path.realpath(path) for path in options.summary if is_own_csv(path)}
    further = further_files(options).values()
    files = files_in(options.files, [*further, *summaries])
    inputs = {os.path.realpath(path) for path in (*files, *further)}
    for path in options.summary:
        check_summary_path(path, of_sweep=False)
        if os.path.realpath(path) in inputs:
            raise InputError(f"{path}: this is one of the inputs. Choose another name.")
    if "-" in (*options.files, *further):
        raise InputError("A batch reads files, not standard input.")
    return _run(partial(lexitour.batch, files, **reading_options(options)), options, needs=all)


def sweep(options: Namespace) -> Exit:
    stops = options.stops
    if isinstance(stops, list):
        if len(stops) > 1:
            raise InputError("--stops: a sweep takes one item for all, such as 0-12, or even.")
        stops = stops[0]
    if options.share or options.days:
        raise InputError("--share and --days hold for one team, so its size cannot be varied.")
    if options.fixed_cost and options.may_stay_home is None:
        # Each size is to be priced as it stands.
        options.may_stay_home = False
    problem = read_problem(options, stops=None, salesmen=None)
    for path in options.summary:
        check_summary_path(path, of_sweep=True, problem=data_of(problem))
    tell_how_it_was_read(problem)
    return _run(partial(lexitour.sweep, problem, options.salesmen, stops=stops), options, needs=any)


def _run(
    call: Callable[..., Summary], options: Namespace, needs: Callable[[Iterable[bool]], bool]
) -> Exit:
    """`needs` says whether success takes a plan for `all` entries, or for `any`."""
    names = ("out", "method", "time_limit", "threads", "seed", "gap", "workers", "cluster")
    settings = {name: getattr(options, name) for name in names}
    with caught(STOPPING) as signals:
        with live_bar(sys.stderr) as progress:
            summary = signals.interruptible(partial(call, **settings, progress=progress))
        delivery = Delivery(signals)
        report = partial(_json_report if options.json else _report, summary)
        delivery.hand_over(summary.save, options.summary, ".csv", report)
        if not (delivery.has_arrived or options.out):
            delivery.rescue(lambda path: write(path, lambda: _json(summary).encode()))
        delivery.raise_failures()
    if status := exit_on_signal(signals, summary.interrupted):
        return status
    if any(entry.error for entry in summary.entries):
        return Exit.BAD_INPUT
    return Exit.SUCCESS if needs(map(_has_plan, summary.entries)) else Exit.NO_VALID_PLAN


def _has_plan(entry: Entry) -> bool:
    return entry.result is not None and bool(entry.result.routes)


def _report(summary: Summary) -> str:
    return fitted(str(summary))


def _json_report(summary: Summary) -> str:
    for remark in (*remarks_of(summary), *reading_notes(summary)):
        complain(remark)
    return _json(summary)


def _json(summary: Summary) -> str:
    def members(entry: Entry) -> dict[str, Any]:
        return vars(entry) | {"result": entry.result and entry.result.to_dict()}

    return "[\n" + ",\n".join(json.dumps(members(entry)) for entry in summary.entries) + "\n]"
