"""Every `get_` method returns a list, and pyright and `help` say so, as mypy does."""

import inspect
import json
import subprocess
import sys

from gridwire import bob
from support import ROOT

GETTERS = [name for name in dir(bob.Client) if name.startswith("get_")]


def test_help_shows_a_list():
    methods = [getattr(client, n) for client in (bob.Client, bob.AsyncClient) for n in GETTERS]
    results = [inspect.signature(method).return_annotation for method in methods]
    assert len(results) == 14
    assert [r for r in results if not r.startswith("list[") or "|" in r] == []


def test_pyright_sees_a_list(tmp_path):
    calls = [f"{client}.{name}(**given)" for client in ("one", "await other") for name in GETTERS]
    head = (
        "from gridwire import bob\nasync def use(one: bob.Client, other: bob.AsyncClient, given):"
    )
    (tmp_path / "use.py").write_text("\n    ".join([head, *(f"reveal_type({c})" for c in calls)]))
    settings = {"extraPaths": [str(ROOT / "generated/src")]}
    (tmp_path / "pyrightconfig.json").write_text(json.dumps(settings))
    # With --outputjson, pyright does not ask the internet for its latest version.
    command = [sys.executable, "-m", "pyright", "--outputjson", "--pythonpath", sys.executable]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    said = [each["message"] for each in json.loads(done.stdout)["generalDiagnostics"]]
    results = [message.rpartition(" is ")[2] for message in said]
    assert len(results) == 14
    assert [r for r in results if not r.startswith('"list[') or "|" in r] == []
