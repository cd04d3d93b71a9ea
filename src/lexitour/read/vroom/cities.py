"""The cities of a problem for VROOM: the vehicles' bases, and then one for each job."""

from collections import Counter
from typing import Any

from lexitour.model.errors import InputError
from lexitour.model.team import OPEN
from lexitour.read.vroom.entry import Location
from lexitour.read.vroom.records import Job, Vehicle


class Cities:
    """Jobs that share a location, with each other or with a base, are cities of their own.

    With `by_row`, locations are told apart by their rows in the matrices, and else by coordinates.
    """

    def __init__(self, jobs: list[Job], vehicles: list[Vehicle], by_row: bool) -> None:
        self._by_row = by_row
        ends = [own for vehicle in vehicles for own in (vehicle.start, vehicle.end) if own]
        bases: dict[object, Location] = {}
        for end in ends:
            bases.setdefault(self._spot(end), end)
        self._positions = {spot: position for position, spot in enumerate(bases)}
        self.locations = [*bases.values(), *(job.location for job in jobs)]
        self.names = [
            *(f"location {spot}" if by_row else f"base {1 + at}" for at, spot in enumerate(bases)),
            *(job.name for job in jobs),
        ]
        self._users = Counter(self._spot(job.location) for job in jobs)
        self._users.update({self._spot(own.start) for own in vehicles if own.start})

    def base(self, location: Location | None) -> int | str:
        return OPEN if location is None else self._positions[self._spot(location)]

    def is_shared(self, location: Location) -> bool:
        """Tell whether a vehicle may be there already when it turns to the job."""
        return self._users[self._spot(location)] > 1

    def by_city(self, of_jobs: list[Any]) -> list[Any]:
        return [None] * len(self._positions) + of_jobs

    def points(self) -> list[tuple[float, float]] | None:
        """Return None unless every city has coordinates."""
        known = {own.row: own.point for own in self.locations if self._by_row and own.point}
        points = [point for own in self.locations if (point := own.point or known.get(own.row))]
        return points if len(points) == len(self.locations) else None

    def _spot(self, location: Location) -> object:
        if (spot := location.row if self._by_row else location.point) is None:
            lack = f"'{location.key}_index', which the matrices need"
            if not self._by_row:
                lack = f"coordinates in '{location.key}', which are needed without the matrices"
            raise InputError(f"{location.place} has no {lack}.")
        return spot
