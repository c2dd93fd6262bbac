"""Changes that look harmless where they are made. Random trials found most of them."""

import pytest

from support.tiny import openapi, root_of, xsd
from support.wsdl import WSDL

PATHS = """
/gauges:
  post:
    operationId: gauge
    requestBody: {content: {application/json: {schema: {$ref: '#/components/schemas/Ask'}}}}
    responses:
      '200':
        description: Done
        content: {application/json: {schema: {$ref: '#/components/schemas/Answer'}}}
"""
UNIONS = """
Ask: {required: [unit], properties: {unit: {$ref: '#/components/schemas/Unit'}}}
Answer: {required: [unit], properties: {unit: {$ref: '#/components/schemas/Unit'}}}
Unit: {oneOf: [$ref: '#/components/schemas/Pump', $ref: '#/components/schemas/Gate']}
Pump: {type: object, required: [kind], properties: {kind: {enum: [pump, screw]}, flow: {maximum: 5}}}
Gate: {type: object, required: [kind], properties: {kind: {enum: [gate, sluice]}, width: {}}}
"""
UNIT = "Unit (in Ask/unit, Answer/unit)"
MISTAKEN = (UNIT, "Pump may now be mistaken for Gate", "reply")
TAGGED = {"Gate']}": "Gate'], discriminator: {propertyName: kind}}"}
GATE_FIRST = {"Pump', $ref: '#/components/schemas/Gate": "Gate', $ref: '#/components/schemas/Pump"}
BOTH_FLOW = {"width: {}": "flow: {}"}
ANY_OF = {"oneOf": "anyOf"}
SHARED = {"gate, sluice": "gate, pump"}
MARKED = {
    "[kind], properties: {kind: {enum: [gate": "[kind, width], properties: {kind: {enum: [gate"
}

# fmt: off
IN_A_UNION = {
    "a value that picks the option": (
        {}, {"screw": "screw, turbine"}, [MISTAKEN, ("Pump/kind", "turbine added", "")]),
    "a looser limit": (
        SHARED | ANY_OF | BOTH_FLOW, {"maximum: 5": "maximum: 6"}, [MISTAKEN, ("Pump/flow", "6", "")]),
    "a looser limit of a member that only its option knows": (
        SHARED | {"width: {}": ""}, {"maximum: 5": "maximum: 6"}, [("Pump/flow", "6", "")]),
    "a tag decides": ({}, {"maximum: 5": "maximum: 6"}, [("Pump/flow", "at most 6", "")]),
    "a tag decides, though another listed value is new": (
        {"flow: {maximum: 5}": "flow: {enum: [low]}"}, {"[low]": "[low, high]"},
        [("Pump/flow", "high added", "")]),
    "a member that alone tells the options of an anyOf apart": (
        SHARED | ANY_OF | GATE_FIRST, {"flow:": "head: {}, flow:"},
        [MISTAKEN, ("Pump/head", "added", "")]),
    "the first option wins a tie": (
        SHARED | ANY_OF, {"flow:": "head: {}, flow:"}, [("Pump/head", "added", "")]),
    "the rival gives up a value": (
        SHARED | ANY_OF | GATE_FIRST, {"gate, pump": "gate"},
        [("Gate/kind", "pump removed", "request python"), MISTAKEN]),
    "a member that the rival knows": (
        SHARED, {"flow:": "width: {}, flow:"}, [MISTAKEN, ("Pump/width", "added", "")]),
    "a member of its own": ({}, {"flow:": "head: {}, flow:"}, [("Pump/head", "added", "")]),
    "a discriminator decides": (TAGGED, {"maximum: 5": "maximum: 6"}, [("Pump/flow", "6", "")]),
    "a required member decides": (MARKED, {"maximum: 5": "maximum: 6"}, [("Pump/flow", "6", "")]),
    "a value of the rival": (
        MARKED, {"sluice": "sluice, pump", "screw": "screw, gate"},
        [(UNIT, "Gate may now be mistaken for Pump", "reply"),
         (UNIT, "Gate may now also match Pump", "request"),
         ("Gate/kind", "pump added", ""), ("Pump/kind", "gate added", "")]),
    "anyOf of options that are apart": ({}, {"oneOf": "anyOf"}, [(UNIT, "match several", "")]),
    "anyOf of options that overlap": (
        {"gate, sluice": "gate, pump"}, {"oneOf": "anyOf"}, [(UNIT, "match several", "reply")]),
    "a discriminator added": ({}, TAGGED, [(UNIT, "from none to kind", "request reply")]),
    "null twice": (
        {"Pump: {type: object": "Pump: {type: [object, 'null']"},
        {"Gate: {type: object": "Gate: {type: [object, 'null']"},
        [(UNIT, "null now matches several", "request")]),
}
# fmt: on


