"""`changes`: print the changelog, and find the lines of a program that it affects."""

from __future__ import annotations

import argparse
import json
import re
from collections import defaultdict
from importlib.resources import files
from pathlib import Path
from typing import Any

from ..errors import UsageError
from .terminal import complain, printable
from .uses import python_files, uses_in

UNAFFECTED, AFFECTED, BAD_INPUT = 0, 1, 2


def add_options(command: argparse.ArgumentParser) -> None:
    command.description = (
        "Print what changed since a release, and each line in PATH that a break may affect."
        " Exits 0 if there is no such line, 1 if there is, 2 on bad input."
    )
    command.add_argument("--since", required=True, metavar="VERSION", help="the release you use")
    command.add_argument("paths", nargs="*", type=Path, metavar="PATH", help="a file or folder")
    command.set_defaults(run=_changes)


def _changes(package: str, options: argparse.Namespace) -> int:
    log = json.loads(files(package).joinpath("changelog.json").read_bytes())
    since = _numbers(options.since)
    if not _numbers(log["first"]) <= since <= _numbers(log["version"]):
        known = f"{log['first']} to {log['version']}"
        raise UsageError(f"the changelog goes from {known}, so it lacks {options.since}")
    programs = dict.fromkeys(file for path in options.paths for file in python_files(path))
    releases = [r for r in log["releases"] if not r["version"] or _numbers(r["version"]) > since]
    changes = [change for release in releases for change in release["changes"]]
    for release in releases:
        print(release["version"] or "Not yet released")
        for change in release["changes"]:
            print(printable(f"  {_described(change)}"))
    if not changes:
        print(f"No name, type or limit has changed since {options.since}.")
    return _print_uses(list(programs), changes) if programs else UNAFFECTED


def _print_uses(programs: list[Path], changes: list[Any]) -> int:
    by_name = defaultdict(list)
    for change in changes:
        for name in change["affects"]:
            by_name[_key(name)].append(_described(change))
    code = UNAFFECTED
    print()
    for file in programs:
        try:
            found = {(n, text) for n, name in uses_in(file) for text in by_name.get(_key(name), ())}
        except UsageError as error:
            complain(error)
            code = BAD_INPUT
            continue
        for line, text in sorted(found):
            print(printable(f"{file}:{line}: {text}"))
            code = max(code, AFFECTED)
    if code == UNAFFECTED:
        print(f"No line is affected. Files read: {len(programs)}.")
    return code


def _numbers(version: str) -> tuple[int, ...]:
    if not (found := re.fullmatch(r"v?(\d{1,9})\.(\d{1,9})\.(\d{1,9})", version)):
        raise UsageError(f"{version!r} is no version; give three numbers, such as 1.4.0")
    return tuple(map(int, found.groups()))


def _key(name: str) -> str:
    """The same for a name in Python and on the wire, such as ON_PEAK and "on-peak"."""
    return re.sub(r"[-_ ]", "", name).lower()


def _described(change: Any) -> str:
    breaks = f" (breaks {', '.join(change['breaks'])})" if change["breaks"] else ""
    return f"{change['where']}: {change['change']}{breaks}"
