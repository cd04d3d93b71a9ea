"""When each thing on a route happens, in the problem's unit of time."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from lexitour.model.times import Time


class StopTimes(NamedTuple):
    """When he arrives, and when his service begins and ends."""

    arrive: Time
    begin: Time
    end: Time


@dataclass(frozen=True, kw_only=True)
class Schedule:
    """Of the valid timings of a route, one that is over soonest, and then begins latest.

    `breaks` has the beginning of each of the salesman's breaks, or None if he does not take it.
    `back` is when he reaches his end, or when the last service of an open route ends.
    """

    leave: Time
    stops: list[StopTimes]
    breaks: list[Time | None]
    back: Time

    @property
    def begin(self) -> Time:
        """When his day begins: as he leaves, or with an earlier break."""
        return min([self.leave, *(begin for begin in self.breaks if begin is not None)])

    def to_dict(self) -> dict[str, Any]:
        """Return it as the result JSON has it."""
        return {
            "leave": self.leave,
            "stops": [stop._asdict() for stop in self.stops],
            "breaks": list(self.breaks),
            "back": self.back,
        }
