"""Long proofs on two threads or workers, with a checkpoint, and on a simulated cluster."""

import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib.util import find_spec
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory
from typing import Any
from unittest.mock import patch

from benchmarks.bench import Bench
from benchmarks.cases import KIND_TITLES, Case, two_three_four
from benchmarks.outcome import Outcome, check_agreement
from benchmarks.projection import Network, Playback, play, record
from benchmarks.report import Section, duration, times
from lexitour.parallel.coordinator import CALLER, Coordinator
from lexitour.parallel.node_pool import NodePool
from lexitour.solve import solve_with
from lexitour.solver.scheduler import ProofScheduler
from lexitour.solver.settings import ALL_ENGINES, DEFAULTS, Settings
from lexitour.storage import checkpoint

# Of each kind and size, the first trials that take the Lagrangian proof about 10 s or more.
CASES = (
    Case("leg", two_three_four(47), 1),
    Case("leg", two_three_four(47), 2),
    Case("salesman", two_three_four(56), 1),
    Case("longest", two_three_four(57), 0),
)
WORKERS = (2, 16, 64, 256)
DOUBLINGS = (0, 4, 8)
NO_DASK = "Not run. It needs Dask, which `make bench` installs unless the rivals are left out."


def run(bench: Bench) -> Section:
    section = Section("Two threads, two workers, and a checkpoint")
    if find_spec("distributed") is None:
        section.add_text(NO_DASK)
        return section
    ways = ("two threads", "two workers", "two workers alone", "checkpoint")
    runs = {
        (case, way): bench.measure(f"{way}, {case.name}", prove, case, way)
        for case in CASES
        for way in ("one thread", *ways, "whole, one thread", "whole, two threads")
    }
    for case in CASES:
        costs = {way: own[0] for (other, way), own in runs.items() if other == case}
        check_agreement(case.name, {way: Outcome(cost, True, 0) for way, cost in costs.items()})

    def gain(way: str, base: str = "one thread") -> float:
        return geometric_mean(runs[case, base][1] / runs[case, way][1] for case in CASES)

    def table(*ways: str) -> None:
        lines = [[_title(case), *(duration(runs[case, way][1]) for way in ways)] for case in CASES]
        lines.append(["Times as fast", *(times(gain(way, ways[0])) for way in ways)])
        section.add_table(["Costs, cities", *(way.capitalize() for way in ways)], lines)

    section.add_text(
        "Three salesmen and uniform random costs, with branch-and-price switched off. The workers "
        "have one thread each, and share the two cores with the scheduler and the calling process. "
        "That process searches nodes too, but in the next column it only runs the rounds. The last "
        "row has geometric means."
    )
    table("one thread", *ways)
    section.add_text("The same with all engines, where branch-and-price takes part of one thread:")
    table("whole, one thread", "whole, two threads")
    saving = max(runs[case, "checkpoint"][2] / runs[case, "checkpoint"][1] for case in CASES)
    section.add_text(f"The node pool and the saves take at most {saving:.1%} of a run.")
    return section


def run_projection(bench: Bench) -> Section:
    section = Section("A simulation of more workers")
    if find_spec("distributed") is None:
        section.add_text(NO_DASK)
        return section
    (round_trip, scheduler), seconds, nodes, plays = bench.measure("projection", project, CASES[0])
    section.add_text(
        f"**These figures are simulated.** The time of each of the {nodes:,} nodes of the first "
        "proof above is recorded, and played back through the package's node pool. An empty Dask "
        f"task took {duration(round_trip)} there and back on loopback, of which "
        f"{duration(scheduler)} in the scheduler or the client, which serve one task at a time. "
        "The longer proofs have several copies of each round's tree. The last three columns share "
        "out the workers' time."
    )
    lines = []
    for doublings, workers, *figures in plays:
        speed_up, *shares = Playback(*figures)
        alone = seconds * 2**doublings
        length = duration(alone) if alone < 120 else f"{alone / 60:.0f} min"
        percents = (f"{share:.0%}" for share in (speed_up / workers, *shares))
        lines.append([length, workers, times(speed_up), *percents])
    headings = ["Efficiency", "Without a node", "Waiting for Dask", "Rebuilding nodes"]
    section.add_table(["On one thread", "Workers", "Speed-up", *headings], lines)
    return section


