"""Builds OSRM's graph of a map file, once, in the user's cache."""

import os
import shutil
import subprocess
from hashlib import sha256
from pathlib import Path
from tempfile import mkdtemp
from typing import NamedTuple

import filelock

from lexitour.model import log
from lexitour.model.errors import InputError
from lexitour.services.cache import cache_folder
from lexitour.services.progress import report_progress

MAP_ENDINGS = (".pbf", ".osm", ".osm.bz2")

_BASE = "map.osrm"
_TASK = "Building the road graph"
_LONGEST_QUOTE = 300
_SLOW_FROM_BYTES = 50_000_000


class Graph(NamedTuple):
    """`family` is shared by the graphs of one path and profile. `name` tells them apart."""

    map_file: Path
    profile: str
    programs: Path  # the folder of OSRM's package
    family: str
    name: str


def graph_of(map_file: Path, profile: str, programs: Path, version: str) -> Graph:
    """A changed map, or another version of OSRM, makes another graph. Nothing is built yet."""
    stat = map_file.stat()
    family = f"{_digest(map_file.resolve())}-{profile}"
    name = f"{family}-{_digest((stat.st_size, stat.st_mtime_ns, version))}"
    return Graph(map_file.absolute(), profile, programs.absolute(), family, name)


def built(graph: Graph) -> Path:
    """Return the path that OSRM loads. A folder gets its final name only once it is whole."""
    root = cache_folder("graphs")
    folder = root / graph.name
    try:
        if not folder.is_dir():
            lock = filelock.FileLock(root / f"{graph.family}.lock", fallback_to_soft=False)
            report_progress("Waiting for another run to build the road graph", 0, 1)
            with lock:
                if not folder.is_dir():
                    _build(graph, folder)
            report_progress(_TASK, 1, 1)
    except OSError as error:
        raise InputError(
            f"the road graph cannot be built in {root}: {error.strerror or error}."
        ) from None
    return folder / _BASE


def _build(graph: Graph, folder: Path) -> None:
    # These are of an older map, or what a killed run has left.
    for outdated in folder.parent.glob(f"{graph.family}-*"):
        shutil.rmtree(outdated, ignore_errors=True)
    # A name of its own, as the program of a killed run may still be writing.
    draft = Path(mkdtemp(prefix=f"{graph.family}-draft-", dir=folder.parent))
    if graph.map_file.stat().st_size > _SLOW_FROM_BYTES:
        log.warning(
            f"Building the road graph of {graph.map_file}. Only the first run waits for it."
        )
    try:
        # OSRM's programs refuse a path that has a space, so all that they read is brought here.
        inputs = draft / "inputs"
        shutil.copytree(graph.programs / "share" / "profiles", inputs)
        ending = next(own for own in MAP_ENDINGS if graph.map_file.name.endswith(own))
        _link(graph.map_file, inputs / f"map{ending}")
        profile = f"inputs/{graph.profile}.lua"
        steps = {
            "osrm-extract": ["--profile", profile, "--output", _BASE, f"inputs/map{ending}"],
            "osrm-contract": [_BASE],
        }
        for done, (program, arguments) in enumerate(steps.items()):
            report_progress(_TASK, done, len(steps))
            _run(graph, program, arguments, draft)
        shutil.rmtree(inputs, ignore_errors=True)
        draft.rename(folder)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _link(file: Path, link: Path) -> None:
    try:
        link.symlink_to(file)
    except OSError:
        shutil.copyfile(file, link)


def _run(graph: Graph, program: str, arguments: list[str], folder: Path) -> None:
    # On Windows, the programs find their libraries by the PATH.
    folders = [os.environ.get("PATH", ""), str(graph.programs.parent / "osrm_bindings.libs")]
    ended = subprocess.run(
        [graph.programs / "bin" / program, "--verbosity", "ERROR", *arguments],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        env=os.environ | {"PATH": os.pathsep.join(folders)},
        encoding="utf-8",
        errors="replace",
        check=False,
    )
    if ended.returncode:
        said = " ".join(ended.stdout.split())[-_LONGEST_QUOTE:]
        cause = f"says {said!r}" if said else f"ended with status {ended.returncode}"
        raise InputError(
            f"{graph.map_file}: no road graph can be built from it: {program} {cause}. Check that "
            "the file is a whole map with roads, and that memory and disk have room."
        )


def _digest(value: object) -> str:
    return sha256(repr(value).encode()).hexdigest()[:12]
