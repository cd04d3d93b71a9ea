"""The desk's server on the loopback address, and a client for it."""

import socket
import threading
import time
from contextlib import contextmanager

import urllib3
import uvicorn

from lexitour.report.tiles import tile_server
from lexitour.web.app import make_app
from lexitour.web.inputs import Sources
from lexitour.web.limits import Limits

TOKEN = "for-the-tests"
# Nothing is asked of it unless a test turns the streets on, and those name a server of their own.
_NO_TILES = "http://127.0.0.1/{z}/{x}/{y}.png"


class Client:
    def __init__(self, address, token=TOKEN):
        self.address, self.token = address, token

    def request(self, method, path, json=None, *, body=None, headers=None):
        """A header that is None is left out."""
        sent = {"Authorization": f"Bearer {self.token}", **(headers or {})}
        sent = {name: value for name, value in sent.items() if value is not None}
        with urllib3.PoolManager(retries=False, timeout=60) as pool:
            return pool.request(method, self.address + path, json=json, body=body, headers=sent)

    def ok(self, method, path, json=None, **options):
        response = self.request(method, path, json, **options)
        assert response.status == 200, response.data
        return response.json()

    def refused(self, status, method, path, json=None, **options):
        response = self.request(method, path, json, **options)
        assert response.status == status, response.data
        return response.json()["detail"]

    def add(self, problem, time_limit=10):
        return self.ok("POST", "/api/solves", {"problem": problem, "time_limit": time_limit})["id"]

    def awaited(self, solve, is_ready=lambda status: status["state"] in ("done", "failed")):
        deadline = time.monotonic() + 120
        while not is_ready(status := self.ok("GET", f"/api/solves/{solve}")):
            assert time.monotonic() < deadline, status
            time.sleep(0.02)
        return status

    def desk(self, method, path="", json=None, **options):
        return self.ok(method, f"/api/desk{path}", json, **options)

    def upload(self, content, name="places.csv", kind="main"):
        body = content.encode() if isinstance(content, str) else content
        return self.desk("PUT", f"/files/{kind}?name={name}", body=body)

    def searched(self, how="solve"):
        """Return the desk once its search is over."""
        if solve := self.desk("POST", f"/{how}")["solve"]:
            self.awaited(solve)
        return self.desk("GET")

    def clear(self):
        if solve := self.desk("GET")["solve"]:
            self.ok("POST", f"/api/solves/{solve}/stop")
            self.awaited(solve)
        self.desk("DELETE")
        self.desk("PUT", "/search-settings", {})


@contextmanager
def desk_server(*, sources=None, tiles=_NO_TILES, host="127.0.0.1", **limits):
    """`host` is only what the guard is told. The port is always on the loopback address."""
    app = make_app(
        token=TOKEN,
        host=host,
        sources=sources or Sources(),
        tiles=tile_server(tiles),
        limits=Limits(**limits),
    )
    server = uvicorn.Server(uvicorn.Config(app, log_config=None, ws="none"))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=server.run, args=([listener],))
        address = f"http://127.0.0.1:{listener.getsockname()[1]}"
        thread.start()
        try:
            client = Client(address)
            client.desk("GET")
            yield client
        finally:
            server.should_exit = True
            thread.join()
