"""OSRM's table and route services, over HTTP."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from lexitour.model.arrays import Numbers
from lexitour.model.errors import InputError
from lexitour.roads.router import Table, TooBigError, lines_in, position_of, table_in, table_request
from lexitour.services.address import Address
from lexitour.services.server import Patience, Server, ServiceError

_IN_THE_URL = {"car": "driving", "bicycle": "cycling", "foot": "walking"}
_URL_TOO_LONG = (413, 414, 431)
# The plan waits to be saved meanwhile, and can do without the lines.
_PATIENCE_FOR_LINES = Patience(connect=5, read=20, pauses=(0.5,), longest_pause=10)


class RoadServer:
    table_side = 100
    at_once = 2

    def __init__(self, address: Address, profile: str) -> None:
        # People paste the address of a request that they have tried.
        path = re.sub(r"/(table|route|nearest|trip)/v1(/.*)?$", "", address.path)
        self._address = replace(address, path=path)
        self._profile = _IN_THE_URL[profile]
        self._servers: dict[str, Server] = {}
        self.name = f"the road server at {address}"
        self.cache_key = f"{self._address.cache_key}-{profile}"

    def table(self, sources: Sequence[int], destinations: Sequence[int]) -> Table:
        places, rows, columns = table_request(sources, destinations)
        query = {
            "sources": ";".join(map(str, rows)),
            "destinations": ";".join(map(str, columns)),
            "annotations": "duration,distance",
        }
        reply = self._ask("table", places, query, can_shrink=len(rows) * len(columns) > 1)
        try:
            return table_in(reply, (len(rows), len(columns)))
        except (ValueError, TypeError, LookupError, OverflowError):
            raise InputError(
                f"{self.name} did not send the table of durations and distances that was asked for."
            ) from None

    def lines(self, path: Sequence[int]) -> list[Numbers]:
        # A table lets him turn round at each stop, and only the steps tell the legs apart.
        query = {"continue_straight": "false", "steps": "true"}
        query |= {"overview": "false", "geometries": "geojson"}
        reply = self._ask("route", path, query, can_shrink=len(path) > 2)
        try:
            return lines_in(reply, len(path) - 1)
        except (ValueError, TypeError, LookupError, OverflowError):
            raise InputError(f"{self.name} did not send the route that was asked for.") from None

    def close(self) -> None:
        while self._servers:
            self._servers.popitem()[1].close()

    def _ask(
        self, service: str, places: Sequence[int], query: Mapping[str, str], can_shrink: bool
    ) -> Any:
        if (server := self._servers.get(service)) is None:
            patience = _PATIENCE_FOR_LINES if service == "route" else None
            server = self._servers[service] = Server(self._address, "road server", patience)
        positions = ";".join(map(_written, places))
        path = f"/{service}/v1/{self._profile}/{positions}"
        try:
            reply = server.get_json(path, {**query, "generate_hints": "false"})
        except ServiceError as error:
            is_too_big = _code(error.reply) == "TooBig" or error.status in _URL_TOO_LONG
            if is_too_big and can_shrink:
                raise TooBigError from None
            if error.status == 404:
                raise InputError(f"{error} Check that this is the address of OSRM.") from None
            raise
        if (code := _code(reply)) not in ("Ok", None):
            raise server.error(f"reports a failure: {server.quoted(reply.get('message') or code)}")
        return reply


@lru_cache(maxsize=10_000)
def _written(key: int) -> str:
    return "{:.6f},{:.6f}".format(*position_of(key))


def _code(reply: object) -> object:
    return reply.get("code") if isinstance(reply, dict) else None
