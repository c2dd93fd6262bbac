"""The manual, as a package ships it: under the package's name, and for its APIs alone."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Mapping
from functools import partial
from pathlib import Path

from ..inputs.text_files import read_text
from ..project import HOME, Project

FOLDER = "docs/guide"
_LINK = re.compile(r"!?\[([^\]]*)\]\((?!\w+:|#)([^)#\s]+)(#[^)\s]*)?\)")
# The package, its command and its fixture, but not gridwire-gen or .gridwire-files.
_PACKAGE = re.compile(r"(?<![\w.-])gridwire(?=_sandbox|(?![\w-]))")


def guide_pages(project: Project) -> dict[str, str]:
    bundled = {settings.parent.name for settings in HOME.glob("specs/*/api.toml")}
    absent = bundled - {named.config.runtime for named in project.apis}
    files = {file.relative_to(HOME).as_posix(): file for file in HOME.glob("docs/**/*.md")}
    moved = {
        path: path.replace("docs", FOLDER, 1)
        for path in files
        if absent.isdisjoint(re.split("[/.-]", path))
    }
    references = [f"docs/{named.config.name}.md" for named in project.apis]
    places = moved | {f"generated/{path}": path for path in references}
    pages = {}
    for path, place in moved.items():
        text = _PACKAGE.sub(project.package, read_text(files[path]))
        text = text.replace("GRIDWIRE_", f"{project.package.upper()}_")
        pages[place] = _LINK.sub(partial(_relinked, path, places), text)
    return pages


def with_earlier_guide(files: Mapping[str, str], out: Path) -> dict[str, str]:
    """The files with the guide that `out` has, so that an edit of the manual is no drift."""
    others = {path: text for path, text in files.items() if not path.startswith(f"{FOLDER}/")}
    pages = {f.relative_to(out).as_posix(): read_text(f) for f in out.glob(f"{FOLDER}/**/*.md")}
    return dict(sorted((others | pages).items()))


def _relinked(page: str, places: Mapping[str, str], link: re.Match[str]) -> str:
    """A link to what the package lacks becomes its words."""
    words, target, anchor = link.groups("")
    place = places.get(posixpath.normpath(posixpath.join(posixpath.dirname(page), target)))
    if place is None:
        return words
    return f"[{words}]({posixpath.relpath(place, posixpath.dirname(places[page]))}{anchor})"
