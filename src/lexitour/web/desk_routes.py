"""The routes that the desk's page uses. Each change is answered with the whole desk."""

import io
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from pydantic import Field
from starlette.concurrency import run_in_threadpool

from lexitour.model.limits import checked_limits
from lexitour.report.tiles import TileServer
from lexitour.web.desk import Desk
from lexitour.web.draft import Draft
from lexitour.web.inputs import Example, FileKind, Settings, example, upload
from lexitour.web.limits import Limits
from lexitour.web.messages import Body, Json, refusals
from lexitour.web.searches import SearchSettings
from lexitour.web.solve_routes import check_time_limit
from lexitour.web.views import desk_view, reading_view, streets_view

Revision = Annotated[
    int | None, Query(description="The one that you saw. If there is a later, you get 409")
]

_BYTES = {"content": {"application/octet-stream": {"schema": {"type": "string"}}}}


class Move(Body):
    city: int
    salesman: int | None = Field(description="Null leaves the stop out")
    position: int | None = Field(default=None, ge=0, description="From 0. Null seeks a good one")


class Lock(Body):
    cities: list[int]
    is_locked: bool


class Absence(Body):
    salesman: int
    is_absent: bool


def desk_routes(desk: Desk, limits: Limits, tiles: TileServer) -> APIRouter:
    conflict = refusals({409: "A search is running, the desk has changed, or a step is missing"})
    routes = APIRouter(prefix="/desk", tags=["desk"], responses=conflict)

    @routes.get("")
    def get_desk() -> Json:
        """Give the files' names, the settings, the plan, and the id of a running solve."""
        server = {
            "tiles": tiles.address,
            "tile_origin": tiles.origin,
            "has_roads": desk.sources.roads is not None,
            "has_geocoder": desk.sources.geocode is not None,
            "upload_bytes": limits.upload_bytes,
        }
        return Json(desk_view(desk.state) | {"server": server})

    @routes.delete("")
    def clear_desk(revision: Revision = None) -> Json:
        """Take away the files, the settings and the plan. This can be undone."""
        desk.read(revision, {}, Settings(), is_fresh=True)
        return get_desk()

    @routes.get("/reading")
    def get_reading() -> Json:
        """Tell how the files were read: each column's role, the warnings or the error, the map."""
        return Json(reading_view(desk.state.now.reading))

    @routes.put("/files/{kind}", openapi_extra={"requestBody": _BYTES})
    async def put_file(
        kind: FileKind,
        request: Request,
        name: Annotated[str, Query(max_length=200, description="For messages alone")] = "",
        revision: Revision = None,
    ) -> Json:
        """Read the body as the problem's file, or as one that goes with it."""
        file = upload(name, await request.body())
        await run_in_threadpool(desk.read, revision, {kind: file})
        return await run_in_threadpool(get_desk)

    @routes.delete("/files/{kind}")
    def delete_file(kind: FileKind, revision: Revision = None) -> Json:
        desk.read(revision, {kind: None})
        return get_desk()

    @routes.post("/examples/{name}")
    def take_example(name: Example, revision: Revision = None) -> Json:
        desk.read(revision, *example(name), is_fresh=True)
        return get_desk()

    @routes.put("/settings")
    def put_settings(settings: Settings, revision: Revision = None) -> Json:
        """Read the files again. The plan is priced afresh if its cities and team remain."""
        desk.read(revision, {}, settings)
        return get_desk()

    @routes.put("/search-settings")
    def put_search_settings(settings: SearchSettings) -> Json:
        check_time_limit(settings.time_limit, limits)
        checked_limits(settings.time_limit, None, None)
        desk.set_search_settings(settings)
        return get_desk()

    @routes.post("/solve")
    def solve_afresh(revision: Revision = None) -> Json:
        """Begin a search for a new plan. Follow or stop it under `/api/solves`."""
        desk.search(revision, is_replan=False)
        return get_desk()

    @routes.post("/replan")
    def replan(revision: Revision = None) -> Json:
        """Begin a search for a plan that is close to the last one."""
        desk.search(revision, is_replan=True)
        return get_desk()

    @routes.post("/moves")
    def move_stop(move: Move, revision: Revision = None) -> Json:
        """Move a stop, and price the plan as it then stands."""

        def moved(draft: Draft) -> Draft:
            points = desk.state.now.reading.positions.points
            return draft.moved(move.city, move.salesman, move.position, points)

        desk.edit(revision, moved)
        return get_desk()

    @routes.post("/locks")
    def lock_stops(lock: Lock, revision: Revision = None) -> Json:
        """Keep stops with whoever has them, in the searches to come."""
        desk.edit(revision, lambda draft: draft.with_locks(lock.cities, lock.is_locked))
        return get_desk()

    @routes.post("/absences")
    def mark_absent(absence: Absence, revision: Revision = None) -> Json:
        """Give someone no stops in the searches to come."""
        desk.edit(revision, lambda draft: draft.with_absence(absence.salesman, absence.is_absent))
        return get_desk()

    @routes.post("/undo")
    def undo(revision: Revision = None) -> Json:
        desk.undo(revision)
        return get_desk()

    @routes.post("/redo")
    def redo(revision: Revision = None) -> Json:
        desk.redo(revision)
        return get_desk()

    @routes.get("/streets")
    def get_streets() -> Json:
        """Give the bends of each leg along the roads."""
        state = desk.state
        return Json(streets_view(state.plan, state.now.reading))

    @routes.get("/plan.{format}", response_class=Response, responses={200: _BYTES})
    def download(format: str) -> Response:
        """Give the plan in any format of `--out`, such as `xlsx`."""
        file = io.BytesIO()
        file.name = "plan"
        desk.state.plan.result.save(file, format=format, tiles=tiles.address, partial=True)
        disposition = {"Content-Disposition": "attachment"}
        return Response(file.getvalue(), headers=disposition, media_type="application/octet-stream")

    return routes
