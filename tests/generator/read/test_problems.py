"""A broken or unsupported input gets one message with its file, line and cause."""

import pytest

from support.tiny import generate, openapi, refusal, xsd
from support.wsdl import WSDL

ELEMENT = '<xs:element name="R" type="xs:int"/>'
ASSERT = """<xs:element name="R"><xs:complexType><xs:attribute name="a"/>
<xs:assert test="@a"/></xs:complexType></xs:element>"""
OPERATION = "/a:\n  get:\n    operationId: a\n    responses: {'204': {description: x}}\n"
LAUGHS = "a0: &a0 [x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 8)}]\n" for n in range(1, 12)
)

# The schema, some text on the line that is to blame, and some words of the cause.
SCHEMAS = {
    "malformed XML": (xsd(f"{ELEMENT}\n<xs:element name='X' <"), "name='X'", "not well-formed"),
    "unknown type": (xsd(f'{ELEMENT}\n\n<xs:element\n name="X" type="Gone"/>'), "Gone", "Gone"),
    "misspelled tag": (xsd(f'{ELEMENT}\n<xs:elemnt name="X"/>'), "elemnt", "elemnt"),
    "twice declared": (xsd(f'{ELEMENT}\n<xs:element name="R"/>'), '"R"/>', "already exist"),
    "bad occurs": (xsd('<xs:group name="G"><xs:sequence>\n<xs:any minOccurs="x"/></xs:sequence></xs:group>'), "minOccurs", "not valid"),
    "bad facet": (xsd('<xs:simpleType name="T"><xs:restriction base="xs:int">\n<xs:maxInclusive value="x"/></xs:restriction></xs:simpleType>'), "maxInc", "not a valid"),
    "missing include": (xsd('\n<xs:include schemaLocation="gone.xsd"/>'), "gone.xsd", "cannot read"),
    "remote import": (xsd('<xs:import namespace="urn:x" schemaLocation="http://127.0.0.1:9/x.xsd"/>'), "urn:x", "never fetched"),
    "outside the folder": (xsd('<xs:include schemaLocation="../../x.xsd"/>'), "x.xsd", "outside"),
    "doctype": ("\n<!DOCTYPE a [<!ENTITY e 'x'>]>\n" + xsd(ELEMENT), "DOCTYPE", "DOCTYPE"),
    "XSD 1.1": (xsd(ASSERT), "xs:assert", "xs:assert is not supported"),
    "not a schema": ("\n<html/>", "html", "neither"),
    "SOAP encoding": (WSDL.replace('<output><soap:body use="literal"', '<output><soap:body use="encoded"'), "encoded", "SOAP encoding"),
    "unknown message": (WSDL.replace('"t:Out"', '"t:Gone"'), "t:Gone", "no message t:Gone"),
    "unknown element": (WSDL.replace('"t:Order"', '"t:Gone"'), "t:Gone", "no element t:Gone"),
    "unknown type in a WSDL": (WSDL.replace('"Ticket" type="xs:string"', '"Ticket" type="t:Gone"'), "t:Gone", "Gone"),
    "malformed YAML": (openapi("A: {type: string}\nB: a: b"), "B: a", "not valid YAML"),
    "repeated key": (openapi("A: {type: string}\nA: {type: integer}"), "integer", "twice"),
    "Swagger 1": ("swagger: '1.2'", "swagger", "`swagger: 1.2` is not supported"),
    "a later OpenAPI": ("openapi: 4.0.0", "openapi", "`openapi: 4.0.0` is not supported"),
    "empty file": ("", "", "expected"),
    "dangling reference": (openapi("A:\n  $ref: '#/components/schemas/Gone'"), "Gone", "points to nothing"),
    "remote reference": (openapi("A:\n  $ref: http://127.0.0.1:9/a.yaml"), "a.yaml", "never fetched"),
    "reference loop": (openapi("A:\n  $ref: '#/components/schemas/A'"), "$ref", "itself"),
    "allOf loop": (openapi("A: {type: object, required: [a], allOf: [{$ref: '#/components/schemas/A'}]}"), "allOf", "itself"),
    "unknown JSON type": (openapi("A:\n  properties:\n    a: {type: strng}"), "strng", "strng"),
    "unknown JSON type in 3.0": (openapi("A:\n  properties:\n    a: {type: strng}", version="3.0.3"), "strng", "strng"),
    "malformed schema behind a reference": (openapi("A: {properties: {b: {$ref: '#/components/schemas/B'}}}\nB:\n  properties: oops"), "oops", "oops"),
    "misspelled keyword": (openapi("A:\n  type: integer\n  maximun: 5"), "maximun", "maximun is not supported"),
    "bad pattern": (openapi("A:\n  type: string\n  pattern: '(a'"), "(a", "pattern"),
    "not": (openapi("A:\n  type: string\n  not: {const: a}"), "not:", "not is not supported"),
    "undeclared parameter": (openapi(paths=OPERATION.replace("/a", "/{b}")), "/{b}", "'b'"),
    "form body": (openapi(paths=OPERATION + "    requestBody: {content: {multipart/form-data: {schema: {type: object}}}}"), "multipart", "multipart/form-data body"),
    "alias bomb": (LAUGHS, "a5: ", "aliases expand"),
}  # fmt: skip

