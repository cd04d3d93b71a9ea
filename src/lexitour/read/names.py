"""How a name in one table or option finds its city or salesman in another."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from itertools import product
from typing import Any
from unicodedata import normalize

from lexitour.model.names import joined

_MOST_LISTED = 50
_DOTS_AND_SPACES = re.compile(r"[\s\u0307\u200b-\u200f\ufeff]+")


def name_key(name: str) -> str:
    """Return what two spellings share if they differ only in case, spaces and a last full stop."""
    if name.isascii():
        return "".join(name.lower().split()).removesuffix(".") or name.strip()
    folded = normalize("NFKC", name).casefold().replace("\u0131", "i")
    return _DOTS_AND_SPACES.sub("", folded).removesuffix(".")


def listed(names: Sequence[str]) -> str:
    """Name all that is not read, as far as anyone would read on."""
    return joined(names, _MOST_LISTED)


def city_finder(
    names: Sequence[object] | None, ids: Sequence[str] | None
) -> Callable[[str], int | None]:
    """Return a function that finds the one city with a name or id, but for case and spaces."""

    @cache
    def positions(of_ids: bool, key: Callable[[str], str]) -> dict[str, int | None]:
        found: dict[str, int | None] = {}
        for at, label in enumerate(map(key, map(str, (ids if of_ids else names) or ()))):
            found[label] = None if label in found else at
        return found

    keys: tuple[Callable[[str], str], ...] = (str, name_key)

    def city_called(text: str) -> int | None:
        for of_ids, key in product((False, True), keys):
            if key(text) in positions(of_ids, key):
                return positions(of_ids, key)[key(text)]
        return None

    return city_called


def with_salesmen_named(
    arguments: dict[str, Any], types: Mapping[str, list[str]]
) -> dict[str, Any]:
    """Turn the text in each cell of the column `allowed` into salesmen's names or numbers.

    `types` has the salesmen for whom one name stands.
    """
    if not any(isinstance(entry, str) for entry in arguments.get("allowed") or ()):
        return arguments
    names = [member.get("name") or "" for member in arguments.get("salesmen", ())]
    known = {name_key(name): [name] for name in names if name}
    known |= {name_key(kind): own for kind, own in types.items()}

    def salesmen(text: str) -> list[int | str]:
        if name_key(text) in known:
            return [*known[name_key(text)]]
        if text.lower() == "nobody":
            return []
        are_spaced_numbers = not known and text.replace(" ", "").isdecimal()
        words = re.split(" " if are_spaced_numbers else r"[;,|/+&]", text)
        return [own for word in filter(None, map(str.strip, words)) for own in called(word)]

    def called(word: str) -> Sequence[int | str]:
        is_number = word.isdecimal() and len(word) < 9
        return known.get(name_key(word), [int(word) if is_number else word])

    return arguments | {"allowed": [text and salesmen(text) for text in arguments["allowed"]]}
