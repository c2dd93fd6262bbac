"""Both wheels, built as `make wheel` does and used in clean environments outside the checkout."""

import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile
from importlib.metadata import PathDistribution
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from golden.test_examples import assert_same_message, kind_of
from support import ROOT, SPECS
from support.examples import APIS, EXAMPLES

pytestmark = pytest.mark.wheels

CLEAN = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
GENERATOR_ONLY = {"gridwire-gen", "black", "jinja2", "pydantic", "pyyaml", "xsdata"}

ROUND_TRIP = """
import importlib, json, pathlib, sys

written = []
for name, file, kind, strict in json.load(sys.stdin):
    api = importlib.import_module(f"gridwire.{name}")
    message = api.decode(pathlib.Path(file).read_bytes(), kind, strict=strict)
    data = api.encode(message, kind) if kind else api.encode(message, envelope=True)
    written.append(data.decode())
json.dump(written, sys.stdout)
"""
GOLDENS_ON_THE_WHEEL = """
import gridwire
from golden.test_examples import *

@pytest.fixture(scope="module")
def package():
    assert "site-packages" in gridwire.__file__
    return gridwire
"""
# Between them, these use each dependency and each extra of the package.
USERS_OF_DEPENDENCIES = [
    "tests/golden",
    "tests/runtime/core/http/envelopes",
    "tests/runtime/core/rows",
    "tests/runtime/core/samples/test_messages.py",
    "tests/runtime/core/scalars/test_patterns.py",
    "tests/runtime/core/tables",
    "tests/runtime/core/json/test_views.py",
    "tests/runtime/core/http/test_connections.py",
    "tests/runtime/core/http/test_compression.py",
    "tests/runtime/core/http/test_deadline.py",
    "tests/runtime/core/http/test_processes.py",
    "tests/runtime/core/command/test_terminal.py",
]


