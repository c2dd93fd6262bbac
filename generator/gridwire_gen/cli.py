"""The `gridwire-gen` command."""

from __future__ import annotations

import argparse
import contextlib
import io
import os
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

from . import project
from .commands import changelog, release, update
from .commands.add import add
from .commands.init import init
from .diff.changes import Bump
from .diff.formats import FORMATS, as_short_text
from .diff.paths import compare_paths
from .diff.stored import Inputs, compare_with_stored, inputs_in_package
from .errors import InputError, Position, Problem, printable
from .inputs.package import is_package_name
from .mend import mend
from .output import drift, trial, write
from .render import guide, render
from .render.reference import reference_pages
from .verify import verify
from .verify.examples import FOLDER
from .verify.report import Verdict, as_text

OK, FAILED, BAD_INPUT, INTERRUPTED, PIPE_CLOSED = 0, 1, 2, 130, 141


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
        _log("error", *error.problems)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        # As after `| head`. Python flushes once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED


def _log(severity: str, *problems: object) -> None:
    for problem in problems:
        for line in str(problem).split("\n"):
            print(printable(f"{severity}: {line}"), file=sys.stderr)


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

    starting = command(_init, "start a team's own repository in this folder")
    starting.add_argument("package", type=_package_name, metavar="PACKAGE", help="its name")
    starting.add_argument(
        "--api", action="extend", nargs="+", metavar="NAME", help="copy these bundled APIs"
    )

    _package_options(command(_generate, "write the package"))
    checking = command(_check, "exit 1 if the package is stale or its version too low")
    _package_options(checking)
    checking.add_argument(
        "--released", action="store_true", help="also exit 1 unless just this was released"
    )
    _package_options(command(_release, "check and verify the package, and record it as released"))

    verifying = command(_verify, "read and write back every example; exit 1 if any differs")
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

    adding = command(_add, "copy a schema, and the files it refers to, into a new API's folder")
    _schema_options(adding)
    updating = command(_update, "replace an API's schema, and say what changed")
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


def _own_specs(options: argparse.Namespace) -> Path | None:
    """The user's specs. None means the bundled ones, to which nothing is written."""
    specs: Path | None = options.specs
    return specs or (Path("specs") if Path("specs").is_dir() else None)


def _specs(options: argparse.Namespace) -> Path:
    return _own_specs(options) or project.HOME / "specs"


def _load(options: argparse.Namespace) -> project.Project:
    if _own_specs(options) is None:
        _log("note", "there is no ./specs and no --specs, so the bundled specs are used")
    loaded = project.load(_specs(options), options.package, options.api)
    _log("warning", *(warning for named in loaded.apis for warning in named.warnings))
    return loaded


def _files(loaded: project.Project, options: argparse.Namespace) -> dict[str, str]:
    files = render(loaded)
    with trial.imported(files, loaded.package) as package:
        files |= reference_pages(loaded, package)
    files |= guide.guide_pages(loaded)
    files |= changelog.changelog_files(loaded, _specs(options), options.api, files)
    return dict(sorted(files.items()))


def _init(options: argparse.Namespace) -> int:
    for path, is_written in init(options.package, options.api).items():
        print(f"wrote {path}" if is_written else f"kept {path}, which was there already")
    print(f"Next: {'' if options.api else '`gridwire-gen add NAME SCHEMA`, then '}`make generate`.")
    return OK


def _generate(options: argparse.Namespace) -> int:
    loaded = _load(options)
    if not options.package:
        write.refuse_to_replace_another(loaded.package, options.out)
    files = _files(loaded, options)
    previous: Inputs = {}
    specs = _own_specs(options)
    with contextlib.ExitStack() as held:
        # Runs with other outputs may share the specs, and so each names.lock.
        shared = [specs] if specs and os.access(specs, os.W_OK) else []
        for folder in sorted({folder.resolve() for folder in (*shared, options.out)}):
            held.enter_context(write.exclusive(folder))
        with _report_is_optional():
            previous = inputs_in_package(options.out / "src" / loaded.package)
        with write.revertible(loaded.locks if specs else {}):
            written, removed = write.write(files, options.out)
    for named in loaded.apis:
        waived = f"; waived: {', '.join(named.waived)}" if named.waived else ""
        counts = f"{len(named.api.operations)} operations, {len(named.names.types)} types"
        left_out = f"; left out: {', '.join(named.left_out)}" if named.left_out else ""
        print(printable(f"{named.config.name}: {counts}{waived}{left_out}"))
    print(f"{options.out}: {written} files written, {removed} removed")
    if previous:
        with _report_is_optional():
            report = as_short_text(compare_with_stored(previous, loaded.apis))
            print(f"\nSince the last run:\n{report}")
    return OK


@contextlib.contextmanager
def _report_is_optional() -> Iterator[None]:
    """The old output may be in any state, and must not stand in the way of the new."""
    try:
        yield
    except Exception as error:
        _log("warning", f"cannot compare with the last run: {error}")


