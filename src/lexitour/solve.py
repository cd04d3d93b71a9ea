"""Wires the engines together, and nothing more.

What only some solves need is imported when they do, to keep start-up short.
"""

import os
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, get_args

from lexitour.model import log
from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError, check_callback, one_of, shown, whole_number
from lexitour.model.limits import checked_limits
from lexitour.model.result import Progress
from lexitour.model.run import Run
from lexitour.model.stored import Start, checked_start
from lexitour.obstacles import obstacle
from lexitour.problem import Problem, check_is_problem, data_of
from lexitour.result import Result, public_result
from lexitour.solver.settings import DEFAULTS, Settings, with_environment

if TYPE_CHECKING:
    from threading import Event

    from lexitour.parallel.cluster import Cluster
    from lexitour.parallel.coordinator import Coordinator

Method = Literal["auto", "exact", "heuristic", "paper"]
METHODS: tuple[Method, ...] = get_args(Method)
_PROVING_METHODS = ("auto", "exact")


def solve(
    problem: Problem,
    method: Method = "auto",
    time_limit: float | None = 10,
    threads: int | None = None,
    seed: int = 0,
    *,
    start: Start | None = None,
    gap: float | None = None,
    work_limit: float | None = None,
    progress: Callable[[Progress], object] | None = None,
    cluster: object = None,
    checkpoint: str | os.PathLike[str] | None = None,
    stop: "Event | None" = None,
) -> Result:
    """Find the best plan, and prove it if time allows.

    Ctrl-C ends the run early, with the best plan so far and `interrupted` set in the result.
    Trouble that does not end it, such as a lost cluster, goes to the logger "lexitour".

    Args:
        problem: What to solve.
        method: "auto" or "exact" for plans and a proof, "heuristic" for plans without the search
            for a proof, or "paper" for the paper's lexi-search.
        time_limit: Seconds, or None or infinity for no limit. A proof ends the run sooner.
        threads: The most threads to use; by default, one for each usable core. They share a
            proof, or look for better plans. The paper's method uses one.
        seed: The same seed on one thread gives the same proved plan.
        start: A known plan to improve on: a `Result`, or the result JSON as a dict.
        gap: Stop once the plan is proved within this share of the best, such as 0.02.
        work_limit: Stop after so many units of work, of about a second each. The run then repeats
            exactly for one seed and number of threads, unless the time limit ends it first.
        progress: Called with a `Progress` several times a second, and once at the end.
        cluster: The address of a Dask scheduler, or a Dask client, whose workers join in.
        checkpoint: A file that the run is saved to as it goes, and goes on from if it exists.
        stop: Once another thread sets this event, the run ends as it does at Ctrl-C.

    Raises:
        InputError: If an argument cannot be used.
    """
    return solve_with(
        DEFAULTS,
        problem,
        method,
        time_limit,
        threads,
        seed,
        start=start,
        gap=gap,
        work_limit=work_limit,
        progress=progress,
        cluster=cluster,
        checkpoint=checkpoint,
        stop=stop,
    )


def solve_with(
    settings: Settings,
    problem: Problem,
    method: Method = "auto",
    time_limit: float | None = 10,
    threads: int | None = None,
    seed: int = 0,
    *,
    start: Start | None = None,
    gap: float | None = None,
    work_limit: float | None = None,
    progress: Callable[[Progress], object] | None = None,
    cluster: object = None,
    checkpoint: str | os.PathLike[str] | None = None,
    stop: "Event | None" = None,
) -> Result:
    """`solve` with other settings, for tests and benchmarks. It is not public."""
    check_is_problem(problem)
    threads = usable_threads(threads, most=settings.most_threads)
    check_callback(progress, "progress")
    method = one_of(method, METHODS, "method")
    limits = checked_limits(time_limit, work_limit, gap)
    if method in _PROVING_METHODS:
        settings = with_environment(settings)
    seed = whole_number(seed, "seed")
    pause = settings.seconds_between_reports
    run = Run(data_of(problem), limits, seed, progress, threads, pause, stop_test(stop))
    if cluster is not None and (method == "paper" or run.counts_work):
        other = "the paper's method" if method == "paper" else "a work limit, which must repeat"
        raise InputError(f"cluster: it cannot go with {other}.")
    run.seeks_partial = method != "paper" and "annealing" in settings.engines
    try:
        search = _search_for(method, run.problem, settings)
        _begin(run, start)
        with _saved(run, checkpoint, settings):
            _search(run, method, search, cluster, settings)
            run.report()
        return _logged(_result(run, method, interrupted=run.is_stopped()))
    except KeyboardInterrupt:
        if run.best is None:
            _begin(run, start)
        with suppress(KeyboardInterrupt):
            return _result(run, method, interrupted=True)
        # A second Ctrl-C does without the partial plan, whose reasons take time.
        return public_result(run.result(True))


