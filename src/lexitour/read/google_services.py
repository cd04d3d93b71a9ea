"""Saved replies of Google's Distance Matrix and Route Matrix."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from lexitour.model.errors import InputError, as_list, counted, whole_number
from lexitour.model.figures import checked_figure
from lexitour.model.warning import InputWarning
from lexitour.read.hints import Hints
from lexitour.read.limits import check_cells
from lexitour.read.notation import figure_of
from lexitour.read.parts import Legs
from lexitour.read.road_tables import (
    SAME_PLACES,
    chosen_cost,
    failure,
    matching_columns,
    member,
    objects,
    road_legs,
)
from lexitour.read.unread_keys import name_unread, note_unread

_MEASURES = ("duration", "duration_in_traffic", "distance")
_ADDRESSES = {end: (f"{end}_addresses", f"{end}Addresses") for end in ("origin", "destination")}

_FIGURES = {
    "duration": "duration",
    "distance": "distanceMeters",
    "static_duration": "staticDuration",
}
_INDEXES = ("originIndex", "destinationIndex")
_READ = (*_FIGURES.values(), *_INDEXES, "status", "condition", "fallbackInfo")
# The Python client's to_dict spells keys as Python does. It and to_json give conditions by number.
_SPELLINGS = {
    "origin_index": "originIndex",
    "destination_index": "destinationIndex",
    "distance_meters": "distanceMeters",
    "static_duration": "staticDuration",
    "fallback_info": "fallbackInfo",
}
_EXISTS, _NOT_FOUND = ("ROUTE_EXISTS", 1), ("ROUTE_NOT_FOUND", 2)


def distance_matrix_legs(reply: Mapping[str, Any], hints: Hints) -> Legs:
    if reply.get("status", "OK") != "OK":
        raise failure("Google", reply["status"], reply.get("error_message"))
    starts, ends = (
        list(map(str, as_list(reply.get(key, reply.get(other_key)), key)))
        for key, other_key in _ADDRESSES.values()
    )
    if "" in starts:
        raise InputError(f"Google did not find origin {starts.index('')}. Mend its address.")
    rows = [
        objects(row.get("elements"), f"rows[{at}].elements")
        for at, row in enumerate(objects(reply.get("rows"), "rows"))
    ]
    if not rows or len(rows) != len(starts) or any(len(row) != len(ends) for row in rows):
        raise InputError("rows does not have an element for each origin and destination.")
    keys = dict.fromkeys(key for row in rows for element in row for key in element)
    offered = [kind for kind in _MEASURES if kind in keys]
    kind = chosen_cost(offered, hints)
    costs = np.array(
        [
            [_measure(element, kind, f"rows[{i}].elements[{j}]") for j, element in enumerate(row)]
            for i, row in enumerate(rows)
        ],
        np.float64,
    )
    legs = road_legs(
        "Google", costs[:, matching_columns(starts, ends)], starts, kind, offered, hints
    )
    note_unread(legs, [key for key in keys if key not in (*_MEASURES, "status")])
    name_unread(legs, reply, ("status", "rows", *sum(_ADDRESSES.values(), ())), hints)
    return legs


def _measure(element: Mapping[str, Any], kind: str, place: str) -> float:
    """No route is a forbidden leg. Any other failure leaves the cost unknown."""
    status, measure = element.get("status", "OK"), element.get(kind)
    if status == "ZERO_RESULTS":
        return math.inf
    if status != "OK" or not isinstance(measure, Mapping):
        return math.nan
    return _figure(measure.get("value"), f"{place}.{kind}.value")


def route_matrix_legs(reply: list[Any], hints: Hints) -> Legs:
    """Its elements come in any order, and leave out a figure that is 0."""
    elements = [
        {_SPELLINGS.get(key, key): value for key, value in element.items()}
        for element in objects(reply, "the reply")
    ]
    offered = [kind for kind, key in _FIGURES.items() if any(own.get(key) for own in elements)]
    kind = chosen_cost(offered, hints)
    pairs = _pairs(elements)
    size = max(start for start, _ in pairs) + 1
    check_cells(size**2)
    costs = np.full((size, size), np.nan)
    for at, (element, pair) in enumerate(zip(elements, pairs, strict=True)):
        costs[pair] = _route_cost(element, _FIGURES[kind], f"[{at}].{_FIGURES[kind]}")
    legs = road_legs("Google", costs, None, kind, offered, hints)
    if fallen := [
        pair for pair, own in zip(pairs, elements, strict=True) if own.get("fallbackInfo")
    ]:
        message = (
            f"Google did not route {counted(len(fallen), 'leg')} as it was asked to, such as the "
            f"one from place {fallen[0][0]} to place {fallen[0][1]} (see its fallbackInfo). Those "
            "times may ignore traffic. Ask again, or with a simpler routingPreference."
        )
        legs.warnings.append(InputWarning("service_fallback", message))
    note_unread(legs, dict.fromkeys(key for own in elements for key in own if key not in _READ))
    return legs


def _pairs(elements: list[dict[str, Any]]) -> list[tuple[int, int]]:
    found: dict[tuple[int, int], int] = {}
    for at, element in enumerate(elements):
        start, end = (whole_number(element.get(key, 0), f"[{at}].{key}") for key in _INDEXES)
        if (first := found.setdefault((start, end), at)) != at:
            raise InputError(
                f"[{first}] and [{at}] are both the leg from place {start} to place {end}. Each "
                "request counts its places from 0, so renumber them where replies are joined."
            )
    if max(start for start, _ in found) != max(end for _, end in found):
        raise InputError(f"origins and destinations differ. {SAME_PLACES}")
    return list(found)


def _route_cost(element: Mapping[str, Any], key: str, place: str) -> float:
    """The status tells whether Google could look, and the condition whether it found a route."""
    status = element.get("status")
    if (member(status, "code") if isinstance(status, dict) else status) not in (None, 0, "OK"):
        return math.nan
    if element.get("condition") in _NOT_FOUND:
        return math.inf
    if element.get(key):
        return _figure(element[key], place)
    others = [element[other] for other in _FIGURES.values() if element.get(other)]
    # No time is left out beside a length, but a length of 0 is beside a time.
    if key != "distanceMeters" and others:
        return 0 if element.get(key) in (0, {}) else math.nan
    return (
        0 if others or element.get("condition") in _EXISTS or element.get(key) == {} else math.nan
    )


def _figure(value: object, place: str) -> float:
    if isinstance(value, dict) and value.keys() <= {"seconds", "nanos"}:
        return _figure(value.get("seconds", 0), place) + _figure(value.get("nanos", 0), place) / 1e9
    if isinstance(value, str) and (figure := figure_of(value)):
        return figure.value
    return checked_figure(value, place)