def run(*command, cwd, stdin=None):
    done = subprocess.run(
        command, cwd=cwd, env=CLEAN, input=stdin, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def copy_of_checkout(folder):
    listed = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    for path in (path for path in listed.split("\0") if (ROOT / path).is_file()):
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(ROOT / path, folder / path)
    return folder


def build(checkout):
    """Return the clients' wheel and the generator's."""
    for source in (".", "generated"):
        options = ("--wheel", "--no-isolation", "--outdir", "dist")
        run(sys.executable, "-m", "build", *options, source, cwd=checkout)
    return sorted((checkout / "dist").iterdir())


def interpreter(version):
    candidates = [shutil.which(f"python{version}")]
    if shutil.which("pyenv"):
        root = Path(run("pyenv", "root", cwd=ROOT).strip())
        candidates += root.glob(f"versions/{version}.*/bin/python")
    for python in filter(None, candidates):
        if subprocess.run([python, "-c", "import ensurepip"], capture_output=True).returncode == 0:
            return python
    pytest.skip(f"Python {version} is not installed")


def contents(folder):
    return {f.relative_to(folder): f.read_bytes() for f in folder.rglob("*") if f.is_file()}


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    folder = copy_of_checkout(tmp_path_factory.mktemp("checkout"))
    identity = ("-c", "user.name=Test", "-c", "user.email=test@example.com")
    for command in (["init"], ["add", "."], [*identity, "commit", "-m", "Copy"]):
        run("git", *command, cwd=folder)
    return folder


@pytest.fixture(scope="module")
def wheels(checkout):
    return build(checkout)


def test_the_same_inputs_give_the_same_bytes(wheels, tmp_path):
    other = copy_of_checkout(tmp_path / "another place")
    for file in other.rglob("*.py"):
        os.utime(file, (1e9, 1e9))
        file.chmod(0o600)
    run(sys.executable, "-m", "compileall", "-q", "generator", "runtime", "generated", cwd=other)
    assert [wheel.read_bytes() for wheel in build(other)] == [w.read_bytes() for w in wheels]


def test_twine_accepts_them(wheels, tmp_path):
    said = run(sys.executable, "-m", "twine", "check", "--strict", *wheels, cwd=tmp_path)
    assert said.count("PASSED") == 2


def test_the_wheel_carries_its_specs_and_their_hashes(wheels):
    with zipfile.ZipFile(wheels[0]) as wheel:
        hashes = json.loads(wheel.read("gridwire/inputs.json"))
        specs = {path: value for path, value in hashes.items() if path.startswith("specs/")}
        assert {path.split("/")[1] for path in specs} == set(APIS)
        for path, value in specs.items():
            _, api, name = path.split("/", 2)
            data = wheel.read(f"gridwire/{api}/spec/{name}")
            assert data == (ROOT / path).read_bytes()
            assert hashlib.sha256(data).hexdigest() == value


@pytest.mark.parametrize(
    ("version", "source"), [("3.11", "wheel"), ("3.12", "wheel"), ("3.13", "wheel"), ("", "git")]
)
def test_installed(checkout, wheels, tmp_path, version, source):
    run(interpreter(version) if version else sys.executable, "-m", "venv", "env", cwd=tmp_path)
    tools, url = tmp_path / "env/bin", f"git+{checkout.as_uri()}"
    clients, generator = wheels if source == "wheel" else (f"{url}#subdirectory=generated", url)

    def install(*wanted):
        pinned = ("--constraint", ROOT / "constraints.txt")
        run(tools / "pip", "install", "--no-compile", *pinned, *wanted, cwd=tmp_path)

    install(clients)
    listed = json.loads(run(tools / "pip", "list", "--format", "json", cwd=tmp_path))
    assert not GENERATOR_ONLY & {entry["name"].lower() for entry in listed}
    assert_shows_its_version(run(tools / "gridwire", "--version", cwd=tmp_path))
    assert_round_trips(tools / "python", tmp_path)

    install(generator)
    run(tools / "gridwire-gen", "generate", "--out", "out", cwd=tmp_path)
    assert contents(tmp_path / "out") == contents(checkout / "generated")

    install("pytest")
    for name in ("tests", "specs"):
        shutil.copytree(checkout / name, tmp_path / name)
    (tmp_path / "tests/test_wheel.py").write_text(GOLDENS_ON_THE_WHEEL)
    run(tools / "pytest", "-q", "tests/test_wheel.py", cwd=tmp_path)


def lowest(wheel):
    """What to install for a wheel with its extras, and each dependency at its lower bound."""
    (info,) = (path for path in zipfile.Path(wheel).iterdir() if path.name.endswith(".dist-info"))
    metadata = PathDistribution(info).metadata
    extras = [extra for extra in metadata.get_all("Provides-Extra", []) if extra != "dev"]
    wanted = [
        requirement
        for requirement in map(Requirement, metadata.get_all("Requires-Dist"))
        if not requirement.marker or any(requirement.marker.evaluate({"extra": e}) for e in extras)
    ]
    pins = {
        requirement.name: f"{requirement.name}=={bound.version}"
        for requirement in wanted
        for bound in requirement.specifier
        if bound.operator in (">=", "==", "~=")
    }
    assert not {requirement.name for requirement in wanted} - pins.keys(), "no lower bound"
    return [f"{wheel}[{','.join(extras)}]" if extras else wheel, *pins.values()]


def environment(folder, *wanted):
    run(interpreter("3.11"), "-m", "venv", "env", cwd=folder)
    run(folder / "env/bin/pip", "install", "--no-compile", *wanted, cwd=folder)
    return folder / "env/bin"


def test_the_package_with_its_lowest_dependencies(wheels, tmp_path):
    clients, generator = wheels
    for_tests = (generator, "pandas", "polars", "pytest", "ruamel.yaml", "zeep")
    tools = environment(tmp_path, *lowest(clients), *for_tests)
    assert_round_trips(tools / "python", tmp_path)
    copy = copy_of_checkout(tmp_path / "copy")  # Tests leave files behind.
    run(tools / "pytest", "-q", *USERS_OF_DEPENDENCIES, cwd=copy)


def test_the_generator_with_its_lowest_dependencies(checkout, wheels, tmp_path):
    tools = environment(tmp_path, *lowest(wheels[1]))
    run(tools / "gridwire-gen", "generate", "--out", "out", cwd=tmp_path)
    assert contents(tmp_path / "out") == contents(checkout / "generated")
    run(tools / "gridwire-gen", "verify", cwd=checkout)


def assert_shows_its_version(shown):
    version = tomllib.loads((SPECS / "package.toml").read_text())["version"]
    assert shown.startswith(f"gridwire {version}\n")
    assert re.findall(r"(\w+) spec sha256:[0-9a-f]{64}", shown) == APIS


def assert_round_trips(python, folder):
    examples = [example for example in EXAMPLES if example.file]
    jobs = [
        (
            example.api,
            str(SPECS / example.api / "examples" / example.file),
            None if example.is_xml else kind_of(example),
            not example.beyond_schema,
        )
        for example in examples
    ]
    written = json.loads(run(python, "-c", ROUND_TRIP, cwd=folder, stdin=json.dumps(jobs)))
    for example, text in zip(examples, written, strict=True):
        assert_same_message(example, text.encode())
