"""Each sheet is read or named, and each --sheet that a message offers works."""

import io
import re
import shlex

import openpyxl
import pytest

from tests.helpers.sheet_files import as_csv, as_xlsx

NORTH = [["name", "x", "y"], ["A", 0, 0], ["B", 1, 5]]
SOUTH = [["Deliveries"], ["Y", "Name", "X"], [3, "C", 2], [4, "D", 4]]
COSTS = [["", "A", "B"], ["A", 0, 1], ["B", 2, 0]]
TEAM = [["name", "stops"], ["Ann", "0 to 9"], ["Bob", "0 to 9"]]


def offers(message):
    """Return the sheets of each run of --sheet options, as a shell would pass them."""
    runs = re.findall(r"""(?:--sheet (?:'[^']*'|"[^"]*")+ ?)+""", message)
    return [shlex.split(run)[1::2] for run in runs]


def hiding(name, sheets):
    workbook = openpyxl.load_workbook(io.BytesIO(as_xlsx(sheets)))
    workbook[name].sheet_state = "hidden"
    workbook.save(file := io.BytesIO())
    return file.getvalue()


def test_lists_of_places_are_chosen_or_joined(read, refused):
    content = as_xlsx({"Ann's north": NORTH, "Team": TEAM, "South 2": SOUTH})
    one, both = (read(content, sheet=own, strict=True) for own in offers(refused(content)))
    assert (one.cities, len(one.salesmen)) == (("A", "B"), 2)
    assert "nothing is read from the sheet 'South 2'" in one.understood
    assert (both.cities, len(both.salesmen)) == (("A", "B", "C", "D"), 2)
    assert both.points.tolist() == [[0, 0], [1, 5], [2, 3], [4, 4]]
    assert "row 1 of sheet 'South 2' ('Deliveries') is left out" in both.understood


def test_joined_lists_that_share_the_depot(read, refused):
    content = as_xlsx({"N": NORTH, "S": [*SOUTH, [0, "A", 0]]})
    message = refused(content, sheet=["N", "S"])
    assert "row 5 of sheet 'S', 'name': 'A' is also in row 2 of sheet 'N'" in message
    assert read(content, sheet=["N", "S"], repeats="first").cities == ("A", "B", "C", "D")


@pytest.mark.parametrize(
    "sheets",
    [
        {"Km": COSTS, "Minutes": COSTS, "Places": NORTH},
        {"Places": NORTH, "Vans": TEAM, "Bikes": TEAM},
        {"Plane": NORTH, "Globe": [["name", "lat", "lon"], ["E", 1, 2]], "Team": TEAM},
    ],
)
def test_sheets_that_cannot_be_joined(read, refused, sheets):
    message = refused(content := as_xlsx(sheets), sheet=list(sheets))
    assert "only one can be read" in message
    (offer,) = offers(message)
    assert len(offer) == 2
    assert read(content, sheet=offer, strict=True).cities == ("A", "B")


def test_a_sheet_that_is_named_twice(read):
    assert read(as_xlsx({"N": NORTH, "S": SOUTH}), sheet=["N", "n", 1]).cities == ("A", "B")


def test_a_faulty_sheet_can_be_left_out(read, refused):
    content = as_xlsx({"Km": COSTS, "Old": [*NORTH, ["C", "?!", 1]], "Team": TEAM})
    (offer,) = offers(refused(content))
    assert len(read(content, sheet=offer, strict=True).salesmen) == 2


@pytest.mark.parametrize(
    ("rows", "content"), [(SOUTH, "a list of places"), (COSTS, "costs"), (TEAM, "a team")]
)
def test_a_hidden_sheet_with_data_is_a_warning(read, rows, content):
    problem = read(workbook := hiding("Old", {"N": NORTH, "Old": rows}))
    assert "nothing is read from the hidden sheet 'Old'" in problem.understood
    (warning,) = problem.warnings
    assert f"'Old' is not read, though it looks like {content}." in warning.message
    (offer,) = offers(warning.message)
    assert read(workbook, sheet=offer, strict=True).to_dict() == problem.to_dict()
    assert read(workbook, sheet=["N", "Old"], strict=True).to_dict() != problem.to_dict()


def test_other_sheets_are_named_without_a_warning(read):
    budget = [["Item", "May", "June"], ["Fuel", 120, 140], ["Tolls", 30, 20]]
    notes = {f"Note {number}": [["Ring first"]] for number in range(6)}
    problem = read(as_xlsx({"N": NORTH, "Budget": budget, **notes}), strict=True)
    assert all(repr(name) in problem.understood for name in ["Budget", *notes])


def test_a_named_sheet_that_holds_nothing(read):
    problem = read(as_xlsx({"N": NORTH, "Notes": [["Ring first"]]}), sheet=["N", "Notes"])
    assert "'Notes' is not read" in problem.warnings[0].message


def test_the_sheets_of_a_further_file(read, refused):
    team = io.BytesIO(as_xlsx({"Team": TEAM, "Notes": [["Ring first"]]}))
    assert "the sheet 'Notes' of the file with a team" in read(as_csv(NORTH), team=team).understood
    team = io.BytesIO(as_xlsx({"Vans": TEAM, "Bikes": TEAM}))
    assert "Save the one to read as a file of its own." in refused(as_csv(NORTH), team=team)
