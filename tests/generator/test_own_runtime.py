"""`runtime/<api>/` beside a team's own specs, through every command."""

import re
import subprocess

import pytest

from support import ROOT
from support.tiny import generate, openapi, refusal, root_of, run_generator, write_spec

SCHEMA = root_of('<xs:attribute name="mw" type="xs:int" use="required"/>')
PUBLIC = """from .. import models

__all__ = ["doubled"]


def doubled(root: models.Root) -> int:
    return 2 * root.mw
"""


def write_runtime(folder, name="desk"):
    public = folder / "runtime" / name / "handwritten/public.py"
    public.parent.mkdir(parents=True)
    public.with_name("__init__.py").touch()
    public.write_text(PUBLIC)
    return public


@pytest.fixture
def public(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_spec(tmp_path, SCHEMA, 'runtime = "desk"')
    return write_runtime(tmp_path)


@pytest.mark.parametrize("name", ["desk", "ftr"])
def test_it_ships_even_where_a_bundled_one_has_its_name(tmp_path, name):
    write_runtime(tmp_path, name)
    api = generate(tmp_path, SCHEMA, f'runtime = "{name}"').api
    assert api.doubled(api.Root(mw=4)) == 8


@pytest.mark.parametrize("name", ["desk", "core", "../specs"])
def test_a_folder_that_is_no_runtime(tmp_path, name):
    assert f"there is no runtime/{name}" in refusal(tmp_path, SCHEMA, f'runtime = "{name}"')


def test_verify_names_the_line_in_the_teams_file(public):
    public.write_text(PUBLIC.replace("-> int", "-> str"))
    verified = run_generator("verify")
    assert verified.code == 1
    assert "runtime/desk/handwritten/public.py:7: Incompatible return" in verified.out


def test_a_runtime_without_code_verifies(public):
    public.parent.rename(public.parent.parent.with_name("elsewhere"))
    assert run_generator("verify").code == 0


def test_check_and_diff_after_a_release(public, tmp_path):
    assert run_generator("generate").code == run_generator("release").code == 0
    identity = ("-c", "user.name=Test", "-c", "user.email=test@example.com")
    for command in (["init"], ["add", "specs", "runtime"], [*identity, "commit", "-m", "First"]):
        subprocess.run(["git", *command], check=True, capture_output=True)
    public.write_text(PUBLIC.replace("doubled", "twice"))
    checked = run_generator("check")
    assert checked.code == 1
    assert "api/handwritten/public.py differs" in checked.out
    assert "doubled: " in checked.out
    write_spec(tmp_path, SCHEMA.replace("xs:int", "xs:short"), 'runtime = "desk"')
    assert "Root/@mw" in run_generator("diff", "HEAD", "specs").out


def test_the_manuals_workflow_runs_on_both_clients(tmp_path, server, connect):
    (example,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/repository.md").read_text(), re.S)
    write_runtime(tmp_path, "pond").write_text(example)
    paths = """
    /{plant}:
      get:
        operationId: getOutput
        parameters: [{name: plant, in: path, required: true, schema: {type: string}}]
        responses:
          200:
            description: ok
            content: {application/json: {schema: {required: [mw], properties: {mw: {type: integer}}}}}
    """
    pond = generate(tmp_path, openapi(paths=paths), 'runtime = "pond"').api
    for mw in (30, 12):
        server.reply(f'{{"mw": {mw}}}', media_type="application/json")

    assert connect(pond, server.url).total_mw() == 42
