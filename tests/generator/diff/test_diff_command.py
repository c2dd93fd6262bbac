"""What `gridwire-gen diff` takes, and what it prints."""

import json
import shutil
import subprocess
import sys

import pytest

from gridwire_gen.diff.changes import Failure, Report
from gridwire_gen.diff.formats import FORMATS
from support.tiny import openapi, run_generator, write_spec, xsd

SCHEMA = xsd("""
<xs:element name="Ask" type="Quote"/>
<xs:element name="Answer"><xs:complexType>
  <xs:attribute name="price" type="xs:decimal" use="required"/>
</xs:complexType></xs:element>
<xs:complexType name="Quote">
  <xs:attribute name="mw" type="xs:int" use="required"/>
</xs:complexType>""")
OPERATION = '[operations.ask]\nrequest = "Ask"\nreply = "Answer"\n'
OPTIONAL_MW = SCHEMA.replace('"xs:int" use="required"', '"xs:int"')
OPTIONAL_PRICE = SCHEMA.replace('"xs:decimal" use="required"', '"xs:decimal"')


def specs_pair(tmp_path, schema=SCHEMA, settings=OPERATION, files=None):
    old = write_spec(tmp_path / "old", SCHEMA, OPERATION)
    return old, write_spec(tmp_path / "new", schema, settings, files)


def told(report):
    return [(c["api"], c["change"], c["breaks"]) for c in report["changes"]]


def test_the_three_formats(tmp_path):
    old, new = specs_pair(tmp_path, OPTIONAL_PRICE)
    text, markdown, as_json = (
        run_generator("diff", old, new, "--format", name).out
        for name in ("text", "markdown", "json")
    )
    assert "Answer/@price: became optional\n      breaks reply, python (Answer.price)" in text
    assert text.endswith("1 change, 1 breaking. Version bump: major.\n")
    assert "| **reply, python** | `Answer/@price` | became optional | `Answer.price` |" in markdown
    change = {"api": "api", "where": "Answer/@price", "symbol": "Answer.price"}
    change |= {"change": "became optional", "breaks": ["reply", "python"]}
    report = json.loads(as_json)
    assert report["changes"][0].pop("witness")["role"] == "reply"
    assert report == {"bump": "major", "changes": [change]}


def test_a_schemas_text_stays_text(tmp_path):
    values = '<xs:enumeration value="a"/><xs:enumeration value="|&lt;img&gt;&#10;# b&#155;"/>'
    enum = '<xs:element name="E"><xs:simpleType><xs:restriction base="xs:string">{}'
    enum += "</xs:restriction></xs:simpleType></xs:element>"
    old = write_spec(tmp_path / "old", xsd(enum.format(values[:27])))
    new = write_spec(tmp_path / "new", xsd(enum.format(values)))
    assert r"value |<img>\n# b\x9b added" in run_generator("diff", old, new).out
    assert r"value \|\<img>" in run_generator("diff", old, new, "--format", "markdown").out


@pytest.mark.parametrize(
    ("schema", "codes"),
    [(SCHEMA, [0, 0, 0]), (OPTIONAL_MW, [0, 0, 1]), (OPTIONAL_PRICE, [0, 1, 1])],
)
def test_fail_on(tmp_path, schema, codes):
    old, new = specs_pair(tmp_path, schema)
    limits = ([], ["--fail-on", "major"], ["--fail-on", "minor"])
    assert [run_generator("diff", old, new, *limit).code for limit in limits] == codes


