"""`package.toml`, and `init`, which writes it."""

import json
import shutil
import subprocess
import sys
import tomllib
import zipfile
from email import message_from_bytes
from pathlib import Path
from types import SimpleNamespace

import pytest
from hatchling.builders.wheel import WheelBuilder

from support import ROOT, SPECS
from support.tiny import refusal, root_of, run_generator, write_spec

SCHEMA = root_of('<xs:attribute name="mw" type="xs:int"/>')


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def set_up(settings):
    write_spec(Path(), SCHEMA)
    Path("specs/package.toml").write_text(f'version = "1.0.0"\n{settings}')


def built(*options):
    """The wheel's metadata, and the text of its licence files."""
    assert run_generator("generate", *options).code == 0
    (file,) = WheelBuilder(str(Path("generated").resolve())).build(versions=["standard"])
    with zipfile.ZipFile(file) as wheel:
        files = {name.partition(".dist-info/")[2]: wheel.read(name) for name in wheel.namelist()}
    licenses = {Path(n).name: files[n].decode() for n in files if n.startswith("licenses/")}
    return message_from_bytes(files["METADATA"]), licenses


def test_a_wheel_has_no_licence_until_it_is_given_one_but_keeps_our_notice():
    set_up('name = "acme_grid"')
    metadata, licenses = built()
    assert (metadata["Name"], metadata["License-Expression"]) == ("acme_grid", None)
    assert list(licenses) == ["NOTICE.gridwire"]
    assert (ROOT / "LICENSE").read_text() in licenses["NOTICE.gridwire"]


def test_the_project_table_goes_into_the_metadata():
    Path("TERMS").write_text("Acme's own.")
    set_up("""name = "acme_grid"
        [project]
        description = '''Our "grid"
            clients'''
        license = "LicenseRef-Acme"
        license-files = ["../TERMS"]
        authors = [{name = "Trading desk"}]
        dependencies = ["numpy>=2"]
        urls = {Source = "https://example.com/grid"}""")
    metadata, licenses = built()
    assert metadata["Summary"] == 'Our "grid" clients'
    assert (metadata["License-Expression"], metadata["Author"]) == (
        "LicenseRef-Acme",
        "Trading desk",
    )
    assert metadata["Project-URL"] == "Source, https://example.com/grid"
    assert {"numpy>=2", "lxml>=6"} <= set(metadata.get_all("Requires-Dist"))
    assert (licenses.pop("TERMS"), list(licenses)) == ("Acme's own.", ["NOTICE.gridwire"])


def test_a_package_under_another_name_does_not_inherit_the_licence():
    write_spec(Path(), SCHEMA)
    shutil.copy(SPECS / "package.toml", "specs")
    metadata, licenses = built()
    assert (metadata["License-Expression"], list(licenses)) == ("Apache-2.0", ["LICENSE"])
    metadata, licenses = built("--package", "acme")
    assert (metadata["License-Expression"], list(licenses)) == (None, ["NOTICE.gridwire"])


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ('name = "acme-grid"', "package.toml:2: name cannot be the name of a Python package"),
        ('name = "json"', "name cannot be"),
        ('[project]\nlicence = "MIT"', "package.toml:3: licence is not a setting; did you mean"),
        ('[project]\nversion = "2.0.0"', "package.toml:3: version is not a setting"),
        ('[project]\nauthors = [{nme = "Desk"}]', "nme is not a setting; did you mean name?"),
        ('[project]\nlicense = "Ours"', "license cannot go into a wheel"),
        ('[project]\ndependencies = ["a b"]', "dependencies cannot go into a wheel"),
        ('[project]\nlicense-files = ["TERMS"]', "cannot read specs/TERMS"),
    ],
)
def test_refusals(tmp_path, settings, words):
    set_up(settings)
    assert words in refusal(tmp_path, SCHEMA)


def test_a_plain_generate_never_replaces_one_package_by_another():
    set_up("")
    assert run_generator("generate", "--package", "firm").code == 0
    refused = run_generator("generate")
    assert refused.code == 2
    assert 'set name = "firm" in package.toml' in refused.err
    set_up('name = "firm"')
    assert "0 files written, 0 removed" in run_generator("generate").out


def test_the_generator_has_the_version_of_its_specs():
    version = tomllib.loads((SPECS / "package.toml").read_text())["version"]
    shown = subprocess.run([sys.executable, "-m", "gridwire_gen", "--version"], capture_output=True)
    assert shown.stdout.decode() == f"gridwire-gen {version}\n"
    assert WheelBuilder(str(ROOT)).metadata.version == version


def test_init_copies_a_bundled_api_with_its_code_and_examples():
    assert run_generator("init", "acme_grid", "--api", "ieso").code == 0
    workflows = {file.stem for file in Path(".github/workflows").iterdir()}
    assert workflows == {"drift", "release", "report"}
    assert Path("specs/ieso/examples/index.toml").is_file()
    with Path("runtime/ieso/handwritten/public.py").open("a") as public:
        public.write("# Ours now.\n")
    metadata, _ = built()
    assert metadata["License-Expression"] == "LicenseRef-Proprietary"
    assert "Ours now" in Path("generated/src/acme_grid/ieso/handwritten/public.py").read_text()


def test_init_replaces_nothing():
    Path("Makefile").write_text("ours:")
    assert "kept Makefile" in run_generator("init", "acme_grid").out
    again = run_generator("init", "other", "--api", "ftr")
    assert again.code == 2
    assert "specs/package.toml: it exists already" in again.err
    assert Path("Makefile").read_text() == "ours:"
    assert not Path("specs/ftr").exists()


def test_init_with_an_api_that_is_not_bundled():
    assert "it has no API nope; it has bob" in run_generator("init", "acme", "--api", "nope").err
    assert not list(Path().iterdir())


def test_an_init_that_fails_leaves_nothing_in_the_way_of_the_next():
    Path(".github").write_text("No folder.")
    assert run_generator("init", "acme", "--api", "ieso").code == 2
    assert list(Path().iterdir()) == [Path(".github")]


@pytest.mark.parametrize(
    ("url", "line"),
    [
        ("https://example.org/gridwire", "gridwire-gen @ git+https://example.org/gridwire@abc\n"),
        ("file:///clones/gridwire", "gridwire-gen=="),
    ],
)
def test_init_asks_for_a_generator_that_other_machines_can_get(monkeypatch, url, line):
    source = json.dumps({"url": url, "vcs_info": {"commit_id": "abc"}})
    installed = SimpleNamespace(read_text=lambda _: source)
    monkeypatch.setattr("gridwire_gen.commands.init.distributions", lambda name: [installed])
    assert run_generator("init", "acme").code == 0
    assert line in Path("requirements-gridwire.txt").read_text()


def test_one_licence_file_does_not_replace_another(tmp_path):
    set_up('[project]\nlicense-files = ["TERMS", "../TERMS"]')
    for file in ("TERMS", "specs/TERMS"):
        Path(file).write_text(file)
    assert "two files of one name" in refusal(tmp_path, SCHEMA)
