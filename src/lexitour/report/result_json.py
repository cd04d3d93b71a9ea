"""The result JSON as text."""

import json
from typing import Any

from lexitour.model.result import Result


def result_json(result: Result, **further_keys: object) -> str:
    """Write a key a line and a route a line. The text is ASCII, so any stream can carry it."""
    members: dict[str, Any] = result.to_dict() | further_keys
    routes = ",\n".join(f"    {json.dumps(route)}" for route in members.pop("routes"))
    lines = [f"  {json.dumps(key)}: {json.dumps(value)}," for key, value in members.items()]
    lines.append(f'  "routes": [\n{routes}\n  ]' if routes else '  "routes": []')
    return "\n".join(["{", *lines, "}"])
