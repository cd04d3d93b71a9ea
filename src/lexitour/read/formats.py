"""Tells a file's format by its content, as it may be misnamed or arrive through a pipe.

The readers of sheets are imported when they are needed, to keep start-up short.
"""

import re
from dataclasses import replace
from typing import Any, cast

from lexitour.model.errors import InputError, shown
from lexitour.read import tsplib, window_files
from lexitour.read.decoding import text_of
from lexitour.read.hints import Hints
from lexitour.read.json_kinds import json_part
from lexitour.read.json_text import parse
from lexitour.read.parts import Legs, Part, Roster

WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_JSON_START = re.compile(r'\s*(?:\{\s*(?:["\'\u2018\u201c\u201e}/#]|$)|\[\s*(?:[\[{\]"]|$))')
_MARKUP_START = re.compile(r"\s*<(?:\?xml|!doctype|html|table)\b", re.IGNORECASE)
# Before the root may come a declaration, comments, and a DOCTYPE with its definitions.
_MAP_START = re.compile(r"(?:\s*+(?:<!--.*?-->|<[?!][^<]*+))*+\s*<(?:\w+:)?(gpx|kml)\b", re.DOTALL)
_DECLARED_ENCODING = re.compile(rb"""<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.-]{1,40})["']""")
# A format shows itself within so many characters, and an archive lists its files in its last ones.
_SAMPLED = 100_000


def parts_of_content(
    content: bytes | str, extension: str, hints: Hints, wanted: type[Part] | None
) -> list[Part]:
    if isinstance(content, bytes) and content[:2] == b"PK" and b".kml" in content[-_SAMPLED:]:
        from lexitour.read.waypoints import kml_in_archive

        content = kml_in_archive(content) or content
    if isinstance(content, bytes) and content.startswith(WORKBOOKS):
        from lexitour.read.sheets.sheet_choice import parts_in
        from lexitour.read.sheets.workbook import workbook_grids

        return parts_in(workbook_grids(content, hints.sheets), hints, wanted)
    if hints.sheets:
        raise InputError("this is no workbook, so there is no sheet to choose.")
    if isinstance(content, bytes) and content.startswith(b"\x93NUMPY"):
        from lexitour.read.npy import array_part

        return [array_part(content, hints)]
    text, guessed = decoded = text_of(content, hints.encoding or _declared_encoding(content))
    parts = _parts_of_text(text, extension, hints, wanted)
    if guessed:
        parts[-1].notes.append(f"the text is read as {guessed} (or use --encoding)")
        parts[-1].warnings += decoded.warnings()
    return parts


def parts_of_dataframe(dataframe: Any, hints: Hints, wanted: type[Part] | None) -> list[Part]:
    from lexitour.read.sheets.dataframe import dataframe_grid
    from lexitour.read.sheets.sheet_choice import parts_in

    return parts_in([dataframe_grid(dataframe)], hints, wanted)


def _declared_encoding(content: bytes | str) -> str | None:
    """Read XML's declaration. UTF-8 and its wider kin show in the bytes themselves."""
    found = _DECLARED_ENCODING.match(content) if isinstance(content, bytes) else None
    return found[1].decode() if found and not found[1].lower().startswith(b"utf") else None


def _parts_of_text(
    text: str, extension: str, hints: Hints, wanted: type[Part] | None
) -> list[Part]:
    if _JSON_START.match(text):
        return [_json_part(parse(text), hints, wanted)]
    if root := _MAP_START.match(text[:_SAMPLED]):
        from lexitour.read.waypoints import gpx_places, kml_places

        return [(gpx_places if root[1] == "gpx" else kml_places)(text, hints)]
    if window_files.is_solomon(text):
        return [window_files.solomon_problem(text)]
    if hints.layout is None and window_files.is_tsptw(text):
        return [window_files.tsptw_problem(text)]
    if tsplib.is_tsplib(text) or extension in (".tsp", ".atsp", ".vrp"):
        return [tsplib.tsplib_problem(text, hints.service_as)]
    if extension in (".json", ".geojson"):
        return [_json_part(parse(text), hints, wanted)]
    if _MARKUP_START.match(text):
        raise InputError(
            "this is a web page, or XML that is neither GPX nor KML. "
            "Save the table in it as CSV or .xlsx."
        )
    from lexitour.read.sheets.delimited import delimited_grid
    from lexitour.read.sheets.sheet_choice import parts_in

    return parts_in([delimited_grid(text, is_team=wanted is Roster)], hints, wanted)


def _json_part(value: Any, hints: Hints, wanted: type[Part] | None) -> Part:
    """The durations beside other costs are the costs that the same JSON gives on request."""
    part = json_part(value, hints, wanted)
    if isinstance(part, Legs) and (key := part.key_of_durations):
        asking = replace(hints, columns={**hints.columns, "cost": key})
        part.durations = lambda: cast(Legs, json_part(value, asking, wanted))
        part.name_of_durations = shown(key)
    return part
