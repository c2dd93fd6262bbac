"""Schemas and waivers that release 0.1.0 took still generate, with the types that it gave them."""

import dataclasses
import importlib
import json
from decimal import Decimal

import pytest

from support.tiny import generate_from, openapi, root_of

FORM, MULTIPART = "application/x-www-form-urlencoded", "multipart/form-data"
SCHEMAS = """
Gauge: {type: object, properties: {level: {type: number}}}
Kind: {type: string, enum: [a, b]}
Sited: {$ref: '#/components/schemas/Gauge', required: [site], properties: {site: {type: string}}}
Pump:
  properties:
    kind: {$ref: '#/components/schemas/Kind', enum: [a, null]}
    odd: {$ref: '#/components/schemas/Kind', enum: [z]}
Flags: {allOf: [$ref: '#/components/schemas/Gauge'], additionalProperties: {type: boolean}}
Counts: {allOf: [$ref: '#/components/schemas/Gauge'], additionalProperties: {type: integer}}
Days:
  allOf: [properties: {note: {type: string}}]
  additionalProperties: {type: string, format: date}
Neither: {allOf: [enum: [a], enum: [b]]}
"""
PATHS = f"""
/both:
  post:
    operationId: both
    responses: {{'204': {{description: x}}}}
    requestBody:
      content:
        {FORM}: &form {{schema: {{properties: {{site: {{type: string}}}}}}}}
        {MULTIPART}: *form
/malformed:
  post:
    operationId: malformed
    responses: {{'204': {{description: x}}}}
    requestBody: {{content: {{{FORM}: {{schema: {{properties: {{site: {{type: money}}}}}}}}}}}}
"""
NAMES = """<xs:attribute name="codes"><xs:simpleType><xs:restriction>
<xs:simpleType><xs:list itemType="xs:QName"/></xs:simpleType><xs:maxLength value="2"/>
</xs:restriction></xs:simpleType></xs:attribute>"""
KEY = '<xs:key name="k"><xs:selector xpath="../a"/><xs:field xpath="@b"/></xs:key>'
APIS = {
    "models": (openapi(SCHEMAS, version="3.0.3"), []),
    "forms": (
        openapi("A: {type: string, nullable: yes}", PATHS),
        [f"{FORM} body", f"{MULTIPART} body"],
    ),
    "names": (
        root_of(NAMES).replace("</xs:element>", f"{KEY}</xs:element>"),
        ["a list or union of xs:QName", "xs:key"],
    ),
}


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stored")
    for name, (schema, waive) in APIS.items():
        (api := folder / "specs" / f"{name}_api").mkdir(parents=True)
        (api / "schema").write_text(schema)
        (api / "api.toml").write_text(f'schema = "schema"\nwaive = {json.dumps(waive)}')
    return generate_from(folder / "specs", folder, api="models_api")


def types_of(model):
    return {field.name: field.type for field in dataclasses.fields(model)}


def test_keywords_beside_a_reference_count_unless_they_contradict_it(tiny):
    assert types_of(tiny.api.Sited).keys() >= {"level", "site"}
    assert list(tiny.api.PumpKind) == ["a"]
    assert types_of(tiny.api.Pump)["odd"] == "Kind | None"


def test_additional_properties_change_the_type_of_no_member(tiny):
    assert types_of(tiny.api.Flags)["level"] == "Decimal | None"
    assert types_of(tiny.api.Days)["note"] == "str | None"
    assert json.loads(tiny.api.encode(tiny.api.Counts(level=Decimal(9)))) == {"level": 9}


def test_each_waived_form_takes_bytes(tiny, server):
    server.reply(status=204)
    parts = b"--b\r\n\r\n1\r\n--b--\r\n"
    with importlib.import_module(f"{tiny.package.__name__}.forms_api").Client(server.url) as client:
        client.both(body=b"site=a")
        client.both(body=parts, content_type=MULTIPART)
        client.malformed(body=b"site=1")
    assert [(seen.headers.get_content_type(), seen.body) for seen in server.seen] == [
        (FORM, b"site=a"),
        (MULTIPART, parts),
        (FORM, b"site=1"),
    ]


def test_a_waived_list_of_names_is_one_text(tiny):
    api = importlib.import_module(f"{tiny.package.__name__}.names_api")
    root = api.Root(codes="north south")
    assert api.decode(api.encode(root), strict=True) == root
    with pytest.raises(tiny.package.InvalidMessage):
        api.encode(api.Root(codes="a b c"))
