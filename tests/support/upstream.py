"""Other projects' real schemas, all generated into one package."""

import functools
import shutil

from . import SHARED
from .tiny import generate_from

UPSTREAM = SHARED / "upstream"
ENTRIES = {
    "split": ("trolie-2024-10", "docs/_data/openapi-split.yaml"),
    "bundled": ("trolie-2024-10", "bundled.yaml"),
    "july": ("trolie-2024-07", "docs/_data/openapi-split.yaml"),
    **{
        f"uftp{version[2]}_{role}": (f"shapeshifter-{version}", f"xsd/UFTP-{role}.xsd")
        for version, roles in {"3.0.0": ["dso"], "3.1.0": ["agr", "cro"]}.items()
        for role in roles
    },
}


@functools.cache
def package(base, names=tuple(ENTRIES)):
    """Generated once in a run, under pytest's base folder."""
    folder = base / "-".join(names)
    for name in names:
        source, entry = ENTRIES[name]
        shutil.copytree(UPSTREAM / source, folder / "specs" / name, copy_function=shutil.copyfile)
        (folder / "specs" / name).chmod(0o755)
        (folder / "specs" / name / "api.toml").write_text(f'schema = "{entry}"')
    return generate_from(folder / "specs", folder, api=names[0])
