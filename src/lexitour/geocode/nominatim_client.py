"""Asks the Nominatim server that the user named, and no other, and keeps to its rules."""

import json
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, urlsplit

from filelock import FileLock
from geopy.adapters import BaseSyncAdapter
from geopy.geocoders import Nominatim

from lexitour import __version__
from lexitour.geocode.kept_replies import KeptReplies
from lexitour.services.address import Address
from lexitour.services.cache import cache_folder
from lexitour.services.server import PATIENCE, Server, ServiceError

# OpenStreetMap's own servers allow one request a second, and no two at once.
PUBLIC_DOMAINS = ("openstreetmap.org", "osm.org")
PUBLIC_PAUSE = 1.0  # seconds

_MOST_RESULTS = 10


class Hit(NamedTuple):
    """What is kept of one result."""

    label: str
    latitude: float
    longitude: float
    rank: int  # from 4 for a country to 30 for a house
    kind: str  # such as road, postcode or village
    house_number: str
    postcode: str
    country: str
    people: int


class NominatimClient:
    def __init__(self, address: Address, refresh: bool) -> None:
        host = f".{address.host.rstrip('.')}"
        self.is_public = any(host.endswith(f".{domain}") for domain in PUBLIC_DOMAINS)
        pauses = tuple(max(pause, PUBLIC_PAUSE * self.is_public) for pause in PATIENCE.pauses)
        # People often copy the address of a search.
        address = replace(address, path=address.path.removesuffix(".php").removesuffix("/search"))
        self._server = Server(address, "geocoding server", replace(PATIENCE, pauses=pauses))
        self.name = self._server.name
        self._kept = KeptReplies(address, refresh)
        scheme, _, domain = address.origin.partition("://")
        self._geopy = Nominatim(
            scheme=scheme,
            domain=domain,
            user_agent=f"Lexitour/{__version__}",
            adapter_factory=lambda **_: _Adapter(self._server),
        )

    def close(self) -> None:
        self._server.close()

    def kept(self, text: str, countries: Sequence[str]) -> list[Hit] | None:
        try:
            return [Hit(*fields) for fields in self._kept.get(_question(text, countries))]
        except TypeError:
            return None

    def search(self, text: str, countries: Sequence[str]) -> list[Hit]:
        if (hits := self.kept(text, countries)) is not None:
            return hits
        try:
            with _turn() if self.is_public else nullcontext():
                found = self._geopy.geocode(
                    text,
                    exactly_one=False,
                    limit=_MOST_RESULTS,
                    addressdetails=True,
                    extratags=True,
                    country_codes=[code.lower() for code in countries],
                )
            hits = [_hit(location.raw) for location in found or ()]
        except ServiceError:
            raise
        except (AttributeError, KeyError, OverflowError, TypeError, ValueError):
            raise self._server.error("sent places that lack a name, rank or position") from None
        self._kept.keep(_question(text, countries), hits)
        return hits


class _Adapter(BaseSyncAdapter):  # type: ignore[misc]
    """Takes only the query from geopy, so that no default of its own can choose the host."""

    def __init__(self, server: Server) -> None:
        self._server = server

    def get_json(self, url: str, **_: object) -> list[Any]:
        parts = urlsplit(url)
        query = {key: "1" if value == "True" else value for key, value in parse_qsl(parts.query)}
        # In the older format, some servers leave out the rank.
        reply = self._server.get_json(parts.path, query | {"format": "jsonv2"})
        if not isinstance(reply, list):
            raise self._server.error(
                f"sent {self._server.quoted(reply)}, where Nominatim sends a list of places"
            )
        return reply

    def get_text(self, url: str, **_: object) -> str:
        return json.dumps(self.get_json(url))


@contextmanager
def _turn() -> Iterator[None]:
    """The lock makes all of the user's runs share the one request a second."""
    with FileLock(cache_folder("addresses") / "public-server.lock"):
        time.sleep(PUBLIC_PAUSE)
        yield


def _question(text: str, countries: Sequence[str]) -> str:
    return f"{','.join(countries)}|{' '.join(text.lower().split())}"


def _hit(result: dict[str, Any]) -> Hit:
    latitude, longitude = float(result["lat"]), float(result["lon"])
    if not (abs(latitude) <= 90 and abs(longitude) <= 180 and (latitude or longitude)):
        raise ValueError
    address = result.get("address") or {}
    people = str((result.get("extratags") or {}).get("population"))
    return Hit(
        str(result["display_name"]),
        latitude,
        longitude,
        int(result["place_rank"]),
        str(result.get("addresstype") or result.get("type")),
        str(address.get("house_number", "")),
        str(address.get("postcode", "")),
        str(address.get("country_code", "")).upper(),
        int(people) if people.isdecimal() else 0,
    )
