"""What the commands share: exit codes, messages, and the choice of the specs folder."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..errors import InputError, printable
from ..project import HOME

OK, FAILED, BAD_INPUT, INTERRUPTED, PIPE_CLOSED = 0, 1, 2, 130, 141


def log(severity: str, *problems: object) -> None:
    for problem in problems:
        for line in str(problem).split("\n"):
            print(printable(f"{severity}: {line}"), file=sys.stderr)


@contextmanager
def report_is_optional() -> Iterator[None]:
    """The old output may be in any state, and must not stand in the way of the new."""
    try:
        yield
    except Exception as error:
        log("warning", f"cannot compare with the last run: {error}")


def own_specs(options: Namespace) -> Path | None:
    """The user's specs, or None if the bundled ones are meant."""
    specs: Path | None = options.specs
    return specs or (Path("specs") if Path("specs").is_dir() else None)


def specs_to_read(options: Namespace) -> Path:
    return own_specs(options) or HOME / "specs"


def specs_to_write(options: Namespace) -> Path:
    if specs := own_specs(options):
        return specs
    raise InputError(None, "nothing is written to the bundled specs; name yours with --specs")
