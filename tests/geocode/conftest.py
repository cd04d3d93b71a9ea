"""A Nominatim that has Monaco: the real one in LEXITOUR_NOMINATIM, or its recorded replies."""

import json
import os
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest
import urllib3

from tests.helpers.faulty_server import faulty_server, reply

RECORDING = Path(__file__).with_name("monaco_replies.json")
CREDIT = "Replies of Nominatim. Data © OpenStreetMap contributors, ODbL 1.0, osm.org/copyright"
# The rest would only make the recording long.
RECORDED_KEYS = ("lat", "lon", "place_rank", "addresstype", "type", "display_name", "address")


@pytest.fixture(scope="session")
def as_nominatim():
    """A step for a faulty server. With LEXITOUR_RECORD=1, real replies are recorded anew."""
    real = os.environ.get("LEXITOUR_NOMINATIM")
    replies = {} if real else json.loads(RECORDING.read_text(encoding="utf-8"))["replies"]

    def answer(request):
        query = parse_qs(urlsplit(request.path).query)
        key = " in ".join([*query["q"], *query.get("countrycodes", [])])
        if real:
            with urllib3.PoolManager() as pool:
                results = pool.request("GET", real + request.path, redirect=False).json()
            replies[key] = [{name: own[name] for name in RECORDED_KEYS} for own in results]
            reply(results)(request)
        elif key in replies:
            reply(replies[key])(request)
        else:
            reply({"error": f"No reply is recorded for {key}"}, status=404)(request)

    yield answer
    if real and os.environ.get("LEXITOUR_RECORD"):
        lines = [
            f"{json.dumps(key, ensure_ascii=False)}: {json.dumps(own, ensure_ascii=False)}"
            for key, own in sorted(replies.items())
        ]
        text = f'{{"credit": "{CREDIT}", "replies": {{\n' + ",\n".join(lines) + "\n}}\n"
        RECORDING.write_text(text, encoding="utf-8")


@pytest.fixture
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("LEXITOUR_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def nominatim(as_nominatim, empty_cache):
    with faulty_server(as_nominatim) as server:
        yield server
