"""Finds the column of the orders that says where each goes, and the one that it refers to."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from lexitour.model.errors import InputError, counted, shown, suggestion
from lexitour.model.names import joined
from lexitour.read.hints import KEY
from lexitour.read.names import name_key
from lexitour.read.parts import Places
from lexitour.read.raw_columns import RawColumn, with_role
from lexitour.read.sheets.headings import fits, words_of

_OF_ORDERS = re.compile(r"(?:order|job|task|shipment|delivery|invoice|ticket|auftrag|commande)\w*")


class NoKeyError(InputError):
    """The table may be no list of orders at all."""


class _Labels(NamedTuple):
    heading: str
    texts: Sequence[str]


class _Match(NamedTuple):
    column: RawColumn
    labels: _Labels
    rows: list[int | None]  # -1 where several places fit


def key_of(orders: Places, places: Places) -> tuple[RawColumn, list[int]]:
    """Return the column, and the place of each order."""
    told = with_role(orders.raw, KEY)
    labels = [_Labels(column.heading, column.cells()) for column in places.raw if _may_be(column)]
    labels += [_Labels("", places.names)] if places.names else []
    labels += [_Labels(own.heading, own.cells()) for own in with_role(places.raw, KEY)]
    columns = told or [own for own in orders.raw if own.is_spare and _may_be(own)]
    matches = [_matched(column, own) for column in columns for own in labels]
    matches = [own for own in matches if 2 * own.rows.count(None) <= orders.size]
    if not matches:
        raise NoKeyError(
            f"{told[0].name} does not name the places."
            if told
            else "no column of the orders has the names or ids of the places. Add one, or name "
            f"it with --columns {KEY}=HEADING."
        )
    ranks = list(map(_rank, matches))
    best, *rivals = (own for own, rank in zip(matches, ranks, strict=True) if rank == max(ranks))
    _check_complete(best)
    if rival := next((own for own in rivals if own.rows != best.rows), None):
        names = joined(list(dict.fromkeys([best.column.name, rival.column.name])))
        raise InputError(
            f"by {names}, the orders can be joined to the places in more than one way. Give the "
            "key one heading in both tables, and name it: "
            f"--columns {KEY}={best.column.typed_name}."
        )
    return best.column, [row or 0 for row in best.rows]


def is_of_orders(heading: str) -> bool:
    """Order and Job no number the orders, but Delivery address does not."""
    words = words_of(heading)
    return bool(words and _OF_ORDERS.fullmatch(words[0])) and all(
        fits(word, "id") for word in words[1:]
    )


def _may_be(column: RawColumn) -> bool:
    """Amounts may be 1, 2, 3 by chance."""
    if column.role is not None or fits(column.heading, "lat", "lon", "x", "y"):
        return False
    has_words = any(letter.isalpha() for text in column.cells()[:20] for letter in text)
    return has_words or fits(column.heading, "id", "name", "address", "key_word")


def _matched(column: RawColumn, labels: _Labels) -> _Match:
    rows: dict[str, int] = {}
    for row, key in enumerate(map(name_key, labels.texts)):
        rows[key] = -1 if key in rows else row
    keys = map(name_key, column.cells())
    return _Match(column, labels, [rows.get(key) if key else None for key in keys])


def _rank(match: _Match) -> tuple[object, ...]:
    """Orders numbered 1, 2, 3 fit places numbered so, and mean something else."""
    heading, rows = match.column.heading, match.rows
    is_bare_id = len(words_of(heading)) == 1 and fits(heading, "id")
    is_own_id = is_of_orders(heading) or (
        is_bare_id and len(set(match.column.cells())) == len(rows)
    )
    is_alike = name_key(heading) == name_key(match.labels.heading)
    return (not is_own_id, -1 not in rows, is_alike, -rows.count(None))


def _check_complete(match: _Match) -> None:
    column, labels, rows = match
    if -1 in rows:
        raise column.fault(rows.index(-1), "stands for more than one place")
    if None in rows:
        text = column.cells()[row := rows.index(None)]
        cause = f"no place is called {shown(text)}" if text else "the order has no place"
        more = rows.count(None) - 1
        raise InputError(
            f"{column.cell_name(row)}: {cause}.{suggestion(text, labels.texts)}"
            + bool(more) * f" The same goes for {counted(more, 'more order')}."
        )
