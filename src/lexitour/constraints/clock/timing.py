"""The timings of one route: whether it has a valid one, and which is the schedule.

A day is a list of tasks, which are its drives and services in turn. Breaks come before any task.
The breaks that a day needs are consecutive: a late beginning spares the first few, and an early end
the last few. For each such choice, a dynamic programme over (task, breaks behind him) gives the
earliest end for a beginning, and its mirror image gives the latest beginning for an end.

All times are whole numbers of ticks, so no sum is rounded.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

# Later than any time, however fine the tick.
NEVER = 1 << 4000


class Slot(NamedTuple):
    """When something may begin. `limit` is `latest` with the tolerance."""

    earliest: int
    latest: int
    limit: int


ANY_TIME = (Slot(0, NEVER, NEVER),)

# Its length, and its slots in rising order. A break has one.
Task = tuple[int, Sequence[Slot]]


class Day(NamedTuple):
    tasks: Sequence[Task]
    breaks: Sequence[Task]
    shift: Slot
    max_duration: int  # with the tolerance


class Option(NamedTuple):
    """The breaks that he takes, with his earliest beginning and end, and the limit of the end."""

    taken: range
    begin: int
    end: int
    limit: int


class Timing(NamedTuple):
    """When each task and each break that is taken begins."""

    tasks: list[int]
    breaks: dict[int, int]
    begin: int
    end: int


def options(day: Day) -> Iterator[Option]:
    """Yield each choice of breaks that has a valid timing."""
    work = sum(length for length, _ in day.tasks)
    slots = [slot for _, (slot,) in day.breaks]
    for first in range(len(slots) + 1):
        earliest = max(day.shift.earliest, slots[first - 1].latest if first else 0)
        ends = earliest_ends(day.tasks, day.breaks[first:], earliest)
        for count, soonest in enumerate(ends):
            last = first + count
            taken = day.breaks[first:last]
            if work + sum(length for length, _ in taken) > day.max_duration:
                break
            limit = min(day.shift.limit, slots[last].limit if last < len(slots) else NEVER)
            begin, end = earliest, soonest
            # No later beginning ends sooner, so none before `end - max_duration` can do. The end
            # moves again only if he then misses a slot, so there are few rounds.
            while end is not None and end <= limit and end - begin > day.max_duration:
                begin = end - day.max_duration
                end = earliest_ends(day.tasks, taken, begin)[-1]
            if end is not None and end <= limit:
                yield Option(range(first, last), begin, end, limit)


def has_timing(day: Day) -> bool:
    return next(options(day), None) is not None


def best_timing(day: Day, noise_bits: int | None) -> Timing | None:
    """Return a valid timing that is over soonest, and then begins latest.

    Ends that agree in their first `noise_bits` are a tie, as 0.1 + 0.2 and 0.3 should be.
    """
    if not (found := list(options(day))):
        return None
    soonest = min(option.end for option in found)
    tie = soonest if noise_bits is None else soonest + (soonest >> noise_bits)
    walks = {own: Walk(day, own.taken, min(tie, own.limit)) for own in found if own.end <= tie}
    option = max(walks, key=lambda own: (walks[own].latest_begin, -len(own.taken)))
    walk = walks[option]
    timing, plain_begin = walk.timing(walk.latest_begin, soonest)
    if plain_begin < timing.begin:
        # The tolerance is there to save a route, and not to let him sleep a moment longer.
        timing, _ = walk.timing(max(plain_begin, option.begin), soonest)
    return timing


def earliest_ends(tasks: Sequence[Task], breaks: Sequence[Task], begin: int) -> list[int | None]:
    """Return the earliest end with none of these breaks, with the first one, and so on."""
    # Each count of breaks takes one pass, which may branch off from the pass before at any task.
    ready: list[int | None] = [begin] + [None] * len(tasks)
    ends = [_go_on(tasks, ready)]
    for length, (slot,) in breaks:
        ready = [
            None if time is None or time > slot.limit else max(time, slot.earliest) + length
            for time in ready[:-1]
        ]
        ready.append(None)
        ends.append(_go_on(tasks, ready))
    return ends


def _go_on(tasks: Sequence[Task], ready: list[int | None]) -> int | None:
    """Lower the time at which he is ready for each task to what the task before it allows."""
    time = ready[0]
    for number, (length, slots) in enumerate(tasks, 1):
        if time is not None and slots is not ANY_TIME:
            time = first_begin(slots, time)
        other = ready[number]
        if time is None or (other is not None and other <= time + length):
            time = other
        else:
            ready[number] = time = time + length
    return time


def first_begin(slots: Sequence[Slot], ready: int) -> int | None:
    for earliest, _, limit in slots:
        if ready <= limit:
            return ready if ready > earliest else earliest
    return None


def _last_begin(task: Task, end: int) -> int:
    """Return the latest beginning that ends the task by then. It is negative if there is none."""
    length, slots = task
    for earliest, _, limit in reversed(slots):
        if earliest <= end - length:
            return min(limit, end - length)
    return -1


class Walk:
    """The timings of a day with given breaks that are over by a deadline."""

    def __init__(self, day: Day, taken: range, deadline: int) -> None:
        self._day, self._taken = day, taken
        # By the next break, and then by task: the latest time at which he may be ready for it.
        self._ready_by: dict[int, list[int]] = {}
        ready_by = [-1] * len(day.tasks) + [deadline]
        for pending in range(taken.stop, taken.start - 1, -1):
            if pending < taken.stop:
                ready_by = [_last_begin(day.breaks[pending], time) for time in ready_by[:-1]]
                ready_by.append(-1)
            for number in reversed(range(len(day.tasks))):
                by_task = _last_begin(day.tasks[number], ready_by[number + 1])
                ready_by[number] = max(ready_by[number], by_task)
            self._ready_by[pending] = ready_by
        self.latest_begin = ready_by[0]

    def timing(self, begin: int, end: int) -> tuple[Timing, int]:
        """Return the timing from a beginning up to `latest_begin`, and the latest beginning
        with which the same choices would need no tolerance and be over by `end`.

        Of a task and a break that both leave time for the rest, the one that can begin first does.
        """
        tasks: list[int] = []
        breaks: dict[int, int] = {}
        time, busy, plain_begin, pending = begin, 0, begin, self._taken.start
        while len(tasks) < len(self._day.tasks):
            number = len(tasks)
            task = self._day.tasks[number]
            start = _begin_to_end_by(task, time, self._ready_by[pending][number + 1])
            rest = NEVER
            if pending < self._taken.stop:
                deadline = self._ready_by[pending + 1][number]
                rest = _begin_to_end_by(self._day.breaks[pending], time, deadline)
            # Nobody begins his day with a break that he could as well take later.
            if rest < start or (rest == start and number):
                task, start = self._day.breaks[pending], rest
                breaks[pending] = start
                pending += 1
            else:
                tasks.append(start)
            length, slots = task
            if slots is not ANY_TIME:
                latest = next(slot.latest for slot in slots if start <= slot.limit)
                plain_begin = min(plain_begin, latest - busy)
            time, busy = start + length, busy + length
        return Timing(tasks, breaks, begin, time), min(plain_begin, end - busy)


def _begin_to_end_by(task: Task, ready: int, deadline: int) -> int:
    length, slots = task
    begin = first_begin(slots, ready)
    return NEVER if begin is None or begin + length > deadline else begin
