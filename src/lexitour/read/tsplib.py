"""TSPLIB 95 files of type TSP, ATSP and CVRP (G. Reinelt), and VRPLIB's with windows or fleets."""

import re
from collections.abc import Collection
from typing import Any

import numpy as np

from lexitour.model.arrays import Numbers, numeric_array
from lexitour.model.errors import InputError, counted, one_of, shown
from lexitour.read.cvrplib import team_rules
from lexitour.read.limits import check_cells, check_cities
from lexitour.read.mixed_fleets import as_published
from lexitour.read.parts import Whole
from lexitour.read.tsplib_syntax import Document, split

# The metric for each EDGE_WEIGHT_TYPE, and how many coordinates it needs.
_RULES = {
    "EUC_2D": ("rounded", 2),
    "EUC_3D": ("rounded", 3),
    "MAN_2D": ("tsplib-man", 2),
    "MAN_3D": ("tsplib-man", 3),
    "MAX_2D": ("tsplib-max", 2),
    "MAX_3D": ("tsplib-max", 3),
    "CEIL_2D": ("tsplib-ceil", 2),
    "GEO": ("tsplib-geo", 2),
    "ATT": ("tsplib-att", 2),
    "XRAY1": ("tsplib-xray1", 3),
    "XRAY2": ("tsplib-xray2", 3),
}

# The triangle that each layout fills row by row, and its distance from the diagonal. The matrix is
# symmetric, so a triangle by columns is the other triangle by rows.
_TRIANGLES = {
    "UPPER_ROW": ("upper", 1),
    "LOWER_ROW": ("lower", 1),
    "UPPER_DIAG_ROW": ("upper", 0),
    "LOWER_DIAG_ROW": ("lower", 0),
    "UPPER_COL": ("lower", 1),
    "LOWER_COL": ("upper", 1),
    "UPPER_DIAG_COL": ("lower", 0),
    "LOWER_DIAG_COL": ("upper", 0),
}

_DIMENSION = re.compile(r"^[ \t]*DIMENSION[ \t:]*(\d{1,18})", re.IGNORECASE | re.MULTILINE)
_HEAD = 10_000

Points = dict[int, list[int | float]]


def is_tsplib(text: str) -> bool:
    keyword = r"(?im)^[ \t]*(DIMENSION|EDGE_WEIGHT_TYPE)[ \t]*:"
    return ":" in text and re.search(keyword, text) is not None


def tsplib_problem(text: str, service_as: str | None = None) -> Whole:
    # Splitting a huge file takes long, and its size stands at the top.
    if stated_size := _DIMENSION.search(text[:_HEAD]):
        check_cities(min(int(stated_size[1]), text.count("\n")))
    document = split(text)
    size = _dimension(document)
    rule = _choice(document, "EDGE_WEIGHT_TYPE", ["EXPLICIT", *_RULES])
    stated = (
        _from_matrix(document, size) if rule == "EXPLICIT" else _from_points(document, size, rule)
    )
    stated["depot"] = _depot(document, stated["cities"])
    stated |= team_rules(document, stated, service_as)
    is_fleet = "salesmen" in stated and "stops" in stated["salesmen"][0]
    is_open = is_fleet and "VEHICLES" not in document.keywords and not document.lists_vehicles
    whole = Whole(arguments=stated, has_open_fleet=is_open)
    return as_published(whole) if document.type == "HFVRP" else whole


def _choice(document: Document, keyword: str, choices: Collection[str]) -> str:
    line = document.required_keyword(keyword)
    if line.text == "SPECIAL":
        raise line.fault(f"{keyword} SPECIAL is not supported, as the file does not hold its rule.")
    return one_of(line.text, choices, f"line {line.number}: {keyword}")


def _dimension(document: Document) -> int:
    line = document.required_keyword("DIMENSION")
    if not re.fullmatch(r"[1-9][0-9]{0,17}", line.text):
        raise line.fault(f"DIMENSION {shown(line.text)} is not a number of cities.")
    return int(line.text)


