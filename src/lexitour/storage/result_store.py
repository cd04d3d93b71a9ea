"""The folder that keeps a batch's results: each a result JSON, with a note on its run."""

import hashlib
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from lexitour.model.errors import InputError
from lexitour.problem import Problem, data_of
from lexitour.read.decoding import text_of
from lexitour.read.files import FilePath, cause, naming, read_content
from lexitour.read.json_text import parse_object
from lexitour.report.formats import FORMATS
from lexitour.report.result_json import result_json
from lexitour.report.saving import check_writable, write
from lexitour.result import Result
from lexitour.storage.restoring import best_of, usable_result

RESULT_ENDING = ".result.json"
_UNSAFE = re.compile(r"[^\w .,+=-]|^\.")
_LONGEST_NAME = 60
_SHORT_DIGEST = 8
_SECONDS_TO_WAIT = 120


class ResultStore:
    def __init__(self, folder: FilePath, names: Sequence[str]) -> None:
        with naming(folder):
            self._folder = Path(folder)
            try:
                if self._folder.suffix.lower() in FORMATS and not self._folder.is_dir():
                    raise InputError("this looks like a file, but the results need a folder.")
                self._folder.mkdir(parents=True, exist_ok=True)
            except InputError:
                raise
            except (OSError, ValueError) as error:
                raise InputError(f"the folder cannot be made: {cause(error)}.") from None
        check_writable(self._folder / RESULT_ENDING, None)
        self._stems: dict[str, str] = {}
        self._displaced: dict[str, Path] = {}
        taken: set[str] = set()
        for name in names:
            stem = _UNSAFE.sub("_", name)[-_LONGEST_NAME:]
            if stem != name or stem.casefold() in taken:
                stem += "-" + hashlib.sha256(ascii(name).encode()).hexdigest()[:_SHORT_DIGEST]
            taken.add(stem.casefold())
            self._stems[name] = stem

    def stored(self, name: str, problem: Problem, digest: str) -> dict[str, Any] | None:
        """Return what an earlier batch left for this very problem."""
        return self._place(name, problem, digest)[1]

    def keep(self, name: str, problem: Problem, result: Result, note: dict[str, Any]) -> Result:
        """Return what is kept. Another batch may have left a better plan or bound meanwhile."""
        from lexitour.storage.lock import locked

        with locked(self._folder / (self._stems[name] + RESULT_ENDING), _SECONDS_TO_WAIT):
            path, stored = self._place(name, problem, note["problem"])
            if stored is not None and (other := usable_result(problem, stored)):
                result = best_of(problem, result, other)
                note = stored["batch"] if result is other else note
            write(path, lambda: f"{result_json(result, batch=note)}\n".encode())
        return result

    def remarks(self) -> list[str]:
        """Name the results that are not where a user would look."""
        return [
            f"{name}: kept as {self._displaced[name].name}, as another problem took its name."
            for name in self._stems
            if name in self._displaced and self._displaced[name].exists()
        ]

    def _place(
        self, name: str, problem: Problem, digest: str
    ) -> tuple[Path, dict[str, Any] | None]:
        """Return the file that has this problem's result, and that result, or else a free name."""
        # No stem has an @, so these names are no other job's.
        tags = ("", f"@{digest[:_SHORT_DIGEST]}", f"@{digest}")
        paths = [self._folder / (self._stems[name] + tag + RESULT_ENDING) for tag in tags]
        found = {path: _batch_result(path) for path in paths if path.exists()}
        own = [path for path, stored in found.items() if stored["batch"].get("problem") == digest]
        usable = own or [path for path in paths if path not in found]
        if not usable:
            raise InputError(f"{paths[-1]}: this is another problem's result. Move it away.")
        check_writable(path := usable[0], data_of(problem))
        if path != paths[0]:
            self._displaced[name] = path
        return path, found.get(path)


def _batch_result(path: Path) -> dict[str, Any]:
    with naming(path):
        try:
            stored = parse_object(text_of(read_content(path)).content) if path.is_file() else {}
        except InputError:
            stored = {}
        if not isinstance(stored.get("batch"), dict):
            raise InputError("this file is not from a batch, or is damaged. Move it away.")
    return stored
