"""How many salesmen each row of a team stands for: several of one type, one, or none today."""

from lexitour.model.errors import InputError, counted, shown
from lexitour.model.names import joined
from lexitour.model.team import MOST_SALESMEN
from lexitour.read.names import name_key
from lexitour.read.parts import Assembly, Roster
from lexitour.read.raw_columns import RawColumn, reading, with_role
from lexitour.read.sheets.headings import fits, words_of
from lexitour.read.sheets.late_columns import is_bare_available
from lexitour.read.teams.cells import marks_in, only

_WORDS_FOR_A_TYPE = {"type", "kind", "class", "model", "vehicle"}


def enter_counts(assembly: Assembly, roster: Roster) -> None:
    """This comes before the bases, as the home of one who is left out is no place."""
    if not (columns := with_role(roster.raw, "count")):
        return
    with reading(assembly, None, columns):
        column = only(columns, "count")
        is_vague = is_bare_available(column.heading) and not column.is_told
        is_attendance = is_vague and not _lists_types(roster)
        counts = _attendance(column) if is_attendance else _counts(column)
        if is_vague and "" in column.texts() and any(_stated(column, counts)):
            cell = column.cell_name(column.texts().index(""))
            raise InputError(f"{cell} is blank, which may mean yes or no.")
        if not 0 < sum(counts) <= MOST_SALESMEN:
            raise InputError(f"the team must come to between 1 and {MOST_SALESMEN:,} salesmen.")
        roster.counts, roster.has_types = counts, not is_attendance
        assembly.notes += [
            f"{column.name} says who works" if is_attendance else f"count is {column.name}",
            f"that makes {counted(sum(counts), 'salesman', 'salesmen')}",
        ]
        _leave_out_the_absent(assembly, roster)


def _lists_types(roster: Roster) -> bool:
    """Rows without names are nobody in particular."""
    if roster.heading is None or fits(roster.heading, "vehicle_kind"):
        return True
    return not _WORDS_FOR_A_TYPE.isdisjoint(words_of(roster.heading))


def _stated(column: RawColumn, counts: list[int]) -> list[int]:
    return [count for text, count in zip(column.texts(), counts, strict=True) if text]


def _attendance(column: RawColumn) -> list[int]:
    """Beside a person's name, 8 is likelier to be hours than a count."""
    try:
        return [int(mark is not False) for mark in marks_in(column)]
    except InputError as error:
        raise InputError(
            f"{error} If it is how many there are, use --columns count={column.typed_name}."
        ) from None


def _counts(column: RawColumn) -> list[int]:
    if not any(map(str.isdigit, "".join(column.texts()))):
        return [int(mark is not False) for mark in marks_in(column)]
    values, unit = column.amounts()
    if unit is not None and not column.is_told:
        raise InputError(f"its figures are in {unit.name}, so they are no counts.")
    for row, count in enumerate(values):
        if count is not None and count != int(count):
            raise column.fault(row, "is not a whole number")
    return [1 if count is None else int(count) for count in values]


def _leave_out_the_absent(assembly: Assembly, roster: Roster) -> None:
    """A person may have several rows, for different days."""
    present = {name_key(member.get("name", "")) for member in roster.present}
    labels = []
    for row in sorted(roster.absent_rows):
        member = roster.members[row]
        name = member.get("name", "")
        is_gone = name and name_key(name) not in present
        labels.append(label := shown(name) if is_gone else f"row {row + 1} of the team")
        if is_gone:
            assembly.types[name] = []
        assembly.vacant_bases |= {member[key]: label for key in ("start", "end") if key in member}
    if labels := list(dict.fromkeys(labels)):
        assembly.notes.append(f"{joined(labels)} {'are' if labels[1:] else 'is'} left out")
