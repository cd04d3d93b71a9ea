"""From the value of `--roads` to its router."""

import os
from pathlib import Path

from lexitour.model.errors import InputError
from lexitour.roads.graph import MAP_ENDINGS
from lexitour.roads.router import Router
from lexitour.services.address import is_address, parsed_address


def router_for(source: object, profile: str) -> Router:
    """No message quotes a source that is not understood, as it may hold a password."""
    text = os.fspath(source) if isinstance(source, os.PathLike) else source
    if isinstance(text, str) and is_address(text):
        address = parsed_address(text, "--roads")
        if address.path.endswith(MAP_ENDINGS):
            raise InputError(
                "--roads: that is the address of a map. Download it, and name the file."
            )
        from lexitour.roads.server import RoadServer

        return RoadServer(address, profile)
    if isinstance(text, str) and text.endswith(MAP_ENDINGS) and "\0" not in text:
        from lexitour.roads.map_file import MapFile

        return MapFile(Path(text), profile)
    raise InputError(
        "--roads: expected the address of an OSRM server, such as http://localhost:5000, or a map "
        "file, such as region.osm.pbf."
    )
