"""Splits a block in two, by the question whose answers raise the LP most.

A question asks how often some legs are used, or whether a group visits a city. Once a solution is
whole and its bound still falls short, as rounding can make it, its own legs are asked about, until
a block has no plan but that one.
"""

from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

import numpy as np

from lexitour.lp import Job
from lexitour.lp.block import Block
from lexitour.lp.bounding import Bounding
from lexitour.lp.columns import groups_of
from lexitour.lp.leg_stock import LegStock
from lexitour.lp.model import Model
from lexitour.lp.plans import NEARLY_WHOLE, usage_of, visits_of
from lexitour.lp.rows import Row, crossing, on_legs
from lexitour.model.arrays import Flags, Numbers

_QUESTIONS_TRIED = 16
_ITERATIONS_A_TRY = 60

# A word for the kind of question, and numbers.
_Name = tuple[Any, ...]


class Question(NamedTuple):
    """Are the legs, or with a group his legs, used more than `low` times? Then at least `high`."""

    name: _Name
    legs: Flags
    low: int
    high: int
    group: int | None = None


class Brancher:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._scores: dict[Hashable, float] = {}

    def split(self, bounding: Bounding) -> Job[list[Block]]:
        """Return no block if the only plan that is left has been offered."""
        block = bounding.block()
        usage = usage_of(self._model, *bounding.solution)
        visits = visits_of(self._model, *bounding.solution)
        questions = self._open_questions(block, usage, visits)
        if len(questions) > 1:
            questions = [(yield from self._best(bounding, questions))]
        questions = questions or list(self._last_question(block, usage, visits))
        return [self._answered(block, own, yes) for own in questions[:1] for yes in (1, 0)]

    def made(self, block: Block) -> Block:
        """Return a block from elsewhere with the stock and rows that its leader calls for."""
        leader, block = block.leader, block._replace(leader=(), is_made=True)
        for kind, *figures, yes in leader:
            on_visit = kind == "visit"
            question = self._on_visit(*figures) if on_visit else self._on_legs(kind, *figures)
            block = self._answered(block, question, yes)
        return block

    def _open_questions(self, block: Block, usage: Numbers, visits: Numbers) -> list[Question]:
        pairs = usage.sum(axis=0)
        pairs = np.triu(pairs + pairs.T)
        is_directed = isinstance(block.stock, LegStock) and not self._model.reversible
        by_pairs = _doubt(pairs).max() > NEARLY_WHOLE and not is_directed
        word, amounts = ("pair", pairs) if by_pairs else ("leg", usage)
        # Long legs that are half used decide the most.
        worth = _doubt(amounts) * np.sqrt(1.0 + np.abs(self._model.groups[0].prices[0]))
        places = np.argwhere(_doubt(amounts) > NEARLY_WHOLE).tolist()
        ranked: list[_Name] = [
            (word, *at) for at in sorted(places, key=lambda at: -worth[tuple(at)])
        ]
        known = sorted(
            (name for name in ranked if name in self._scores), key=self._scores.__getitem__
        )
        fresh = [name for name in ranked if name not in self._scores]
        count = max(_QUESTIONS_TRIED // 2, _QUESTIONS_TRIED - len(fresh))
        names = [*known[::-1][:count], *fresh][:_QUESTIONS_TRIED]
        questions = [self._on_legs(word, *name[1:], int(amounts[name[1:]])) for name in names]
        if len(self._model.groups) > 1:
            doubtful = np.argsort(-_doubt(visits), axis=None, kind="stable")[
                : _QUESTIONS_TRIED // 2
            ]
            for group, city in zip(*np.unravel_index(doubtful, visits.shape), strict=True):
                if _doubt(visits[group, city]) > NEARLY_WHOLE:
                    questions.append(self._on_visit(int(group), int(city)))
        return questions

    def _last_question(self, block: Block, usage: Numbers, visits: Numbers) -> Iterator[Question]:
        whole = np.rint(usage)
        for at in np.argwhere(whole).tolist():
            question = self._on_legs("leg", *at, int(whole[tuple(at)]) - 1)
            if (*question.name, 1) not in block.leader:
                yield question
                return
        for city in range(1, self._model.cities if len(self._model.groups) > 1 else 1):
            question = self._on_visit(int(visits[:, city].argmax()), city)
            if (*question.name, 1) not in block.leader:
                yield question
                return

    def _on_legs(self, kind: str, *figures: int) -> Question:
        *place, low = figures
        legs = np.zeros(self._model.shape, np.bool_)
        cells: Any = (..., *place)
        legs[cells] = True
        if kind == "pair" or self._model.reversible:
            legs = legs | np.swapaxes(legs, 1, 2)
        return Question((kind, *figures), legs, low, low + 1)

    def _on_visit(self, group: int, city: int) -> Question:
        legs = on_legs(self._model, crossing(np.arange(self._model.cities) == city))
        return Question(("visit", group, city), legs.reshape(self._model.shape) > 0, 0, 2, group)

    def _best(self, bounding: Bounding, questions: list[Question]) -> Job[Question]:
        master, model = bounding.master, self._model
        legs, groups = master.columns.legs(model.cities), groups_of(model, master.columns)
        sums = np.array(
            [
                own.legs.ravel()[legs].sum(axis=1) * (own.group is None or groups == own.group)
                for own in questions
            ]
        )
        ranges = np.array([[(-np.inf, own.low), (own.high, np.inf)] for own in questions])
        values = yield from master.try_bounds(sums, ranges, _ITERATIONS_A_TRY)
        room = max(1.0, model.limit - master.value)
        scores = np.clip((values - master.value) / room, 1e-4, 1).prod(axis=1)
        for question, score in zip(questions, scores.tolist(), strict=True):
            self._scores[question.name[:-1]] = score
        return questions[int(scores.argmax())]

    def _answered(self, block: Block, question: Question, yes: int) -> Block:
        block = block._replace(leader=(*block.leader, (*question.name, yes)))
        groups = range(len(self._model.groups))
        if question.group is not None:
            barred = [group for group in groups if (group != question.group) == yes]
            return block._replace(stock=block.stock.without(question.legs, barred))
        if not yes and question.low == 0:
            return block._replace(stock=block.stock.without(question.legs, groups))
        sign, least = (1, question.high) if yes else (-1, -question.low)
        row = Row(block.leader[-1], sign * question.legs.ravel().astype(np.int8), least)
        return block._replace(rows=[*block.rows, row])


def _doubt(amounts: Numbers) -> Numbers:
    return np.asarray(np.abs(amounts - np.rint(amounts)))
