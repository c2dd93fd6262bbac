"""Each break on the wire comes with a message that shows it, or is marked as unproven."""

import json
from importlib import import_module

import cmarkgfm
import pytest
from cmarkgfm.cmark import Options
from lxml import etree, html

from gridwire_gen.diff import witnesses
from support.tiny import generate, openapi, root_of, run_generator

PATHS = """
/bids:
  post:
    operationId: putBid
    parameters: [{name: hour, in: query, schema: {type: integer, maximum: 25}}]
    requestBody:
      required: true
      content: {application/json: {schema: {$ref: '#/components/schemas/Bid'}}}
    responses:
      '200':
        description: Done
        content: {application/json: {schema: {$ref: '#/components/schemas/Receipt'}}}
"""
SCHEMAS = """
Bid:
  type: object
  properties:
    note: {type: string, pattern: '^[a-c]+$'}
    next: {$ref: '#/components/schemas/Bid'}
    curve: {type: array, maxItems: 24, items: {$ref: '#/components/schemas/Point'}}
    side: {type: string, enum: [buy, sell]}
Point:
  type: object
  required: [mw]
  properties: {mw: {type: integer, minimum: -50, maximum: 999}, price: {type: number}}
Receipt:
  type: object
  required: [serial, at]
  properties: {serial: {type: integer}, at: {type: string}}
"""
REST = openapi(SCHEMAS, PATHS)


def bodies(report):
    return {c["change"]: json.loads(c["witness"]["message"]) for c in report["changes"]}


def test_each_of_several_changes_gets_a_small_witness_of_its_own(planted):
    edits = {"999": "700", "-50": "-20", "maxItems: 24": "maxItems: 12", "buy, sell": "buy"}
    found = bodies(planted(REST, edits))
    (low,) = found["minimum changed from at least -50 to at least -20"]["curve"]
    (high,) = found["maximum changed from at most 999 to at most 700"]["curve"]
    assert low.keys() == high.keys() == {"mw"}
    assert -50 <= low["mw"] < -20 and 700 < high["mw"] <= 999
    assert 12 < len(found["maximum count changed from 24 to 12"]["curve"]) <= 24
    assert found["value sell removed"] == {"side": "sell"}


def test_a_reply_that_the_old_package_cannot_read(planted):
    (change,) = planted(REST, {"[serial, at]": "[at]"})["changes"]
    assert change["witness"]["role"] == "reply"
    assert json.loads(change["witness"]["message"]).keys() == {"at"}
    assert "serial" in change["witness"]["cause"]


def test_a_break_outside_the_body_shows_the_head(planted):
    (change,) = planted(REST, {"maximum: 25": "maximum: 24"})["changes"]
    assert change["witness"]["head"].startswith("POST /bids?hour=25\n")


def test_a_break_without_a_witness_still_counts_and_borrows_none(planted):
    report = planted(REST, {"[a-c]": "[abc]", "mw]": "mw, price]", "999": "700"})
    (pattern,) = (change for change in report["changes"] if change["where"] == "Bid/note")
    assert (pattern["breaks"], pattern["unproven"]) == (["request"], ["request"])
    assert "witness" not in pattern
    assert planted(REST, {"[a-c]": "[abc]"})["bump"] == "major"


def test_in_markdown_a_witness_is_folded_and_stays_text(tmp_path):
    value = "``` &lt;/details>&lt;b>x&lt;/b> *y* @team"
    values = f'<xs:enumeration value="a"/><xs:enumeration value="{value}"/>'
    kind = f'<xs:simpleType><xs:restriction base="xs:string">{values}</xs:restriction>'
    old = root_of(f'<xs:attribute name="side">{kind}</xs:simpleType></xs:attribute>')
    new = old.replace(f'<xs:enumeration value="{value}"/>', "")
    for name, text in (("old", old), ("new", new)):
        (tmp_path / name).write_text(text)
    report = run_generator("diff", tmp_path / "old", tmp_path / "new", "--format", "markdown").out
    page = html.fromstring(
        cmarkgfm.github_flavored_markdown_to_html(report, Options.CMARK_OPT_UNSAFE)
    )
    (folded,) = page.iter("details")
    assert {node.tag for node in folded.iter()} <= {"details", "summary", "p", "pre", "code"}
    message = etree.fromstring(folded.findtext("pre/code"))
    verdicts = [etree.XMLSchema(etree.fromstring(text))(message) for text in (old, new)]
    assert verdicts == [True, False]


def test_no_package_is_made_unless_the_wire_breaks(planted, monkeypatch):
    monkeypatch.delattr(witnesses, "render")
    assert planted(REST, {"999": "9999"})["bump"] == "minor"


BID = '<xs:element name="Bid" type="xs:int"/><xs:element name="Note" type="xs:string"/>'
XSD = root_of(f"<xs:sequence>{BID}</xs:sequence>")
SURVIVED = {
    "another success": (REST, {"'200'": "'201'"}, "minor"),
    "an optional member gone": (
        REST.replace("[serial, at]", "[at]"),
        {"serial: {type: integer}, ": ""},
        "major",
    ),
    "text between elements": (XSD, {"<xs:complexType>": '<xs:complexType mixed="true">'}, "major"),
}


@pytest.mark.parametrize(("schema", "edits", "bump"), SURVIVED.values(), ids=SURVIVED)
def test_what_tolerant_reading_survives_is_a_notice(planted, schema, edits, bump):
    report = planted(schema, edits)
    assert report["bump"] == bump
    assert any(change.get("notice") for change in report["changes"])
    assert {word for change in report["changes"] for word in change["breaks"]} <= {"python"}


def test_elements_that_move_into_a_list_are_still_compared(planted):
    edits = {"<xs:sequence>": '<xs:sequence maxOccurs="2">', "xs:int": "xs:short"}
    proven = [change for change in planted(XSD, edits)["changes"] if "witness" in change]
    found = {(change["where"], change["witness"]["role"]) for change in proven}
    assert found >= {("Root/Bid", "request"), ("Root/Bid", "reply")}


def test_a_stricter_order_is_shown_by_another_order(planted):
    (change,) = planted(XSD.replace("sequence", "all"), {":all": ":sequence"})["changes"]
    assert [node.tag for node in etree.fromstring(change["witness"]["message"])] == ["Note", "Bid"]


def test_another_default_is_shown_by_a_reply_without_the_attribute(planted):
    schema = root_of('<xs:attribute name="mw" type="xs:int" default="1"/>')
    (change,) = planted(schema, {'"1"': '"2"'})["changes"]
    assert change["witness"]["role"] == "reply"
    assert not etree.fromstring(change["witness"]["message"]).attrib
    (respelled,) = planted(schema, {'"1"': '"01"'})["changes"]
    assert not respelled.get("witness")


def test_a_large_number_in_a_change_makes_no_huge_message(tmp_path):
    words = '<xs:simpleType><xs:list itemType="xs:int"/></xs:simpleType>'
    hours = f'<xs:element name="Hours" maxOccurs="unbounded">{words}</xs:element>'
    tiny = generate(tmp_path, root_of(f"<xs:sequence>{hours}</xs:sequence>"))
    edge_of = import_module(f"{tiny.package.__name__}.core.samples.edges").edge_of
    values = (
        edge_of(tiny.api.Root, seed, None, tiny.api.Root, "hours", ["500"]) for seed in range(60)
    )
    assert 500 <= max(sum(map(len, value.hours)) for value in values) <= 2000
