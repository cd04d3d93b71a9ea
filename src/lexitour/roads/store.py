"""Keeps a router's answers in the user's cache, each as soon as it has come.

The cache is a convenience. If it fails, the user is told once, and the run goes on without it.
"""

import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any
from zlib import crc32

import numpy as np

from lexitour.model import log
from lexitour.model.arrays import Numbers
from lexitour.model.errors import InputError
from lexitour.roads.router import Table
from lexitour.services.cache import cache_folder

FORMAT = 1
DAYS_KEPT = 30

_SECONDS_TO_WAIT = 30
_KEYS, _FIGURES = np.dtype("<i8"), np.dtype("<f8")
# Waiting for the disk would take as long as asking. A checksum finds what a power cut has spoilt.
_SET_UP = """
    PRAGMA auto_vacuum = FULL;
    PRAGMA synchronous = OFF;
    CREATE TABLE IF NOT EXISTS blocks (
        day INTEGER, sources BLOB, destinations BLOB, checksum INTEGER, figures BLOB);
    CREATE TABLE IF NOT EXISTS lines (
        day INTEGER, origin INTEGER, target INTEGER, line BLOB, UNIQUE (origin, target));
"""


class Store:
    """One SQLite file a router, which several runs may use at once."""

    def __init__(self, cache_key: str) -> None:
        self._database: sqlite3.Connection | None = None
        self._path: Path | None = None
        self._today = int(time.time()) // 86_400
        try:
            self._path = cache_folder("roads") / f"{cache_key}.{FORMAT}.sqlite"
            _remove_unused(self._path.parent)
            self._database = sqlite3.connect(
                self._path, timeout=_SECONDS_TO_WAIT, isolation_level=None
            )
            self._database.executescript(_SET_UP)
        except (InputError, sqlite3.Error) as error:
            self._give_up(error)
        self._delete("WHERE day < ?", self._today - DAYS_KEPT)

    @property
    def is_working(self) -> bool:
        return self._database is not None

    def close(self) -> None:
        if self._database is not None:
            self._database.close()
            self._database = None

    def forget(self) -> None:
        self._delete("")

    def blocks_among(self, keys: Numbers) -> Iterator[tuple[Numbers, Numbers, Table]]:
        """Yield the sources, destinations and table of each block with a leg between two keys."""
        wanted = set(keys.tolist())
        for number, *ends in self._run("SELECT rowid, sources, destinations FROM blocks"):
            with suppress(ValueError, TypeError):
                sources, destinations = (np.frombuffer(own, _KEYS) for own in ends)
                if wanted.isdisjoint(sources.tolist()) or wanted.isdisjoint(destinations.tolist()):
                    continue
                query = "SELECT checksum, figures FROM blocks WHERE rowid = ?"
                for checksum, figures in self._run(query, number):
                    if checksum == crc32(b"".join([*ends, figures])):
                        yield sources, destinations, _table(figures, len(sources))

    def keep_block(self, sources: Numbers, destinations: Numbers, table: Table) -> None:
        ends = [own.astype(_KEYS).tobytes() for own in (sources, destinations)]
        figures = np.column_stack(table).astype(_FIGURES).tobytes()
        row = self._today, *ends, crc32(b"".join([*ends, figures])), figures
        self._run("INSERT INTO blocks VALUES (?, ?, ?, ?, ?)", *row)

    def line(self, origin: int, target: int) -> Numbers | None:
        query = "SELECT line FROM lines WHERE origin = ? AND target = ?"
        for (line,) in self._run(query, origin, target):
            with suppress(ValueError, TypeError):
                return np.frombuffer(line, _FIGURES).reshape(-1, 2)
        return None

    def keep_lines(self, path: Sequence[int], lines: Sequence[Numbers]) -> None:
        rows = [
            (self._today, origin, target, line.astype(_FIGURES).tobytes())
            for origin, target, line in zip(path, path[1:], lines, strict=False)
        ]
        places = ", ".join(["(?, ?, ?, ?)"] * len(rows))
        values = (value for row in rows for value in row)
        self._run(f"INSERT OR REPLACE INTO lines VALUES {places}", *values)

    def _delete(self, condition: str, *values: object) -> None:
        for table in ("blocks", "lines"):
            self._run(f"DELETE FROM {table} {condition}", *values)

    def _run(self, statement: str, *values: object) -> list[Any]:
        if self._database is None:
            return []
        try:
            return self._database.execute(statement, values).fetchall()
        except sqlite3.Error as error:
            self._give_up(error)
            return []

    def _give_up(self, error: Exception) -> None:
        self.close()
        if self._path is None:
            log.warning(f"The roads' answers are not kept, as {error}")
            return
        if getattr(error, "sqlite_errorname", "").startswith(("SQLITE_NOTADB", "SQLITE_CORRUPT")):
            with suppress(OSError):
                self._path.unlink()
        log.warning(f"The roads' answers cannot be kept in {self._path} this time: {error}.")


def _table(figures: bytes, sources: int) -> Table:
    """Each source has a row: its seconds, its metres, and its snap."""
    rows = np.frombuffer(figures, _FIGURES).reshape(sources, -1)
    seconds, metres = np.hsplit(rows[:, :-1], 2)
    return Table(seconds, metres, rows[:, -1])


def _remove_unused(folder: Path) -> None:
    """No run will come to clear the answers of a server or map that is no longer used."""
    for file in folder.glob("*.sqlite"):
        with suppress(OSError):
            if time.time() - file.stat().st_mtime > (DAYS_KEPT + 1) * 86_400:
                file.unlink()
