"""Seeded files: any way of saving gives the same problem, and a mangled one gives no crash."""

import csv
import io
import json
import os
import random
from contextlib import suppress

import numpy as np
import pytest
from sheet_files import WORKBOOKS, as_csv
from test_other_formats import OSRM, collection, element, google, npy, point

import lexitour

TRIALS = int(os.environ.get("LEXITOUR_FUZZ", "300"))
NAMES = [
    *("York", "St. Ives", "Bad Tölz", "A Coruña", "O'Neill's", "Washington, DC", "Shop 12", "Nan"),
    *('The "Mill"', "a;b", "=1+1", "Total Garage", "#2 Depot", "X", "Van", "To", "[red]", "Å"),
]


def places(draw, names):
    points = [[round(draw.uniform(-80, 80), 5), round(draw.uniform(-170, 170), 5)] for _ in names]
    rows = [["name", "lat", "lon", "note"]]
    rows += [
        [name, *own, draw.choice(["", "ring, first"])]
        for name, own in zip(names, points, strict=True)
    ]
    order = draw.sample(range(4), 4)
    return [[row[at] for at in order] for row in rows], lexitour.Problem(
        points=points, metric="haversine", cities=names
    )


def random_costs(draw, size):
    decimals = draw.choice([None, 1, 2])
    return [[round(draw.uniform(1, 3000), decimals) for _ in range(size)] for _ in range(size)]


def table(draw, names):
    costs, diagonal = random_costs(draw, len(names)), draw.choice([0, "", "-", "x"])
    is_triangle = draw.random() < 0.3
    order = draw.sample(range(len(names)), len(names))
    rows = [[draw.choice(["", "from/to", "km"]), *(names[at] for at in order)]]
    for start, name in enumerate(names):
        own = [diagonal if end == start else cost for end, cost in enumerate(costs[start])]
        rows.append([name, *("" if is_triangle and at > start else own[at] for at in order)])
    if is_triangle:
        costs = np.tril(costs) + np.tril(costs).T
    return rows, lexitour.Problem(costs, cities=names)


def pairs(draw, names):
    costs = random_costs(draw, len(names))
    rows = [draw.choice([["from", "to", "cost"], ["Origen", "Destino", "Distancia (km)"]])]
    for start, own in enumerate(costs):
        rows += [[names[start], names[end], cost] for end, cost in enumerate(own) if end != start]
    return rows, lexitour.Problem(costs, cities=names)


def decorated(draw, rows):
    if draw.random() < 0.3:
        rows.insert(draw.randrange(2, len(rows) + 1), [])
    if draw.random() < 0.3:
        rows[:0] = [["Routes for week 12"], []][: draw.randint(1, 2)]
    return [["", *row] for row in rows] if draw.random() < 0.2 else rows


def typed(draw, rows):
    separator = draw.choice(",;\t|")
    mark = draw.choice(".,") if separator != "," else "."
    thousands = draw.choice(
        ["", "", "\u00a0", {",": ".", ";": "." if mark == "," else ""}.get(separator, "")]
    )
    thousands = "," if separator == "," and thousands == "." else thousands

    def spelt(cell):
        if isinstance(cell, str):
            return cell
        return f"{cell:_}".replace(".", mark).replace("_", thousands)

    pad = draw.choice(["", "", " "])
    cells = [[pad + spelt(cell) + pad for cell in row] for row in rows]
    quoting = draw.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    text = as_csv(cells, separator, draw.choice(["\n", "\r\n", "\r"]), quoting)
    return text.encode(draw.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]))


def random_case(seed):
    draw = random.Random(seed)
    names = draw.sample(NAMES, draw.randint(3, 9))
    rows, problem = (places, table, pairs)[seed % 3](draw, names)
    return draw, decorated(draw, rows), problem.to_dict()


def test_any_csv_reads_as_it_was_meant():
    for seed in range(3 * TRIALS):
        draw, rows, expected = random_case(seed)
        content = typed(draw, rows)
        assert lexitour.read(io.BytesIO(content)).to_dict() == expected, (seed, content)


