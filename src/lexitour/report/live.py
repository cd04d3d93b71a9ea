"""One line on a terminal that follows a long run, and leaves no trace."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from lexitour.model.figures import figure
from lexitour.model.result import Progress
from lexitour.report.text import percent
from lexitour.services.progress import watched_by

_QUIET_SECONDS = 0.5
_BAR_WIDTH = 30


@contextmanager
def live_line(stream: TextIO | None) -> Iterator[Callable[[Progress], None] | None]:
    """Yield a progress callback, or None if the stream is no terminal."""
    with _line_on(stream) as line:
        yield None if line is None else line.show_progress


@contextmanager
def live_bar(stream: TextIO | None) -> Iterator[Callable[[int, int], None] | None]:
    """The same for a count of problems that are done."""
    with _line_on(stream) as line:
        yield None if line is None else line.show_count


@contextmanager
def live_tasks(stream: TextIO | None) -> Iterator[None]:
    """Show a bar for each slow task of an outside service, while it lasts."""
    with _line_on(stream) as line, watched_by(None if line is None else line.show_task):
        yield


@contextmanager
def _line_on(stream: TextIO | None) -> Iterator["_Line | None"]:
    if stream is None or not stream.isatty():
        yield None
        return
    line = _Line(stream)
    try:
        yield line
    finally:
        line.erase()


class _Line:
    """Uses a carriage return and spaces alone, which every terminal understands."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._width = 0

    def show_progress(self, progress: Progress) -> None:
        if progress.seconds >= _QUIET_SECONDS:
            self._show(_summary(progress))

    def show_count(self, done: int, count: int) -> None:
        self._show(f"{_bar(done, count)} done")

    def show_task(self, task: str, done: int, count: int) -> None:
        if done < count:
            self._show(f"{task} {_bar(done, count)}")
        else:
            self.erase()

    def erase(self) -> None:
        if self._width:
            # The two more columns cover the "^C" that a terminal echoes.
            self._draw(" " * (self._width + 2), end="\r")
            self._width = 0

    def _show(self, text: str) -> None:
        self._width = max(self._width, len(text))
        self._draw(text.ljust(self._width))

    def _draw(self, text: str, end: str = "") -> None:
        # A terminal that goes away must not end the solve.
        with suppress(OSError):
            columns = os.get_terminal_size(self._stream.fileno()).columns or 80
            print(f"\r{text[: columns - 1]}", end=end, file=self._stream, flush=True)


def _bar(done: int, count: int) -> str:
    filled = "#" * (_BAR_WIDTH * done // count)
    return f"[{filled.ljust(_BAR_WIDTH, '.')}] {done} of {count}"


def _summary(progress: Progress) -> str:
    parts = [f"{progress.seconds:.1f} s"]
    parts.append("no plan yet" if progress.cost is None else f"best {figure(progress.cost)}")
    if progress.bound is not None:
        parts.append(f"bound {figure(progress.bound)}")
    if progress.gap is not None:
        parts.append(f"gap {percent(progress.gap)}")
    return "   ".join(parts)
