"""The paper's Table I: its rows, problems like its own, and a timed run of its method on one."""

import random
from time import perf_counter
from typing import NamedTuple

from lexitour.model.costs import Cost
from lexitour.model.data import ProblemData
from lexitour.paper.alphabet import build_alphabet
from lexitour.paper.compiled import fastest_search
from lexitour.paper.search import Goal
from lexitour.paper.tally import WORDS_IN_STRIDE, tally
from lexitour.problem import Problem

TRIALS = 6
HIGHEST_COST = 100


class Row(NamedTuple):
    """The counts include the depot. The seconds are the least, most and mean, as published."""

    counts: tuple[int, ...]
    alphabet_seconds: tuple[float, float, float]
    total_seconds: tuple[float, float, float]

    @property
    def stops(self) -> tuple[int, ...]:
        return tuple(count - 1 for count in self.counts)

    @property
    def cities(self) -> int:
        return sum(self.stops) + 1


ROWS = (
    Row((5, 4, 3), (0.002, 0.002, 0.002), (0.004, 0.005, 0.0045)),
    Row((4, 5, 3), (0.001, 0.002, 0.0015), (0.001, 0.001, 0.001)),
    Row((3, 5, 4), (0.0023, 0.0024, 0.00235), (0.0022, 0.0024, 0.0023)),
    Row((6, 9, 7), (0.04, 0.04, 0.04), (0.03, 0.04, 0.035)),
    Row((6, 7, 9), (0.012, 0.014, 0.013), (0.012, 0.016, 0.014)),
    Row((9, 6, 7), (0.04, 0.048, 0.044), (0.048, 0.06, 0.045)),
    Row((7, 10, 15), (0.007, 0.008, 0.0075), (0.0065, 0.0089, 0.0075)),
    Row((10, 7, 15), (0.03, 0.03, 0.03), (0.039, 0.031, 0.035)),
    Row((10, 10, 12), (0.09, 0.091, 0.09), (0.12, 0.14, 0.13)),
)


class Timing(NamedTuple):
    """One run of either method. Only the paper's has an alphabet and words."""

    cost: Cost | None
    is_proved: bool
    seconds: float
    alphabet_seconds: float = 0
    words: int = 0


def problem_for(row: Row, trial: int) -> Problem:
    """The paper does not print its costs, so these are drawn as it says, the same every time."""
    draw = random.Random(f"shared {','.join(map(str, row.stops))} trial {trial}").randint
    cities = range(row.cities)
    costs = [[0 if i == j else draw(0, HIGHEST_COST) for j in cities] for i in cities]
    return Problem(costs, stops=row.stops)


def time_lexi_search(problem: ProblemData, time_limit: float) -> Timing:
    start = perf_counter()
    alphabet, goal = build_alphabet(problem), Goal(longest=False)
    alphabet_seconds = perf_counter() - start
    search, words = fastest_search(problem, alphabet, goal), 0
    while search.word and perf_counter() - start < time_limit:
        search.advance(WORDS_IN_STRIDE)
        words += WORDS_IN_STRIDE
    seconds = perf_counter() - start
    if is_proved := not search.word:
        # The search ended somewhere within its last stride.
        words = tally(problem, alphabet, goal, words).words
    cost = None if search.trial_value is None else alphabet.unscaled(search.trial_value)
    return Timing(cost, is_proved, seconds, alphabet_seconds, words)
