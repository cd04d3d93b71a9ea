"""The problem JSON: its keys, its defaults, and one malformed file for each fault."""

import pytest

import lexitour

COSTS = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
OPTIONAL = ("format", "cities", "by", "facility_limits", "points", "metric", "depot", "objective")


def test_every_key_is_read(saved):
    stated = {
        "format": 1,
        "cities": ["Zoë", "東京"],
        "costs": [[[None, 1.5], [None, None]], [[None, -2], [3, None]]],
        "by": "facility",
        "facility_limits": [1, None],
        "points": [[0, 0], [1, 1]],
        "metric": "rounded",
        "depot": 1,
        "objective": "longest",
        "salesmen": [{"name": "Ann", "stops": 1}, {"stops": [0, None]}],
    }
    assert lexitour.read(saved(stated)).to_dict() == stated


def test_defaults(saved):
    problem = lexitour.read(saved({"points": [[0, 0], [1, 1]]}))
    assert (problem.cities, problem.depot) == (("0", "1"), 0)
    assert (problem.metric, problem.objective) == ("euclidean", "total")
    assert [salesman.stops for salesman in problem.salesmen] == [(1, None)]


@pytest.mark.parametrize(
    "nulls",
    [
        dict.fromkeys((*OPTIONAL, "salesmen", "demands")),
        {"salesmen": [dict.fromkeys(("stops", "name", "capacity"))]},
    ],
)
def test_null_is_the_same_as_leaving_out(saved, nulls):
    plain = lexitour.read(saved({"costs": COSTS})).to_dict()
    assert lexitour.read(saved({"costs": COSTS, **nulls})).to_dict() == plain


def test_the_examples_survive_a_round_trip(saved, examples_dir):
    problems = [lexitour.read(path) for path in examples_dir.glob("*.json")]
    assert {problem.by for problem in problems} == {None, "salesman", "leg", "facility"}
    for problem in problems:
        assert lexitour.read(saved(problem.to_dict())).to_dict() == problem.to_dict()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"costs": [[0, 1],\n[1,', "line 2, column 4: the JSON ends too early."),
        ('{"cities": ["A', "the JSON ends too early."),
        ('{"costs": [[0]],}', "JSON allows no comma before a closing bracket."),
        ('{\n// a note\n"costs": [[0]]}', "line 2, column 1: JSON allows no comments."),
        ("{'costs': [[0]]}", "line 1, column 2: JSON needs straight double quotes"),
        ('{"costs": [[0 1]]}', "line 1, column 15: not valid JSON: expecting ',' delimiter"),
        ('{"costs": [[0, 1e999], [1, 0]]}', "the number '1e999' is too large."),
        ('{"costs": [[0]], "costs": [[0]]}', "the key 'costs' is given twice."),
        pytest.param("[" * 200_000, "the JSON is nested too deeply.", id="deep"),
        pytest.param('{"depot": ' + "9" * 5000 + "}", "a number has too many digits.", id="long"),
        ('{"costs": [[0, NaN], [1, 0]]}', "costs[0][1] is NaN."),
        (COSTS, "expected a JSON object"),
        ({}, "neither costs nor points."),
        ({"cost": COSTS}, "unknown key 'cost'. Did you mean 'costs'?"),
        ({"costs": COSTS, "zzz": 1}, "unknown key 'zzz'. The keys are format, cities, costs"),
        (
            {"costs": COSTS, "salesmen": [{"stop": 2}]},
            "0, unknown key 'stop'. Did you mean 'stops'",
        ),
        ({"costs": COSTS, "stops": [1, 1]}, "the key 'stops' belongs to a salesman"),
        ({"costs": COSTS, "capacity": 3}, "the key 'capacity' belongs to a salesman"),
        ({"costs": COSTS, "format": 2}, "reads format 1, not 2."),
        ({"costs": [[0, "1,234"], [1, 0]]}, "'1,234' may have three decimals"),
        ({"costs": COSTS, "Costs ": COSTS}, "the key 'costs' is given twice."),
        ({"costs": [[0, 1, 2], [3, 0], [5, 6, 0]]}, "costs[1] has 2 entries, but costs[0] has 3."),
        ({"costs": COSTS[:2]}, "it is 2 x 3. Is a row missing?"),
        ({"status": "optimal", "routes": []}, "this is a result, not a problem."),
    ],
)
def test_malformed_file(saved, content, message):
    with pytest.raises(lexitour.InputError, match=r"problem\.json: ") as caught:
        lexitour.read(saved(content))
    assert message in str(caught.value)


def test_quoted_numbers_case_and_spaces_change_nothing(saved):
    clean = {
        "cities": ["A", "B", "C"],
        "costs": [[0, 1.5, 1200], [3, 0, None], [5, 6, 0]],
        "objective": "longest",
        "depot": 1,
        "salesmen": [{"stops": [1, 2], "max_cost": 9000, "end": "open"}],
        "allowed": [[0], None, None],
    }
    typed = {
        "Format": "1",
        " cities": ["A", "B", "C"],
        "COSTS": [["0", "1,5", "1 200"], [3, 0, None], [" 5 ", 6, 0]],
        "objective": " Longest",
        "depot": "1",
        "salesmen": [{"Stops": ["1", "2"], "max cost": "9000", "end": "OPEN "}],
        "allowed": [["0"], None, None],
    }
    assert lexitour.read(saved(typed)).to_dict() == lexitour.read(saved(clean)).to_dict()


def test_a_code_page_is_guessed_and_named(saved):
    problem = lexitour.read(saved('{"cities": ["Zoë"], "costs": [[0]]}'.encode("cp1252")))
    assert problem.cities == ("Zoë",)
    assert "cp1252" in problem.understood
