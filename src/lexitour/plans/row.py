"""One row of a table of stops, and what its figures tell of where it stood as it was written."""

from collections.abc import Mapping
from typing import NamedTuple

from lexitour.read.notation import figure_of
from lexitour.read.sheets.grid import Cell, text_in

# A spreadsheet program may save a CSV with the two decimals that it shows.
_ROUNDING = 0.021


class PlanRow(NamedTuple):
    """A row's text as it stands. `salesman` is empty if the table does not say whose it is.

    `cells` has the whole row by its headings, in lower case. `place` names it in a message.
    `position` is the salesman's in the team, and is given only if several have his name.
    """

    salesman: str
    name: str
    kind: str
    cells: Mapping[str, Cell]
    place: str
    position: float | None = None

    @property
    def route(self) -> tuple[str, float | None]:
        return self.salesman, self.position

    @property
    def is_base(self) -> bool:
        return self.kind in ("start", "end")

    def text(self, heading: str) -> str:
        return text_in(self.cells.get(heading, ""))

    def number(self, heading: str) -> float | None:
        if not isinstance(cell := self.cells.get(heading, ""), str):
            return cell
        # These columns are written without a mark for thousands, but may be shown with one.
        figure = figure_of(cell, "," if cell.rfind(",") > cell.rfind(".") else ".")
        return None if figure is None else figure.value

    def given_to(self, other: "PlanRow") -> "PlanRow":
        """Return it as a row of the other's route."""
        cells = {own: other.whose(column) for column, own in self._of_route if own in self.cells}
        return self._replace(
            salesman=other.salesman, position=other.position, cells={**self.cells, **cells}
        )

    def whose(self, column: str) -> str:
        """Return the route's "person" or "day", if the team has these."""
        return self.text(dict(self._of_route)[column])

    @property
    def _of_route(self) -> list[tuple[str, str]]:
        """These headings give way to the user's own."""
        return [
            (own, f"{own} (plan)" if f"{own} (plan)" in self.cells else own)
            for own in ("person", "day")
        ]


def counts_on(above: PlanRow, row: PlanRow) -> bool:
    return row.number("order") == (above.number("order") or 0) + 1


def adds_up(above: PlanRow, row: PlanRow) -> bool:
    """Tell whether a row's running cost follows from that of another."""
    before, after = above.number("running_cost"), row.number("running_cost")
    if before is None or after is None:
        return False
    return abs(before + _cost(row) - after) <= _ROUNDING + 1e-9 * abs(after)


def is_free(row: PlanRow) -> bool:
    return abs(_cost(row)) <= _ROUNDING


def was_below(above: PlanRow, row: PlanRow) -> bool:
    """Tell whether the two were written one after the other."""
    return counts_on(above, row) and adds_up(above, row)


def _cost(row: PlanRow) -> float:
    return (row.number("leg_cost") or 0) + (row.number("service") or 0)
