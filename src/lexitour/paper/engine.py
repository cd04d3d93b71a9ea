"""Runs the lexi-search against the clock, and hands its plans and bounds to the run."""

import math

from lexitour.model.checker import PricedPlan
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError
from lexitour.model.names import joined
from lexitour.model.plan import Plan
from lexitour.model.run import Run
from lexitour.paper.alphabet import Alphabet, Word, build_alphabet
from lexitour.paper.compiled import CompiledSearch, fastest_search
from lexitour.paper.pattern import Pattern
from lexitour.paper.search import Goal, Search, least_cost

# One word takes up to (letters in a word) x (salesmen) steps. A slice has so many steps at most.
_PLAIN_STEPS_IN_SLICE = 20_000
_COMPILED_STEPS_IN_SLICE = 2_000_000
_WORK_IN_SLICE = 3_000_000

# The second stage for `longest` is counted in slices, so that it gives the same plan every time.
_SECOND_STAGE_SHARE = 0.25
_SECOND_STAGE_LEAST_SLICES = 20


def refuse_team_rules(problem: ProblemData) -> None:
    if rules := problem.team_rules:
        raise InputError(
            f"The paper's method does not cover the team rule{'s' if rules[1:] else ''} "
            f"{joined([repr(key) for key in rules], most=None)}. "
            "The methods auto, exact and heuristic do."
        )


def search(run: Run, words_in_slice: int | None = None) -> None:
    alphabet = build_alphabet(run.problem)
    goal = first_goal(run.problem, alphabet, run.best)
    slices = _pursue(run, alphabet, goal, math.inf, words_in_slice)
    if goal.longest and run.settled and run.best is not None and len(run.problem.salesmen) > 1:
        costs = _route_costs(alphabet, run.best)
        lower_sum = Goal(longest=False, trial_value=sum(costs), route_cutoff=max(costs) + 1)
        most_slices = _SECOND_STAGE_LEAST_SLICES + _SECOND_STAGE_SHARE * slices
        _pursue(run, alphabet, lower_sum, most_slices, words_in_slice)


def first_goal(problem: ProblemData, alphabet: Alphabet, known: PricedPlan | None) -> Goal:
    """Return the problem's objective, with the cost of a known plan as the trial value."""
    longest = problem.objective == "longest"
    if known is None:
        return Goal(longest)
    costs = _route_costs(alphabet, known)
    return Goal(longest, max(costs) if longest else sum(costs))


def spelled_plan(problem: ProblemData, alphabet: Alphabet, word: Word) -> Plan:
    pattern = Pattern(problem)
    for position in word:
        pattern.add(alphabet.letter(position))
    return pattern.plan()


def _route_costs(alphabet: Alphabet, plan: PricedPlan) -> list[int]:
    return [sum(map(alphabet.scaled, legs)) for legs in plan.route_items]


def _pursue(
    run: Run, alphabet: Alphabet, goal: Goal, most_slices: float, words_in_slice: int | None
) -> int:
    """Search until the words, the slices or the time run out. Return the slices used."""
    lexi = fastest_search(run.problem, alphabet, goal)
    steps = _PLAIN_STEPS_IN_SLICE if isinstance(lexi, Search) else _COMPILED_STEPS_IN_SLICE
    if words_in_slice is None:
        words_in_slice = max(1, steps // (alphabet.word_length * len(run.problem.salesmen)))
    slices = 0
    try:
        while lexi.word and slices < most_slices and run.seconds_left and run.work_left:
            lexi.advance(words_in_slice)
            slices += 1
            run.spend(_WORK_IN_SLICE)
            if run.report_is_due:
                _deposit(run, alphabet, lexi)
                if run.is_good_enough and goal.route_cutoff is None:
                    break
                run.report()
    finally:
        _deposit(run, alphabet, lexi)
    return slices


def _deposit(run: Run, alphabet: Alphabet, lexi: Search | CompiledSearch) -> None:
    if lexi.best_word:
        run.offer(spelled_plan(run.problem, alphabet, lexi.best_word))
    if run.settled:
        # The second stage looks at few plans, so its bounds say nothing about the problem.
        return
    bound = _least_sum_left(alphabet, lexi.word)
    if bound is not None and run.problem.objective == "longest":
        bound = least_cost(bound, len(run.problem.salesmen))
    if bound is None or (lexi.trial_value is not None and bound >= lexi.trial_value):
        run.conclude()
    else:
        run.raise_bound(alphabet.unscaled(bound))


def _least_sum_left(alphabet: Alphabet, word: Word) -> int | None:
    """Return a bound on the value of every full word not yet ruled out, or None if there is none.

    Such a word lies in the block of `word`, or leaves it at some place for a later letter.
    """
    bounds, value = [], 0
    for place, position in enumerate(word):
        first = position if place == len(word) - 1 else position + 1
        rest = alphabet.least_sum(first, alphabet.word_length - place)
        if rest is not None:
            bounds.append(value + rest)
        value += alphabet.letter(position).cost
    return min(bounds, default=None)
