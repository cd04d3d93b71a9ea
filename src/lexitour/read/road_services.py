"""Saved tables of OSRM, openrouteservice and Valhalla. In each, null is a leg with no route."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from lexitour.model.arrays import Numbers, numeric_array
from lexitour.model.costs import checked_points
from lexitour.model.errors import InputError, as_list, counted, shown
from lexitour.model.names import joined
from lexitour.model.source import Extra
from lexitour.model.warning import InputWarning
from lexitour.read.hints import Hints
from lexitour.read.parts import Legs, Places
from lexitour.read.road_tables import (
    SAME_PLACES,
    chosen_cost,
    failure,
    matching_columns,
    member,
    objects,
    road_legs,
)
from lexitour.read.units import UNITS
from lexitour.read.unread_keys import name_unread, note_unread
from lexitour.roads.doubts import FARTHEST_SNAP_METRES

_TABLE_KEYS = ("durations", "distances", "sources", "destinations")
_VALHALLA_FIGURES = {"duration": "time", "distance": "distance"}


def osrm_legs(reply: Mapping[str, Any], hints: Hints) -> Legs:
    if reply.get("code", "Ok") != "Ok":
        raise failure("OSRM", reply["code"], reply.get("message"))
    legs = _table_legs("OSRM", reply, "m", hints)
    if guessed := as_list(reply.get("fallback_speed_cells") or [], "fallback_speed_cells"):
        message = (
            f"OSRM found no route for {counted(len(guessed), 'leg')}, such as {shown(guessed[0])}, "
            "and guessed from straight lines. Ask without fallback_speed to have them forbidden."
        )
        legs.warnings.append(InputWarning("service_fallback", message))
    name_unread(legs, reply, (*_TABLE_KEYS, "code", "fallback_speed_cells"), hints)
    return legs


def openrouteservice_legs(reply: Mapping[str, Any], hints: Hints) -> Legs:
    """Only the request that the reply repeats tells the unit of its distances."""
    query = member(reply, "metadata", "query")
    unit = None if query is None else _length_unit(member(query, "units") or "m")
    legs = _table_legs("openrouteservice", reply, unit, hints)
    name_unread(legs, reply, (*_TABLE_KEYS, "metadata"), hints)
    return legs


def valhalla_legs(reply: Mapping[str, Any], hints: Hints) -> Legs:
    """Its concise form has two tables, and its verbose one an object for each leg."""
    given = reply["sources_to_targets"]
    tables, unread = (given, []) if isinstance(given, dict) else _valhalla_tables(given)
    costs, kind, offered = _chosen_table(tables, hints)
    places = None
    if reply.get("sources") is not None:
        starts, ends = (
            _waypoints("Valhalla", _unwrapped(reply.get(key)), key, len(costs))
            for key in ("sources", "targets")
        )
        costs, places = _located(costs, starts, ends, lambda at: [at.get("lat"), at.get("lon")])
    unit = _length_unit(reply.get("units") or "km")
    legs = road_legs("Valhalla", costs, None, kind, offered, hints, unit)
    legs.places = places
    for warning in objects(reply.get("warnings") or [], "warnings"):
        legs.notes.append(f"Valhalla remarks {shown(warning.get('text'))}")
    note_unread(legs, unread or [key for key in tables if key not in _TABLE_KEYS])
    name_unread(
        legs, reply, ("sources_to_targets", "sources", "targets", "units", "warnings"), hints
    )
    return legs


def _valhalla_tables(given: object) -> tuple[dict[str, Any], list[str]]:
    name = "sources_to_targets"
    rows = [objects(row, f"{name}[{at}]") for at, row in enumerate(as_list(given, name))]
    keys = dict.fromkeys(key for row in rows for leg in row for key in leg)
    figures = [key for key in _VALHALLA_FIGURES.values() if key in keys]
    for i, row in enumerate(rows):
        for j, leg in enumerate(row):
            if (leg.get("from_index", i), leg.get("to_index", j)) != (i, j):
                raise InputError(f"{name}[{i}][{j}] is marked as another leg. Keep their order.")
            if absent := [key for key in figures if key not in leg]:
                raise InputError(f"{name}[{i}][{j}] has no {shown(absent[0])}.")
    tables = {
        f"{kind}s": [[leg[key] for leg in row] for row in rows]
        for kind, key in _VALHALLA_FIGURES.items()
        if key in figures
    }
    return tables, [key for key in keys if key not in (*figures, "from_index", "to_index")]


def _unwrapped(places: Any) -> Any:
    """Older versions put the list of places inside another."""
    is_wrapped = isinstance(places, list) and len(places) == 1 and isinstance(places[0], list)
    return places[0] if is_wrapped else places


def _length_unit(word: object) -> str:
    unit = UNITS.get(str(word).lower())
    if unit is None or unit.quantity != "length":
        raise InputError(f"units: {shown(word)} is not metres, kilometres or miles.")
    return "m" if unit.size == 1 else unit.name


def _chosen_table(tables: Mapping[str, Any], hints: Hints) -> tuple[Numbers, str, list[str]]:
    offered = [kind for kind in ("duration", "distance") if tables.get(f"{kind}s") is not None]
    kind = chosen_cost(offered, hints)
    values, unroutable = numeric_array(tables[f"{kind}s"], f"{kind}s")
    if values.ndim != 2 or values.shape[0] != values.shape[1] or not values.size:
        raise InputError(f"{kind}s is not a square table. {SAME_PLACES}")
    return np.where(unroutable, np.inf, values), kind, offered


def _table_legs(service: str, reply: Mapping[str, Any], unit: str | None, hints: Hints) -> Legs:
    costs, kind, offered = _chosen_table(reply, hints)
    if reply.get("sources") is None:
        return road_legs(service, costs, None, kind, offered, hints, unit)
    starts, ends = (
        _waypoints(service, reply.get(key), key, len(costs)) for key in ("sources", "destinations")
    )
    costs, places = _located(
        costs, starts, ends, lambda at: as_list(at.get("location"), "location")[::-1]
    )
    legs = road_legs(service, costs, None, kind, offered, hints, unit)
    legs.places, legs.warnings = places, _far_snaps(service, starts)
    return legs


def _waypoints(service: str, given: object, key: str, size: int) -> list[Mapping[str, Any]]:
    if lost := [str(at) for at, waypoint in enumerate(as_list(given, key)) if waypoint is None]:
        raise InputError(
            f"{service} found no road near place {joined(lost)}, counted from 0. Mend the "
            "coordinates or leave the place out, and ask again."
        )
    waypoints = objects(given, key)
    if len(waypoints) != size:
        raise InputError(f"{key} has {counted(len(waypoints), 'place')}, but the table {size}.")
    return waypoints


def _located(
    costs: Numbers,
    starts: list[Mapping[str, Any]],
    ends: list[Mapping[str, Any]],
    degrees_of: Callable[[Mapping[str, Any]], list[Any]],
) -> tuple[Numbers, Places]:
    """Return the costs with their columns in the order of the rows, and the places."""
    points = [checked_points(list(map(degrees_of, own)), "haversine") for own in (starts, ends)]
    rows, columns = (list(map(str, own.tolist())) for own in points)
    streets = [str(waypoint.get("name") or "") for waypoint in starts]
    extras = [Extra("street", streets)] if any(streets) else []
    places = Places(size=len(costs), points=points[0], metric="haversine", extras=extras)
    return costs[:, matching_columns(rows, columns)], places


def _far_snaps(service: str, waypoints: list[Mapping[str, Any]]) -> list[InputWarning]:
    snaps = [own.get("distance", own.get("snapped_distance")) for own in waypoints]
    moved = [
        f"place {at} by {metres / 1000:,.{0 if metres > 1e4 else 1}f} km"
        for at, metres in enumerate(snaps)
        if isinstance(metres, int | float) and FARTHEST_SNAP_METRES < metres < 1e300
    ]
    if not moved:
        return []
    message = (
        f"To reach a road, {service} moved {joined(moved)}, counting from 0 in the order of the "
        "request. Check those coordinates, and that the server's map covers them, and ask again."
    )
    return [InputWarning("snapped_far", message)]
