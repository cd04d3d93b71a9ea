"""Lays the rows of two lists of places over each other."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from lexitour.model.names import joined
from lexitour.model.source import Extra
from lexitour.model.warning import InputWarning
from lexitour.read.hints import CLOCK_ROLES, RULE_KEYS
from lexitour.read.names import name_key
from lexitour.read.notation import BLANKS
from lexitour.read.parts import Assembly, Places, TimeColumn
from lexitour.read.raw_columns import Rows, picked


def places_at(places: Places, rows: Rows) -> Places:
    """Return the list with other rows. One may be repeated, and None is a blank one."""
    first_rows = {row: at for at, row in reversed(list(enumerate(rows)))}
    points = places.points
    if points is not None:
        blank_row = np.full((1, points.shape[1]), np.nan)
        points = np.vstack([points, blank_row])[[-1 if row is None else row for row in rows]]
    marks = places.depot_marks.items()
    return replace(
        places,
        size=len(rows),
        names=picked(names_of(places), rows, ""),
        ids=places.ids and picked(places.ids, rows, ""),
        points=points,
        depot=None if places.depot is None else first_rows.get(places.depot),
        rules={key: picked(entries, rows) for key, entries in places.rules.items()},
        extras=[_extra_at(extra, rows) for extra in places.extras],
        columns={
            role: column._replace(cells=column.cells and _extra_at(column.cells, rows))
            for role, column in places.columns.items()
        },
        times={role: _times_at(column, rows) for role, column in places.times.items()},
        raw=[column.at(rows) for column in places.raw],
        depot_marks={first_rows[row]: why for row, why in marks if row in first_rows},
    )


def names_of(places: Places) -> list[str]:
    return places.names or [str(at) for at in range(places.size)]


def add_extras(places: Places, other: Places) -> None:
    """The lists have the same rows. Cells under one heading share a column, unless they clash."""
    positions = {name_key(extra.heading): at for at, extra in enumerate(places.extras)}
    for extra in other.extras:
        at = positions.get(name_key(extra.heading))
        pairs = [] if at is None else list(zip(places.extras[at].cells, extra.cells, strict=True))
        if at is None:
            places.extras.append(extra)
        elif all("" in pair or pair[0] == pair[1] for pair in pairs):
            cells = [own if own != "" else further for own, further in pairs]
            places.extras[at] = Extra(extra.heading, cells)
        else:
            places.extras.append(Extra(f"{extra.heading} (2)", extra.cells))


def add_rules(places: Places, other: Places, assembly: Assembly) -> None:
    """The lists have the same rows. Of two columns for one rule, that of `other` is read."""
    roles = {key: role for role, key in RULE_KEYS.items()}
    for key in sorted(places.rules.keys() & other.rules.keys()):
        _warn(assembly, [roles.get(key, key)], places)
    places.rules |= other.rules
    places.columns |= other.columns
    claimed = {column.role for column in other.raw} - {None}
    if twice := [own.name for own in places.raw if own.role in claimed - RULE_KEYS.keys()]:
        _warn(assembly, twice, places)
    places.raw = [*other.raw, *(column for column in places.raw if column.role not in claimed)]
    places.spare_figures = [*other.spare_figures, *places.spare_figures]


def add_times(places: Places, other: Places, assembly: Assembly, *, other_wins: bool) -> None:
    """The lists have the same rows. Their times are joined where they are written alike."""
    for roles in CLOCK_ROLES.values():
        own, further = ({r: p.times[r] for r in roles if r in p.times} for p in (places, other))
        if not own or not further:
            places.times |= further
            continue
        are_alike = _shape(own) == _shape(further)
        if are_alike:
            places.times |= {role: _overlaid(own[role], further[role]) for role in own}
        elif other_wins:
            places.times = {r: c for r, c in places.times.items() if r not in own} | further
        lost = own if other_wins else further
        if not are_alike or _filled_rows(own) & _filled_rows(further):
            names = [column.name for column in lost.values()]
            _warn(assembly, names, places if other_wins else other)


def _warn(assembly: Assembly, names: Sequence[str], loser: Places) -> None:
    message = (
        f"Two tables give the same rule, so the plan may not heed {joined(names)} in the list of "
        f"{loser.notes[0] if loser.notes else 'places'}. Keep the rule in one table."
    )
    assembly.warnings.append(InputWarning("unread_rule", message))


def _shape(columns: dict[str, TimeColumn]) -> Any:
    return {role: [own.unit for own in column.with_others] for role, column in columns.items()}


def _filled_rows(columns: dict[str, TimeColumn]) -> set[int]:
    texts = (enumerate(column.texts) for column in columns.values())
    return {row for own in texts for row, text in own if text.lower() not in BLANKS}


def _overlaid(under: TimeColumn, over: TimeColumn) -> TimeColumn:
    tops = [under if text.lower() in BLANKS else over for text in over.texts]
    return under._replace(
        texts=[top.texts[row] for row, top in enumerate(tops)],
        cell_name=lambda row: tops[row].cell_name(row),
        others=tuple(map(_overlaid, under.others, over.others)),
    )


def _extra_at(extra: Extra, rows: Rows) -> Extra:
    return Extra(extra.heading, picked(extra.cells, rows, ""))


def _times_at(column: TimeColumn, rows: Rows) -> TimeColumn:
    return column._replace(
        texts=picked(column.texts, rows, ""),
        cell_name=lambda row: column.cell_name(rows[row] or 0),
        others=tuple(_times_at(own, rows) for own in column.others),
    )
