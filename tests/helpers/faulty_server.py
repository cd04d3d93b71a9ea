"""A server on the loopback address that fails in the ways that a test asks for."""

import json
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


def reply(body, status=200, missing=0, **headers):
    """Return a step that sends JSON or bytes. With `missing`, it promises so many bytes more."""
    data = body if isinstance(body, bytes) else json.dumps(body).encode()

    def send(request):
        request.send_response(status)
        request.send_header("Content-Length", len(data) + missing)
        for name, value in headers.items():
            request.send_header(name.replace("_", "-"), value)
        request.end_headers()
        request.wfile.write(data)

    return send


def hang_up(request):
    """The connection closes with no reply."""


def stay_silent(request):
    request.server.over.wait()


@contextmanager
def faulty_server(*steps):
    """Each step answers one request, and the last one all further ones. The server has a `url`,
    and the `requests` that came, each with a `path` and `headers`."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            with lock:
                server.requests.append(self)
                step = steps[min(len(server.requests), len(steps)) - 1]
            with suppress(ConnectionError):
                step(self)

        def log_message(self, *arguments):
            pass

    lock = threading.Lock()
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.url = f"http://127.0.0.1:{server.server_port}"
        server.requests, server.over = [], threading.Event()
        thread = threading.Thread(target=server.serve_forever, args=[0.01])
        thread.start()
        try:
            yield server
        finally:
            server.over.set()
            server.shutdown()
            thread.join()
