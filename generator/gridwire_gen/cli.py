"""The `gridwire-gen` command."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from . import drift, project, write
from .config import is_module_name
from .errors import InputError
from .names import lock
from .render import render

OK, DRIFT, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(argv)
    try:
        return int(options.run(options))
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return INTERRUPTED


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="gridwire-gen", description="Turn schemas into one typed Python package."
    )
    commands = parser.add_subparsers(dest="command", required=True)
    for name, run, summary in (
        ("generate", _generate, "write the package"),
        ("check", _check, "exit 1 if the package is not what generate would write"),
    ):
        command = commands.add_parser(name, help=summary, description=summary)
        command.add_argument(
            "--specs",
            type=Path,
            metavar="DIR",
            help="a folder for each API (default: ./specs, or else the bundled ones)",
        )
        command.add_argument(
            "--out", type=Path, default=Path("generated"), metavar="DIR", help="default: generated"
        )
        command.add_argument(
            "--package",
            type=_package_name,
            default="gridwire",
            metavar="NAME",
            help="default: gridwire",
        )
        command.set_defaults(run=run)
    return parser


def _package_name(name: str) -> str:
    if not is_module_name(name) or name.endswith("_") or name in sys.stdlib_module_names:
        raise argparse.ArgumentTypeError(f"{name!r} cannot be the name of a Python package")
    return name


def _own_specs(options: argparse.Namespace) -> Path | None:
    """The user's specs. None means the bundled ones, to which nothing is written."""
    specs: Path | None = options.specs
    return specs or (Path("specs") if Path("specs").is_dir() else None)


def _load(options: argparse.Namespace) -> project.Project:
    return project.load(_own_specs(options) or project.HOME / "specs", options.package)


def _locks(loaded: project.Project) -> dict[Path, str]:
    return {api.config.folder / lock.FILE_NAME: api.files[lock.FILE_NAME] for api in loaded.apis}


def _generate(options: argparse.Namespace) -> int:
    loaded = _load(options)
    files = render(loaded)
    written, removed = write.write(files, options.out)
    if _own_specs(options):
        for file, text in _locks(loaded).items():
            write.write_if_changed(file, text)
    for named in loaded.apis:
        waived = f"; waived: {', '.join(named.waived)}" if named.waived else ""
        counts = f"{len(named.api.operations)} operations, {len(named.names.types)} types"
        print(f"{named.config.name}: {counts}{waived}")
    print(f"{options.out}: {written} files written, {removed} removed")
    return OK


def _check(options: argparse.Namespace) -> int:
    loaded = _load(options)
    found = drift.compare_folder(write.with_manifest(render(loaded)), options.out)
    for file, text in _locks(loaded).items():
        if file.exists() and (stale := drift.compare_file(file, text)):
            found.append(stale)
    if not found:
        print(f"{options.out} is in step with its inputs")
        return OK
    for entry in found:
        print(entry.difference, end="\n\n")
    for entry in found:
        print(f"{entry.file} {entry.problem}")
    print("Run `make generate`, and remove any file that is not generated.")
    return DRIFT
