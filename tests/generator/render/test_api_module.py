"""The module of an API, whatever its name and address."""

import json
import subprocess
import sys

import pytest

from gridwire_gen import project
from gridwire_gen.render.api_module import ApiModule
from support.tiny import root_of, run_generator, write_spec


@pytest.mark.parametrize(
    ("server", "path"),
    [
        ("https://[your host]/v1?key=1", "/api/v1"),
        ("https://example.org/grid/api/v2/", "/api/v2"),
        ("https://example.org", "/api"),
        ("./v3", "/api/v3"),
    ],
)
def test_the_sandbox_has_the_servers_path(tmp_path, server, path):
    top = {"openapi": "3.1.0", "info": {"title": "T", "version": "1"}, "paths": {}}
    specs = write_spec(tmp_path, json.dumps({**top, "servers": [{"url": server}]}))
    assert ApiModule(project.load(specs).apis[0], {}).sandbox_path == path


def test_an_api_keeps_a_name_that_a_function_of_the_package_has(tmp_path):
    specs = write_spec(tmp_path, root_of(""))
    (specs / "api").rename(specs / "sample")
    assert run_generator("generate", "--specs", specs, "--out", tmp_path / "out").code == 0
    program = "from gridwire import sample; sample.decode(b'<Root/>')"
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path / "out/src", check=True)