SETTINGS = {
    "not TOML": ("safe = [", 2, "not valid TOML"),
    "unknown key": ('\nsave = ["a"]', 3, "did you mean safe?"),
    "wrong type": ("title = 1", 2, "must be a string"),
    "newer format": ("format = 2", 2, "reads 1 to 1"),
    "unknown zone": ('[time]\nzone = "Mars/Olympus"', 3, "IANA"),
    "unknown operation": ('safe = ["get*"]', 2, "no operation matches"),
    "unknown root": ('[operations.A]\nrequest = "Gone/Too"', 2, "no global element Gone"),
    "unknown secret": ('secrets = ["Password"]', 2, "no member Password"),
    "unknown name": ('[names]\nGone = "Here"', 2, "nothing is called Gone"),
    "unknown runtime": ('runtime = "../core"', 2, "there is no runtime"),
}


@pytest.mark.parametrize(("schema", "blamed", "cause"), SCHEMAS.values(), ids=SCHEMAS)
def test_a_bad_schema(tmp_path, schema, blamed, cause):
    line = next(n for n, text in enumerate(schema.split("\n"), 1) if blamed in text)
    (message,) = refusal(tmp_path, schema).splitlines()
    place, _, said = message.partition(f":{line}: ")
    assert place.endswith(("schema.xml", "schema.yaml")), message
    assert cause in said


@pytest.mark.parametrize(("settings", "line", "cause"), SETTINGS.values(), ids=SETTINGS)
def test_a_bad_setting(tmp_path, settings, line, cause):
    (message,) = refusal(tmp_path, xsd(ELEMENT), settings).splitlines()
    assert f"api.toml:{line}: " in message and cause in message


def test_the_fault_is_found_in_an_included_file(tmp_path):
    files = {"b.xsd": xsd('\n\n<xs:element name="X" type="Gone"/>')}
    assert "b.xsd:4: " in refusal(tmp_path, xsd('<xs:include schemaLocation="b.xsd"/>'), "", files)


def test_an_overlay_that_no_longer_matches_is_an_error(tmp_path):
    files = {"o.yaml": "overlay: 1.0.0\nactions:\n  - {target: $.paths.gone, remove: true}"}
    assert "o.yaml:3: the target" in refusal(tmp_path, openapi(), 'overlays = ["o.yaml"]', files)


def test_a_link_does_not_lead_out_of_the_folder(tmp_path):
    (tmp_path / "secret.xsd").write_text(xsd(ELEMENT))
    (tmp_path / "specs/api").mkdir(parents=True)
    (tmp_path / "specs/api/link.xsd").symlink_to(tmp_path / "secret.xsd")
    schema = xsd('<xs:include schemaLocation="link.xsd"/>')
    assert "outside" in refusal(tmp_path, schema)
    assert generate(tmp_path, schema, 'allow = ["../.."]').api.decode("<R>1</R>").value == 1


def test_a_waived_construct_is_passed_over_and_named_in_the_reference(tmp_path):
    assert (
        generate(tmp_path, xsd(ASSERT), 'waive = ["xs:assert"]').api.decode('<R a="1"/>').a == "1"
    )
    assert "`xs:assert`" in (tmp_path / "out/docs/api.md").read_text()


def test_a_waived_doctype_is_cut_out_and_never_read(tmp_path):
    doctype, settings = "<!DOCTYPE a [\n<!ENTITY e 'R'>\n]>\n", 'waive = ["DOCTYPE"]'
    assert (
        generate(tmp_path / "a", doctype + xsd(ELEMENT), settings).api.decode("<R>1</R>").value == 1
    )
    message = refusal(tmp_path, doctype + xsd(ELEMENT.replace('"R"', '"&e;"')), settings)
    assert "schema.xml:5: not well-formed" in message


def test_a_waived_body_gives_way_to_json(tmp_path):
    body = "{schema: {type: object}}"
    content = f"content: {{application/xml: {body}, application/json: {body}}}"
    paths = OPERATION.replace("'204': {", f"'200': {{{content}, ")
    api = generate(tmp_path, openapi(paths=paths), 'waive = ["application/xml body"]').api
    with api.Client("http://127.0.0.1") as client:
        assert client.dry_run(client.a).headers["Accept"] == "application/json"
