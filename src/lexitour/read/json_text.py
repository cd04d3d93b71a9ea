"""JSON text to Python values, for problems and results alike."""

import json
import math
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from lexitour.model.errors import InputError, shown
from lexitour.read.files import cause
from lexitour.read.limits import MOST_NESTING, check_cells, check_cities

_ALL_BUT_MARKS = bytes(set(range(256)) - set(b'[]{}"'))


def parse_object(text: str) -> dict[str, Any]:
    """Return the one object that the text holds."""
    if not isinstance(value := parse(text), dict):
        raise InputError(f"expected a JSON object, in braces, not {shown(value)}.")
    return value


def parse(text: str) -> Any:
    check_cells(text.count(","), "the JSON")
    _check_shape(text)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_float=_finite)
    except json.JSONDecodeError as error:
        raise InputError(f"{_place(text, error.pos)}: {_syntax_fault(error)}") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("a number has too many digits.") from None


def json_of(given: Mapping[str, Any]) -> str:
    """Write a program's dict as text, so that it meets the same checks and limits as a file."""
    try:
        return json.dumps(given, default=_plain)
    except InputError:
        raise
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(f"it is no JSON: {cause(error)}.") from None


def _plain(value: object) -> object:
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    raise InputError(f"{shown(value)} is no JSON value.")


def _check_shape(text: str) -> None:
    """Refuse JSON that is too deep, or lists too many places, before any of it is built."""
    unescaped = text.encode("ascii", "replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(unescaped.translate(None, _ALL_BUT_MARKS).replace(b'""', b""), np.uint8)
    is_quote = marks == ord('"')
    brackets = marks[~(is_quote | np.logical_xor.accumulate(is_quote))]
    opens = (brackets == ord("[")) | (brackets == ord("{"))
    depths = np.cumsum(2 * opens.view(np.int8) - 1, dtype=np.int32)[opens]
    if depths.max(initial=0) > MOST_NESTING:
        raise InputError(f"the JSON is nested too deeply. The limit is {MOST_NESTING} levels.")
    # A list of places is the whole file, or lies one or two levels inside it.
    for depth in (1, 2, 3):
        is_parent = depths[(depths == depth) | (depths == depth + 1)] == depth
        members = np.diff(np.flatnonzero(is_parent), append=len(is_parent)) - 1
        check_cities(int(members.max(initial=0)))


def _finite(written: str) -> float:
    """An overflow would become infinity, which forbids a leg."""
    if math.isinf(number := float(written)):
        raise InputError(f"the number {shown(written)} is too large.")
    return number


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise InputError(f"the key {shown(key)} is given twice.")
        members[key] = value
    return members


def _place(text: str, position: int) -> str:
    line = text.count("\n", 0, position) + 1
    column = position - text.rfind("\n", 0, position)
    return f"line {line}, column {column}"


def _syntax_fault(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip()
    if not after or error.msg.startswith("Unterminated"):
        return "the JSON ends too early. Is the file cut short?"
    # Python points at the comma or at the bracket, depending on its version.
    if re.match(r",\s*[]}]", after) or (before.endswith(",") and after[0] in "]}"):
        return "JSON allows no comma before a closing bracket."
    if after.startswith(("//", "/*", "#")):
        return "JSON allows no comments."
    if after[0] in "'\u2018\u201c\u201e":
        return 'JSON needs straight double quotes (") around text.'
    complaint = error.msg.removesuffix(" at")
    found = after.partition("\n")[0][:20]
    return f"not valid JSON: {complaint[0].lower()}{complaint[1:]} at {shown(found)}."
