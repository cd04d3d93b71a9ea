"""What `replan` changed, for whom, and at what cost, in words that every output shares."""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import TYPE_CHECKING

from lexitour.constraints.persons import absence
from lexitour.model.errors import counted
from lexitour.model.names import joined
from lexitour.model.revision import ChangedVisit, Revision
from lexitour.report.people import route_title
from lexitour.report.text import plain, rounded
from lexitour.report.wording import with_unit

if TYPE_CHECKING:
    from lexitour.report.handout import Handout
    from lexitour.report.itinerary import Person

_SAME_STOPS = {
    "order": "Has the same stops, in another order.",
    "bases": "Has the same stops, with another start or end.",
    "times": "Has the same stops, at other times.",
}
_MOST_NAMED = 30


class ChangeText:
    def __init__(self, handout: Handout, revision: Revision) -> None:
        self._handout, self._revision = handout, revision
        self._by_city = {own.city: own for own in revision.visits}
        self._gains: dict[int | None, list[ChangedVisit]] = defaultdict(list)
        self._losses: dict[int | None, list[ChangedVisit]] = defaultdict(list)
        for visit in revision.visits:
            self._gains[visit.new].append(visit)
            self._losses[visit.old].append(visit)

    @property
    def summary(self) -> str:
        revision, problem = self._revision, self._handout.problem
        sentences = [self._headline]
        if revision.absent:
            sentences.append(plain(absence(problem, revision.absent)))
        if revision.unused_bases:
            names = joined([self._handout.labels[city] for city in revision.unused_bases])
            sentences.append(f"Nobody is based at {names} any more, so nobody goes there.")
        if revision.now is not None:
            sentences.append(f"What had begun by {plain(revision.now)} stays as it was.")
        return " ".join(filter(None, [*sentences, self._price]))

    @property
    def brief(self) -> str:
        return " ".join(filter(None, [self._headline, self._price]))

    @property
    def _headline(self) -> str:
        if not any(self._revision.differences) and not self._revision.visits:
            return "Nothing has changed since the old plan."
        kinds = Counter(map(self._kind, self._revision.visits))
        parts = [
            f"{counted(kinds[kind], 'visit')} {kind}"
            for kind in ("reassigned", "moved", "added", "dropped", "cancelled")
            if kinds[kind]
        ]
        return f"Changes to the old plan: {joined(parts) if parts else 'no visit moved'}."

    @property
    def by_route(self) -> list[tuple[str, str]]:
        """Return the title of each route that has changed, with what has."""
        problem = self._handout.problem
        found = [
            (route_title(problem, salesman), sentence)
            for salesmen in self._handout.routes_by_person
            for salesman in salesmen
            if (sentence := self.of_route(salesman))
        ]
        of_former = defaultdict(list)
        for visit in self._losses[None]:
            if (former := visit.change.old_salesman) is not None:
                of_former[plain(former)].append(visit)
        return found + [
            (name, f"Is no longer in the team. {self._lost(visits)}")
            for name, visits in of_former.items()
        ]

    @property
    def unchanged(self) -> str | None:
        names = [own.name for own in self._handout.people if own.stops and self.is_same(own)]
        if not names:
            return None
        days = "day is" if len(names) == 1 and not self._handout.is_by_person else "days are"
        return f"No new sheet is needed for {joined(names, _MOST_NAMED)}, whose {days} the same."

    @property
    def lines(self) -> list[str]:
        by_route = (f"{title}: {sentence}" for title, sentence in self.by_route)
        return [self.summary, *by_route, *filter(None, [self.unchanged])]

    @property
    def rows(self) -> list[list[object]]:
        """A table of every change, with its headings."""
        rows: list[list[object]] = [["name", "from", "to", "change"]]
        for visit in self._revision.visits:
            names = (name and plain(name) for name in visit.change)
            rows.append([*names, self._kind(visit)])
        return rows

    def is_same(self, person: Person) -> bool:
        return not any(self._revision.differences[own.salesman] for own in person.itineraries)

    def of_route(self, salesman: int) -> str | None:
        if (difference := self._revision.differences[salesman]) != "stops":
            return None if difference is None else _SAME_STOPS[difference]
        gained = [f"{self._name(own)} ({self.of_stop(own.city)})" for own in self._gains[salesman]]
        sentences = [f"Gains {joined(gained, _MOST_NAMED)}."] if gained else []
        if lost := self._losses[salesman]:
            sentences.append(self._lost(lost))
        return " ".join(sentences)

    def of_stop(self, city: int | None) -> str | None:
        """Return "new" or "from Ann". For a city that is no longer visited, it is whose it was."""
        if (visit := self._by_city.get(city)) is None:
            return None
        return "new" if (old := visit.change.old_salesman) is None else f"from {plain(old)}"

    def _lost(self, visits: list[ChangedVisit]) -> str:
        def fate(visit: ChangedVisit) -> str:
            new = visit.change.new_salesman
            return self._kind(visit) if new is None else f"to {plain(new)}"

        return (
            f"Loses {joined([f'{self._name(own)} ({fate(own)})' for own in visits], _MOST_NAMED)}."
        )

    def _name(self, visit: ChangedVisit) -> str:
        return plain(visit.change.name) if visit.city is None else self._handout.labels[visit.city]

    def _kind(self, visit: ChangedVisit) -> str:
        if visit.change.old_salesman is None:
            return "added"
        if visit.new is None:
            return "cancelled" if visit.city is None else "dropped"
        is_of_absent = visit.old is None or visit.old in self._revision.absent
        return "reassigned" if is_of_absent else "moved"

    @property
    def _price(self) -> str | None:
        totals, old = self._handout.totals, self._revision.old_cost
        if totals is None or old is None:
            return None
        new, unit = totals.cost.figure, totals.cost.unit
        before, after, step = (with_unit(rounded(own), unit) for own in (old, new, abs(new - old)))
        if before == after:
            return f"The cost stays at {after}."
        return f"The cost {'rises' if new > old else 'falls'} by {step}, from {before} to {after}."
