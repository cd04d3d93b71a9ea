"""Turns the planner's wishes into a search, and its result into her next draft.

Locks and even counts hold only the search. A plan that she edits is held to the files' rules alone.
"""

import math
from collections import Counter
from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from functools import partial
from typing import Any

from pydantic import Field

import lexitour
from lexitour import InputError, Problem, Result
from lexitour.model.result import origin_of, revision_of, set_origin
from lexitour.plans.attendance import attended
from lexitour.problem import data_of, replaced, with_source
from lexitour.report.handout import Handout
from lexitour.web.draft import Draft, team_of
from lexitour.web.inputs import Balance
from lexitour.web.messages import Body
from lexitour.web.worker import Task

# How far from equal the counts of stops may be.
_SLACK = {"about even": 0.1, "even": 0}


class SearchSettings(Body):
    time_limit: float = 10
    firmness: str = Field(default="normal", description="For a replan, as `--firmness`")
    now: str | None = Field(default=None, description="For a replan, as `--now`")


class Search:
    """`old` may be a draft for an earlier problem, whose cities and team are found by name."""

    def __init__(
        self,
        problem: Problem,
        old: Draft | None,
        balance: Balance | None,
        settings: SearchSettings,
        *,
        is_replan: bool,
    ) -> None:
        if is_replan and not (old and old.routes):
            raise InputError("There is no plan to stay close to.")
        self._problem = problem
        self._absent, self._keepers = ([], {}) if old is None else _wishes(old, problem)
        if len(self._absent) == len(problem.salesmen):
            raise InputError("Everybody is absent, so there is nobody to plan for.")
        search = partial(lexitour.solve, time_limit=settings.time_limit)
        now = settings.now if is_replan and problem.time_unit else None
        if old is not None and (is_replan or self._absent):
            search = partial(
                lexitour.replan,
                old_plan=old.result.to_dict(),
                absent=self._absent,
                now=now,
                firmness=settings.firmness if is_replan else "afresh",
                time_limit=settings.time_limit,
            )
        changes = self._rules_of_locks() if self._keepers else {}
        source, self._terms = data_of(problem).source, ["your locks"] if self._keepers else []
        if balance is not None and len(problem.salesmen) > 1:
            changes["stops"] = counts = self._counts(balance, has_begun=now is not None)
            self._terms.append(term := _described(counts))
            understood = "; ".join(filter(None, [source.understood, f"planned with {term}"]))
            source = source._replace(understood=understood)
        narrowed = (
            with_source(replaced(data_of(problem), **changes), source) if changes else problem
        )
        self.task = Task(narrowed, search, absent=self._absent, is_result_wanted=True)

    def draft_of(self, result: Result) -> Draft:
        if (origin := origin_of(result)) is not None:
            # The roads that came back from the worker can no longer ask for streets.
            roads = data_of(self._problem).source.roads
            origin.problem.source = origin.problem.source._replace(roads=roads)
        revision = revision_of(result)
        unused_bases = tuple(revision.unused_bases) if revision else ()
        absent, now = frozenset(self._absent), revision.now if revision else None
        draft = Draft(
            self._problem,
            result,
            absent=absent,
            relieved=absent,
            now=now,
            unused_bases=unused_bases,
        )
        stops = draft.stops
        locked = frozenset(city for city, keeper in self._keepers.items() if city in stops[keeper])
        shown = _without_proof(draft) if self._keepers else result
        return replace(draft, result=shown, locked=locked, note=self._note_on(result))

    def _note_on(self, result: Result) -> str | None:
        """A proof or a bound holds only on the search's own terms, so they are named."""
        if not self._terms or (result.bound is None and result.status != "infeasible"):
            return None
        verdict = Handout(result).status
        return f"With {' and '.join(self._terms)}, {verdict[0].lower()}{verdict[1:]}"

    def _rules_of_locks(self) -> dict[str, Any]:
        """A locked stop is allowed to its keeper alone, and is no longer optional."""
        problem = self._problem
        allowed: list[Sequence[int] | None] = list(problem.allowed or [None] * len(problem.cities))
        for city, keeper in self._keepers.items():
            if (who := allowed[city]) is not None and keeper not in who:
                name, label = problem.cities[city], team_of(problem)[keeper]
                raise InputError(f"{name} is locked to {label}, who may not go there.")
            allowed[city] = [keeper]
        rules: dict[str, Any] = {"allowed": allowed}
        for key in ("skip_costs", "priorities"):
            if (stated := getattr(problem, key)) is not None:
                rules[key] = [None if at in self._keepers else own for at, own in enumerate(stated)]
        return rules

    def _counts(self, balance: Balance, *, has_begun: bool) -> list[tuple[int, int | None]]:
        """Locks and what has begun may leave too few stops for everybody's least."""
        team = range(len(self._problem.salesmen))
        least, most = even_counts(self._problem, balance, len(team) - len(self._absent))
        held = Counter(self._keepers.values())
        needed = sum(max(least, held[who]) for who in team if who not in self._absent)
        if has_begun or needed > data_of(self._problem).visits.possible:
            least = 0
        return [(0, None) if who in self._absent else (least, max(most, held[who])) for who in team]


def _described(counts: list[tuple[int, int | None]]) -> str:
    limited = [(least, most) for least, most in counts if most is not None]
    least, most = limited[0][0], max(most for _, most in limited)
    return f"{least if least == most else f'{least} to {most}'} stops each"


def even_counts(problem: Problem, balance: Balance, people: int) -> tuple[int, int]:
    visits, slack = data_of(problem).visits, _SLACK[balance]
    least, most = visits.due / people * (1 - slack), visits.possible / people * (1 + slack)
    return math.floor(least), math.ceil(most)


def _wishes(old: Draft, problem: Problem) -> tuple[list[int], dict[int, int]]:
    """Return who is absent, and who keeps each locked stop, by their positions in this problem."""
    team, cities = (
        _found(team_of(old.problem), team_of(problem)),
        _found(old.problem.cities, problem.cities),
    )
    bases = set(data_of(problem).bases)
    keepers = {
        cities[city]: team[who]
        for who, route in enumerate(old.stops)
        if who in team and who not in old.absent
        for city in old.locked.intersection(route)
        if city in cities and cities[city] not in bases
    }
    return sorted(team[who] for who in old.absent if who in team), keepers


def _found(old: Sequence[str], new: Sequence[str]) -> dict[int, int]:
    """Map old positions to new ones. Namesakes are told apart only if nothing has changed."""
    if old == new:
        return {at: at for at in range(len(old))}
    positions, uses = {name: at for at, name in enumerate(new)}, Counter([*old, *new])
    return {at: positions[own] for at, own in enumerate(old) if own in positions and uses[own] == 2}


def _without_proof(draft: Draft) -> Result:
    """What was proved holds only with the locks, of which a saved file knows nothing."""
    result, origin = copy(draft.result), origin_of(draft.result)
    if origin is None:
        return result
    weaker = {"optimal": "feasible", "infeasible": "unknown"}.get(result.status, result.status)
    vars(result).update(status=weaker, bound=None)
    today = attended(data_of(draft.problem), draft.absent, draft.unused_bases)
    history = tuple(replace(own, bound=None) for own in origin.history)
    set_origin(result, origin._replace(problem=today, history=history))
    return result
