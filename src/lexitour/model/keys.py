"""The keys by which a rule is stated: in the problem JSON, and as arguments."""

from collections.abc import Callable
from functools import partial
from typing import Any, Generic, Literal, TypeVar

from lexitour.model.costs import Cost
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError, as_list, counted
from lexitour.model.figures import checked_figure
from lexitour.model.team import Member

Value = TypeVar("Value")
OfCity = TypeVar("OfCity")

# What the items of a value are. A reader may unquote figures, and match the names of the others.
Holds = Literal["figures", "times", "words", "flags", "cities", "salesmen", "text"]


def as_json(value: object) -> object:
    """Return a key's value with lists for its tuples."""
    if not isinstance(value, tuple):
        return value
    return list(map(as_json, value)) if tuple in map(type, value) else list(value)


class ProblemKey(Generic[Value]):
    """An argument of `Problem`. `checked` turns what is given, or None, into the value.

    `written` turns a value other than None into its JSON.
    """

    def __init__(
        self,
        name: str,
        holds: Holds,
        checked: Callable[[object, ProblemData], Value],
        *,
        is_by_city: bool = True,
        written: Callable[[Any], object] = as_json,
    ) -> None:
        self.name, self.holds, self.checked, self.is_by_city = name, holds, checked, is_by_city
        self.written = written

    def of(self, problem: ProblemData) -> Value:
        value: Value = problem.values[self.name]
        return value


class SalesmanKey(Generic[Value]):
    """An argument of `Salesman`. `checked` takes what is given, and the place for a message.

    A key with `option_help` is also an option of the command, which sets it for the whole team
    through the argument of `read` that has its name.
    """

    def __init__(
        self,
        name: str,
        holds: Holds,
        checked: Callable[[Any, str], Value],
        *,
        default: object = None,
        option_help: str | None = None,
        written: Callable[[Any], object] = as_json,
    ) -> None:
        self.name, self.holds, self.checked = name, holds, checked
        self.default, self.option_help, self.written = default, option_help, written

    def of(self, member: Member) -> Value:
        value: Value = getattr(member, self.name)
        return value

    def of_team(self, problem: ProblemData) -> list[Value]:
        name = self.name
        return [getattr(member, name) for member in problem.salesmen]


def list_by_city(
    given: object,
    problem: ProblemData,
    key: str,
    checked: Callable[[Any, str], OfCity],
    blank: OfCity,
) -> tuple[OfCity, ...] | None:
    """Read a list that has an entry for each city. The entries of the bases are ignored."""
    if given is None:
        return None
    entries = as_list(given, key, "a list with an entry for each city")
    if len(entries) != len(problem.cities):
        raise InputError(
            f"{key} has {counted(len(entries), 'entry', 'entries')}, but the problem has "
            f"{counted(len(problem.cities), 'city', 'cities')}, and each needs one, bases too."
        )
    for base in problem.bases:
        entries[base] = None
    return tuple(
        blank if entry is None else checked(entry, f"{key}[{city}]")
        for city, entry in enumerate(entries)
    )


def amounts_by_city(name: str, *, signed: bool) -> ProblemKey[tuple[Cost, ...] | None]:
    """Return the key of a figure for each city, 0 where blank. All are int, or all are float."""
    checked_amount = partial(checked_figure, signed=signed)

    def checked(given: object, problem: ProblemData) -> tuple[Cost, ...] | None:
        zero: Cost = 0
        amounts = list_by_city(given, problem, name, checked_amount, zero)
        return tuple(map(float, amounts)) if amounts and float in map(type, amounts) else amounts

    return ProblemKey(name, "figures", checked)