def _check(options: argparse.Namespace) -> int:
    loaded = _load(options)
    files, specs = _files(loaded, options), _specs(options)
    if not options.released:
        files = guide.with_earlier_guide(files, options.out)
    if not _passes(loaded, files, options):
        return FAILED
    if options.released and not release.is_recorded(loaded, specs, files):
        print(release.reuse(loaded, specs, files) or "It is not released yet: run `make release`.")
        return FAILED
    return OK


def _release(options: argparse.Namespace) -> int:
    specs = _own_specs(options)
    if specs is None:
        raise InputError(None, "nothing is written to the bundled specs; name yours with --specs")
    loaded = _load(options)
    files = _files(loaded, options)
    if not _passes(loaded, files, options):
        return FAILED
    if reuse := release.reuse(loaded, specs, files):
        print(reuse)
        return FAILED
    if not _agrees(verify(loaded.apis, check_types=True)):
        return FAILED
    changelog.record(loaded, specs, files)
    release.record(loaded, specs, options.api, files)
    print(f"{specs / release.FILE_NAME} now holds {loaded.version}; commit it and the changelog")
    return OK


def _passes(loaded: project.Project, files: Mapping[str, str], options: argparse.Namespace) -> bool:
    found = drift.compare_folder(write.with_manifest(files), options.out)
    for file, text in loaded.locks.items():
        if file.exists() and (
            stale := drift.compare_file(file, text, is_ours=not file.is_symlink())
        ):
            found.append(stale)
    print(drift.described(found) if found else f"{options.out} is in step with its inputs")
    if shortfall := release.shortfall(loaded, _specs(options), options.api, files):
        print(f"\n{shortfall}")
    return not (found or shortfall)


def _verify(options: argparse.Namespace) -> int:
    specs, check_types = _specs(options), not options.no_types
    if options.mend and _own_specs(options) is None:
        raise InputError(None, "nothing is written to the bundled specs; name yours with --specs")
    with write.exclusive(specs) if options.mend and specs.is_dir() else contextlib.nullcontext():
        verdicts = verify(project.load(specs, only=options.api).apis, check_types=check_types)
        verdicts, done = mend(verdicts, check_types=check_types) if options.mend else (verdicts, "")
    agrees = _agrees(verdicts, needs_examples=options.require_examples)
    print(done, end="")
    return OK if agrees else FAILED


def _agrees(verdicts: Sequence[Verdict], *, needs_examples: bool = False) -> bool:
    print(as_text(verdicts))
    empty = [v.named.config for v in verdicts if needs_examples and not v.messages]
    for api in empty:
        _log(
            "error", f"{api.name} has no example; save messages in {Position(api.folder / FOLDER)}"
        )
    return not empty and all(verdict.agrees for verdict in verdicts)


def _add(options: argparse.Namespace) -> int:
    added = add(options.name, options.schema, options.specs, options.allow, waive=options.waive)
    for original, copy in added.copies.items():
        print(printable(f"copied {Position(original)} to {Position(copy)}"))
    print(f"wrote {Position(added.settings_file)}")
    _print_waivers(added.waivers)
    _log("warning", *added.warnings, *added.obstacles)
    _note_waivers(added.obstacles)
    print(f"Next: {'settle that in api.toml, then ' if added.obstacles else ''}generate.")
    return OK


def _update(options: argparse.Namespace) -> int:
    specs, only = options.specs, [options.name]
    [old] = project.settings_in(specs, only)
    package = project.project_of(specs, options.package, []).package
    with write.exclusive(specs):
        generated: Inputs = {}
        with _report_is_optional():
            generated = inputs_in_package(options.out / "src" / package)
        try:
            planned = update.plan(old, options.schema, options.allow, waive=options.waive)
            loaded = project.project_of(specs, package, [planned.api])
            files = render(loaded)
            trial.check_imports(files, loaded.package)
            report = update.report(old, planned.api, generated)
            since = release.since_release(loaded, specs, only, files)
        except InputError as error:
            _log("error", *error.problems)
            _note_waivers(error.problems)
            _log("note", "nothing was changed; mend that, then run `update` again")
            return BAD_INPUT
        planned.apply()
    for verb, paths in (("wrote", planned.files), ("removed", planned.stale)):
        for path in paths:
            print(printable(f"{verb} {Position(old.folder / path)}"))
    _print_waivers(planned.waivers)
    _log("warning", *planned.api.warnings, *filter(None, [report.caveat]))
    print(f"\n{FORMATS['text'](report)}\n")
    print(since.advice(loaded, specs) if since else "Nothing is released yet: any version will do.")
    print("Next: generate, then verify.")
    return OK


def _print_waivers(reasons: Mapping[str, str]) -> None:
    for name, reason in reasons.items():
        print(printable(f'waived "{name}": {reason}'))


def _note_waivers(problems: Sequence[Problem]) -> None:
    if any(problem.setting == "waive" for problem in problems):
        _log("note", "`update --waive` writes all these waivers into api.toml")


def _diff(options: argparse.Namespace) -> int:
    report = compare_paths(options.old, options.new)
    if report.caveat:
        _log("warning", report.caveat)
    print(FORMATS[options.format](report))
    return FAILED if options.fail_on and report.bump >= Bump[options.fail_on.upper()] else OK
