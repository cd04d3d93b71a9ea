"""The roads among a problem's cities, as the reports see them."""

import time
from collections.abc import Sequence
from contextlib import closing
from itertools import pairwise

import numpy as np

from lexitour.model import log
from lexitour.model.arrays import Numbers
from lexitour.model.errors import InputError
from lexitour.roads.router import Router, Table, TooBigError
from lexitour.roads.store import Store
from lexitour.services.progress import report_progress

_TASK = "Asking for the streets"
_LEGS_AT_ONCE = 100
# Several files are often saved in a row, and only the first should wait for a server that is down.
_SECONDS_AFTER_A_FAILURE = 60


class Network:
    """Serves as a problem's `Roads`. It holds nothing open between two questions."""

    def __init__(self, router: Router, keys: Numbers, table: Table) -> None:
        self.minutes: Numbers = table.seconds / 60
        self.km: Numbers = table.metres / 1000
        self._router, self._keys = router, keys.tolist()
        self._lines: dict[tuple[int, int], Numbers | None] = {}
        self._no_asking_before = -np.inf

    def __getstate__(self) -> dict[str, object]:
        """A pickle may be stored, so it goes without the router and its credentials."""
        return vars(self) | {"_router": None, "_no_asking_before": np.inf}

    def lines(self, paths: Sequence[Sequence[int]]) -> list[list[Numbers | None]]:
        keyed = [[self._keys[city] for city in path] for path in paths]
        for origin, target in (leg for path in paths for leg in pairwise(path)):
            if np.isinf(self.km[origin, target]):
                self._lines[self._keys[origin], self._keys[target]] = None
        if self._lacking(keyed) and time.monotonic() >= self._no_asking_before:
            try:
                with closing(Store(self._router.cache_key)) as store, closing(self._router):
                    self._fetch(keyed, store)
            except (InputError, KeyboardInterrupt) as error:
                self._no_asking_before = time.monotonic() + _SECONDS_AFTER_A_FAILURE
                if isinstance(error, KeyboardInterrupt):
                    raise
                log.warning(f"Legs are drawn as straight lines, as {error}")
        return [[self._lines.get(leg) for leg in pairwise(path)] for path in keyed]

    def _fetch(self, paths: list[list[int]], store: Store) -> None:
        for path in self._lacking(paths):
            for leg in pairwise(path):
                if (line := store.line(*leg)) is not None:
                    self._lines[leg] = line
        most, count = _LEGS_AT_ONCE, _legs_in(self._lacking(paths))
        try:
            while lacking := self._lacking(paths):
                report_progress(_TASK, count - _legs_in(lacking), count)
                path = lacking[0][: most + 1]
                try:
                    lines = self._router.lines(path)
                except TooBigError:
                    most = max(1, (len(path) - 1) // 2)
                    continue
                self._lines.update(zip(pairwise(path), lines, strict=True))
                store.keep_lines(path, lines)
        finally:
            report_progress(_TASK, count, count)

    def _lacking(self, paths: list[list[int]]) -> list[list[int]]:
        """Return the stretches of the paths whose legs have no line yet."""
        stretches: list[list[int]] = []
        for path in paths:
            goes_on = False
            for origin, target in pairwise(path):
                is_lacking = (origin, target) not in self._lines
                if is_lacking and goes_on:
                    stretches[-1].append(target)
                elif is_lacking:
                    stretches.append([origin, target])
                goes_on = is_lacking
        return stretches


def _legs_in(paths: list[list[int]]) -> int:
    return sum(len(path) - 1 for path in paths)
