"""`gridwire-gen add`."""

import pytest

from gridwire_gen import project
from support.tiny import generate_from, openapi, root_of, run_generator, xsd

ROOT = root_of('<xs:attribute name="mw" type="xs:int"/>')


@pytest.fixture
def add(tmp_path):
    """`add(files)` saves the files as a download, and adds the first."""

    def run(files, name="api", options=()):
        for path, content in files.items():
            file = tmp_path / "téléchargé ici" / path
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(content if isinstance(content, bytes) else content.encode())
        entry = tmp_path / "téléchargé ici" / next(iter(files))
        return run_generator("add", name, entry, "--specs", tmp_path / "specs", *options)

    return run


def files_in(folder):
    return {file.relative_to(folder).as_posix() for file in folder.rglob("*") if file.is_file()}


def include(location):
    return xsd(f'<xs:include schemaLocation="{location}"/>')


def test_it_copies_what_the_schema_refers_to_and_lists_it(add, tmp_path):
    needed = {
        "v1/main.xsd": include("../common/my%20types.xsd"),
        "common/my types.xsd": include("../v1/root.xsd"),
        "v1/root.xsd": ROOT.replace("\n", '<xs:include schemaLocation="main.xsd"/>\r\n', 1).encode(
            "utf-16"
        ),
    }
    common = tmp_path / "téléchargé ici/common"
    refused = add(needed)
    assert refused.code == 2 and f"--allow {common}" in refused.err
    assert not (tmp_path / "specs").exists()
    run = add(needed | {"v1/unrelated.xsd": ROOT}, options=["--allow", common])
    assert (run.code, run.err) == (0, "")
    assert files_in(tmp_path / "specs/api") == {"api.toml", *needed}
    assert (tmp_path / "specs/api/v1/root.xsd").read_bytes() == needed["v1/root.xsd"]
    assert all(f"specs/api/{path}\n" in run.out for path in needed)
    api = generate_from(tmp_path / "specs", tmp_path).api
    assert api.decode(b'<Root mw="5"/>').mw == 5


def test_a_reference_that_leaves_the_folder_and_returns(add, tmp_path):
    assert add({"v1/main.xsd": include("../v1/root.xsd"), "v1/root.xsd": ROOT}).code == 0
    assert project.load(tmp_path / "specs", "p").apis[0].api.roots[0].name == "Root"


def test_a_link_out_of_the_folder_is_refused(add, tmp_path):
    (tmp_path / "private.xsd").write_text(ROOT)
    (tmp_path / "téléchargé ici").mkdir()
    (tmp_path / "téléchargé ici/types.xsd").symlink_to(tmp_path / "private.xsd")
    run = add({"main.xsd": include("types.xsd")})
    assert run.code == 2 and "--allow" in run.err


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("hosts.yml", "token: made-up-secret"),
        ("profiles.toml", '[pjm]\npassword = "made-up-secret"'),
        ("key.json", '{"type": "service_account", "private_key": "made-up-secret"}'),
        ("id_key", "made-up-secret"),
        ("settings.xml", "<settings>made-up-secret</settings>"),
    ],
)
def test_a_file_that_is_no_schema_is_never_copied(add, tmp_path, name, text):
    schemas = f"Level: {{properties: {{note: {{$ref: {name}}}}}, x-logo: {{$ref: {name}}}}}"
    run = add({"api.yaml": openapi(schemas), name: text})
    assert name in run.err and "made-up-secret" not in run.out + run.err
    assert files_in(tmp_path / "specs") <= {"api/api.toml", "api/api.yaml"}


@pytest.mark.parametrize(
    "name", ["names.lock", "API.toml", "names.lock/a.xsd", "examples", "examples/a/index.toml"]
)
def test_a_schema_cannot_take_the_name_of_one_of_our_files(add, tmp_path, name):
    run = add({"main.xsd": include(name), name: ROOT})
    assert run.code == 2 and f"cannot be called {name}" in run.err
    assert not (tmp_path / "specs").exists()


def test_a_split_openapi_document(add, tmp_path):
    schemas = (
        "Unit: {oneOf: [$ref: 'parts/plant.yaml', {type: string}], example: {$ref: gone.json}}"
    )
    files = {
        "api.yaml": openapi(schemas),
        "parts/plant.yaml": "properties: {fuel: {$ref: 'fuel.json#/Fuel'}}",
        "parts/fuel.json": '{"Fuel": {"enum": ["gas"]}}',
    }
    assert add(files).code == 0
    assert files_in(tmp_path / "specs/api") == {"api.toml", *files}
    assert "Fuel" in project.load(tmp_path / "specs", "p").apis[0].names.types.values()


