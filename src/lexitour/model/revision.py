"""How a new plan differs from the old one that `replan` was given."""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from lexitour.model.costs import Cost

# The first of these that differs in a salesman's day.
Difference = Literal["stops", "order", "bases", "times"]


class Change(NamedTuple):
    """A city's name, with the names of who stopped there and of who does now. None is nobody."""

    name: str
    old_salesman: str | None
    new_salesman: str | None


class ChangedVisit(NamedTuple):
    """A change with its three positions. Each is None where today's problem has no such thing."""

    change: Change
    city: int | None
    old: int | None
    new: int | None


@dataclass(frozen=True, kw_only=True)
class Revision:
    """`differences` has an entry for each salesman, which is None if his day is the same."""

    visits: list[ChangedVisit]
    differences: list[Difference | None]
    old_cost: Cost | None
    absent: list[int]
    unused_bases: list[int]
    now: str | None
    is_search_complete: bool

    @property
    def changes(self) -> list[Change]:
        return [visit.change for visit in self.visits]

    def to_dict(self, team: list[str], cities: tuple[str, ...]) -> dict[str, Any]:
        """Return its keys of the result JSON."""
        return {
            "changes": [{"name": name, "from": old, "to": new} for name, old, new in self.changes],
            "replan": {
                "old_cost": self.old_cost,
                "now": self.now,
                "absent": [team[salesman] for salesman in self.absent],
                "unused_bases": [cities[city] for city in self.unused_bases],
                "unchanged": [
                    name for name, own in zip(team, self.differences, strict=True) if own is None
                ],
            },
        }