def _from_points(document: Document, size: int, rule: str) -> dict[str, Any]:
    if "EDGE_WEIGHT_SECTION" in document.sections:
        raise InputError(f"EDGE_WEIGHT_SECTION needs EDGE_WEIGHT_TYPE EXPLICIT, not {rule}.")
    metric, axes = _RULES[rule]
    points = _points(document, "NODE_COORD_SECTION", size, axes)
    return {"cities": list(points), "points": list(points.values()), "metric": metric}


def _from_matrix(document: Document, size: int) -> dict[str, Any]:
    costs = _matrix(document, size)
    if "DISPLAY_DATA_SECTION" in document.sections:
        points = _points(document, "DISPLAY_DATA_SECTION", size, axes=2)
    elif "NODE_COORD_SECTION" in document.sections:
        kind = document.keywords.get("NODE_COORD_TYPE")
        axes = 3 if kind and kind.text == "THREED_COORDS" else 2
        points = _points(document, "NODE_COORD_SECTION", size, axes)
    else:
        return {"cities": list(range(1, size + 1)), "costs": costs}
    cities = sorted(points)
    return {"cities": cities, "costs": costs, "points": [points[city] for city in cities]}


def _points(document: Document, section: str, size: int, axes: int) -> Points:
    points: Points = {}
    for line in document.required_section(section):
        city, *coordinates = line.numbers()
        if len(coordinates) != axes or city != int(city):
            raise line.fault(
                f"expected a city's number and {axes} coordinates, not {shown(line.text)}."
            )
        if city in points:
            raise line.fault(f"city {shown(city)} is listed twice.")
        points[int(city)] = coordinates
    if len(points) != size:
        raise InputError(
            f"DIMENSION is {size}, but {section} has {counted(len(points), 'city', 'cities')}."
        )
    return points


def _matrix(document: Document, size: int) -> Numbers:
    layout = _choice(document, "EDGE_WEIGHT_FORMAT", ["FULL_MATRIX", *_TRIANGLES])
    lines = document.required_section("EDGE_WEIGHT_SECTION")
    # Each number takes two characters or more. A DIMENSION that is false has its own message.
    if sum(len(line.text) + 1 for line in lines) >= 2 * _cells(layout, size):
        check_cells(size * size)
    numbers = [cell for line in lines for cell in line.numbers()]
    if len(numbers) != (needed := _cells(layout, size)):
        raise InputError(
            f"DIMENSION is {size}, so {layout} needs {counted(needed, 'number')}, "
            f"but EDGE_WEIGHT_SECTION has {len(numbers)}."
        )
    values, _ = numeric_array(numbers, "EDGE_WEIGHT_SECTION")
    if layout == "FULL_MATRIX":
        return values.reshape(size, size)
    side, offset = _TRIANGLES[layout]
    rows, columns = (
        np.triu_indices(size, offset) if side == "upper" else np.tril_indices(size, -offset)
    )
    matrix = np.zeros((size, size), values.dtype)
    matrix[rows, columns] = matrix[columns, rows] = values
    return matrix


def _cells(layout: str, size: int) -> int:
    if layout == "FULL_MATRIX":
        return size * size
    longest_row = size - _TRIANGLES[layout][1]
    return longest_row * (longest_row + 1) // 2


def _depot(document: Document, cities: list[int]) -> int:
    lines = document.sections.get("DEPOT_SECTION", [])
    depots = [(line, city) for line in lines for city in line.numbers() if city != -1]
    if not depots:
        return 0
    line, city = depots[-1]
    if len(depots) > 1:
        raise line.fault(f"DEPOT_SECTION has {len(depots)} depots, but only one is supported.")
    if city not in cities:
        raise line.fault(f"the depot {shown(city)} is not one of the cities.")
    return cities.index(int(city))
