"""A table of costs under any key of a JSON object."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from lexitour.model.arrays import numeric_array
from lexitour.model.errors import InputError, counted, shown, suggestion
from lexitour.model.names import joined
from lexitour.read.blanks import settle_blanks
from lexitour.read.hints import Hints
from lexitour.read.json_lists import are_objects, has_position
from lexitour.read.names import name_key
from lexitour.read.parts import Legs, Places
from lexitour.read.problem_json import unquoted
from lexitour.read.road_tables import matching_columns
from lexitour.read.sheets.headings import fits, measure_of, words_of
from lexitour.read.units import UNITS, Unit, is_time

_AS_ROWS = 'Write it as rows, as in {"cities": ["A", "B"], "costs": [[0, 4], [6, 0]]}'


def is_table(key: str, value: object, hints: Hints) -> bool:
    if not (isinstance(value, list) and value and isinstance(value[0], list)):
        return False
    return _is_named_for_costs(key) or name_key(key) == name_key(hints.columns.get("cost", ""))


def _is_named_for_costs(key: str) -> bool:
    words = words_of(key)
    if any(word.removesuffix("s") in ("window", "service") for word in words):
        return False
    is_a_cost = any(fits(word, "cost") or fits(word.removesuffix("s"), "cost") for word in words)
    return is_a_cost or not {"matrix", "table"}.isdisjoint(words)


def refuse_other_tables(given: Mapping[str, Any]) -> None:
    for key, value in given.items():
        first = next(iter(value.values()), None) if isinstance(value, dict) else None
        if _is_named_for_costs(key) and isinstance(first, dict):
            raise InputError(f"{shown(key)} is a table of costs in nested objects. {_AS_ROWS}.")
        if not isinstance(value, list) or not value:
            continue
        side = math.isqrt(len(value))
        if (
            _is_named_for_costs(key)
            and isinstance(value[0], int | float)
            and side**2 == len(value) > 1
        ):
            raise InputError(
                f"{shown(key)} is a flat list of {len(value):,} numbers, so it may be a table of "
                f"{side} x {side}, but nothing tells its rows from its columns. {_AS_ROWS}."
            )
        if isinstance(value[0], dict) and not has_position(value):
            inner = [own[0] for own in value[0].values() if are_objects(own)]
            if any(fits(name, "cost") for own in inner for name in own):
                raise InputError(
                    f"{shown(key)} has the costs of pairs in a nested list for each origin. "
                    f"{_AS_ROWS}, or as one flat list of objects with from, to and cost."
                )


def table_legs(given: Mapping[str, Any], tables: list[str], read: list[str], hints: Hints) -> Legs:
    key = _chosen_table(tables, hints)
    values, missing = numeric_array(unquoted(given[key]), key)
    if values.ndim != 2 or values.shape[0] != values.shape[1]:
        raise InputError(
            f"{shown(key)} is not a square table, with a row and a column for each city."
        )
    costs = np.where(missing, np.inf, values)
    read += tables
    unit = _unit(given, key, read)
    others = " or ".join(f"--columns cost={other}" for other in tables if other != key)
    notes = [
        f"a table of costs for {counted(len(costs), 'city', 'cities')} in {shown(key)}"
        + (f", in {unit.name}" if unit else "")
        + (f" (or use {others})" if others else ""),
        *settle_blanks(costs, hints.blanks, lambda index: f"{key}{list(index)}"),
    ]
    times = [own for own in tables if is_time(measure_of(own))]
    of_durations = times[0] if len(times) == 1 and key not in times else None
    return Legs(costs=costs, unit=unit and unit.name, notes=notes, key_of_durations=of_durations)


def label_table(legs: Legs, given: Mapping[str, Any], read: list[str]) -> None:
    """Take what the object says of a table's cities, where it has no list of places."""

    def labels(*keys: str) -> tuple[str, list[str]] | None:
        for key in keys:
            value = given.get(key)
            if (
                isinstance(value, list)
                and [*{*map(type, value)}] == [str]
                and len(value) == legs.size
            ):
                return key, value
        return None

    rows, columns = labels("origins", "sources"), labels("destinations", "targets")
    if rows and columns:
        legs.costs, legs.names = legs.costs[:, matching_columns(rows[1], columns[1])], rows[1]
        read += [rows[0], columns[0]]
    if type(depot := given.get("depot")) is int and 0 <= depot < legs.size:
        legs.places = Places(size=legs.size, depot=depot)
        read.append("depot")


def _unit(given: Mapping[str, Any], key: str, read: list[str]) -> Unit | None:
    """Find it in the table's key, as in distances_km, or under a key such as unit."""
    words = words_of(key)
    if named := [UNITS[word] for word in words if word in UNITS and len(word) > 1]:
        return named[-1]
    is_of_time = not {"time", "duration"}.isdisjoint(word.removesuffix("s") for word in words)
    quantities = (
        ("time",) if is_of_time else ("length",) if "dist" in key.lower() else ("time", "length")
    )
    for own, value in given.items():
        *about, last = words_of(own) or [""]
        unit = UNITS.get(value.lower()) if isinstance(value, str) else None
        is_for_costs = not about or _is_named_for_costs(" ".join(about))
        if last in ("unit", "units") and is_for_costs and unit and unit.quantity in quantities:
            read.append(own)
            return unit
    return None


def _chosen_table(tables: list[str], hints: Hints) -> str:
    if (wanted := hints.columns.get("cost")) is not None:
        hints.found.add(wanted)
        for key in tables:
            if name_key(key).removesuffix("s") == name_key(wanted).removesuffix("s"):
                return key
        raise InputError(
            f"columns, cost: no table is called {shown(wanted)}.{suggestion(wanted, tables)}"
        )
    # These are the keys of road services, whose default is the duration.
    usual = [key for key in ("durations", "distances") if key in tables]
    if len(tables) > 1 and not usual:
        raise InputError(
            f"{joined([shown(key) for key in tables])} each hold a table of costs. "
            f"Choose one: --columns cost={tables[0]}."
        )
    return (usual or tables)[0]
