"""What a table of vehicles adds to a team: how many of each, and what each costs."""

import re
from collections import Counter
from collections.abc import Collection
from typing import Any

from lexitour.model.errors import InputError, shown
from lexitour.read.names import name_key
from lexitour.read.parts import Assembly, Roster
from lexitour.read.raw_columns import RawColumn, reading, with_role
from lexitour.read.sheets.headings import unit_in
from lexitour.read.teams.cells import charges_in, marks_in, only
from lexitour.read.units import CURRENCIES, converted, unit_called

_PER = re.compile(r"\bper\b|_per_|/", re.IGNORECASE)


def enter_prices(assembly: Assembly, roster: Roster, overridden: Collection[str]) -> None:
    if (columns := with_role(roster.raw, "unit_cost")) and "factor" not in overridden:
        with reading(assembly, "unit_cost", columns):
            _enter_unit_costs(assembly, roster, only(columns, "unit_cost"))
    if (columns := with_role(roster.raw, "fixed_cost")) and "fixed_cost" not in overridden:
        with reading(assembly, "fixed_cost", columns):
            is_priced = has_prices(roster, overridden)
            charges = charges_in(only(columns, "fixed_cost"), assembly, is_priced)
            for member, charge in zip(roster.members, charges, strict=True):
                member |= {"fixed_cost": charge} if charge else {}


def has_prices(roster: Roster | None, overridden: Collection[str]) -> bool:
    """A factor may be the price of a km."""
    members = roster.members if roster else ()
    return "factor" in overridden or any("factor" in member for member in members)


def _enter_unit_costs(assembly: Assembly, roster: Roster, column: RawColumn) -> None:
    """The price of a km or an hour is a factor."""
    price, _, per = _PER.sub("\n", column.heading).partition("\n")
    spelt = (unit_in(word) for word in re.findall(r"[^\W\d]+|[€$£]", f"{per} {price}"))
    units = [unit for word in spelt if (unit := unit_called(word))]
    base = next((unit for unit in units if unit.quantity not in CURRENCIES), None)
    costs = assembly.unit_of_costs
    if has_prices(roster, ()) or "service" in assembly.arguments:
        raise InputError("a price cannot go with a factor, or with a service that is a cost.")
    if base and costs and base.quantity != costs.quantity:
        raise InputError(f"the costs are in {costs.name}, and not in {base.name}.")
    prices = column.figures().values
    if unpriced := [row for row, own in enumerate(prices) if not own]:
        raise column.fault(unpriced[0], "is no price")
    if base and base.size and costs and costs.size:
        prices = converted(prices, costs.size / base.size)
    elif base:
        assembly.notes.append(f"the costs are taken to be in {base.name}")
    limit = roster.columns.get("max_cost")
    limits_travel = limit and limit.unit and limit.unit.quantity not in CURRENCIES
    for member, own in zip(roster.members, prices, strict=True):
        member["factor"] = own
        if limits_travel and "max_cost" in member:
            member["max_cost"] *= own
    assembly.unit = None
    assembly.name_unit(
        "priced_routes", next((own for own in units if own.quantity in CURRENCIES), None)
    )


def enter_staying_home(assembly: Assembly, roster: Roster) -> None:
    if columns := with_role(roster.raw, "may_stay_home"):
        with reading(assembly, "may_stay_home", columns):
            marks = marks_in(only(columns, "may_stay_home"), yes=("optional",))
            for member, mark in zip(roster.members, marks, strict=True):
                member["may_stay_home"] = bool(mark)


def rows_of_fleet(assembly: Assembly, roster: Roster) -> list[int]:
    """Return each salesman's row. A fleet is there to be chosen from, so any may stay home."""
    is_fleet = roster.has_types or any("fixed_cost" in member for member in roster.members)
    if is_fleet and "may_stay_home" not in roster.members[0]:
        assembly.notes.append("any of them may stay home")
        for member in roster.members:
            member["may_stay_home"] = True
    counts = roster.counts or [1] * len(roster.members)
    return [row for row, count in enumerate(counts) for _ in range(count)]


def numbered_members(assembly: Assembly, roster: Roster, rows: list[int]) -> list[dict[str, Any]]:
    """Three of the type Van are Van 1, Van 2 and Van 3."""
    counts, seen = Counter(rows), Counter[int]()
    taken = {name_key(member.get("name", "")) for member in roster.members}
    members = []
    for row in rows:
        members.append(member := dict(roster.members[row]))
        seen[row] += 1
        if counts[row] > 1 and (kind := member.get("name")):
            member["name"] = f"{kind} {seen[row]}"
            if name_key(member["name"]) in taken:
                raise InputError(f"a second salesman would be called {shown(member['name'])}.")
            assembly.types.setdefault(kind, []).append(member["name"])
    return members
