"""Bases and open routes: where each route starts and ends."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING

from lexitour.model.constraint import Constraint
from lexitour.model.data import ProblemData
from lexitour.model.errors import whole_number
from lexitour.model.keys import SalesmanKey
from lexitour.model.names import CityIndex
from lexitour.model.team import OPEN, Ends, Member

if TYPE_CHECKING:
    from lexitour.model.core_rules import CoreContext, CoreRules
    from lexitour.model.fingerprint import Fingerprint


def _checked(given: object, place: str) -> int | str | None:
    return given if isinstance(given, str) else whole_number(given, place)


START = SalesmanKey("start", "cities", _checked)
END = SalesmanKey("end", "cities", _checked)


class Bases(Constraint):
    """It is in use once a start or an end is stated, even if that is the depot."""

    name = "bases"
    salesman_keys = (START, END)
    ignores_rounding = True
    allows_finer_scale = allows_levelled_scale = allows_second_stage = True

    def __init__(self, problem: ProblemData) -> None:
        self._depot, self._ends = problem.depot, problem.ends

    @classmethod
    def add_to_fingerprint(cls, problem: ProblemData, fingerprint: Fingerprint) -> None:
        starts, ends = zip(*problem.ends, strict=True)
        fingerprint.by_salesman |= {2: starts, 3: ends}

    def names_in_effect(self) -> Sequence[str]:
        has_start = any(start != self._depot for start, _ in self._ends)
        has_end = any(end != start for start, end in self._ends)
        return [START.name] * has_start + [END.name] * has_end

    def salesman_traits(self, problem: ProblemData) -> Sequence[Hashable]:
        # As they are stated: stored checkpoints rest on which salesmen the core sees.
        return list(zip(START.of_team(problem), END.of_team(problem), strict=True))

    def add_to_core(self, context: CoreContext, rules: CoreRules) -> None:
        def place(base: int | None) -> int | None:
            return None if base is None else context.place_of(base)

        rules.ends = [(place(start), place(end)) for start, end in context.of_team(self._ends)]


def ends_of(team: Sequence[Member], depot: int, cities: CityIndex) -> list[Ends]:
    known: dict[tuple[object, object], Ends] = {(None, None): Ends(depot, depot)}
    found = []
    for number, member in enumerate(team):
        start, end = stated = START.of(member), END.of(member)
        if stated not in known:
            place = f"salesman {number}"
            if start == OPEN and not cities.has(OPEN):
                first = None
            else:
                first = cities.position_of(depot if start is None else start, f"{place}, start")
            if end is None or end == OPEN:
                known[stated] = Ends(first, first if end is None else None)
            else:
                known[stated] = Ends(first, cities.position_of(end, f"{place}, end"))
        found.append(known[stated])
    return found


def bases_of(ends: Sequence[Ends], depot: int) -> tuple[int, ...]:
    """Return the depot, and then every other city where a route starts or ends."""
    others = {city for pair in set(ends) for city in pair if city is not None} - {depot}
    return (depot, *sorted(others))


def by_position(ends: Ends) -> dict[str, int | str]:
    """Return a salesman's two keys, with no name of a city in them."""
    start, end = (OPEN if base is None else base for base in ends)
    return {START.name: start, END.name: end}
