"""Skills: a salesman stops only where he has every skill that is needed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from numbers import Integral
from typing import TYPE_CHECKING

from lexitour.constraints.territories import ALLOWED, Allowed, narrow_access_to
from lexitour.model.constraint import Constraint
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError, as_list, shown, suggestion
from lexitour.model.keys import ProblemKey, SalesmanKey, list_by_city
from lexitour.model.labels import AMONG_THE_ALLOWED, cities_label, salesman_label
from lexitour.model.names import joined
from lexitour.model.plan import Plan
from lexitour.model.violation import Fault

if TYPE_CHECKING:
    from lexitour.model.access import Access
    from lexitour.model.core_rules import CoreContext, CoreRules


def _checked_names(given: object, place: str) -> tuple[str, ...]:
    if isinstance(given, set | frozenset):
        given = list(given)
    names = as_list(given, place, "a list of the names of skills")
    for name in names:
        if isinstance(name, bool) or not isinstance(name, str | Integral):
            raise InputError(f"{place}: expected the name of a skill, not {shown(name)}.")
    return tuple(sorted(set(map(str, names))))


def _checked(given: object, problem: ProblemData) -> tuple[tuple[str, ...] | None, ...] | None:
    return list_by_city(given, problem, "skills", _checked_names, None)


NEEDED_SKILLS = ProblemKey("skills", "text", _checked)
SKILLS = SalesmanKey("skills", "text", _checked_names, default=())


class Skills(Constraint):
    name = "skills"
    problem_keys = (NEEDED_SKILLS,)
    salesman_keys = (SKILLS,)
    breach = "stops where a salesman lacks a skill"
    when_relaxed = "without skills"
    limits_access = ignores_order = ignores_rounding = True
    allows_finer_scale = allows_levelled_scale = allows_second_stage = True

    @classmethod
    def is_in_use(cls, problem: ProblemData) -> bool:
        needed = {skill for own in set(NEEDED_SKILLS.of(problem) or ()) for skill in own or ()}
        return not all(map(needed.issubset, set(SKILLS.of_team(problem))))

    def __init__(self, problem: ProblemData) -> None:
        self._needed = NEEDED_SKILLS.of(problem) or ()
        self._held = [frozenset(own) for own in SKILLS.of_team(problem)]
        able = {
            needed: tuple([who for who, held in enumerate(self._held) if held.issuperset(needed)])
            for needed in set(self._needed)
            if needed
        }
        self._able: Allowed = tuple([able[own] if own else None for own in self._needed])

    def plan_faults(self, problem: ProblemData, plan: Plan) -> Iterator[str]:
        for salesman, (held, route) in enumerate(zip(self._held, plan.routes, strict=True)):
            for city in route:
                if lacking := [skill for skill in self._needed[city] or () if skill not in held]:
                    yield Fault(
                        f"The route of {salesman_label(problem, salesman)} stops at city "
                        f"{problem.cities[city]}, but he lacks {skills_label(lacking)}.",
                        salesman,
                        city,
                    )

    def unwelcome_city(self, problem: ProblemData, due: Sequence[int]) -> tuple[int, str] | None:
        allowed, seen = ALLOWED.of(problem), set()
        for city in due:
            able, who = self._able[city], allowed[city] if allowed else None
            if able is None or who == () or (id(able), id(who)) in seen:
                continue
            seen.add((id(able), id(who)))
            if not able or (who is not None and set(able).isdisjoint(who)):
                return city, self._why_nobody(problem, city)
        return None

    def narrow_access(self, problem: ProblemData, access: Access) -> None:
        narrow_access_to(self._able, access)

    def add_to_core(self, context: CoreContext, rules: CoreRules) -> None:
        """The core sees the whole team, as all differ under this rule."""
        rules.restrict(context.at_stops(self._able))

    def _why_nobody(self, problem: ProblemData, city: int) -> str:
        needed, known = self._needed[city] or (), frozenset().union(*self._held)
        name = cities_label(problem, [city], capital=True)
        if unknown := [skill for skill in needed if skill not in known]:
            hint = suggestion(unknown[0], sorted(known))
            return f"{name} needs {skills_label(unknown)}, which no salesman has.{hint}"
        among = AMONG_THE_ALLOWED if self._able[city] else " of the salesmen"
        which = "it" if len(needed) == 1 else "them all"
        return f"{name} needs {skills_label(needed)}, but none{among} has {which}."


def skills_label(skills: Sequence[str]) -> str:
    return f"the skill{'s' * (len(skills) > 1)} {joined(list(map(shown, skills)))}"
