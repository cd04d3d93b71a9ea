"""GeoJSON for maps, and GPX for navigators. Both need latitudes and longitudes."""

import json
import math
from typing import Any
from xml.etree import ElementTree

import numpy as np

from lexitour.model.data import ProblemData, latitudes_and_longitudes
from lexitour.model.errors import InputError
from lexitour.report.handout import PARTIAL_MARK, Handout
from lexitour.report.itinerary import Visit
from lexitour.report.marks import INVALID_MARK
from lexitour.report.stop_table import StopTable
from lexitour.report.streets import CREDIT, CREDIT_ADDRESS, RoadLeg, Streets, streets_along
from lexitour.report.text import rounded
from lexitour.report.time_columns import day_cells

Position = list[float]  # longitude, latitude


def required_degrees(problem: ProblemData) -> list[list[float]]:
    if (degrees := latitudes_and_longitudes(problem)) is None:
        cure = "Give them with --places."
        if problem.points is not None:
            cure = "If the points are degrees, add --metric haversine."
        raise InputError(f"this format needs latitudes and longitudes, and there are none. {cure}")
    return list(degrees.tolist())


def routes_geojson(handout: Handout) -> bytes:
    positions = [point[::-1] for point in required_degrees(handout.problem)]
    table, lines, points = StopTable(handout), [], []
    streets = _streets(handout)
    for salesman, own in enumerate(handout.itineraries):
        if own.visits:
            about: dict[str, object] = {"salesman": own.label, "stops": own.stops, "cost": own.cost}
            about["stroke"] = own.style.colour
            about |= table.whose(own)
            if own.fixed_charge:
                about["fixed_charge"] = own.fixed_charge
            about |= day_cells(handout, salesman, for_workbook=False)
            if handout.changes is not None:
                about["change"] = handout.changes.of_route(salesman)
            if handout.partial_note:
                about["plan"] = PARTIAL_MARK
            if handout.violations:
                about |= {"plan": INVALID_MARK, "violation": own.visits[0].violation}
            course = [positions[city] for city in own.path]
            if streets is not None and streets.legs[salesman]:
                course = _course(streets, salesman)
                about |= _totals(own.visits)
                about["attribution"] = CREDIT
            about |= {name: amount for name, amount in own.figures.items() if name not in about}
            # A line needs two positions, and a route that is open at both ends may have one.
            first, *others = _cut_at_antimeridian(course if course[1:] else course * 2)
            kind, line = ("MultiLineString", [first, *others]) if others else ("LineString", first)
            lines.append(_feature(kind, line, about))
    for base in handout.problem.bases:
        about = {"kind": "base", "name": handout.names[base]}
        points.append(_feature("Point", positions[base], about))
    groups: list[tuple[dict[str, object], list[Visit]]] = [
        ({"salesman": own.label, **table.whose(own)}, own.visits) for own in handout.in_order
    ]
    groups.append(({"salesman": None}, handout.unvisited))
    for whose, visits in groups:
        for visit, row in zip(visits, table.rows(visits), strict=True):
            if visit.kind not in ("start", "end"):
                cells = zip(table.headings, row, strict=True)
                about = {key: cell for key, cell in cells if key not in table.coordinates}
                points.append(_feature("Point", positions[visit.city], whose | about))
    features = ",\n".join(json.dumps(feature, ensure_ascii=False) for feature in lines + points)
    about = {"attribution": credit} if (credit := handout.problem.source.credit) else {}
    if any(handout.result.charges):
        about["charges"] = handout.result.charges._asdict()
    if handout.changes is not None:
        about["changes"] = handout.changes.lines
    head = json.dumps({"type": "FeatureCollection", **about}, ensure_ascii=False).removesuffix("}")
    return f'{head}, "features": [\n{features}\n]}}\n'.encode()


