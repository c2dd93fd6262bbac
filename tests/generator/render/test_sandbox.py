"""What the generator writes for the sandbox of an added API."""

from gridwire_gen.diff.stored import load_stored
from gridwire_gen.project import Project
from gridwire_gen.render import render
from support.tiny import openapi


def test_a_stored_release_with_examples_renders_although_its_folder_is_gone():
    schema = openapi("Bid: {type: object, example: {mw: 1}, properties: {mw: {type: integer}}}")
    stored = load_stored("api", {"api.toml": 'schema = "api.yaml"', "api.yaml": schema})
    assert "src/acme/api/sandbox.py" in render(Project("acme", "0.0.0", (stored,)))
