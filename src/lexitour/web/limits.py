"""What the server takes on, and the refusals that answer anything more."""

from typing import NamedTuple


class Limits(NamedTuple):
    upload_bytes: int = 32_000_000
    seconds: float = 3600  # of one solve
    waiting: int = 50
    kept: int = 200  # solves in any state
    seconds_kept: float = 3600  # from the end of a solve


class RefusedError(Exception):
    """A request that is well formed, but is not carried out."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status
