"""Branch-and-price with cuts: a proof whose bounds come from a linear programme (LP).

The master LP chooses among routes, which column generation supplies as they are needed. The design
follows Fukasawa et al. (2006), "Robust branch-and-cut-and-price for the capacitated vehicle routing
problem", and Pecin, Pessoa, Poggi and Uchoa (2017), "Improved branch-cut-and-price for capacitated
vehicle routing". With single legs as columns, the same code is branch-and-cut.

HiGHS only steers. Every bound is worked out again from its duals in whole numbers, and holds for
any duals at all. Long jobs are generators that yield the work done since their last pause.
"""

from collections.abc import Generator
from typing import TypeVar

Outcome = TypeVar("Outcome")
Job = Generator[int, None, Outcome]


class StuckError(Exception):
    """This proof cannot go on, for lack of room or of precision. Its bounds so far still hold."""
