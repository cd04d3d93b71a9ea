"""From a plan in any of its forms to the plan for a problem.

The readers of tables are imported when they are needed, to keep start-up short.
"""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError, shown
from lexitour.model.plan import Plan
from lexitour.model.result import ResultData, revision_of
from lexitour.model.stored import plan_from_result
from lexitour.model.warning import InputWarning
from lexitour.plans.listed import listed_plan
from lexitour.read.decoding import text_of
from lexitour.read.files import naming, read_content
from lexitour.read.formats import WORKBOOKS
from lexitour.read.inputs import DataFrame, Input, named_input
from lexitour.read.json_text import parse_object
from lexitour.read.vrplib_solution import is_solution, solution_as_result

PlanInput = ResultData | Input | Sequence[Sequence[int | str]]

_SAMPLED = 10_000
_HEADINGS = re.compile(r"(?im)^(?=.*\bname\b).*\b(?:salesman|kind|order)\b")


class StatedPlan(NamedTuple):
    """`claims` is what it says of itself, as a result JSON. An edit leaves them outdated.

    A table has none. Its `source` says which sheets of a workbook were read, and `unused_bases`
    which cities it marks as no longer in use.
    """

    plan: Plan
    claims: Mapping[str, Any] | None = None
    must_be_true: bool = False
    warnings: Sequence[InputWarning] = ()
    source: str | None = None
    unused_bases: Sequence[str] = ()


def stated_plan(problem: ProblemData, given: PlanInput) -> StatedPlan:
    if isinstance(given, ResultData):
        routes = [{"cities": own.cities, "facilities": own.facilities} for own in given.routes]
        names = [{"names": own.names} for own in given.routes]
        replan = given.to_dict()["replan"] if revision_of(given) else None
        claims = {"routes": names, "partial": given.partial, "replan": replan}
        return StatedPlan(plan_from_result({"routes": routes}), claims)
    if isinstance(given, Mapping):
        return StatedPlan(plan_from_result(given), given)
    if isinstance(given, list | tuple):
        return StatedPlan(listed_plan(problem, given))
    try:
        named = named_input(given)
    except InputError:
        raise InputError(
            f"plan: expected a result, a list of routes or a file, not {shown(given)}."
        ) from None
    with naming(named.name):
        content = given if isinstance(given, DataFrame) else read_content(named.given)
        if (
            isinstance(content, DataFrame)
            or (text := text_unless_table(content, named.name)) is None
        ):
            return _of_table(problem, content)
        is_sol = is_solution(text)
        stated = solution_as_result(text, problem) if is_sol else parse_object(text)
        return StatedPlan(plan_from_result(stated), stated, must_be_true=not is_sol)


def text_unless_table(content: bytes | str, name: str) -> str | None:
    """Return the text of a result JSON or a .sol. Anything else is for `rows.plan_rows`."""
    if isinstance(content, bytes) and content.startswith(WORKBOOKS):
        return None
    text = text_of(content).content
    if text.lstrip().startswith("{"):
        return text
    if _HEADINGS.search(text[:_SAMPLED]):
        return None
    return text if is_solution(text) or name.lower().endswith(".json") else None


def _of_table(problem: ProblemData, content: bytes | str | DataFrame) -> StatedPlan:
    from lexitour.plans.matching import matched_plan
    from lexitour.plans.rows import plan_rows

    rows = plan_rows(content)
    plan = matched_plan(problem, rows)
    return StatedPlan(
        plan, warnings=rows.warnings, source=rows.source, unused_bases=rows.unused_bases
    )
