"""From folders, files and problems to a list of named jobs."""

import inspect
import os
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from lexitour.model.errors import InputError, check_keys, shown
from lexitour.problem import Problem
from lexitour.read import read
from lexitour.read.files import cause
from lexitour.result import Result
from lexitour.storage.result_store import RESULT_ENDING

# Of the files that are taken from a folder. One that is named may have any.
EXTENSIONS = (
    *(".json", ".geojson", ".npy", ".tsp", ".atsp", ".vrp"),
    *(".csv", ".tsv", ".xlsx", ".xls", ".ods"),
)


class Job(NamedTuple):
    name: str
    pose: Callable[[], Problem | Result]  # a result if there is nothing to solve
    salesmen: int | None = None


def jobs_of(problems: Any, options: Mapping[str, Any]) -> list[Job]:
    check_keys(options, list(inspect.signature(read).parameters)[1:])
    if isinstance(problems, Mapping):
        named = [(str(name), item) for name, item in problems.items()]
    else:
        is_one = isinstance(problems, str) or not isinstance(problems, Iterable)
        others = [options.get(key) for key in ("team", "places", "orders", "depots")]
        named = _named(files_in([problems] if is_one else problems, others))
    if not named:
        raise InputError(
            f"There is nothing to solve. Of a folder, these are read: {', '.join(EXTENSIONS)}."
        )
    given = [key for key, value in options.items() if value is not None and value is not False]
    if given and any(isinstance(item, Problem) for _, item in named):
        raise InputError(
            f"{', '.join(given)}: the options of `read` apply to files, not to a Problem. "
            "Give them when you make or read it."
        )
    return [Job(name, partial(_problem, item, options)) for name, item in named]


def _problem(item: Any, options: Mapping[str, Any]) -> Problem:
    return item if isinstance(item, Problem) else read(item, **options)


def files_in(items: Iterable[object], others: Iterable[object]) -> list[Any]:
    """Put its files in the place of each folder, but for some others."""
    taken = {os.path.realpath(other) for other in others if isinstance(other, str | os.PathLike)}
    found: list[Any] = []
    for item in items:
        if not isinstance(item, str | os.PathLike | Problem) or item == "":
            raise InputError(f"problems: expected a problem, file or folder, not {shown(item)}.")
        if isinstance(item, Problem) or not os.path.isdir(item):  # noqa: PTH112 (it never raises)
            found.append(item)
            continue
        try:
            paths = filter(_is_input, sorted(Path(item).iterdir()))
            found += [path for path in paths if os.path.realpath(path) not in taken]
        except OSError as error:
            raise InputError(f"{os.fspath(item)}: cannot be read: {cause(error)}.") from None
    return found


def _is_input(path: Path) -> bool:
    # Spreadsheet programs put lock files beside an open workbook.
    is_other = path.name.startswith((".", "~$")) or path.name.endswith(RESULT_ENDING)
    return path.suffix.lower() in EXTENSIONS and not is_other and not path.is_dir()


def _named(items: list[Any]) -> list[tuple[str, object]]:
    """A file goes by its name or, if another has that too, by its path."""
    names = [
        f"problem {number}" if isinstance(item, Problem) else Path(item).name
        for number, item in enumerate(items, 1)
    ]
    counts = Counter(name.casefold() for name in names)
    unique = {
        name if counts[name.casefold()] == 1 or isinstance(item, Problem) else str(item): item
        for name, item in zip(names, items, strict=True)
    }
    return list(unique.items())