def routes_gpx(handout: Handout) -> bytes:
    degrees = required_degrees(handout.problem)
    gpx = ElementTree.Element(
        "gpx", version="1.1", creator="Lexitour", xmlns="http://www.topografix.com/GPX/1/1"
    )

    def add_point(parent: ElementTree.Element, tag: str, visit: Visit) -> None:
        point = _add_position(parent, tag, *degrees[visit.city])
        ElementTree.SubElement(point, "name").text = handout.labels[visit.city]
        # GPX's own element for a time needs a date.
        if visit.violation:
            ElementTree.SubElement(point, "cmt").text = visit.violation
        if text and visit.times:
            ElementTree.SubElement(point, "desc").text = text.sentence(visit.city, visit.times)
        elif visit.order is None and (remark := _why_unvisited(handout, visit)):
            ElementTree.SubElement(point, "desc").text = remark

    text, streets = handout.time_text, _streets(handout)
    mark = f" ({PARTIAL_MARK})" if handout.partial_note else ""
    mark = f" ({INVALID_MARK})" if handout.violations else mark
    source = handout.problem.source.credit and f"With {handout.problem.source.credit}."
    remarks = [handout.partial_note, *handout.violations, streets and streets.note, source]
    if handout.totals is not None and any(handout.result.charges):
        remarks.insert(0, f"{handout.totals.sentence(rounded)}.")
    if handout.changes is not None:
        remarks += handout.changes.lines
    if notes := [*filter(None, remarks)]:
        metadata = ElementTree.SubElement(gpx, "metadata")
        ElementTree.SubElement(metadata, "desc").text = " ".join(notes)
        if streets is not None:
            credit = ElementTree.SubElement(metadata, "copyright", author=CREDIT.removeprefix("© "))
            ElementTree.SubElement(credit, "license").text = CREDIT_ADDRESS
    for visit in handout.unvisited:
        add_point(gpx, "wpt", visit)
    for itinerary in handout.in_order:
        route = ElementTree.SubElement(gpx, "rte")
        ElementTree.SubElement(route, "name").text = itinerary.title + mark
        has_figures = itinerary.visits and (itinerary.figures or itinerary.fixed_charge)
        sentences = [handout.workload(itinerary)] if has_figures else []
        if text and itinerary.day:
            sentences.append(text.day_sentence(itinerary.day))
        if handout.changes is not None and (change := handout.changes.of_route(itinerary.salesman)):
            sentences.append(change)
        if sentences:
            ElementTree.SubElement(route, "desc").text = ". ".join(sentences)
        for visit in itinerary.visits:
            add_point(route, "rtept", visit)
    # A navigator finds its own way between a route's points, but follows a track as it is.
    for salesman, itinerary in enumerate(handout.itineraries):
        if streets is not None and streets.legs[salesman] and streets.straight < streets.leg_count:
            track = ElementTree.SubElement(gpx, "trk")
            ElementTree.SubElement(track, "name").text = itinerary.title + mark
            segment = ElementTree.SubElement(track, "trkseg")
            for longitude, latitude in _course(streets, salesman):
                _add_position(segment, "trkpt", latitude, longitude)
    ElementTree.indent(gpx)
    return bytes(ElementTree.tostring(gpx, encoding="UTF-8", xml_declaration=True)) + b"\n"


def _why_unvisited(handout: Handout, visit: Visit) -> str:
    priority = handout.priority(visit.city)
    remarks = [visit.reason and f"Left out. {visit.reason}", priority and f"Priority {priority}."]
    return " ".join(filter(None, remarks))


def _add_position(
    parent: ElementTree.Element, tag: str, latitude: float, longitude: float
) -> ElementTree.Element:
    # The schema takes no exponents, and longitudes below 180.
    lat, lon = (
        np.format_float_positional(angle, trim="0")
        for angle in (latitude, -180.0 if longitude == 180 else longitude)
    )
    return ElementTree.SubElement(parent, tag, lat=lat, lon=lon)


def _streets(handout: Handout) -> Streets | None:
    positions = np.array(required_degrees(handout.problem))[:, ::-1]
    return streets_along(handout.problem, [own.path for own in handout.itineraries], positions)


def _course(streets: Streets, salesman: int) -> list[Position]:
    course = streets.line(salesman).tolist()
    return [[x if abs(x) <= 180 else x - math.copysign(360, x), y] for x, y in course]


def _totals(visits: list[Visit]) -> dict[str, float]:
    legs = [visit.road for visit in visits if visit.road]
    return {name: math.fsum(leg[at] for leg in legs) for at, name in enumerate(RoadLeg._fields)}


def _cut_at_antimeridian(path: list[Position]) -> list[list[Position]]:
    """A map would draw a leg across it the long way round the globe (RFC 7946, 3.1.9)."""
    lines = [[path[0]]]
    for x, y in path[1:]:
        last_x, last_y = lines[-1][-1]
        edge = math.copysign(180, last_x)
        if abs(x - last_x) <= 180:
            lines[-1].append([x, y])
        elif abs(x) == 180:
            lines[-1].append([edge, y])
        else:
            crossing = last_y + (y - last_y) * (edge - last_x) / (x + 2 * edge - last_x)
            if last_x != edge:
                lines[-1].append([edge, crossing])
            lines.append([[-edge, crossing], [x, y]])
    return [line for line in lines if len(line) > 1] or lines


def _feature(kind: str, coordinates: object, properties: dict[str, Any]) -> dict[str, Any]:
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
