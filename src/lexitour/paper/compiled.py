"""The compiled twin of the search, behind the same names."""

import numpy as np

from lexitour import _core
from lexitour.constraints.facility_limits import layer_limits
from lexitour.model.data import ProblemData
from lexitour.paper.alphabet import Alphabet, Word
from lexitour.paper.search import Goal, Search

# The core holds a figure as two halves of 62 bits, and this leaves room for its sums.
MOST_BITS = 122
_HALF = 2**62


class CompiledSearch:
    """Tries the same words as `Search`. The alphabet's figures must fit in `MOST_BITS`."""

    def __init__(self, problem: ProblemData, alphabet: Alphabet, goal: Goal) -> None:
        halves = alphabet.costs // _HALF, alphabet.costs % _HALF
        columns = (*halves, alphabet.origins, alphabet.targets, alphabet.layers)
        self._search = _core.PaperSearch(
            letters=np.stack(columns, axis=1, dtype=np.int64, casting="unsafe"),
            cities=len(problem.cities),
            depot=problem.depot,
            by=problem.by,
            stop_ranges=problem.stop_ranges,
            layer_limits=layer_limits(problem),
            longest=goal.longest,
            trial_value=_halves(goal.trial_value),
            route_cutoff=_halves(goal.route_cutoff),
        )

    @property
    def word(self) -> Word:
        return tuple(self._search.word)

    @property
    def best_word(self) -> Word:
        return tuple(self._search.best_word)

    @property
    def trial_value(self) -> int | None:
        halves = self._search.trial_value
        return None if halves is None else halves[0] * _HALF + halves[1]

    def advance(self, words: int) -> None:
        self._search.advance(words)


def fastest_search(problem: ProblemData, alphabet: Alphabet, goal: Goal) -> Search | CompiledSearch:
    return (CompiledSearch if alphabet.bits <= MOST_BITS else Search)(problem, alphabet, goal)


def _halves(value: int | None) -> tuple[int, int] | None:
    return None if value is None else divmod(value, _HALF)
