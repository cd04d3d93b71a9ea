"""The points of a GeoJSON file (RFC 7946). Their properties are read as the columns of a list."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from lexitour.model.arrays import Numbers
from lexitour.model.errors import InputError, as_list, counted, shown
from lexitour.model.warning import InputWarning
from lexitour.read.hints import Hints
from lexitour.read.parts import Places
from lexitour.read.records import Record, Records, cell_of, places_of
from lexitour.read.sheets.grid import Cell, figure_in
from lexitour.read.unread_keys import name_unread, note_unread

_OWN_KEYS = {"type", "id", "bbox", "crs", "geometry", "properties", "coordinates", "geometries"}
_USUAL_DEGREES = re.compile(r"CRS:?(?:84|83|27)|(?<!\d)(?:4326|4258|4269)(?!\d)", re.IGNORECASE)
# EPSG numbers no system of degrees in these ranges. Elsewhere it mixes them with projections.
_PROJECTIONS = (range(2000, 3800), range(3857, 3858), range(20100, 100_000), range(900913, 900914))
_UNLOCATED: list[Cell] = ["", ""]


def geojson_places(given: Mapping[str, Any], hints: Hints) -> Places:
    is_collection = given["type"] == "FeatureCollection"
    points, others = [], 0
    unread: dict[str, None] = {}
    for number, feature in enumerate(
        as_list(given.get("features"), "features") if is_collection else [given]
    ):
        place = f"feature {number}"
        if not isinstance(feature, Mapping):
            raise InputError(f"{place}: expected an object, not {shown(feature)}.")
        is_feature = feature.get("type") == "Feature" or "geometry" in feature
        found = list(_positions(feature.get("geometry") if is_feature else feature, place))
        others += not found
        properties = _properties(feature, place) if found else {}
        points += [(number, position, properties) for position in found]
        unread.update((key, None) for key in feature if key not in _OWN_KEYS)
    if all(position is _UNLOCATED for _, position, _ in points):
        raise InputError("the GeoJSON has no points.")
    is_plane, notes = _is_plane(given.get("crs"), [position for _, position, _ in points], hints)
    axes = {role: f"GeoJSON {role}" for role in (("x", "y") if is_plane else ("lon", "lat"))}
    first, second = axes.values()
    rows: list[Record] = [{**own, first: x, second: y} for _, (x, y), own in points]
    places = places_of(Records(rows, "feature", [number for number, *_ in points]), hints, axes)
    places.notes += notes
    if is_plane and hints.metric is None and _look_like_degrees(places.points):
        message = (
            "The crs is read as a plane, but the coordinates look like degrees. If they are, use "
            "--metric haversine, and otherwise --metric euclidean."
        )
        places.warnings.append(InputWarning("degrees_as_plane", message))
    if others:
        places.notes.append(f"{counted(others, 'feature')} without a point left out")
    note_unread(places, unread)
    if is_collection:
        name_unread(places, given, {*_OWN_KEYS, "features", "name"}, hints)
    return places


def _is_plane(crs: object, positions: Sequence[list[Cell]], hints: Hints) -> tuple[bool, list[str]]:
    """Older files name their system of coordinates, which may be a projection."""
    if not crs:
        return False, []
    details = crs.get("properties") if isinstance(crs, Mapping) else None
    name = str(details.get("name", details.get("code")) if isinstance(details, Mapping) else crs)
    is_projection = re.search(r"PROJC|LOCAL_CS|\+proj=(?!longlat|latlong)", name)
    if _USUAL_DEGREES.search(name) and not is_projection:
        return False, []
    codes = [int(code) for code in re.findall(r"(?<!\d)\d{4,6}(?!\d)", name)[-1:]]
    may_be_degrees = "longlat" in name or "GEOG" in name or bool(codes)
    if is_projection or any(code in known for code in codes for known in _PROJECTIONS):
        may_be_degrees = False
    # A projection counts metres from an origin that is far from any place.
    if (
        may_be_degrees
        and hints.metric in (None, "haversine")
        and all(map(_fits_degrees, positions))
    ):
        return False, [f"the crs {shown(name)} is read as degrees (or use --metric euclidean)"]
    as_told = hints.metric == "haversine"
    return not as_told, [] if as_told else [f"the crs {shown(name)} is read as a plane"]


def _look_like_degrees(points: Numbers | None) -> bool:
    if points is None or (np.abs(points) > (180, 90)).any():
        return False
    return bool((np.abs(points - np.round(points, 1)) > 0).any())


def _fits_degrees(position: list[Cell]) -> bool:
    """One slip among degrees must not turn them into a plane, so the bounds are wide."""
    figures = (figure_in(cell) if isinstance(cell, str) else (cell,) for cell in position)
    return all(figure is None or abs(figure[0]) <= 360 for figure in figures)


def _positions(geometry: object, place: str) -> Iterator[list[Cell]]:
    if geometry is None:
        yield _UNLOCATED
        return
    if not isinstance(geometry, Mapping):
        raise InputError(f"{place}: expected a geometry, not {shown(geometry)}.")
    kind = str(geometry.get("type")).strip().lower()
    if kind == "geometrycollection":
        for member in as_list(geometry.get("geometries"), f"{place}, geometries") or [None]:
            yield from _positions(member, place)
    elif kind in ("point", "multipoint"):
        given = as_list(geometry.get("coordinates") or [], f"{place}, coordinates")
        for entry in [given] if kind == "point" or not given else given:
            if len(position := as_list(entry, f"{place}, coordinates")) == 1:
                raise InputError(f"{place}: expected [longitude, latitude], not {shown(entry)}.")
            yield [cell_of(coordinate) for coordinate in position[:2]] or _UNLOCATED
    elif kind.removeprefix("multi") not in ("linestring", "polygon"):
        raise InputError(f"{place}: {shown(geometry.get('type'))} is no kind of geometry.")


def _properties(feature: Mapping[str, Any], place: str) -> dict[str, Cell]:
    given = feature.get("properties") or {}
    if not isinstance(given, Mapping):
        raise InputError(f"{place}, properties: expected an object, not {shown(given)}.")
    own_id = {"id": feature["id"]} if "id" in feature else {}
    return {key: cell_of(value) for key, value in {**own_id, **given}.items()}
