"""Keeps the signals that end a process from taking a plan with them."""

import signal
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from types import FrameType
from typing import TypeVar

Outcome = TypeVar("Outcome")

# A terminal that is closed sends SIGHUP, which Windows lacks.
TERMINATING = tuple(own for own in signal.Signals if own.name in ("SIGTERM", "SIGHUP"))
STOPPING = (signal.SIGINT, *TERMINATING)


class CaughtSignals:
    """Notes the first signal. Once told to, it raises KeyboardInterrupt for one, and no more."""

    def __init__(self) -> None:
        self.first: int | None = None
        self._interrupts = False

    def handle(self, number: int, frame: FrameType | None) -> None:
        self.first = self.first or number
        has_returned = frame is not None and frame.f_code is self.interruptible.__code__
        if self._interrupts and not has_returned:
            self._interrupts = False
            raise KeyboardInterrupt

    def begin_to_interrupt(self) -> None:
        self._interrupts = True
        if self.first is not None:
            self._interrupts = False
            raise KeyboardInterrupt

    def interruptible(self, call: Callable[[], Outcome]) -> Outcome:
        """Let the first signal interrupt the call, but never take away what it has returned."""
        try:
            self.begin_to_interrupt()
            return call()
        finally:
            self._interrupts = False

    def until_next(self, call: Callable[[], object]) -> None:
        """Let a further signal end a call that the run can do without."""
        with suppress(KeyboardInterrupt):
            try:
                self._interrupts = True
                call()
            finally:
                self._interrupts = False


@contextmanager
def caught(numbers: Iterable[int]) -> Iterator[CaughtSignals]:
    """A program's own handler is left in place, and so is a signal that is ignored."""
    signals = CaughtSignals()
    defaults = (signal.SIG_DFL, signal.default_int_handler)
    handlers = {number: own for number in numbers if (own := signal.getsignal(number)) in defaults}
    try:
        # Only the main thread may set a handler, and only it is ever interrupted.
        with suppress(ValueError):
            for number in handlers:
                signal.signal(number, signals.handle)
        yield signals
    finally:
        with suppress(ValueError):
            for number, handler in handlers.items():
                signal.signal(number, handler)


@contextmanager
def deferred(numbers: Iterable[int]) -> Iterator[CaughtSignals]:
    """Let a signal have its usual effect only at the end."""
    signals = CaughtSignals()
    try:
        with caught(numbers) as signals:
            yield signals
    finally:
        if signals.first is not None:
            signal.raise_signal(signals.first)
