"""Keeps each measurement as it is made, so that a stopped run goes on where it was."""

import json
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any


class ResultsFile:
    """One JSON line a measurement: its name, and its value."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._values: dict[str, Any] = {}
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
        for line in path.read_text(encoding="utf-8").splitlines():
            # A killed run may leave half a line. That measurement is made again.
            with suppress(json.JSONDecodeError):
                name, value = json.loads(line)
                self._values[name] = value

    def recall_or_measure(self, name: str, measure: Callable[[], Any]) -> Any:
        if name not in self._values:
            print(f"measuring {name}", file=sys.stderr, flush=True)
            self._values[name] = measure()
            with self._path.open("a", encoding="utf-8") as file:
                file.write("\n" + json.dumps([name, self._values[name]]))
        return self._values[name]
