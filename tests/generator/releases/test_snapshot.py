"""The report after `generate`, the choice of APIs, and the version that `check` demands."""

import json
import shutil
import subprocess

import pytest

from gridwire_gen import project, render
from gridwire_gen.errors import InputError
from gridwire_gen.releases import snapshot as release
from support import ROOT
from support.tiny import root_of, run_generator, write_spec, xsd

MW = '<xs:attribute name="mw" type="xs:int"/>'
NOTE = "<xs:annotation><xs:documentation>A bid.</xs:documentation></xs:annotation>"
SCHEMAS = {
    "none": root_of(f"{MW}<!-- a comment -->"),
    "patch": root_of(NOTE + MW),
    "minor": root_of(MW + MW.replace("mw", "hour")),
    "major": root_of(""),
}


def run(folder, command, *more):
    return run_generator(command, "--specs", folder / "specs", "--out", folder / "out", *more)


def set_version(folder, version):
    (folder / "specs/package.toml").write_text(f'version = "{version}"')


def shortfall(folder, *only):
    loaded = project.load(folder / "specs", "p", only)
    since = release.since_release(loaded, folder / "specs", only, render.render(loaded))
    return release.shortfall(loaded, folder / "specs", since)


def record(specs, only=()):
    loaded = project.load(specs, "p", only)
    release.record(loaded, specs, only, render.render(loaded))


