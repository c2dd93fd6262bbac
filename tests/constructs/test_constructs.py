"""Each construct in the two case files, all generated into one package."""

import importlib
import json
import tomllib
from pathlib import Path

import jsonschema
import pytest
from lxml import etree
from openapi_schema_validator import OAS30Validator
from ruamel.yaml import YAML

from support import oracles
from support.tiny import assert_passes_mypy, generate_from, xsd

HERE = Path(__file__).parent
XSD_CASES = tomllib.loads((HERE / "xsd_cases.toml").read_text(encoding="utf-8"))
OPENAPI_CASES = YAML(typ="safe").load(HERE / "openapi_cases.yaml")
XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'

# Each built-in type, with a valid text and an invalid one.
BUILTINS = {
    "string": (" a\tb ", None),
    "normalizedString": (" a b ", None),
    "token": ("a b", None),
    "anySimpleType": ("x", None),
    "anyURI": ("urn:a", None),
    "language": ("fr-CA", "fr_CA"),
    "Name": ("a:b", "1a"),
    "NCName": ("a.b", "a:b"),
    "ID": ("a", "1"),
    "NMTOKEN": ("1a", "a,b"),
    "NMTOKENS": ("1 a", "a,b"),
    "boolean": ("false", "False"),
    "decimal": ("-0.10", "1e2"),
    "float": ("-INF", "inf"),
    "double": ("1.5e-07", "1_0"),
    "integer": ("123456789012345678901", "1.0"),
    "nonNegativeInteger": ("0", "-1"),
    "positiveInteger": ("1", "0"),
    "nonPositiveInteger": ("0", "1"),
    "negativeInteger": ("-1", "0"),
    "long": ("-9223372036854775808", "9223372036854775808"),
    "int": ("2147483647", "١"),
    "short": ("-32768", "32768"),
    "byte": ("127", "128"),
    "unsignedLong": ("18446744073709551615", "-1"),
    "unsignedInt": ("4294967295", "4294967296"),
    "unsignedShort": ("65535", "65536"),
    "unsignedByte": ("255", "256"),
    "dateTime": ("2026-01-01T00:00:00", "2026-01-01T00:00"),
    "date": ("2026-01-01Z", "03/04/2026"),
    "time": ("23:59:59.1234567-05:00", "25:00:00"),
    "duration": ("-P1Y2MT0.5S", "P1H"),
    "gYear": ("2026", "26"),
    "gYearMonth": ("2026-02Z", "2026-13"),
    "gMonth": ("--02", "02"),
    "gMonthDay": ("--02-29", "--02-30"),
    "gDay": ("---31", "---32"),
    "base64Binary": ("AP8=", "AP8"),
    "hexBinary": ("00FF", "0"),
}
XSD_CASES["built_in_types"] = {
    "schema": "".join(
        f'<xs:element name="of-{name}" type="xs:{name}"/>'
        for name in (*BUILTINS, "IDREF", "IDREFS", "ENTITY", "ENTITIES")
    ),
    "valid": [f"<of-{name}>{text}</of-{name}>" for name, (text, _) in BUILTINS.items()],
    "invalid": [f"<of-{name}>{text}</of-{name}>" for name, (_, text) in BUILTINS.items() if text],
}


def messages(cases, *sorts):
    found = [
        (name, text) for name, case in cases.items() for s in sorts for text in case.get(s, ())
    ]
    return pytest.mark.parametrize(("name", "text"), [(n, t.replace("XSI", XSI)) for n, t in found])