@pytest.mark.parametrize("workbook", WORKBOOKS.values(), ids=WORKBOOKS)
def test_any_workbook_reads_as_it_was_meant(workbook):
    for seed in range(TRIALS // 50):
        _, rows, expected = random_case(seed)
        rows = [[cell.replace("=", "") if cell == "=1+1" else cell for cell in row] for row in rows]
        expected["cities"] = [name.replace("=", "") for name in expected["cities"]]
        assert lexitour.read(io.BytesIO(workbook({"A": rows}))).to_dict() == expected, seed


def mangled(draw, content):
    data = bytearray(content)
    scraps = [
        b"",
        b'"',
        b",",
        b";",
        b"\n",
        b"-",
        b"\0",
        b"\xff",
        b"9" * 400,
        b"1e999",
        b"nan",
        b"x",
    ]
    for _ in range(draw.randint(1, 4)):
        at = draw.randrange(len(data) + 1)
        scrap = draw.choice([*scraps, draw.randbytes(2), data[draw.randrange(at + 1) : at]])
        data[at : at + draw.choice([0, 1, len(scrap), 9, 9, 10**6 * (draw.random() < 0.2)])] = scrap
    return bytes(data)


def with_odd_value(draw, value):
    if isinstance(value, dict | list) and value and draw.random() < 0.85:
        key = draw.choice(list(value) if isinstance(value, dict) else range(len(value)))
        value[key] = with_odd_value(draw, value[key])
        return value
    return draw.choice(
        [None, True, -1, 10**400, float("nan"), "", "x", [], [[]], {}, [1], {"a": 1}]
    )


def survives(content, **options):
    with suppress(lexitour.InputError):
        assert isinstance(lexitour.read(io.BytesIO(content), **options), lexitour.Problem)


def test_mangled_csv():
    options = [{}] * 4 + [{"layout": name} for name in ("places", "table", "bare-table", "pairs")]
    for seed in range(3 * TRIALS):
        draw, rows, _ = random_case(seed)
        rows = [row[draw.randint(0, 1) * (seed % 2) :] for row in rows[seed % 5 // 3 :]]
        survives(mangled(draw, as_csv(rows).encode()), **draw.choice(options))


def test_random_cells():
    cells = [
        "",
        "",
        "-",
        "x",
        "0",
        "0",
        "1",
        "2",
        "3",
        "2.5",
        "1,234",
        "A",
        "B",
        "C",
        "name",
        "lat",
    ]
    cells += ["lon", "from", "to", "cost", "stops", "leg", "demand", "51.5 N", "1.5, 2.5", "Total"]
    for seed in range(10 * TRIALS):
        draw = random.Random(seed)
        own = draw.sample(cells, draw.randint(3, 12))
        rows = [draw.choices(own, k=draw.randint(2, 5)) for _ in range(draw.randint(1, 5))]
        survives(as_csv(rows).encode())
        survives(b"name,x,y\nA,0,0\nB,1,1", team=io.StringIO(as_csv(rows)))


@pytest.mark.parametrize("workbook", WORKBOOKS.values(), ids=WORKBOOKS)
def test_mangled_workbook(workbook, capfd):
    for seed in range(TRIALS // 15):
        draw, rows, _ = random_case(seed)
        survives(mangled(draw, workbook({"A": rows})))
    assert capfd.readouterr().err == ""


def test_mangled_json_and_arrays(tiny):
    routes = [{"originIndex": 1, "duration": "5s"}, {"destinationIndex": 1, "distanceMeters": 2}]
    places = collection(point("A", 2, 48, demand=1), point("B", 3, 50, allowed=[0]))
    samples = [OSRM, google(element(1, 2), element(3, 4)), routes, places]
    texts = [*map(json.dumps, samples), tiny.read_text()]
    for seed in range(3 * TRIALS):
        draw = random.Random(seed)
        text = texts[seed % len(texts)]
        survives(mangled(draw, text.encode()))
        survives(json.dumps(with_odd_value(draw, json.loads(text))).encode())
        survives(mangled(draw, npy(np.ones((3, 3)))))
