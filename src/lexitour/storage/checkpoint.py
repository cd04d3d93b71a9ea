"""Saves a run as it goes, and lets a later one go on from there."""

import hashlib
import json
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from lexitour.constraints import fingerprint
from lexitour.model import log
from lexitour.model.checker import BrokenPlanError
from lexitour.model.errors import InputError
from lexitour.model.result import without_warnings
from lexitour.model.run import Run
from lexitour.model.signals import TERMINATING, deferred
from lexitour.model.stored import check_format
from lexitour.read.files import FilePath, naming, read_content
from lexitour.read.json_text import parse_object
from lexitour.report.saving import check_writable, write
from lexitour.solver.settings import Settings
from lexitour.storage import proofs_json
from lexitour.storage.lock import locked
from lexitour.storage.restoring import restore

CHECKPOINT_FORMAT = 1
_KIND = "lexitour checkpoint"

_LEFT_ALONE = "It is left as it is. To start afresh, delete it or name another file."


@contextmanager
def saved_to(path: FilePath, run: Run, settings: Settings) -> Iterator[None]:
    """Save the run as it goes, and once more however it ends."""
    # A signal that was to end the process still does. Only the save comes first.
    with deferred(TERMINATING) as signals, locked(path):
        checkpoint = Checkpoint(path, run, settings)
        run.report_to(checkpoint.save_if_due)
        try:
            signals.begin_to_interrupt()
            yield
        finally:
            try:
                checkpoint.save_at_end()
            except KeyboardInterrupt:
                checkpoint.save_at_end()
                raise


class Checkpoint:
    def __init__(self, path: FilePath, run: Run, settings: Settings) -> None:
        """Give the run all that the file has, if it exists."""
        self._path, self._run, self._settings = path, run, settings
        self._problem = fingerprint(run.problem)
        self._due = 0.0
        self._failure: str | None = None
        with naming(path):
            exists = "\0" not in str(path) and Path(path).is_file()
            saved = self._checked(read_content(path)) if exists else None
        check_writable(path, run.problem)
        run.has_checkpoint = True
        if saved is not None:
            with naming(path):
                self._restore(saved)

    def save_if_due(self, _: object) -> None:
        if self._run.seconds < self._due:
            return
        start, had_failed = time.perf_counter(), self._failure is not None
        self._save()
        if self._failure and not had_failed:
            log.warning(f"{self._failure} The run goes on, and tries again.")
        settings, now, took = self._settings, self._run.seconds, time.perf_counter() - start
        pause = max(settings.first_pause_between_saves, now / 2)
        pause = min(settings.longest_pause_between_saves, pause)
        self._due = now + max(pause, took / settings.most_share_of_time_in_saves)

    def save_at_end(self) -> None:
        earlier = self._failure
        self._save()
        if self._failure:
            is_news = self._failure != earlier
            fault = self._failure if is_news else f"{self._path}: still cannot be written."
            log.error(f"{fault} This run is not saved in it.")

    def _save(self) -> None:
        """A failure must not end the run, whose plan would then be lost too."""
        try:
            write(self._path, self._content)
            self._failure = None
        except InputError as error:
            self._failure = str(error)

    def _content(self) -> bytes:
        result = without_warnings(self._run.result())
        for route in result["routes"]:
            del route["names"]
        body = result | {
            "format": CHECKPOINT_FORMAT,
            "problem": self._problem,
            "partial": _partial_json(self._run),
            "proofs": proofs_json.to_json(None if self._run.settled else self._run.search_state),
        }
        text = _compact_json({"kind": _KIND} | body)
        return f'{text[:-1]},"checksum":"{_digest(text)}"}}\n'.encode()

    def _checked(self, content: bytes | str) -> dict[str, Any]:
        text = content if isinstance(content, str) else content.decode("utf-8-sig", "replace")
        try:
            saved = parse_object(text)
        except InputError:
            saved = {}
        if saved.get("kind") != _KIND:
            fault = "is damaged" if _KIND in text[:100] else "is no checkpoint"
            raise InputError(f"this file {fault}. {_LEFT_ALONE}")
        check_format(saved.get("format"), CHECKPOINT_FORMAT)
        if saved.pop("checksum", None) != _digest(_compact_json(saved)):
            raise InputError(f"this file is damaged: its checksum is wrong. {_LEFT_ALONE}")
        if saved.get("problem") != self._problem:
            raise InputError(
                f"this is the checkpoint of another problem, or of other options. {_LEFT_ALONE}"
            )
        return saved

    def _restore(self, saved: dict[str, Any]) -> None:
        run = self._run
        try:
            restore(run, saved)
            run.search_state = proofs_json.from_json(saved["proofs"])
        except (BrokenPlanError, KeyError, TypeError):
            raise InputError(f"this file is damaged. {_LEFT_ALONE}") from None


def _partial_json(run: Run) -> dict[str, Any] | None:
    """Its routes are enough to go on from."""
    if run.partial is None:
        return None
    routes, facilities = run.partial.priced.plan
    pairs = zip(routes, facilities or [()] * len(routes), strict=True)
    return {"routes": [{"cities": stops, "facilities": used} for stops, used in pairs]}


def _compact_json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
