"""A real Dask scheduler and its workers, as processes on loopback."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from distributed import Client


class Processes:
    def __init__(self, folder: Path, protocol: str = "tcp", environment: Any = None) -> None:
        self._folder, self._protocol = folder, protocol
        self._environment = os.environ | (environment or {})
        self._all = []
        self.workers = []
        file = folder / "scheduler.json"
        self.scheduler = self._start(
            "scheduler", "--port", 0, "--scheduler-file", file, "--dashboard-address", "127.0.0.1:0"
        )
        while not file.exists() or not file.read_text().endswith("}"):
            assert self.scheduler.poll() is None
            time.sleep(0.05)
        self.address = json.loads(file.read_text())["address"]

    def add_worker(self) -> None:
        options = ["--nthreads", 1, "--no-nanny", "--dashboard-address", "127.0.0.1:0"]
        self.workers.append(self._start("worker", self.address, *options))

    def client(self) -> Client:
        return Client(self.address, set_as_default=False)

    def end(self) -> None:
        for process in self._all:
            process.kill()
            process.wait()

    def _start(self, *arguments: object) -> subprocess.Popen[bytes]:
        options = ["--host", "127.0.0.1", "--protocol", self._protocol, "--no-dashboard"]
        command = [sys.executable, "-m", "dask", *map(str, arguments), *options]
        environment = self._environment | {"DASK_TEMPORARY_DIRECTORY": str(self._folder)}
        self._all.append(subprocess.Popen(command, env=environment, stderr=subprocess.DEVNULL))
        return self._all[-1]


@contextmanager
def running(folder: Path, workers: int = 2, **options: Any) -> Iterator[Processes]:
    processes = Processes(folder, **options)
    try:
        for _ in range(workers):
            processes.add_worker()
        yield processes
    finally:
        processes.end()
