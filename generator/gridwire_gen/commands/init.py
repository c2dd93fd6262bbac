"""`init`: the files of a team's own repository, in the working folder."""

from __future__ import annotations

import json
import os
from argparse import Namespace
from importlib.metadata import distributions
from pathlib import Path

from ..errors import InputError, Position
from ..output.write import exclusive, swap
from ..project import HOME, generator_version, settings_in
from ..render import TEMPLATES, files_in, runtime_folder, texts_in
from .common import OK


def init(options: Namespace) -> int:
    """Write all files or none, and replace nothing."""
    folders = {}
    for api in settings_in(HOME / "specs", options.api) if options.api else []:
        folders[f"specs/{api.name}"] = api.folder
        if api.runtime:
            folders[f"runtime/{api.runtime}"] = runtime_folder(api)
    templates = _templates(options.package)
    with exclusive(Path()):
        for path in filter(os.path.lexists, ["specs/package.toml", *folders]):
            raise InputError(Position(Path(path)), "it exists already, so nothing was written")
        files = {
            path: text.encode() for path, text in templates.items() if not os.path.lexists(path)
        }
        for copy, original in folders.items():
            files |= {f"{copy}/{path}": f.read_bytes() for path, f in files_in(original).items()}
        swap(files, [], Path())
    for path in (*folders, *templates):
        is_written = path in folders or path in files
        print(f"wrote {path}" if is_written else f"kept {path}, which was there already")
    print(f"Next: {'' if options.api else '`gridwire-gen add NAME SCHEMA`, then '}`make generate`.")
    return OK


def _templates(package: str) -> dict[str, str]:
    files, requirement = {}, _requirement()
    for name, text in texts_in(TEMPLATES / "repository").items():
        # Under their real names, git and GitHub would take these templates as our own.
        path = f".{name}" if name.startswith("git") else name
        files[path] = text.replace("@PACKAGE@", package).replace("@GENERATOR@", requirement)
    return files


def _requirement() -> str:
    """What makes pip install this same generator elsewhere: its git commit, or else its version."""
    for installed in distributions(name="gridwire-gen"):
        source = json.loads(installed.read_text("direct_url.json") or "{}")
        if "vcs_info" in source and not source["url"].startswith("file:"):
            return f"gridwire-gen @ git+{source['url']}@{source['vcs_info']['commit_id']}"
    return f"gridwire-gen=={generator_version()}"
