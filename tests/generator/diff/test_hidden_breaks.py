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
SHARED = {"gate, sluice": "gate, pump"}
MARKED = {
    "[kind], properties: {kind: {enum: [gate": "[kind, width], properties: {kind: {enum: [gate"
}

# fmt: off
IN_A_UNION = {
    "a value that picks the option": (
        {}, {"screw": "screw, turbine"}, [MISTAKEN, ("Pump/kind", "turbine added", "")]),
    "a looser limit": (
        SHARED | {"oneOf": "anyOf"}, {"maximum: 5": "maximum: 6"}, [MISTAKEN, ("Pump/flow", "6", "")]),
    "a tag decides": ({}, {"maximum: 5": "maximum: 6"}, [("Pump/flow", "at most 6", "")]),
    "a tag decides, unless another listed value is new": (
        {"flow: {maximum: 5}": "flow: {enum: [low]}"}, {"[low]": "[low, high]"},
        [MISTAKEN, ("Pump/flow", "high added", "")]),
    "a member that alone tells the options of an anyOf apart": (
        SHARED | {"oneOf": "anyOf"}, {"flow:": "head: {}, flow:"},
        [MISTAKEN, ("Pump/head", "added", "")]),
    "a member that the rival knows": (
        SHARED, {"flow:": "width: {}, flow:"}, [MISTAKEN, ("Pump/width", "added", "")]),
    "a member of its own": ({}, {"flow:": "head: {}, flow:"}, [("Pump/head", "added", "")]),
    "a discriminator decides": (TAGGED, {"maximum: 5": "maximum: 6"}, [("Pump/flow", "6", "")]),
    "a required member decides": (MARKED, {"maximum: 5": "maximum: 6"}, [("Pump/flow", "6", "")]),
    "a value of the rival": (
        MARKED, {"sluice": "sluice, pump", "screw": "screw, gate"},
        [(UNIT, "Gate may now also match Pump", "request"),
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


def test_white_space_around_a_value_may_mean_another_option(planted):
    edits = {'xs:token">': 'xs:string">'}
    side = '<xs:restriction base="xs:token"><xs:enumeration value="a"/></xs:restriction>'
    union = f'<xs:union memberTypes="xs:int"><xs:simpleType>{side}</xs:simpleType></xs:union>'
    schema = root_of(
        f'<xs:attribute name="x"><xs:simpleType>{union}</xs:simpleType></xs:attribute>'
    )
    changes = planted(schema, edits)["changes"]
    assert changes[0]["breaks"] == ["reply"] and "white space" in changes[0]["change"]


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
