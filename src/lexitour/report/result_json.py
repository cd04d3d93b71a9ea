"""The result JSON as text."""

import json

from lexitour.model.result import Result


def result_json(result: Result) -> str:
    """Write a key a line and a route a line. The text is ASCII, so any stream can carry it."""
    members = result.to_dict()
    routes = ",\n".join(f"    {json.dumps(route)}" for route in members.pop("routes"))
    lines = [f"  {json.dumps(key)}: {json.dumps(value)}," for key, value in members.items()]
    lines.append(f'  "routes": [\n{routes}\n  ]' if routes else '  "routes": []')
    return "\n".join(["{", *lines, "}"])