@pytest.fixture(scope="module")
def _released(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    write_spec(folder, root_of(MW))
    set_version(folder, "1.9.3")
    first = run(folder, "generate")
    assert "Since the last run" not in first.out
    assert run(folder, "release").code == 0
    return folder


@pytest.fixture
def folder(_released, tmp_path):
    return shutil.copytree(_released, tmp_path / "copy")


@pytest.mark.parametrize(
    ("bump", "too_low", "enough"),
    [
        ("none", "1.9.2", "1.9.3"),
        ("patch", "1.9.3", "1.9.4"),
        ("minor", "1.9.9", "1.10.0"),
        ("major", "1.10.0", "2.0.0"),
    ],
)
def test_the_version_must_rise_as_far_as_the_changes_require(folder, bump, too_low, enough):
    write_spec(folder, SCHEMAS[bump])
    set_version(folder, too_low)
    assert f"The version is {too_low} and must be at least {enough}." in shortfall(folder)
    set_version(folder, enough)
    assert shortfall(folder) is None


@pytest.mark.parametrize(("bump", "enough"), [("patch", "0.4.2"), ("major", "0.5.0")])
def test_below_1_0_0_a_break_raises_the_minor_version(folder, bump, enough):
    snapshot = folder / "specs/released.json"
    snapshot.write_text(snapshot.read_text().replace('"1.9.3"', '"0.4.1"'))
    write_spec(folder, SCHEMAS[bump])
    set_version(folder, "0.4.1")
    assert f"must be at least {enough}." in shortfall(folder)


def test_a_change_in_the_runtime_asks_for_a_version(folder, tmp_path, monkeypatch):
    runtime = shutil.copytree(render.RUNTIME, tmp_path / "runtime")
    (retry,) = runtime.rglob("retry.py")
    retry.write_text(retry.read_text().replace("max_wait", "longest_wait"))
    monkeypatch.setattr(render, "RUNTIME", runtime)
    checked = run(folder, "check")
    assert checked.code == 1
    assert "Retry.__init__: argument max_wait removed\n      breaks python" in checked.out
    assert "must be at least 2.0.0" in checked.out


def test_releasing_one_api_keeps_the_records_of_the_others(folder):
    specs = folder / "specs"
    shutil.copytree(specs / "api", specs / "second")
    record(specs)
    before = json.loads((specs / "released.json").read_text())
    write_spec(folder, SCHEMAS["major"])
    (specs / "second/schema.xml").write_text(SCHEMAS["minor"])
    set_version(folder, "1.10.0")
    assert run(folder, "generate", "--api", "second").code == 0
    assert run(folder, "release", "--api", "second").code == 0
    after = json.loads((specs / "released.json").read_text())
    assert after["apis"]["api"] == before["apis"]["api"]
    assert after["surface"].keys() - before["surface"].keys() == {"second.Root.hour"}
    assert "api.Root.mw" in after["surface"]
    assert "Root/@mw: attribute removed" in shortfall(folder)


def test_the_specs_of_release_0_1_0_still_work(tmp_path):
    archive = subprocess.run(["git", "archive", "47163df", "specs"], cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip("this clone lacks the history")
    subprocess.run(["tar", "x"], cwd=tmp_path, input=archive.stdout, check=True)
    specs, bob = tmp_path / "specs", tmp_path / "specs/bob/openapi.yaml"
    old = json.loads((specs / "released.json").read_text())
    assert (old["format"], shortfall(tmp_path, "bob")) == (1, None)
    bob.write_text(bob.read_text().replace("  get:", "  post:", 1))
    assert "must be at least 0.2.0" in shortfall(tmp_path, "bob")
    record(specs, ["bob"])
    new = json.loads((specs / "released.json").read_text())
    assert (new["format"], new["apis"]["ftr"]) == (2, old["apis"]["ftr"])


def test_an_upgrade_from_first_to_last(folder):
    snapshot = (folder / "specs/released.json").read_bytes()
    write_spec(folder, SCHEMAS["major"])
    stale = run(folder, "check")
    assert stale.code == 1
    assert stale.out.index("models.py differs") < stale.out.index("must be at least 2.0.0")

    assert run(folder, "generate").out.endswith(
        "  api Root/@mw: attribute removed (breaks request, python; notice)\n"
        "1 change, 1 breaking. Version bump: major.\n"
    )
    refused = run(folder, "release")
    assert refused.code == 1
    assert "in step" in refused.out
    assert (folder / "specs/released.json").read_bytes() == snapshot

    set_version(folder, "2.0.0")
    assert run(folder, "generate").out.endswith("No changes. Version bump: none.\n")
    assert run(folder, "release").code == 0
    assert json.loads((folder / "specs/released.json").read_text())["version"] == "2.0.0"


def test_a_snapshot_in_format_1_stays_readable(tmp_path):
    files = {"api.toml": ['schema = "a.xsd"'], "a.xsd": root_of(MW).split("\n")}
    snapshot = {"format": 1, "version": "0.0.0", "apis": {"api": files}}
    specs = write_spec(tmp_path, SCHEMAS["minor"])
    assert shortfall(tmp_path) is None
    (specs / "released.json").write_text(json.dumps(snapshot))
    assert "at least 0.1.0" in shortfall(tmp_path)


def test_a_snapshot_holds_the_files_from_outside_the_folder(tmp_path):
    (tmp_path / "common.xsd").write_text(root_of(MW))
    specs = write_spec(
        tmp_path, xsd('<xs:include schemaLocation="../../common.xsd"/>'), 'allow = "../.."'
    )
    record(specs)
    (tmp_path / "common.xsd").write_text(SCHEMAS["major"])
    assert "Root/@mw: attribute removed" in shortfall(tmp_path)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("<<<<<<< ours", "it is damaged"),
        ('{"format": 3}', "its format is 3; this generator reads 1 to 2"),
        ('{"format": 2, "version": "1.0.0", "apis": {}, "surface": {"Retry": 1}}', "damaged"),
        ('{"format": 1, "version": "1.0.0", "apis": {"api": {"../a": []}}}', "cannot be a file"),
    ],
)
def test_a_snapshot_that_cannot_be_used(folder, text, words):
    (folder / "specs/released.json").write_text(text)
    with pytest.raises(InputError, match=f"released.json: .*{words}"):
        shortfall(folder)


def test_a_damaged_old_output_does_not_stop_generate(folder):
    (folder / "out/src/gridwire/api/spec/schema.xml").write_text("<broken")
    done = run(folder, "generate")
    assert done.code == 0
    assert "cannot compare with the last run: api/schema.xml:1" in done.err
    assert (folder / "out/src/gridwire/api/spec/schema.xml").read_text() == root_of(MW)


