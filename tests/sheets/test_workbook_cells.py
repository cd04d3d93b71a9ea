"""Merged cells, error values and stray cells, in each kind of workbook."""

import io

import openpyxl
import pytest
import xlsxwriter
import xlwt

from tests.helpers.sheet_files import WORKBOOKS, as_csv, as_ods, as_xlsx, rewritten, stream

PLACES = [["name", "x", "y", "demand"], ["A", 0, 0, 0], ["B", 1, 5, 7], ["C", 2, 3, 4]]
ODS_SEVEN = b'<table:table-cell office:value-type="float" office:value="7"/>'


def merged_xlsx(rows, ranges):
    workbook = openpyxl.load_workbook(io.BytesIO(as_xlsx({"A": rows})))
    for top, bottom, left, right in ranges:
        workbook["A"].merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    workbook.save(file := io.BytesIO())
    return file.getvalue()


def merged_xls(rows, ranges):
    sheet = (workbook := xlwt.Workbook()).add_sheet("A", cell_overwrite_ok=True)
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    for own in ranges:
        sheet.merge(*own)
    workbook.save(file := io.BytesIO())
    return file.getvalue()


def merged_ods(rows, ranges):
    spans = {
        (top, left): (bottom - top + 1, right - left + 1) for top, bottom, left, right in ranges
    }
    return as_ods({"A": rows}, spans)


@pytest.mark.parametrize("merged", [merged_xlsx, merged_xls, merged_ods])
class TestMergedCells:
    def test_data_is_filled_but_titles_headings_and_remarks_are_not(self, read, merged):
        rows = [
            [2027],
            ["name", "Position", "", "demand", "service"],
            ["", "x", "y", "demand", "service"],
            ["A", 0, 0, "", ""],
            ["B", 1, 5, 7, 1],
            ["C", 2, 3, "", 2],
            ["D", 4, 4, 3, ""],
            ["Note: ring first"],
        ]
        ranges = [
            (0, 0, 0, 4),
            (1, 2, 0, 0),
            (1, 1, 1, 2),
            (4, 5, 3, 3),
            (6, 6, 3, 4),
            (7, 7, 0, 4),
        ]
        problem = read(merged(rows, ranges))
        assert problem.cities == ("A", "B", "C", "D")
        assert (problem.demands, problem.service) == ((0, 7, 7, 3), (0, 1, 2, 3))
        assert "merged cells in D5:D6 and D7:E7" in problem.understood

    def test_pairs_from_one_city(self, read, merged):
        rows = [["from", "to", "km"], ["A", "B", 1], ["", "C", 2], ["B", "C", 3]]
        assert read(merged(rows, [(1, 2, 0, 0)])).to_dict()["costs"][0] == [None, 1, 2]

    def test_a_team_with_one_base(self, read, merged):
        team = merged([["Name", "Start"], ["Ann", "B"], ["Bob", ""]], [(1, 2, 1, 1)])
        salesmen = read(as_csv([*PLACES, ["D", 5, 5, 1]]), team=io.BytesIO(team)).to_dict()[
            "salesmen"
        ]
        assert [own["start"] for own in salesmen] == [1, 1]


@pytest.mark.parametrize(
    "error",
    [
        *("#N/A", "#REF!", "#DIV/0!", "#NAME?", "#NV", "#BEZUG!", "#¡VALOR!", "#N/D"),
        *("#Н/Д", "#ЗНАЧ!", "#SAKNAS!", "#YOK", "Err:502", " #n/a"),
    ],
)
def test_an_error_value_as_text(refused, error):
    cause = f"{error.strip()!r} is an error value"
    for heading in ("demand", "service", "skip_cost", "allowed", "depot"):
        rows = [["name", "x", "y", heading], ["A", 0, 0, ""], ["B", 1, 5, error]]
        assert f"row 3, '{heading}': {cause}" in refused(as_csv(rows))
    table = [["", "A", "B"], ["A", 0, error], ["B", 2, 0]]
    assert f"row 2, 'B': {cause}" in refused(as_csv(table), blanks="zero")
    assert cause in refused(f"from,to,km\nA,B,1\nB,A,{error}", blanks="mirror")
    team = stream(f"name,capacity / Ann,{error}")
    assert f"row 2, 'capacity': {cause}" in refused(as_csv(PLACES), team=team)
    assert f"row 3, 'to': {cause}" in refused(f"from,to,km\nA,B,1\nB,{error},2")
    for heading in ("stops", "start", "end"):
        team = stream(f"name,{heading} / Ann,{error}")
        assert error.strip() in refused(as_csv(PLACES), team=team)


