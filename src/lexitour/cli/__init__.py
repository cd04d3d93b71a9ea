"""The command `lexitour`: options in, report out.

This module imports next to nothing at first, so that `main` is there to answer an early Ctrl-C.
"""

import gc
import os
import sys

_INTERRUPTED = 130


def main(arguments: list[str] | tuple[str, ...] | None = None) -> int:
    """Run the command, and return its exit status."""
    # NumPy's linear algebra would start a thread for each core, whatever --threads says.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        from signal import SIGINT

        from lexitour.model.collector import collector_paused
        from lexitour.model.signals import deferred

        # NumPy would drop an interrupt while it loads, or report it as a faulty installation.
        with deferred([SIGINT]), collector_paused():
            is_first_run = "lexitour.cli.dispatch" not in sys.modules
            from lexitour.cli.dispatch import run

            if is_first_run:
                # What was imported stays, so no collection need look at it, not even at the exit.
                gc.freeze()
        return run(arguments)
    except KeyboardInterrupt:
        from contextlib import suppress

        # Standard error may be full, or closed and thus None.
        with suppress(OSError, AttributeError):
            sys.stderr.write("lexitour: Interrupted.\n")
        return _INTERRUPTED
