"""Fair shares: a column becomes one more kind of load, with a least and a most for each route."""

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from lexitour.model.costs import Cost
from lexitour.model.errors import InputError, as_list, shown, suggestion
from lexitour.model.source import Share
from lexitour.problem import Problem, data_of, replaced
from lexitour.read.names import name_key
from lexitour.read.parts import Assembly
from lexitour.read.sheets.headings import without_remark
from lexitour.salesman import keys_of

DEFAULT_WITHIN = Fraction(5, 100)

_STOPS = "Stops"
# A whole problem has no columns, but these keys.
_KEYS = {"demand": "demands", "service": "service", "servicetime": "service_times"}


def within_of(given: object) -> Fraction:
    if given is None:
        return DEFAULT_WITHIN
    text = str(given).strip()
    with suppress(ValueError, ZeroDivisionError, OverflowError):
        share = Fraction(str(float(text.removesuffix("%")))) / (100 if "%" in text else 1)
        if 0 <= share < 1:
            return share
    raise InputError(
        f"within: {shown(given)} is not a share from 0 to below 1. For three percent, write 3% "
        "or 0.03."
    )


def with_shares(problem: Problem, assembly: Assembly, asked: object, within: Fraction) -> Problem:
    """Everybody goes out, as he who stays home has no share at all."""
    data, stated = data_of(problem), problem.demands
    stops = [city not in data.bases for city in range(len(data.cities))]
    kinds = _kinds(stated)
    names = assembly.load_names
    names += [f"Load {at + 1}" if kinds[1:] else "Load" for at in range(len(names), len(kinds))]
    team = [keys_of(member) | {"may_stay_home": False} for member in problem.salesmen]
    mosts, leasts = (
        [_listed(member.get(key), len(kinds)) for member in team]
        for key in ("capacity", "min_load")
    )
    for heading in [asked] if isinstance(asked, str | int) else as_list(asked, "share"):
        name, values = _column(str(heading), problem, assembly)
        figures = [(value or 0) * is_stop for value, is_stop in zip(values, stops, strict=True)]
        least, most = _bounds(figures, len(team), within, name)
        if figures not in kinds:
            kinds.append(figures)
            names.append(name)
            for own in (*mosts, *leasts):
                own.append(None)
        kind = kinds.index(figures)
        assembly.shares.setdefault(kind, Share(kind, most, tuple(own[kind] for own in mosts)))
        for own in mosts:
            own[kind] = most if own[kind] is None else min(most, own[kind])
        for own in leasts:
            own[kind] = max(least, own[kind] or 0)
        assembly.notes.append(_note(problem, name, least, most, within))
    for member, own_mosts, own_leasts in zip(team, mosts, leasts, strict=True):
        member["capacity"] = own_mosts if kinds[1:] else own_mosts[0]
        member["min_load"] = [own or 0 for own in own_leasts] if kinds[1:] else own_leasts[0]
        if isinstance(counts := member["stops"], list):
            member["stops"] = [max(1, counts[0]), counts[1]]
    demands = list(map(list, zip(*kinds, strict=True))) if kinds[1:] else kinds[0]
    return replaced(data, demands=demands, salesmen=team)


def _kinds(demands: Any) -> list[list[Cost]]:
    """Return the figures of each kind of load."""
    if demands is None:
        return []
    width = max(len(own) if isinstance(own, tuple | list) else 1 for own in demands)
    rows = ([figure or 0 for figure in _listed(own, width)] for own in demands)
    return list(map(list, zip(*rows, strict=True)))


def _listed(entry: Any, length: int) -> list[Any]:
    return list(entry) if isinstance(entry, tuple | list) else [entry] * length


def _column(asked: str, problem: Problem, assembly: Assembly) -> tuple[str, Sequence[Cost | None]]:
    columns = assembly.places.raw if assembly.places else []
    key = name_key(asked)
    found = [own for own in columns if name_key(own.heading) == key or own.typed_name == asked]
    found = found or [own for own in columns if name_key(without_remark(own.heading)) == key]
    if len({own.heading for own in found}) > 1:
        raise InputError(f"share: {shown(asked)} may be {found[0].name} or {found[1].name}.")
    if found:
        assembly.read_columns.append(found[0])
        assembly.notes += found[0].notes_on_sums
        return found[0].heading or asked, found[0].amounts().values
    if key == name_key(_STOPS):
        return _STOPS, [1] * len(problem.cities)
    stated = getattr(problem, _KEYS.get(key.replace("_", "").removesuffix("s"), ""), None)
    if len(kinds := _kinds(stated)) == 1:
        return asked, kinds[0]
    hint = suggestion(asked, [*(own.heading for own in columns), _STOPS.lower()])
    raise InputError(
        f"share: the places have no column {shown(asked)}."
        + (hint or " Name a column of figures, or 'stops'.")
    )


def _bounds(figures: list[Cost], routes: int, within: Fraction, name: str) -> tuple[Cost, Cost]:
    equal = Fraction(math.fsum(figures)) / routes
    if equal <= 0:
        raise InputError(f"share: {shown(name)} adds up to 0, so there is nothing to share.")
    least, most = equal * (1 - within), equal * (1 + within)
    if name == _STOPS:
        # Seven stops between two are three and four, however strict the limit.
        return min(math.ceil(least), math.floor(equal)), max(math.floor(most), math.ceil(equal))
    if all(figure == int(figure) for figure in figures):
        if math.ceil(least) > equal or math.floor(most) < equal:
            raise InputError(
                f"share: {shown(name)} is in whole numbers, which cannot all be within "
                f"{float(100 * within):g}% of {float(equal):.6g}. Allow more with --within."
            )
        return math.ceil(least), math.floor(most)
    return float(least), float(most)


def _note(problem: Problem, name: str, least: Cost, most: Cost, within: Fraction) -> str:
    has_days = any(member.day is not None for member in problem.salesmen)
    limit = "" if name == _STOPS else f", within {float(100 * within):g}% of an equal share"
    note = (
        f"each {'working day' if has_days else 'salesman'} has {least:,.8g} to {most:,.8g} of "
        f"{shown(name)}{limit}"
    )
    return note + ", as if no place is left out" * bool(data_of(problem).optional)
