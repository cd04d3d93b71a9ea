"""From what the user gives as a cluster to a Dask client."""

import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager, suppress
from typing import Any

from lexitour.model.errors import InputError, shown
from lexitour.model.interrupts import load
from lexitour.parallel.threads import started
from lexitour.solver.settings import DEFAULTS

try:
    load("distributed")
    import distributed
except ImportError:
    raise InputError(
        "cluster: it needs Dask, which the extra 'cluster' brings: pip install 'dask[distributed]'"
    ) from None

Client = Any

_SECONDS_TO_LEARN_THE_CAUSE = 1.0
_SECONDS_TO_CLOSE = 0.1
_SECONDS_TO_NOTICE_A_STOP = 0.05


class StoppedError(Exception):
    """The run was stopped before the scheduler had answered."""


class NoThreadError(InputError):
    def __init__(self) -> None:
        super().__init__("cluster: the system refuses the threads that a connection needs.")


@contextmanager
def connected(
    given: object,
    users: Iterable[threading.Thread] = (),
    seconds: float = DEFAULTS.seconds_to_connect,
    is_stopped: Callable[[], bool] = bool,
) -> Iterator[Client]:
    """A client that is given stays open. Our own is closed once the threads that use it end."""
    if isinstance(given, distributed.Client):
        if given.asynchronous or given.status != "running":
            state = "asynchronous" if given.asynchronous else given.status
            raise InputError(f"cluster: the Dask client is {state}, so it cannot be used.")
        yield given
        return
    client = _client_at(given, seconds, is_stopped)
    try:
        yield client
    finally:
        # If the scheduler is gone, this takes long.
        if (closing := started(_close, client, users)) is None:
            _close(client, ())
        else:
            closing.join(_SECONDS_TO_CLOSE)


def _client_at(address: object, seconds: float, is_stopped: Callable[[], bool]) -> Client:
    """The TLS settings come from Dask's configuration."""
    # Dask would take an empty address as a wish for a new cluster.
    if not isinstance(address, str) or not address.strip():
        raise InputError(
            f"cluster: expected a scheduler's address or a Dask client, not {shown(address)}."
        )
    # Dask's own time limit does not cover a port that accepts the call and then says nothing.
    attempt: Future[Client] = Future()
    if started(_connect, address.strip(), seconds, attempt) is None:
        raise NoThreadError
    deadline = time.monotonic() + seconds + _SECONDS_TO_LEARN_THE_CAUSE
    while not wait([attempt], _SECONDS_TO_NOTICE_A_STOP).done and time.monotonic() < deadline:
        if is_stopped():
            attempt.add_done_callback(_close_if_connected)
            raise StoppedError
    try:
        return attempt.result(0)
    except Exception as error:
        attempt.add_done_callback(_close_if_connected)
        if isinstance(error, RuntimeError) and "start new thread" in str(error):
            raise NoThreadError from None
        cause = _cause(error, seconds)
        raise InputError(f"cluster: cannot connect to {shown(address)}: {cause}") from None


def _connect(address: str, seconds: float, attempt: Future[Client]) -> None:
    client: Any = distributed.Client
    try:
        attempt.set_result(client(address, timeout=seconds, set_as_default=False))
    except Exception as error:
        attempt.set_exception(error)


def _close_if_connected(attempt: Future[Client]) -> None:
    if attempt.exception() is None:
        _close(attempt.result(), ())


def _cause(error: BaseException, seconds: float) -> str:
    first = error
    while (earlier := first.__cause__ or first.__context__) is not None and earlier is not error:
        first = earlier
    words = " ".join(str(error).split()).rstrip(".")
    if "SSL" in f"{type(first).__name__} {first} {words}" or "TLS" in words:
        return f"TLS failed ({words}). Check the certificates in Dask's configuration."
    if isinstance(error, OSError):
        return (
            f"no Dask scheduler answered within {seconds:g} s. "
            "Is `dask scheduler` running there, and does it use tcp:// or tls://?"
        )
    return f"{words}. An address looks like tcp://host:8786."


def _close(client: Client, users: Iterable[threading.Thread]) -> None:
    for thread in users:
        with suppress(RuntimeError):
            thread.join()
    with suppress(Exception):
        client.close()
