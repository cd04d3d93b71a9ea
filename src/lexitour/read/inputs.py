"""What `read` takes: a path, an open file, a DataFrame, or JSON that is already parsed."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import IO, Any, NamedTuple, Protocol, cast, runtime_checkable

from lexitour.model.errors import InputError, shown
from lexitour.read.column_roles import record_file
from lexitour.read.files import FilePath, naming, read_content
from lexitour.read.formats import parts_of_content, parts_of_dataframe
from lexitour.read.hints import PLACE_COLUMNS, Hints
from lexitour.read.json_text import json_of
from lexitour.read.parts import Depots, Legs, Orders, Part, Places, Roster


@runtime_checkable
class DataFrame(Protocol):
    def itertuples(self) -> Any: ...


Input = FilePath | IO[Any] | DataFrame | Mapping[str, Any]


class NamedInput(NamedTuple):
    given: Any
    name: str  # for messages
    file: str | None  # which no output may replace


def named_input(given: object) -> NamedInput:
    if isinstance(given, DataFrame):
        return NamedInput(given, "the DataFrame", None)
    if isinstance(given, Mapping):
        return NamedInput(given, "the dict", None)
    if isinstance(given, str | os.PathLike) and isinstance(name := os.fspath(given), str) and name:
        return NamedInput(given, name, name)
    if not hasattr(given, "read"):
        raise InputError(f"expected the path of a file, not {shown(given)}.")
    name = getattr(given, "name", None)
    if name == "<stdin>":
        return NamedInput(given, "standard input", "/dev/stdin")
    if name and isinstance(name, str):
        return NamedInput(given, name, name)
    return NamedInput(given, "the stream", None)


def parts_of_input(named: NamedInput, hints: Hints, wanted: type[Part] | None) -> list[Part]:
    record_file(named.name)
    with naming(named.name):
        if isinstance(named.given, DataFrame):
            parts = parts_of_dataframe(named.given, hints, wanted)
        elif isinstance(named.given, Mapping):
            parts = parts_of_content(json_of(named.given), ".json", hints, wanted)
        else:
            extension = Path(named.name).suffix.lower()
            parts = parts_of_content(read_content(named.given), extension, hints, wanted)
        if wanted is not None and not isinstance(parts[0], wanted):
            raise InputError(f"expected a table of {'places' if wanted is Places else 'salesmen'}.")
    for part in parts:
        _set_place(part, named.name)
    return parts


def further_part(named: NamedInput, hints: Hints, kind: type[Part]) -> Part:
    """Read a file that goes with the main one."""
    if not issubclass(kind, Orders | Depots):
        return parts_of_input(named, hints, kind)[0]
    own_hints = replace(hints.without_numbers(PLACE_COLUMNS), of_orders=kind is Orders)
    return kind.of(cast(Places, parts_of_input(named, own_hints, Places)[0]))


def _set_place(part: Part, place: str) -> None:
    part.place = place
    if isinstance(part, Places | Roster):
        part.raw = [replace(column, place=place) for column in part.raw]
    elif isinstance(part, Orders | Depots):
        _set_place(part.table, place)
    elif isinstance(part, Legs) and part.places is not None:
        _set_place(part.places, place)
