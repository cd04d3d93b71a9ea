"""What kind of load a heading speaks of, so that Weight (kg) finds Payload (t)."""

from lexitour.read.sheets.headings import measure_of, words_of
from lexitour.read.units import UNITS, singular

MASS, VOLUME = "mass", "volume"

_MOST = {"max", "maximum", "capacity", "cap", "limit", "payload", "kapazitat", "nutzlast"}
_LEAST = {"min", "minimum", "least"}
_PLAIN = {"load", "demand", "total", "gross", "of", "in", "no", "number", "order", "spaces"}
_KINDS = {
    **dict.fromkeys(("weight", "mass", "gewicht", "poids", "peso"), MASS),
    **dict.fromkeys(("volume", "vol", "cube", "volumen"), VOLUME),
}
_GOODS = set(map(singular, ("pallets", "parcels", "boxes", "crates", "cartons", "cases", "cages")))
# These have a most or a least, but do not add up along a route.
_NO_LOADS = {
    *("height", "width", "length", "size", "speed", "range", "temperature", "temp", "age"),
    *("level", "priority", "rank", "vehicle", "truck", "van", "axle", "stops", "cost"),
}


def kind_of_load(heading: str) -> str | None:
    """Return None if a place's column cannot be a load. Max weight is a limit on vehicles."""
    is_limit = not (_MOST | _LEAST).isdisjoint(words_of(heading)[:1]) or is_most(heading)
    return None if is_limit else _kind(heading)


def kind_of_limit(heading: str) -> str | None:
    """Return None if a team's column cannot limit a load, and "" if it names no kind."""
    kind, words = _kind(heading), set(words_of(heading))
    if kind == "" and not words.isdisjoint(("payload", "nutzlast")):
        return MASS
    is_limit = is_most(heading) or is_least(heading) or kind in (MASS, VOLUME, *_GOODS)
    return kind if is_limit or (kind == "" and "load" in words) else None


def are_of_several_kinds(headings: list[str]) -> bool:
    """Capacity (kg) and Capacity (m3) are no rivals for one role."""
    kinds = set(map(_kind, headings))
    return len(kinds - {None, ""}) == len(headings) > 1


def is_most(heading: str) -> bool:
    return not _MOST.isdisjoint(words_of(heading))


def is_least(heading: str) -> bool:
    return not _LEAST.isdisjoint(words_of(heading)[:1])


def _kind(heading: str) -> str | None:
    unit = measure_of(heading)
    words = [word for word in words_of(heading) if word not in {*_MOST, *_LEAST, *_PLAIN, *UNITS}]
    if is_most(heading) and "capacity" in words_of(heading):
        words = [word for word in words if word not in ("vehicle", "van", "truck")]
    if (
        not heading
        or _NO_LOADS.intersection(words)
        or (unit and unit.quantity in ("time", "length"))
    ):
        return None
    if len(words) == 1 and words[0] in _KINDS:
        return _KINDS[words[0]]
    if not words and unit:
        return unit.quantity if unit.quantity in (MASS, VOLUME) else singular(unit.name)
    return " ".join(map(singular, words))
