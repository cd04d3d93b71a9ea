"""How a command ends: its exit status."""

import signal
from enum import IntEnum

from lexitour.model.signals import CaughtSignals


class Exit(IntEnum):
    """That of a signal is 128 more than its number, as in a shell."""

    SUCCESS = 0
    NO_VALID_PLAN = 1
    BAD_INPUT = 2
    HUNG_UP = 129
    INTERRUPTED = 130
    TERMINATED = 143


def exit_on_signal(signals: CaughtSignals, was_interrupted: bool) -> Exit | None:
    """A Ctrl-C that came too late to cut anything short does not count."""
    if signals.first in (None, signal.SIGINT):
        return Exit.INTERRUPTED if was_interrupted else None
    return Exit.TERMINATED if signals.first == signal.SIGTERM else Exit.HUNG_UP
