"""The wheel's README is all that another team sees, so its quick start runs as it is written."""

import re
import shlex
import shutil
import sys
import zipfile
from importlib import import_module

import pytest
from hatchling.builders.wheel import WheelBuilder

from support import ROOT, SPECS
from support.tiny import openapi, root_of, run_generator

LEVEL = "{'200': {description: ok, content: {application/json: {schema: {type: integer}}}}}"
SCHEMAS = {
    "notes.xsd": root_of("<xs:sequence/>"),
    "gate.yaml": openapi(paths=f"/gate: {{post: {{operationId: import, responses: {LEVEL}}}}}"),
    "weir.yaml": openapi(paths=f"/level: {{get: {{operationId: getLevel, responses: {LEVEL}}}}}"),
}


def follow(folder, package):
    """Runs each Python block, and each line that starts with the package's command."""
    readme = (folder / "README.md").read_text()
    assert "](" not in readme, "a link leads nowhere from inside a wheel"
    for block in re.findall(r"(?s)```python\n(.*?)```", readme):
        exec(block, {})
    commands = re.findall(rf"(?m)^{package} (call .*)", readme)
    assert len(commands) == 3
    for command in commands:
        with pytest.raises(SystemExit) as stop:
            sys.exit(import_module(f"{package}.__main__").main(shlex.split(command, comments=True)))
        assert stop.value.code == 0, command


@pytest.fixture(scope="module")
def acme(tmp_path_factory):
    """Another name, with each kind of API: hand-written, messages alone, a submit, a query."""
    folder = tmp_path_factory.mktemp("acme")
    specs = folder / "specs"
    shutil.copytree(SPECS / "ieso", specs / "ontario")
    for file, schema in SCHEMAS.items():
        api = specs / file.partition(".")[0]
        api.mkdir()
        (api / file).write_text(schema)
        (api / "api.toml").write_text(f'schema = "{file}"')
    out = folder / "out"
    run = run_generator("generate", "--specs", specs, "--out", out, "--package", "acme_start")
    assert run.code == 0, run.err
    return out


def test_our_quick_start_runs(capsys):
    follow(ROOT / "generated", "gridwire")
    printed = capsys.readouterr().out
    assert all(text in printed for text in ("'August2002'", "ENG", "'EUR/MWh'", "'mva'"))


def test_that_of_any_package_runs(acme, server, monkeypatch, capsys):
    monkeypatch.syspath_prepend(acme / "src")
    monkeypatch.setenv("ACME_START_URL", server.url)
    server.reply(b"4711", "application/json")
    follow(acme, "acme_start")
    assert "4711" in capsys.readouterr().out.splitlines()
    assert [request.method for request in server.seen] == ["GET"]


def test_the_wheel_installs_the_reference_where_the_readme_says(acme, tmp_path):
    (wheel,) = WheelBuilder(str(acme)).build(directory=str(tmp_path), versions=["standard"])
    readme = (acme / "README.md").read_text()
    assert f'"./{wheel.removeprefix(str(tmp_path))[1:]}[' in readme
    assert "`share/doc/acme_start/`" in readme
    with zipfile.ZipFile(wheel) as archive:
        installed = {name.partition(".data/data/")[2] for name in archive.namelist()}
    for page in ("README", "gate", "notes", "ontario", "weir"):
        assert f"share/doc/acme_start/{page}.md" in installed
