"""The `gridwire-gen` command: its options, and the exit code of a run that is cut short."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from . import project
from .commands.add import add
from .commands.common import BAD_INPUT, FAILED, INTERRUPTED, OK, PIPE_CLOSED, log
from .commands.init import init
from .commands.package import check, generate, release
from .commands.update import update
from .commands.verify import verify
from .diff.changes import Bump
from .diff.formats import FORMATS
from .diff.paths import compare_paths
from .errors import InputError
from .inputs.package import is_package_name


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A report quotes schemas, which the terminal's encoding may not cover.
        sys.stdout.reconfigure(errors="backslashreplace")
    options = _parser().parse_args(argv)
    try:
        code: int = options.run(options)
        sys.stdout.flush()
        return code
    except InputError as error:
        log("error", *error.problems)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        # As after `| head`. Python flushes once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="gridwire-gen", description="Turn schemas into one typed Python package."
    )
    parser.add_argument(
        "--version", action="version", version=f"%(prog)s {project.generator_version()}"
    )
    commands = parser.add_subparsers(dest="command", required=True)

    def command(run: Callable[[argparse.Namespace], int], summary: str) -> argparse.ArgumentParser:
        added = commands.add_parser(run.__name__.strip("_"), help=summary, description=summary)
        added.set_defaults(run=run)
        return added

    starting = command(init, "start a team's own repository in this folder")
    starting.add_argument("package", type=_package_name, metavar="PACKAGE", help="its name")
    starting.add_argument(
        "--api", action="extend", nargs="+", metavar="NAME", help="copy these bundled APIs"
    )

    _package_options(command(generate, "write the package"))
    checking = command(check, "exit 1 if the package is stale or its version too low")
    _package_options(checking)
    checking.add_argument(
        "--released", action="store_true", help="also exit 1 unless just this was released"
    )
    _package_options(command(release, "check and verify the package, and record it as released"))

    verifying = command(verify, "read and write back every example; exit 1 if any differs")
    _specs_options(verifying)
    verifying.add_argument(
        "--no-types", action="store_true", help="do not type-check hand-written code, which is slow"
    )
    verifying.add_argument(
        "--mend",
        action="store_true",
        help="write an overlay that fits the replies, or print a patch",
    )
    verifying.add_argument(
        "--require-examples", action="store_true", help="exit 1 if an API has no example"
    )

    adding = command(add, "copy a schema, and the files it refers to, into a new API's folder")
    _schema_options(adding)
    updating = command(update, "replace an API's schema, and say what changed")
    _schema_options(updating)
    _output_options(updating)

    diff = command(_diff, "say what changed from OLD to NEW, and what that breaks")
    diff.add_argument("old", metavar="OLD", help="the same kind of path as NEW, or a git revision")
    diff.add_argument("new", type=Path, metavar="NEW", help="a schema, an API's folder, or specs")
    diff.add_argument("--format", choices=FORMATS, default="text")
    diff.add_argument(
        "--fail-on", choices=["major", "minor"], help="exit 1 if the changes need this bump or more"
    )
    return parser


def _schema_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("name", metavar="NAME", help="the API's module")
    command.add_argument("schema", type=Path, metavar="SCHEMA", help="an XSD, WSDL or OpenAPI file")
    command.add_argument(
        "--specs", type=Path, default="specs", metavar="DIR", help="default: specs"
    )
    command.add_argument(
        "--waive", action="store_true", help="write the waivers that it needs into api.toml"
    )
    command.add_argument(
        "--allow",
        type=Path,
        action="append",
        default=[],
        metavar="DIR",
        help="also copy schemas from this folder, outside the schema's own; may be repeated",
    )


def _specs_options(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--specs",
        type=Path,
        metavar="DIR",
        help="a folder for each API (default: ./specs, or else the bundled ones)",
    )
    command.add_argument(
        "--api",
        action="append",
        default=[],
        metavar="NAME",
        help="take only this API; may be repeated (default: all)",
    )


def _package_options(command: argparse.ArgumentParser) -> None:
    _specs_options(command)
    _output_options(command)


def _output_options(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--out", type=Path, default="generated", metavar="DIR", help="default: generated"
    )
    command.add_argument(
        "--package", type=_package_name, metavar="NAME", help="default: name in package.toml"
    )


def _package_name(name: str) -> str:
    if not is_package_name(name):
        raise argparse.ArgumentTypeError(f"{name!r} cannot be the name of a Python package")
    return name


def _diff(options: argparse.Namespace) -> int:
    report = compare_paths(options.old, options.new)
    if report.caveat:
        log("warning", report.caveat)
    print(FORMATS[options.format](report))
    return FAILED if options.fail_on and report.bump >= Bump[options.fail_on.upper()] else OK
