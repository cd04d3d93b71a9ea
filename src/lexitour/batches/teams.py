"""One problem with teams of several sizes."""

from collections.abc import Iterable
from functools import partial
from itertools import islice
from typing import Any

from lexitour.batches.jobs import Job
from lexitour.constraints.bases import by_position
from lexitour.constraints.persons import PERSON
from lexitour.constraints.staying_home import fewest_stops
from lexitour.model.errors import InputError, counted, shown, whole_number
from lexitour.model.result import set_warnings
from lexitour.model.team import MOST_SALESMEN
from lexitour.problem import Problem, check_is_problem, data_of, replaced, with_source
from lexitour.report.people import routes_by_person
from lexitour.result import Result
from lexitour.salesman import Salesman, own_rules

MOST_SIZES = 1000


def jobs_by_size(problem: Problem, sizes: Iterable[int], stops: Any) -> tuple[list[Job], str]:
    """Return the jobs, and a sentence on their stop counts, which may not be the problem's."""
    check_is_problem(problem)
    if (tie := data_of(problem).tie_to_team()) is not None:
        raise InputError(f"{tie} belong to one team, so its size cannot be varied.")
    rules = _common_rules(problem)
    if stops is None:
        first, *others = (member.stops for member in problem.salesmen)
        stops = first if isinstance(first, tuple) and set(others) <= {first} else (1, None)
    if (is_even := isinstance(stops, str)) and stops != "even":
        raise InputError(f"stops: expected a number, (least, most) or 'even', not {shown(stops)}.")
    # Even counts always add up, if nobody has to go out.
    member = Salesman((0, None) if is_even else stops, **rules)
    jobs = [
        Job(
            counted(size, "salesman", "salesmen"),
            partial(_posed, problem, member, is_even, size),
            size,
        )
        for size in _checked(sizes)
    ]
    return jobs, f"Stops for each salesman: {_in_words(member, is_even)}."


def _in_words(member: Salesman, is_even: bool) -> str:
    if is_even:
        return "an even share"
    least, most = member.least, member.most
    counts = f"{least} or more" if most is None else f"{least} to {most}"
    counts = str(least) if least == most else counts
    return f"{counts}, or none" if least and member.may_stay_home else counts


def _checked(sizes: Iterable[int]) -> list[int]:
    if not isinstance(sizes, Iterable) or isinstance(sizes, str):
        raise InputError(f"sizes: expected numbers, such as range(1, 7), not {shown(sizes)}.")
    listed = [whole_number(size, "sizes", least=1) for size in islice(sizes, MOST_SIZES + 1)]
    if not 0 < len(listed) <= MOST_SIZES or max(listed) > MOST_SALESMEN:
        raise InputError(f"sizes: give 1 to {MOST_SIZES:,} sizes, of at most {MOST_SALESMEN:,}.")
    return sorted(set(listed))


def _common_rules(problem: Problem) -> dict[str, Any]:
    if len(routes_by_person(data_of(problem))) < len(problem.salesmen):
        raise InputError("A person has several routes, so the team's size cannot be varied.")
    first, *others = (
        own_rules(member) | by_position(ends) | {PERSON.name: None}
        for member, ends in zip(problem.salesmen, data_of(problem).ends, strict=True)
    )
    for other in others:
        for key in sorted(first.keys() | other.keys()):
            if first.get(key) != other.get(key):
                raise InputError(
                    f"The salesmen differ in '{key}', so it is unclear what one more would be "
                    "like. Give them all the same rules."
                )
    return first


def _posed(problem: Problem, member: Salesman, is_even: bool, size: int) -> Problem | Result:
    due, possible, _ = data_of(problem).visits
    if size * fewest_stops(member) > possible:
        reason = f"They make at least {size * member.least} stops, but there are {possible} cities."
    elif member.most is not None and size * member.most < due:
        reason = f"They make at most {size * member.most} stops, but {due} cities must be visited."
    else:
        team = [Salesman(**own_rules(member))] * size
        counts = "even" if is_even else [member.stops]
        # Owners without move costs bind nobody, and would name salesmen that are gone.
        posed = replaced(data_of(problem), salesmen=team, stops=counts, owners=None)
        return with_source(posed, data_of(problem).source)
    result = Result(
        status="infeasible",
        objective=problem.objective,
        cost=None,
        bound=None,
        seconds=0.0,
        routes=[],
        reason=reason,
    )
    set_warnings(result, problem.warnings)
    return result
