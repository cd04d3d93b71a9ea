"""A server's replies, kept in the user's cache from the moment that they come."""

import json
from contextlib import suppress
from typing import Any

from lexitour.model import log
from lexitour.services.address import Address
from lexitour.services.cache import cache_folder

_FORMAT = 1


class KeptReplies:
    """A line for each reply, so that several runs may add to the file, and a fault costs one."""

    def __init__(self, address: Address, refresh: bool) -> None:
        """With `refresh`, the old replies are passed over. New ones then take their place."""
        self._path = cache_folder("addresses") / f"{address.cache_key}-format-{_FORMAT}.jsonl"
        self._replies: dict[str, Any] = {}
        self._is_writable = True
        if refresh:
            return
        with suppress(OSError), self._path.open("rb") as file:
            for line in file:
                with suppress(ValueError, TypeError):
                    question, reply = json.loads(line)
                    self._replies[question] = reply

    def get(self, question: str) -> Any:
        return self._replies.get(question)

    def keep(self, question: str, reply: Any) -> None:
        self._replies[question] = reply
        if not self._is_writable:
            return
        try:
            with self._path.open("ab", buffering=0) as file:
                # The line end comes first, in case the last line was cut short.
                file.write(f"\n{json.dumps([question, reply])}".encode())
        except OSError as error:
            self._is_writable = False
            log.warning(f"The addresses cannot be kept in {self._path}: {error.strerror}.")
