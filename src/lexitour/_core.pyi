"""Lexitour's compiled loops. Private."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

class PaperSearch:
    def __init__(
        self,
        letters: NDArray[np.int64],
        cities: int,
        depot: int,
        by: str | None,
        stop_ranges: Sequence[tuple[int, int]],
        layer_limits: Sequence[int],
        longest: bool,
        trial_value: tuple[int, int] | None,
        route_cutoff: tuple[int, int] | None,
    ) -> None: ...
    def advance(self, words: int) -> None: ...
    @property
    def word(self) -> list[int]: ...
    @property
    def best_word(self) -> list[int]: ...
    @property
    def trial_value(self) -> tuple[int, int] | None: ...

FORBIDDEN: int
LARGEST_SUM: int
OPEN: int
UNBOUNDED: int

class Space:
    def __init__(
        self, points: NDArray[np.float64], metric: str, bases: Sequence[int], legs: int, /
    ) -> None: ...
    def cost(self, one: int, other: int, /) -> int: ...
    @property
    def origins(self) -> list[int]: ...
    @property
    def exponent(self) -> int: ...
    @property
    def dearest(self) -> int: ...

class Rules:
    def __init__(
        self,
        terms: Sequence[tuple[int, int, float, int, int]],
        demands: Sequence[int],
        service: Sequence[int],
        skip_costs: Sequence[int],
        territories: Sequence[int],
        holders: Sequence[Sequence[int]],
    ) -> None: ...

class Engines:
    def __init__(
        self,
        costs: NDArray[np.int64] | Space,
        by: str | None,
        team: Sequence[tuple[int, int]],
        facility_limits: Sequence[int],
        longest: bool,
        route_cap: int | None,
        seed: int,
        kernel: str,
        rules: Rules | None = None,
        shortcuts: bool = True,
    ) -> None: ...
    def prove(self, work: int, /) -> None: ...
    def raise_bounds(self, work: int, /) -> None: ...
    def anneal(self, work: int, /) -> None: ...
    def start_helpers(self, count: int, work: int | None) -> None: ...
    def stop_helpers(self) -> None: ...
    def expect(self, now: float, left: float, /) -> None: ...
    def offer(
        self, routes: Sequence[Sequence[int]], facilities: Sequence[Sequence[int]], /
    ) -> None: ...
    @property
    def plan(self) -> tuple[list[list[int]], list[list[int]]] | None: ...
    @property
    def cost(self) -> int: ...
    @property
    def longest(self) -> int: ...
    @property
    def improvements(self) -> int: ...
    @property
    def bound(self) -> int: ...
    @property
    def settled(self) -> bool: ...
    @property
    def exhausted(self) -> bool: ...

def kernel_names() -> list[str]: ...
def time_kernel(name: str, cities: int, share: float, repeats: int, /) -> float: ...
def kernel_labels(name: str, cities: int, share: float, seed: int, /) -> list[int]: ...
