"""Workbooks and CSV files that Lexitour wrote come back as they were edited."""

import io
from random import Random

import pytest

from lexitour import InputError, Problem, Salesman, check, read, solve
from lexitour.plans.rows import plan_rows
from tests.helpers.edits import Book, needs_libreoffice, table_of, through_libreoffice
from tests.helpers.random_clocks import random_clock_problem
from tests.helpers.random_teams import random_team_problem

LONG = "South/West: the van with the long name"


def day(names="ABCDEF", team=("North", "South", "Spare"), **rules):
    return Problem(
        points=[[0, 0], *([1.5 * at, at * at % 7] for at in range(1, len(names) + 1))],
        cities=["Depot", *names],
        salesmen=[Salesman((0, None), name=name, shift=["08:00", "17:00"]) for name in team],
        time_unit="minutes",
        **rules,
    )


DAY = day(skip_costs=[None] * 6 + [50])
PLAN = check(DAY, [["A", "B", "C"], ["D", "E"], []])


def stops(plan, problem=DAY):
    plan = io.StringIO(plan) if isinstance(plan, str) else plan
    return ["".join(route.names) for route in check(problem, plan).routes]


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("stated", [random_clock_problem, random_team_problem])
def test_any_plan_comes_back_as_it_was_written(stated, seed):
    problem, rng = Problem(**stated(seed)), Random(seed)
    solved = solve(problem, threads=1, time_limit=None, work_limit=0.05)
    routes = [list(own.cities) for own in (solved.partial or solved).routes]
    if seed % 2 and any(routes):
        rng.choice(routes).append(rng.choice([own for own in routes if own]).pop(0))
    written = check(problem, routes if seed % 2 or solved.partial else solved)
    for kind in ("csv", "xlsx") if seed < 4 else ("csv",):
        written.save(file := io.BytesIO(), format=kind)
        again = check(problem, io.BytesIO(file.getvalue()))
        assert (again.routes, again.violations) == (written.routes, written.violations)
        assert again.warnings == problem.warnings


def test_rows_are_moved_and_deleted_on_the_peoples_sheets():
    book = Book(PLAN)
    book["North"].insert(book["North"].cut("C"), before="A")
    book["South"].insert(book["North"].cut("B"), before="E")
    book["Spare"].rows += [book["South"].cut("D"), [None, None, "F"]]
    assert stops(book.saved()) == ["CA", "BE", "DF"]


def test_rows_are_moved_and_deleted_on_the_sheet_of_all_stops():
    table = (book := Book(PLAN))["All stops"]
    table.set("A", "salesman", "south ")
    table.insert(table.cut("A"), before="E")
    table.cut("B")
    table.insert(table.cut("F"), before="C")
    table.set("D", "salesman", None)
    assert stops(book.saved()) == stops(table.text(";")) == ["FC", "AE", ""]


@pytest.mark.parametrize("sheet", ["North", "All stops"])
def test_an_edit_that_leaves_the_numbers_in_order_is_noticed(sheet):
    table = (book := Book(PLAN))[sheet]
    first, last = table.find("A"), table.find("C")
    name = table.headings.index("name")
    table.rows[first][name], table.rows[last][name] = "C", "A"
    assert stops(book.saved()) == ["CBA", "DE", ""]


@pytest.mark.parametrize("sheet", ["North", "All stops"])
def test_typed_numbers_count_where_no_row_is_moved(sheet):
    (book := Book(PLAN))[sheet].set("C", "order", 1.5)
    assert stops(book.saved()) == ["ACB", "DE", ""]
    book[sheet].set("B", "order", None)
    with pytest.raises(InputError, match=f"sheet '{sheet}', row 4: the stops are numbered afresh"):
        stops(book.saved())


def test_stops_at_one_place_can_change_places():
    problem = Problem(points=[[0, 0], *[[1, 1]] * 3], cities=["Depot", *"ABC"])
    table = table_of(check(problem, [[1, 2, 3]]))
    table.insert(table.cut("C"), before="B")
    assert stops(table.text(), problem) == ["ACB"]


@pytest.mark.parametrize("sheet", ["North", "All stops"])
def test_without_the_plan_code_the_numbers_show_the_edit(sheet):
    del (book := Book(PLAN)).workbook["Summary"]
    book[sheet].cut("B")
    assert stops(book.saved()) == ["AC", "DE", ""]


def test_edits_that_contradict_each_other_are_refused():
    book = Book(PLAN)
    book["North"].cut("A")
    book["All stops"].cut("A")
    assert stops(book.saved()) == ["BC", "DE", ""]
    book["All stops"].cut("E")
    with pytest.raises(InputError, match="differ in the stops of South"):
        stops(book.saved())


def test_a_sheet_that_is_deleted_or_added():
    book = Book(PLAN)
    book.workbook.create_sheet("Notes").append(["name", "phone"])
    del book.workbook["South"]
    assert stops(book.saved()) == ["ABC", "", ""]
    del book.workbook["North"], book.workbook["Spare"]
    assert stops(book.saved()) == ["ABC", "DE", ""]


