"""One line on a terminal that follows a long run, and leaves no trace."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from lexitour.model.figures import figure
from lexitour.model.result import Progress
from lexitour.report.text import percent

_QUIET_SECONDS = 0.5


@contextmanager
def live_line(stream: TextIO | None) -> Iterator[Callable[[Progress], None] | None]:
    """Yield a progress callback, or None if the stream is no terminal."""
    if stream is None or not stream.isatty():
        yield None
        return
    line = _Line(stream)
    try:
        yield line.update
    finally:
        line.erase()


class _Line:
    """Uses a carriage return and spaces alone, which every terminal understands."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._width = 0

    def update(self, progress: Progress) -> None:
        if progress.seconds >= _QUIET_SECONDS:
            text = _summary(progress)
            self._width = max(self._width, len(text))
            self._draw(text.ljust(self._width))

    def erase(self) -> None:
        if self._width:
            # The two more columns cover the "^C" that a terminal echoes.
            self._draw(" " * (self._width + 2), end="\r")

    def _draw(self, text: str, end: str = "") -> None:
        # A terminal that goes away must not end the solve.
        with suppress(OSError):
            columns = os.get_terminal_size(self._stream.fileno()).columns or 80
            print(f"\r{text[: columns - 1]}", end=end, file=self._stream, flush=True)


def _summary(progress: Progress) -> str:
    parts = [f"{progress.seconds:.1f} s"]
    parts.append("no plan yet" if progress.cost is None else f"best {figure(progress.cost)}")
    if progress.bound is not None:
        parts.append(f"bound {figure(progress.bound)}")
    if progress.gap is not None:
        parts.append(f"gap {percent(progress.gap)}")
    return "   ".join(parts)
