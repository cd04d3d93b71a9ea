"""The record of which column got which role."""

import io

import pytest

import lexitour
from lexitour.read.column_roles import recorded

PLACES = "Shop,Lat,Lon,Demand,Slot,Priority,Note\nDepot,52,0,,,,\nMill,52.1,0,2,9-12,1,Gate\n"


def roles(record):
    return [
        (own.kind, [record.role_of(own, at) for at in range(own.listing.grid.width)])
        for own in record.tables
    ]


def test_each_column_of_each_table_has_its_role():
    team = io.StringIO("Driver,Capacity,Shift,Phone\nNorth,5,8:00-16:00,0123\n")
    team.name = "team.csv"
    with recorded() as record:
        lexitour.read(io.StringIO(PLACES), team=team, speed=30)
    assert roles(record) == [
        ("places", ["name", "lat", "lon", "demand", "window", "priority", None]),
        ("team", ["salesman", "capacity", "shift", None]),
    ]


@pytest.mark.parametrize(("cell", "at"), [("9-12", 4), (",1,", 5)])
def test_a_rule_that_is_left_unread_has_no_role(cell, at):
    spoilt = PLACES.replace(cell, {"9-12": "9-99:99", ",1,": ",-2.5,"}[cell])
    with recorded() as record:
        problem = lexitour.read(io.StringIO(spoilt), speed=30)
    assert [own.kind for own in problem.warnings] == ["unread_rule"]
    assert roles(record)[0][1][at] is None


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("From,To,km\nA,B,4\nA,C,5\nB,C,6\n", ("pairs", ["from", "to", "cost"])),
        ('Name,Where\nA,"51.5, -0.12"\nB,"51.6, -0.13"\n', ("places", ["name", "position"])),
    ],
)
def test_other_lists(text, expected):
    with recorded() as record:
        lexitour.read(io.StringIO(text))
    assert roles(record) == [expected]


def test_a_table_that_is_refused_is_on_record():
    with recorded() as record, pytest.raises(lexitour.InputError):
        lexitour.read(io.StringIO("Name,First,Second\nA,51.512,1.123\nB,51.613,1.134\n"))
    assert record.tables[0].listing.headings == ["Name", "First", "Second"]
