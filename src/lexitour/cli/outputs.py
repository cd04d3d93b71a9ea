"""The files of `--out`: checked before the solve, and written whole or not at all."""

import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from lexitour.model.errors import InputError, shown
from lexitour.model.result import Result
from lexitour.read.files import cause, naming
from lexitour.report.result_json import result_json


def check_outputs(paths: Sequence[str], problem_path: str) -> None:
    """Refuse now what could not be saved after the solve."""
    for path in paths:
        with _writing(path) as target:
            _check_extension(Path(path).suffix)
            if target.exists():
                _check_replaceable(target, problem_path)
            elif not target.parent.exists():
                raise InputError("cannot be written: its folder does not exist.")
            with _draft_beside(target) as draft:
                draft.touch(exist_ok=False)


def save(result: Result, paths: Sequence[str]) -> None:
    """Write every file that can be written, and then report those that could not."""
    failures = []
    for path in paths:
        try:
            with _writing(path) as target:
                _replace(target, result_json(result) + "\n")
        except InputError as error:
            failures.append(str(error))
    if failures:
        raise InputError(" ".join(failures))


def _check_extension(extension: str) -> None:
    if extension.lower() != ".json":
        fault = f"{shown(extension)} is not supported" if extension else "the extension is missing"
        raise InputError(f"{fault}. --out writes .json files.")


def _check_replaceable(target: Path, problem_path: str) -> None:
    if not target.is_file():
        raise InputError("cannot be written: it is a folder or a device, not a file.")
    if target.samefile(problem_path):
        raise InputError("this is the problem's file. Choose another name for --out.")
    if not os.access(target, os.W_OK):
        raise InputError("cannot be written: the file is read-only.")


def _replace(target: Path, text: str) -> None:
    with _draft_beside(target) as draft:
        with draft.open("x", encoding="utf-8") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)


@contextmanager
def _writing(path: str) -> Iterator[Path]:
    """Yield the file that a path leads to, and turn the system's errors into one message."""
    with naming(path):
        try:
            yield Path(os.path.realpath(path))
        except OSError as error:
            raise InputError(f"cannot be written: {cause(error)}.") from None


@contextmanager
def _draft_beside(target: Path) -> Iterator[Path]:
    # A rename is atomic only within one file system, so the draft shares the target's folder.
    draft = target.with_name(f".lexitour-{os.urandom(6).hex()}.tmp")
    try:
        yield draft
    finally:
        draft.unlink(missing_ok=True)