def test_a_remote_or_absolute_reference_is_left_for_api_toml(add, tmp_path):
    (tmp_path / "private.xsd").write_text(ROOT)
    for name, address in (("one", "https://example.com/a.xsd"), ("two", tmp_path / "private.xsd")):
        both = f'<xs:include schemaLocation="{address}"/><xs:include schemaLocation="b.xsd"/>'
        run = add({"main.xsd": xsd(both), "b.xsd": xsd("")}, name)
        assert run.code == 0
        assert f"main.xsd:2: {address} was not copied" in run.err
        folder = tmp_path / "specs" / name
        assert files_in(folder) == {"api.toml", "main.xsd", "b.xsd"}
        (folder / "saved.xsd").write_text(ROOT)
        with (folder / "api.toml").open("a") as settings:
            settings.write(f"[locations]\n'{address}' = 'saved.xsd'\n")
        assert project.load(folder.parent, "p", [name]).apis[0].api.roots[0].name == "Root"


def test_an_unsupported_construct_is_named_and_not_waived(add, tmp_path):
    rule = '<xs:assert test="@mw"/></xs:complexType>'
    run = add({"main.xsd": ROOT.replace("</xs:complexType>", rule)})
    assert run.code == 0
    assert 'main.xsd:2: xs:assert is not supported; to go on without it, add "xs:assert"' in run.err
    assert "waive" not in (tmp_path / "specs/api/api.toml").read_text()


@pytest.mark.parametrize(
    ("name", "schema", "words"),
    [
        ("api", include("absent.xsd"), "main.xsd:2: cannot read"),
        ("api", "<xs:schema", "main.xsd:1: not well-formed"),
        ("api", "Dear participant,", "expected an XML Schema"),
        ("../api", ROOT, "cannot be the name of a Python module"),
        ("class", ROOT, "cannot be the name of a Python module"),
        ("core", ROOT, "another use for the name core"),
    ],
)
def test_a_refusal_leaves_nothing(add, tmp_path, name, schema, words):
    run = add({"main.xsd": schema}, name)
    assert run.code == 2
    assert words in run.err
    assert files_in(tmp_path) == {"téléchargé ici/main.xsd"}


def test_it_never_replaces_an_api(add, tmp_path):
    add({"main.xsd": ROOT})
    run = add({"main.xsd": xsd("")})
    assert run.code == 2
    assert "exists already" in run.err
    assert (tmp_path / "specs/api/main.xsd").read_text() == ROOT


def test_a_waiver_holds_no_path_of_this_machine(add, tmp_path):
    schema = openapi("""
        Open: {properties: {kind: {type: string}}}
        Shut: {properties: {kind: {type: boolean}}}
        Gate: {allOf: [$ref: '#/components/schemas/Open', $ref: '#/components/schemas/Shut']}
    """)
    add({"weir.yaml": schema}, options=["--waive"])
    settings = (tmp_path / "specs/api/api.toml").read_text()
    assert settings.count("weir.yaml:") > 1
    assert tmp_path.name not in settings


def test_an_include_that_was_published_in_a_sibling_folder(add, tmp_path):
    files = {"wsdls/main.xsd": include("root.xsd"), "xsds/root.xsd": ROOT}
    download, folder = tmp_path / "téléchargé ici", tmp_path / "specs/api"
    refused = add(files)
    assert refused.code == 2 and f"a file of that name in {download / 'xsds'}" in refused.err
    twice = add(files | {"old/root.xsd": ROOT}, options=["--allow", download])
    assert twice.code == 2 and f"{download / 'old'} and in" in twice.err
    run = add(files, options=["--allow", download / "xsds"])
    assert run.code == 0 and "guessed that root.xsd means" in run.out + run.err
    assert files_in(folder) == {"api.toml", *files}
    assert project.load(tmp_path / "specs", "p").apis[0].api.roots[0].name == "Root"

    (download / "xsds/root.xsd").write_text(newer := ROOT.replace("mw", "kw"))
    update = ["update", "api", download / "wsdls/main.xsd", "--specs", tmp_path / "specs"]
    assert "--allow" in run_generator(*update).err
    assert run_generator(*update, "--allow", download / "xsds").code == 0
    assert (folder / "xsds/root.xsd").read_text() == newer
