"""The part of the day that is still to be planned, as an ordinary problem for `solve`.

It has the same team. It lacks the stops that have begun, and the bases that nobody uses. Whoever is
under way begins with a stand-in: a stop at the place where he is, which takes as long, costs as
much and weighs as much as his whole past. So every limit of his day holds as it is stated.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from lexitour.constraints.clock import clock_of
from lexitour.constraints.clock.keys import DURATIONS, SERVICE_TIMES, TIME_UNIT, WINDOWS
from lexitour.constraints.facility_limits import FACILITY_LIMITS
from lexitour.constraints.load import load_as_one_stop
from lexitour.constraints.priorities import PRIORITIES
from lexitour.constraints.service import SERVICE
from lexitour.constraints.skip_costs import SKIP_COSTS
from lexitour.constraints.staying_home import fewest_stops
from lexitour.constraints.territories import ALLOWED, Territories
from lexitour.model.costs import PointCosts, TableCosts, Tables
from lexitour.model.data import ProblemData, legs_in_route, stop_cities
from lexitour.model.errors import InputError, counted
from lexitour.model.labels import salesman_label
from lexitour.model.partial import most_stops
from lexitour.model.plan import Plan
from lexitour.model.team import OPEN
from lexitour.model.times import Time
from lexitour.plans.listed import with_facilities
from lexitour.problem import RULE_KEYS, Problem, data_of
from lexitour.replanning.past import Past
from lexitour.salesman import keys_of


class Remainder:
    """`origins` has for each of its cities the position in today's problem.

    `pinned` has the stops with which the route of each who is under way must begin. Those in
    `closed` take no new stops. `shortage` says why there is no plan, if the counts show it.
    """

    def __init__(
        self,
        today: ProblemData,
        rules: Mapping[str, Sequence[Any]],
        absent: Collection[int],
        pasts: Mapping[int, Past],
        now: Sequence[Time] | None,
    ) -> None:
        """`rules` has lists by city, in place of today's."""
        self.today, self.pasts, self._now = today, pasts, now
        # Otherwise its `allowed` only keeps out the closed.
        self.has_territories = ALLOWED.name in rules or today.uses(Territories)
        begun = {city for past in pasts.values() for city in past.stops}
        self._free = [city for city in stop_cities(today) if city not in begun]
        self.origins = sorted({*self._free, *self._bases_in_use()})
        self._positions = {city: at for at, city in enumerate(self.origins)}
        self._kept = len(self.origins)
        self._starts: dict[int, int | None] = {}
        self.pinned: dict[int, list[int]] = {}
        for salesman, past in pasts.items():
            self._add_stand_ins(salesman, past)
        team = range(len(today.salesmen))
        self.closed = {who for who in team if who in absent or self._is_done(who)}
        members = list(map(self._salesman, team))
        by_city = self._lists_by_city(rules)
        self.shortage = self._check_counts(members, by_city)
        if self.closed and (pasts or self.shortage):
            self._keep_out_the_closed(by_city)
        self.problem = Problem(
            cities=[today.cities[city] for city in self.origins],
            depot=self._positions[today.depot],
            salesmen=members,
            objective=today.objective,
            by=today.by,
            time_unit=TIME_UNIT.of(today),
            **self._tables(),
            **by_city,
        )
        self.data = data_of(self.problem)

    def whole_day(self, plan: Plan) -> Plan:
        """Return today's plan for one of the remainder."""
        routes, facilities = [], []
        for salesman, route in enumerate(plan.routes):
            past, pinned = self.pasts.get(salesman), len(self.pinned.get(salesman, ()))
            future = [self.origins[city] for city in route[pinned:]]
            routes.append([*(past.stops if past else ()), *future])
            if plan.facilities:
                own = plan.facilities[salesman][pinned:]
                facilities.append([*(past.facilities if past else ()), *own])
        return Plan(routes, facilities or None)

    def rest_of(self, plan: Plan) -> Plan:
        """Return the remainder's plan for one of today, without the stops that have begun."""
        routes, facilities = [], []
        for salesman, route in enumerate(plan.routes):
            pinned = self.pinned.get(salesman, [])
            future = [self._positions[city] for city in route if city in self._positions]
            routes.append(pinned + future)
            if plan.facilities:
                done = len(self.pasts[salesman].facilities) if pinned else 0
                free = [self.today.costs.layers] * len(pinned)
                facilities.append([*free, *plan.facilities[salesman][done:]])
        return Plan(routes, facilities or None)

    def with_past_alone(self, plan: Plan, salesmen: Collection[int]) -> Plan:
        """Return the remainder's plan in which these salesmen make no further stop."""
        alone = [self.pinned.get(who, []) for who in range(len(plan.routes))]
        free = [[self.today.costs.layers] * len(own) for own in alone]
        bare = with_facilities(self.data, alone, free)

        def mixed(
            new: Sequence[Sequence[int]], old: Sequence[Sequence[int]]
        ) -> list[Sequence[int]]:
            return [new[who] if who in salesmen else own for who, own in enumerate(old)]

        facilities = bare.facilities and mixed(bare.facilities, plan.facilities or ())
        return Plan(mixed(bare.routes, plan.routes), facilities)

    def _bases_in_use(self) -> set[int]:
        bases: set[int | None] = {self.today.depot}
        for salesman, (start, end) in enumerate(self.today.ends):
            if (past := self.pasts.get(salesman)) is None:
                bases |= {start, end}
            elif not past.is_over:
                bases.add(end)
        return {base for base in bases if base is not None}

    def _add_stand_ins(self, salesman: int, past: Past) -> None:
        start, _ = ends = self.today.ends[salesman]
        place = past.stops[-1] if past.stops else self.today.depot if start is None else start
        count, has_start = 1 + past.awaits_service, True
        if self.today.cost_kind.has_layer_for_each_leg and not past.is_over:
            # His next leg must have the number that it has in the whole day.
            legs = legs_in_route(ends._replace(end=None), len(past.stops))
            count, has_start = max(count, legs), legs >= count
        first = len(self.origins)
        self.origins += [place] * (has_start + count)
        self._starts[salesman] = first if has_start else None
        self.pinned[salesman] = list(range(first + has_start, len(self.origins)))

    def _is_done(self, salesman: int) -> bool:
        if (past := self.pasts.get(salesman)) is not None:
            return past.is_over
        if self._now is None or (clock := clock_of(self.today)) is None:
            return False
        latest, now = clock.times.hours[salesman].latest, self._now[salesman]
        return now == math.inf or (latest is not None and latest < now)

    def _salesman(self, salesman: int) -> dict[str, Any]:
        today, member = self.today, self.today.salesmen[salesman]
        keys, past = keys_of(member), self.pasts.get(salesman)
        start, end = (
            OPEN if base is None else self._positions.get(base) for base in today.ends[salesman]
        )
        least, most = member.least, member.most
        if today.cost_kind.has_layer_for_each_leg:
            most = most_stops(today, salesman)
        done, pinned = (len(past.stops), len(self.pinned[salesman])) if past else (0, 0)
        if past is not None:
            start = OPEN if self._starts[salesman] is None else self._starts[salesman]
            least = max(least, done, 1) - done + pinned
            most = None if most is None else most - done + pinned
            keys["may_stay_home"] = False
        if salesman in self.closed:
            if (due := member.least if done else fewest_stops(member)) > done:
                raise InputError(
                    f"now: the day of {salesman_label(today, salesman)} is over with "
                    f"{counted(done, 'stop')}, but he must make {due}. Lower his least, or name "
                    "him with --absent."
                )
            least = most = pinned
        if past is not None and past.is_over:
            end = OPEN
        keys |= {"stops": (least, most), "start": start, "end": end}
        return keys | self._hours_left(salesman)

    def _hours_left(self, salesman: int) -> dict[str, Any]:
        if self._now is None or (clock := clock_of(self.today)) is None:
            return {}
        hours = clock.times.hours[salesman]
        if (past := self.pasts.get(salesman)) is None:
            if salesman in self.closed:
                return {}
            return {"shift": (max(hours.earliest, self._now[salesman]), hours.latest)}
        breaks = [
            {"window": (min(max(earliest, past.ready), latest), latest), "duration": duration}
            for earliest, latest, duration in map(hours.breaks.__getitem__, past.breaks_left)
        ]
        begin = past.schedule.begin
        latest = None if hours.latest is None else max(begin, hours.latest)
        return {"shift": (begin, latest), "breaks": breaks}

    def _lists_by_city(self, rules: Mapping[str, Sequence[Any]]) -> dict[str, Any]:
        lists: dict[str, Any] = {}
        for key in RULE_KEYS:
            if key.is_by_city and (own := rules.get(key.name, key.of(self.today))) is not None:
                lists[key.name] = [own[city] for city in self.origins]
        for salesman, pinned in self.pinned.items():
            past = self.pasts[salesman]
            stand_ins = pinned[: len(pinned) - past.awaits_service]
            for city in pinned:
                blanks = [SKIP_COSTS.name, PRIORITIES.name] + list(lists) * (city in stand_ins)
                own = dict.fromkeys(blanks) | {ALLOWED.name: (salesman,)}
                if city in stand_ins:
                    own[WINDOWS.name] = (past.schedule.begin,) * 2
                if city == stand_ins[-1]:
                    own |= self._weight_of(past)
                for name, value in own.items():
                    if value is not None or name in lists:
                        lists.setdefault(name, [None] * len(self.origins))[city] = value
        return lists

    def _weight_of(self, past: Past) -> dict[str, Any]:
        served = past.stops[: len(past.stops) - past.awaits_service]
        return {
            SERVICE.name: past.cost,
            SERVICE_TIMES.name: past.ready - past.schedule.begin,
            **load_as_one_stop(self.today, served),
        }

    def _check_counts(self, members: list[dict[str, Any]], by_city: dict[str, Any]) -> str | None:
        """Where there is too little room, let the problem be stated, for its partial plan."""
        pinned = sum(map(len, self.pinned.values()))
        least = sum(own["stops"][0] for own in members if not own.get("may_stay_home")) - pinned
        if least > len(self._free):
            raise InputError(
                f"The team must still make {counted(least, 'stop')}, but there "
                f"{'is' if len(self._free) == 1 else 'are'} only {len(self._free)} to make. "
                "Lower the least stops."
            )
        mosts = [own["stops"][1] for own in members]
        optional = [by_city.get(key.name) for key in (SKIP_COSTS, PRIORITIES)]
        free = [self._positions[city] for city in self._free]
        due = sum(all(own is None or own[city] is None for own in optional) for city in free)
        if None in mosts or not self.closed or (room := sum(mosts) - pinned) >= due:
            return None
        for salesman in self.closed:
            least = members[salesman]["stops"][0]
            members[salesman]["stops"] = least, least + due - room
        return (
            f"Those who can still take stops have room for {room}, but "
            f"{counted(due, 'city', 'cities')} must still be visited. Raise their most stops."
        )

    def _keep_out_the_closed(self, by_city: dict[str, Any]) -> None:
        others = tuple(who for who in range(len(self.today.salesmen)) if who not in self.closed)
        allowed = by_city.setdefault(ALLOWED.name, [None] * len(self.origins))
        for city in map(self._positions.__getitem__, self._free):
            who = allowed[city]
            allowed[city] = others if who is None else tuple(set(who) - self.closed)

    def _tables(self) -> dict[str, Any]:
        today, clock = self.today, clock_of(self.today)
        tables: dict[str, Any] = {FACILITY_LIMITS.name: FACILITY_LIMITS.of(today)}
        if today.points is not None:
            tables |= {"points": today.points[self.origins], "metric": today.metric}
        if isinstance(today.costs, TableCosts) or self.pasts:
            costs = self._taken(today.costs)
            if self.pasts and today.cost_kind.has_facilities:
                # The legs to the stand-ins have a facility of their own.
                costs = costs[[*range(len(costs)), 0]]
                costs[-1] = np.ma.masked
                used = [own for past in self.pasts.values() for own in past.facilities]
                tables[FACILITY_LIMITS.name] = [
                    None if limit is None else limit - used.count(facility)
                    for facility, limit in enumerate(FACILITY_LIMITS.of(today) or ())
                ] + [None]
            self._make_free(
                costs, slice(-1, None) if today.cost_kind.has_facilities else slice(None)
            )
            tables["costs"] = costs if today.by else costs[0]
        if clock is not None and (DURATIONS.of(today) is not None or self.pasts):
            durations = self._taken(clock.times.travel)
            for path in map(self._path, self.pinned):
                # So there is one way through his pinned stops, and it comes first.
                durations[:, :, path] = durations[:, path[:-1], :] = np.ma.masked
            self._make_free(durations, slice(None))
            tables[DURATIONS.name] = durations if len(durations) > 1 else durations[0]
        return tables

    def _taken(self, given: Tables | TableCosts | PointCosts) -> Any:
        """Return the layers among the remainder's cities, with the forbidden legs masked."""
        if isinstance(given, PointCosts):
            assert self.today.points is not None
            points = self.today.points[self.origins]
            values, forbidden = PointCosts(points, str(self.today.metric)).tables()
            return np.ma.masked_array(values, forbidden, copy=True)
        cells: Any = slice(None), *np.ix_(self.origins, self.origins)
        values, forbidden = given if isinstance(given, Tables) else given.tables()
        return np.ma.masked_array(values[cells], forbidden[cells])

    def _path(self, salesman: int) -> list[int]:
        start, pinned = self._starts[salesman], self.pinned[salesman]
        return pinned if start is None else [start, *pinned]

    def _make_free(self, table: Any, layers: slice) -> None:
        """The way through his pinned stops is free, and so is that from an open start."""
        for salesman, past in self.pasts.items():
            path = self._path(salesman)
            table[layers, path[:-1], path[1:]] = 0
            if not past.stops and self.today.ends[salesman].start is None:
                table[layers, path[-1], : self._kept] = 0