def stop_test(stop: "Event | None") -> Callable[[], bool]:
    if stop is not None and not callable(getattr(stop, "is_set", None)):
        raise InputError(f"stop: expected a threading.Event, not {shown(stop)}.")
    return bool if stop is None else stop.is_set


def _logged(result: Result) -> Result:
    log.info(
        f"The solve ended after {result.seconds:.3f} s: {result.status}, "
        f"cost {result.cost}, bound {result.bound}."
    )
    return result


def _result(run: Run, method: Method, interrupted: bool = False) -> Result:
    if run.best is not None or method == "paper":
        return public_result(run.result(interrupted))
    from lexitour.solver.partial import result_with_partial

    return public_result(result_with_partial(run, interrupted))


def _begin(run: Run, start: Start | None) -> None:
    if start is not None:
        run.offer(checked_start(run.problem, start).plan)


def _search(
    run: Run, method: Method, search: Callable[..., None], given_cluster: object, settings: Settings
) -> None:
    with _connected(run, given_cluster, settings) as cluster:
        # A checkpoint may have it all.
        if run.settled and (run.best is not None or run.partial is not None):
            return
        if not run.settled:
            run.infeasible_because = obstacle(run.problem)
        searches = not run.settled
        shares_nodes = method in _PROVING_METHODS and (run.threads > 1 or run.has_checkpoint)
        if searches and (cluster is not None or shares_nodes):
            search(run, partial(_coordinator, run, cluster))
        elif searches:
            search(run)
    if run.best is None and run.seeks_partial:
        from lexitour.solver.partial import improve_partial

        improve_partial(run, settings)
    if searches and run.infeasible_because is not None:
        from lexitour.solver.blame import blame

        run.infeasible_because += blame(run, search)


def _search_for(method: Method, problem: ProblemData, settings: Settings) -> Callable[..., None]:
    if method == "paper":
        from lexitour.paper import engine as paper

        paper.refuse_team_rules(problem)
        return partial(paper.search, words_in_slice=settings.words_in_slice)
    from lexitour.solver import search

    return partial(
        search.search if method in _PROVING_METHODS else search.search_without_proof, settings
    )


def _saved(
    run: Run, path: str | os.PathLike[str] | None, settings: Settings
) -> AbstractContextManager[None]:
    if path is None:
        return nullcontext()
    from lexitour.storage.checkpoint import saved_to

    return saved_to(path, run, settings)


def _connected(
    run: Run, cluster: object, settings: Settings
) -> "AbstractContextManager[Cluster | None]":
    if cluster is None:
        return nullcontext()
    from lexitour.parallel.cluster import cluster_for

    return cluster_for(cluster, run, settings)


def _coordinator(run: Run, cluster: "Cluster | None", *search: Any) -> "Coordinator":
    from lexitour.parallel.coordinator import Coordinator

    return Coordinator(run, cluster, *search)


def usable_threads(wanted: object, place: str = "threads", most: int | None = None) -> int:
    """By default, the most is one for each usable core."""
    count = None if wanted is None else whole_number(wanted, place, least=1)
    if count == 1:
        return 1
    if most is None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        most = cores or 1
    return most if count is None else min(most, count)