def test_a_reader_that_leaves_early_gets_no_traceback(tmp_path):
    command = [sys.executable, "-m", "gridwire_gen", "diff", *specs_pair(tmp_path)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_an_api_added_or_removed(tmp_path, diff):
    old, new = specs_pair(tmp_path)
    shutil.copytree(new / "api", new / "second")
    assert told(diff(old, new)) == [("second", "API added", [])]
    assert told(diff(new, old)) == [("second", "API removed", ["python"])]


def test_the_folders_of_one_api(tmp_path, diff):
    old, new = specs_pair(tmp_path)
    assert diff(old / "api", (new / "api").rename(new / "next"))["bump"] == "none"


@pytest.mark.parametrize(
    ("settings", "words", "breaks"),
    [
        (OPERATION + 'path = "/v2"', "address changed from POST to POST /v2", ["request"]),
        (OPERATION + "many = true", "now returns a list", ["python"]),
        (OPERATION + '[time]\nzone = "-05:00"', "time zone", ["request", "reply"]),
        (OPERATION + '[names]\nmw = "power"', "in Python from mw to power", ["python"]),
        (OPERATION + '[names]\nAnswer = "Price"', "from Answer to Price", ["python"]),
    ],
)
def test_a_change_in_api_toml(tmp_path, diff, settings, words, breaks):
    (change,) = diff(*specs_pair(tmp_path, settings=settings))["changes"]
    assert words in change["change"]
    assert change["breaks"] == breaks


def test_a_name_edited_in_the_new_lock(tmp_path, diff):
    lock = '[methods.quote]\nat = ["ask"]\n'
    report = diff(*specs_pair(tmp_path, files={"names.lock": lock}))
    assert told(report) == [("api", "renamed in Python from ask to quote", ["python"])]


def test_a_file_is_read_with_the_settings_of_the_schema_that_it_would_replace(tmp_path, diff):
    old = write_spec(tmp_path, SCHEMA, OPERATION) / "api/schema.xml"
    (tmp_path / "download.xsd").write_text(OPTIONAL_MW)
    assert told(diff(old, tmp_path / "download.xsd")) == [("api", "became optional", [])]


def test_settings_that_no_longer_fit_do_not_stop_the_report(tmp_path):
    old = write_spec(tmp_path, SCHEMA, OPERATION) / "api/schema.xml"
    (tmp_path / "download.xsd").write_text(SCHEMA.replace('"Answer"', '"Result"'))
    run = run_generator("diff", old, tmp_path / "download.xsd")
    assert run.code == 0
    assert "renamed from Answer to Result" in run.out
    assert "no global element Answer" in run.err


def test_relative_references_are_followed_out_of_the_files_folder(tmp_path, diff):
    for name, schema in (("old", SCHEMA), ("new", OPTIONAL_PRICE)):
        (tmp_path / name / "sub").mkdir(parents=True)
        (tmp_path / name / "common.xsd").write_text(schema)
        (tmp_path / name / "sub/a.xsd").write_text(
            xsd('<xs:include schemaLocation="../common.xsd"/>')
        )
    assert diff(tmp_path / "old/sub/a.xsd", tmp_path / "new/sub/a.xsd")["bump"] == "major"


@pytest.fixture
def repository(tmp_path, monkeypatch):
    """The specs are committed, and then edited."""
    folder = tmp_path / "dépôt one"
    specs = write_spec(folder / "deep", SCHEMA, OPERATION)
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com"]
    for command in (["init"], ["add", "."], [*identity, "commit", "-m", "Begin"]):
        subprocess.run(["git", *command], cwd=folder, check=True, capture_output=True)
    (specs / "api/schema.xml").write_text(OPTIONAL_PRICE)
    monkeypatch.chdir(specs.parent)
    return folder


@pytest.mark.parametrize("new", ["specs", "specs/api", "specs/api/schema.xml"])
def test_a_git_revision(repository, diff, new):
    index = (repository / ".git/index").read_bytes()
    assert told(diff("HEAD", new)) == [("api", "became optional", ["reply", "python"])]
    assert (repository / ".git/index").read_bytes() == index


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("v9", "specs", "v9 is no file or folder, and git cannot read it as a revision"),
        ("HEAD", "other.xsd", "the revision HEAD has no other.xsd"),
        ("HEAD", "absent", "absent: there is no such file or folder"),
        ("specs", "other.xsd", "two schema files or two folders"),
        ("other.xsd", "other.xsd", "other.xsd:1: not well-formed XML"),
    ],
)
def test_bad_input(repository, old, new, words):
    (repository / "deep/other.xsd").write_text("<broken")
    run = run_generator("diff", old, new)
    assert (run.code, run.out) == (2, "")
    assert words in run.err


WAIVED = openapi("""
Bid:
  properties:
    note: {type: string, not: {$ref: '#/components/schemas/Word'}}
    mw: {type: number}
Word: {type: string, maxLength: 3}
""")


@pytest.mark.parametrize(
    ("edits", "verb"),
    [
        ({"not: {": "not: {minLength: 1, "}, "changed"),
        ({"maxLength: 3": "maxLength: 4"}, "changed"),
        ({"type: number": "type: number, not: {const: 0}"}, "added"),
    ],
)
def test_a_change_in_what_is_waived_is_not_judged(planted, tmp_path, edits, verb):
    report = planted(WAIVED, edits)
    assert (report["bump"], told(report)[0][1:]) == (
        "major",
        (f"not is waived, and {verb}", ["unknown"]),
    )
    run = run_generator("diff", tmp_path / "old", tmp_path / "new", "--fail-on", "major")
    assert run.code == 1
    assert f"{verb}\n      could not be judged\n" in run.out
    assert "0 breaking, 1 not judged. Version bump: major." in run.out


def test_what_is_waived_and_the_same_is_named(planted, tmp_path):
    report = planted(WAIVED, {"mw:": "hour: {}\n        mw:"})
    assert (report["bump"], report["passed_over"]) == ("minor", ["new not"])
    text = run_generator("diff", tmp_path / "old", tmp_path / "new").out
    assert "Waived or left out, and the same on both sides: new not." in text


def test_a_change_in_an_operation_that_is_left_out(planted):
    reply = "{description: Done, content: {application/json: {schema: {$ref: '#/components/schemas/Gone'}}}}"
    schema = openapi(paths=f"/bids: {{get: {{operationId: bids, responses: {{'200': {reply}}}}}}}")
    assert told(planted(schema, {"'200'": "'201'"})) == [
        ("new", "left out of the package, and changed", ["unknown"])
    ]


def test_saved_messages_that_passed_before_and_fail_now(tmp_path, diff):
    recording = {"format": 1, "operation": "ask", "request": {"file": "big.xml"}}
    messages = {
        "examples/small.xml": '<Ask mw="7"/>',
        "examples/never.xml": '<Ask mw="many"/>',
        "examples/june/big.xml": '<Ask mw="300"/>',
        "examples/june/ask.exchange.json": json.dumps(recording),
    }
    old = write_spec(tmp_path / "old", SCHEMA, OPERATION, messages)
    new = write_spec(tmp_path / "new", SCHEMA.replace("xs:int", "xs:byte"), OPERATION)
    (failure,) = diff(old, new)["failures"]
    assert (failure["api"], failure["file"]) == ("api", "examples/june/big.xml")
    assert "300" in failure["causes"][0]
    report = Report(failures=(Failure(**failure),))
    assert "fail now:\n  api/examples/june/big.xml\n      Ask/" in FORMATS["text"](report)
    assert "- `api/examples/june/big.xml`: `Ask/" in FORMATS["markdown"](report)


def test_examples_that_cannot_be_tried_do_not_stop_the_report(tmp_path):
    old, new = specs_pair(tmp_path, OPTIONAL_PRICE, files={"examples/index.toml": "["})
    run = run_generator("diff", old, new)
    assert (run.code, "became optional" in run.out) == (0, True)
    assert "the examples of api were not tried" in run.err
