"""`gridwire-gen diff OLD NEW`: loads two schemas, API folders, specs folders or revisions."""

from __future__ import annotations

import os
import subprocess
import tempfile
from dataclasses import replace
from pathlib import Path

from ..errors import InputError, Position
from ..inputs import config
from ..inputs.config import ApiConfig
from ..names import lock
from ..project import NamedApi, load_api
from ..read.schema_files import settings_for
from ..read.sources import Sources, normalized
from .api import compare_all, compare_api
from .changes import Report
from .examples import try_examples


def compare_paths(old: str, new: Path) -> Report:
    """`old` is a path like `new`, or else a revision of the repository that holds `new`."""
    if not new.exists():
        raise InputError(Position(new), "there is no such file or folder")
    if Path(old).exists():
        return _compare(Path(old), new)
    with tempfile.TemporaryDirectory() as temporary:
        tree = Path(temporary) / "tree"
        try:
            return _compare(_at_revision(old, new, tree), new)
        except InputError as error:
            raise error.reworded(f"{Position(tree)}{os.sep}", f"{old}:") from None


def _compare(old: Path, new: Path) -> Report:
    if old.is_dir() != new.is_dir():
        raise InputError(None, "OLD and NEW must be two schema files or two folders")
    if not new.is_dir():
        return _compare_files(old, new)
    if all((folder / "api.toml").exists() for folder in (old, new)):
        return _compare_settings(config.load(normalized(old)), config.load(normalized(new)))
    before, after = ({c.name: c for c in config.load_all(folder)} for folder in (old, new))
    return compare_all(before, after, lambda name: _compare_settings(before[name], after[name]))


def _compare_settings(old: ApiConfig, new: ApiConfig, *, has_lock: bool = True) -> Report:
    """The new side gets the names that `generate` would give it in the old one's place."""
    before = load_api(old, Sources(old, waive_all=True))
    has_lock = has_lock and (new.folder / lock.FILE_NAME).exists()
    locked = None if has_lock else before.names.lock
    after = load_api(new, Sources(new, waive_all=True), locked=locked)
    # A title that is only the folder's name is no part of the API.
    if (old.title, new.title) == (old.name, new.name):
        before = replace(before, config=replace(before.config, title=new.title))
    return compare_in_full(before, after)


def compare_in_full(old: NamedApi, new: NamedApi) -> Report:
    """The changes with their witnesses, and the saved messages that they break."""
    from .witnesses import with_witnesses  # Its validators are slow to import.

    report = with_witnesses(compare_api(old, new), old, new)
    return report + try_examples(old, new) if report.changes else report


def _compare_files(old: Path, new: Path) -> Report:
    """If just one file is an API's schema, the other is read as if it took its place."""
    before, after = _api_of(old), _api_of(new)
    borrowed = None if before and after else before or after
    try:
        return _compare_settings(
            before or settings_for(old, borrowed),
            after or settings_for(new, borrowed),
            has_lock=after is not None,
        )
    except InputError as error:
        if borrowed is None:
            raise
        # It is when api.toml no longer fits that one most wants to know what changed.
        reading = {key: getattr(borrowed, key) for key in ("name", "locations", "allow")}
        bare = replace(settings_for(new), **reading)
        report = _compare_settings(settings_for(old, bare), settings_for(new, bare))
        return replace(report, caveat=f"compared without api.toml, which does not fit: {error}")


def _api_of(schema: Path) -> ApiConfig | None:
    folder = next((f for f in normalized(schema).parents if (f / "api.toml").is_file()), None)
    settings = config.load(folder) if folder and config.is_module_name(folder.name) else None
    return settings if settings and normalized(settings.schema) == normalized(schema) else None


def _at_revision(revision: str, path: Path, tree: Path) -> Path:
    """Write the revision's files to `tree`, and return where `path` is among them."""

    def git(*arguments: str, folder: Path) -> str:
        # With an index of its own, git leaves the user's alone.
        environment = os.environ | {"GIT_INDEX_FILE": str(tree.with_name("index"))}
        done = subprocess.run(
            ["git", *arguments], cwd=folder, env=environment, capture_output=True, check=True
        )
        return os.fsdecode(done.stdout).rstrip("\n")

    path = path.resolve()
    try:
        start = path if path.is_dir() else path.parent
        top = Path(git("rev-parse", "--show-toplevel", folder=start))
        git("read-tree", "--end-of-options", revision, folder=top)
        git("checkout-index", "--all", f"--prefix={tree}/", folder=top)
    except (OSError, subprocess.CalledProcessError) as error:
        said = os.fsdecode(getattr(error, "stderr", b"")).strip() or error
        cause = f"{revision} is no file or folder, and git cannot read it as a revision: {said}"
        raise InputError(None, cause) from None
    found = tree / path.relative_to(top.resolve())
    if not found.exists():
        raise InputError(None, f"the revision {revision} has no {Position(path)}")
    return found
