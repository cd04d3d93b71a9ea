"""A stopped run of the benchmarks goes on where it was."""

from benchmarks.bench import Bench
from benchmarks.cases import trials
from benchmarks.results_file import ResultsFile
from tests.helpers.brute_force import optimum


def test_a_saved_measurement_is_not_made_again(tmp_path):
    path = tmp_path / "new folder" / "results.jsonl"
    assert ResultsFile(path).recall_or_measure("first", lambda: 1) == 1
    assert ResultsFile(path).recall_or_measure("first", lambda: 2) == 1


def test_half_a_line_spoils_no_other_measurement(tmp_path):
    path = tmp_path / "results.jsonl"
    path.write_text('["first", 1]\n["second", {"co', encoding="utf-8")
    assert ResultsFile(path).recall_or_measure("second", lambda: 2) == 2

    again = ResultsFile(path)
    assert [again.recall_or_measure(name, lambda: None) for name in ("first", "second")] == [1, 2]


def test_a_series_is_solved_and_comes_back_the_same(tmp_path):
    def series():
        bench = Bench(tmp_path / "results.jsonl", with_rivals=False, data=tmp_path)
        return bench.solve(cases, "paper", time_limit=60)

    cases = trials("salesman", (1, 3), 2)
    first = series()
    assert [(outcome.proved, outcome.cost) for outcome in first.outcomes] == [
        (True, optimum(case.problem_json())) for case in cases
    ]
    assert first.peak_megabytes > 0
    assert series() == first
