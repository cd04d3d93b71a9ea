"""The address of a server, with its credentials kept apart from what may be shown or stored."""

import re
from dataclasses import dataclass, field
from hashlib import sha256
from urllib.parse import parse_qsl, quote, unquote, urlsplit

from lexitour.model.errors import InputError

_SHORTEST_SECRET = 4


@dataclass(frozen=True, slots=True)
class Address:
    """A key may stand in the login, the query or the path, so only the origin is ever shown."""

    origin: str  # such as http://localhost:5000
    host: str
    path: str = field(repr=False)
    query: str = field(repr=False)
    login: str | None = field(repr=False)  # user:password

    def __str__(self) -> str:
        return self.origin

    @property
    def cache_key(self) -> str:
        """A file name that tells servers apart, and that a new password leaves as it is."""
        return sha256(f"{self.origin}{self.path}".encode()).hexdigest()[:20]

    def redacted(self, text: str) -> str:
        """Return a server's text without the credentials, which it may have echoed."""
        secrets = [value or key for key, value in parse_qsl(self.query, keep_blank_values=True)]
        secrets += [*(self.login or "").split(":", 1), self.path]
        spellings = {each for secret in secrets for each in (secret, quote(secret, safe=""))}
        for secret in sorted(spellings, key=len, reverse=True):
            if len(secret) >= _SHORTEST_SECRET:
                text = text.replace(secret, "***")
        return text


def is_address(text: object) -> bool:
    return isinstance(text, str) and re.match(r"\s*[a-z][a-z0-9+]+://", text, re.I) is not None


def parsed_address(text: str, place: str) -> Address:
    """`place` is the option. No message quotes the text, as a faulty one can hide a password."""
    example = "Write it as http://localhost:5000 or https://USER:PASSWORD@HOST/PATH"
    try:
        parts = urlsplit(text.strip())
        port = parts.port
    except ValueError:
        raise InputError(f"{place}: the address has a faulty host or port. {example}.") from None
    host = parts.hostname
    if parts.scheme not in ("http", "https") or not host or not re.fullmatch(r"[\w.:%-]+", host):
        raise InputError(f"{place}: that is not the address of a server. {example}.")
    if "@" in parts.path + parts.fragment + parts.query.partition("=")[0]:
        raise InputError(f"{place}: in a password, write / as %2F, ? as %3F and # as %23.")
    login = None
    if parts.username is not None:
        login = f"{unquote(parts.username)}:{unquote(parts.password or '')}"
    origin = f"{parts.scheme}://{f'[{host}]' if ':' in host else host}"
    origin += "" if port is None else f":{port}"
    return Address(origin, host, parts.path.rstrip("/"), parts.query, login)
