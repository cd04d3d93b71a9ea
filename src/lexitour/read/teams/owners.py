"""Each place's usual salesman, and what it costs to send another."""

import math
import re
from collections import defaultdict
from typing import Any

import numpy as np

from lexitour.model.costs import Cost, TableCosts
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError, counted, shown, suggestion
from lexitour.model.metrics import METRICS
from lexitour.model.names import joined
from lexitour.model.warning import InputWarning
from lexitour.read.names import name_key
from lexitour.read.parts import Assembly
from lexitour.read.raw_columns import RawColumn, left_unread, reading, with_role
from lexitour.read.teams.cells import only

NEVER = "never"

_SURE = re.compile(r"usual|regular|preferred", re.IGNORECASE)
_NOBODY = ("any", "anyone", "all", "new", "nobody", "unassigned")
# Below Owner there may be the shopkeepers, one of whom is called like a driver.
_LEAST_KNOWN = 0.2
_SAMPLED = 60


def move_cost_of(given: object) -> Cost | str | None:
    if isinstance(given, str) and given.strip().lower() == NEVER:
        return NEVER
    try:
        cost = float(given) if isinstance(given, str) else given
    except ValueError:
        cost = given
    if cost is None or cost == math.inf:
        return cost and NEVER
    if isinstance(cost, bool) or not isinstance(cost, int | float) or not cost >= 0:
        raise InputError(f"move_cost: expected a number from 0 or 'never', not {shown(given)}.")
    return int(cost) if cost == int(cost) else cost


def owner_columns(assembly: Assembly) -> list[RawColumn]:
    return with_role(assembly.places.raw if assembly.places else (), "owner")


def names_in(column: RawColumn) -> list[str]:
    """Return each salesman that a column names, once."""
    texts = (text for text in column.texts() if text and text.lower() not in _NOBODY)
    names: dict[str, str] = {}
    for text in texts:
        names.setdefault(name_key(text), text)
    return list(names.values())


def is_sure(column: RawColumn) -> bool:
    return column.is_told or _SURE.search(column.heading) is not None


def owners_in(
    assembly: Assembly, team: list[dict[str, Any]], is_asked_for: bool
) -> list[str | None] | None:
    """Return the name of each place's usual salesman, or None if no column has them."""
    known = {name_key(member["name"]): member["name"] for member in team if "name" in member}

    def share_known(column: RawColumn) -> float:
        texts = [text for text in column.cells() if text]
        return sum(name_key(text) in known for text in texts) / max(1, len(texts))

    claimed = owner_columns(assembly)
    columns = [own for own in claimed if share_known(own) >= _LEAST_KNOWN or is_sure(own)]
    columns = [own for own in columns if is_sure(own)] or columns or claimed * is_asked_for
    if not columns:
        return None
    with reading(assembly, "the usual salesman", columns, is_needed=is_asked_for):
        column = only(columns, "owner")
        if not share_known(column):
            raise InputError(
                f"nobody in the team is named in {column.name}. Give a team with those names."
            )
        absent = {name_key(name) for name, own in assembly.types.items() if not own}
        listed = absent | known.keys()
        if strangers := [name for name in names_in(column) if name_key(name) not in listed]:
            assembly.warnings.append(_doubt_about(strangers, column, list(known.values())))
        return [known.get(name_key(text)) for text in column.texts()]
    return None


def _doubt_about(strangers: list[str], column: RawColumn, names: list[str]) -> InputWarning:
    keys = set(map(name_key, strangers))
    count = sum(name_key(text) in keys for text in column.cells())
    return InputWarning(
        "unknown_owner",
        f"{column.name} names {joined([shown(name) for name in strangers])}, whom the team does "
        f"not have, so anyone may take {counted(count, 'place')} at no charge."
        f"{suggestion(strangers[0], names, closeness=0.8)} If that is meant, clear those cells.",
    )


def doubt_about_move_costs(assembly: Assembly) -> list[InputWarning]:
    columns = with_role(assembly.places.raw if assembly.places else (), "move_cost")
    return [left_unread(columns, "no place has a usual salesman.")] if columns else []


def usual_move_cost(problem: ProblemData, owners: list[str | None]) -> Cost:
    """Return the median leg between two places of one salesman, to two digits."""
    territories = defaultdict(list)
    stops = [city for city in range(len(owners)) if city not in problem.bases]
    for city in stops:
        if owners[city] is not None:
            territories[owners[city]].append(city)
    factor = float(np.median([getattr(member, "factor", 1) for member in problem.salesmen]))
    for groups in (list(territories.values())[:_SAMPLED], [stops]):
        legs = [leg for own in groups for leg in _legs(problem, own[:: len(own) // _SAMPLED + 1])]
        if legs and (median := factor * float(np.median(legs))) > 0:
            rounded = float(f"{median:.2g}")
            return max(1, round(rounded)) if problem.whole or rounded >= 10 else rounded
    return 1


def _legs(problem: ProblemData, cities: list[int]) -> list[float]:
    if isinstance(problem.costs, TableCosts):
        values, forbidden = (table[0][np.ix_(cities, cities)] for table in problem.costs.tables())
    else:
        assert problem.points is not None
        points = problem.points[cities]
        values = METRICS[problem.metric or "euclidean"].distances(points[:, None], points[None])
        forbidden = np.zeros(values.shape, np.bool_)
    return list(values[~forbidden.astype(np.bool_) & (values > 0)].tolist())
