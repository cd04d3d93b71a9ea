"""The lexi-search in plain Python: the paper's Algorithm 2.

Words are tried in dictionary order. LB is a word's value V plus the cost of the letters that come
next in the alphabet, as many as it still needs. The alphabet rises in cost, so no full word in its
block sums to less, and nor does one in the block of a later word under the same leader.

The dearest of m routes costs at least their mean, so for `longest` the test is LB / m >= VT.
The alphabet holds costs as whole numbers, so LB / m may be rounded up.
"""

from typing import NamedTuple

from lexitour.model.data import ProblemData
from lexitour.paper.alphabet import Alphabet, Word
from lexitour.paper.pattern import Pattern
from lexitour.paper.verdict import Verdict


class Goal(NamedTuple):
    """What to lower, the trial value to start from, and a cost that each route must stay below."""

    longest: bool
    trial_value: int | None = None
    route_cutoff: int | None = None


class Row(NamedTuple):
    """A row of the search table. `bound` is None when too few letters are left."""

    word: Word
    value: int
    bound: int | None
    verdict: Verdict


def least_cost(total: int, routes: int) -> int:
    """Return the least that the dearest of so many routes costs, if they sum to `total`."""
    return -(-total // routes)


class Search:
    """`word` is the next to try, and empty at the end. `trial_value` is the paper's VT."""

    def __init__(self, problem: ProblemData, alphabet: Alphabet, goal: Goal) -> None:
        self.word: Word = (0,) if len(alphabet) else ()
        self.best_word: Word = ()
        self.trial_value = goal.trial_value
        self._alphabet = alphabet
        self._longest = goal.longest
        self._route_cutoff = goal.trial_value if goal.longest else goal.route_cutoff
        self._routes_in_bound = len(problem.salesmen) if goal.longest else 1
        # Holds the leader of `word`: all its letters but the last.
        self._pattern = Pattern(problem, any_negative_cost=bool((alphabet.costs[:1] < 0).any()))

    def try_word(self) -> Row:
        """Judge one word, and move on to the next."""
        word, alphabet, pattern = self.word, self._alphabet, self._pattern
        letter = alphabet.letter(word[-1])
        letters_needed = alphabet.word_length - len(word)
        value = pattern.value + letter.cost
        rest = alphabet.least_sum(word[-1] + 1, letters_needed)
        bound = None if rest is None else value + rest

        if bound is None:
            verdict = Verdict.TOO_FEW_LETTERS
            self._leave_block()
        elif self._cannot_improve(bound):
            verdict = Verdict.BOUND_TOO_HIGH
            self._leave_block()
        elif fault := pattern.fault(letter, self._route_cutoff):
            verdict = fault
            self._step_past(word)
        elif letters_needed:
            verdict = Verdict.ACCEPTED
            pattern.add(letter)
            self.word = (*word, word[-1] + 1)
        else:
            verdict = Verdict.NEW_TRIAL_VALUE
            pattern.add(letter)
            self._record(word)
            pattern.remove_last()
            # Only one leg is missing from the leader, and no later letter for it is cheaper.
            self._leave_block()
        return Row(word, value, bound, verdict)

    def advance(self, words: int) -> None:
        """Try so many words, or all that are left."""
        while words and self.word:
            self.try_word()
            words -= 1

    def _cannot_improve(self, bound: int) -> bool:
        least = least_cost(bound, self._routes_in_bound)
        return self.trial_value is not None and least >= self.trial_value

    def _record(self, word: Word) -> None:
        self.best_word = word
        if self._longest:
            self.trial_value = self._route_cutoff = max(r.cost for r in self._pattern.routes)
        else:
            self.trial_value = self._pattern.value

    def _leave_block(self) -> None:
        """Skip every word that is left under the leader."""
        self._step_past((*self.word[:-1], len(self._alphabet) - 1))

    def _step_past(self, word: Word) -> None:
        """Move to the next word of the same length, or else to the one after its leader."""
        if word[-1] == len(self._alphabet) - 1:
            word = word[:-1]
            if word:
                self._pattern.remove_last()
        self.word = (*word[:-1], word[-1] + 1) if word else ()