def test_an_error_value_that_is_not_needed(read):
    assert read("name,x,y,phone\nA,0,0,#N/A\nB,1,1,#N/A").cities == ("A", "B")
    assert read(",A,B\nA,#N/A,1\nB,2,#N/A").to_dict()["costs"] == [[None, 1], [2, None]]
    assert read(as_xlsx({"A": [*PLACES, ["Total", "", "", "=SUM(D2:D4)"]]})).demands == (0, 7, 4)


def test_formulas_filled_down_beyond_the_list(read):
    problem = read(as_xlsx({"A": PLACES + [["", "#N/A", "#N/A"]] * 5}))
    assert problem.cities == ("A", "B", "C")
    assert "rows 5 to 9 of sheet 'A'" in problem.warnings[0].message


def test_an_error_value_in_xls(refused):
    sheet = (workbook := xlwt.Workbook()).add_sheet("A", cell_overwrite_ok=True)
    for number, row in enumerate(PLACES):
        for column, cell in enumerate(row):
            sheet.write(number + 1, column + 1, cell)
    sheet.row(4).set_cell_error(4, "#REF!")
    workbook.save(file := io.BytesIO())
    assert "row 5, 'demand': '#REF!' is an error value" in refused(file.getvalue())


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ('office:value-type="float" office:value="0"><text:p>#DIV/0!</text:p>', "'#DIV/0!' is"),
        ('office:value-type="string" office:string-value=""><text:p>#NV</text:p>', "'#NV' is"),
        ("/>", "this is a formula with no stored value"),
    ],
)
def test_a_failed_formula_in_ods(refused, cell, cause):
    cell += "</table:table-cell>" * (cell != "/>")
    cell = f'<table:table-cell table:formula="of:=1/0" {cell}'.encode()
    assert f"row 3, 'demand': {cause}" in refused(rewritten(as_ods({"A": PLACES}), ODS_SEVEN, cell))


def with_formulas(*values):
    sheet = (workbook := xlsxwriter.Workbook(file := io.BytesIO())).add_worksheet()
    for number, row in enumerate(PLACES):
        sheet.write_row(number, 0, row)
    for row, value in enumerate(values, 2):
        sheet.write_formula(row, 3, "=B3*2", None, value)
    workbook.close()
    return file.getvalue()


def test_the_stored_values_of_formulas(read, refused):
    assert read(with_formulas(0, 6)).demands == (0, 0, 6)
    empty_text = rewritten(with_formulas("?", 6), b"<v>?</v>", b"<v></v>")
    assert read(empty_text).demands == (0, 0, 6)
    assert "row 3, 'demand': this is a formula with no stored" in refused(with_formulas(0, 0))


def test_coordinates_with_no_stored_value(refused):
    rows = [["name", "lat", "lon"], ["A", "=1", "=2"], ["B", "=3", "=4"]]
    assert "row 2, 'lat': this is a formula with no stored" in refused(as_xlsx({"A": rows}))


@pytest.mark.parametrize("stray", [[49], ["", 49], ["", "", "", 49], [*[""] * 7, 49], ["", "ok"]])
@pytest.mark.parametrize(
    "table", [PLACES, [[0, 1, 2, 3], [4, 0, 5, 6], [7, 8, 0, 9], [3, 2, 1, 0]]]
)
def test_a_stray_cell_below(read, table, stray):
    problem = read(as_csv([*table, [], [], stray]))
    assert problem.to_dict() == read(as_csv(table)).to_dict()
    assert f"7 ('{stray[-1]}') is left out" in problem.understood


def test_a_far_cell_keeps_the_numbers_of_rows_and_merged_cells(read, refused):
    rows = [[], *(["", *row] for row in PLACES)]
    workbook = openpyxl.load_workbook(io.BytesIO(merged_xlsx(rows, [(3, 4, 4, 4)])))
    workbook["A"]["XFD1048576"] = 1
    workbook.save(file := io.BytesIO())
    assert read(file.getvalue()).demands == (0, 7, 7)
    assert "row 4, 'demand'" in refused(rewritten(file.getvalue(), b"<v>7<", b"<v>-7<"))


def test_a_far_cell_in_ods_is_named(refused):
    gap = b'<table:table-row table:number-rows-repeated="1000000"><table:table-cell/>'
    content = as_ods({"A": [*PLACES, [], [*[""] * 25, "x"]]})
    content = rewritten(content, b"<table:table-row><table:table-cell/></", gap + b"</")
    assert "sheet 'A': the cell Z1000005 is too far" in refused(content)


@pytest.mark.parametrize("workbook", WORKBOOKS.values(), ids=WORKBOOKS)
def test_a_row_of_totals_is_no_warning(read, workbook):
    problem = read(workbook({"A": [*PLACES, ["Total", 3, 8, 11]]}))
    assert not problem.warnings
