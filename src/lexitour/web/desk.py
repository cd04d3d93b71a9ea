"""What lies on the desk: the files, the settings and the plan, with the steps that led there."""

import json
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any, NamedTuple

from lexitour import Problem
from lexitour.model.stored import plan_from_result
from lexitour.report.verdicts import no_plan
from lexitour.web.draft import Draft, priced
from lexitour.web.inputs import FileKind, Reading, Settings, Sources, Upload, next_reading
from lexitour.web.limits import RefusedError
from lexitour.web.searches import Search, SearchSettings
from lexitour.web.solves import Solve, Solves
from lexitour.web.worker import Report

MOST_STEPS = 100
# Each holds a whole problem.
MOST_READINGS = 5


class Step(NamedTuple):
    """`draft` may be for an earlier problem. It can then only be replanned from."""

    reading: Reading
    draft: Draft | None = None

    @property
    def plan(self) -> Draft | None:
        is_current = self.draft is not None and self.draft.problem is self.reading.problem
        return self.draft if is_current else None


@dataclass(frozen=True)
class DeskState:
    now: Step
    past: tuple[Step, ...] = ()
    undone: tuple[Step, ...] = ()
    search_settings: SearchSettings = field(default_factory=SearchSettings)
    solve: Solve | None = None  # while it waits or runs
    failure: str | None = None  # of the last search
    revision: int = 0

    @property
    def problem(self) -> Problem:
        if self.now.reading.problem is None:
            raise RefusedError(409, "There is no file that could be read.")
        return self.now.reading.problem

    @property
    def plan(self) -> Draft:
        if self.now.plan is None:
            raise RefusedError(409, "There is no plan yet.")
        return self.now.plan


class Desk:
    """`state` is replaced and never changed, so it can be read at any time.

    A change may name the `revision` that its author saw, and is then refused if there is a later.
    """

    def __init__(self, solves: Solves, sources: Sources) -> None:
        self._solves, self.sources = solves, sources
        self._changing = threading.RLock()
        self._revisions = count(1)
        self.state = DeskState(Step(Reading({}, Settings(), sources)))

    def read(
        self,
        revision: int | None,
        files: Mapping[FileKind, Upload | None],
        settings: Settings | None = None,
        *,
        is_fresh: bool = False,
    ) -> None:
        """A file that is None is taken away. With `is_fresh`, so is all that was there."""
        with self._change(revision) as state:
            old, draft = state.now
            if "main" in files and "main" in old.uploads and old.uploads["main"].is_example:
                # An example's team and settings are not meant for the planner's own file.
                is_fresh, settings = True, settings or Settings()
            kept = None if is_fresh else old
            reading = next_reading(kept, files, settings or old.settings, self.sources)
            if is_fresh:
                draft = None
                self.set_search_settings(state.search_settings.model_copy(update={"now": None}))
            elif draft is not None and reading.problem is not None:
                draft = draft.for_problem(reading.problem) or draft
            self._take(Step(reading, draft))

    def edit(self, revision: int | None, edited: Callable[[Draft], Draft]) -> None:
        with self._change(revision) as state:
            self._take(state.now._replace(draft=edited(state.plan)))

    def undo(self, revision: int | None) -> None:
        with self._change(revision) as state:
            if state.past:
                undone = (*state.undone, state.now)
                self._set(now=state.past[-1], past=state.past[:-1], undone=undone)

    def redo(self, revision: int | None) -> None:
        with self._change(revision) as state:
            if state.undone:
                past = (*state.past, state.now)
                self._set(now=state.undone[-1], past=past, undone=state.undone[:-1])

    def set_search_settings(self, settings: SearchSettings) -> None:
        with self._changing:
            self.state = replace(self.state, search_settings=settings)

    def search(self, revision: int | None, *, is_replan: bool) -> None:
        with self._change(revision) as state:
            # A new plan for another problem owes nothing to the old locks and absences.
            old = state.now.draft if is_replan else state.now.plan
            balance, settings = state.now.reading.settings.stops, state.search_settings
            search = Search(state.problem, old, balance, settings, is_replan=is_replan)
            solve = self._solves.add(search.task, lambda last: self._end(search, last))
            self._set(solve=solve)

    def _end(self, search: Search, last: Report) -> None:
        with self._changing:
            result, failure = last.result, last.error
            try:
                if result is None and last.result_json is not None:
                    # Its worker died, and this is the best plan that it had reported.
                    reported = plan_from_result(json.loads(last.result_json))
                    result = priced(self.state.problem, reported, search.task.absent)
                draft = result and search.draft_of(result)
                if draft and self.state.now.draft and not (draft.result.routes or any(draft.stops)):
                    # The plan that there is remains of more use than none.
                    failure = draft.note or no_plan(draft.result)
                elif draft:
                    self._take(self.state.now._replace(draft=draft))
            finally:
                self._set(solve=None, failure=failure)

    @contextmanager
    def _change(self, revision: int | None) -> Iterator[DeskState]:
        with self._changing:
            if self.state.solve is not None:
                raise RefusedError(409, "A search is running. Stop it first.")
            if revision not in (None, self.state.revision):
                raise RefusedError(409, "The desk was changed in another window. Try again.")
            yield self.state

    def _take(self, step: Step) -> None:
        past = (*self.state.past, self.state.now)[-MOST_STEPS:]
        while len({own.reading for own in (*past, step)}) > MOST_READINGS:
            past = past[1:]
        self._set(now=step, past=past, undone=())

    def _set(self, **changes: Any) -> None:
        changes = {"failure": None, "revision": next(self._revisions)} | changes
        self.state = replace(self.state, **changes)
