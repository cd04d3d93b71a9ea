"""Whose stop a row is, where its cell `salesman` and its place in the table disagree.

Either the row was moved and its cell left alone, or the cell was changed and the row left alone.
The row's number and running cost show which, as they still fit the route that it was written in.
"""

from bisect import bisect
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from lexitour.model.errors import InputError, shown
from lexitour.model.names import joined
from lexitour.model.warning import InputWarning
from lexitour.plans.row import PlanRow, was_below


class Owner(NamedTuple):
    """The person whose sheet it is. Each route is a name, and a position as in a `PlanRow`."""

    name: str
    routes: list[tuple[str, float | None]]


def on_own_sheet(rows: Sequence[PlanRow], owner: Owner) -> list[PlanRow]:
    """A row that was typed here, or brought from another's sheet, joins the route around it."""
    names = {name for name, _ in owner.routes}
    homes = [
        at
        for at, row in enumerate(rows)
        if row.salesman in names and (row.position is None or row.whose("person") == owner.name)
    ]
    placed, at_home = list(rows), set(homes)
    for at, row in enumerate(rows):
        if at in at_home or (row.salesman and _was_written_here(rows, at, owner)):
            continue
        if not owner.routes[1:]:
            name, position = owner.routes[0]
            placed[at] = row.given_to(PlanRow(name, "", "", {"person": owner.name}, "", position))
        elif not homes:
            raise InputError(
                f"{rows[at].place}: {owner.name} has several routes. Say in the column 'salesman' "
                f"which this stop is on, such as {shown(owner.routes[0][0])}."
            )
        else:
            above, below = homes[: bisect(homes, at)], homes[bisect(homes, at) :]
            goes_on = above and (not below or rows[above[-1]].kind != "end")
            placed[at] = rows[at].given_to(rows[above[-1] if goes_on else below[0]])
    return placed


def _was_written_here(rows: Sequence[PlanRow], at: int, owner: Owner) -> bool:
    if person := rows[at].whose("person"):
        return person == owner.name
    pairs = pairwise(rows[max(0, at - 1) : at + 2])
    return any(was_below(*own) and own[0].salesman != own[1].salesman for own in pairs)


def with_neighbours_salesmen(rows: Sequence[PlanRow]) -> list[PlanRow]:
    """A row that never had a salesman is his whose rows it was put between."""
    filled = list(rows)
    for above, below in pairwise(at for at, row in enumerate(rows) if row.salesman):
        for at in range(above + 1, below) if rows[above].route == rows[below].route else ():
            if rows[at].kind != "stop":
                filled[at] = rows[at].given_to(rows[above])
    return filled


def with_moves_followed(rows: Sequence[PlanRow]) -> list[PlanRow]:
    """Give a route the rows that were moved between its start and its end."""
    runs = list(_foreign_runs(rows))
    foreign = {at for _, run in runs for at in run}
    settled = {
        (row.route, row.number("order")): row
        for at, row in enumerate(rows if runs else ())
        if at not in foreign
    }

    def fits(row: PlanRow, route: tuple[str, float | None]) -> bool:
        order = row.number("order") or 0
        above, below = settled.get((route, order - 1)), settled.get((route, order + 1))
        # A first stop would fit any start.
        has_above = above is not None and above.kind != "start" and was_below(above, row)
        is_gap = (route, order) not in settled
        return is_gap and (has_above or (below is not None and was_below(row, below)))

    placed = list(rows)
    for host, run in runs:
        was_moved = any(fits(rows[at], rows[at].route) for at in run)
        if was_moved and not any(fits(rows[at], host.route) for at in run):
            for at in run:
                placed[at] = rows[at].given_to(host)
    return placed


def _foreign_runs(rows: Sequence[PlanRow]) -> Iterator[tuple[PlanRow, list[int]]]:
    """Yield a route's start with each run of another's rows inside it. A sorted table has none."""
    bases = [at for at, row in enumerate(rows) if row.is_base]
    kinds = [rows[at].kind for at in bases]
    if kinds[:2] == ["start", "start"] and kinds[-2:] == ["end", "end"]:
        return
    for first, last in pairwise(bases):
        start, end = rows[first], rows[last]
        if (start.kind, end.kind, start.route) == ("start", "end", end.route):
            for route, run in groupby(range(first + 1, last), lambda at: rows[at].route):
                if route != start.route:
                    yield start, list(run)


def doubts_about_strays(rows: Sequence[PlanRow]) -> list[InputWarning]:
    """Name the rows that stand apart from their own route."""
    runs = [list(run) for _, run in groupby(rows, lambda row: row.route)]
    homes: dict[object, list[PlanRow]] = {}
    for run in sorted(runs, key=lambda run: (any(row.is_base for row in run), len(run))):
        homes[run[0].route] = run
    strays = [
        (row, above[0].salesman)
        for above, run, below in zip(runs, runs[1:], runs[2:], strict=False)
        if above[0].route == below[0].route
        and homes[run[0].route] is not run
        and not any(row.is_base for row in run)
        and len(run) <= len(above) + len(below)
        for row in run
    ]
    if not strays:
        return []
    row, among = strays[0]
    names = [own.name for own, _ in strays[1:]]
    others = f" The same goes for {joined(names)}." if names else ""
    message = (
        f"{row.name} ({row.place}) stands among the stops of {among}, but its cell says "
        f"{row.salesman}, and is taken by its cell.{others} To give a stop to someone else, change "
        "that cell, and move the row to its place in his route."
    )
    return [InputWarning("stray_rows", message)]
