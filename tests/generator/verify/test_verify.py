"""`gridwire-gen verify` on a team's own specs."""

import json
import re
import shutil

import pytest
from lxml import etree

from gridwire_gen.verify import comparing
from support import SPECS
from support.tiny import openapi, run_generator, write_spec, xsd

BIDS = xsd(
    """<xs:element name="Bids"><xs:complexType><xs:choice maxOccurs="unbounded">
<xs:element name="Bid" type="Bid"/>
<xs:element name="Offer" type="Offer"/>
</xs:choice></xs:complexType></xs:element>
<xs:complexType name="Bid"><xs:sequence>
<xs:element name="MW" type="xs:decimal"/>
</xs:sequence></xs:complexType>
<xs:complexType name="Offer"><xs:sequence>
<xs:element name="MW" type="Tenths"/>
</xs:sequence></xs:complexType>
<xs:simpleType name="Tenths"><xs:restriction base="xs:decimal"><xs:fractionDigits value="1"/></xs:restriction></xs:simpleType>"""
)

METERS = openapi(
    """
    Meter:
      type: object
      required: [id]
      additionalProperties: false
      properties:
        id: {type: string}
        reading: {type: number, format: double}
      example: {id: 5}
    """,
    """
    /meters:
      get:
        operationId: listMeters
        responses:
          '200':
            description: The meters.
            content:
              application/json:
                schema: {type: array, items: {$ref: '#/components/schemas/Meter'}}
                examples: {two: {value: [{id: a}, {id: b, reading: 1.5}]}}
      delete:
        operationId: forgetMeters
        responses: {'204': {description: Done.}}
    """,
)


def verify(folder, schema, examples):
    files = {f"examples/{name}": text for name, text in examples.items()}
    return run_generator("verify", "--specs", write_spec(folder, schema, files=files))


def group(run, place):
    """The lines under a place, without folders."""
    found = re.search(rf"^  {re.escape(place)}: .*\n(      .*\n)*", run.out, re.MULTILINE)
    assert found, run.out
    return re.sub(r"\S*/api/", "", found[0])


def line_of(text, part):
    return text[: text.index(part)].count("\n") + 1


def recording(name, status, content_type, body, operation="listMeters"):
    reply = {"status": status, "content_type": content_type, "file": f"{name}.reply.json"}
    exchange = {"format": 1, "operation": operation, "request": {"file": None}, "reply": reply}
    return {f"{name}.exchange.json": json.dumps(exchange), reply["file"]: body}


def test_xml_at_any_depth_needs_no_index_and_nothing_is_written(tmp_path):
    run = verify(tmp_path, BIDS, {"2027/01/a.xml": "<Bids>\n <Bid><MW> +01.50 </MW></Bid></Bids>"})

    assert (run.code, run.out.splitlines()[0]) == (0, "api: 1 of 1 message agree")
    assert {file.name for file in tmp_path.rglob("*.*")} == {"a.xml", "api.toml", "schema.xml"}


def test_differences_are_grouped_by_place_with_the_line_to_change(tmp_path):
    examples = {
        "a.xml": "<Bids><Bid><MW>1.25</MW></Bid>\n<Offer><MW>1.25</MW></Offer>\n<Offer><MW>2.25</MW></Offer></Bids>",
        "b.xml": "<Bids><Offer><MW>1.25</MW></Offer><Bid><MW>n/a</MW></Bid></Bids>",
        "c.xml": "<Bids><Bid><MW>1</MW><Note/></Bid></Bids>",
        "index.toml": '[[example]]\nfile = "d.xml"\nvalues = { "items[0].mw" = "1.5" }',
        "d.xml": "<Bids><Bid><MW>1.50</MW></Bid></Bids>",
    }

    run = verify(tmp_path, BIDS, examples)

    assert run.code == 1
    offers = group(run, "Bids/Offer/MW")
    assert "(3 times in 2 files)" in offers
    assert "message: examples/a.xml:2\n" in offers
    use, definition = line_of(BIDS, 'type="Tenths"'), line_of(BIDS, 'name="Tenths"')
    assert f"schema.xml:{use}, and its type at schema.xml:{definition}\n" in offers
    assert "cannot be read (1 time in 1 file)" in group(run, "Bids/Bid/MW")
    assert "Note" in group(run, "Bids/Bid")
    assert "the index states '1.5' for items[0].mw, but it is 1.50" in run.out


def test_recordings_the_documents_own_examples_and_what_is_not_covered(tmp_path):
    examples = recording("1", 200, "application/json", '[{"id": "a", "reading": 2}]')
    examples |= recording("2", 502, "text/html", "<html>Bad gateway</html>")
    examples |= recording("4", 200, "text/html", "<!DOCTYPE html><title>Sign in</title>")
    examples |= recording("3", 200, "application/json", "{}", operation="the OAuth2 login")

    run = verify(tmp_path, METERS, examples)

    assert run.code == 0, run.out
    assert "api: 1 of 1 message agree\napi, in the schema itself (not counted): 1 of 2" in run.out
    assert f"message: schema.yaml:{line_of(METERS, 'example: {id: 5}')}\n" in group(run, "Meter/id")
    assert run.out.endswith("api: no example covers forgetMeters\n")


