"""After an upgrade of a bundled spec, its sandbox fits, or `verify` says where it does not."""

import importlib
import re
import shutil

import pytest

from support import SPECS
from support.tiny import generate_from, run_generator


@pytest.fixture
def edited(tmp_path):
    """`edited(pattern, replacement)` gives a specs folder with RTE's schema, so edited."""

    def edit(pattern, replacement):
        skip = shutil.ignore_patterns("examples")
        schema = (
            shutil.copytree(SPECS / "bob", tmp_path / "specs/bob", ignore=skip) / "openapi.yaml"
        )
        text, count = re.subn(pattern, replacement, schema.read_text(encoding="utf-8"))
        assert count
        schema.write_text(text, encoding="utf-8")
        return tmp_path / "specs"

    return edit


def test_the_sandbox_follows_the_base_path(edited, tmp_path):
    tiny = generate_from(edited(r"/pki/bob/v\d+", "/pki/bob/v99"), tmp_path, api="bob")
    with importlib.import_module(f"{tiny.package.__name__}.sandbox").Sandbox() as sandbox:
        assert sandbox.bob.url == f"{sandbox.url}/bob/v99"


def test_verify_names_the_line_of_the_sandbox_that_no_longer_fits(edited):
    specs = edited(r"(bill_number:[^\n]*\n(?:[^\n]*\n){0,3}?\s+type: )string", r"\1boolean")
    run = run_generator("verify", "--specs", specs)
    assert run.code == 1
    assert re.search(r"bob/sandbox/reports.py:\d+: .*bill_number", run.out)
