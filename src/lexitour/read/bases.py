"""Which place is the depot where nothing states it, and the doubts about that choice."""

import re
from collections.abc import Callable, Iterator, Mapping, Sized
from contextlib import suppress
from typing import Any

from lexitour.constraints.bases import START
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError, shown
from lexitour.model.names import joined, typed
from lexitour.model.team import OPEN
from lexitour.model.warning import InputWarning
from lexitour.problem import Problem, data_of
from lexitour.read.hints import LOAD, RULE_KEYS
from lexitour.read.names import city_finder
from lexitour.read.parts import Assembly
from lexitour.salesman import Salesman, Team

_DEPOT = re.compile(
    r"(?:(?:the|main|central) )?(?:d[eé]p[oô]t|warehouse|lager|dep[oó]sito|almac[eé]n|entrep[oô]t"
    r"|magazzino|hq|headquarters)[ _]?\d?",
    re.IGNORECASE,
)


def says_depot(text: str) -> bool:
    return _DEPOT.fullmatch(text) is not None


def with_default_depot(
    build: Callable[[int | str | None], Problem], assembly: Assembly, salesmen: Team | None
) -> Problem:
    """The first place is the depot, unless all have a start of their own: then it is a stop.

    It stays the depot if it is marked or named as one, or if the stops add up only that way.
    """
    team = salesmen if isinstance(salesmen, Sized) else assembly.arguments.get("salesmen", ())
    starts = list(map(_start_of, team)) if isinstance(team, list | tuple) else []
    if not starts or None in starts or 0 in starts or 0 in _likely_depots(assembly):
        return build(None)
    ends = [member.get("end") for member in team if isinstance(member, Mapping)]
    base = next((own for own in (*starts, *ends) if own not in (None, OPEN)), 0)
    try:
        problem = build(base)
    except InputError as error:
        if str(error).startswith("depot:"):
            # An unknown start is the salesman's fault, and is reported as such.
            return build(None)
        with suppress(InputError):
            return build(None)
        raise
    return problem if 0 not in data_of(problem).bases else build(None)


def doubts_about_bases(
    problem: ProblemData, assembly: Assembly, is_depot_stated: bool
) -> Iterator[InputWarning]:
    """Yield the warnings, and add to the notes what is ignored by the user's own choice."""
    likely = _likely_depots(assembly)
    bases = sorted(problem.bases)
    if likely and not is_depot_stated and likely.keys().isdisjoint(bases):
        city, reason = next(iter(likely.items()))
        yield InputWarning(
            "likely_depot",
            f"{shown(problem.cities[city])} {reason}, but it is planned as a stop. Name the depot: "
            f"--depot {typed(problem.cities[city])}, or --depot "
            f"{typed(problem.cities[problem.depot])} if the plan is as you meant it.",
        )
    yield from _doubts_about_vacant_bases(problem, assembly)
    doubted = doubted_bases(problem, assembly, is_depot_stated)
    losses = {base: loss for base in bases if (loss := _ignored_figures(assembly, base))}
    chosen = [base for base in losses if base not in doubted]
    if chosen:
        ignored = [f"{losses[base]} of {shown(problem.cities[base])}" for base in chosen]
        assembly.notes.append(f"a base is no stop, so nothing counts for {joined(ignored)}")
    if 0 in losses and 0 not in chosen:
        yield InputWarning(
            "depot_has_load",
            f"The first place, {shown(problem.cities[0])}, is taken for the depot, so it is no "
            f"stop, and nothing counts for {losses[0]} there. Add the depot as the first place, "
            f"or name it with --depot. If it is this one, use --depot {typed(problem.cities[0])}.",
        )


def _doubts_about_vacant_bases(problem: ProblemData, assembly: Assembly) -> Iterator[InputWarning]:
    if not assembly.vacant_bases:
        return
    city_called = city_finder(list(problem.cities), assembly.ids)
    for base, absentee in assembly.vacant_bases.items():
        if (city := city_called(base)) is not None and city not in problem.bases:
            yield InputWarning(
                "base_as_stop",
                f"{shown(problem.cities[city])} is the base of {absentee}, who is left out, so it "
                "is planned as a stop. If nobody is to go there, take it off the list.",
            )


def doubted_bases(problem: ProblemData, assembly: Assembly, is_depot_stated: bool) -> set[int]:
    """Return the first place, if it is the depot for no other reason."""
    is_default = not is_depot_stated and any(START.of(own) is None for own in problem.salesmen)
    return {0} - _likely_depots(assembly).keys() if is_default else set()


def note_on_bases(problem: ProblemData) -> str:
    is_used = any(problem.depot in ends for ends in problem.ends)
    if (
        not is_used
        or len(problem.bases) == 1
        or any(START.of(own) is None for own in problem.salesmen)
    ):
        return f"the depot is {shown(problem.cities[problem.depot])}"
    return (
        f"the bases are {joined([shown(problem.cities[base]) for base in sorted(problem.bases)])}"
    )


def _start_of(member: object) -> Any:
    if isinstance(member, Mapping):
        return member.get("start")
    return START.of(member) if isinstance(member, Salesman) else None


def _likely_depots(assembly: Assembly) -> dict[int, str]:
    """Return the places that seem meant as a depot, each with the reason."""
    if assembly.depot_marks:
        return assembly.depot_marks
    names = enumerate(assembly.arguments.get("cities") or ())
    return {at: "is named like a depot" for at, name in names if says_depot(str(name))}


def _largest(entry: object) -> object:
    """A city may have a figure for each kind of load."""
    if not isinstance(entry, list):
        return entry
    return max((own for own in entry if isinstance(own, int | float)), default=0)


def _ignored_figures(assembly: Assembly, base: int) -> str:
    # A whole problem may have one service for all cities.
    roles = (LOAD,) if assembly.places is None else (LOAD, "service")
    lists = {role: assembly.arguments.get(RULE_KEYS[role]) for role in roles}
    ignored = [
        f"the {role} {figure:g}"
        for role, figures in lists.items()
        if figures is not None
        and isinstance(figure := _largest(figures[base]), int | float)
        and figure
    ]
    times = assembly.places.times if assembly.places else {}
    for key, noun in (("service_times", "service time"), ("windows", "window")):
        is_of_its_own = key == "windows" or "service_time" in times
        if times and is_of_its_own and key in assembly.arguments and assembly.arguments[key][base]:
            ignored.append(f"the {noun}")
    return " and ".join(ignored)
