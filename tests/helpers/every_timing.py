"""The clock for the oracles. It tries every choice of breaks, of their places, and of windows.

Its sums are exact, and it shares no code with the package. Times are figures, never text.
"""

import math
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, pairwise

from tests.helpers.stated_problem import exact, highest_within

PROBLEM_KEYS = ("durations", "service_times", "windows", "time_unit")
SALESMAN_KEYS = ("speed", "shift", "max_duration", "breaks")


def keeps_clock(problem, salesman, stops):
    clock = _clock_of(problem)
    return clock is None or clock.fits(salesman, stops)


@lru_cache(maxsize=1)
def _clock_of(problem):
    return StatedClock(problem) if has_clock(problem.json) else None


def has_clock(problem):
    return any(problem.get(key) is not None for key in PROBLEM_KEYS) or any(
        own.get(key) not in (None, [], 1 if key == "speed" else None)
        for own in problem["salesmen"]
        for key in SALESMAN_KEYS
    )


def _figures(value):
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list | tuple):
        return [figure for item in value for figure in _figures(item)]
    return [] if value is None else [value]


class StatedClock:
    def __init__(self, problem):
        """`problem` is a `StatedProblem`."""
        self.team = problem.team
        tables = problem.json.get("durations") or problem.tables
        self.tables = tables if isinstance(tables[0][0], list) else [tables]
        self.service = problem.by_city("service_times", 0)
        stated = problem.json.get("windows")
        windows = {city: (stated and stated[city]) or [0, None] for city in problem.stops}
        legs = [row[:at] + row[at + 1 :] for table in self.tables for at, row in enumerate(table)]
        hours = [own.json.get(key) for own in self.team for key in SALESMAN_KEYS]
        figures = _figures([legs, self.service, windows, hours])
        self.is_whole = all(figure == int(figure) for figure in figures) and all(
            own.json.get("speed", 1) == 1 for own in self.team
        )
        self.windows = {
            city: [self._window(*one) for one in (own if isinstance(own[0], list) else [own])]
            for city, own in windows.items()
        }
        self._fits = {}

    def _window(self, earliest, latest):
        return exact(earliest), self._limit(latest)

    def _limit(self, limit):
        return math.inf if limit is None else highest_within(limit, self.is_whole)

    def fits(self, salesman, stops):
        if (key := (salesman, tuple(stops))) not in self._fits:
            self._fits[key] = not stops or any(self.timings(salesman, stops))
        return self._fits[key]

    def best_day(self, salesman, stops):
        """Return the beginning and end of the day that is over soonest and then begins latest."""
        days = list(self.timings(salesman, stops))
        soonest = min((end for _, end in days), default=0)
        # As floats, 0.1 + 0.2 and 0.3 differ, but they are meant to tie.
        tie = soonest if self.is_whole else soonest * (1 + Fraction(1, 10**15))
        return max((day for day in days if day[1] <= tie), default=None)

    def timings(self, salesman, stops):
        """Yield the beginning and the end of valid days. The best one is among them."""
        own = self.team[salesman].json
        if (tasks := self._tasks(salesman, stops)) is None:
            return
        shift = self._window(*own.get("shift", [0, None]))
        longest, breaks = self._limit(own.get("max_duration")), own.get("breaks", [])
        if not any(_Day(shift, longest, []).timings(tasks, [])):
            return
        rests = [(exact(one["duration"]), [self._window(*one["window"])]) for one in breaks]
        dues = [self._window(one["window"][1], one["window"][1]) for one in breaks]
        for count in range(len(breaks) + 1):
            for taken in combinations(range(len(breaks)), count):
                day = _Day(shift, longest, [due for at, due in enumerate(dues) if at not in taken])
                yield from day.timings(tasks, [rests[at] for at in taken])

    def _tasks(self, salesman, stops):
        """Return the length and the windows of each drive and service."""
        own, table = self.team[salesman], self.tables[salesman % len(self.tables)]
        tasks = [self._visit(stops[0])] if own.start == "open" else []
        for here, there in pairwise(own.places(stops)):
            if table[here][there] is None:
                return None
            drive = Fraction(table[here][there]) / Fraction(own.json.get("speed", 1))
            tasks.append((exact(drive), [(0, math.inf)]))
            if there in stops:
                tasks.append(self._visit(there))
        return tasks

    def _visit(self, city):
        return self.service[city], self.windows[city]


class _Day:
    def __init__(self, shift, longest, spared):
        """`spared` has the latest of each break that he does not take, bare and with tolerance."""
        (self.opens, self.closes), self.longest, self.spared = shift, longest, spared

    def may_hold(self, begin, end):
        """If not, then no day does that begins sooner or ends later."""
        return (
            self.opens <= begin
            and end <= min(self.closes, begin + self.longest)
            and all(latest <= begin or end <= limit for latest, limit in self.spared)
        )

    def timings(self, tasks, breaks, busy=0, last_begin=math.inf, first_end=0):
        """Try each order of tasks and breaks that ends with a task, and each window for each.

        The figures are those of what is already chosen: its length, how late it may begin, and how
        early its windows let it end.
        """
        time = max(self.opens + busy, first_end)
        if not self.may_hold(last_begin, time) or (breaks and time > breaks[0][1][0][1]):
            return
        if not tasks:
            yield from () if breaks else self._beginnings(busy, last_begin, first_end)
            return
        for firsts, rest in ((tasks[:1], (tasks[1:], breaks)), (breaks[:1], (tasks, breaks[1:]))):
            for length, windows in firsts:
                for earliest, latest in windows:
                    if time <= latest:
                        ends = min(last_begin, latest - busy), max(first_end, earliest) + length
                        yield from self.timings(*rest, busy + length, *ends)

    def _beginnings(self, busy, last_begin, first_end):
        """Try each time at which a rule starts to hold, and put it off while that is free."""
        for begin in {self.opens, first_end - self.longest, *(due for due, _ in self.spared)}:
            end = max(begin + busy, first_end)
            if begin <= last_begin and self.may_hold(begin, end):
                yield min(last_begin, end - busy), end