@pytest.mark.parametrize("obstacle", ["specs/second/.names.lock.new", "out/docs/second.md"])
def test_a_failed_generate_leaves_the_locks_and_the_output_as_they_were(folder, obstacle):
    def contents():
        return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}

    write_spec(folder, SCHEMAS["minor"])
    shutil.copytree(folder / "specs/api", folder / "specs/second")
    (folder / "specs/second/names.lock").unlink()
    (folder / obstacle).mkdir()
    before = contents()
    assert run(folder, "generate").code == 2
    assert contents() == before


def test_a_subset_under_another_name(folder):
    shutil.copytree(folder / "specs/api", folder / "specs/second")
    record(folder / "specs")
    shutil.rmtree(folder / "out")
    choice = ("--package", "acme_grid", "--api", "second")
    assert run(folder, "generate", *choice).code == 0
    assert {file.parent.name for file in folder.glob("out/src/acme_grid/*/models.py")} == {"second"}
    assert run(folder, "check", *choice).code == 0
    shutil.rmtree(folder / "specs/api")
    assert "API removed" in shortfall(folder)


def test_an_api_that_does_not_exist(folder):
    refused = run(folder, "generate", "--api", "nope")
    assert refused.code == 2
    assert "it has no API nope; it has api" in refused.err


def test_nothing_is_released_into_the_bundled_specs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    refused = run_generator("release")
    assert refused.code == 2
    assert "name yours with --specs" in refused.err


def test_release_refuses_an_example_that_fails(folder):
    (folder / "specs/api/examples").mkdir()
    (folder / "specs/api/examples/bid.xml").write_text('<Root mw="many"/>')
    set_version(folder, "2.0.0")
    assert run(folder, "generate").code == 0
    refused = run(folder, "release")
    assert refused.code == 1
    assert "0 of 1" in refused.out
    assert json.loads((folder / "specs/released.json").read_text())["version"] == "1.9.3"


def test_other_bytes_need_another_version_to_be_released_but_not_to_pass_check(folder):
    assert run(folder, "release").code == run(folder, "check", "--released").code == 0
    write_spec(folder, SCHEMAS["none"])
    assert run(folder, "generate").code == run(folder, "check").code == 0
    for refused in (run(folder, "release"), run(folder, "check", "--released")):
        assert refused.code == 1
        assert "gridwire has changed since it was released as 1.9.3" in refused.out
    set_version(folder, "1.9.4")
    assert run(folder, "generate").code == 0
    assert "not released yet" in run(folder, "check", "--released").out
    assert run(folder, "release").code == run(folder, "check", "--released").code == 0


def test_an_earlier_generators_release_is_not_made_again(folder):
    snapshot = json.loads((folder / "specs/released.json").read_text())
    del snapshot["digests"]
    (folder / "specs/released.json").write_text(json.dumps(snapshot))
    assert (run(folder, "check").code, run(folder, "release").code) == (0, 1)


def test_a_changed_generator_needs_another_version(folder, monkeypatch):
    monkeypatch.setattr(release, "HOME", folder.resolve())
    source = folder / "generator/cli.py"
    source.parent.mkdir()
    source.write_text("")
    assert run(folder, "release").code == 0
    source.write_text("# Changed.")
    assert "gridwire-gen has changed since" in run(folder, "release").out


def test_check_gives_the_report_of_diff_which_names_each_lost_class_once(tmp_path):
    child = f'<xs:element name="Bid"><xs:complexType>{MW}</xs:complexType></xs:element>'
    write_spec(tmp_path, root_of(f"<xs:sequence>{child}</xs:sequence>{MW}"))
    set_version(tmp_path, "1.0.0")
    assert run(tmp_path, "generate").code == run(tmp_path, "release").code == 0
    old = shutil.copytree(tmp_path / "specs", tmp_path / "old")
    report = run_generator("diff", old, write_spec(tmp_path, root_of(MW))).out
    assert "(Root.bid, RootBid)" in report and "1 change, 1 breaking" in report
    assert report in shortfall(tmp_path)


def test_a_release_that_cannot_be_stored_leaves_the_changelog_alone(folder):
    log = folder / "specs/changelog.json"
    log.unlink(missing_ok=True)
    (folder / "specs/.released.json.new").mkdir()
    assert (run(folder, "release").code, log.exists()) == (2, False)
