"""The result JSON as text."""

import json
from typing import Any

from lexitour.model.result import ResultData


def result_json(result: ResultData, **further_keys: object) -> str:
    """Write a key a line and a route a line. The text is ASCII, so any stream can carry it."""
    members: dict[str, Any] = result.to_dict() | further_keys
    members["routes"] = members.pop("routes")
    return _object(members, "")


def _object(members: dict[str, Any], indent: str) -> str:
    inner = f"{indent}  "
    lines = (f"{inner}{json.dumps(key)}: {_value(key, own, inner)}" for key, own in members.items())
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def _value(key: str, value: Any, indent: str) -> str:
    if value and key == "partial":
        return _object(value, indent)
    if value and key in ("routes", "left_out", "violations", "changes"):
        return "[\n" + ",\n".join(f"{indent}  {json.dumps(own)}" for own in value) + f"\n{indent}]"
    return json.dumps(value)
