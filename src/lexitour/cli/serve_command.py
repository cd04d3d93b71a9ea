"""What `serve` does: it checks the options, opens the port, and says where the desk is."""

import os
import re
import secrets
import socket
from argparse import Namespace
from contextlib import nullcontext, suppress
from importlib.util import find_spec
from ipaddress import ip_address
from urllib.parse import quote

from lexitour.cli.browser import opened_in_browser
from lexitour.cli.ending import Exit
from lexitour.cli.streams import complain, show
from lexitour.geocode.geocoder import geocoder_for
from lexitour.model.errors import InputError
from lexitour.read.files import cause
from lexitour.report.tiles import tile_server
from lexitour.roads.sources import router_for

_USUAL_PORT = 8642
_SECONDS_TO_FINISH_REQUESTS = 2


def serve(options: Namespace) -> Exit:
    if not all(map(find_spec, ("fastapi", "uvicorn"))):
        raise InputError("serve needs what the extra 'web' brings: pip install fastapi uvicorn")
    import uvicorn

    from lexitour.web.app import make_app
    from lexitour.web.inputs import Sources
    from lexitour.web.limits import Limits

    # A slip in either source is told now, and not at the first upload.
    if options.roads is not None:
        router_for(options.roads, options.profile or "car")
    elif options.profile is not None:
        raise InputError("--profile needs --roads: an OSRM server, or a map file.")
    if options.geocode is not None:
        geocoder_for(options.geocode, None, False)
    given = _given_token()
    token = given or secrets.token_urlsafe(24)
    app = make_app(
        token=token,
        host=options.host,
        sources=Sources(options.roads, options.profile, options.geocode),
        tiles=tile_server(options.tiles),
        limits=Limits(),
    )
    config = uvicorn.Config(
        app,
        log_level="warning",
        ws="none",
        proxy_headers=False,
        server_header=False,
        timeout_graceful_shutdown=_SECONDS_TO_FINISH_REQUESTS,
    )
    with _listening(options.host, options.port) as listener:
        # asyncio does not set this for a socket that it is given, and each reply would wait 40 ms.
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        address = _address_of(listener)
        # A browser sends no fragment to any server.
        with_token = f"{address}#token={quote(token, safe='')}"
        show(f"The planning desk is at {address if given else with_token}")
        show(f"{'It asks for LEXITOUR_TOKEN. ' * bool(given)}Ctrl-C ends it, and clears the desk.")
        browser = nullcontext() if options.no_browser else opened_in_browser(with_token)
        with suppress(KeyboardInterrupt), browser:
            uvicorn.Server(config).run([listener])
    return Exit.SUCCESS


def _given_token() -> str | None:
    token = os.environ.get("LEXITOUR_TOKEN")
    if token and not re.fullmatch(r"[!-~]+", token):
        raise InputError("LEXITOUR_TOKEN may hold only ASCII letters, digits and signs, no spaces.")
    return token or None


def _listening(host: str, port: int | None) -> socket.socket:
    if not host:
        raise InputError("--host needs an address, such as 127.0.0.1.")
    if port is not None and not 0 <= port <= 65535:
        raise InputError(f"--port: {port} is not from 0 to 65535.")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    if port is None:
        with suppress(OSError):
            return socket.create_server((host, _USUAL_PORT), family=family)
    try:
        return socket.create_server((host, port or 0), family=family)
    except (OSError, TypeError) as error:
        reason = cause(error).partition(" (while")[0].rstrip(".")
        raise InputError(f"cannot listen on {host}, port {port or 0}: {reason}.") from None


def _address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    bound = ip_address(host)
    if not bound.is_loopback:
        complain("Other machines can reach this server, and its traffic is not encrypted.")
    if bound.is_unspecified:
        host = "127.0.0.1" if bound.version == 4 else "::1"
    return f"http://{f'[{host}]' if ':' in host else host}:{port}/"
