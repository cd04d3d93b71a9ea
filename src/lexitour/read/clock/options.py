"""The options that give one time for all, each as a column with a single cell."""

from collections.abc import Mapping
from numbers import Real

from lexitour.model.errors import InputError, shown
from lexitour.read.parts import TimeColumn


def option_columns(given: Mapping[str, object]) -> dict[str, TimeColumn]:
    """`given` has the options by their roles."""
    return {role: _column(role, value) for role, value in given.items() if value is not None}


def _column(role: str, value: object) -> TimeColumn:
    name = f"--{role.replace('_', '-')}"
    is_list = isinstance(value, list | tuple) and role in ("shift", "break")
    items = list(value) if is_list and isinstance(value, list | tuple) else [value]
    if not all(isinstance(item, str | Real) and not isinstance(item, bool) for item in items):
        raise InputError(f"{name}: expected text or a number, not {shown(value)}.")
    text = (" to " if role == "shift" else ";").join(map(str, items))
    if "," in text and role != "break":
        raise InputError(
            f"{name}: {shown(text)} has a comma, but this option takes one value for all. Write "
            "decimals with a point, and give values that differ in a table."
        )
    return TimeColumn(name, "", [text], lambda _: name, is_told=True, is_option=True)