def prove(case: Case, way: str) -> tuple[float, float, float]:
    """Return the cost, the seconds, and those of them that went to the node pools and the saves."""
    options: dict[str, Any] = {"threads": 2 if way.endswith("two threads") else 1}
    spent = [0.0]
    without_lp = Settings(engines=ALL_ENGINES - {"branch-and-price"})
    settings = DEFAULTS if way.startswith("whole") else without_lp
    with ExitStack() as stack:
        if "workers" in way:
            options["cluster"] = stack.enter_context(_two_workers()).address
        if way.endswith("alone"):
            stack.enter_context(_caller_at_rest())
        if way == "checkpoint":
            options["checkpoint"] = Path(stack.enter_context(TemporaryDirectory()), "run")
            for own in ((Coordinator, "exchange"), (Coordinator, "collect")):
                stack.enter_context(_timed(*own, spent))
            stack.enter_context(_timed(checkpoint.Checkpoint, "_save", spent))
        result = solve_with(settings, case.problem(), "exact", None, **options)
    return result.cost, result.seconds, spent[0]


def project(case: Case) -> tuple[Network, float, int, list[tuple[float, ...]]]:
    network, recording = _network(), record(case.problem())
    plays = [
        (doublings, workers, *play(recording, workers, network, doublings))
        for doublings in DOUBLINGS
        for workers in WORKERS[doublings > 0 :]
    ]
    return network, recording.seconds, recording.nodes, plays


def _title(case: Case) -> str:
    return f"{KIND_TITLES[case.kind]}, {case.cities}"


def _network(tasks: int = 300) -> Network:
    import psutil

    with _two_workers() as processes, processes.client() as client:
        ends = [psutil.Process(processes.scheduler.pid), psutil.Process()]
        before, start = [sum(end.cpu_times()[:2]) for end in ends], time.perf_counter()
        for _ in range(tasks):
            client.submit(len, bytes(5000), pure=False).result()
        busy = max(sum(end.cpu_times()[:2]) - own for end, own in zip(ends, before, strict=True))
        return Network((time.perf_counter() - start) / tasks, busy / tasks)


@contextmanager
def _two_workers() -> Iterator[Any]:
    from benchmarks.dask_processes import running

    with TemporaryDirectory() as folder, running(Path(folder)) as processes:
        with processes.client() as client:
            client.wait_for_workers(2)
        yield processes


@contextmanager
def _caller_at_rest() -> Iterator[None]:
    """Once the nodes are shared, the calling thread takes none, and does not anneal."""
    lend, advance, has_asked = NodePool.lend, ProofScheduler.advance, []
    cores: list[object] = []

    def lend_to_workers(self: NodePool, holder: object, reserve: int = 0) -> list[Any]:
        if holder == CALLER:
            return []
        has_asked[:] = [True]
        return lend(self, holder, reserve)

    def rest(self: ProofScheduler, work: int) -> None:
        # Under `longest`, a second core breaks the ties, and it is not shared.
        if not cores:
            cores.append(self._core)
        if has_asked and self._core is cores[0]:
            return time.sleep(0.01)
        return advance(self, work)

    with (
        patch.object(NodePool, "lend", lend_to_workers),
        patch.object(ProofScheduler, "advance", rest),
    ):
        yield


def _timed(owner: type, name: str, spent: list[float]) -> Any:
    real = getattr(owner, name)

    def timed(*arguments: object) -> object:
        start = time.perf_counter()
        outcome = real(*arguments)
        spent[0] += time.perf_counter() - start
        return outcome

    return patch.object(owner, name, timed)
