"""From an empty folder and an operator's two schemas to the line that breaks in another team's code.

The index is a real one, on loopback. The quick form uses the generator and libraries of this
environment; the others install both wheels in clean ones.
"""

import os
import re
import socket
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import pytest

from support import ROOT
from support.tiny import openapi
from support.upstream import UPSTREAM

REPLY = "responses: {'204': {description: x}}"
KEPT = f"/limits: {{get: {{operationId: getRealTimeLimits, {REPLY}}}}}\n"
DROPPED = f"/seasons: {{get: {{operationId: getSeasonInstances, {REPLY}}}}}\n"
# TROLIE 2024-10 drops GET /seasonal-ratings/season-instances, and so does the stand-in.
PROGRAM = """from acme_grid import trolie


def work(client: trolie.Client) -> None:
    client.get_real_time_limits()
    client.get_season_instances()
"""


@dataclass
class Desk:
    """A folder, with the programs of one environment on its PATH."""

    folder: Path
    tools: Path
    variables: dict

    def __call__(self, *command, code=0):
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("TWINE_", "MAKE"))}
        path = f"{self.tools}{os.pathsep}{os.environ['PATH']}"
        env = {**inherited, "PATH": path, "PYTHONPATH": "", "ARGS": "", **self.variables}
        env["no_proxy"] = f"127.0.0.1,{env.get('no_proxy', '')}"
        self.folder.mkdir(exist_ok=True)
        done = subprocess.run(command, cwd=self.folder, env=env, capture_output=True, text=True)
        assert done.returncode == code, done.stdout[-3000:] + done.stderr[-3000:]
        return done.stdout + done.stderr

    def pip(self, *arguments):
        return self("python", "-m", "pip", "--disable-pip-version-check", *arguments)

    def make_environment(self):
        self(sys.executable, "-m", "venv", f"{self.folder}-env")
        self.tools = Path(f"{self.folder}-env/bin")


@pytest.fixture
def index(tmp_path):
    """The address of a pypiserver, which keeps its files in `tmp_path/index`."""
    (tmp_path / "index").mkdir()
    with socket.create_server(("127.0.0.1", 0)) as free:
        host, port = free.getsockname()
    options = f"run -i {host} -p {port} -a . -P . --disable-fallback index".split()
    with subprocess.Popen([sys.executable, "-m", "pypiserver", *options], cwd=tmp_path) as server:
        try:
            while True:
                assert server.poll() is None
                with socket.socket() as probe:
                    if probe.connect_ex((host, port)) == 0:
                        break
                time.sleep(0.05)
            yield f"http://{host}:{port}"
        finally:
            server.terminate()


def stand_in(folder):
    for name, paths in (("old.yaml", KEPT + DROPPED), ("new.yaml", KEPT)):
        (folder / name).write_text(openapi(paths=paths))
    return [folder / "old.yaml"], [folder / "new.yaml"]


def trolie(_):
    if not UPSTREAM.is_dir():
        pytest.skip("../shared is absent")
    releases = UPSTREAM / "trolie-2024-07", UPSTREAM / "trolie-2024-10"
    return [[top / "docs/_data/openapi-split.yaml", "--allow", top] for top in releases]


@pytest.mark.parametrize(
    ("schemas", "is_clean"),
    [
        (stand_in, False),
        pytest.param(stand_in, True, marks=pytest.mark.wheels),
        pytest.param(trolie, True, marks=pytest.mark.wheels),
    ],
)
def test_from_schema_to_consumer(tmp_path, index, schemas, is_clean):
    old, new = schemas(tmp_path)
    tools, pinned = Path(sys.executable).parent, ("--constraint", ROOT / "constraints.txt")
    team, consumer = Desk(tmp_path / "team", tools, {}), Desk(tmp_path / "consumer", tools, {})
    if is_clean:
        team("python", "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT)
        team.make_environment()
        team.pip("install", "--no-compile", *pinned, *tmp_path.glob("*.whl"))
        consumer.make_environment()

    team("gridwire-gen", "init", "acme_grid")
    if is_clean:
        team.pip("install", "--no-compile", *pinned, "-r", "requirements-gridwire.txt")
    team("gridwire-gen", "add", "trolie", *old)
    team("make", "generate", "release")
    unnamed = team("make", "--dry-run", "publish", code=2)
    assert "Name the index in TWINE_REPOSITORY_URL" in unnamed

    team.variables = {"TWINE_REPOSITORY_URL": index, "TWINE_USERNAME": "a", "TWINE_PASSWORD": "b"}
    assert "must be at least 0.2.0" in team("gridwire-gen", "update", "trolie", *new)
    settings = team.folder / "specs/package.toml"
    settings.write_text(settings.read_text().replace('"0.1.0"', '"0.2.0"'))
    assert "not released yet" in team("make", "generate", "publish", code=2)
    team("make", "release", "publish")
    published = {file.name for file in (tmp_path / "index").iterdir()}
    assert published == {"acme_grid-0.2.0-py3-none-any.whl", "acme_grid-0.2.0.tar.gz"}

    wanted = ("--isolated", "install", "--no-cache-dir", "--no-compile", "--no-deps", "acme_grid")
    # `--isolated` still reads pip's global configuration, which may name further indexes.
    consumer.variables = {"PIP_CONFIG_FILE": os.devnull}
    if is_clean:
        consumer.pip(*wanted, "--index-url", f"{index}/simple")
        consumer.variables = {}
        consumer.pip("install", "--no-compile", *pinned, "acme_grid")
    else:
        consumer.pip(*wanted, "--index-url", f"{index}/simple", "--target", "site")
        consumer.tools, consumer.variables = consumer.folder / "site/bin", {"PYTHONPATH": "site"}
    (consumer.folder / "ratings.py").write_text(PROGRAM)
    found = consumer("acme_grid", "changes", "--since", "0.1.0", "ratings.py", code=1)
    assert re.search(r"^ratings\.py:6: .*get_season_instances\b.*: operation removed", found, re.M)
    assert "ratings.py:5:" not in found
