"""How routes are told apart. Past the last colour, dashes do that too."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

# Okabe and Ito's colours for colour-blind readers, without the yellow, which is faint on white.
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#222222", "#56b4e9", "#d55e00")
# In line widths.
_DASHES = ((), (4, 2), (1, 1.5), (5, 1.5, 1, 1.5))
_DAY_DASHES = (*_DASHES, (2, 3), (9, 2), (4, 1.5, 1, 1.5, 1, 1.5))


class Style(NamedTuple):
    colour: str
    dashes: tuple[float, ...]


def route_styles(people: Sequence[Sequence[int]], days: Sequence[str | None]) -> dict[int, Style]:
    """By salesman. If there are colours enough, each person has one, and dashes tell the days."""
    if len(people) <= len(COLOURS):
        turns = {day: turn for turn, day in enumerate(dict.fromkeys(filter(None, days)))}
        return {
            salesman: Style(
                colour, _DAY_DASHES[turns.get(days[salesman] or "", at) % len(_DAY_DASHES)]
            )
            for colour, routes in zip(COLOURS, people, strict=False)
            for at, salesman in enumerate(routes)
        }
    return {
        salesman: Style(COLOURS[at % len(COLOURS)], _DASHES[at // len(COLOURS) % len(_DASHES)])
        for at, salesman in enumerate(chain(*people))
    }
