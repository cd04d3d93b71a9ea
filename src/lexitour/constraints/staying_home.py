"""Staying home: a salesman who may do so makes no stop at all, or a number within his counts."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from lexitour.model.constraint import Constraint
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError, counted, shown
from lexitour.model.keys import SalesmanKey
from lexitour.model.labels import salesman_label
from lexitour.model.plan import Plan
from lexitour.model.team import Member
from lexitour.model.violation import Fault

if TYPE_CHECKING:
    from lexitour.model.core_rules import CoreContext, CoreRules
    from lexitour.model.fingerprint import Fingerprint

_MOST_CELLS = 200_000_000


def _checked(given: object, place: str) -> bool:
    if not isinstance(given, bool | np.bool_):
        raise InputError(f"{place}: expected true or false, not {shown(given)}.")
    return bool(given)


MAY_STAY_HOME = SalesmanKey("may_stay_home", "flags", _checked, default=False)


def fewest_stops(member: Member) -> int:
    return 0 if MAY_STAY_HOME.of(member) else member.least


class StayingHome(Constraint):
    """To the stop counts, such a salesman's least is 0. This rule keeps it if he goes out."""

    name = "may_stay_home"
    salesman_keys = (MAY_STAY_HOME,)
    breach = "sends a salesman out with too few stops"
    is_a_least = ignores_order = ignores_rounding = True
    allows_finer_scale = allows_levelled_scale = allows_second_stage = True

    @classmethod
    def is_in_use(cls, problem: ProblemData) -> bool:
        return any(own.least > 1 and MAY_STAY_HOME.of(own) for own in problem.salesmen)

    def __init__(self, problem: ProblemData) -> None:
        self._leasts = [own.least if MAY_STAY_HOME.of(own) else 0 for own in problem.salesmen]

    @classmethod
    def add_to_fingerprint(cls, problem: ProblemData, fingerprint: Fingerprint) -> None:
        if problem.uses(cls):
            fingerprint.by_key[cls.name] = cls(problem)._leasts

    def plan_faults(self, problem: ProblemData, plan: Plan) -> Iterator[str]:
        for salesman, (least, route) in enumerate(zip(self._leasts, plan.routes, strict=True)):
            if 0 < len(route) < least:
                yield Fault(
                    f"The route of {salesman_label(problem, salesman)} has "
                    f"{counted(len(route), 'stop')}, but must have at least {least}, or none.",
                    salesman,
                )

    def obstacle(self, problem: ProblemData) -> str | None:
        due, possible, _ = problem.visits
        if len(problem.salesmen) * possible > _MOST_CELLS:
            return None
        sums = 1  # bit k is set if the counts so far can add up to k
        for member in problem.salesmen:
            most = possible if member.most is None else min(member.most, possible)
            out = _widened(sums << member.least, most - member.least) if member.least <= most else 0
            sums = (out | sums * MAY_STAY_HOME.of(member)) & ((2 << possible) - 1)
        if sums >> due:
            return None
        wanted = f"{due}" if due == possible else f"anything from {due} to {possible}"
        return (
            f"Whoever stays home, the stop counts of the others cannot add up to {wanted}, "
            "as the cities to visit do."
        )

    def salesman_traits(self, problem: ProblemData) -> Sequence[Hashable]:
        return self._leasts

    def add_to_core(self, context: CoreContext, rules: CoreRules) -> None:
        """The number of stops is one more kind of load."""
        load = rules.load(self.name, context.at_stops([1] * len(context.cities)))
        load.leasts = [least * (least > 1) for least in context.of_team(self._leasts)]


def _widened(bits: int, width: int) -> int:
    """Also set each bit that is at most so far above a set one."""
    done = 0
    while done < width:
        step = min(done + 1, width - done)
        bits, done = bits | bits << step, done + step
    return bits
