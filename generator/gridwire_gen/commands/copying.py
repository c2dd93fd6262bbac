"""What `add` and `update` share: reading a schema as its copy will be read, and naming it."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

import tomlkit

from ..errors import InputError, Position, Problem, Waiver, printable
from ..inputs import config
from ..inputs.toml_file import editable_list
from ..names import lock
from ..read import schema_files
from ..read.sources import MAP_IT, Sources, is_remote
from ..verify.examples import FOLDER, INDEX
from .common import log

_OWN_NAMES = re.compile(
    rf"(api\.toml|{lock.FILE_NAME}|\.gridwire-.*)(/.*)?|{FOLDER}((/.*)?/{INDEX})?"
)


class CopiedSources(Sources):
    """Reads only what is copied, and what api.toml maps."""

    def __init__(
        self, settings: config.ApiConfig, family: schema_files.Family, *, waive_all: bool
    ) -> None:
        super().__init__(settings, waive_all=waive_all)
        self._passed_over = family.passed_over
        self._namesakes = family.namesakes

    def read(self, file: Path, wanted_at: Position | None) -> str:
        if seen := self._namesakes.get(file):
            folders = " and in ".join(str(Position(each.parent)) for each in seen)
            cause = f"{Position(file)} is missing, but there is a file of that name in {folders}"
            remedy = "pass --allow with the folder of the right one, or copy that file"
            raise InputError(wanted_at, cause, remedy)
        return super().read(file, wanted_at)

    def locate(self, reference: str, holder: Path, wanted_at: Position) -> Path:
        is_elsewhere = is_remote(reference) or Path(reference).is_absolute()
        if is_elsewhere and not self.has_location(reference):
            raise InputError(wanted_at, f"{reference} was not copied", MAP_IT, setting="locations")
        file = super().locate(reference, holder, wanted_at)
        if file in self._passed_over:
            raise InputError.of([self._passed_over[file]])
        return file


def refuse_own_names(paths: Mapping[Path, str]) -> None:
    """`paths` has each file's place in the API's folder. Some file systems ignore case."""
    for file, path in paths.items():
        if _OWN_NAMES.fullmatch(path.lower()):
            cause = f"a schema cannot be called {path}, since an API's folder needs that name"
            raise InputError(Position(file), cause, "rename it, and any reference to it")


def waiver_reasons(waivers: Sequence[Waiver], top: Path) -> dict[str, str]:
    """By each waiver's name, the first place that needs it and why."""
    by_name: dict[str, list[Waiver]] = {}
    for waiver in waivers:
        by_name.setdefault(waiver.name, []).append(waiver)
    reasons = {}
    for name, (first, *others) in sorted(by_name.items()):
        file = Path(os.path.relpath(first.position.file, top)).as_posix()
        more = f" (and {len(others)} more)" if others else ""
        line = first.position.line or 1
        pointer = f" {first.position.pointer}".rstrip() if line == 1 else ""
        # A cause may name further places, and api.toml must not hold this machine's paths.
        cause = first.cause.replace(f"{top}{os.sep}", "")
        reasons[name] = printable(f"{file}:{line}{pointer}{more}: {cause}")
    return reasons


def edited_settings(
    text: str,
    schema: str,
    waivers: Mapping[str, str],
    locations: Mapping[str, str],
    payloads: Sequence[str] = (),
) -> str:
    """The text of an api.toml, with these files and these further waivers. Its comments stay."""
    document = tomlkit.parse(text)
    document["schema"] = schema
    if payloads and document["payloads"] != payloads:
        document["payloads"] = payloads
    if locations:
        document.setdefault("locations", tomlkit.inline_table()).update(locations)
    if waivers:
        listed = editable_list(document, "waive").multiline(True)
        for name, reason in waivers.items():
            listed.add_line(name, comment=reason)
    return tomlkit.dumps(document)


def print_waivers(reasons: Mapping[str, str]) -> None:
    for name, reason in reasons.items():
        print(printable(f'waived "{name}": {reason}'))


def note_waivers(problems: Sequence[Problem]) -> None:
    if any(problem.setting == "waive" for problem in problems):
        log("note", "`update --waive` writes all these waivers into api.toml")
