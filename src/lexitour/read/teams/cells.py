"""What the cells of the team rules have in common."""

import re

from lexitour.model.costs import Cost
from lexitour.model.errors import InputError
from lexitour.read.notation import NO, YES
from lexitour.read.parts import Assembly
from lexitour.read.raw_columns import RawColumn
from lexitour.read.units import CURRENCIES, converted

_TICKS = ("\u2713", "\u2714", "\u2611", "\u2705")


def items_in(text: str) -> list[str]:
    return [item for item in map(str.strip, re.split(r"[;,|\n]| [/+&] ", text)) if item]


def marks_in(
    column: RawColumn, yes: tuple[str, ...] = (), no: tuple[str, ...] = ()
) -> list[bool | None]:
    """Read yes or no, with None for a blank. `yes` and `no` are further words for them."""
    marks = {"": None} | dict.fromkeys((*YES, *_TICKS, *yes), True)
    marks = dict.fromkeys((*NO, *no), False) | marks
    texts = [text.lower() for text in column.texts()]
    for row, text in enumerate(texts):
        if text not in marks:
            raise column.fault(row, "is not yes or no")
    return [marks[text] for text in texts]


def only(columns: list[RawColumn], role: str) -> RawColumn:
    if columns[1:]:
        raise InputError(f"only one can be read: --columns {role}={columns[0].typed_name}.")
    return columns[0]


def charges_in(column: RawColumn, assembly: Assembly, has_prices: bool) -> list[Cost | None]:
    """Return figures in the unit of the costs. With `has_prices`, the legs are paid in money."""
    values, unit = column.amounts()
    kind = "fixed" if column.role == "fixed_cost" else "moved"
    target = assembly.unit_of_costs
    if unit is None:
        return values
    if target is not None and unit.quantity == target.quantity and not has_prices:
        if unit.size and target.size and unit.size != target.size:
            assembly.notes.append(f"{column.name} is converted from {unit.name} to {target.name}")
            values, unit = converted(values, unit.size / target.size), target
        assembly.name_unit(kind, unit)
        return values
    if target is None or (has_prices and unit.quantity in CURRENCIES) or column.is_told:
        assembly.name_unit(kind, unit)
        return values
    raise InputError(
        f"the figures are in {unit.name}, but the costs are in "
        f"{'money' if has_prices else target.name}. Price the legs in a column of the team, such "
        f"as 'Cost per km', or add the figures as they stand: --columns "
        f"{column.role}={column.typed_name}."
    )
