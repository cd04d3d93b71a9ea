"""Which row of a saved plan shows each rule that the plan breaks."""

from collections.abc import Sequence

from lexitour.model.result import ResultData
from lexitour.model.violation import Violation
from lexitour.report.text import plain

INVALID_MARK = "invalid plan"


def messages_of(violations: Sequence[Violation]) -> list[str]:
    """A stop on two routes is a violation on each, with one message."""
    return list(dict.fromkeys(plain(own.message) for own in violations))


class Marks:
    """What concerns a whole route, or the whole plan, stands in the route's first row."""

    def __init__(self, result: ResultData) -> None:
        self._found: dict[tuple[int | None, int | None], list[Violation]] = {}
        for own in result.violations:
            self._found.setdefault((own.salesman, own.city), []).append(own)

    def at(self, salesman: int | None, city: int | None, *, is_first: bool = False) -> str | None:
        keys = [(salesman, city)] * (city is not None) + [(salesman, None), (None, None)] * is_first
        found = [own for key in keys for own in self._found.get(key, ())]
        return " ".join(messages_of(found)) or None

    @property
    def unvisited(self) -> list[int]:
        return [city for salesman, city in self._found if salesman is None and city is not None]
