"""Generates a package from a schema of a few lines, and imports it."""

import contextlib
import importlib
import io
import itertools
import subprocess
import sys
import textwrap
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

from lxml import etree

from gridwire_gen.cli import main

XS = "http://www.w3.org/2001/XMLSchema"

_numbers = itertools.count()


def xsd(body, attributes=""):
    return f'<xs:schema xmlns:xs="{XS}" {attributes}>\n{body}\n</xs:schema>'


def root_of(content):
    """A schema whose one element, <Root>, has this content."""
    return xsd(f'<xs:element name="Root"><xs:complexType>{content}</xs:complexType></xs:element>')


def openapi(schemas="{}", paths="{}", version="3.1.0"):
    def block(text, depth):
        return textwrap.indent(textwrap.dedent(text).strip("\n"), " " * depth)

    return (
        f"openapi: {version}\ninfo: {{title: Tiny, version: '1'}}\n"
        f"paths:\n{block(paths, 2)}\ncomponents:\n  schemas:\n{block(schemas, 4)}\n"
    )


@dataclass
class Run:
    code: int
    out: str
    err: str


def run_generator(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        code = main([str(argument) for argument in arguments])
    return Run(code, out.getvalue(), err.getvalue())


def write_spec(folder, schema, settings="", files=None):
    """Write `folder/specs/api`, and return `folder/specs`."""
    api = folder / "specs" / "api"
    entry = "schema.xml" if schema.lstrip().startswith("<") else "schema.yaml"
    texts = {entry: schema, "api.toml": f'schema = "{entry}"\n{settings}', **(files or {})}
    for name, text in texts.items():
        (api / name).parent.mkdir(parents=True, exist_ok=True)
        (api / name).write_text(text, encoding="utf-8")
    return api.parent


def refusal(folder, schema, settings="", files=None):
    """What the generator says of a schema that it must refuse."""
    specs = write_spec(folder, schema, settings, files)
    run = run_generator("generate", "--specs", specs, "--out", folder / "out")
    assert run.code == 2, run.out
    assert not (folder / "out").exists()
    return run.err


@dataclass
class Tiny:
    package: ModuleType
    """Has its own `Error`, `NULL` and so on."""
    api: ModuleType
    folder: Path

    def assert_valid(self, xml):
        schema = etree.XMLSchema(file=str(self.folder / "specs/api/schema.xml"))
        schema.assertValid(etree.fromstring(xml))


def generate(folder, schema, settings="", files=None):
    return generate_from(write_spec(folder, schema, settings, files), folder)


def generate_from(specs, folder, api="api"):
    name, out = f"tiny{next(_numbers)}", folder / "out"
    run = run_generator("generate", "--specs", specs, "--out", out, "--package", name)
    assert run.code == 0, run.err
    sys.path.insert(0, str(out / "src"))
    try:
        return Tiny(importlib.import_module(name), importlib.import_module(f"{name}.{api}"), folder)
    finally:
        sys.path.remove(str(out / "src"))


def assert_passes_mypy(tiny):
    command = [sys.executable, "-m", "mypy", "--strict", tiny.package.__name__]
    run = subprocess.run(command, cwd=tiny.folder / "out/src", capture_output=True, text=True)
    assert run.returncode == 0, run.stdout
