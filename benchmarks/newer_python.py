"""An environment for PolyXML, which needs a later Python than gridwire does."""

import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from .harness import ROOT

POLYXML = "polyxml==0.35.1"
_FOR_GRIDWIRE = ("lxml", "msgspec", "tzdata")
_IS_NEW_ENOUGH = "import sys; sys.exit(sys.version_info < (3, 12))"


class Unavailable(Exception):
    """Says why PolyXML cannot be installed here."""


def with_polyxml(folder: Path) -> str:
    """Makes the environment in `folder`, and returns its interpreter."""
    base = next((each for each in _interpreters() if not _fails(each, "-c", _IS_NEW_ENOUGH)), None)
    if base is None:
        raise Unavailable("it needs Python 3.12 or later, and neither PATH nor pyenv has one")
    python = str(folder / "bin/python")
    packages = (f"--constraint={ROOT / 'constraints.txt'}", POLYXML, *_FOR_GRIDWIRE)
    if why := _fails(base, "-m", "venv", str(folder)) or _fails(
        python, "-m", "pip", "install", "--only-binary=:all:", *packages
    ):
        raise Unavailable(f"it could not be installed ({why})")
    return python


def _interpreters() -> Iterator[str]:
    yield sys.executable
    for version in ("3.12", "3.13", "3.14"):
        yield from filter(None, [shutil.which(f"python{version}")])
        yield from map(str, Path.home().glob(f".pyenv/versions/{version}.*/bin/python"))


def _fails(*command: str) -> str:
    """The last line of its complaint, or nothing if it worked."""
    done = subprocess.run(command, capture_output=True, text=True)
    last = (done.stdout + done.stderr).strip().rpartition("\n")[2]
    return (last or f"exit status {done.returncode}") if done.returncode else ""
