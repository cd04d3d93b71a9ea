"""Who may ask the server, and the command that starts it."""

import os
import queue
import re
import signal
import socket
import subprocess
import sys
import webbrowser
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pytest

from tests.helpers.command_line import refusal, run
from tests.helpers.desk_server import TOKEN, Client, desk_server

STRANGERS = [
    (401, {"Authorization": None}),
    (401, {"Authorization": f"Bearer {TOKEN}x"}),
    (401, {"Authorization": f"Basic {TOKEN}"}),
    (401, {"Authorization": "Bearer é"}),
    (403, {"Host": "other.example"}),
    (403, {"Host": "127.0.0.1.other.example:80"}),
    (403, {"Host": "[::1"}),
    (403, {"Origin": "http://other.example"}),
    (403, {"Origin": "http://127.0.0.1:1"}),
    (403, {"Origin": "null"}),
]


def routes_of(client):
    paths = client.ok("GET", "/openapi.json", headers={"Authorization": None})["paths"]
    return [(method.upper(), path) for path, methods in paths.items() for method in methods]


def test_the_description_has_the_routes_for_programs(server):
    assert {*routes_of(server)} >= {
        ("POST", "/api/solves"),
        ("GET", "/api/solves/{id}"),
        ("POST", "/api/solves/{id}/stop"),
    }


@pytest.mark.parametrize(("status", "headers"), STRANGERS)
def test_a_stranger_reads_and_runs_nothing(client, status, headers):
    before = client.desk("POST", "/examples/deliveries")
    values = {"id": "0", "kind": "main", "name": "home-care", "format": "json"}
    for method, path in routes_of(client):
        client.refused(status, method, path.format(**values), {}, headers=headers)
    assert client.desk("GET") == before


def test_the_page_is_open_but_only_under_its_own_name(server):
    for path in ("/", "/static/main.js", "/openapi.json"):
        response = server.request(
            "GET", path, headers={"Authorization": None, "Host": "localhost:9"}
        )
        policy = response.headers["Content-Security-Policy"]
        assert response.status == 200
        assert "default-src 'none'; script-src 'self'; style-src 'self'" in policy
        assert "unsafe" not in policy
        server.refused(403, "GET", path, headers={"Host": "other.example"})
    server.refused(404, "GET", "/static/%2e%2e/app.py")
    server.refused(404, "GET", "/docs")


def test_on_all_addresses_a_bare_address_is_a_host_but_a_name_is_not():
    with desk_server(host="0.0.0.0") as client:
        client.desk("GET", headers={"Host": "192.0.2.1:8642"})
        client.refused(403, "GET", "/api/desk", headers={"Host": "other.example:8642"})


def test_no_request_names_a_file_or_an_address(client, tiny):
    for key in ("roads", "geocode", "team", "places"):
        assert "extra inputs" in client.refused(422, "PUT", "/api/desk/settings", {key: str(tiny)})
    assert client.upload(b"", name=tiny)["files"] == {"main": "tiny.json"}
    assert client.desk("GET", "/reading")["problem"] is None


@pytest.mark.parametrize("given", ["", "my-own+token"])
def test_the_command_prints_its_address_and_ends_at_ctrl_c(given):
    command = [sys.executable, "-m", "lexitour", "serve", "--port", "0", "--no-browser"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=os.environ | {"LEXITOUR_TOKEN": given}, **pipes) as process:
        try:
            line = process.stdout.readline()
            address, token = re.search(
                r"(http://127\.0\.0\.1:\d+)/(?:#token=(\S+))?$", line
            ).groups()
            assert (token is None) if given else (len(token) >= 32)
            assert Client(address, given or token).desk("GET")["files"] == {}
            Client(address, "").refused(401, "GET", "/api/desk")
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=60)[1] == ""
            assert process.returncode == 0
        finally:
            process.kill()


@pytest.mark.parametrize("has_snaps", [False, True])
def test_the_browser_gets_the_token_in_a_private_file(has_snaps, tmp_path, monkeypatch):
    opened, pages = queue.Queue(), []

    def serve_for_a_moment(*_):
        address = opened.get(timeout=60)
        page = Path(url2pathname(urlsplit(address).path))
        pages.append(page)
        assert address.startswith("file:")
        assert TOKEN not in address
        assert re.search(rf'url=http://127.0.0.1:\d+/#token={TOKEN}"', page.read_text())
        assert os.name == "nt" or page.stat().st_mode & 0o077 == 0

    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    if has_snaps:
        (tmp_path / "snap").mkdir()
    monkeypatch.setenv("LEXITOUR_TOKEN", TOKEN)
    monkeypatch.setattr(webbrowser, "open", opened.put)
    monkeypatch.setattr("uvicorn.Server.run", serve_for_a_moment)
    assert run("serve", "--port", 0).status == 0
    assert (pages[0].parent == tmp_path) == has_snaps
    assert not pages[0].exists()


def test_a_slip_in_the_options_is_told_at_once(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "already in use" in refusal("serve", "--port", taken.getsockname()[1])
    assert "is not from 0 to 65535" in refusal("serve", "--port", 70000)
    assert "--roads: expected" in refusal("serve", "--roads", "roads")
    assert "geocode" in refusal("serve", "--geocode", "town")
    assert "--profile needs --roads" in refusal("serve", "--profile", "foot")
    monkeypatch.setenv("LEXITOUR_TOKEN", "two words")
    assert "LEXITOUR_TOKEN" in refusal("serve")
