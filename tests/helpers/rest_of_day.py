"""The oracle for `--now`: it tries every way to go on from what had begun.

It works on the problem's JSON and the old result's, and shares no code with the package.
"""

import math
from fractions import Fraction
from itertools import combinations, pairwise, permutations, product
from typing import NamedTuple

from tests.helpers.every_order import charges, may_take, objective
from tests.helpers.every_timing import StatedClock
from tests.helpers.stated_problem import StatedProblem, exact, within


class Begun(NamedTuple):
    """`tasks` has when each leg and service began, and `breaks` the same by their numbers."""

    tasks: list
    breaks: dict
    stops: list
    is_going_home: bool


def begun_by(problem, clock, salesman, route, now):
    schedule, own = route.get("schedule"), problem.team[salesman]
    if schedule is None:
        return Begun([], {}, [], False)
    tasks = clock._tasks(salesman, route["cities"])
    has_first_leg = own.start != "open"
    begins = [schedule["leave"]] * has_first_leg
    arrivals = [*(stop["arrive"] for stop in schedule["stops"][1:]), schedule["back"]]
    for stop, arrival in zip(schedule["stops"], arrivals, strict=True):
        begins.append(stop["begin"])
        if len(begins) < len(tasks):
            begins.append(arrival - float(tasks[len(begins)][0]))
    begins = [exact(begin) for begin in begins if begin < now]
    breaks = {
        number: exact(begin)
        for number, begin in enumerate(schedule["breaks"])
        if begin is not None and begin < now
    }
    count = (len(begins) + 1) // 2 if has_first_leg else len(begins) // 2 + bool(begins)
    return Begun(begins, breaks, route["cities"][:count], count > len(route["cities"]))


class RestOfDay:
    def __init__(self, stated, old, now, absent=()):
        stated = stated | {"salesmen": [dict(own) for own in stated["salesmen"]]}
        for salesman in absent:
            stated["salesmen"][salesman] |= {"min_load": None}
        self.problem, self.now, self.absent = StatedProblem(stated), exact(now), absent
        for salesman in absent:
            self.problem.team[salesman].least = 0
        self.clock, self.old = StatedClock(self.problem), old["routes"]
        self.begun = [
            begun_by(self.problem, self.clock, salesman, route, now)
            for salesman, route in enumerate(self.old)
        ]

    def best(self):
        """Return the least counts by priority and cost of the whole day, or None."""
        taken = {city for own in self.begun for city in own.stops}
        free = [city for city in self.problem.stops if city not in taken]
        options = [self._routes(salesman, free) for salesman in range(len(self.begun))]
        return min(self._plans(options, frozenset(free), []), default=None)

    def _plans(self, options, left, chosen):
        problem = self.problem
        if len(chosen) < len(options):
            for route in options[len(chosen)]:
                if route[0] <= left:
                    yield from self._plans(options, left - route[0], [*chosen, route])
        elif left.isdisjoint(problem.due):
            _, routes, layers, costs = zip(*chosen, strict=True)
            if problem.keeps_limits(problem.uses([own for legs in layers for own in legs])):
                paid = sum(charges(problem, routes, left).values())
                yield problem.left_out_by_class(left), objective(problem, costs) + paid

    def _routes(self, salesman, free):
        problem, begun, found = self.problem, self.begun[salesman], {}
        own, is_absent = problem.team[salesman], salesman in self.absent
        for count in range(1 if is_absent or begun.is_going_home else len(free) + 1):
            for more in permutations(free, count):
                stops = (*begun.stops, *more)
                if not stops and begun.breaks and not is_absent:
                    continue
                if not may_take(problem, salesman, stops) or not self._fits(salesman, stops):
                    continue
                legs = list(pairwise(own.places(stops)))
                choices = [problem.layers(salesman, leg) for leg in range(len(legs))]
                driven = len(begun.stops) + begun.is_going_home - (own.start == "open")
                for leg, used in enumerate(
                    self.old[salesman].get("facilities", [])[: max(0, driven)]
                ):
                    choices[leg] = [used]
                for layers in product(*choices):
                    costs = [
                        problem.tables[at][j][k] for at, (j, k) in zip(layers, legs, strict=True)
                    ]
                    if None in costs:
                        continue
                    cost = own.factor * sum(costs) + sum(problem.service[city] for city in stops)
                    key = frozenset(more), problem.uses(layers)
                    if within(cost, own.max_cost, problem.is_whole) and (
                        key not in found or cost < found[key][3]
                    ):
                        found[key] = key[0], stops, layers, cost
        return list(found.values())

    def _fits(self, salesman, stops):
        if not stops:
            return True
        begun, own = self.begun[salesman], self.problem.team[salesman].json
        if not begun.tasks and not begun.breaks:
            return self._fits_from_now(salesman, stops)
        if (tasks := self.clock._tasks(salesman, stops)) is None:
            return False
        breaks, limit = own.get("breaks", []), self.clock._limit
        begin = min([*begun.tasks, *begun.breaks.values()])
        done = [at + length for at, (length, _) in zip(begun.tasks, tasks, strict=False)]
        rested = [at + exact(breaks[number]["duration"]) for number, at in begun.breaks.items()]
        later = range(max(begun.breaks, default=-1) + 1, len(breaks))
        for count in range(len(later) + 1):
            for taken in combinations(later, count):
                spared = [breaks[at]["window"][1] for at in later if at not in taken]
                last = min(
                    limit(own.get("shift", [0, None])[1]),
                    begin + limit(own.get("max_duration")),
                    *(limit(latest) for latest in spared if latest > begin),
                )
                rests = [
                    (exact(breaks[at]["duration"]), [self.clock._window(*breaks[at]["window"])])
                    for at in taken
                ]
                if len(done) == len(tasks):
                    ends = [] if taken else done[-1:]
                else:
                    ends = _ends(tasks[len(done) :], rests, max(self.now, *done, *rested))
                # The old times are floats, which may be a hair past the limit.
                if any(end <= last * (1 + Fraction(1, 10**14)) for end in ends):
                    return True
        return False

    def _fits_from_now(self, salesman, stops):
        own = self.problem.team[salesman].json
        stated = opens, closes = own.get("shift", [0, None])
        own["shift"] = [max(opens, self.now), closes]
        try:
            return any(self.clock.timings(salesman, stops))
        finally:
            own["shift"] = stated


def _ends(tasks, breaks, time):
    """Yield the earliest end of each order of tasks and breaks that ends with a task."""
    if not tasks:
        yield from () if breaks else [time]
        return
    for firsts, rest in ((tasks[:1], (tasks[1:], breaks)), (breaks[:1], (tasks, breaks[1:]))):
        for length, windows in firsts:
            begin = min(
                (max(time, opens) for opens, closes in windows if time <= closes), default=math.inf
            )
            if begin < math.inf:
                yield from _ends(*rest, begin + length)
