"""Stands before every route: checks who asks and how much is sent, and sets the page's policy."""

import secrets
import socket
from contextlib import suppress
from ipaddress import ip_address
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from lexitour.report.tiles import TileServer

_LOOPBACK = ("localhost", "127.0.0.1", "::1")
_ALL_ADDRESSES = ("0.0.0.0", "::")


class Guard:
    """Only the page, its static files and the description are open. All else needs the token."""

    def __init__(
        self, app: ASGIApp, *, token: str, host: str, tiles: TileServer, most_bytes: int
    ) -> None:
        self._app, self._token, self._most_bytes = app, token.encode(), most_bytes
        self._takes_any_address = host in _ALL_ADDRESSES
        own_name = socket.gethostname() if self._takes_any_address else host
        self._hosts = {*_LOOPBACK, own_name.lower()}
        self._headers = {
            "Content-Security-Policy": (
                "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
                f"img-src 'self' {tiles.origin}; base-uri 'none'; form-action 'none'; "
                "frame-ancestors 'none'; require-trusted-types-for 'script'"
            ),
            "Cache-Control": "no-store",
            "Cross-Origin-Opener-Policy": "same-origin",
            "Cross-Origin-Resource-Policy": "same-origin",
            "Referrer-Policy": "same-origin",
            "X-Content-Type-Options": "nosniff",
        }

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self._app(scope, receive, send)
        received = 0

        async def receive_within_limit() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > self._most_bytes:
                raise HTTPException(413, self._too_large)
            return message

        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(self._headers)
            await send(message)

        app = self._refusal(scope) or self._app
        return await app(scope, receive_within_limit, send_with_policy)

    @property
    def _too_large(self) -> str:
        return f"This is larger than the limit of {self._most_bytes / 1e6:g} MB."

    def _refusal(self, scope: Scope) -> JSONResponse | None:
        headers = Headers(scope=scope)
        host = headers.get("host", "")
        if not self._is_own(host):
            return _refused(403, "The Host header does not name this server.")
        if headers.get("origin") not in (None, f"http://{host}", f"https://{host}"):
            return _refused(403, "The request comes from another site's page.")
        if not _is_open(scope) and not self._has_token(headers):
            message = "The token is missing or wrong. Send 'Authorization: Bearer TOKEN'."
            return _refused(401, message, {"WWW-Authenticate": "Bearer"})
        if int(headers.get("content-length", 0)) > self._most_bytes:
            return _refused(413, self._too_large)
        return None

    def _is_own(self, host: str) -> bool:
        """Another site can point its own name at this machine, but not a bare address."""
        with suppress(ValueError):
            name = urlsplit(f"//{host}").hostname or ""
            return name in self._hosts or (self._takes_any_address and bool(ip_address(name)))
        return False

    def _has_token(self, headers: Headers) -> bool:
        scheme, _, token = headers.get("authorization", "").partition(" ")
        is_right = secrets.compare_digest(token.strip().encode("latin-1"), self._token)
        return scheme.lower() == "bearer" and is_right


def _is_open(scope: Scope) -> bool:
    path = scope["path"]
    is_public = path in ("/", "/openapi.json") or path.startswith("/static/")
    return is_public and scope.get("method") in ("GET", "HEAD")


def _refused(status: int, message: str, headers: dict[str, str] | None = None) -> JSONResponse:
    return JSONResponse({"detail": message}, status, headers)
