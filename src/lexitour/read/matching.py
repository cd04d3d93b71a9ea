"""Finds each place of a list among the cities of a table of costs."""

import re
from collections.abc import Callable, Iterator, Sequence

from lexitour.model.errors import InputError, counted, shown, suggestion
from lexitour.read.matching_points import order_by_points
from lexitour.read.names import listed, name_key
from lexitour.read.parts import Assembly, Legs, Places
from lexitour.read.sheets.grid import text_in
from lexitour.read.sheets.headings import fits, folded

_NAMES_COMPARED = 20
_NEARLY_ALIKE = 0.8


def order_of_places(places: Places, legs: Legs, assembly: Assembly) -> list[int]:
    """Return the city in the table of costs for each place: by name, coordinates or order."""
    names, notes = legs.names or [], assembly.notes
    columns = list(_label_columns(places)) if names else []
    order = _order_by_labels(columns, names, notes)
    if order is None and not legs.names_are_loose:
        for heading, labels in columns:
            _check_none_match(places, labels, legs, is_main=heading is None)
    if order is None and legs.places is not None:
        order = order_by_points(places, legs.places, assembly)
        notes += [] if order is None else ["places and costs are matched by their coordinates"]
    if order is None:
        for _, labels in columns:
            _check_order_agrees(labels, legs)
        if places.size != legs.size:
            raise _not_one_to_one(places, legs)
        notes.append("places and costs are matched by their order")
        return list(range(legs.size))
    if unlisted := sorted(set(range(legs.size)) - set(order)):
        which = listed([shown(names[at]) if names else f"city {at}" for at in unlisted])
        count = counted(len(unlisted), "city", "cities")
        notes.append(f"{count} not among the places left out: {which}")
    return order


def _order_by_labels(
    columns: list[tuple[str | None, list[str]]], names: list[str], notes: list[str]
) -> list[int] | None:
    for key in (name_key, _loose_key):
        for heading, labels in columns:
            if (order := _matched(labels, names, key)) is None:
                continue
            if heading is not None:
                notes.append(f"places and costs are matched by {shown(heading)}")
            if key is _loose_key:
                notes.append("names are matched without their accents and punctuation")
            return order
    return None


def _label_columns(places: Places) -> Iterator[tuple[str | None, list[str]]]:
    """Yield the names and ids, and then the user's other columns with their headings."""
    yield from ((None, labels) for labels in (places.names, places.ids) if labels)
    for heading, cells in places.extras:
        labels = [text_in(cell) for cell in cells if isinstance(cell, str | int | float)]
        # Amounts may be 1, 2, 3 by chance.
        has_words = any(letter.isalpha() for label in labels[:_NAMES_COMPARED] for letter in label)
        if has_words or fits(heading, "id", "name", "address"):
            yield heading, labels


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", folded(name))


def _loose_key(name: str) -> str:
    return "".join(word.lstrip("0") or "0" for word in _words(name)) or name


def _matched(labels: list[str], names: list[str], key: Callable[[str], str]) -> list[int] | None:
    cities: dict[str, int] = {}
    for at, name in enumerate(map(key, names)):
        cities[name] = -1 if name in cities else at
    order = [cities.get(key(label), -1) for label in labels]
    return order if -1 not in order and len(set(order)) == len(order) else None


def _check_none_match(places: Places, labels: list[str], legs: Legs, is_main: bool) -> None:
    names = legs.names or []
    cities = set(map(_loose_key, names))
    absent = [label for label in labels if _loose_key(label) not in cities]
    if not absent:
        raise _not_one_to_one(places, legs)
    if len(absent) < len(labels) if is_main else 2 * len(absent) <= len(labels):
        raise _no_such_city(legs, absent[0], suggestion(absent[0], names))


def _check_order_agrees(labels: list[str], legs: Legs) -> None:
    """Refuse where a place is nearly called like some city, but less like the one in its row."""
    names = legs.names or []
    if len(labels) > len(names):
        return
    step = -(-len(labels) // _NAMES_COMPARED)
    spellings = list(map(_words, names))
    for at in range(0, len(labels), step):
        if not any(map(str.isalpha, labels[at])):
            continue
        likeness = _likeness(_words(labels[at]), spellings)
        best = max(likeness)
        if best >= _NEARLY_ALIKE and (likeness[at] < best or len(labels) < len(names)):
            nearest = shown(names[likeness.index(best)])
            advice = f" Did you mean {nearest}? Spell the names alike, or list them in one order."
            raise _no_such_city(legs, labels[at], advice)


def _likeness(words: list[str], spellings: Sequence[list[str]]) -> list[float]:
    """York is as like "York, UK" as it can be without being the same."""
    from difflib import SequenceMatcher

    matcher, own = SequenceMatcher(b="".join(words)), set(words)
    found = []
    for other in spellings:
        matcher.set_seq1("".join(other))
        if other and (own <= set(other) or own >= set(other)):
            found.append(1.0)
        else:
            found.append(matcher.ratio() if matcher.quick_ratio() >= _NEARLY_ALIKE else 0.0)
    return found


def _no_such_city(legs: Legs, name: str, advice: str) -> InputError:
    return InputError(f"the costs in {legs.place} have no city called {shown(name)}.{advice}")


def _not_one_to_one(places: Places, legs: Legs) -> InputError:
    return InputError(
        f"the costs in {legs.place} are for {counted(legs.size, 'city', 'cities')}, and names do "
        f"not match them one to one with the {counted(places.size, 'place')} here."
    )
