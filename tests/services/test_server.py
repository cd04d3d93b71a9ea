"""Requests are tried again a few times, and no message holds credentials."""

import base64
import socket
import traceback
from contextlib import closing

import pytest

from lexitour import InputError
from lexitour.services.address import parsed_address
from lexitour.services.cache import cache_folder
from lexitour.services.server import Patience, Server, ServiceError
from tests.helpers.faulty_server import faulty_server, hang_up, reply, stay_silent

HASTY = Patience(read=0.2, pauses=(0, 0))
FAULTS = {
    "closed the connection": hang_up,
    "before its reply was whole": reply(b'{"a":', missing=9),
    "did not answer in time": stay_silent,
    "not JSON": reply(b"<html>"),
    "a reply that is not JSON": reply(b"[" * 1_000_000),
    "an empty reply": reply(b""),
    "status 500": reply(b"", 500),
    "status 429: 'Slow down'": reply({"message": "Slow down"}, 429, Retry_After="soon"),
}


def ask(url, patience=HASTY):
    with closing(Server(parsed_address(url, "--roads"), "road server", patience)) as server:
        return server.get_json("/table", {"sources": "0;1"})


@pytest.mark.parametrize("cause", FAULTS)
def test_a_fault_that_passes_is_mended_and_one_that_lasts_is_named(cause):
    with faulty_server(FAULTS[cause], reply([1])) as server:
        assert ask(server.url, Patience(read=1, pauses=(0, 0))) == [1]
    with faulty_server(FAULTS[cause]) as server, pytest.raises(ServiceError, match=cause) as error:
        ask(server.url)
    assert str(error.value).startswith(f"the road server at {server.url} ")
    assert str(error.value).endswith("(2 tries)." if "in time" in cause else "(3 tries).")


def test_retry_after_is_heeded_up_to_a_limit(monkeypatch):
    pauses = []
    monkeypatch.setattr("time.sleep", pauses.append)
    steps = reply(b"", 429, Retry_After="7"), reply(b"", 503, Retry_After="3600")
    with faulty_server(*steps) as server, pytest.raises(ServiceError, match="pause of 3600 s"):
        ask(server.url)
    assert pauses == [7]


def test_a_port_where_nothing_listens_is_named():
    with socket.socket() as taken:
        taken.bind(("127.0.0.1", 0))
        with pytest.raises(ServiceError, match="takes no connection"):
            ask(f"http://127.0.0.1:{taken.getsockname()[1]}")


def test_a_redirect_is_not_followed():
    with faulty_server(reply([1])) as other:
        moved = faulty_server(reply(b"", 302, Location=other.url))
        with moved as server, pytest.raises(ServiceError, match="another address"):
            ask(server.url)
    assert (len(server.requests), other.requests) == (1, [])


def test_credentials_are_sent_and_never_shown():
    echo = reply({"message": "no /secret-1/table?key=secret-2 for secret/3"}, 401)
    with faulty_server(echo) as server:
        url = server.url.replace("//", "//m%C4%97:secret%2F3@") + "/secret-1/?key=secret-2"
        with pytest.raises(ServiceError, match="status 401") as error:
            ask(url)
    (request,) = server.requests
    assert request.path == "/secret-1/table?sources=0;1&key=secret-2"
    assert base64.b64decode(request.headers["Authorization"].split()[1]) == "mė:secret/3".encode()
    assert "secret" not in "".join(traceback.format_exception(error.value))
    assert "secret" not in repr(parsed_address(url, "--roads"))


@pytest.mark.parametrize(
    "url",
    ["http://me:secret/@127.0.0.1", "http://me:12/secret@127.0.0.1", "ftp://me:secret@127.0.0.1",
     "http://me:secret@", "http://me:secret@[::1", "http://me:12#secret@127.0.0.1"],
)  # fmt: skip
def test_a_faulty_address_is_refused_without_being_quoted(url):
    with pytest.raises(InputError, match=r"^--roads: ") as error:
        parsed_address(url, "--roads")
    assert "secret" not in str(error.value)


def test_the_cache_is_where_the_user_says(tmp_path, monkeypatch):
    monkeypatch.setenv("LEXITOUR_CACHE", str(tmp_path / "kept"))
    assert cache_folder("roads") == tmp_path / "kept" / "roads"
    (tmp_path / "kept" / "towns").touch()
    with pytest.raises(InputError, match="Set LEXITOUR_CACHE"):
        cache_folder("towns")
