"""Seeded lists of places, tables of costs and lists of pairs, saved in many ways."""

import csv
import random

import numpy as np

import lexitour
from tests.helpers.sheet_files import as_csv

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