@pytest.mark.parametrize(("setting", "edits", "expected"), IN_A_UNION.values(), ids=IN_A_UNION)
def test_in_a_union(check_planted, setting, edits, expected):
    schemas = UNIONS
    for before, after in setting.items():
        schemas = schemas.replace(before, after)
    check_planted(openapi(schemas, PATHS), edits, expected)


RECORDS = """
Ask:
  required: [site]
  properties:
    site: {type: string, pattern: '^[A-Z]+$'}
    share: {type: number, format: double}
    cost: {type: number, minimum: 0}
Answer:
  required: [level]
  properties:
    level: {type: number, format: float}
    serial: {type: string, format: uuid}
    side: {type: string, enum: [left]}
    rows: {type: array, items: {type: integer}}
    depth: {type: integer, default: 3}
"""
REQUIRED, SITE = "required: [level]", "pattern: '^[A-Z]+$'"
NEW_MEMBER = {"level: {": "note: {type: string}\n        level: {"}
LISTED = {"minimum: 0": "enum: [2, 4], minimum: 0"}
TYPED_REST = {REQUIRED: f"{REQUIRED}\n      additionalProperties: {{type: integer}}"}

# fmt: off
IN_JSON = {
    "empty pattern": ({}, {SITE: "pattern: ''"}, [("Ask/site", "pattern removed", "")]),
    "pattern that needs nothing": ({}, {SITE: "pattern: 'a*'"}, [("Ask/site", "removed", "")]),
    "anchored pattern": ({}, {SITE: "pattern: '^a*$'"}, [("Ask/site", "^a*$", "request")]),
    "format added": ({}, {SITE: f"{SITE}, format: email"}, [("Ask/site", "email", "request")]),
    "other format": ({}, {"uuid": "uri"}, [("Answer/serial", "from uuid to uri", "reply")]),
    "format removed": ({}, {", format: uuid": ""}, [("Answer/serial", "format removed", "")]),
    "double to float": ({}, {"double": "float"}, [("Ask/share", "double to float", "request")]),
    "float to double": ({}, {"float": "double"}, [("Answer/level", "float to double", "")]),
    "more digits than a float holds": (
        {}, {", format: float": ""}, [("Answer/level", "float to decimal", "reply python")]),
    "more digits in a request": (
        {}, {", format: double": ""}, [("Ask/share", "float to decimal", "python")]),
    "a limit that each listed number meets": (
        LISTED, {"minimum: 0": "minimum: 2, multipleOf: 2"},
        [("Ask/cost", "at least 2", ""), ("Ask/cost", "multiple of", "")]),
    "a limit that a listed number misses": (
        LISTED, {"minimum: 0": "exclusiveMinimum: 2, multipleOf: 4"},
        [("Ask/cost", "above 2", "request"), ("Ask/cost", "multiple of", "request")]),
    "null in an optional member": (
        {}, {"string, format: uuid": "[string, 'null'], format: uuid"},
        [("Answer/serial", "may now be null", "python")]),
    "null in place of a default": (
        {}, {"integer, default": "[integer, 'null'], default"},
        [("Answer/depth", "may now be null", "reply python")]),
    "fewer digits": (
        {}, {"minimum: 0": "minimum: 0, format: double"},
        [("Ask/cost", "decimal to float", "request python")]),
    "write-only": ({}, {"uuid": "uuid, writeOnly: true"}, [("Answer/serial", "write-only", "")]),
    "alias": ({}, {"uuid": "uuid, x-aliases: [id]"}, [("Answer/serial", "alias id", "reply")]),
    "member among typed others": (TYPED_REST, NEW_MEMBER, [("Answer/note", "added", "reply")]),
    "only new members": (
        {REQUIRED: "additionalProperties: false"}, NEW_MEMBER,
        [("Answer", "nothing that the old package knows", "reply"), ("Answer/note", "added", "")]),
    "only new members, as ever": ({REQUIRED: ""}, NEW_MEMBER, [("Answer/note", "added", "")]),
    "too short to stream": (
        {}, {"type: array,": "type: array, maxItems: 9,"},
        [("Answer", "no longer be streamed", "python"), ("Answer/rows", "maximum count", "")]),
    "a default's constant": (
        {}, {"[level]": "[level, depth]"},
        [("Answer", "no longer has DEFAULT_DEPTH", "python"), ("Answer/depth", "required", "")]),
    "a record under an enumeration's name": (
        {}, {"type: string, enum: [left]": "properties: {bank: {}}"},
        [("Answer/side", "enumeration to record", "reply python"),
         ("Answer/side", "no longer has LEFT", "python")]),
}
# fmt: on


