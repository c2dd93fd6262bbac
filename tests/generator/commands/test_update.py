"""`gridwire-gen update`."""

import tomllib

import pytest

from support.tiny import generate_from, openapi, root_of, run_generator, write_spec, xsd

MW = root_of('<xs:attribute name="mw" type="xs:int"/>')
KW = root_of('<xs:attribute name="kw" type="xs:int"/>')
LEVEL = "Level: {type: object, properties: {metres: {type: number}}}"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return run_generator


@pytest.fixture
def update(tmp_path, run):
    """`update(files)` saves the files as a download, and updates to the first."""

    def save_and_update(files, *options):
        for path, text in files.items():
            (tmp_path / "new" / path).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "new" / path).write_text(text)
        return run("update", "api", f"new/{next(iter(files))}", *options)

    return save_and_update


def contents(folder):
    files = (file for file in folder.rglob("*") if file.is_file())
    return {file.relative_to(folder).as_posix(): file.read_text() for file in files}


def include(location):
    return xsd(f'<xs:include schemaLocation="{location}"/>')


def test_it_swaps_the_schema_and_names_the_version_that_check_asks_for(tmp_path, run, update):
    specs = write_spec(tmp_path, MW, "# Ours.\n")
    (specs / "package.toml").write_text('version = "1.2.0"\n')
    assert run("generate").code == run("release").code == 0
    before = contents(specs)
    done = update({"download (1).xml": KW})
    assert (done.code, done.err) == (0, "")
    assert contents(specs) == before | {"api/schema.xml": KW}
    assert done.out.count("Root/@mw") == done.out.count("Root/@kw") == 1
    assert "must be at least 2.0.0" in done.out
    assert "must be at least 2.0.0" in run("check").out


def test_only_the_old_schemas_files_go(tmp_path, update):
    kept = {"README.md": "Notes.", "examples/root.xml": '<Root mw="1"/>'}
    specs = write_spec(tmp_path, include("v1/root.xsd"), "# Ours.\n", {"v1/root.xsd": MW, **kept})
    new = {"main.xsd": include("v2/root.xsd"), "v2/root.xsd": KW}
    done = update(new)
    assert "api/examples/root.xml" in done.out
    assert contents(specs / "api") == kept | new | {"api.toml": 'schema = "main.xsd"\n# Ours.\n'}
    assert generate_from(specs, tmp_path).api.decode(b'<Root kw="5"/>').kw == 5


@pytest.mark.parametrize("name", ["names.lock", "api.toml", "examples"])
def test_a_schema_cannot_take_the_name_of_one_of_our_files(tmp_path, update, name):
    before = contents(specs := write_spec(tmp_path, MW))
    done = update({name: KW})
    assert done.code == 2 and f"cannot be called {name}" in done.err
    assert contents(specs) == before


def test_a_mapped_address_is_still_read_from_the_folder(tmp_path, update):
    address = "https://example.org/root.xsd"
    settings = f'[locations]\n"{address}" = "root.xsd"\n'
    specs = write_spec(tmp_path, include("root.xsd"), settings, {"root.xsd": MW})
    assert "No changes" in update({"schema.xml": include(address)}).out
    assert (specs / "api/root.xsd").read_text() == MW


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ({"a.xsd": MW[:-5]}, "new/a.xsd:3"),
        ({"a.xsd": include("missing.xsd")}, "missing.xsd"),
        ({"v/a.xsd": include("../b.xsd"), "b.xsd": MW}, "--allow new"),
        ({"a.xsd": include("ours.xsd"), "ours.xsd": MW}, "specs/api/ours.xsd: the new schema has"),
        ({"a.xsd": KW}, "specs/api/api.toml:2"),
    ],
)
def test_a_failure_changes_nothing(tmp_path, update, files, said):
    specs = write_spec(tmp_path, MW, '[names]\n"Root.mw" = "power"\n', {"ours.xsd": KW})
    before = contents(specs)
    done = update(files)
    assert done.code == 2 and said in done.err
    assert contents(specs) == before


def test_settings_that_were_mended_for_the_new_schema_still_give_a_report(tmp_path, run, update):
    specs = write_spec(tmp_path, MW)
    assert run("generate").code == 0
    write_spec(tmp_path, MW, '[names]\n"Root.kw" = "mw"\n')
    done = update({"a.xml": KW})
    assert "breaks request, reply (Root.mw)" in done.out
    assert generate_from(specs, tmp_path).api.decode(b'<Root kw="5"/>').mw == 5


@pytest.mark.parametrize(
    "waive", ["", 'waive = "x"\n', 'waive = ["x"]\n', 'waive = [\n  "x"  # Why.\n]\n']
)
def test_waivers_are_added_to_those_that_are_there(tmp_path, run, update, waive):
    specs = write_spec(tmp_path, openapi(LEVEL), f"{waive}[time]\nwrite = 'utc'\n")
    new = {"a.yaml": openapi(f"{LEVEL}\nOther: {{type: string, not: {{const: a}}}}")}
    assert "`update --waive`" in update(new).err
    assert update(new, "--waive").code == 0
    settings = (specs / "api/api.toml").read_text()
    assert tomllib.loads(settings)["waive"] == (["x", "not"] if waive else ["not"])
    assert ("# Why." in settings) == ("# Why." in waive)
    assert run("generate").code == 0


def test_the_folder_that_an_error_names_for_allow_is_the_one_to_list(tmp_path, run):
    write_spec(tmp_path, include("../../common/root.xsd"), files={"../../common/root.xsd": MW})
    assert 'list "../../common" under allow' in run("generate").err
    write_spec(tmp_path, include("../../common/root.xsd"), 'allow = ["../../common"]')
    assert run("generate").code == 0
