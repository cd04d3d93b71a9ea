"""What `solve` and `explain` do."""

import sys
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from os.path import realpath

import lexitour
from lexitour.cli.delivery import Delivery, Save
from lexitour.cli.ending import Exit, exit_on_signal
from lexitour.cli.inputs import read_problem, read_start
from lexitour.cli.roads import tell_of_roads, with_streets
from lexitour.cli.streams import columns, fitted, show, tell_how_it_was_read
from lexitour.model.doubts import warnings_of
from lexitour.model.errors import InputError
from lexitour.model.result import Progress
from lexitour.model.signals import STOPPING, CaughtSignals, caught
from lexitour.model.warning import InputWarning
from lexitour.problem import Problem, data_of
from lexitour.report.formats import ALWAYS_WITH_PARTIAL, PICTURE_FORMATS
from lexitour.report.live import live_line
from lexitour.report.result_json import result_json
from lexitour.report.saving import check_outputs, extension_of
from lexitour.report.terminal import (
    is_too_long_to_list,
    result_report,
)
from lexitour.report.tiles import tile_server
from lexitour.result import Result

_PASSED_TO_SOLVE = (
    *("method", "time_limit", "threads", "seed", "gap", "work_limit", "cluster", "checkpoint"),
)


def solve(options: Namespace) -> Exit:
    return search_and_hand_over(read_problem(options), options, lexitour.solve)


def search_and_hand_over(
    problem: Problem, options: Namespace, solver: Callable[..., Result]
) -> Exit:
    start = read_start(options, problem)
    check_outputs(options.out, data_of(problem))
    if options.checkpoint and realpath(options.checkpoint) in map(realpath, options.out):
        raise InputError(f"{options.checkpoint}: the checkpoint and --out need a file each.")
    tile_server(options.tiles)
    # The checks keep their findings. If they ran out of memory later, the plan would be lost.
    warnings_of(data_of(problem))
    told = tell_of_roads(problem)
    with caught(STOPPING) as signals:
        with live_line(sys.stderr) as line:
            search = partial(
                solver,
                problem,
                **{name: getattr(options, name) for name in _PASSED_TO_SOLVE},
                start=start,
                progress=partial(_on_progress, signals, line),
            )
            result = signals.interruptible(search)
        _hand_over(problem, result, options, signals, told)
    status = Exit.SUCCESS if result.routes else Exit.NO_VALID_PLAN
    return exit_on_signal(signals, result.interrupted) or status


def _on_progress(
    signals: CaughtSignals, line: Callable[[Progress], None] | None, progress: Progress
) -> None:
    # Python drops an interrupt that is raised in a finalizer, and a second signal raises none.
    if signals.first is not None and sys.exception() is None:
        raise KeyboardInterrupt
    if line is not None:
        line(progress)


def _hand_over(
    problem: Problem,
    result: Result,
    options: Namespace,
    signals: CaughtSignals,
    told: list[InputWarning],
) -> None:
    """`told` has the warnings that are on standard error already."""
    formats = set(map(extension_of, options.out)) - set(PICTURE_FORMATS)
    if not (result.routes or options.partial):
        formats &= set(ALWAYS_WITH_PARTIAL)
    is_abridged = (
        bool(formats) and not options.json and is_too_long_to_list(data_of(problem), result)
    )

    def report() -> str:
        if not options.json:
            text = result_report(data_of(problem), result, columns(), is_saved=bool(formats))
            return fitted(text)
        tell_how_it_was_read(problem, [own for own in result.warnings if own not in told])
        return result_json(result)

    delivery = Delivery(signals)
    save: Save = partial(result.save, tiles=options.tiles, partial=options.partial)
    save = with_streets(save, problem, result, options.partial, signals)
    delivery.hand_over(save, options.out, ".json", report, is_abridged=is_abridged)
    if (result.routes or is_abridged) and not delivery.has_arrived:
        delivery.rescue(result.save)
    delivery.raise_failures()


def explain(options: Namespace) -> Exit:
    # Imported here, so that the other commands start without the paper's method.
    from lexitour.report.explain import explanation, improvements

    if options.words is not None and not options.improvements:
        raise InputError("--words goes with --improvements. The full tables end at --rows.")
    problem = read_problem(options)
    limits = {"rows": options.rows, "words": options.words}
    view = improvements if options.improvements else partial(explanation, arrays=options.arrays)
    given = {name: limit for name, limit in limits.items() if limit is not None}
    show(view(data_of(problem), start=read_start(options, problem), **given))
    tell_how_it_was_read(problem, problem.warnings)
    return Exit.SUCCESS