@pytest.mark.parametrize(("setting", "edits", "expected"), IN_JSON.values(), ids=IN_JSON)
def test_in_json(check_planted, setting, edits, expected):
    schema = openapi(RECORDS, PATHS)
    for before, after in setting.items():
        schema = schema.replace(before, after)
    check_planted(schema, edits, expected)


INT, BOOLEAN = (
    f'<xs:simpleType><xs:restriction base="xs:{n}"/></xs:simpleType>' for n in ("int", "boolean")
)
XSD = root_of(f"""<xs:sequence>
  <xs:element name="Hour" type="xs:int"/>
  <xs:element name="Note" type="xs:token"/>
  <xs:element name="Share" type="xs:double"/>
  <xs:element name="Side"><xs:simpleType><xs:restriction base="xs:string">
    <xs:enumeration value="a"/><xs:enumeration value="b"/>
  </xs:restriction></xs:simpleType></xs:element>
  <xs:element name="Flag"><xs:simpleType><xs:union>{INT}{BOOLEAN}</xs:union></xs:simpleType></xs:element>
  <xs:element name="Any" nillable="true"/>
</xs:sequence><xs:anyAttribute processContents="lax"/>""")

# fmt: off
IN_XML = {
    "default of a required element": (
        {'"Hour"': '"Hour" default="1"'}, [("Root/Hour", "from none to 1", "reply")]),
    "white space gains a meaning": (
        {"xs:token": "xs:string"}, [("Root/Note", "collapse to preserve", "request reply")]),
    "white space around a value": (
        {"xs:string": "xs:token"}, [("Root/Side", "is now allowed", "")]),
    "white space around a value becomes part of it": (
        {'<xs:enumeration value="a"/><xs:enumeration value="b"/>': ""},
        [("Root/Side", "enumeration to text", "reply python")]),
    "double to float": ({"xs:double": "xs:float"}, [("Root/Share", "to float", "request")]),
    "an enumeration is fixed": (
        {'"Side"': '"Side" fixed="a"'},
        [("Root/Side", "from none to a", "reply"),
         ("Root/Side", "enumeration to text", "request python")]),
    "order of a union": ({INT + BOOLEAN: BOOLEAN + INT}, [("Root/Flag", "comes before", "")]),
    "a wildcard checks more": ({"lax": "strict"}, [("Root", "from lax to strict", "request")]),
    "a wildcard checks less": ({"lax": "skip"}, [("Root", "from lax to skip", "")]),
    "any content, but not nil": ({' nillable="true"': ""}, [("Root/Any", "be nil", "request")]),
}
# fmt: on


@pytest.mark.parametrize(("edits", "expected"), IN_XML.values(), ids=IN_XML)
def test_in_xml(check_planted, edits, expected):
    check_planted(XSD, edits, expected)


@pytest.mark.parametrize(("rival", "breaks"), [("string", ["reply"]), ("int", [])])
def test_white_space_around_a_value_may_mean_another_option(planted, rival, breaks):
    side = '<xs:restriction base="xs:token"><xs:enumeration value="a"/></xs:restriction>'
    options = f"<xs:simpleType>{side}</xs:simpleType>{INT.replace('int', rival)}"
    union = f"<xs:simpleType><xs:union>{options}</xs:union></xs:simpleType>"
    schema = root_of(f'<xs:attribute name="x">{union}</xs:attribute>')
    changes = planted(schema, {'xs:token">': 'xs:string">'})["changes"]
    assert [c["breaks"] for c in changes if "treats white space" in c["change"]] == [breaks]


@pytest.mark.parametrize(("most", "breaks"), [("1", ["reply"]), ("9", [])])
def test_a_wider_wildcard_may_leave_its_field_without_a_value(planted, most, breaks):
    schema = root_of(f'<xs:sequence><xs:any namespace="urn:a" maxOccurs="{most}"/></xs:sequence>')
    (change,) = planted(schema, {"urn:a": "urn:a urn:b"})["changes"]
    assert (change["breaks"], change.get("notice", False)) == (breaks, not breaks)


def test_a_rule_that_only_a_reply_has_breaks_no_request(planted):
    identifier = '<xs:element name="id" type="xs:string"'
    unique = '<xs:unique name="one"><xs:selector xpath="*"/><xs:field xpath="@n"/></xs:unique>'
    edits = {f"{identifier}/>": f"{identifier}>{unique}</xs:element>"}
    assert [change["breaks"] for change in planted(WSDL, edits)["changes"]] == [[]]


