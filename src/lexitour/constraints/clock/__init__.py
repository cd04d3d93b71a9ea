"""The clock: travel and service take time, and cities and salesmen have their hours.

Time decides which routes are valid, and adds nothing to the cost. The other modules of this package
are imported late, to keep start-up short for problems without a clock.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from lexitour.constraints.clock.keys import (
    BREAKS,
    DURATIONS,
    MAX_DURATION,
    SERVICE_TIMES,
    SHIFT,
    SPEED,
    TIME_UNIT,
    WINDOWS,
)
from lexitour.constraints.territories import ALLOWED
from lexitour.model.constraint import Constraint
from lexitour.model.data import ProblemData
from lexitour.model.labels import salesman_label
from lexitour.model.plan import RouteCosts

if TYPE_CHECKING:
    from lexitour.constraints.clock.reach import Reach
    from lexitour.constraints.clock.scheduler import Scheduler
    from lexitour.model.access import Access
    from lexitour.model.core_rules import CoreContext, CoreRules
    from lexitour.model.fingerprint import Fingerprint
    from lexitour.model.schedule import Schedule


class Clock(Constraint):
    """It is in use once any of its keys is stated."""

    name = "the hours"
    problem_keys = (DURATIONS, SERVICE_TIMES, WINDOWS, TIME_UNIT)
    salesman_keys = (SPEED, SHIFT, MAX_DURATION, BREAKS)
    breach = "does not fit the clock"
    when_relaxed = "without the clock"
    limits_access = True
    # Times come from the problem's own figures, whatever becomes of the core's costs.
    allows_finer_scale = allows_levelled_scale = allows_second_stage = True

    def __init__(self, problem: ProblemData) -> None:
        from lexitour.constraints.clock.timetable import Timetable

        self.times = Timetable(problem)
        self._known_reach: Reach | None = None
        self._stated = [key.name for key in self.problem_keys if key.of(problem) is not None] + [
            key.name for key in self.salesman_keys if set(key.of_team(problem)) != {key.default}
        ]
        if (durations := DURATIONS.of(problem)) is not None and durations.ndim == 3:
            self.ties_to_team = "Durations by salesman"

    @cached_property
    def _scheduler(self) -> Scheduler:
        from lexitour.constraints.clock.scheduler import Scheduler

        return Scheduler(self.times)

    @cached_property
    def _late_scheduler(self) -> Scheduler:
        from lexitour.constraints.clock.late_schedule import LateScheduler

        return LateScheduler(self.times)

    @classmethod
    def add_to_fingerprint(cls, problem: ProblemData, fingerprint: Fingerprint) -> None:
        if (clock := clock_of(problem)) is not None:
            times = clock.times
            fingerprint.by_key["clock"] = [times.service, times.windows, times.hours]
            if DURATIONS.of(problem) is not None:
                assert isinstance(times.travel, tuple)
                fingerprint.arrays += times.travel

    def route_faults(self, problem: ProblemData, route: RouteCosts) -> list[str]:
        return self._scheduler.faults(problem, route.salesman, route.stops)

    def inversions(self, before: Sequence[int], city: int, after: Sequence[int]) -> int:
        windows = self.times.windows
        pairs = [(stop, city) for stop in before] + [(city, stop) for stop in after]
        return sum(
            (closes := windows[later][-1][1]) is not None and closes <= windows[earlier][0][0]
            for earlier, later in pairs
        )

    def schedule(
        self, problem: ProblemData, salesman: int, stops: Sequence[int]
    ) -> Schedule | None:
        return self._scheduler.schedule(problem, salesman, stops)

    def late_schedule(
        self, problem: ProblemData, salesman: int, stops: Sequence[int]
    ) -> Schedule | None:
        """Return the times of any route that goes out, whatever limits it misses."""
        return self._late_scheduler.schedule(problem, salesman, stops)

    def false_statements(
        self, problem: ProblemData, salesman: int, stops: Sequence[int], stated: Mapping[str, Any]
    ) -> Iterator[str]:
        from lexitour.constraints.clock.stated_schedule import ScheduleCheck, read_schedule

        if stated.get("schedule") is not None:
            schedule = read_schedule(stated["schedule"], f"routes[{salesman}].schedule")
            for fault in ScheduleCheck(problem, self.times, salesman, schedule).faults(stops):
                yield f"The schedule of {salesman_label(problem, salesman)} {fault}."

    def names_in_effect(self) -> Sequence[str]:
        return self._stated

    def why_none_can_stop(
        self, problem: ProblemData, city: int, salesmen: Sequence[int] | None = None
    ) -> str | None:
        """Say why no route of these salesmen can stop at the city, if a quick look proves it.

        By default they are all who may go there. Asking about further cities takes little time.
        """
        from lexitour.constraints.clock.reasons import why_none_can_stop

        if salesmen is None:
            territory = allowed[city] if (allowed := ALLOWED.of(problem)) else None
            salesmen = range(len(problem.salesmen)) if territory is None else territory
        return why_none_can_stop(problem, self.times, self._reach(problem), city, salesmen)

    def unwelcome_city(self, problem: ProblemData, due: Sequence[int]) -> tuple[int, str] | None:
        reach, left = self._reach(problem), np.array(due, int)
        for salesman in range(len(problem.salesmen)):
            if not len(left := left[reach.misfits(salesman)[left]]):
                return None
        reason = self.why_none_can_stop(problem, city := int(left[0]))
        return None if reason is None else (city, reason)

    def unreachable_city(self, problem: ProblemData, access: Access) -> str | None:
        reach, fits = self._reach(problem), access.able.copy()
        for salesman, flags in enumerate(access.able):
            flags &= ~reach.misfits(salesman)
        if (city := access.first_unserved()) is None:
            return None
        return self.why_none_can_stop(problem, city, np.flatnonzero(fits[:, city]).tolist())

    def shortage(
        self, problem: ProblemData, due: Sequence[int], access: Access | None
    ) -> str | None:
        from lexitour.constraints.clock.reasons import too_many_at_once, too_much_service

        return too_much_service(problem, self.times, due, access) or too_many_at_once(
            problem, self.times, due
        )

    def relaxations(self, problem: ProblemData) -> Iterator[tuple[str, dict[str, Any]]]:
        for key in (BREAKS.name, MAX_DURATION.name, SHIFT.name, WINDOWS.name):
            if key in self._stated:
                yield f"without {'shifts' if key == SHIFT.name else key}", {key: None}
        yield from super().relaxations(problem)

    def salesman_traits(self, problem: ProblemData) -> Sequence[Hashable]:
        return self.times.hours

    def add_to_core(self, context: CoreContext, rules: CoreRules) -> None:
        from lexitour.constraints.clock.core_form import CoreClock

        CoreClock(self.times, context).add_to(rules)

    def _reach(self, problem: ProblemData) -> Reach:
        from lexitour.constraints.clock.reach import Reach

        if self._known_reach is None:
            self._known_reach = Reach(problem, self.times)
        return self._known_reach


def clock_of(problem: ProblemData) -> Clock | None:
    """Return the problem's clock, if it has one. Its `times` has every figure in the time unit."""
    return next((rule for rule in problem.constraints if isinstance(rule, Clock)), None)
