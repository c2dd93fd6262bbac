"""Where results go: standard output, or a file."""

from __future__ import annotations

import codecs
import io
import os
import stat
import sys
from contextlib import nullcontext
from pathlib import Path
from typing import BinaryIO

from ...lazy import cached_property
from ..terminal import STATUS, printable
from ..user_files import trying_to


class Destination:
    """A file is replaced only when there is something to put in it."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path
        self.is_terminal = path is None and sys.stdout.isatty()
        self._decoder = codecs.getincrementaldecoder("utf-8")("backslashreplace")
        if path is not None:
            check_writable(path)

    @cached_property
    def file(self) -> BinaryIO:
        return sys.stdout.buffer if self.path is None else self.path.open("wb")

    @property
    def is_file(self) -> bool:
        """Whether nobody is waiting for the first rows."""
        try:
            return self.path is not None or stat.S_ISREG(os.fstat(sys.stdout.fileno()).st_mode)
        except io.UnsupportedOperation:
            return False

    def write(self, data: bytes) -> None:
        """Exactly these bytes, except on a terminal."""
        self.show(printable(self._decoder.decode(data)).encode() if self.is_terminal else data)

    def show(self, data: bytes) -> None:
        """For what has no escapes but our own."""
        with STATUS.cleared() if self.is_terminal else nullcontext():
            self.file.write(data)
            self.file.flush()

    def close(self) -> None:
        if self.path is not None:
            self.file.close()


def check_writable(path: Path) -> None:
    """Before the call, since a receipt that cannot be saved is not to be had again."""
    with trying_to(f"write {path}"):
        is_new = not os.path.lexists(path)
        if not path.is_fifo():
            path.open("ab").close()
        if is_new:
            path.unlink()
