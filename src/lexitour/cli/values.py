"""The syntax of the options' values. Each function is a `type` for argparse."""

import re
from argparse import ArgumentTypeError
from collections.abc import Iterable
from contextlib import suppress
from itertools import chain

from lexitour.model.errors import shown
from lexitour.model.team import Stops, TeamStops, stops_in


def figure_or_text(text: str) -> float | str:
    for kind in (int, float):
        with suppress(ValueError):
            return kind(text)
    return text


def stops(text: str) -> TeamStops:
    if text.strip().lower() == "even":
        return "even"
    return [_stops_item(item) for item in text.split(",")]


def _stops_item(text: str) -> Stops:
    if (item := stops_in(text)) is None:
        raise ArgumentTypeError(
            f"{shown(text)} is not a count or a range. Write 4,3,2 or 2-5 or 3- or even"
        )
    return item


def sizes(text: str) -> Iterable[int]:
    ranges = []
    for item in text.split(","):
        size = stops_in(item)
        least, most = (size, size) if size is None or isinstance(size, int) else size
        if not least or most is None or most < least:
            raise ArgumentTypeError(f"{shown(item)} is not a size or a range, such as 4 or 1-6")
        ranges.append(range(least, most + 1))
    return chain(*ranges)


def columns(text: str) -> list[tuple[str, str]]:
    items = [item.partition("=") for item in re.split(r",(?=\s*\w+\s*=)", text)]
    if not all(column.strip() for _, _, column in items):
        raise ArgumentTypeError(f"{shown(text)} is not of the form lat=2,lon=3 or cost=minutes")
    return [(role.strip().lower(), column.strip()) for role, _, column in items]


def whole(text: str) -> int:
    try:
        return int(text)
    except ValueError:
        raise ArgumentTypeError(f"{shown(text)} is not a whole number") from None


def figures(text: str) -> list[float]:
    items = text.split(",")
    if any(re.fullmatch(r"0\d+", item) for item in items[1:]):
        raise ArgumentTypeError(f"{shown(text)}: a comma parts two salesmen. Write 1000, not 1,000")
    return [
        int(item) if re.fullmatch(r"\s*\d{1,100}\s*", item) else _number(item, "a number, or inf")
        for item in items
    ]


def cost(text: str) -> float:
    return _number(text, "a number")


def seconds(text: str) -> float:
    return _number(text, "a number of seconds, or inf")


def work_units(text: str) -> float:
    return _number(text, "a number of work units")


def share(text: str) -> float:
    with suppress(ValueError):
        part = float(text.strip().removesuffix("%")) / (100 if "%" in text else 1)
        if 0 <= part <= 1:
            return part
    raise ArgumentTypeError(
        f"{shown(text)} is not a share from 0 to 1. For two percent, write 0.02 or 2%"
    )


def _number(text: str, expected: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise ArgumentTypeError(f"{shown(text)} is not {expected}") from None
