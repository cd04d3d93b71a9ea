"""Keeps HiGHS from starting threads, and from getting in the way of a program that also uses it.

HiGHS has one scheduler for each thread that calls it. The first run sets its size, by default to
half of the machine's cores, and a later run that asks for another size is refused. A run with the
default option, as the master LP's are, takes whichever scheduler it finds.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import highspy

_Highs: Any = highspy.Highs


class SerialScheduler:
    def __init__(self) -> None:
        self._empty_lp = _Highs()
        self._empty_lp.setOptionValue("output_flag", False)
        self._empty_lp.setOptionValue("threads", 1)

    @contextmanager
    def in_place(self) -> Iterator[None]:
        """Set up a scheduler without workers, and remove it afterwards.

        If the program has a larger one, that stays. The serial simplex gives its workers no task.
        """
        is_serial = self._empty_lp.run() == highspy.HighsStatus.kOk
        try:
            yield
        finally:
            if is_serial:
                _Highs.resetGlobalScheduler(True)
