"""What `check` does."""

from argparse import Namespace
from functools import partial
from pathlib import Path

from lexitour.check import checked
from lexitour.cli.delivery import Delivery
from lexitour.cli.ending import Exit, exit_on_signal
from lexitour.cli.inputs import read_problem
from lexitour.cli.roads import with_streets
from lexitour.cli.streams import columns, complain, fitted, tell_how_it_was_read
from lexitour.model.errors import InputError
from lexitour.model.signals import STOPPING, caught
from lexitour.plans import StatedPlan, stated_plan
from lexitour.problem import Problem, data_of
from lexitour.read.files import naming
from lexitour.report.formats import PICTURE_FORMATS
from lexitour.report.result_json import result_json
from lexitour.report.saving import check_outputs, extension_of
from lexitour.report.terminal import check_report, result_report
from lexitour.report.tiles import tile_server
from lexitour.result import Result


def check(options: Namespace) -> Exit:
    problem = read_problem(options, absent=options.absent)
    stated = stated_plan(data_of(problem), options.result)
    check_outputs(options.out, data_of(problem))
    for path in options.out:
        # What a person has added to a workbook, such as notes, would be lost.
        if Path(path).exists() and Path(path).samefile(options.result):
            raise InputError(
                f"{path}: this is the plan's file. Choose another name for the result."
            )
    tile_server(options.tiles)
    with naming(options.result):
        result = checked(data_of(problem), stated, strict=options.strict, absent=options.absent)
    with caught(STOPPING) as signals:
        delivery = Delivery(signals)
        report = partial(_report, problem, stated, result, options)
        save = with_streets(
            partial(result.save, tiles=options.tiles), problem, result, False, signals
        )
        delivery.hand_over(save, options.out, ".json", report)
        delivery.raise_failures()
    status = Exit.NO_VALID_PLAN if result.violations else Exit.SUCCESS
    return exit_on_signal(signals, was_interrupted=False) or status


def _report(problem: Problem, stated: StatedPlan, result: Result, options: Namespace) -> str:
    """Whoever has edited a table wants to see its new times. Other plans get only the verdict."""
    if stated.source is not None:
        complain(f"read the plan from {stated.source}.")
    if stated.claims is None and not options.json:
        is_saved = bool(set(map(extension_of, options.out)) - set(PICTURE_FORMATS))
        return fitted(result_report(data_of(problem), result, columns(), is_saved=is_saved))
    tell_how_it_was_read(problem, result.warnings)
    if options.json:
        return result_json(result)
    return check_report(data_of(problem), result, with_cost=not stated.must_be_true)
