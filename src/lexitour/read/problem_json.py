"""The problem JSON. `Problem` checks the values; the keys are checked here.

A program that writes the JSON from a sheet may quote numbers, or change the case of a word.
"""

import re
from collections.abc import Collection
from functools import cached_property
from typing import Any

from lexitour.constraints.clock.keys import Break
from lexitour.model.errors import InputError, check_keys, shown
from lexitour.model.stored import check_format
from lexitour.model.team import MOST_SALESMEN, OPEN
from lexitour.problem import PROBLEM_FORMAT, RULE_KEYS
from lexitour.read.limits import check_cities
from lexitour.read.notation import figure_of, is_doubtful, is_id
from lexitour.salesman import OWN_KEYS, SALESMAN_KEYS

_OF_A_RESULT = {"routes", "status"}
_FIGURES = (
    "costs",
    *(key.name for key in RULE_KEYS if key.holds == "figures" and not key.is_by_city),
    "points",
    *(key.name for key in RULE_KEYS if key.holds == "figures" and key.is_by_city),
)
_WORDS = ("by", "metric", "objective", *(key.name for key in RULE_KEYS if key.holds == "words"))
_OTHER_RULES = [key.name for key in RULE_KEYS if key.holds not in ("figures", "words")]
_ARGUMENTS = ("cities", *_FIGURES, *_WORDS, "depot", "salesmen", *_OTHER_RULES)
_OF_SALESMEN = [key.name for key in RULE_KEYS if key.holds == "salesmen"]
_OWN_FIGURES = ("stops", *(key.name for key in OWN_KEYS if key.holds == "figures"))
_TIMES = {key.name for key in RULE_KEYS if key.holds == "times"}
_OWN_TIMES = {key.name for key in OWN_KEYS if key.holds == "times"}
_OWN_CITIES = [key.name for key in OWN_KEYS if key.holds == "cities"]
_OWN_FLAGS = [key.name for key in OWN_KEYS if key.holds == "flags"]


class _Names(frozenset[str]):
    @cached_property
    def has_numbers(self) -> bool:
        return any(map(str.isdecimal, self))


def has_legs(given: dict[str, Any]) -> bool:
    return any(key.strip().lower() in ("costs", "cost", "points") for key in given)


def is_plainly_a_problem(given: dict[str, Any]) -> bool:
    """Other JSON has no such keys, and may describe each place with an object."""
    if any(key.strip().lower() == "salesmen" for key in given) or given.keys() >= _OF_A_RESULT:
        return True
    lists = (value for value in given.values() if isinstance(value, list) and value)
    return has_legs(given) and not any(isinstance(value[0], dict) for value in lists)


def arguments(given: dict[str, Any]) -> dict[str, Any]:
    given = _with_plain_keys(given, ("format", *_ARGUMENTS))
    check_format(unquoted(given.get("format")), PROBLEM_FORMAT)
    if given.keys() >= _OF_A_RESULT:
        raise InputError("this is a result, not a problem.")
    for key in SALESMAN_KEYS:
        if key in given and key not in ("name", *_ARGUMENTS):
            raise InputError(
                f"""the key '{key}' belongs to a salesman: "salesmen": [{{"{key}": 3}}]."""
            )
    check_keys(given, ("format", *_ARGUMENTS))
    stated = {key: given[key] for key in _ARGUMENTS if given.get(key) is not None}
    _check_sizes(stated)
    cities = stated["cities"] if isinstance(stated.get("cities"), list) else []
    names = _Names(map(str, cities))
    for key, value in stated.items():
        if key in _FIGURES:
            stated[key] = unquoted(value)
        elif key in _TIMES:
            stated[key] = _unquoted_times(value)
        elif key in _WORDS and isinstance(value, str):
            stated[key] = value.strip().lower()
        elif key == "depot":
            stated[key] = _reference(value, names)
        elif key == "salesmen":
            is_list = isinstance(value, list)
            stated[key] = [_salesman(own, names) for own in value] if is_list else unquoted(value)
    for key in _OF_SALESMEN:
        if isinstance(stated.get(key), list):
            stated[key] = _lists_of_salesmen(stated[key], stated.get("salesmen"))
    return stated


def _check_sizes(stated: dict[str, Any]) -> None:
    sizes = {key: len(value) for key, value in stated.items() if isinstance(value, list)}
    check_cities(max(sizes.get("cities", 0), sizes.get("points", 0)))
    if (team := sizes.get("salesmen", 0)) > MOST_SALESMEN:
        raise InputError(f"there are {team:,} salesmen, above the limit of {MOST_SALESMEN:,}.")


def _with_plain_keys(given: dict[str, Any], known: Collection[str]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in given.items():
        plain = "_".join(key.lower().split())
        if plain in members:
            raise InputError(f"the key {shown(plain)} is given twice.")
        members[plain if plain in known else key] = value
    return members


def unquoted(value: Any) -> Any:
    if isinstance(value, list):
        return value if set(map(type, value)) <= {int, float} else list(map(unquoted, value))
    if not isinstance(value, str) or (figure := figure_of(value)) is None or figure.unit:
        return value
    if "," in value and is_doubtful(value):
        raise InputError(
            f"{shown(value)} may have three decimals, or a mark for thousands. "
            "Write it as a JSON number."
        )
    return figure.value


def _unquoted_times(value: Any) -> Any:
    """Leave text such as "8.30" or "0830", which may be a time of day, for `Problem` to refuse."""
    if isinstance(value, list):
        return list(map(_unquoted_times, value))
    if isinstance(value, dict):
        members = _with_plain_keys(value, Break._fields)
        return {key: _unquoted_times(own) for key, own in members.items()}
    if isinstance(value, str) and re.fullmatch(r"\s*(0\d+|\d\d?[.,][0-5]\d)\s*", value):
        return value
    return unquoted(value)


def _reference(value: Any, names: _Names) -> Any:
    """Text that is no name may be a name with stray spaces, or a quoted position."""
    if not isinstance(value, str) or value in names:
        return value
    text = value.strip()
    if text in names:
        return text
    return int(text) if is_id(text) and not names.has_numbers else value


def _salesman(given: Any, names: _Names) -> Any:
    if not isinstance(given, dict):
        return given
    member = _with_plain_keys(given, SALESMAN_KEYS)
    for key, value in member.items():
        if key in _OWN_FIGURES:
            member[key] = unquoted(value)
        elif key in _OWN_TIMES:
            member[key] = _unquoted_times(value)
        elif key in _OWN_CITIES:
            member[key] = _reference(value, names)
            if isinstance(own := member[key], str) and own not in names:
                member[key] = OPEN if own.strip().lower() == OPEN else own
        elif key in _OWN_FLAGS and isinstance(value, str):
            member[key] = {"true": True, "false": False}.get(value.strip().lower(), value)
    return member


def _lists_of_salesmen(entries: list[Any], team: object) -> list[Any]:
    members = team if isinstance(team, list) else []
    names = _Names(
        str(member.get(key))
        for member in members
        if isinstance(member, dict)
        for key in ("name", "person")
    )
    return [
        [_reference(who, names) for who in entry]
        if isinstance(entry, list)
        else _reference(entry, names)
        for entry in entries
    ]
