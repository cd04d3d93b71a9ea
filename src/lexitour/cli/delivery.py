"""Prints and saves what a command found, in an order that loses the least if a step fails."""

import os
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from lexitour.cli.ending import Exit, exit_on_signal
from lexitour.cli.streams import complain, show
from lexitour.model.errors import InputError
from lexitour.model.signals import CaughtSignals
from lexitour.report.formats import PICTURE_FORMATS
from lexitour.report.saving import extension_of

# Where memory runs out, the libraries behind these may abort the process and raise nothing.
_RISKIEST_LAST = (".html", ".xlsx", *PICTURE_FORMATS)

Save = Callable[[str], None]


class Delivery:
    def __init__(self, signals: CaughtSignals) -> None:
        self._signals = signals
        self._failures: list[str] = []
        self.has_arrived = False

    def hand_over(
        self,
        save: Save,
        paths: Sequence[str],
        first: str,
        report: Callable[[], str],
        *,
        is_abridged: bool = False,
    ) -> None:
        """Save the files with the extension `first`, print the report, and save the rest.

        An abridged report cannot stand in for a file that fails.
        """
        for path in paths:
            if extension_of(path) == first:
                self._save(save, path)
        self._print(report, is_abridged)
        for path in sorted(paths, key=_risk):
            if extension_of(path) != first:
                self._save(save, path)

    def rescue(self, save: Save) -> None:
        """Save JSON under a new name: in the current folder, or else in the temporary one."""
        from tempfile import gettempdir

        name = f"lexitour-rescued-{time.strftime('%Y%m%d-%H%M%S')}-{os.getpid()}.json"
        for folder in (str, gettempdir):
            try:
                save(path := str(Path(folder(), name)))
            except (InputError, OSError):
                continue
            # A failure makes one message, of which this is the end.
            tell = self._failures.append if self._failures else complain
            tell(f"The result is saved as {path}.")
            return

    def raise_failures(self) -> None:
        if self._failures:
            raise InputError(" ".join(self._failures))

    def _save(self, save: Save, path: str) -> None:
        try:
            save(path)
            self.has_arrived = True
        except InputError as error:
            self._failures.append(str(error))
        except Exception as error:
            # Short of memory, a library fails in many ways, such as with an ImportError.
            self._failures.append(f"{path}: cannot be written: {type(error).__name__}: {error}.")

    def _print(self, report: Callable[[], str], is_abridged: bool) -> None:
        """A reader that leaves has had what it wants, unless a hang-up took it away."""
        try:
            # A terminal that is closing may still take the text.
            is_kept = show(report()) and not (sys.stdout and sys.stdout.isatty())
            self.has_arrived |= not is_abridged and (is_kept or not self._is_hung_up)
        except InputError as error:
            if not self._is_hung_up:
                self._failures.append(str(error))
        except MemoryError:
            self._failures.append("There is not enough memory to print the result.")

    @property
    def _is_hung_up(self) -> bool:
        return exit_on_signal(self._signals, was_interrupted=False) == Exit.HUNG_UP


def _risk(path: str) -> int:
    extension = extension_of(path)
    return _RISKIEST_LAST.index(extension) if extension in _RISKIEST_LAST else -1
