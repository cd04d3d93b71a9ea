"""The published TSPLIB files. These tests skip without the public data."""

import csv

import pytest

import lexitour
from lexitour.model.checker import price
from lexitour.model.plan import Plan
from lexitour.problem import data_of


def tour_length(problem, tour_path):
    numbers = tour_path.read_text().partition("TOUR_SECTION")[2].split()
    tour = [int(number) - 1 for number in numbers[: len(problem.cities)]]
    depot = tour.index(problem.depot)
    return price(data_of(problem), Plan([tour[depot + 1 :] + tour[:depot]])).cost


def test_optimal_tours_have_their_published_lengths(data_dir, tsplib_dir):
    with (data_dir / "best_known.csv").open() as table:
        optima = {
            data_dir / row["file"]: int(row["best_known"])
            for row in csv.DictReader(table)
            if row["set"] == "tsp"
        }
    tours = {
        path.with_name(path.name.replace(".opt.tour", ".tsp")): path
        for path in tsplib_dir.glob("*.opt.tour")
    }
    lengths = {file: tour_length(lexitour.read(file), tour) for file, tour in tours.items()}
    assert lengths
    assert lengths == {file: optima[file] for file in tours}


@pytest.mark.parametrize(
    ("name", "length"), [("pcb442", 221440), ("gr666", 423710), ("att532", 309636)]
)
def test_tours_in_file_order_have_the_lengths_in_the_specification(tsplib_dir, name, length):
    problem = lexitour.read(tsplib_dir / f"{name}.tsp")
    assert price(data_of(problem), Plan([range(1, len(problem.cities))])).cost == length


def test_every_small_file_is_read_but_the_one_with_fixed_edges(tsplib_dir):
    refused = {}
    for path in (path for path in tsplib_dir.glob("*tsp") if path.stat().st_size < 100_000):
        try:
            lexitour.read(path)
        except lexitour.InputError as error:
            refused[path.name] = str(error)
    assert list(refused) == ["linhp318.tsp"]
    assert "FIXED_EDGES_SECTION is not supported" in refused["linhp318.tsp"]
