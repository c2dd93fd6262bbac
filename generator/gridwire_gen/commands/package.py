"""`generate`, `check` and `release`: render the package, and write it or compare it."""

from __future__ import annotations

import contextlib
import os
from argparse import Namespace
from collections.abc import Mapping

from .. import project
from ..diff.formats import as_short_text
from ..diff.stored import Inputs, compare_with_stored, inputs_in_package
from ..errors import printable
from ..output import drift, trial, write
from ..releases import changelog, snapshot
from ..render import guide, render
from ..render.reference import reference_pages
from ..verify import verify
from .common import FAILED, OK, log, own_specs, report_is_optional, specs_to_read, specs_to_write
from .verify import print_verdicts

_Since = snapshot.SinceRelease | None


def generate(options: Namespace) -> int:
    loaded = _load(options)
    if not options.package:
        write.refuse_to_replace_another(loaded.package, options.out)
    files, _ = _rendered(loaded, options)
    previous: Inputs = {}
    specs = own_specs(options)
    with contextlib.ExitStack() as held:
        # Runs with other outputs may share the specs, and so each names.lock.
        shared = [specs] if specs and os.access(specs, os.W_OK) else []
        for folder in sorted({folder.resolve() for folder in (*shared, options.out)}):
            held.enter_context(write.exclusive(folder))
        with report_is_optional():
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
        with report_is_optional():
            report = as_short_text(compare_with_stored(previous, loaded.apis))
            print(f"\nSince the last run:\n{report}")
    return OK


def check(options: Namespace) -> int:
    loaded = _load(options)
    files, since = _rendered(loaded, options)
    specs = specs_to_read(options)
    if not options.released:
        files = guide.with_earlier_guide(files, options.out)
    if not _passes(loaded, files, since, options):
        return FAILED
    if options.released and not snapshot.is_recorded(loaded, specs, files):
        print(snapshot.reuse(loaded, specs, files) or "It is not released yet: run `make release`.")
        return FAILED
    return OK


def release(options: Namespace) -> int:
    specs = specs_to_write(options)
    loaded = _load(options)
    files, since = _rendered(loaded, options)
    if not _passes(loaded, files, since, options):
        return FAILED
    if reuse := snapshot.reuse(loaded, specs, files):
        print(reuse)
        return FAILED
    if not print_verdicts(verify(loaded.apis, check_types=True)):
        return FAILED
    log_text = files[f"src/{loaded.package}/{changelog.FILE_NAME}"]
    with write.revertible({specs / changelog.FILE_NAME: log_text}):
        snapshot.record(loaded, specs, options.api, files)
    print(f"{specs / snapshot.FILE_NAME} now holds {loaded.version}; commit it and the changelog")
    return OK


def _load(options: Namespace) -> project.Project:
    if own_specs(options) is None:
        log("note", "there is no ./specs and no --specs, so the bundled specs are used")
    loaded = project.load(specs_to_read(options), options.package, options.api)
    log("warning", *(warning for named in loaded.apis for warning in named.warnings))
    return loaded


def _rendered(loaded: project.Project, options: Namespace) -> tuple[dict[str, str], _Since]:
    """All the package's files, and its changes since the last release."""
    files, specs = render(loaded), specs_to_read(options)
    since = snapshot.since_release(loaded, specs, options.api, files)
    with trial.imported(files, loaded.package) as package:
        files |= reference_pages(loaded, package)
    files |= guide.guide_pages(loaded) | changelog.changelog_files(loaded, specs, since)
    return dict(sorted(files.items())), since


def _passes(
    loaded: project.Project, files: Mapping[str, str], since: _Since, options: Namespace
) -> bool:
    """Whether the output is in step and the version high enough. Prints what is not."""
    found = drift.compare_folder(write.with_manifest(files), options.out)
    for file, text in loaded.locks.items():
        if file.exists() and (
            stale := drift.compare_file(file, text, is_ours=not file.is_symlink())
        ):
            found.append(stale)
    print(drift.described(found) if found else f"{options.out} is in step with its inputs")
    if shortfall := snapshot.shortfall(loaded, specs_to_read(options), since):
        print(f"\n{shortfall}")
    return not (found or shortfall)
