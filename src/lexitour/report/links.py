"""Links that start a phone's navigator or dialler. No user's text decides what they open."""

import re
from collections.abc import Sequence
from typing import NamedTuple
from urllib.parse import quote

_DIRECTIONS = "https://www.google.com/maps/dir/?api=1&destination="
_NUMBER = re.compile(r"\+?\(?[0-9][0-9 \u00a0()./-]*[0-9]")
_DIGITS_OF_A_PHONE = range(5, 16)
# A slash parts two numbers, or else an area code from the rest.
_DIGITS_OF_A_WHOLE_NUMBER = 7


class Link(NamedTuple):
    text: str
    target: str


def navigation_links(degrees: Sequence[float] | None, address: str) -> list[Link]:
    """Every phone opens the first. The second, of RFC 5870, lets it offer its own map apps."""
    if degrees is not None:
        place = "{:.6f},{:.6f}".format(*degrees)
        in_any_app = f"geo:{place}?q={place}"
    elif address:
        place = quote(address, safe="")
        in_any_app = f"geo:0,0?q={place}"
    else:
        return []
    return [
        Link("Navigate", _DIRECTIONS + place),
        Link("Other map app", in_any_app),
    ]


def address_link(address: str) -> Link:
    return Link("Navigate by address", _DIRECTIONS + quote(address, safe=""))


def call_links(text: str) -> list[Link]:
    numbers = []
    for found in _NUMBER.findall(text):
        parts = [part.strip() for part in found.split("/")]
        are_whole = all(len(_digits(part)) >= _DIGITS_OF_A_WHOLE_NUMBER for part in parts)
        numbers += parts if are_whole else [found]
    return [
        Link(f"Call {number}", f"tel:{_dialled(number)}")
        for number in numbers
        if len(_digits(number)) in _DIGITS_OF_A_PHONE
    ]


def _dialled(number: str) -> str:
    """The 0 of "+44 (0)20" is dialled only within the country."""
    is_international = number.startswith(("+", "00"))
    return "+" * number.startswith("+") + _digits(
        number.replace("(0)", "") if is_international else number
    )


def _digits(text: str) -> str:
    return re.sub("[^0-9]", "", text)
