"""Lists of places, and a server's own answers for them, asked for without the package."""

import io
import json
from urllib.error import HTTPError
from urllib.parse import parse_qs, urlsplit
from urllib.request import ProxyHandler, build_opener

import numpy as np

from tests.helpers.faulty_server import reply

# A few sights of Monaco, between which a car finds every way.
SIGHTS = {
    "Casino": (43.7392, 7.4277),
    "Palace": (43.7313, 7.4206),
    "Stadium": (43.7276, 7.4156),
    "Station": (43.7384, 7.4195),
    "Beach": (43.7459, 7.4343),
    "Garden": (43.7318, 7.4139),
}


def sheet(places, **columns):
    """Return CSV for a dict or a list of places. Each further column has one cell for all."""
    named = places if isinstance(places, dict) else {f"P{at}": own for at, own in enumerate(places)}
    rows = [["Name", "Lat", "Lon", *columns]]
    rows += [[name, *point, *columns.values()] for name, point in named.items()]
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def opened(places, **columns):
    return io.StringIO(sheet(places, **columns))


def get(url):
    try:
        response = build_opener(ProxyHandler({})).open(url)
    except HTTPError as error:
        response = error
    with response:
        return response.status, response.read()


def own_table(server, places):
    """Return minutes and km, with NaN for no way. The requests are strips, not squares."""
    positions = ";".join(f"{lon},{lat}" for lat, lon in places)
    url, strips = f"{server}/table/v1/car/{positions}?annotations=duration,distance", []
    for first in range(0, len(places), 30):
        sources = ";".join(map(str, range(len(places))[first : first + 30]))
        strips.append(json.loads(get(f"{url}&sources={sources}")[1]))
    seconds, metres = (
        np.array([row for strip in strips for row in strip[key]], dtype=float)
        for key in ("durations", "distances")
    )
    return without_diagonal(seconds / 60), without_diagonal(metres.clip(0) / 1000)


def costs_of(problem):
    return without_diagonal(np.array(problem.to_dict()["costs"], dtype=float))


def without_diagonal(table):
    table = table.copy()
    np.fill_diagonal(table, np.nan)
    return table


def relay_to(server):
    """Return a step of `faulty_server` that lets the real server answer."""

    def relay(request):
        status, body = get(server + request.path)
        reply(body, status)(request)

    return relay


def legs_asked(relay):
    """Return the size of each table that came through, and start the count again."""
    urls = [urlsplit(own.path) for own in relay.requests if own.path.startswith("/table/")]
    relay.requests.clear()
    queries = [parse_qs(url.query) for url in urls]
    return [
        (own["sources"][0].count(";") + 1) * (own["destinations"][0].count(";") + 1)
        for own in queries
    ]
