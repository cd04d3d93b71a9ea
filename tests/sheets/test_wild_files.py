"""Files as people really saved them."""

import pytest

import lexitour


@pytest.mark.parametrize(
    ("file", "size", "names", "first_point"),
    [
        ("china_lon_lat_no_header.csv", 34, {"beijing", "xi'an"}, [39.92, 116.46]),
        ("european_cities.csv", 100, {"Lübeck"}, [48.8566, 2.3522]),
        ("germany_matrix_semicolon.csv", 15, {"Berlin", "Duisburg"}, None),
        ("poland_matrix.xlsx", 50, {"Aleksandrów Łódzki"}, None),
        ("romania_oras.csv", 11, {"Targu Mures"}, [45.6579752, 25.6011985]),
        ("turkey_ilmesafe.csv", 81, {"İSTANBUL", "AĞRI"}, None),
    ],
)
def test_it_solves_with_only_a_team(data_dir, file, size, names, first_point):
    if not (data_dir / "wild" / file).is_file():
        pytest.skip("the public data lacks this file")
    problem = lexitour.read(data_dir / "wild" / file, salesmen=3, stops="even")
    assert len(problem.cities) == size
    assert names <= set(problem.cities)
    assert first_point == (None if problem.points is None else problem.points[0].tolist())
    assert len(lexitour.solve(problem, time_limit=0).routes) == 3
