"""Accounts for the keys of a JSON object that no reader takes."""

from collections.abc import Collection, Mapping
from typing import Any

from lexitour.model.errors import shown
from lexitour.model.warning import InputWarning
from lexitour.read.hints import RULE_ROLES, TEAM_RULES, Hints
from lexitour.read.names import listed, name_key
from lexitour.read.parts import Part
from lexitour.read.sheets.headings import fits, fits_whole, words_of

_RULES = (*RULE_ROLES, *TEAM_RULES, "depot", "salesman")
_MOST_TYPED = 20
_RULE_WORDS = ("objective", "team", "fleet", "window", "shift")


def without_ignored(given: Mapping[str, Any], hints: Hints) -> dict[str, Any]:
    """Return the object without the keys that `--columns ignore=` names."""
    names = {name_key(name): name for name in hints.ignored}
    ignored = [key for key in given if name_key(key) in names]
    hints.found.update(names[name_key(key)] for key in ignored)
    return {key: value for key, value in given.items() if name_key(key) not in names}


def name_unread(part: Part, given: Mapping[str, Any], read: Collection[str], hints: Hints) -> None:
    """Note each other key, and warn of those that look like data or a rule."""
    unread = {key: value for key, value in given.items() if key not in read}
    note_unread(part, unread)
    kept = without_ignored(unread, hints)
    if doubtful := [key for key, value in kept.items() if _may_matter(key, value)]:
        typed = [key if key.isidentifier() else shown(key) for key in doubtful[:_MOST_TYPED]]
        ignore = ",".join(f"ignore={key}" for key in typed)
        message = (
            f"Nothing is read from {listed([shown(key) for key in doubtful])}, which may hold "
            "places, costs or rules. Give those with --places, --columns cost=KEY, --team or the "
            f"other options. To accept that they are not read, use --columns {ignore}."
        )
        part.warnings.append(InputWarning("unread_key", message))


def note_unread(part: Part, keys: Collection[str]) -> None:
    if keys:
        noun = "key" if len(keys) == 1 else "keys"
        part.notes.append(f"nothing is read from the {noun} {listed([shown(k) for k in keys])}")


def speaks_of_rules(key: str) -> bool:
    words = [word.removesuffix("s") for word in words_of(key)]
    return any(fits_whole(word, role) for word in (key, *words) for role in _RULES) or any(
        word in _RULE_WORDS for word in words
    )


def _may_matter(key: str, value: object) -> bool:
    if value is None or value in ([], {}):
        return False
    if isinstance(value, dict):
        members = value.items()
        if any(fits(inner, "lat", "x") or isinstance(own, list) for inner, own in members):
            return key not in ("metadata", "meta", "info") or speaks_of_rules(key)
    return isinstance(value, list) or speaks_of_rules(key)
