"""The proof that takes its prices from a linear programme.

HiGHS only steers. Every bound is worked out again from its duals in whole numbers, and holds for
any duals at all. Long jobs are generators that yield the work done since their last pause.
"""

from collections.abc import Generator
from typing import TypeVar

Outcome = TypeVar("Outcome")
Job = Generator[int, None, Outcome]


class StuckError(Exception):
    """This proof cannot go on, for lack of room or of precision. Its bounds so far still hold."""
