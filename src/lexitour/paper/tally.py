"""Counts the words that a search tries, and notes each one that lowers the trial value.

The compiled search is fast only when it tries many words at a call, and it keeps no count. So a
scout goes ahead by a stride. A second search follows, word by word where the scout met anything.
"""

from typing import NamedTuple

from lexitour.model.data import ProblemData
from lexitour.paper.alphabet import Alphabet, Word
from lexitour.paper.compiled import fastest_search
from lexitour.paper.search import Goal

WORDS_IN_STRIDE = 5_000


class Improvement(NamedTuple):
    row: int  # in the search table, from 1
    word: Word
    trial_value: int


class Tally(NamedTuple):
    words: int
    improvements: list[Improvement]
    is_complete: bool


def tally(problem: ProblemData, alphabet: Alphabet, goal: Goal, most_words: int) -> Tally:
    scout, follower = (fastest_search(problem, alphabet, goal) for _ in range(2))
    words, improvements, best = 0, [], goal.trial_value
    while follower.word and words < most_words:
        stride = min(WORDS_IN_STRIDE, most_words - words)
        scout.advance(stride)
        if scout.word and scout.trial_value == best:
            follower.advance(stride)
            words += stride
            continue
        end = words + stride
        while follower.word and words < end:
            follower.advance(1)
            words += 1
            if (value := follower.trial_value) is not None and value != best:
                improvements.append(Improvement(words, follower.best_word, value))
                best = value
    return Tally(words, improvements, is_complete=not follower.word)
