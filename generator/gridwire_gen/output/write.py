"""Puts rendered files in place: all of them or none, and never over anyone else's."""

from __future__ import annotations

import contextlib
import os
import shutil
import signal
import tempfile
import threading
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path, PurePosixPath

from filelock import FileLock

from ..errors import InputError, Position

MANIFEST = ".gridwire-files"
_MANIFEST_HEADER = "# gridwire-gen owns these files, and removes them when they go stale. Format 1."
_LOCK = ".gridwire-lock"
_STAGING = ".gridwire-staging-"


def with_manifest(files: Mapping[str, str]) -> dict[str, str]:
    return {**files, MANIFEST: _manifest(files)}


def _manifest(paths: Iterable[str]) -> str:
    return "\n".join([_MANIFEST_HEADER, *paths, ""])


@contextlib.contextmanager
def exclusive(folder: Path) -> Iterator[None]:
    """Wait until no other run writes in the folder."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with FileLock(folder / _LOCK):
            try:
                yield
            finally:
                # A run that waits notices this, and makes a new file. Windows refuses it.
                with contextlib.suppress(OSError):
                    (folder / _LOCK).unlink()
    except OSError as error:
        raise InputError(Position(folder), f"cannot write there: {error}") from None


def write(files: Mapping[str, str], out: Path) -> tuple[int, int]:
    """Return how many files were written, and how many removed. Call it within `exclusive`."""
    owned = owned_in(out)
    wanted = {path: text.encode() for path, text in files.items()}
    changed = {path: data for path, data in wanted.items() if _content(out / path) != data}
    for path in sorted(changed.keys() - owned):
        if os.path.lexists(out / path):
            cause = "gridwire-gen did not write this file, and will not replace it"
            raise InputError(Position(out / path), cause, "move it away")
    unwanted = sorted(owned - wanted.keys())
    stale = [path for path in unwanted if (out / path).is_file()]
    for leftover in out.glob(f"{_STAGING}*"):
        shutil.rmtree(leftover)
    # Until the end the list has the old files and the new, so the next run can finish a killed one.
    with _uninterrupted():
        with revertible({out / MANIFEST: _manifest([*files, *unwanted])}):
            swap(changed, stale, out)
        for path in unwanted:
            _remove_empty_folders((out / path).parent, out)
        write_if_changed(out / MANIFEST, _manifest(files))
    return len(changed), len(stale)


def refuse_to_replace_another(package: str, out: Path) -> None:
    held = {path.split("/")[1] for path in owned_in(out) if path.startswith("src/")}
    if held and package not in held:
        remedy = (
            f'set name = "{min(held)}" in package.toml, or pass --package {package} to replace it'
        )
        raise InputError(Position(out), f"it holds the package {min(held)}, not {package}", remedy)


def write_if_changed(file: Path, text: str) -> None:
    staged = file.with_name(f".{file.name}.new")
    try:
        if os.path.lexists(staged):  # A killed run left it.
            staged.unlink()
        if (_content(file) or b"").replace(b"\r\n", b"\n") != text.encode():
            staged.write_bytes(text.encode())
            staged.replace(file)
    except OSError as error:
        raise InputError(Position(file), f"cannot write it: {error.strerror}") from None


@contextlib.contextmanager
def revertible(texts: Mapping[Path, str]) -> Iterator[None]:
    """Write the files, and put back what was there if that or the block fails."""
    before = {file: _content(file) for file in texts}
    try:
        for file, text in texts.items():
            write_if_changed(file, text)
        yield
    except BaseException:
        for file, data in before.items():
            if data is None:
                file.unlink(missing_ok=True)
            elif file.read_bytes() != data:
                file.write_bytes(data)
        raise


def owned_in(out: Path) -> set[str]:
    """What the last run wrote. The list may have been edited, so it cannot reach outside."""
    lines = (_content(out / MANIFEST) or b"").decode(errors="replace").splitlines()
    return {
        line
        for line in lines
        if line and not line.startswith("#") and "\0" not in line
        if not PurePosixPath(line).is_absolute()
        if (out / line).parent.resolve().is_relative_to(out.resolve())
        and ".." not in line.split("/")
    }


def _content(file: Path) -> bytes | None:
    return file.read_bytes() if file.is_file() else None


def swap(changed: Mapping[str, bytes], stale: list[str], folder: Path) -> None:
    """Write and remove files of the folder: all of them, or none. Call it within `exclusive`."""
    with _uninterrupted():
        try:
            with tempfile.TemporaryDirectory(prefix=_STAGING, dir=folder) as staging:
                _swap(changed, stale, folder, Path(staging))
        finally:
            # After a failure, the folders of the new files are empty too.
            for parent in {(folder / path).parent for path in (*changed, *stale)}:
                _remove_empty_folders(parent, folder)


def _swap(changed: Mapping[str, bytes], stale: list[str], out: Path, staging: Path) -> None:
    """Everything is on disk before the first rename, and each rename can be undone."""
    moves: list[tuple[Path, Path]] = []
    for number, path in enumerate([*changed, *stale]):
        if (out / path).is_file():
            moves.append((out / path, staging / f"old-{number}"))
        if path in changed:
            (staging / f"new-{number}").write_bytes(changed[path])
            moves.append((staging / f"new-{number}", out / path))
    done: list[tuple[Path, Path]] = []
    try:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            source.replace(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            target.replace(source)
        raise


def _remove_empty_folders(folder: Path, out: Path) -> None:
    """Left with only its byte code, a removed API would still import, as an empty package."""
    while folder != out and all(entry.name == "__pycache__" for entry in folder.glob("*")):
        shutil.rmtree(folder, ignore_errors=True)
        folder = folder.parent


@contextlib.contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold back Ctrl-C and SIGTERM until the block is done."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    held: list[int] = []
    handlers = {
        number: signal.signal(number, lambda received, _: held.append(received))
        for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for received in held:
            signal.raise_signal(received)
