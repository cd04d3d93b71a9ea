"""The seconds, metres and costs between the cities, for each of VROOM's profiles."""

from typing import NamedTuple

import numpy as np

from lexitour.model.arrays import Numbers, cell_name, first_index, numeric_array
from lexitour.model.costs import PointCosts, checked_points
from lexitour.model.errors import InputError, shown, suggestion
from lexitour.read.limits import check_cells
from lexitour.read.vroom.cities import Cities
from lexitour.read.vroom.entry import Entry
from lexitour.read.vroom.records import SECONDS_AN_HOUR, Vehicle


class Matrices(NamedTuple):
    """Infinity forbids a leg."""

    durations: Numbers
    distances: Numbers | None = None
    costs: Numbers | None = None


def has_matrices(problem: Entry) -> bool:
    return bool(problem.members.get("matrices") or problem.members.get("matrix"))


def stated_matrices(problem: Entry, vehicles: list[Vehicle], cities: Cities) -> dict[str, Matrices]:
    """Return those of each profile that is in use. The old key `matrix` has the car's durations."""
    check_cells(len(cities.names) ** 2, "the table between the jobs")
    stated = problem.members.get("matrices") or {"car": {"durations": problem.members["matrix"]}}
    if not isinstance(stated, dict):
        raise InputError(f"matrices: expected an object with each profile, not {shown(stated)}.")
    profiles = {}
    for profile, vehicle in {own.profile: own for own in reversed(vehicles)}.items():
        if profile not in stated:
            raise InputError(
                f"{vehicle.place} has the profile {shown(profile)}, for which there are no "
                f"matrices.{suggestion(profile, stated)}"
            )
        place = f"matrices, {shown(profile)}"
        entry = Entry(stated[profile], place, Matrices._fields, problem.unread)
        if "durations" not in entry.members:
            raise InputError(f"{place}: 'durations' is missing.")
        keys = [key for key in Matrices._fields if key in entry.members]
        profiles[profile] = Matrices(**{key: _among(cities, entry, key) for key in keys})
    return profiles


def straight_lines(cities: Cities, km_an_hour: float) -> Matrices:
    """Return whole seconds and metres, as a routing server gives VROOM."""
    check_cells(len(cities.names) ** 2, "the table between the jobs")
    km = PointCosts(checked_points(cities.points(), "haversine"), "haversine").tables().values[0]
    return Matrices(np.rint(km / km_an_hour * SECONDS_AN_HOUR), np.rint(km * 1000))


def _among(cities: Cities, entry: Entry, key: str) -> Numbers:
    name = entry.at(key)
    values, missing = numeric_array(entry.members[key], name)
    if values.ndim != 2 or values.shape[0] != values.shape[1]:
        raise InputError(f"{name}: expected a square matrix, with a list for each row.")
    if (is_bad := ~(values >= 0)).any():
        cell = first_index(is_bad)
        raise InputError(f"{cell_name(name, cell)}: {shown(values[cell])} is not 0 or more.")
    rows = [own.row or 0 for own in cities.locations]
    for row, location in zip(rows, cities.locations, strict=True):
        if row >= len(values):
            raise InputError(
                f"{location.place}, {location.key}_index: {shown(row)} is beyond {name}, whose "
                f"rows are 0 to {len(values) - 1}."
            )
    return np.where(missing, np.inf, values)[np.ix_(rows, rows)]
