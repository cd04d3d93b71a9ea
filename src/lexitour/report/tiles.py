"""The server that the page loads its streets from."""

import re
from typing import NamedTuple

from lexitour.model.errors import InputError, shown

# The origin goes into the page's content security policy, so it has no wildcard or separator.
_ADDRESS = r"(?ai)(https?://[a-z0-9-]+(?:\.[a-z0-9-]+)*(?::\d{1,5})?)/(?:\{[zxy]\}|[^{}\s\\])+"


class TileServer(NamedTuple):
    origin: str
    address: str


OPENSTREETMAP = TileServer(
    "https://tile.openstreetmap.org", "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
)


def tile_server(address: str | None) -> TileServer:
    if address is None:
        return OPENSTREETMAP
    match = re.fullmatch(_ADDRESS, address) if isinstance(address, str) else None
    if match is None or not all(part in address for part in ("{z}", "{x}", "{y}")):
        raise InputError(
            f"tiles: {shown(address)} is not of the form https://HOST/{{z}}/{{x}}/{{y}}.png. "
            "It needs these three in braces, and takes no others."
        )
    return TileServer(match[1], address)
