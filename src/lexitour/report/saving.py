"""Saved results: each path is checked first, and each file is written whole or not at all."""

import io
import os
import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, cast

from lexitour.model.data import ProblemData
from lexitour.model.errors import InputError
from lexitour.model.result import ResultData, origin_of
from lexitour.model.signals import TERMINATING, deferred
from lexitour.read.files import FilePath, cause, naming
from lexitour.report.formats import check_extension, rendered
from lexitour.report.tiles import tile_server


def check_outputs(paths: Sequence[FilePath], problem: ProblemData | None) -> None:
    """Refuse now what could not be saved after the solve."""
    for path in paths:
        with _writing(path):
            check_extension(extension_of(path), problem)
        check_writable(path, problem)


def check_writable(path: FilePath, problem: ProblemData | None) -> None:
    with _writing(path) as target:
        if target.exists():
            _check_replaceable(target, problem.source.files if problem else ())
        elif not target.parent.exists():
            raise InputError("cannot be written: its folder does not exist.")
        with _draft_beside(target) as draft:
            draft.touch(exist_ok=False)


def write(path: FilePath, content: Callable[[], bytes]) -> None:
    """The content is made before the draft is, so a crash in a library leaves no file behind."""
    with _writing(path) as target:
        _replace(target, content())


def save(
    result: ResultData,
    target: FilePath | IO[Any],
    tiles: str | None,
    partial: bool,
    format: str | None = None,
) -> None:
    problem = None if (origin := origin_of(result)) is None else origin.problem
    if isinstance(target, str | os.PathLike) or not hasattr(target, "write"):
        with _writing(path := cast(FilePath, target)):
            check_extension(extension := _extension(path, format), problem)
        check_writable(path, problem)
        server = tile_server(tiles)
        write(path, lambda: rendered(result, extension, server, partial))
        return
    name = getattr(target, "name", None)
    with naming(name := name if name and isinstance(name, str) else "the stream"):
        if format is None and not extension_of(name):
            raise InputError('say which format to write, as with format="xlsx".')
        check_extension(extension := _extension(name, format), problem)
        _write_to(target, rendered(result, extension, tile_server(tiles), partial), extension)


def _extension(path: FilePath, format: str | None) -> str:
    return extension_of(path) if format is None else f".{str(format).lower().removeprefix('.')}"


def _write_to(file: IO[Any], content: bytes, extension: str) -> None:
    # Temporary files and codecs' writers are no TextIOBase, but have an encoding too.
    is_text = isinstance(file, io.TextIOBase) or getattr(file, "encoding", None) is not None
    if is_text and extension in (".xlsx", ".zip", ".png"):
        raise InputError(f'{extension} is not text. Open the file with the mode "wb".')
    try:
        if is_text:
            file.write(content.decode("utf-8-sig"))
            return
        # A file without a buffer may take only a part.
        while content:
            written = file.write(content)
            content = content[written:] if isinstance(file, io.RawIOBase) else b""
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be written: {cause(error)}.") from None


def extension_of(path: FilePath) -> str:
    return Path(path).suffix.lower()


def _check_replaceable(target: Path, inputs: Sequence[str]) -> None:
    if not target.is_file():
        raise InputError("cannot be written: it is a folder or a device, not a file.")
    if any(Path(file).exists() and target.samefile(file) for file in inputs):
        raise InputError("this is the problem's file. Choose another name for the result.")
    if not os.access(target, os.W_OK):
        raise InputError("cannot be written: the file is read-only.")


def _replace(target: Path, content: bytes) -> None:
    with _draft_beside(target) as draft:
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)


@contextmanager
def _writing(path: FilePath) -> Iterator[Path]:
    """Yield the file that a path leads to, and turn the system's errors into one message."""
    with naming(path):
        if "\0" in str(path):
            raise InputError("cannot be written: the name has a null character.")
        try:
            yield Path(os.path.realpath(path))
        except OSError as error:
            raise InputError(f"cannot be written: {cause(error)}.") from None
        except MemoryError:
            raise InputError("cannot be written: there is not enough memory.") from None


@contextmanager
def _draft_beside(target: Path) -> Iterator[Path]:
    # A rename is atomic only within one file system, so the draft shares the target's folder.
    draft = target.with_name(f".lexitour-{os.urandom(6).hex()}.tmp")
    with deferred(TERMINATING):
        try:
            yield draft
        finally:
            draft.unlink(missing_ok=True)
