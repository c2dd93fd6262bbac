"""Puts `[project]` of package.toml into the package's pyproject.toml, and adds the licences."""

from __future__ import annotations

import tomllib
from collections.abc import Mapping

import tomlkit

from ..errors import InputError
from ..inputs.package import PackageConfig


def with_metadata(
    files: Mapping[str, str], settings: PackageConfig, templates: Mapping[str, str]
) -> dict[str, str]:
    """The runtime's licence always ships, but as the package's own only if package.toml says so."""
    apache = templates["package/LICENSE"]
    if settings.metadata.get("license") == "Apache-2.0" and not settings.licenses:
        licenses = {"LICENSE": apache}
    else:
        licenses = {"NOTICE.gridwire": templates["package/NOTICE"] + apache}
    for name in settings.licenses.keys() & {*files, *licenses}:
        raise InputError(None, f"the package has another use for {name}", "rename the licence file")
    licenses |= settings.licenses
    document = tomllib.loads(files["pyproject.toml"])
    project = document["project"]
    for key, value in {**settings.metadata, "license-files": sorted(licenses)}.items():
        project[key] = [*project.get(key, []), *value] if isinstance(value, list) else value
    return {**licenses, "pyproject.toml": templates["notice.jinja"] + tomlkit.dumps(document)}
