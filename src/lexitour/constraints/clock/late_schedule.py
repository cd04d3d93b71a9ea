"""The times of a route that has no valid timing: he is as little late as he can be."""

from collections.abc import Sequence

from lexitour.constraints.clock.scheduler import Scheduler
from lexitour.constraints.clock.timetable import Timetable
from lexitour.constraints.clock.timing import NEVER, Day, Slot, Walk, has_timing, options
from lexitour.model.data import ProblemData
from lexitour.model.schedule import Schedule
from lexitour.model.times import Time


class _AnyLeg(Timetable):
    """A forbidden leg takes no time, as it has none."""

    def __init__(self, times: Timetable) -> None:
        vars(self).update(vars(times))

    def legs(self, salesman: int, path: Sequence[int]) -> Sequence[Time | None]:
        return [leg or 0 for leg in super().legs(salesman, path)]


class LateScheduler(Scheduler):
    """It lifts the limits that `faults` names, so the times agree with those messages."""

    def __init__(self, times: Timetable) -> None:
        super().__init__(_AnyLeg(times))

    def schedule(
        self, problem: ProblemData, salesman: int, stops: Sequence[int]
    ) -> Schedule | None:
        if not stops or (day := self._day(problem, salesman, stops)) is None:
            return None
        if has_timing(day):
            return self._schedule_of(day)
        lifted = self._lift_slots(problem, stops, day._replace(max_duration=NEVER), [])
        lifted = self._lift_breaks(lifted, [])
        if has_timing(within := lifted._replace(max_duration=day.max_duration)):
            lifted = within
        else:
            lifted = lifted._replace(max_duration=self._shortest(lifted))
        schedule = self._schedule_of(_no_later_than_needed(lifted, day))
        assert schedule is not None
        schedule.breaks[:] = _for_each_break(day, lifted, schedule.breaks)
        return schedule


def _no_later_than_needed(lifted: Day, day: Day) -> Day:
    """A schedule begins as late as it can, which must not make a late stop later still."""
    option = min(options(lifted), key=lambda own: own.end)
    timing, _ = Walk(lifted, option.taken, option.end).timing(option.begin, option.end)
    tasks = [
        task if task is stated else (task[0], [Slot(task[1][0].earliest, begin, begin)])
        for task, stated, begin in zip(lifted.tasks, day.tasks, timing.tasks, strict=True)
    ]
    return lifted._replace(tasks=tasks)


def _for_each_break(day: Day, lifted: Day, begins: Sequence[Time | None]) -> list[Time | None]:
    """A break that has no room is not taken."""
    kept = list(zip(lifted.breaks, begins, strict=True))
    return [kept.pop(0)[1] if kept and kept[0][0] == own else None for own in day.breaks]