def test_the_example_of_a_path_with_a_query_is_tried(tmp_path):
    assert "/meters:" in METERS
    run = verify(tmp_path, METERS.replace("/meters:", "/meters?all=1:"), {})

    assert "in the schema itself (not counted): 1 of 2" in run.out


def test_an_example_may_be_an_item_of_a_list_elsewhere(tmp_path):
    two = "{value: [{id: a}, {id: b, reading: 1.5}]}"
    schema = METERS.replace(two, "{$ref: '#/x-examples/0'}") + f"x-examples: [{two}]"

    run = verify(tmp_path, schema, recording("1", 200, "application/json", "[]"))

    assert "in the schema itself (not counted): 1 of 2" in run.out


def test_json_that_the_schema_has_no_place_for(tmp_path):
    examples = recording("1", 206, "application/json", "[]") | {"bare.json": "{}"}
    examples |= recording("2", 200, "application/json", '[{"id": "a", "\\u001b[2J": 1}]')

    run = verify(tmp_path, METERS, examples)

    assert run.code == 1
    assert "does not document 206 with application/json" in group(run, "listMeters reply")
    assert "index.toml" in group(run, "bare.json")
    assert "\x1b" not in run.out
    assert "api: 0 of 3 messages agree" in run.out


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        (
            "index.toml",
            '[[example]]\n\n[[example]]\nfile = "gone.xml"',
            "index.toml:4: cannot read",
        ),
        ("index.toml", '[[example]]\nrole = "answer"', "index.toml:2: role must be one of"),
        ("index.toml", "[[example]]\nvalue = {}", "did you mean values?"),
        ("a.exchange.json", "[]", "not a recorded exchange"),
        ("a.exchange.json", '{"format": 2, "operation": "x", "request": {}}', "its format is 2"),
    ],
)
def test_a_broken_index_or_recording_is_bad_input(tmp_path, name, text, said):
    run = verify(tmp_path, BIDS, {name: text})

    assert run.code == 2
    assert said in run.err


@pytest.mark.parametrize(
    ("given", "written", "is_same"),
    [
        ('<a b="1"> +5.0 </a>', '<p:a xmlns:p="u" b="true">5</p:a>', True),
        ("<a>5.01</a>", "<a>5.0</a>", False),
        ("<a>North Hub</a>", "<a>NorthHub</a>", False),
        ("<a>Buy</a>", "<a>Sell</a>", False),
        ('<a b="1"/>', "<a/>", False),
        ("<a><b>1</b><b>2</b></a>", "<a><b>2</b><b>1</b></a>", False),
        ("<a><b/><c/></a>", "<a><b/></a>", False),
    ],
)
def test_what_counts_as_written_back_differently_in_xml(given, written, is_same):
    assert is_same != any(comparing.xml_changes(etree.fromstring(given), etree.fromstring(written)))


@pytest.mark.parametrize(
    ("written", "is_same"),
    [
        ('{"main": [1, 0.1]}', True),
        ('{"main": [true, 0.1]}', False),
        ('{"main": [1]}', False),
        ("{}", False),
        ('{"main": [1, 0.10000000000000001]}', False),
    ],
)
def test_what_counts_as_written_back_differently_in_json(written, is_same):
    pair = map(comparing.json_message, (b'{"alias": [1.0, 0.1]}', written))

    assert is_same != any(comparing.json_changes(*pair, {"alias": "main"}))


def test_hand_written_code_that_does_not_fit_a_new_schema_is_named(tmp_path):
    shutil.copytree(SPECS / "bob", tmp_path / "bob", ignore=shutil.ignore_patterns("examples"))
    spec = tmp_path / "bob/openapi.yaml"
    spec.write_text(spec.read_text().replace("format: date-time", "format: duration"))

    run = run_generator("verify", "--specs", tmp_path)

    assert run.code == 1, run.err
    assert re.search(r"runtime/bob/handwritten/\w+\.py:\d+: .*record\.start_date", run.out)


def test_a_new_member_of_an_open_object_is_seen_even_beside_an_unreadable_value(tmp_path):
    body = '[{"id": "a", "reading": "n/a", "phase": 1}, {"id": "b", "phase": 2}]'
    schema = METERS.replace("additionalProperties: false", "description: Open.")

    run = verify(tmp_path, schema, recording("1", 200, "application/json", body))

    assert run.code == 1
    assert "cannot be read (1 time" in run.out
    assert "/phase: is allowed, but the schema does not list it (2 times in 1 file)" in run.out


def test_with_require_examples_an_api_that_has_none_fails(tmp_path):
    specs = write_spec(tmp_path, BIDS)
    assert run_generator("verify", "--specs", specs).code == 0
    run = run_generator("verify", "--specs", specs, "--require-examples")
    assert run.code == 1 and f"save messages in {specs / 'api/examples'}" in run.err
    write_spec(tmp_path, BIDS, files={"examples/bid.xml": "<Bids><Bid><MW>1</MW></Bid></Bids>"})
    assert run_generator("verify", "--specs", specs, "--require-examples").code == 0
