"""Ten small TSPLIB files, most with clustered cities, by one salesman and by three."""

import lexitour
from benchmarks.bench import Bench
from benchmarks.cases import FileCase, listed, two_three_four
from benchmarks.outcome import Outcome, check_agreement
from benchmarks.published import BEST_KNOWN, published_cases
from benchmarks.report import NO_DATA, Section, megabytes, time_to_proof

FILES = (
    "burma14.tsp",
    "ulysses16.tsp",
    "gr17.tsp",
    "br17.atsp",
    "gr21.tsp",
    "ulysses22.tsp",
    "gr24.tsp",
    "fri26.tsp",
    "bays29.tsp",
    "ftv33.atsp",
)


def run(bench: Bench) -> Section:
    section = Section("TSPLIB")
    if not (bench.data / BEST_KNOWN).is_file():
        section.add_text(f"Not run. {NO_DATA}")
        return section
    tours = (case for case in published_cases(bench.data) if case.set in ("tsp", "atsp"))
    optima = {case.path.name: case.best_known for case in tours}
    lines = []
    for name in FILES:
        path = bench.data / "tsplib" / name
        cities = len(lexitour.read(path).cities)
        stops = two_three_four(cities)
        alone = bench.solve([FileCase(path, (cities - 1,))])
        team = bench.solve([FileCase(path, stops)])
        published = Outcome(optima[name], proved=True, seconds=0)
        check_agreement(name, {"TSPLIB": published, "Lexitour": alone.outcomes[0]})
        lines.append(
            [
                path.stem,
                *_cost_and_time(alone.outcomes[0]),
                listed(stops),
                *_cost_and_time(team.outcomes[0]),
                megabytes(max(alone.peak_megabytes, team.peak_megabytes)),
            ]
        )
    section.add_text(
        "Files from G. Reinelt's TSPLIB. With one salesman, each proved cost is checked against "
        "the published optimum. Three salesmen have stops as 2:3:4."
    )
    section.add_table(
        ["File", "One salesman", "Proof", "Stops", "Three salesmen", "Proof", "Peak memory"], lines
    )
    return section


def _cost_and_time(outcome: Outcome) -> list[object]:
    return ["no plan" if outcome.cost is None else outcome.cost, time_to_proof(outcome)]
