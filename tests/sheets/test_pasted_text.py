"""Text whose brackets or commas are not what they seem, or whose code page is in doubt."""

import pytest

from lexitour.read.decoding import text_of


@pytest.mark.parametrize(
    "text",
    [
        "int d[3][3] = {\n  { 0, 1, 2 }, // York\n  { 3, 0, 4 },\n  { 5, 6, 0 },\n};",
        "costs = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]",
        "array([[0., 1., 2.],\n       [3., 0., 4.],\n       [5., 6., 0.]])",
        "(0, 1, 2)\n(3, 0, 4)\n(5, 6, 0)",
        "[0 1 2]\n[3 0 4]\n[5 6 0]",
    ],
)
def test_a_square_in_brackets(read, text):
    assert read(text).to_dict()["costs"] == [[None, 1, 2], [3, None, 4], [5, 6, None]]


@pytest.mark.parametrize(
    "text",
    [
        "{0,1,2,7},\n{3,0,4,8},\n{5,6,0,9}",
        "d = [0 1 2 7;\n3 0 4 8;\n5 6 0 9;\n1 2 3 0];",
        '("York", 1, 2, 5),\n("Hull", 3, 4, 6),',
    ],
)
def test_other_brackets_are_refused(refused, text):
    assert "row 1: the cells stand in brackets" in refused(text)


def test_brackets_within_a_cell(read):
    assert read("A;(51.5, -0.12)\nB;(52.5, -1.5)").points.tolist() == [[51.5, -0.12], [52.5, -1.5]]
    assert read("x,y,name\n0,0,A (old)\n1,1,[B]").cities == ("A (old)", "[B]")


@pytest.mark.parametrize(
    "text",
    [
        "Trips\nfrom|to\n1 Elm St, Ely, 10115, UK|2 Oak St, Rye, 10405, UK\n"
        "3 Ash St, Ayr, 10243, UK|4 Fir St, Wem, 10785, UK",
        "1 Elm St, 10115, UK;2 Oak St, 10405, UK;car\n3 Ash St, 10243, UK;4 Fir St, 10785, UK;car",
        "address\n12, Elm St, Ely, 10115\n70, Oak St, Rye, 10405",
        "name\taddress\nAnn\t12, Elm St, 10115\nBob\t70, Oak St, 10405",
        "name,address\nAnn,12, Elm St, 10115\nBob,70, Oak St, 10405",
    ],
)
def test_the_numbers_in_addresses_are_no_coordinates(refused, text):
    assert refused(text)


def test_addresses_beside_coordinates(read):
    text = "address;x;y\n12, Elm St, 10115, UK;1;2\n70, Oak St, 10405, UK;3;4"
    assert read(text).points.tolist() == [[1, 2], [3, 4]]


@pytest.mark.parametrize(
    ("names", "encoding"), [("Köln Gießen Málaga", "cp1252"), ("Москва Казань Пермь", "cp1251")]
)
def test_a_clear_code_page_is_no_warning(names, encoding):
    text = text_of(names.encode(encoding))
    assert (text.content, text.warnings()) == (names, [])


def test_a_doubtful_code_page_is_a_warning():
    (warning,) = text_of(data := "Rīga Cēsis".encode("cp1257")).warnings()
    assert "--encoding cp1257" in warning.message
    assert text_of(data, "cp1257").warnings() == []