def test_an_element_of_a_list_becomes_nillable(planted):
    bid = '<xs:complexType><xs:sequence><xs:element name="MW" type="xs:int"/></xs:sequence>'
    options = f'<xs:element name="Bid">{bid}</xs:complexType></xs:element><xs:element name="End"/>'
    schema = root_of(f'<xs:choice maxOccurs="unbounded">{options}</xs:choice>')
    changes = planted(schema, {'"Bid"': '"Bid" nillable="true"'})["changes"]
    assert {word for change in changes for word in change["breaks"]} == {"reply", "python"}


def test_an_abstract_type_without_heirs_cannot_be_sent(check_planted):
    schema = xsd('<xs:element name="Root" type="Bid"/><xs:complexType name="Bid" abstract="0"/>')
    check_planted(schema, {'"0"': '"1"'}, [("Root", "became abstract", "request")])


def test_a_soap_answer_may_hold_only_new_elements(check_planted):
    identifier = '<xs:element name="id" type="xs:string"'
    schema = WSDL.replace(identifier, f'{identifier} minOccurs="0"')
    edits = {identifier: f'<xs:element name="key" type="xs:int" minOccurs="0"/>{identifier}'}
    expected = [("Receipt", "nothing that the old", "reply"), ("Receipt/key", "added", "")]
    check_planted(schema, edits, expected)


def test_an_element_of_a_mixed_all_becomes_required(planted):
    elements = (
        '<xs:element name="A" type="xs:int"/><xs:element name="B" type="xs:int" minOccurs="0"/>'
    )
    schema = root_of(f"<xs:all>{elements}</xs:all>").replace("Type>", 'Type mixed="true">', 1)
    (change,) = planted(schema, {' minOccurs="0"': ""})["changes"]
    assert change["breaks"] == ["request"]


def test_an_all_that_gains_texts_breaks_nothing_on_the_wire(planted):
    elements = '<xs:element name="B" type="xs:int"/><xs:element name="A" type="xs:int"/>'
    schema = root_of(f"<xs:all>{elements}</xs:all>")
    changes = planted(schema, {"<xs:complexType>": '<xs:complexType mixed="true">'})["changes"]
    assert {word for change in changes for word in change["breaks"]} == {"python"}


def test_a_required_wildcard_goes_as_elements_leave_a_list(planted):
    pair = '<xs:element name="A" type="xs:int"/><xs:element name="B" type="xs:int"/>'
    repeated = f'<xs:sequence maxOccurs="2">{pair}</xs:sequence><xs:any namespace="urn:a"/>'
    changes = planted(root_of(f"<xs:sequence>{repeated}</xs:sequence>"), {repeated: pair})[
        "changes"
    ]
    assert [c["breaks"] for c in changes if c["change"] == "may now be absent"] == [["reply"]]


def test_a_fixed_value_rules_out_nil(planted):
    hour = '<xs:element name="Hour" type="xs:int" nillable="true" default="1"/>'
    changes = planted(root_of(f"<xs:sequence>{hour}</xs:sequence>"), {"default": "fixed"})[
        "changes"
    ]
    assert "may no longer be nil" in [change["change"] for change in changes]


def test_a_text_that_gains_an_optional_attribute_breaks_only_python(check_planted):
    unit = '<xs:extension base="xs:int"><xs:attribute name="unit" type="xs:token"/></xs:extension>'
    power = (
        f'<xs:complexType name="Power"><xs:simpleContent>{unit}</xs:simpleContent></xs:complexType>'
    )
    element = '<xs:sequence><xs:element name="MW" type="xs:int"/></xs:sequence>'
    edits = {'type="xs:int"': 'type="Power"', "</xs:schema>": power + "</xs:schema>"}
    check_planted(root_of(element), edits, [("Root/MW", "from integer to record", "python")])


def test_a_reply_loses_a_member_that_only_replies_require(check_planted):
    answer = "Answer: {required: [id], properties: {at: {}, id: {readOnly: true}}}"
    schema = openapi(f"Ask: {{properties: {{at: {{}}}}}}\n{answer}", PATHS)
    check_planted(schema, {"[id]": "[]"}, [("Answer/id", "became optional", "reply python")])


def test_an_empty_choice_accepts_nothing(planted):
    (change,) = planted(root_of("<xs:sequence/>"), {"sequence": "choice"})["changes"]
    assert change["breaks"] == ["request"]