@pytest.mark.parametrize(
    ("moved", "routes"),
    [("A", ["BC", "DAE", ""]), ("C", ["AB", "DCE", ""]), ("ABC", ["", "DABCE", ""])],
)
def test_rows_that_are_moved_into_anothers_route_are_his(moved, routes):
    table = table_of(PLAN)
    for name in moved:
        table.insert(table.cut(name), before="E")
    assert stops(table.text()) == routes
    assert check(DAY, io.StringIO(table.text())).warnings == []


def test_a_row_whose_cell_alone_is_changed_goes_by_its_cell_with_a_warning():
    (table := table_of(PLAN)).set("B", "salesman", "South")
    result = check(DAY, io.StringIO(table.text()))
    assert [route.names for route in result.routes] == [["A", "C"], ["B", "D", "E"], []]
    (warning,) = result.warnings
    assert "B (row 4) stands among the stops of North, but its cell says South" in warning.message


@pytest.mark.parametrize("column", ["order", "running_cost", "leave"])
def test_a_table_that_is_sorted_along_the_routes_is_the_same_plan(column):
    table = table_of(PLAN)
    table.rows.sort(key=lambda row: float(table.cell(row, column) or "inf"))
    assert stops(table.text()) == ["ABC", "DE", ""]


def test_salesmen_of_one_name_are_told_apart():
    problem = day(team=["Van"] * 3)
    book = Book(plan := check(problem, [[1, 2], [], [3, 4, 5, 6]]))
    book["Van (2)"].rows.append(book["Van (3)"].cut("D"))
    assert stops(book.saved(), problem) == ["AB", "D", "CEF"]
    (table := table_of(plan)).insert(table.cut("D"), before="B")
    assert stops(table.text(), problem) == ["ADB", "", "CEF"]


def week(**rules):
    team = [
        Salesman((0, None), person=person, day=name, **rules)
        for name in ("Mon", "Tue")
        for person in ("North", "South")
    ]
    problem = Problem(
        points=[[at, at * at % 11] for at in range(9)], cities=["Depot", *"ABCDEFGH"], salesmen=team
    )
    return problem, check(problem, [[1, 2], [3, 4], [5, 6], [7, 8]])


ENDS = [{}, {"end": "open"}, {"start": "open"}, {"start": "open", "end": "Depot"}]


@pytest.mark.parametrize("rules", ENDS)
def test_a_row_that_is_brought_to_a_persons_sheet_joins_the_day_around_it(rules):
    problem, plan = week(**rules)
    book = Book(plan)
    book["South"].insert(book["North"].cut("A"), before="H")
    book["North"].set("F", "salesman", "north,mon")
    book["North"].insert(book["North"].cut("F"), before="B")
    result = check(problem, book.saved())
    assert ["".join(own.names) for own in result.routes] == ["FB", "CD", "E", "GAH"]
    assert result.warnings == problem.warnings


@pytest.mark.parametrize("rules", ENDS)
def test_a_row_that_is_moved_to_another_day_is_followed_or_doubted(rules):
    problem, plan = week(**rules)
    (book := Book(plan))["North"].insert(book["North"].cut("A"), before="F")
    result = check(problem, book.saved())
    routes = ["".join(own.names) for own in result.routes]
    is_doubted = "stray_rows" in [own.kind for own in result.warnings]
    assert (routes[::2], is_doubted) == ((["BA", "EF"], True) if rules else (["B", "EAF"], False))


def test_routes_of_one_name_go_by_their_person_and_day():
    problem, plan = week(name="Van")
    book = Book(plan)
    book["South"].insert(book["North"].cut("A"), before="H")
    book["North"].set("F", "day", "Mon")
    assert stops(book.saved(), problem) == ["BF", "CD", "E", "GAH"]


def test_a_cell_on_a_persons_sheet_may_name_another_person():
    problem, plan = week()
    (book := Book(plan))["North"].set("A", "salesman", "South, Tue")
    assert stops(book.saved(), problem) == ["B", "CD", "EF", "AGH"]


def test_people_whose_names_do_not_fit_a_sheet():
    problem = day(team=(LONG, f"{LONG} too", "Summary"))
    book = Book(check(problem, [[1, 2], [3, 4], [5, 6]]))
    first, second, third = book.workbook.sheetnames[1:4]
    book[second].insert(book[first].cut("A"), before="D")
    book[third].cut("F")
    assert stops(book.saved(), problem) == ["B", "CAD", "E"]


AWKWARD = ["=1+1", "a;=b", "007", "1.50", 'say "x", y', "two\nlines", " pad ", "Cost 3", "-", "é"]


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_awkward_names(kind):
    problem = day(AWKWARD, team=("Cost centre", "@home"))
    routes = [[3, 1, 2, 9, 10], [8, 7, 6, 5, 4]]
    check(problem, routes).save(file := io.BytesIO(), format=kind)
    assert [own.cities for own in check(problem, io.BytesIO(file.getvalue())).routes] == routes