def document_of(case):
    head = {"openapi": case.get("version", "3.1.0"), "info": {"title": "Tiny", "version": "1"}}
    return {**head, "paths": {}, "components": {"schemas": case["schemas"]}}


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    folder, files = tmp_path_factory.mktemp("constructs"), {}
    for name, case in XSD_CASES.items():
        root = (
            f'<xs:element name="R"><xs:complexType>{case.get("root")}</xs:complexType></xs:element>'
        )
        files[f"xsd_{name}/schema.xml"] = xsd(case.get("schema", root), case.get("attributes", ""))
        files[f"xsd_{name}/api.toml"] = 'schema = "schema.xml"'
        files |= {f"xsd_{name}/{path}": text for path, text in case.get("files", {}).items()}
    for name, case in OPENAPI_CASES.items():
        files[f"json_{name}/schema.json"] = json.dumps(document_of(case), indent="\t")
        files[f"json_{name}/api.toml"] = 'schema = "schema.json"'
    for path, text in files.items():
        (folder / "specs" / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / "specs" / path).write_text(text, encoding="utf-8")
    return generate_from(folder / "specs", folder, api="xsd_all")


def api_of(tiny, name):
    return importlib.import_module(f"{tiny.package.__name__}.{name}")


def lxml_accepts(tiny, name, text):
    schema = etree.XMLSchema(file=str(tiny.folder / f"specs/xsd_{name}/schema.xml"))
    return schema.validate(etree.fromstring(text))


def validator_accepts(name, text):
    document = document_of(OPENAPI_CASES[name])
    kind = OAS30Validator if document["openapi"] < "3.1" else jsonschema.Draft202012Validator
    schema = {"$ref": "#/components/schemas/R", "components": document["components"]}
    return kind(schema, format_checker=jsonschema.Draft202012Validator.FORMAT_CHECKER).is_valid(
        json.loads(text)
    )


def test_the_package_passes_mypy_strict(tiny):
    assert_passes_mypy(tiny)


@messages(XSD_CASES, "valid")
def test_valid_xml_round_trips(tiny, name, text):
    api = api_of(tiny, f"xsd_{name}")
    written = api.encode(api.decode(text, strict=True))
    assert lxml_accepts(tiny, name, text)
    assert lxml_accepts(tiny, name, written)
    assert oracles.canonical_xml(written) == oracles.canonical_xml(text)


@messages(XSD_CASES, "also_read")
def test_valid_xml_in_another_spelling_keeps_its_value(tiny, name, text):
    api = api_of(tiny, f"xsd_{name}")
    message = api.decode(text, strict=True)
    assert lxml_accepts(tiny, name, text)
    assert lxml_accepts(tiny, name, api.encode(message))
    assert api.decode(api.encode(message)) == message


@messages(XSD_CASES, "invalid")
def test_invalid_xml_is_refused(tiny, name, text):
    assert not lxml_accepts(tiny, name, text)
    with pytest.raises(tiny.package.InvalidMessage):
        api_of(tiny, f"xsd_{name}").decode(text, strict=True)


def test_a_qualified_name_is_read_with_its_namespace(tiny):
    message = api_of(tiny, "xsd_qualified_names").decode(
        XSD_CASES["qualified_names"]["also_read"][0]
    )
    assert (message.a, message.q) == ("{urn:p}x", ["{urn:p}z", "{urn:a}own"])


def test_an_empty_element_means_its_default(tiny):
    assert api_of(tiny, "xsd_default_and_fixed").decode("<R><a/></R>").a == 5


@messages(OPENAPI_CASES, "valid", "also_read")
def test_valid_json_round_trips(tiny, name, text):
    api, case = api_of(tiny, f"json_{name}"), OPENAPI_CASES[name]
    message = api.decode(text, "R", strict=True)
    assert "also_read" in case or validator_accepts(name, text)
    assert oracles.canonical_json(api.encode(message, "R")) == oracles.canonical_json(text)
    if "classes" in case:
        assert type(message).__name__ == case["classes"][case.get("valid", [text]).index(text)]


@messages(OPENAPI_CASES, "invalid")
def test_invalid_json_is_refused(tiny, name, text):
    assert not validator_accepts(name, text)
    with pytest.raises(tiny.package.InvalidMessage):
        api_of(tiny, f"json_{name}").decode(text, "R", strict=True)
