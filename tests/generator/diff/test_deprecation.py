"""What a schema deprecates is named in the report, and such a method warns."""

import asyncio
import subprocess
import sys
import warnings

import pytest

from gridwire_gen.diff.surface.compare import compare_surfaces
from gridwire_gen.diff.surface.read import surface_of
from gridwire_gen.project import load
from gridwire_gen.render import render
from support.tiny import assert_passes_mypy, generate, openapi, write_spec

SCHEMA = openapi(
    "Level: {type: object, properties: {metres: {type: number}}}",
    """
    /levels:
      get:
        operationId: levels
        parameters: [{name: site, in: query, schema: {type: string}}]
        responses:
          '204': {description: x}
    /level:
      get:
        operationId: level
        responses:
          '200':
            description: x
            content:
              application/json: {schema: {$ref: '#/components/schemas/Level'}}
              text/csv: {schema: {type: string}}
    """,
)
DEPRECATED = SCHEMA.replace("operationId:", "deprecated: true\n      operationId:")
CALLER = """from {package} import api
async def use(client: api.Client, other: api.AsyncClient) -> None:
    client.levels()
    client.level()
    await other.levels()
    await other.level()
"""


@pytest.mark.parametrize(
    ("before", "after", "where"),
    [
        ("operationId: levels", "operationId: levels\n      deprecated: true", "GET /levels"),
        ("in: query", "in: query, deprecated: true", "GET /levels query site"),
        ("type: number", "type: number, deprecated: true", "Level/metres"),
        ("type: object", "type: object, deprecated: true", "Level"),
    ],
)
def test_the_report_names_it(check_planted, before, after, where):
    check_planted(SCHEMA, {before: after}, [(where, "deprecated", "")])
    check_planted(SCHEMA.replace(before, after), {after: before}, [(where, "no longer", "")])


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    return generate(tmp_path_factory.mktemp("deprecated"), DEPRECATED)


def test_a_call_warns_once_at_the_callers_line_and_is_sent(tiny, server):
    async def call():
        async with tiny.api.AsyncClient(server.url) as client:
            await client.levels()

    server.reply(status=204)
    with warnings.catch_warnings(record=True) as caught, tiny.api.Client(server.url) as client:
        warnings.simplefilter("always", DeprecationWarning)
        client.levels()
        asyncio.run(call())
    said = [(str(w.message), w.filename) for w in caught if w.category is DeprecationWarning]
    assert said == [("levels is deprecated by the operator", __file__)] * 2
    assert len(server.seen) == 2


def test_a_type_checker_sees_it_in_both_clients(tiny):
    assert_passes_mypy(tiny)
    caller = CALLER.format(package=tiny.package.__name__)
    command = [sys.executable, "-m", "mypy", "--enable-error-code=deprecated", "-c", caller]
    run = subprocess.run(command, cwd=tiny.folder / "out/src", capture_output=True, text=True)
    for line in range(3, 7):
        assert f"<string>:{line}: error" in run.stdout


def test_the_wheel_asks_for_what_python_3_11_lacks(tiny):
    assert "typing-extensions" in (tiny.folder / "out/pyproject.toml").read_text()


def test_it_changes_no_signature(tmp_path):
    old, new = (
        surface_of(render(load(write_spec(tmp_path, schema), "p")), "p")
        for schema in (SCHEMA, DEPRECATED)
    )
    assert not any(change.harm for change in compare_surfaces(old, new).changes)
