"""The waypoints of a GPX file, and the placemarks of a KML or KMZ file."""

import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from lexitour.model.errors import InputError, counted, shown
from lexitour.model.warning import InputWarning
from lexitour.read.hints import Hints
from lexitour.read.limits import check_bytes, check_cities
from lexitour.read.names import listed
from lexitour.read.parts import Places
from lexitour.read.records import Record, Records, places_of
from lexitour.read.sheets.grid import Cell
from lexitour.read.xml_text import parse_xml

_GPX_FIELDS = {"name": "name", "desc": "description", "cmt": "comment", "type": "type"}
_GPX_AXES = {"lat": "GPX lat", "lon": "GPX lon"}
_KML_FIELDS = ("name", "description", "address", "phoneNumber")
_KML_AXES = {"lat": "KML lat", "lon": "KML lon"}
_KML_SHAPES = ("LineString", "LinearRing", "Polygon", "Model", "Track", "MultiTrack")
_KML_OTHERS = ("GroundOverlay", "ScreenOverlay", "PhotoOverlay", "Tour")
_KML_LOOKS = ("styleUrl", "Style", "StyleMap", "LookAt", "Camera", "open", "visibility", "Snippet")


def kml_in_archive(data: bytes) -> bytes | None:
    """Return the document of a KMZ file, or None for any other archive."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            found = [own for own in archive.infolist() if own.filename.lower().endswith(".kml")]
            if not found:
                return None
            main = min(found, key=lambda member: member.filename.count("/"))
            check_bytes(main.file_size)
            with archive.open(main) as member:
                return member.read(main.file_size)
    except InputError:
        raise
    # A damaged archive raises errors of many kinds, from each way of packing.
    except Exception:
        raise InputError("the KMZ file is damaged. Save it again, or as KML.") from None


def gpx_places(text: str, hints: Hints) -> Places:
    check_cities(text.count("<wpt") or text.count("<rtept"))
    root = parse_xml(text, left_empty=("trk",))
    waypoints, on_routes = root.findall("wpt"), root.findall("rte/rtept")
    tracks = len(root.findall("trk"))
    if not waypoints and not on_routes:
        only = ", only a track. Mark the places to visit as waypoints" if tracks else ""
        raise InputError(f"the GPX has no waypoints{only}.")
    unread: dict[str, None] = {}
    rows = [_gpx_record(point, unread) for point in waypoints or on_routes]
    word = "waypoint" if waypoints else "route point"
    places = places_of(Records(rows, word, range(1, len(rows) + 1)), hints, _GPX_AXES)
    if not waypoints:
        places.notes.append("they are the points of its routes, as it has no waypoints")
    elif on_routes:
        places.notes.append(f"{counted(len(root.findall('rte')), 'route')} left out")
        places.warnings += _stops_only_on_routes(waypoints, on_routes)
    if tracks:
        places.notes.append(f"{counted(tracks, 'track')} left out")
    _note_unread(places, unread)
    return places


def _gpx_record(point: Element, unread: dict[str, None]) -> Record:
    record: dict[str, Cell] = {}
    for child in point:
        if child.tag in _GPX_FIELDS:
            record[_GPX_FIELDS[child.tag]] = _text(child)
        elif child.tag == "extensions":
            leaves = {own.tag: _text(own) for own in child.iter() if not len(own) and _text(own)}
            record = {**record, **leaves, **record}
        else:
            unread[child.tag] = None
    return record | {key: point.get(role, "") for role, key in _GPX_AXES.items()}


def _stops_only_on_routes(waypoints: list[Element], on_routes: list[Element]) -> list[InputWarning]:
    """A point without a name only shapes its route."""
    known = {_text(point.find("name")) for point in waypoints} | {""}
    names = dict.fromkeys(_text(point.find("name")) for point in on_routes)
    if not (missed := [shown(name) for name in names if name not in known]):
        return []
    message = (
        f"Only the waypoints are read, and not the route points {listed(missed)}. "
        "Save those as waypoints if they are to be visited, or else delete the routes."
    )
    return [InputWarning("unread_places", message)]


def kml_places(text: str, hints: Hints) -> Places:
    check_cities(text.count("<Point"))
    root = parse_xml(text, left_empty=_KML_SHAPES)
    unread: dict[str, None] = {}
    rows: list[Record] = []
    numbers, shapes = [], 0
    for number, (placemark, folder) in enumerate(_placemarks(root, ""), start=1):
        positions = [_position(point, number) for point in placemark.iter("Point")]
        if not positions and any(own.tag in _KML_SHAPES for own in placemark.iter()):
            shapes += 1
            continue
        record = _kml_record(placemark, folder, unread)
        rows += [record | position for position in positions] or [record]
        numbers += [number] * max(1, len(positions))
    tags = Counter(own.tag for own in root.iter())
    links = "links to other files are not followed. Export the places themselves, not a link."
    if not tags["Point"]:
        raise InputError(f"the KML has no points{f', and {links}' if tags['NetworkLink'] else '.'}")
    places = places_of(Records(rows, "placemark", numbers), hints, _KML_AXES)
    if shapes:
        places.notes.append(f"{counted(shapes, 'placemark')} without a point left out")
    _note_unread(places, unread | {tag: None for tag in _KML_OTHERS if tags[tag]})
    if tags["NetworkLink"]:
        message = f"The KML has a NetworkLink, but {links}"
        places.warnings.append(InputWarning("unread_places", message))
    return places


def _placemarks(parent: Element, folder: str) -> Iterator[tuple[Element, str]]:
    for child in parent:
        if child.tag == "Placemark":
            yield child, folder
        else:
            own_name = _text(child.find("name")) if child.tag == "Folder" else ""
            yield from _placemarks(child, own_name or folder)


def _kml_record(placemark: Element, folder: str, unread: dict[str, None]) -> dict[str, Cell]:
    record: dict[str, Cell] = {}
    for child in placemark:
        if child.tag in _KML_FIELDS:
            record[child.tag] = _text(child)
        elif child.tag not in ("Point", "MultiGeometry", "ExtendedData", *_KML_LOOKS):
            unread[child.tag] = None
    for field in placemark.iterfind("ExtendedData//*[@name]"):
        key = field.attrib["name"]
        key = "name" if key.lower() == "name" else key
        value = _text(field.find("value") if field.tag == "Data" else field)
        record[key] = record.get(key) or value
    return {"name": "", **record} | ({"folder": folder} if folder else {})


def _position(point: Element, number: int) -> dict[str, Cell]:
    text = _text(point.find("coordinates"))
    if not text:
        return {}
    figures = [figure.strip() for figure in text.split(",")]
    if len(figures) not in (2, 3) or any(re.search(r"\s", figure) for figure in figures):
        raise InputError(f"placemark {number}: expected longitude,latitude, not {shown(text)}.")
    return {_KML_AXES["lon"]: figures[0], _KML_AXES["lat"]: figures[1]}


def _text(element: Element | None) -> str:
    return "" if element is None else "".join(element.itertext()).strip()


def _note_unread(places: Places, tags: dict[str, None]) -> None:
    if tags:
        places.notes.append(f"nothing is read from {listed([shown(tag) for tag in tags])}")
