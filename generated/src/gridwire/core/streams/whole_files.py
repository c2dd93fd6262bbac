"""Writes a file so that a failure or a kill leaves the old one, never a part of the new."""

from __future__ import annotations

import errno
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO


def is_stream(path: Path) -> bool:
    """Whether it is a pipe, a device or a name such as /dev/stdout, which cannot be replaced."""
    names_a_descriptor = any(
        step.parent.resolve().name == "fd" and step.name.isdecimal()
        for step in (path, path.parent / path.readlink() if path.is_symlink() else path)
    )
    return path.exists() and (names_a_descriptor or not path.is_file())


@contextmanager
def whole_file(path: Path, mode: int = 0o666) -> Iterator[BinaryIO]:
    """A draft that becomes `path` if the block ends well. An old file's mode and links stay."""
    if is_stream(path):
        with path.open("ab") as stream:
            yield stream
        return
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{os.urandom(8).hex()}.draft")
    if old := target.stat() if target.exists() else None:
        target.open("ab").close()  # A rename would replace a read-only file too.
        mode = 0o600
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            yield file
            if old:
                file.flush()
                os.fsync(file.fileno())
                for owner in [(-1, old.st_gid), (old.st_uid, -1)]:
                    with suppress(OSError, AttributeError):  # Not for all users, or on Windows.
                        os.chown(draft, *owner)
                shutil.copymode(target, draft)
        if not (old and old.st_nlink > 1):
            draft.replace(target)
            return
    except BaseException as error:
        if getattr(error, "errno", None) != errno.EBUSY:
            draft.unlink(missing_ok=True)
            raise
    _write_over(target, draft)


def _write_over(target: Path, draft: Path) -> None:
    """For a file that has a second name, or is mounted. The draft stays until the copy is safe."""
    whole = draft.replace(target.with_name(f"{target.name[:50]}.whole-{os.urandom(3).hex()}"))
    try:
        with whole.open("rb") as source, target.open("wb") as file:
            shutil.copyfileobj(source, file)
            file.flush()
            os.fsync(file.fileno())
    except BaseException as error:
        where = f"{whole} has all that was to be written"
        if isinstance(error, OSError):
            raise OSError(error.errno, f"{error.strerror}; {where}", str(target)) from None
        error.add_note(where)
        raise
    whole.unlink()
