"""Persons and days: the salesmen of one person are that person's routes on several days."""

from collections import Counter
from collections.abc import Sequence

from lexitour.model.constraint import Constraint
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError, shown, suggestion, whole_number
from lexitour.model.keys import SalesmanKey
from lexitour.model.labels import salesman_label
from lexitour.model.names import joined
from lexitour.model.team import Member


def _checked(given: object, place: str) -> str | None:
    if not isinstance(given, str):
        raise InputError(f"{place}: expected text, not {shown(given)}.")
    return given


PERSON = SalesmanKey("person", "text", _checked)
DAY = SalesmanKey("day", "text", _checked)


class Persons(Constraint):
    """They only name salesmen, for reports and for other rules, and rule out no plan."""

    name = "person"
    salesman_keys = (PERSON, DAY)

    @classmethod
    def is_in_use(cls, problem: ProblemData) -> bool:
        return False


def names_of_people(problem: ProblemData, salesmen: Sequence[int]) -> list[str]:
    """Name these salesmen, but a person only once if they hold all of his several days."""
    persons = PERSON.of_team(problem)
    days, among = Counter(persons), Counter(persons[salesman] for salesman in salesmen)
    whole = {person for person, count in among.items() if 1 < count == days[person]}
    names: dict[str | int, str] = {}
    for salesman in salesmen:
        if (person := persons[salesman]) and person in whole:
            names[person] = person
        else:
            names[salesman] = salesman_label(problem, salesman)
    return list(names.values())


def absence(problem: ProblemData, absent: Sequence[int]) -> str:
    names = names_of_people(problem, absent)
    return f"{joined(names)} {'is' if len(names) == 1 else 'are'} absent."


class TeamIndex:
    """Finds the salesmen that a position, a salesman's name or a person's name stands for."""

    def __init__(self, team: Sequence[Member]) -> None:
        self.size = len(team)
        self._by_name: dict[str, list[int]] = {}
        by_person: dict[str, list[int]] = {}
        for salesman, member in enumerate(team):
            if member.name is not None:
                self._by_name.setdefault(member.name, []).append(salesman)
            if (person := PERSON.of(member)) is not None:
                by_person.setdefault(person, []).append(salesman)
        # A name that a salesman shares with someone else stands for nobody.
        self.named = {name: own for name, own in self._by_name.items() if len(own) == 1}
        for person, own in by_person.items():
            self.named.pop(person, None)
            if set(self._by_name.get(person, ())) <= set(own):
                self.named[person] = own

    def salesmen(self, entry: object, place: str) -> Sequence[int]:
        if not isinstance(entry, str):
            if (number := whole_number(entry, place)) < self.size:
                return [number]
            raise InputError(
                f"{place}: there is no salesman {shown(number)}. "
                f"They run from 0 to {self.size - 1}."
            )
        if entry in self.named:
            return self.named[entry]
        if (count := len(self._by_name.get(entry, ()))) == 1:
            raise InputError(f"{place}: {shown(entry)} is both a salesman and another's person.")
        if count:
            raise InputError(f"{place}: {count} salesmen are called {shown(entry)}.")
        hint = suggestion(entry, filter(None, [*self._by_name, *self.named]))
        raise InputError(f"{place}: no salesman is called {shown(entry)}.{hint}")
