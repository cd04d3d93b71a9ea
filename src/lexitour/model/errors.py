"""The package's error, and the small checks that raise it."""

import math
import re
from collections.abc import Collection, Iterable, Mapping
from numbers import Integral, Real
from typing import Any, TypeVar

import numpy as np

Choice = TypeVar("Choice", bound=str)


class InputError(ValueError):
    """The input cannot be used. The message names the place and the cause."""


def shown(value: object) -> str:
    """Quote a user's value for a message: short, and with control characters escaped."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, int) and abs(value) >= 10**40:
        return "a number of over 40 digits"
    if isinstance(value, float) and math.isnan(value):
        return "NaN"
    text = "null" if value is None else repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """Return "1 stop" or "3 stops"."""
    return f"{shown(count)} {noun if count == 1 else plural or noun + 's'}"


def suggestion(word: object, known: Iterable[str], closeness: float = 0.6) -> str:
    """Return " Did you mean 'x'?" for the nearest known word, or nothing if none is near."""
    from difflib import get_close_matches

    by_folded = {name.casefold(): name for name in known}
    near = get_close_matches(str(word).casefold(), by_folded, n=1, cutoff=closeness)
    return f" Did you mean {shown(by_folded[near[0]])}?" if near else ""


def quotes_hint(value: object) -> str:
    """Return advice for a number that was written as text, or nothing for any other value."""
    quoted = isinstance(value, str) and re.fullmatch(r"\s*-?\d+(\.\d+)?\s*", value)
    return " Write it without quotes." if quoted else ""


def one_of(value: object, choices: Collection[Choice], place: str) -> Choice:
    if isinstance(value, str):
        for choice in choices:
            if value == choice:
                return choice
    raise InputError(
        f"{place}: {shown(value)} is not one of {', '.join(choices)}.{suggestion(value, choices)}"
    )


def whole_number(value: Any, place: str, least: int = 0) -> int:
    if type(value) is int and value >= least:
        return value
    whole = isinstance(value, Integral) or (isinstance(value, Real) and float(value).is_integer())
    if isinstance(value, bool) or not whole or value < least:
        raise InputError(
            f"{place}: {shown(value)} is not a whole number of {least} or more.{quotes_hint(value)}"
        )
    return int(value)


def as_list(value: Any, place: str, wanted: str = "a list") -> list[Any]:
    """Return the items of a list, tuple, array or other ordered collection."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if not isinstance(value, Collection) or isinstance(value, str | bytes | Mapping | set):
        raise InputError(f"{place}: expected {wanted}, not {shown(value)}.")
    return list(value)


def check_callback(given: object, place: str) -> None:
    if given is not None and not callable(given):
        raise InputError(f"{place}: expected a function, not {shown(given)}.")


def check_keys(given: Mapping[str, object], known: Collection[str]) -> None:
    """Refuse a key that would otherwise be ignored."""
    for key in given:
        if key not in known:
            hint = suggestion(key, known) or f" The keys are {', '.join(known)}."
            raise InputError(f"unknown key {shown(key)}.{hint}")
