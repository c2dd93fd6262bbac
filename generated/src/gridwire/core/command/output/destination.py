"""Where results go: standard output, or a file."""

from __future__ import annotations

import codecs
import os
import shutil
import sys
import tempfile
from contextlib import nullcontext
from pathlib import Path
from typing import BinaryIO

from ...lazy import cached_property
from ...streams.whole_files import is_stream, whole_file
from ..terminal import STATUS, printable, say
from ..user_files import trying_to


class Destination:
    """Where output goes. Only a whole result replaces a file, and a watcher's file only grows."""

    def __init__(self, path: Path | None = None, *, is_live: bool = False) -> None:
        self.path = path
        self.is_terminal = path is None and sys.stdout.isatty()
        self._decoder = codecs.getincrementaldecoder("utf-8")("backslashreplace")
        file = None if path is None or is_stream(path) else path
        self.log = file if is_live else None
        self._to_replace = None if is_live else file
        if path is not None:
            check_writable(path, is_replaced=not is_live)

    @cached_property
    def file(self) -> BinaryIO:
        if self._to_replace:
            return tempfile.TemporaryFile()
        return sys.stdout.buffer if self.path is None else self.path.open("ab")

    def write(self, data: bytes) -> None:
        """Exactly these bytes, except on a terminal."""
        self.show(printable(self._decoder.decode(data)).encode() if self.is_terminal else data)

    def show(self, data: bytes) -> None:
        """Writes output whose only terminal escapes are our own."""
        if self.log:
            _append(self.log, data)
            return
        with STATUS.cleared() if self.is_terminal else nullcontext():
            self.file.write(data)
            self.file.flush()

    def close(self, *, is_whole: bool) -> None:
        if self.path is None or self.log:
            return
        with self.file:
            if path := self._to_replace:
                mode = 0o666
                if not is_whole and path.exists():
                    mode = path.stat().st_mode & 0o777
                    path = path.with_stem(f"{path.stem}.partial-{os.urandom(3).hex()}")
                self.file.seek(0)
                with whole_file(path, mode) as file:
                    shutil.copyfileobj(self.file, file)
                if not is_whole:
                    kept = f", and {self.path} is as it was" if path != self.path else ""
                    say(f"{path} holds a partial result{kept}.")


def _append(path: Path, data: bytes) -> None:
    """Whole lines or nothing, and on the disk before the watcher confirms their receipt."""
    with path.open("a+b", buffering=0) as log:
        end = log.seek(0, os.SEEK_END)
        log.seek(max(end - 1, 0))
        if data and log.read(1) not in (b"", b"\n"):
            data = b"\n" + data
        try:
            while data:
                data = data[log.write(data) :]
        except OSError:
            log.truncate(end)
            raise
        os.fsync(log.fileno())


def check_writable(path: Path, *, is_replaced: bool = True) -> None:
    """Checks an output file before the call, since a receipt cannot be fetched a second time."""
    with trying_to(f"write {path}"):
        if path.exists() and not path.is_fifo():
            path.open("ab").close()
    if not path.exists() or (is_replaced and not is_stream(path)):
        with trying_to(f"write {path} by way of a new file in its folder"):
            tempfile.TemporaryFile(dir=Path(os.path.realpath(path)).parent).close()
