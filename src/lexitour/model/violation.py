"""A broken rule, with the salesman and the city that it concerns."""

from dataclasses import dataclass
from typing import Self


class Fault(str):
    """A sentence of the checker that knows whom it is about. A plain one serves where none is."""

    salesman: int | None
    city: int | None

    def __new__(cls, text: str, salesman: int | None = None, city: int | None = None) -> Self:
        fault = super().__new__(cls, text)
        fault.salesman, fault.city = salesman, city
        return fault


def city_of(fault: str) -> int | None:
    return fault.city if isinstance(fault, Fault) else None


@dataclass(frozen=True, kw_only=True)
class Violation:
    """A rule that a plan breaks. Where it concerns no one salesman or city, that is None."""

    message: str
    salesman: int | None = None
    salesman_name: str | None = None
    city: int | None = None
    city_name: str | None = None
