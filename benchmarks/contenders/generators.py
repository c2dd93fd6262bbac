"""Generating code from our specs: as work to time, and to give the peers their models."""

import os
import shutil
import subprocess
import sys
from importlib import import_module, invalidate_caches
from pathlib import Path
from tempfile import mkdtemp
from types import ModuleType
from typing import Any

from . import TOOLS_PYTHON, Work

SPECS = Path(__file__).resolve().parents[2] / "specs"
MADE_UP = Path(__file__).resolve().parents[1] / "specs"
FTR = SPECS / "ftr/ftr.xsd"
IESO = SPECS / "ieso/dispatch.wsdl"
BOB = SPECS / "bob/openapi.yaml"
TROLIE = SPECS / "trolie/openapi.yaml"


def gridwire(_: str) -> Work:
    """What `make generate` runs, into an empty folder."""
    folder = mkdtemp(dir=".")
    shutil.copytree(SPECS, Path(folder, "specs"))
    return lambda: _run("gridwire_gen", "generate", folder=folder)


def stock(_: str) -> Work:
    """Both tools with their default options. They write models, but no codecs or docs."""
    folder = mkdtemp(dir=".")

    def generate() -> None:
        for spec in (FTR, IESO):
            _run(*_xsdata(spec, spec.parent.name), folder=folder)
        for spec in (BOB, TROLIE):
            _run(*_datamodel_codegen(spec, spec.parent.name), folder=folder)

    return generate


def gridwire_one_schema(file: str) -> Work:
    api = Path(mkdtemp(dir="."), "specs/settlement")
    api.mkdir(parents=True)
    shutil.copy(file, api / "schema.xsd")
    (api / "api.toml").write_text('schema = "schema.xsd"')
    return lambda: _run("gridwire_gen", "generate", folder=str(api.parents[1]))


def xsdata_one_schema(file: str) -> Work:
    folder = mkdtemp(dir=".")
    shutil.copy(file, Path(folder, "schema.xsd"))
    return lambda: _run(*_xsdata(Path("schema.xsd"), "settlement"), folder=folder)


def gridwire_api(name: str) -> ModuleType:
    if not Path("made_up").exists():
        # A copy, since generating writes each API's names.lock.
        shutil.copytree(MADE_UP, "made_up/specs")
        _run("gridwire_gen", "generate", "--package=made_up_apis", folder="made_up")
    sys.path.append("made_up/generated/src")
    return import_module(f"made_up_apis.{name}")


def xsdata_parser() -> Any:
    """With its standard-library handler, which is faster here than its lxml one."""
    from xsdata.formats.dataclass.parsers import XmlParser
    from xsdata.formats.dataclass.parsers.config import ParserConfig
    from xsdata.formats.dataclass.parsers.handlers import XmlEventHandler

    return XmlParser(ParserConfig(fail_on_unknown_properties=False), handler=XmlEventHandler)


def xsdata_models(spec: Path) -> ModuleType:
    name = f"xsdata_{spec.parent.name}"
    options = ("--structure-style=single-package", "--slots", "--compound-fields")
    return _generated(name, *_xsdata(spec, name), *options)


def pydantic_models(spec: Path, *, decimal: bool = False, unions: str = "smart") -> ModuleType:
    name = f"pydantic_{spec.parent.name}_{unions}_{'decimal' if decimal else 'float'}"
    return _generated(
        name,
        *_datamodel_codegen(spec, name),
        "--formatters=builtin",
        "--use-annotated",
        "--snake-case-field",
        "--collapse-root-models",  # or else each time and id is wrapped in a model of its own
        f"--union-mode={unions}",
        *(["--type-mappings=number+default=decimal"] if decimal else []),
    )


def openapi_client_models(spec: Path) -> ModuleType:
    name = f"openapi_client_{spec.parent.name}"
    options = (f"--path={spec}", f"--output-path={name}", "--meta=none")
    _generated(name, "openapi_python_client", "generate", *options)
    return import_module(f"{name}.models")


def _xsdata(spec: Path, name: str) -> list[str]:
    return ["xsdata", "generate", str(spec), f"--package={name}"]


def _datamodel_codegen(spec: Path, name: str) -> list[str]:
    return [
        "datamodel_code_generator",
        f"--input={spec}",
        "--input-file-type=openapi",
        f"--output={name}.py",
        "--output-model-type=pydantic_v2.BaseModel",
    ]


def _generated(name: str, *command: str) -> ModuleType:
    """Import `name` from the working folder. The first process to need it runs `command`."""
    if not (Path(name).exists() or Path(f"{name}.py").exists()):
        _run(*command)
        invalidate_caches()
    return import_module(name)


def _run(*command: str, folder: str = ".") -> None:
    done = subprocess.run(
        [os.environ[TOOLS_PYTHON], "-m", *command], cwd=folder, capture_output=True, text=True
    )
    if done.returncode:
        raise RuntimeError(done.stdout + done.stderr)
