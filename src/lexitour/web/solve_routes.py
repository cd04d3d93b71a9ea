"""The routes for programs: send a problem, follow its solve, and stop it."""

import json
from functools import partial
from typing import Any

from fastapi import APIRouter, Response
from pydantic import BaseModel, Field

import lexitour
from lexitour import InputError, Problem
from lexitour.model.costs import TableCosts
from lexitour.model.limits import checked_limits
from lexitour.problem import data_of
from lexitour.web.limits import Limits
from lexitour.web.messages import Body, refusals
from lexitour.web.solves import Solve, Solves, State
from lexitour.web.worker import Task

_NOT_KEPT = refusals({404: "There is no such solve, or it is no longer kept"})


class NewSolve(Body):
    problem: dict[str, Any] = Field(
        description="The problem JSON",
        examples=[{"points": [[0, 0], [3, 0], [3, 4]], "cities": ["Depot", "Mill", "Quay"]}],
    )
    time_limit: float = Field(default=10, description="Seconds, from when the solve begins to run")
    gap: float | None = Field(
        default=None, description="Stop once proved within this share of the best"
    )
    seed: int = Field(default=0, ge=0)


class Accepted(BaseModel):
    id: str


class Status(BaseModel):
    state: State
    result: dict[str, Any] | None = Field(description="The result JSON so far")
    error: str | None = Field(description="Why it failed")


def solve_routes(solves: Solves, limits: Limits, road_options: dict[str, Any]) -> APIRouter:
    routes = APIRouter(prefix="/solves", tags=["solves"])

    @routes.post("", responses=refusals({429: "Too many solves are waiting or kept"}))
    def add_solve(asked: NewSolve) -> Accepted:
        """Check a problem, and put it in the queue."""
        check_time_limit(asked.time_limit, limits)
        checked_limits(asked.time_limit, None, asked.gap)
        solves.check_room()
        problem = _read(asked.problem)
        search = partial(
            lexitour.solve, time_limit=asked.time_limit, gap=asked.gap, seed=asked.seed
        )
        has_costs = isinstance(data_of(problem).costs, TableCosts)
        is_by_road = bool(road_options) and problem.metric == "haversine" and not has_costs
        reader = partial(lexitour.read, asked.problem, **road_options)
        task = Task(problem, search, reader if is_by_road else None)
        return Accepted(id=solves.add(task).id)

    # This takes no thread, so it is answered even while all of them read large problems.
    @routes.get("/{id}", response_model=Status, responses=_NOT_KEPT)
    async def get_solve(id: str) -> Response:
        """Give the state of a solve, and its best plan so far."""
        solve = solves.get(id)
        solve.is_fetched = solve.state in ("done", "failed")
        return _status(solve)

    @routes.post("/{id}/stop", response_model=Status, responses=_NOT_KEPT)
    def stop_solve(id: str) -> Response:
        """End a solve, and keep its best plan. Its state becomes `done` a moment later."""
        solves.stop(solve := solves.get(id))
        return _status(solve)

    @routes.delete("/{id}", status_code=204, responses=_NOT_KEPT)
    def delete_solve(id: str) -> None:
        """End a solve, and forget it."""
        solves.delete(solves.get(id))

    return routes


def check_time_limit(seconds: float, limits: Limits) -> None:
    if seconds > limits.seconds:
        raise InputError(f"time limit: {seconds:g} s is above the most, {limits.seconds:g} s.")


def _read(stated: dict[str, Any]) -> Problem:
    try:
        return lexitour.read(stated)
    except InputError as error:
        raise InputError(f"problem: {str(error).removeprefix('the dict: ')}") from None


def _status(solve: Solve) -> Response:
    """The worker has made the result's text, so a large one takes no time here."""
    state = solve.state  # first, as the result is final once it is "done"
    error, result = json.dumps(solve.error), solve.result_json or "null"
    text = f'{{"state": "{state}", "error": {error}, "result": {result}}}'
    return Response(text, media_type="application/json")
