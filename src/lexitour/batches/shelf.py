"""The folder that keeps a batch's results: each a result JSON, with a note on its run."""

import hashlib
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from lexitour.model.errors import InputError
from lexitour.model.problem import Problem
from lexitour.model.result import Result
from lexitour.read.decoding import text_of
from lexitour.read.files import FilePath, cause, naming, read_content
from lexitour.read.json_text import parse_object
from lexitour.report.formats import FORMATS
from lexitour.report.result_json import result_json
from lexitour.report.saving import check_writable, write

RESULT_ENDING = ".result.json"
_UNSAFE = re.compile(r"[^\w .,+=-]|^\.")
_LONGEST_NAME = 60


class Shelf:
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
        self._paths: dict[str, Path] = {}
        taken: set[str] = set()
        for name in names:
            stem = _UNSAFE.sub("_", name)[-_LONGEST_NAME:]
            if stem != name or stem.casefold() in taken:
                stem += "-" + hashlib.sha256(ascii(name).encode()).hexdigest()[:8]
            taken.add(stem.casefold())
            self._paths[name] = self._folder / (stem + RESULT_ENDING)

    def stored(self, name: str, problem: Problem) -> dict[str, Any] | None:
        """Return what an earlier batch left. Any other file is refused, as it would be replaced."""
        path = self._paths[name]
        check_writable(path, problem)
        if not path.exists():
            return None
        with naming(path):
            try:
                stored = parse_object(text_of(read_content(path)).content)
            except InputError:
                stored = {}
            if not isinstance(stored.get("batch"), dict):
                raise InputError("this file is not from a batch, or is damaged. Move it away.")
        return stored

    def keep(self, name: str, result: Result, note: dict[str, Any]) -> None:
        write(self._paths[name], f"{result_json(result, batch=note)}\n".encode())
