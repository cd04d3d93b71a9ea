"""Units of measurement, as a heading or a cell spells them."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from lexitour.model.costs import Cost


class Unit(NamedTuple):
    name: str
    quantity: str  # Only units of one quantity convert to each other.
    size: Fraction | None = Fraction(1)  # None where only the quantity is known, as under "Time"


TIME = Unit("units of time", "time", None)
LENGTH = Unit("units of length", "length", None)

# The quantity, the size, and the spellings, of which the first is the name.
_TABLE = (
    ("time", "1", "seconds s sec secs second sek sekunden secondes segundos"),
    ("time", "60", "minutes min mins minute minuten minutos minuti"),
    ("time", "3600", "hours h hr hrs hour std stunden heures horas"),
    ("length", "1", "metres m metre meter meters"),
    ("length", "1000", "km kms kilometre kilometres kilometer kilometers"),
    ("length", "1609.344", "miles mi mile"),
    ("mass", "0.001", "grams g gram"),
    ("mass", "1", "kg kgs kilo kilos kilogram kilograms"),
    ("mass", "1000", "tonnes t tonne ton tons tonnen"),
    ("mass", "0.45359237", "lb lbs"),
    ("volume", "1", "litres l litre liter liters"),
    ("volume", "1000", "m3 cbm"),
    ("EUR", "1", "EUR € euro euros"),
    ("USD", "1", "USD $"),
    ("GBP", "1", "GBP £"),
    ("CHF", "1", "CHF"),
    ("pallets", "1", "pallets pallet paletten palette"),
    ("boxes", "1", "boxes box"),
)
UNITS = {
    spelt.lower(): Unit(spellings.split()[0], quantity, Fraction(size))
    for quantity, size, spellings in _TABLE
    for spelt in spellings.split()
}
CURRENCIES = ("EUR", "USD", "GBP", "CHF")
# These count whatever the other column counts.
_PLAIN_COUNTS = re.compile(r"units?|pcs?|pieces?|items?|x")
_PLURAL = re.compile(r"(?<=..)e?[sn]?$")


def is_time(unit: Unit | None) -> bool:
    return unit is not None and unit.quantity == "time"


def singular(word: str) -> str:
    return _PLURAL.sub("", word)


def unit_called(word: str | None) -> Unit | None:
    """A word of the user's own, such as crates, is a quantity by itself."""
    if not word or _PLAIN_COUNTS.fullmatch(word := word.lower()):
        return None
    return UNITS.get(word) or Unit(word, singular(word))


def converted(figures: Sequence[Cost | None], ratio: Fraction) -> list[Cost | None]:
    """Scale the decimals as they were typed, so that 1.1 t is exactly 1100 kg."""
    exact = {figure: Fraction(str(figure)) * ratio for figure in set(figures) if figure}
    scaled: dict[Cost | None, Cost] = {
        figure: int(value) if value.denominator == 1 else float(value)
        for figure, value in exact.items()
    }
    return [scaled.get(figure, figure) for figure in figures]
