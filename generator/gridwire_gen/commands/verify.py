"""`verify`: tries the examples, and with `--mend` corrects the specs by them."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Sequence
from contextlib import nullcontext

from .. import project
from ..errors import Position
from ..mend import mend
from ..output import write
from ..verify import verify as verdicts_on
from ..verify.examples import FOLDER
from ..verify.report import Verdict, as_text
from .common import FAILED, OK, log, specs_to_read, specs_to_write


def verify(options: Namespace) -> int:
    specs = specs_to_write(options) if options.mend else specs_to_read(options)
    check_types, done = not options.no_types, ""
    with write.exclusive(specs) if options.mend and specs.is_dir() else nullcontext():
        verdicts = verdicts_on(project.load(specs, only=options.api).apis, check_types=check_types)
        if options.mend:
            verdicts, done = mend(verdicts, check_types=check_types)
    agrees = print_verdicts(verdicts, needs_examples=options.require_examples)
    print(done, end="")
    return OK if agrees else FAILED


def print_verdicts(verdicts: Sequence[Verdict], *, needs_examples: bool = False) -> bool:
    """Returns whether all APIs pass."""
    print(as_text(verdicts))
    empty = [v.named.config for v in verdicts if needs_examples and not v.messages]
    for api in empty:
        folder = Position(api.folder / FOLDER)
        log("error", f"{api.name} has no example; save messages in {folder}")
    return not empty and all(verdict.agrees for verdict in verdicts)
