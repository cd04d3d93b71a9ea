"""Records which column got which role, for whoever wants to show that. By default nobody does.

The record is kept as the tables are read, so it is there even if a file is then refused.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
    from lexitour.read.parts import Assembly
    from lexitour.read.sheets.listing import Listing

Kind = Literal["places", "team", "pairs", "unknown"]

_KINDS_OF_UNREAD = ("unread_rule", "other_unit")


class Table(NamedTuple):
    file: str
    kind: Kind
    listing: Listing


class Record:
    def __init__(self) -> None:
        self.file = ""
        self.found: dict[tuple[str, str | None], Table] = {}  # by file and sheet
        self.assembly: Assembly | None = None  # once all is read

    @property
    def tables(self) -> list[Table]:
        """After a refusal, those that were only looked at count too, as one may be meant."""
        is_refused = self.assembly is None
        return [own for own in self.found.values() if is_refused or own.kind != "unknown"]

    def role_of(self, table: Table, column: int) -> str | None:
        """A rule's column that could not be read in the end has none."""
        listing, name = table.listing, table.listing.name_of(column)
        role = listing.roles.get(column) or listing.claimed.get(column)
        if column in listing.looked_up:
            return role or "looked_up"
        if self.assembly is None:
            return role
        if column not in listing.roles:
            late = self.assembly.read_columns
            is_read = any(own.name == name and own.place.startswith(table.file) for own in late)
            return (role or "rule") if is_read else None
        doubts = (own.message for own in self.assembly.warnings if own.kind in _KINDS_OF_UNREAD)
        is_unread = any(name in doubt.rpartition(" not read")[0] for doubt in doubts)
        return None if is_unread else role


_record: ContextVar[Record | None] = ContextVar("record", default=None)


@contextmanager
def recorded() -> Iterator[Record]:
    token = _record.set(record := Record())
    try:
        yield record
    finally:
        _record.reset(token)


def record_file(name: str) -> None:
    if (record := _record.get()) is not None:
        record.file = name


def record_table(listing: Listing, kind: Kind = "unknown") -> None:
    """The listing may get its roles later. A mere look at a table replaces no reading of it."""
    if (record := _record.get()) is not None:
        key = record.file, listing.grid.sheet
        if kind != "unknown" or key not in record.found:
            record.found[key] = Table(record.file, kind, listing)


def record_outcome(assembly: Assembly) -> None:
    if (record := _record.get()) is not None:
        record.assembly = assembly
