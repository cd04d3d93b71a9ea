"""Where a batch's problems are solved: in processes on this machine, or on a Dask cluster."""

from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import closing, contextmanager
from typing import Protocol

from lexitour.batches.local_pool import LocalPool
from lexitour.batches.solver import Answer, Task


class Pool(Protocol):
    def submit(self, task: Task) -> Future[Answer]: ...

    def room(self) -> int:
        """Return how many tasks may be under way."""

    def ask_to_stop(self) -> None:
        """Have each task answer soon, with what it has. This does not wait."""


@contextmanager
def pool_for(cluster: object, processes: int, seconds_between_polls: float) -> Iterator[Pool]:
    with closing(LocalPool(processes)) as local:
        if cluster is None:
            yield local
            return
        # This comes first, as it explains a missing Dask.
        from lexitour.parallel.connection import connected  # isort: skip
        from lexitour.batches.cluster_pool import ClusterPool

        with (
            connected(cluster) as client,
            closing(ClusterPool(client, local, seconds_between_polls)) as pool,
        ):
            yield pool
