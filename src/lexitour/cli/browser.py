"""Opens an address that holds a secret, which no command line may show to other users."""

import html
import os
import tempfile
import threading
import webbrowser
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from lexitour.cli.streams import complain
from lexitour.read.files import cause

_SECONDS_FOR_THE_BROWSER_TO_START = 60


@contextmanager
def opened_in_browser(address: str) -> Iterator[None]:
    """The browser is given a file that only this user can read, and that leads on to `address`."""
    try:
        page = _redirect_to(address)
    except OSError as error:
        complain(
            f"Open the address yourself, as no file can be written for the browser: {cause(error)}"
        )
        yield
        return
    # In case the process is killed, the file goes as soon as it has done its job.
    removal = threading.Timer(_SECONDS_FOR_THE_BROWSER_TO_START, page.unlink, [True])
    try:
        removal.start()
        threading.Thread(target=webbrowser.open, args=(page.as_uri(),), daemon=True).start()
        yield
    finally:
        removal.cancel()
        page.unlink(missing_ok=True)


def _redirect_to(address: str) -> Path:
    handle, name = tempfile.mkstemp(".html", "lexitour-desk-", _folder())
    link = html.escape(address)
    with os.fdopen(handle, "w", encoding="utf-8") as file:
        file.write(
            f'<!doctype html><meta charset="utf-8"><title>Lexitour</title>'
            f'<meta http-equiv="refresh" content="0; url={link}">'
            f'<a href="{link}">Open the planning desk</a>\n'
        )
    return Path(name)


def _folder() -> Path | None:
    """A browser from a snap, as Ubuntu's is, has a /tmp of its own and reads no hidden folder."""
    with suppress(RuntimeError, OSError):
        if (Path.home() / "snap").is_dir():
            return Path.home()
    return None
