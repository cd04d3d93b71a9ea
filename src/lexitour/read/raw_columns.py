"""Columns whose meaning depends on the other tables or on an option, and so are read late.

Until then they count as unread. One that cannot be read stays so, with a warning.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Protocol

from lexitour.model.costs import Cost
from lexitour.model.errors import InputError, shown
from lexitour.model.names import joined
from lexitour.model.warning import InputWarning
from lexitour.read.names import listed
from lexitour.read.notation import BLANKS, is_error_value
from lexitour.read.units import Unit

# For each new row the old one, or None for a blank.
Rows = Sequence[int | None]
COPIED = "copied, but not read"


def picked(cells: Sequence[Any], rows: Rows, blank: object = None) -> list[Any]:
    return [blank if row is None else cells[row] for row in rows]


class Unread(NamedTuple):
    """The columns of one table that have no role."""

    names: tuple[str, ...]
    fate: str = "not read"
    whose: str = ""

    @property
    def notes(self) -> list[str]:
        are = "are" if self.names[1:] else "is"
        return [f"{self.whose}{listed(self.names)} {are} {self.fate}"] if self.names else []


class Figures(NamedTuple):
    values: list[Cost | None]
    unit: Unit | None


@dataclass(frozen=True)
class RawColumn:
    heading: str
    name: str  # in a message
    typed_name: str  # in an option
    cells: Callable[[], list[str]]
    figures: Callable[[], Figures]  # from 0 up, with None for a blank or infinity
    cell_name: Callable[[int], str]
    unread: Unread
    role: str | None = None
    is_told: bool = False  # the user gave it its role
    is_spare: bool = False  # it has no role, and is not to be ignored
    place: str = ""
    is_repeated: bool = False  # it is a place's, and some place has several orders

    @property
    def notes_on_sums(self) -> list[str]:
        return [f"a place's {self.name} counts for each of its orders"] * self.is_repeated

    def texts(self) -> list[str]:
        """Return "" for a blank, and refuse an error value."""
        texts = ["" if text.lower() in BLANKS else text for text in self.cells()]
        for text in filter(is_error_value, dict.fromkeys(texts)):
            raise self.fault(texts.index(text), "is an error value")
        return texts

    def amounts(self) -> Figures:
        """Unlike a limit, an amount cannot be infinite."""
        figures = self.figures()
        for row, (text, value) in enumerate(zip(self.texts(), figures.values, strict=True)):
            if text and value is None:
                raise self.fault(row, "is not a number")
        return figures

    def fault(self, row: int, cause: str) -> InputError:
        return InputError(f"{self.cell_name(row)}: {shown(self.cells()[row])} {cause}.")

    def at(self, rows: Rows) -> "RawColumn":
        def figures() -> Figures:
            values, unit = self.figures()
            return Figures(picked(values, rows), unit)

        return replace(
            self,
            cells=lambda: picked(self.cells(), rows, ""),
            figures=figures,
            cell_name=lambda row: self.cell_name(rows[row] or 0),
        )


class Account(Protocol):
    """Where it is recorded how the tables were understood."""

    notes: list[str]
    warnings: list[InputWarning]
    read_columns: list[RawColumn]


def with_role(columns: Iterable[RawColumn], *roles: str) -> list[RawColumn]:
    return [column for column in columns if column.role in roles]


@contextmanager
def reading(
    account: Account, role: str | None, columns: Sequence[RawColumn], *, is_needed: bool = False
) -> Iterator[None]:
    """An InputError in the block leaves the columns unread, unless the user asked for them.

    Without a role, the block writes its own note.
    """
    first_note = len(account.notes)
    try:
        yield
    except InputError as error:
        if is_needed or any(column.is_told for column in columns):
            raise InputError(f"{columns[0].place}: {error}") from None
        del account.notes[first_note:]
        account.warnings.append(left_unread(columns, str(error)))
    else:
        # The places and the team may have a column of one name.
        names = joined(list(dict.fromkeys(column.name for column in columns)), most=None)
        note = f"{role} is {names}"
        if all(column.unread.fate == COPIED for column in columns):
            note += ", also copied"
        account.notes[first_note:first_note] = [note] if role else []
        account.read_columns += columns


def left_unread(columns: Sequence[RawColumn], cause: str) -> InputWarning:
    names = joined([column.name for column in columns], most=None)
    are, them = ("are", "them") if columns[1:] else ("is", "it")
    ignore = ",".join(f"ignore={column.typed_name}" for column in columns)
    return InputWarning(
        "unread_rule",
        f"{names} {are} not read, so the plan does not heed {them}. {cause[0].upper()}{cause[1:]} "
        f"To accept that, use --columns {ignore}.",
    )


def corrected_notes(account: Account) -> list[str]:
    """Return the notes, with the columns that have been read no longer named as unread."""
    notes = list(account.notes)
    for unread in {column.unread for column in account.read_columns}:
        read = {column.name for column in account.read_columns if column.unread == unread}
        rest = unread._replace(names=tuple(name for name in unread.names if name not in read))
        notes = [new for old in notes for new in (rest.notes if [old] == unread.notes else [old])]
    return notes
