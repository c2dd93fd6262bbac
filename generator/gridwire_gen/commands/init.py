"""`gridwire-gen init`: the files of a team's own repository, in the working folder."""

from __future__ import annotations

import json
import os
import shutil
from collections.abc import Sequence
from importlib.metadata import distributions
from pathlib import Path

from ..errors import InputError, Position
from ..project import HOME, generator_version, settings_in
from ..render import TEMPLATES, runtime_folder, texts_in

_SETTINGS = Path("specs/package.toml")
_LITTER = shutil.ignore_patterns(".*", "__pycache__")


def init(package: str, apis: Sequence[str]) -> dict[Path, bool]:
    """Nothing is replaced. Returns each file and folder, and whether it was written."""
    copies = {}
    for api in settings_in(HOME / "specs", apis) if apis else []:
        copies[Path("specs", api.name)] = api.folder
        if api.runtime:
            copies[Path("runtime", api.runtime)] = runtime_folder(api)
    for path in filter(os.path.lexists, [_SETTINGS, *copies]):
        raise InputError(Position(path), "it exists already, so nothing was written")
    values = {"@PACKAGE@": package, "@GENERATOR@": _requirement()}
    written = dict.fromkeys(copies, True)
    try:
        for copy, original in copies.items():
            shutil.copytree(original, copy, ignore=_LITTER, copy_function=shutil.copyfile)
        for name, text in texts_in(TEMPLATES / "repository").items():
            # Under their real names, git and GitHub would take these templates as our own.
            file = Path(f".{name}" if name.startswith("git") else name)
            for mark, value in values.items():
                text = text.replace(mark, value)
            written[file] = not os.path.lexists(file)
            if written[file]:
                file.parent.mkdir(parents=True, exist_ok=True)
                file.write_bytes(text.encode())
    except OSError as error:
        raise InputError(None, f"cannot write the repository's files: {error}") from None
    return written


def _requirement() -> str:
    """What makes pip install this same generator: its git commit, or else its version."""
    for installed in distributions(name="gridwire-gen"):
        source = json.loads(installed.read_text("direct_url.json") or "{}")
        if "vcs_info" in source:
            return f"gridwire-gen @ git+{source['url']}@{source['vcs_info']['commit_id']}"
    return f"gridwire-gen=={generator_version()}"
