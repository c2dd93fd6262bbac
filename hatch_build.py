"""Stops a build that would pack a renamed recording, which looks like any other message."""

import tomllib
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class OnlyPublicExamples(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, object]) -> None:
        if version == "editable":
            return
        for folder in Path(self.root).glob("specs/*/examples"):
            public = _public_files(folder / "index.toml")
            for file in folder.iterdir():
                path = file.relative_to(self.root).as_posix()
                is_packed = file.is_file() and self.build_config.include_path(path)
                if is_packed and file.name not in public:
                    raise ValueError(
                        f"{path} may be a recording: move it to a subfolder, which is not packed, "
                        "or give it an origin in index.toml if it may be published"
                    )


def _public_files(index: Path) -> set[str]:
    entries = tomllib.loads(index.read_text("utf-8")).get("example", []) if index.exists() else []
    return {index.name, *(entry.get("file", "") for entry in entries if "origin" in entry)}
