"""`package.toml`: the package's name, its version, and what its wheel says about itself."""

from __future__ import annotations

import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from packaging.licenses import canonicalize_license_expression
from packaging.requirements import Requirement

from .config import is_module_name
from .text_files import read_text
from .toml_file import Table

FORMAT = 1
FILE_NAME = "package.toml"
VERSION = r"[0-9]{1,9}\.[0-9]{1,9}\.[0-9]{1,9}"

# Under the name of a module that it imports, a package would import itself instead.
_LIBRARIES = ("anyio", "ftfy", "httpx2", "lxml", "msgspec", "regex", "rstr", "truststore")
_TAKEN = {*sys.stdlib_module_names, *_LIBRARIES}


@dataclass(frozen=True)
class PackageConfig:
    name: str = ""
    version: str = "0.0.0"
    metadata: Mapping[str, Any] = field(default_factory=dict)
    """What `[project]` adds to the package's pyproject.toml."""
    licenses: Mapping[str, str] = field(default_factory=dict)
    """The text of each of `license-files`, by its name."""


def is_package_name(name: str) -> bool:
    return is_module_name(name) and not name.endswith("_") and name not in _TAKEN


def load(specs: Path) -> PackageConfig:
    if not (specs / FILE_NAME).exists():
        return PackageConfig()
    table = Table.load(specs / FILE_NAME, newest_format=FORMAT)
    name, version, project = table.get("name", ""), table.text("version"), table.table("project")
    table.refuse_other_keys()
    if name and not is_package_name(name):
        raise table.error("name", "cannot be the name of a Python package")
    if not re.fullmatch(VERSION, version):
        raise table.error("version", "must be three numbers, such as 1.4.0")
    files, at = project.texts("license-files"), project.position_of("license-files")
    licenses = {Path(file).name: read_text(specs / file, at) for file in files}
    if len(licenses) < len(set(files)):
        raise project.error("license-files", "has two files of one name; rename one")
    return PackageConfig(name, version, _metadata(project), licenses)


def _metadata(project: Table) -> dict[str, Any]:
    found: dict[str, Any] = {"license": project.get("license", "")}
    found["description"] = " ".join(project.get("description", "").split())
    found["urls"] = project.text_map("urls")
    for key in ("classifiers", "dependencies", "keywords"):
        found[key] = list(project.texts(key))
    for key in ("authors", "maintainers"):
        found[key] = [_person(who) for who in project.tables(key)]
    project.refuse_other_keys()
    for key, parse in (("license", canonicalize_license_expression), ("dependencies", Requirement)):
        try:
            for text in project.texts(key):
                parse(text)
        except ValueError as error:
            raise project.error(key, f"cannot go into a wheel: {error}") from None
    return {key: value for key, value in found.items() if value}


def _person(table: Table) -> dict[str, str]:
    parts = {key: table.get(key, "") for key in ("name", "email")}
    table.refuse_other_keys()
    return {key: text for key, text in parts.items() if text}
