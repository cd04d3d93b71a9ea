"""The plan as one web page that works offline."""

from collections.abc import Callable
from functools import partial
from html import escape
from typing import Any, NamedTuple

from lexitour.model.costs import Cost
from lexitour.model.result import ResultData
from lexitour.report import history_chart
from lexitour.report.handout import Handout
from lexitour.report.itinerary import Visit
from lexitour.report.positions import LAID_OUT, Positions, mercator, on_the_map, positions_of
from lexitour.report.streets import Streets, road_cells, streets_along
from lexitour.report.templating import filled
from lexitour.report.tiles import OPENSTREETMAP, TileServer
from lexitour.report.time_text import VISIT_HEADINGS
from lexitour.report.timeline import timeline_of

_MOST_CITIES_IN_NOTEBOOK = 10_000
_MOST_CITIES_IN_OPEN_LISTS = 300


class _Column(NamedTuple):
    heading: str
    kind: str  # its class in the style sheet
    text: Callable[[Visit], str]
    unit: str | None = None


def page(handout: Handout, tiles: TileServer = OPENSTREETMAP) -> bytes:
    positions = positions_of(handout.problem)
    paths = [own.path for own in handout.itineraries]
    streets = streets_along(handout.problem, paths, positions.points)
    return filled(
        "page.html",
        handout=handout,
        result=handout.result,
        problem=handout.problem,
        map=_map_data(handout, positions) | {"tiles": tiles.address, "lines": _lines(streets)},
        streets=streets,
        tiles=tiles,
        has_default_tiles=tiles.origin == OPENSTREETMAP.origin,
        map_note=LAID_OUT if positions.kind == "laid out" else None,
        columns=_columns(handout),
        timeline=timeline_of(handout),
        dearest=handout.dearest or 1,
        chart=history_chart.chart_of(handout.history),
        frame=history_chart,
        lists_are_open=len(handout.names) <= _MOST_CITIES_IN_OPEN_LISTS,
    )


def notebook_view(result: ResultData) -> str:
    """The frame keeps the page's style and script apart from the notebook's."""
    handout = Handout(result, partial=True)
    if len(handout.problem.cities) > _MOST_CITIES_IN_NOTEBOOK:
        status = " ".join(filter(None, [handout.status, handout.partial_note]))
        return f"<p>{escape(status)} To see the routes: result.save('plan.html')</p>"
    return (
        '<iframe title="Routes" sandbox="allow-scripts allow-modals" '
        f'style="width:100%;height:760px;border:0" srcdoc="{escape(page(handout).decode())}">'
        "</iframe>"
    )


def _columns(handout: Handout) -> list[_Column]:
    """Return those of the lists that follow the name, and are not empty."""
    visits = [visit for own in handout.itineraries for visit in own.visits]
    columns, unit = [], handout.unit
    if (text := handout.time_text) is not None:
        cells = {id(visit): text.cells(visit.city, visit.times) for visit in visits}

        def times(at: int, visit: Visit) -> str:
            return cells[id(visit)][at].replace(", ", ",\n")

        columns += [
            _Column(heading, "time", partial(times, at))
            for at, heading in enumerate(VISIT_HEADINGS)
        ]

    def amount(cost: Cost | None) -> str:
        return "" if cost is None else handout.part(cost)

    legs = [_Column("Leg", "figure", lambda visit: amount(visit.leg_cost), unit)]
    if handout.problem.source.roads is not None:
        legs = [
            _Column("Leg", "figure", lambda visit: road_cells(visit.road)[0], "min"),
            _Column("Leg", "figure", lambda visit: road_cells(visit.road)[1], "km"),
        ]
    service = "Service" if text is None else "Service cost"
    columns += [
        _Column("By", "facility", lambda visit: visit.facility or ""),
        *legs,
        _Column(service, "figure", lambda visit: amount(visit.service), unit),
        _Column("So far", "figure", lambda visit: amount(visit.running_cost or None), unit),
    ]
    return [column for column in columns if any(map(column.text, visits))]


def _lines(streets: Streets | None) -> list[list[list[list[float]]]] | None:
    """For each route and leg, the bends between its two cities, to about half a metre."""
    if streets is None:
        return None
    return [[mercator(leg[1:-1]).round(8).tolist() for leg in legs] for legs in streets.legs]


def _map_data(handout: Handout, positions: Positions) -> dict[str, Any]:
    x, y = on_the_map(positions).T
    return {
        "x": x.round(10).tolist(),
        "y": y.round(10).tolist(),
        "isGlobe": positions.kind == "globe",
        "names": handout.labels,
        "reasons": {visit.city: visit.reason for visit in handout.left_out},
        "priorities": {own.city: handout.priority(own.city) for own in handout.skipped},
        "bases": handout.problem.bases,
        "routes": [
            {"label": own.title, "path": own.path, "stops": own.stops, **own.style._asdict()}
            | {"firstStop": sum(visit.kind == "start" for visit in own.visits[:1])}
            for own in handout.itineraries
        ],
    }
