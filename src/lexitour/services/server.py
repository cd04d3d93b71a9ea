"""Asks a server for JSON, with time-outs and a bounded number of further tries."""

import sys
import time
from base64 import b64encode
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode
from urllib.request import getproxies, proxy_bypass

import urllib3
from urllib3.exceptions import (
    HTTPError,
    InvalidHeader,
    NameResolutionError,
    NewConnectionError,
    ProxyError,
    SSLError,
)

from lexitour import __version__
from lexitour.model.errors import InputError, counted
from lexitour.services.address import Address

# With the standard parser, a table takes a quarter as long to read as to compute. But orjson's
# wheels for Python 3.15 do not run on most Linux systems.
if sys.version_info < (3, 15):
    from orjson import loads
else:
    from json import loads

_PASSING_FAULTS = frozenset({408, 429, 500, 502, 503, 504})
_LOOPBACK = ("localhost", "127.0.0.1", "::1")
_LONGEST_QUOTE = 200


@dataclass(frozen=True, slots=True)
class Patience:
    """All in seconds."""

    connect: float = 10
    read: float = 30
    pauses: tuple[float, ...] = (0.5, 1, 2)  # before each further try
    longest_pause: float = 60  # the most that `Retry-After` may ask for


PATIENCE = Patience()


class ServiceError(InputError):
    """A service failed. The message names it, and holds no credentials."""

    def __init__(self, message: str, status: int | None = None, reply: Any = None) -> None:
        super().__init__(message)
        self.status = status
        self.reply = reply  # the JSON that came with an error's status


class _PassingError(Exception):
    """A fault that another try may mend."""

    def __init__(self, cause: str, status: int | None = None, pause: float = 0) -> None:
        super().__init__(cause)
        self.status = status
        self.pause = pause


class _SilenceError(_PassingError):
    """A time-out."""


class Server:
    """Threads may share it. It follows no redirect, so that places go only where the user said."""

    def __init__(self, address: Address, kind: str, patience: Patience | None = None) -> None:
        """`kind` names the service in messages, as in "road server"."""
        self.name = f"the {kind} at {address}"
        self._address = address
        self._patience = patience or PATIENCE
        self._pool = _pool_for(address)
        self._headers = {"User-Agent": f"Lexitour/{__version__}"}
        if address.login is not None:
            self._headers["Authorization"] = f"Basic {b64encode(address.login.encode()).decode()}"

    def close(self) -> None:
        self._pool.clear()

    def get_json(self, path: str, query: Mapping[str, object] | None = None) -> Any:
        """Return the reply to `path`, which starts with a slash and follows the address's own.

        Raises:
            ServiceError: For any reply but 200 with JSON, once further tries have failed too.
        """
        queries = filter(None, [urlencode(query or {}, safe=";,"), self._address.query])
        url = f"{self._address.origin}{self._address.path}{path}?{'&'.join(queries)}"
        pauses, tries = list(self._patience.pauses), 0
        while True:
            tries += 1
            try:
                return self._try(url.removesuffix("?"))
            except _PassingError as fault:
                cause = str(fault)
                if isinstance(fault, _SilenceError):
                    # Each such try is slow, so there is only one more.
                    del pauses[1:]
                if fault.pause > self._patience.longest_pause:
                    cause += f", and asks for a pause of {fault.pause:.0f} s. Try again then"
                elif pauses:
                    time.sleep(max(pauses.pop(0), fault.pause))
                    continue
                else:
                    cause += f" ({counted(tries, 'try', 'tries')})"
                raise self.error(cause, fault.status) from None

    def error(self, cause: str, status: int | None = None, reply: Any = None) -> ServiceError:
        """`cause` goes on from the server's name, as in "sent an empty table"."""
        return ServiceError(f"{self.name} {cause}.", status, reply)

    def quoted(self, words: object) -> str:
        """Return the server's own words, made fit for a message."""
        return repr(self._address.redacted(str(words))[:_LONGEST_QUOTE])

    def _try(self, url: str) -> Any:
        response = self._response(url)
        status = response.status
        try:
            reply = loads(response.data)
        except (ValueError, RecursionError):
            reply = None
        if status == 200:
            if reply is None:
                sent = "a reply that is not JSON" if response.data.strip() else "an empty reply"
                raise _PassingError(f"sent {sent}", status)
            return reply
        cause = f"answered with status {status}"
        if isinstance(reply, dict) and (words := reply.get("message") or reply.get("error")):
            cause += f": {self.quoted(words)}"
        if status in _PASSING_FAULTS:
            raise _PassingError(cause, status, _pause_asked_for(response))
        if status in (401, 403):
            cause += ". Check the name and password, or the key, in its address"
        elif 300 <= status < 400:
            cause += ", which points to another address. Name that one, if you trust it"
        raise self.error(cause, status, reply)

    def _response(self, url: str) -> urllib3.BaseHTTPResponse:
        # urllib3's own messages are not passed on, as they quote the whole address.
        timeout = urllib3.Timeout(connect=self._patience.connect, read=self._patience.read)
        try:
            return self._pool.request(
                "GET", url, headers=self._headers, timeout=timeout, retries=False, redirect=False
            )
        except NameResolutionError:
            raise self.error("cannot be found. Check the host's name") from None
        except SSLError:
            raise self.error("has no valid certificate, or does not speak https") from None
        except ProxyError:
            raise _PassingError("cannot be reached through the proxy") from None
        except NewConnectionError:
            raise _PassingError("takes no connection. Check that it is running") from None
        except urllib3.exceptions.TimeoutError:
            raise _SilenceError("did not answer in time") from None
        except HTTPError:
            raise _PassingError("closed the connection before its reply was whole") from None


def _pool_for(address: Address) -> urllib3.PoolManager:
    proxy = getproxies().get(address.origin.partition(":")[0])
    if not proxy or address.host in _LOOPBACK or proxy_bypass(address.host):
        return urllib3.PoolManager(maxsize=4)
    try:
        url = urllib3.util.parse_url(proxy if "://" in proxy else f"http://{proxy}")
        headers = urllib3.make_headers(proxy_basic_auth=url.auth)
        return urllib3.ProxyManager(url.url, proxy_headers=headers, maxsize=4)
    except HTTPError:
        raise InputError("the environment names a proxy that is not an http(s) address.") from None


def _pause_asked_for(response: urllib3.BaseHTTPResponse) -> float:
    try:
        return urllib3.Retry().parse_retry_after(response.headers.get("Retry-After", "0"))
    except (InvalidHeader, ValueError, OverflowError):
        return 0
