"""The report's figures, from made-up measurements."""

import pytest

from benchmarks.bench import Bench
from benchmarks.outcome import DisagreementError, Outcome, check_agreement
from benchmarks.parts import kernels, kinds, startup, table_one, uniform
from benchmarks.report import Section, duration, least_most_mean
from benchmarks.timing import Series

OPTIMUM = 100


def proof(seconds):
    return Outcome(OPTIMUM, proved=True, seconds=seconds)


def time_out(seconds):
    return Outcome(OPTIMUM + 1, proved=False, seconds=seconds)


class MadeUpBench(Bench):
    """`ours` and `rivals` give the outcome of a case, and `measured` is any other figure."""

    def __init__(self, ours=None, rivals=None, measured=None, megabytes=50):
        self.with_rivals = rivals is not None
        self.ours, self.rivals, self.measured, self.megabytes = ours, rivals, measured, megabytes

    def measure(self, name, function, *arguments):
        return self.measured

    def solve(self, cases, method="exact", time_limit=10):
        outcomes = [time_out(time_limit) if method == "paper" else self.ours(c) for c in cases]
        return Series(outcomes, self.megabytes)

    def run_rival(self, rival, case, time_limit=40):
        outcome = self.rivals(rival.solver, case)
        return outcome if outcome.seconds <= time_limit else time_out(time_limit)


def test_the_ratio_is_a_geometric_mean_against_the_faster_rival():
    def rivals(solver, case):
        return proof({"CP-SAT": {20: 1, 30: 30}, "HiGHS": {20: 2, 30: 16}}[solver][case.cities])

    section = kinds.run(MadeUpBench(lambda case: proof(0.01), rivals))
    for kind in ("shared", "by salesman", "by leg"):
        assert f"| {kind} | 400x |" in str(section)


def test_the_plot_has_the_faster_rival_of_each_row(tmp_path):
    def rivals(solver, case):
        return proof({"CP-SAT": 2, "HiGHS": 1}[solver])

    section = kinds.run(MadeUpBench(lambda case: proof(0.01), rivals))
    (plot,) = section.plots
    assert [of_row["by leg, n = 30"] for of_row in plot.dots.values()] == [[0.01] * 3, [1] * 3]
    assert "(proofs.png)" in str(section)
    plot.save(tmp_path)
    assert (tmp_path / "proofs.png").read_bytes().startswith(b"\x89PNG")


def test_a_rivals_time_out_counts_as_40_seconds():
    section = kinds.run(MadeUpBench(lambda case: proof(0.1), lambda *_: proof(1000)))
    assert "| by leg | 400x |" in str(section)
    assert "| > 40 s | > 40 s | 400x |" in str(section)


def test_our_own_time_out_makes_the_ratio_an_upper_limit():
    def ours(case):
        return time_out(10) if case.stops == (9, 9, 11) else proof(0.001)

    section = kinds.run(MadeUpBench(ours, lambda *_: proof(10)))
    assert "| by leg | < 2,154x |" in str(section)


def test_without_rivals_no_ratio_is_claimed():
    section = kinds.run(MadeUpBench(lambda case: proof(0.01), megabytes=200))
    assert "Geometric mean" not in str(section)
    assert "peak memory is 200 MB" in str(section)
    assert "| not run | not run |" in str(section)


def test_a_rival_with_another_optimum_stops_the_run():
    bench = MadeUpBench(lambda case: proof(0.01), lambda *_: Outcome(99, proved=True, seconds=1))
    with pytest.raises(DisagreementError, match=r"Lexitour proved 100, but .* found 99"):
        kinds.run(bench)


def test_a_plan_contradicts_a_proof_that_there_is_none():
    with pytest.raises(DisagreementError, match="one proved None, but other found 101"):
        check_agreement("case", {"one": Outcome(None, True, 1), "other": time_out(1)})


def test_table_one_stands_beside_the_papers_means():
    def ours(case):
        return proof({10: 0.0014, 20: 0.015, 30: 0.011}[case.cities])

    section = table_one.run(MadeUpBench(ours, measured=[0.001, 0.002, 0.006]))
    assert "| 10 | 2.6 ms | > 5 s | 1.4 ms |" in str(section)
    assert "| 20 | 31.3 ms | > 5 s | 15 ms |" in str(section)
    assert "| 30 | 57.5 ms | > 5 s | 11 ms |" in str(section)
    assert "| 20 | 5,8,6 | 1 ms | 6 ms | 3 ms | > 5 s | > 5 s | > 5 s | 6 of 6 |" in str(section)


def test_a_few_time_outs_leave_the_median_standing():
    section = uniform.run(MadeUpBench(lambda case: time_out(10) if case.trial < 2 else proof(0.1)))
    assert "| 3 of 5 | 100 ms | > 10 s | > 4.06 s | 100 ms |" in str(section)


def test_each_command_is_set_against_importing_numpy():
    section = startup.run(MadeUpBench(measured={startup.BASELINE: 0.1, "a": 0.2, "b": 0.35}))
    assert "| `b` | 350 ms | 3.5x |" in str(section)


def test_a_kernel_that_does_half_the_peaks_operations_has_half_of_it():
    vectors = kernels.Vectors(lanes=8, operations=6, compiler_flag="")
    assert kernels.share_of_peak(vectors, cities=16, seconds=2, peak=32 * 6) == 0.5


def test_a_kernels_time_is_that_of_one_layer(monkeypatch):
    def time_kernel(name, cities, share, repeats):
        return repeats * {"scalar": 8, "vector": 2}[name]

    monkeypatch.setattr(kernels._core, "time_kernel", time_kernel, raising=False)
    assert kernels.time_layer(["scalar", "vector"], 20, 1.0) == [8, 2]


def test_one_time_out_makes_the_most_and_the_mean_lower_limits():
    assert least_most_mean([1, 5, 3], time_outs=1) == ["1 s", "> 5 s", "> 3 s"]


@pytest.mark.parametrize(
    ("seconds", "shown"),
    [(40, "40 s"), (0.012345, "12.3 ms"), (0.25, "250 ms"), (2e-6, "2,000 ns")],
)
def test_durations(seconds, shown):
    assert duration(seconds) == shown


def test_a_section_is_markdown():
    section = Section("Title")
    section.add_text("Text.")
    section.add_table(["Case", "Cost"], [["a", 1]])
    assert str(section).splitlines() == [
        "## Title",
        "",
        "Text.",
        "",
        "| Case | Cost |",
        "| --- | --- |",
        "| a | 1 |",
    ]
