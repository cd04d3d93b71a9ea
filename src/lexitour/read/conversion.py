"""Brings figures that are added or compared into one unit, and keeps apart those that have none.

Service, skip costs and a route's limit take the unit of the costs. A limit on loads takes theirs.
"""

from collections.abc import Collection
from typing import Any

from lexitour.model.errors import InputError
from lexitour.model.warning import InputWarning
from lexitour.read.files import naming
from lexitour.read.hints import LOAD, LOAD_LIMIT, RULE_KEYS
from lexitour.read.parts import Assembly, Column, Legs, Places, Roster
from lexitour.read.units import CURRENCIES, UNITS, Unit, converted, unit_called


def convert_units(
    assembly: Assembly,
    places: Places | None,
    roster: Roster | None,
    overridden: Collection[str],
) -> None:
    """`overridden` has the salesmen's rules for which an option replaces the team's column."""
    unit = assembly.unit_of_costs
    has_factors = "factor" in overridden or any(
        member.get("factor", 1) != 1 for member in (roster.members if roster else ())
    )

    def target(column: Column) -> Unit | None:
        # A factor may be the price of a km.
        is_price = has_factors and column.unit and column.unit.quantity in CURRENCIES
        return column.unit if is_price else unit

    for role, column in places.columns.items() if places else ():
        if role != LOAD and places is not None:
            with naming(places.place):
                _convert_by_city(assembly, role, column, target(column))
    for role, column in roster.columns.items() if roster else ():
        if role not in overridden and roster is not None:
            loads = places.columns.get(LOAD) if places else None
            with naming(roster.place):
                if role != LOAD_LIMIT:
                    _convert_by_salesman(assembly, roster, role, column, target(column))
                elif loads and loads.unit and column.unit:
                    _check_loads_compare(column, column.unit, loads, loads.unit)
                    _convert_by_salesman(assembly, roster, role, column, loads.unit)


def unit_of_costs(assembly: Assembly, legs: Legs | None, metric: str | None) -> Unit | None:
    """`metric` is the option, which overrides the file's."""
    places, arguments = assembly.places, assembly.arguments
    if legs is not None:
        return legs.heading_unit or unit_called(legs.unit)
    if places is None:
        is_on_globe = (metric or arguments.get("metric")) in ("haversine", "tsplib-geo")
        return (
            UNITS["km"] if is_on_globe and "costs" not in arguments else unit_called(assembly.unit)
        )
    return UNITS["km"] if places.metric == "haversine" else places.unit_of_axes


def _convert_by_city(assembly: Assembly, role: str, column: Column, target: Unit | None) -> None:
    given = assembly.arguments.pop(RULE_KEYS[role])
    figures = _in_unit(assembly, role, column, given, target)
    if figures is not None:
        assembly.arguments[RULE_KEYS[role]] = figures
        if role == "skip_cost":
            assembly.name_unit("skipped", column.unit if figures is given else target)
    if figures is not given and column.cells is not None and column.cells not in assembly.extras:
        assembly.extras += (column.cells,)


def _convert_by_salesman(
    assembly: Assembly, roster: Roster, role: str, column: Column, target: Unit | None
) -> None:
    given = [member.pop(role, None) for member in roster.members]
    figures = _in_unit(assembly, role, column, given, target)
    for member, figure in zip(roster.members, figures or (), strict=False):
        if figure is not None:
            member[role] = figure


def _check_loads_compare(limits: Column, unit: Unit, loads: Column, load_unit: Unit) -> None:
    if unit.quantity != load_unit.quantity:
        raise InputError(
            f"{limits.name} is in {unit.name}, but the places' {loads.name} is in "
            f"{load_unit.name}. Give both in one unit, or plan without this limit: "
            f"--columns ignore={limits.typed_name}."
        )


def _in_unit(
    assembly: Assembly, role: str, column: Column, figures: list[Any], target: Unit | None
) -> list[Any] | None:
    """Return the figures in the target's unit, or None if the column cannot serve."""
    unit = column.unit
    if unit is None or all(figure is None for figure in figures):
        return figures
    if role == "service" and not any(figures):
        return figures
    if target is not None and unit.quantity != target.quantity:
        clash = f"{column.name} is in {unit.name}, but the costs are in {target.name}"
        advice = f"Give a table of costs in {unit.name}, with the places under --places"
        if (unit.quantity, target.quantity) == ("time", "length") and role != "skip_cost":
            advice = "To count it as time, give an average speed in km/h, such as --speed 30"
        if column.is_told and unit.size is not None:
            raise InputError(f"{clash}, so it cannot be {role}. {advice}.")
        if column.is_told:
            return figures
        _leave_unread(assembly, role, column, f"{clash}, so it is not read as {role}. {advice}")
        return None
    if target is not None and unit.size and target.size:
        if unit.size == target.size:
            return figures
        assembly.notes.append(f"{column.name} is converted from {unit.name} to {target.name}")
        return converted(figures, unit.size / target.size)
    if unit.size is None and target is not None and target.size:
        assembly.notes.append(f"{column.name} is taken to be in {target.name}")
    if column.is_told or (unit.size is None and (target or not column.needs_known_unit)):
        return figures
    doubt = f"{column.name} is in {unit.name}, but the unit of the costs is not known"
    confirm = f"If they are in {unit.name} too, say so with --columns {role}={column.typed_name}"
    if column.needs_known_unit:
        _leave_unread(assembly, role, column, f"{doubt}, so it is not read as {role}. {confirm}")
        return None
    message = (
        f"{doubt}, so it is read as it stands. {confirm}. If not, write their unit in their "
        f"heading or corner, or plan without the column: --columns ignore={column.typed_name}."
    )
    assembly.warnings.append(InputWarning("unit_unknown", message))
    return figures


def _leave_unread(assembly: Assembly, role: str, column: Column, cause: str) -> None:
    said = f"{role} is {column.name}"
    assembly.notes[:] = [
        f"{column.name} is not read as {role}" if note.startswith(said) else note
        for note in assembly.notes
    ]
    message = f"{cause}, or else plan without the column: --columns ignore={column.typed_name}."
    assembly.warnings.append(InputWarning("other_unit", message))
