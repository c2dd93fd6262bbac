"""The examples that each spec lists in examples/index.toml."""

import tomllib
from dataclasses import dataclass, field

from . import SPECS

APIS = sorted(folder.name for folder in SPECS.iterdir() if folder.is_dir())
WITH_EXAMPLES = [api for api in APIS if (SPECS / api / "examples").is_dir()]


@dataclass
class Example:
    api: str
    operation: str
    role: str
    section: str
    origin: str
    file: str | None = None
    repair: str | None = None
    status: int | None = None
    media_type: str | None = None
    target: str | None = None
    parameters: dict = field(default_factory=dict)
    beyond_schema: str | None = None
    refused: str | None = None
    values: dict = field(default_factory=dict)

    @property
    def data(self):
        return (SPECS / self.api / "examples" / self.file).read_bytes() if self.file else b""

    @property
    def is_xml(self):
        return (self.file or "").endswith(".xml")

    def __str__(self):
        return f"{self.api}:{self.operation}:{self.file or self.status or self.section}"


def examples_of(api):
    index = tomllib.loads((SPECS / api / "examples/index.toml").read_text(encoding="utf-8"))
    return [Example(api=api, **entry) for entry in index["example"]]


EXAMPLES = [example for api in WITH_EXAMPLES for example in examples_of(api)]
