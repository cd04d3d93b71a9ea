"""How routes are told apart. Past the last colour, dashes do that too."""

from typing import NamedTuple

# Okabe and Ito's colours for colour-blind readers, without the yellow, which is faint on white.
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#222222", "#56b4e9", "#d55e00")
# In line widths.
_DASHES = ((), (4, 2), (1, 1.5), (5, 1.5, 1, 1.5))


class Style(NamedTuple):
    colour: str
    dashes: tuple[float, ...]


def style_of(salesman: int) -> Style:
    turn, colour = divmod(salesman, len(COLOURS))
    return Style(COLOURS[colour], _DASHES[turn % len(_DASHES)])
