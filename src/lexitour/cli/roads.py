"""What `solve` adds with --roads: warnings before the search, and a wait that Ctrl-C ends."""

import sys

from lexitour.cli.delivery import Save
from lexitour.cli.streams import complain
from lexitour.model.data import path_of
from lexitour.model.signals import CaughtSignals
from lexitour.model.warning import InputWarning
from lexitour.problem import Problem, data_of
from lexitour.report.formats import ALWAYS_WITH_PARTIAL, FORMATS_WITH_STREETS
from lexitour.report.live import live_tasks
from lexitour.report.saving import extension_of
from lexitour.report.text import warning_lines
from lexitour.result import Result

_KINDS_TOLD_EARLY = ("snapped_far", "no_road")


def tell_of_roads(problem: Problem) -> list[InputWarning]:
    """Name the misplaced places now, so that nobody waits for a plan that rests on them."""
    if data_of(problem).source.roads is None:
        return []
    warnings = [own for own in problem.warnings if own.kind in _KINDS_TOLD_EARLY]
    for line in warning_lines(warnings):
        complain(line)
    return warnings


def with_streets(
    save: Save, problem: Problem, result: Result, shows_partial: bool, signals: CaughtSignals
) -> Save:
    """Fetch the lines before a file is drawn. After Ctrl-C, it is saved with straight ones."""
    data = data_of(problem)
    if (roads := data.source.roads) is None:
        return save

    def fetch_and_save(path: str) -> None:
        extension, routes = extension_of(path), result.routes
        if result.partial is not None and (shows_partial or extension in ALWAYS_WITH_PARTIAL):
            routes = result.partial.routes
        if extension in FORMATS_WITH_STREETS:
            paths = [path_of(data, own.salesman, own.cities) for own in routes]
            with live_tasks(sys.stderr):
                signals.until_next(lambda: roads.lines(paths))
        save(path)

    return fetch_and_save
