"""The option `roads`: a problem's costs and travel times become those along the roads."""

from contextlib import closing
from typing import Any

import numpy as np

from lexitour.constraints.clock import clock_of
from lexitour.model.arrays import Numbers
from lexitour.model.costs import TableCosts
from lexitour.model.data import ProblemData, latitudes_and_longitudes
from lexitour.model.errors import InputError, one_of
from lexitour.problem import Problem, data_of, replaced
from lexitour.read.parts import Assembly
from lexitour.read.units import UNITS
from lexitour.roads.doubts import cut_off_places, far_snaps
from lexitour.roads.network import Network
from lexitour.roads.router import keys_of
from lexitour.roads.sources import router_for
from lexitour.roads.store import Store
from lexitour.roads.tables import table_among
from lexitour.services.address import is_address

MOST_PLACES = 5000

_UNITS = {"time": UNITS["min"], "distance": UNITS["km"]}
_PROFILES = {"car": "by car", "bicycle": "by bicycle", "foot": "on foot"}


class RoadOptions:
    """Checks the options at once, and asks for nothing until the problem is known to be sound."""

    def __init__(
        self, source: object, minimise: str | None, profile: str | None, refresh: bool
    ) -> None:
        self.unit = _UNITS[one_of("time" if minimise is None else minimise, _UNITS, "minimise")]
        self._profile = None if profile is None else one_of(profile, _PROFILES, "profile")
        self._router = router_for(source, self._profile or "car")
        self._is_server, self._refresh = is_address(source), refresh

    def applied_to(self, problem: Problem, assembly: Assembly) -> Problem:
        """Return the problem with the roads' figures. The assembly gets what reports need."""
        data = data_of(problem)
        degrees = _checked_degrees(data)
        keys, router = keys_of(degrees), self._router
        with closing(Store(router.cache_key)) as store, closing(router):
            if self._refresh:
                store.forget()
            table, kept_share = table_among(keys, router, store)

            def snaps_of(points: Numbers) -> Numbers:
                return table_among(keys_of(points), router, store).table.snaps

            assembly.warnings += far_snaps(data, degrees, table.snaps, snaps_of, router.name)
        assembly.warnings += cut_off_places(data, np.isfinite(table.seconds))
        assembly.roads = network = Network(router, keys, table)
        assembly.unit = "km" if self.unit.quantity == "length" else "min"
        assembly.notes += self._notes(data, kept_share)
        changes: dict[str, Any] = {
            "costs": network.km if assembly.unit == "km" else network.minutes
        }
        if clock_of(data) is not None:
            in_a_unit = float(UNITS[problem.time_unit or "minutes"].size or 60)
            changes["durations"] = table.seconds / in_a_unit
        return replaced(data, **changes)

    def _notes(self, problem: ProblemData, kept_share: float) -> list[str]:
        profile = "" if self._is_server else f" {_PROFILES[self._profile or 'car']}"
        costs = (
            "km along the fastest way" if self.unit.quantity == "length" else "minutes of travel"
        )
        notes = [f"costs are {costs}{profile}, from {self._router.name} (OpenStreetMap's data)"]
        if isinstance(problem.costs, TableCosts):
            notes.append("they replace the file's costs")
        if any(getattr(member, "speed", None) not in (None, 1) for member in problem.salesmen):
            notes.append("the roads' travel times are divided by each salesman's speed")
        if self._is_server and self._profile:
            notes.append("the profile is that of the server, whatever --profile says")
        if self._is_server and kept_share:
            share = "all" if kept_share == 1 else "some"
            notes.append(f"{share} are kept from an earlier run (--refresh-roads asks again)")
        return notes


def _checked_degrees(problem: ProblemData) -> Numbers:
    if (degrees := latitudes_and_longitudes(problem)) is None:
        cure = "Name their columns, as in --columns lat=2,lon=3."
        if problem.points is not None:
            cure = "If the points are degrees, add --metric haversine."
        raise InputError(f"--roads needs latitudes and longitudes, and there are none. {cure}")
    if problem.by is not None:
        raise InputError(f"--roads gives one table, so it cannot replace costs by {problem.by}.")
    if len(degrees) > MOST_PLACES:
        raise InputError(
            f"--roads takes at most {MOST_PLACES:,} places, and there are {len(degrees):,}. Split "
            "them by region, or plan on straight lines: leave out --roads."
        )
    return degrees
