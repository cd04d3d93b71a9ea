"""The compiled search and the one in Python try the same words."""

import numpy as np
import pytest

from lexitour import Problem, _core
from lexitour.paper.alphabet import build_alphabet
from lexitour.paper.compiled import MOST_BITS, CompiledSearch
from lexitour.paper.search import Goal, Search
from lexitour.paper.verdict import Verdict
from lexitour.problem import data_of
from tests.helpers.random_problems import random_problem


def follow_both(problem, alphabet, goal, words):
    """Step both searches together. Return the verdicts that were met, and the trial value."""
    data = data_of(problem)
    plain, compiled = Search(data, alphabet, goal), CompiledSearch(data, alphabet, goal)
    verdicts = set()
    for _ in range(words):
        assert compiled.word == plain.word
        assert compiled.best_word == plain.best_word
        assert compiled.trial_value == plain.trial_value
        if not plain.word:
            break
        verdicts.add(plain.try_word().verdict)
        compiled.advance(1)
    return verdicts, plain.trial_value


def test_same_words_on_mixed_problems():
    met = set()
    for seed in range(250):
        problem = Problem(**random_problem(seed, most_cities=6))
        alphabet = build_alphabet(data_of(problem))
        if alphabet.bits > MOST_BITS:
            continue
        longest = problem.objective == "longest"
        verdicts, value = follow_both(problem, alphabet, Goal(longest), 400)
        met |= verdicts
        if value is not None:
            # As from a start plan, and as in the second stage.
            follow_both(problem, alphabet, Goal(longest, value + 1), 100)
            follow_both(problem, alphabet, Goal(False, route_cutoff=value + 1), 100)
    assert met == set(Verdict)


def test_same_words_on_a_row_of_table_one():
    problem = Problem(np.random.default_rng(0).integers(0, 101, (10, 10)), stops=[4, 3, 2])
    verdicts, _ = follow_both(
        problem, build_alphabet(data_of(problem)), Goal(longest=False), 20_000
    )
    assert Verdict.NEW_TRIAL_VALUE in verdicts


@pytest.mark.parametrize("sign", [1, -1])
def test_same_words_with_the_widest_figures(sign):
    costs = sign * 2.0**112 * np.random.default_rng(1).integers(1, 64, (4, 4))
    costs[0, 1] = 1
    problem = Problem(costs, salesmen=2, objective="longest")
    alphabet = build_alphabet(data_of(problem))
    assert alphabet.bits == MOST_BITS
    assert follow_both(problem, alphabet, Goal(longest=True), 2000)[1] is not None


@pytest.mark.parametrize("letter", [(0, 2, 0), (-1, 1, 0), (0, 1, 1), (1, 1, 0), (0, 0, 1)])
def test_the_core_refuses_a_letter_outside_the_problem(letter):
    letters = np.array([(0, 5, *letter)], np.int64)
    with pytest.raises(ValueError, match=r"out of range|to itself"):
        _core.PaperSearch(letters, 2, 0, None, [(1, 1)], [2], False, None, None)
