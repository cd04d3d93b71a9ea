"""Runs the benchmarks, and prints the report as Markdown. Its plots go beside the results."""

import argparse
import os
import sys
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from benchmarks.bench import Bench
from benchmarks.machine import RIVAL_PACKAGES, machine_section
from benchmarks.outcome import DisagreementError
from benchmarks.parts import (
    best_known,
    clock_plans,
    clock_proofs,
    desk,
    exact_counts,
    first_plans,
    gaps,
    kernels,
    kinds,
    loading,
    long_routes,
    many_routes,
    map_proofs,
    punctuality,
    replans,
    resource_proofs,
    rival_trial,
    roads,
    rule_plans,
    rule_proofs,
    scale,
    sharing,
    slots,
    small_proofs,
    startup,
    table_one,
    team_plans,
    tsplib,
    uniform,
)

CHECKOUT = Path(__file__).resolve().parent.parent
PROOF_PARTS = {
    "table-one": table_one.run,
    "kinds": kinds.run,
    "slots": slots.run,
    "tsplib": tsplib.run,
    "uniform": uniform.run,
    "kernels": kernels.run,
    "startup": startup.run,
}
PLAN_PARTS = {
    "best-known-all": best_known.run_all,
    "best-known": best_known.run,
    "exact-counts": exact_counts.run,
    "bounds": exact_counts.run_bounds,
    "gaps": gaps.run,
    "bounds-alone": gaps.run_alone,
    "long-routes": long_routes.run,
    "scale": scale.run,
    "punctuality": punctuality.run,
}
RULE_PARTS = {
    "rule-proofs": rule_proofs.run,
    "small-proofs": small_proofs.run,
    "rule-plans": rule_plans.run,
    "hidden-plans": rule_plans.run_hidden,
}
CLOCK_PARTS = {
    "solomon": clock_plans.run_solomon,
    "thousand": clock_plans.run_thousand,
    "tsptw": clock_plans.run_tsptw,
    "days": clock_plans.run_days,
    "lunch": clock_plans.run_lunch,
    "clock-proofs": clock_proofs.run,
    "hidden-days": first_plans.run_hidden,
    "large-day": first_plans.run_large,
}
TEAM_PARTS = {
    "cvrp-x": team_plans.run_cvrp_x,
    "large": many_routes.run,
    "hfvrp": team_plans.run_hfvrp,
    "two-loads": team_plans.run_two_loads,
    "skills": team_plans.run_skills,
    "fair-shares": team_plans.run_fair_shares,
    "replans": replans.run,
}
MAP_PARTS = {
    "map-proofs": map_proofs.run,
    "tours": map_proofs.run_tours,
    "long-proofs": map_proofs.run_long,
    "map-gaps": map_proofs.run_gaps,
    "hardest": map_proofs.run_hardest,
}
RESOURCE_PARTS = {
    "load-proofs": resource_proofs.run_classic,
    "solomon-proofs": resource_proofs.run_solomon,
    "day-proofs": resource_proofs.run_days,
    "five-routes": resource_proofs.run_five_routes,
    "longest-proofs": resource_proofs.run_longest,
}
SHARING_PARTS = {"speed-ups": sharing.run, "projection": sharing.run_projection}
TOOL_PARTS = {"desk": desk.run, "loading": loading.run, "roads": roads.run}
SUITES = {
    "proofs": PROOF_PARTS,
    "plans": PLAN_PARTS,
    "rules": RULE_PARTS,
    "clock": CLOCK_PARTS,
    "teams": TEAM_PARTS,
    "maps": MAP_PARTS,
    "resources": RESOURCE_PARTS,
    "sharing": SHARING_PARTS,
    "tools": TOOL_PARTS,
}
SUITES["all"] = {name: run for parts in SUITES.values() for name, run in parts.items()}
PARTS = SUITES["all"] | {"rival-trial": rival_trial.run}
USUAL_PART = "best-known"


def main(arguments: list[str] | None = None) -> int:
    options = _options(arguments)
    bench = Bench(
        options.results,
        with_rivals=options.rivals,
        data=options.data,
        sample=options.sample,
        time_scale=options.time_scale,
        jobs=options.jobs,
    )
    print(machine_section(options.rivals), flush=True)
    for part in options.parts:
        try:
            section = PARTS[part](bench)
        except DisagreementError as error:
            print(f"The solvers disagree. {error}", file=sys.stderr)
            return 1
        print(section, flush=True)
        for plot in section.plots:
            plot.save(options.results.parent)
    return 0


def _options(arguments: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument(
        "parts",
        nargs="*",
        metavar="part",
        help=f"any of {', '.join(PARTS)}; or the suites {', '.join(SUITES)} "
        f"(default: {USUAL_PART})",
    )
    parser.add_argument(
        "--no-rivals", dest="rivals", action="store_false", help="measure Lexitour alone"
    )
    parser.add_argument(
        "--data",
        type=Path,
        metavar="FOLDER",
        default=os.environ.get("LEXITOUR_DATA") or CHECKOUT.parent / "shared" / "data",
        help="holds tsplib/ and best_known.csv (default: LEXITOUR_DATA, else ../shared/data)",
    )
    parser.add_argument(
        "--results",
        type=Path,
        metavar="FILE",
        default=Path("build/benchmarks.jsonl"),
        help="keeps the measurements; delete it to start afresh (default: %(default)s)",
    )
    parser.add_argument(
        "--jobs",
        type=int,
        default=1,
        metavar="N",
        help="run N cases at a time, on a core each, where every solver has one thread",
    )
    quick = parser.add_argument_group("for a quick look; docs/benchmarks.md says at which parts")
    quick.add_argument("--sample", type=int, metavar="N", help="run only N cases of each part")
    quick.add_argument(
        "--time-scale", type=float, default=1, metavar="X", help="multiply each time limit by X"
    )
    options = parser.parse_intermixed_args(arguments)
    if min(options.jobs, options.time_scale, 1 if options.sample is None else options.sample) <= 0:
        parser.error("--sample, --time-scale and --jobs must be above 0.")
    named = options.parts or [USUAL_PART]
    options.parts = [part for name in named for part in SUITES.get(name, [name])]
    for part in options.parts:
        if part not in PARTS:
            parser.error(f"there is no part {part!r}. Choose from {', '.join(PARTS)}.")
    if "rival-trial" in options.parts and not options.rivals:
        parser.error("rival-trial measures only the rivals, so it cannot go with --no-rivals.")
    if options.rivals and not all(map(_is_installed, (*RIVAL_PACKAGES, "matplotlib"))):
        parser.error("the rivals are not installed. Use `make bench`, or pass --no-rivals.")
    return options


def _is_installed(package: str) -> bool:
    try:
        return bool(version(package))
    except PackageNotFoundError:
        return False


if __name__ == "__main__":
    sys.exit(main())
