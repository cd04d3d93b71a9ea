"""What the routes have in common: strict bodies in, and ASCII JSON out."""

import json
from typing import Any

from fastapi.responses import JSONResponse
from pydantic import BaseModel, ConfigDict


class Body(BaseModel):
    """A key that is not known would otherwise be ignored."""

    model_config = ConfigDict(extra="forbid", strict=True, frozen=True, allow_inf_nan=False)


class Refusal(BaseModel):
    detail: str


class Json(JSONResponse):
    """A name may hold half of a surrogate pair, which only an escape can carry."""

    def render(self, content: Any) -> bytes:
        return json.dumps(content, separators=(",", ":"), allow_nan=False).encode()


def refusals(meanings: dict[int, str]) -> dict[int | str, dict[str, Any]]:
    """Describe them by their status, for OpenAPI."""
    return {status: {"model": Refusal, "description": own} for status, own in meanings.items()}
