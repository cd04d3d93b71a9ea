"""Puts the routes, the page and the guard together."""

import mimetypes
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Any

from fastapi import APIRouter, Depends, FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse
from fastapi.security import HTTPBearer
from fastapi.staticfiles import StaticFiles

from lexitour import InputError, __version__
from lexitour.report.tiles import TileServer
from lexitour.web.desk import Desk
from lexitour.web.desk_routes import desk_routes
from lexitour.web.guard import Guard
from lexitour.web.inputs import Sources
from lexitour.web.limits import Limits, RefusedError
from lexitour.web.messages import Json, refusals
from lexitour.web.solve_routes import solve_routes
from lexitour.web.solves import Solves

_STATIC = Path(__file__).with_name("static")
_REFUSALS = {
    401: "The token is missing or wrong",
    403: "`Host` or `Origin` is not this server's",
    413: "The body is too large",
    422: "Bad input. The message names the place and the cause",
}


def make_app(
    *, token: str, host: str, sources: Sources, tiles: TileServer, limits: Limits
) -> FastAPI:
    solves = Solves(limits)

    @asynccontextmanager
    async def with_workers(_: FastAPI) -> AsyncIterator[None]:
        solves.start()
        try:
            yield
        finally:
            solves.close()

    # The framework's own pages of documentation would load scripts from other hosts.
    app = FastAPI(
        title="Lexitour",
        version=__version__,
        summary="Split cities among a team and order each route.",
        docs_url=None,
        redoc_url=None,
        lifespan=with_workers,
    )
    # The guard checks the token. This only tells OpenAPI of it.
    bearer = Depends(HTTPBearer(auto_error=False))
    api = APIRouter(prefix="/api", dependencies=[bearer], responses=refusals(_REFUSALS))
    api.include_router(solve_routes(solves, limits, sources.road_options))
    api.include_router(desk_routes(Desk(solves, sources), limits, tiles))
    app.include_router(api)

    @app.get("/", include_in_schema=False)
    async def page() -> FileResponse:
        return FileResponse(_STATIC / "desk.html")

    # Windows may know scripts as plain text, which a browser would refuse to run.
    mimetypes.add_type("text/javascript", ".js")
    app.mount("/static", StaticFiles(directory=_STATIC))
    for kind in (InputError, RefusedError, RequestValidationError):
        app.add_exception_handler(kind, _refused)
    app.add_middleware(Guard, token=token, host=host, tiles=tiles, most_bytes=limits.upload_bytes)
    return app


async def _refused(_: Request, error: Exception) -> Json:
    if isinstance(error, RequestValidationError):
        return Json({"detail": " ".join(map(_sentence, error.errors()[:5]))}, 422)
    return Json({"detail": str(error)}, error.status if isinstance(error, RefusedError) else 422)


def _sentence(fault: dict[str, Any]) -> str:
    place = ".".join(map(str, fault["loc"][1:]))
    if fault["type"] == "json_invalid":
        return f"The body is not JSON: {fault['ctx']['error']}, at character {place}."
    if not place:
        return "The body must be a JSON object, sent with 'Content-Type: application/json'."
    return f"{place}: {fault['msg'][:1].lower()}{fault['msg'][1:]}."
