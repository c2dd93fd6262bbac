"""Names that are readable, stable and never code."""

import inspect
import io
import json
import typing
from datetime import date

import pytest

from gridwire_gen.names.spelling import constant, pascal, snake
from support.tiny import generate, openapi, root_of, xsd


def enum_of(*values):
    return openapi(f"E: {json.dumps({'enum': values})}")


def members(api):
    return {member.value: member.name for member in api.E}


@pytest.mark.parametrize(
    ("value", "name"),
    [
        ("24H", "VALUE_24H"),
        ("Timed Out", "TIMED_OUT"),
        ("10S", "VALUE_10S"),
        ("m³", "M3"),
        ("OnPeak", "ON_PEAK"),
        ("-1", "MINUS_1"),
        ("Énergie", "ENERGIE"),
        ("", "EMPTY"),
    ],
)
def test_an_enum_member_is_named_for_its_value(value, name):
    assert constant(value) == name


@pytest.mark.parametrize(
    ("wire", "field", "model"),
    [
        ("QueryClearedFTRs", "query_cleared_ftrs", "QueryClearedFtrs"),
        ("FTRQuote", "ftr_quote", "FtrQuote"),
        ("Price24H", "price_24h", "Price24H"),
        ("monitoring-set-v2", "monitoring_set_v2", "MonitoringSetV2"),
        ("MESSAGE_ID", "message_id", "MessageId"),
        ("Class", "class_", "Class"),
    ],
)
def test_words_are_found_in_any_style(wire, field, model):
    assert (snake(wire), pascal(wire)) == (field, model)


def test_a_new_value_changes_no_name_even_without_the_lock(tmp_path):
    before = members(generate(tmp_path / "a", enum_of("P=C", "P<C", "MW", "mW")).api)
    after = members(generate(tmp_path / "b", enum_of("P>C", "P=C", "P<C", "MW", "mW")).api)
    assert before == {"P=C": "P_EQ_C", "P<C": "P_LT_C", "MW": "MW", "mW": "M_W"}
    assert after == {"P>C": "P_GT_C", **before}


def test_a_new_value_that_is_spelled_alike_takes_no_name_over(tmp_path):
    assert members(generate(tmp_path, enum_of("Buy")).api) == {"Buy": "BUY"}
    after = members(generate(tmp_path, enum_of("BUY", "Buy")).api)
    assert after["Buy"] == "BUY" != after["BUY"]


def test_members_may_have_pythons_own_names(tmp_path):
    elements = {
        "date": "date",
        "Class": "string",
        "round": "int",
        "self": "string",
        "datetime": "dateTime",
    }
    declared = "".join(
        f'<xs:element name="{n}" type="xs:{t}" minOccurs="0"/>' for n, t in elements.items()
    )
    repeated = '<xs:element name="list" type="xs:date" minOccurs="0" maxOccurs="2"/>'
    api = generate(tmp_path, root_of(f"<xs:sequence>{declared}{repeated}</xs:sequence>")).api
    hints = typing.get_type_hints(api.Root)
    assert (hints["date"], hints["list"]) == (date | None, list[date])
    day = date(2026, 1, 1)
    assert api.encode(api.Root(date=day, class_="c", round=1, self_="s", list=[day])).endswith(
        b"<date>2026-01-01</date><Class>c</Class><round>1</round><self>s</self>"
        b"<list>2026-01-01</list></Root>"
    )


HOSTILE = [
    '"""\nraise SystemExit\n"""',
    "' + __import__('sys').exit() + '",
    'ends in a quote"',
    "ends in a backslash\\",
    "\\N{nothing} \\x {0} {{ 1 // 0 }} {% raw %} \u2028 # type: ignore\n    ../../x",
]


def test_a_schemas_text_never_becomes_code_in_json(tmp_path):
    properties = {
        text: {"type": "string", "description": text, "default": text} for text in HOSTILE
    }
    properties["e"] = {"enum": HOSTILE, "description": "\0 \r \x7f"}
    properties["p"] = {"type": "string", "pattern": '^["\'\\\\]+"""$'}
    query = [
        {"name": text, "in": "query", "description": text, "schema": {"type": "string"}}
        for text in HOSTILE
    ]
    operation = {
        "operationId": HOSTILE[0],
        "summary": HOSTILE[0],
        "parameters": query,
        "x-a": HOSTILE[0],
    }
    paths = {'/a"b': {"get": {**operation, "responses": {"204": {"description": "x"}}}}}
    schemas = {"R": {"description": HOSTILE[0], "properties": properties}}
    settings = f"title = {json.dumps(HOSTILE[0])}"
    api = generate(tmp_path, openapi(json.dumps(schemas), json.dumps(paths)), settings).api
    value = {**dict(zip(HOSTILE, HOSTILE, strict=True)), "e": HOSTILE[4], "p": '\\\'"""'}
    assert json.loads(api.encode(api.decode(json.dumps(value), api.R, strict=True))) == value
    assert api.R.__doc__.strip() == '""" raise SystemExit """'
    assert list(api.RE) == HOSTILE
    assert len(inspect.signature(api.Client.raise_system_exit).parameters) == 1 + len(HOSTILE)


def test_a_schemas_text_never_becomes_code_in_xml(tmp_path):
    text = "&quot;&quot;&quot;&#10;raise SystemExit #\\"
    schema = f"""<xs:element name="R"><xs:annotation><xs:documentation>{text}</xs:documentation></xs:annotation>
    <xs:complexType><xs:attribute name="a" fixed="{text}"/></xs:complexType></xs:element>"""
    tiny = generate(tmp_path, xsd(schema, 'targetNamespace="urn:a\'&amp;b"'))
    tiny.assert_valid(tiny.api.encode(tiny.api.R(a=tiny.api.R.DEFAULT_A)))
    assert tiny.api.R.DEFAULT_A == '"""\nraise SystemExit #\\'


@pytest.mark.parametrize("name", [*HOSTILE, "tab\t", "né", ""], ids=range(len(HOSTILE) + 3))
def test_any_name_works_in_the_body_of_an_operation(tmp_path, name):
    """Bodies and their long lists have code of their own, for streams."""
    item = {"type": "object", "properties": {name: {"type": "string", "maxLength": 30}}}
    schemas = {"R": {"type": "object", "properties": {name: {"type": "array", "items": item}}}}
    content = {"application/json": {"schema": {"$ref": "#/components/schemas/R"}}}
    paths = {"/a": {"get": {"responses": {"200": {"description": "x", "content": content}}}}}
    api = generate(tmp_path, openapi(json.dumps(schemas), json.dumps(paths))).api
    value = {name: [{name: "a"}, {name: "b"}]}
    data = json.dumps(value).encode()
    assert json.loads(api.encode(api.decode(data, api.R, strict=True))) == value
    with api.stream(io.BytesIO(data), api.R) as items:
        assert json.loads(b"".join(api.encode_stream(items.header, list(items)))) == value


def test_any_name_works_in_a_long_xml_list(tmp_path):
    row = """<xs:complexType><xs:sequence><xs:element name="é.a-b" type="xs:string"/></xs:sequence>
    <xs:attribute name="c.d" type="xs:string"/></xs:complexType>"""
    rows = f'<xs:sequence><xs:element name="r.é" maxOccurs="unbounded">{row}</xs:element></xs:sequence>'
    tiny = generate(tmp_path, root_of(rows))
    document = "<Root>" + '<r.é c.d="{0}\\1"><é.a-b>%s</é.a-b></r.é>' * 200 + "</Root>"
    assert tiny.api.encode(tiny.api.decode(document, strict=True)).decode().endswith(document)
