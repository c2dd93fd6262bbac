"""The changelog that a package ships, and the lines that `changes` finds in a program."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from support.tiny import run_generator

SETTINGS = 'format = 1\nschema = "api.json"\n'
PROGRAM = """\
from acme import market
from acme.market import Bid as Offer

def trade(client, row):
    # mw=1 is only a comment
    plain = Offer(node="A")
    large = Offer(
        node="A",
        mw=900,
    )
    loaded = Offer(**row)
    client.submit(body=loaded)
    print(plain.note)
    print(getattr(plain, "note"))
    side = market.Side.SELL_SHORT
    text = "sell-short"
    client.get_limits()
    client.get_prices(day="x")
    match plain:
        case Offer(note=note):
            return plain.node
"""


def schema(*, is_new):
    members = {
        "node": {"type": "string"},
        "mw": {"type": "integer", "maximum": 500 if is_new else 999},
        "side": {"$ref": "#/components/schemas/Side"},
        "tag" if is_new else "note": {"type": "boolean" if is_new else "string"},
    }
    side = {"type": "string", "enum": ["buy", "sell"] + ([] if is_new else ["sell-short"])}
    body = {"content": {"application/json": {"schema": {"$ref": "#/components/schemas/Bid"}}}}
    done = {"responses": {"204": {"description": "Done"}}}
    day = {"name": "day", "in": "query", "schema": {"type": "string"}}
    paths = {
        "/bids": {"post": {"operationId": "submit", "requestBody": body, **done}},
        "/prices": {"get": {"operationId": "getPrices", "parameters": [day], **done}},
    } | ({} if is_new else {"/limits": {"get": {"operationId": "getLimits", **done}}})
    schemas = {"Bid": {"type": "object", "properties": members}, "Side": side}
    head = {"openapi": "3.0.3", "info": {"title": "Market", "version": "1"}}
    return json.dumps({**head, "paths": paths, "components": {"schemas": schemas}})


def generator(folder, command):
    places = ["--specs", folder / "specs", "--out", folder / "out"]
    return run_generator(command, *places, "--package", "acme")


def set_version(folder, version):
    (folder / "specs/package.toml").write_text(f'version = "{version}"')


def changes(folder, *words):
    return subprocess.run(
        [sys.executable, "-m", "acme", "changes", "--since", *words],
        env=os.environ | {"PYTHONPATH": str(folder / "out/src")},
        cwd=folder,
        capture_output=True,
        text=True,
    )


@pytest.fixture(scope="module")
def unreleased(tmp_path_factory):
    folder = tmp_path_factory.mktemp("changelog")
    api = folder / "specs/market"
    api.mkdir(parents=True)
    (api / "api.toml").write_text(SETTINGS)
    (api / "api.json").write_text(schema(is_new=False))
    set_version(folder, "1.0.0")
    assert [generator(folder, step).code for step in ("generate", "release")] == [0, 0]
    (api / "api.json").write_text(schema(is_new=True))
    assert generator(folder, "generate").code == 0
    (folder / "app").mkdir()
    (folder / "app/trade.py").write_text(PROGRAM)
    return folder


@pytest.fixture(scope="module")
def released(unreleased, tmp_path_factory):
    folder = shutil.copytree(unreleased, tmp_path_factory.mktemp("released") / "copy")
    set_version(folder, "2.0.0")
    assert [generator(folder, step).code for step in ("generate", "release", "check")] == [0, 0, 0]
    return folder


def test_what_is_not_yet_released_is_marked(unreleased):
    done = changes(unreleased, "1.0.0")
    assert (done.returncode, done.stdout.split("\n")[0]) == (0, "Not yet released")
    assert "## Not yet released" in (unreleased / "out/docs/CHANGELOG.md").read_text()


def test_each_affected_line_is_named_and_no_other(released):
    done = changes(released, "1.0.0", "app")
    found = [line.split(":", 2) for line in done.stdout.split("\n") if line.startswith("app")]
    assert done.returncode == 1
    built_without_it = {6, 7}  # An extra line is better than a missed one.
    assert {int(number) for _, number, _ in found} - built_without_it == {
        9,
        11,
        12,
        13,
        14,
        15,
        16,
        17,
        20,
    }
    [limit] = [text for _, number, text in found if number == "9"]
    assert "market.Bid.mw" in limit and "500" in limit


def test_a_release_keeps_the_earlier_ones(released, tmp_path):
    folder = shutil.copytree(released, tmp_path / "copy")
    set_version(folder, "2.0.1")
    assert generator(folder, "generate").code == 0
    assert changes(folder, "1.0.0").stdout.startswith("2.0.1\n2.0.0\n  market.")
    assert changes(folder, "2.0.0", "app").returncode == 0


def test_notebooks_and_linked_folders_are_searched(released, tmp_path):
    cells = [
        {"cell_type": "markdown", "source": "get_limits"},
        {"cell_type": "code", "source": ["%pip install acme\n", "client.get_prices()"]},
        {"cell_type": "code", "source": "%time client.get_limits()"},
    ]
    (tmp_path / "ours.py").touch()
    (tmp_path / "day.ipynb").write_text(json.dumps({"cells": cells}))
    (tmp_path / "linked").symlink_to(released / "app")
    (tmp_path / "loop").symlink_to(tmp_path)
    done = changes(released, "1.0.0", str(tmp_path))
    assert done.returncode == 1 and "linked/trade.py:9:" in done.stdout
    assert set(re.findall(r"(?:loop/)?day.ipynb:\d+", done.stdout)) == {"day.ipynb:3"}
    (tmp_path / "day.ipynb").write_text("{}")
    assert changes(released, "1.0.0", str(tmp_path)).returncode == 2


def test_an_environment_in_the_folder_is_not_searched(released, tmp_path):
    (tmp_path / "env").mkdir()
    (tmp_path / "env/pyvenv.cfg").touch()
    (tmp_path / "env/other.py").write_text(PROGRAM)
    (tmp_path / "ours.py").write_bytes("# coding: latin-1\nprint('é')\n".encode("latin-1"))
    assert changes(released, "1.0.0", str(tmp_path)).returncode == 0


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["one"], "is no version"),
        (["0.9.0"], "goes from 1.0.0 to 2.0.0"),
        (["3.0.0"], "goes from 1.0.0 to 2.0.0"),
        (["1.0.0", "absent.py"], "cannot read absent.py"),
        (["1.0.0", "specs"], "holds no Python file"),
        (["1.0.0", "app", "out/README.md"], "as Python"),
    ],
)
def test_bad_input_is_never_taken_for_an_unaffected_program(released, words, cause):
    done = changes(released, *words)
    assert done.returncode == 2 and cause in done.stderr


def test_a_damaged_changelog_is_named_and_kept(released, tmp_path):
    folder = shutil.copytree(released, tmp_path / "copy")
    (folder / "specs/changelog.json").write_text("<<<<<<<")
    done = generator(folder, "release")
    assert done.code == 2 and "changelog.json" in done.err
    assert (folder / "specs/changelog.json").read_text() == "<<<<<<<"
