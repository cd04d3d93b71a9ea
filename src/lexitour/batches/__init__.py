"""Many problems at once: a folder or list of them, or one problem with teams of several sizes."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal

from lexitour.model.team import Stops
from lexitour.problem import Problem
from lexitour.read.files import FilePath
from lexitour.solve import Method
from lexitour.summary import Summary

Item = Problem | FilePath


def batch(
    problems: FilePath | Iterable[Item] | Mapping[str, Item],
    out: FilePath | None = None,
    *,
    method: Method = "auto",
    time_limit: float | None = 10,
    threads: int = 1,
    seed: int = 0,
    gap: float | None = None,
    workers: int | None = None,
    cluster: object = None,
    progress: Callable[[int, int], object] | None = None,
    **options: Any,
) -> Summary:
    """Solve many problems side by side. One that is bad does not stop the rest.

    Ctrl-C ends the batch early, with the best plans so far of the problems under way.

    Args:
        problems: A folder; a list of problems, files and folders; or a dict of them by name.
        out: A folder that keeps each result. A later batch skips what is done there.
        method, time_limit, threads, seed, gap: Those of `solve`, for each problem.
        workers: The most processes to use. By default, as many as the cores have room for.
        cluster: The address of a Dask scheduler, or a Dask client, to use in their place.
        progress: Called with the number of problems that are done, and the number of all.
        options: Those of `read`, for each file. They cannot go with a `Problem`.

    Raises:
        InputError: If an argument cannot be used.
    """
    from lexitour.batches.jobs import jobs_of
    from lexitour.batches.running import Settings, run_jobs

    settings = Settings(method, time_limit, threads, seed, gap).checked()
    return run_jobs(jobs_of(problems, options), settings, out, workers, cluster, progress)


def sweep(
    problem: Problem,
    sizes: Iterable[int],
    out: FilePath | None = None,
    *,
    stops: Stops | Literal["even"] | None = None,
    method: Method = "auto",
    time_limit: float | None = 10,
    threads: int = 1,
    seed: int = 0,
    gap: float | None = None,
    workers: int | None = None,
    cluster: object = None,
    progress: Callable[[int, int], object] | None = None,
) -> Summary:
    """Solve one problem with a team of each size. Its salesmen must all have the same rules.

    `stops` is a number, `(least, most)` or "even", for each salesman. By default it is the range
    that the problem's salesmen share, or else one or more. The rest are those of `batch`.

    Raises:
        InputError: If an argument cannot be used.
    """
    from lexitour.batches.running import Settings, run_jobs
    from lexitour.batches.teams import jobs_by_size

    settings = Settings(method, time_limit, threads, seed, gap).checked()
    jobs, stop_counts = jobs_by_size(problem, sizes, stops)
    return run_jobs(jobs, settings, out, workers, cluster, progress, [stop_counts])
