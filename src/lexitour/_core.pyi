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