def test_cities_of_one_name_are_told_apart_by_their_rows():
    lines = ["Name,X,Y,Care", "Depot,0,0,", "Mill,1,1,Lunch", "Mill,1,1,Tea", "Mill,5,5,Tea"]
    table = table_of(check(read(io.StringIO("\n".join(lines)), repeats="keep"), [[1, 2, 3]]))
    table.rows[1:4] = table.rows[3], table.rows[1], table.rows[2]
    sorted_anew = read(io.StringIO("\n".join([*lines[:2], *lines[:1:-1]])), repeats="keep")
    assert check(sorted_anew, io.StringIO(table.text())).routes[0].cities == [1, 3, 2]


def test_cities_that_differ_in_nothing_are_told_apart_by_their_position():
    problem = Problem([[0, 1, 2], [3, 0, 4], [5, 6, 0]], cities=["Depot", "Mill", "Mill"])
    text = table_of(check(problem, [[2, 1]])).text()
    assert check(problem, io.StringIO(text)).routes[0].cities == [2, 1]
    with pytest.raises(InputError, match="row 2: 2 cities are called 'Mill'"):
        stops("salesman,name\nsalesman 0,Mill\n", problem)


def test_a_row_keeps_its_facility_and_a_blank_is_the_cheapest():
    problem = Problem([[[0, cost, cost]] * 3 for cost in (5, 2, 9)], by="facility")
    plan = {"routes": [{"cities": [1, 2], "facilities": [0, 2, 2]}]}
    table = table_of(check(problem, plan))
    table.insert(table.cut("2"), before="1")
    table.set("1", "facility", "")
    assert check(problem, io.StringIO(table.text())).routes[0].facilities == [2, 1, 2]


def test_a_frame_comes_back_as_it_was_edited():
    assert stops(PLAN.to_frame().iloc[::-1]) == ["CBA", "ED", ""]


def test_rows_are_read_without_a_problem():
    rows = plan_rows(Book(PLAN).saved().getvalue()).stops
    assert [(own.salesman, own.name) for own in rows[2:4]] == [("North", "C"), ("South", "D")]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            "salesman,name\nNorth,A\nNorht,B",
            "row 3: the problem has no salesman called 'Norht'. Did",
        ),
        ("salesman,name\nNorth,Quay", "row 2: the problem has no city called 'Quay'"),
        ("order,name\n1,A", "there is no column 'salesman'"),
        ("salesman,name,Name\nNorth,A,B", "two columns are headed 'name'"),
        ("Name,X,Y\nA,1,2", "expected a plan"),
        ("", "the stream: "),
    ],
)
def test_bad_tables(text, words):
    with pytest.raises(InputError, match=words):
        stops(text)


@needs_libreoffice
def test_files_that_libreoffice_has_saved(tmp_path):
    problem = day(["A", "B", "007", "=C", "é, f"], team=("North", LONG))
    plan = check(problem, [[1, 2, 3], [4, 5]])
    own, whole = Book(plan), Book(plan)
    own[own.workbook.sheetnames[2]].insert(own["North"].cut("007"), before="é, f")
    own["North"].cut("A")
    for table in (whole["All stops"], text := table_of(plan)):
        table.set("007", "salesman", LONG)
        table.insert(table.cut("007"), before="é, f")
        table.cut("A")
    books = [own.saved(tmp_path / "own.xlsx"), whole.saved(tmp_path / "whole.xlsx")]
    (tmp_path / "text.csv").write_text(text.text(), encoding="utf-8-sig")
    folder = tmp_path / "saved"
    for kind in ("xlsx", "ods", "xls"):
        for path in through_libreoffice(books, kind, folder):
            assert stops(path, problem) == ["B", "=C007é, f"], path.name
    with_semicolons = "csv:Text - txt - csv (StarCalc):59,34,76"
    (path,) = through_libreoffice([tmp_path / "text.csv"], with_semicolons, folder)
    assert stops(path, problem) == ["B", "=C007é, f"]


def edited_at_random(seed):
    """Small whole costs, so that the figures of moved rows often fit by chance."""
    rng = Random(seed)
    ends = rng.choice([{}, {}, {"end": "open"}, {"start": "open"}])
    problem = Problem(
        [[rng.randint(0, 3) for _ in range(10)] for _ in range(10)],
        cities=["Depot", *"ABCDEFGHI"],
        salesmen=[Salesman((0, None), name=name, **ends) for name in "xyz"],
    )
    routes = {"x": [*"ABC"], "y": [*"DEF"], "z": [*"GHI"]}
    table = table_of(check(problem, list(routes.values())))
    for _ in range(rng.randint(1, 3)):
        name, before = rng.sample([stop for own in routes.values() for stop in own], 2)
        next(own for own in routes.values() if name in own).remove(name)
        row = table.cut(name)
        if rng.random() < 0.8:
            row[0] = next(who for who, own in routes.items() if before in own)
            routes[row[0]].insert(routes[row[0]].index(before), name)
            table.insert(row, before)
    return problem, table, ["".join(own) for own in routes.values()]


def test_random_edits_come_back_without_a_doubt():
    for problem, table, routes in map(edited_at_random, range(200)):
        result = check(problem, io.StringIO(table.text()))
        assert ["".join(own.names) for own in result.routes] == routes, table.text()
        assert result.warnings == problem.warnings
