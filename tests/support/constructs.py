"""The cases of tests/end_to_end/constructs, all generated into one package."""

import functools
import json
import tomllib

from ruamel.yaml import YAML

from . import ROOT
from .tiny import generate_from, xsd

HERE = ROOT / "tests/end_to_end/constructs"
XSD_CASES = tomllib.loads((HERE / "xsd_cases.toml").read_text(encoding="utf-8"))
OPENAPI_CASES = YAML(typ="safe").load(HERE / "openapi_cases.yaml")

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


def document_of(case):
    head = {"openapi": case.get("version", "3.1.0"), "info": {"title": "Tiny", "version": "1"}}
    return {**head, "paths": {}, "components": {"schemas": case["schemas"]}}


def _many_long_lists():
    """For mypy, which has a limit on overloads: `stream` has one for each list."""
    rows = '<xs:sequence><xs:element name="Row" type="Row" maxOccurs="unbounded"/></xs:sequence>'
    schema = '<xs:complexType name="Row"/><xs:element name="Ask" type="Row"/>'
    settings = 'schema = "schema.xml"\nsafe = ["*"]\n'
    for n in range(50):
        schema += f'<xs:element name="R{n}"><xs:complexType>{rows}</xs:complexType></xs:element>'
        settings += f'[operations.Get{n}]\nrequest = "Ask"\nreply = ["R{n}"]\n'
    return {"many_lists/schema.xml": xsd(schema), "many_lists/api.toml": settings}


@functools.cache
def package(base):
    """Generated once in a run, under pytest's base folder."""
    folder, files = base / "constructs", {}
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
    files |= _many_long_lists()
    for path, text in files.items():
        (folder / "specs" / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / "specs" / path).write_text(text, encoding="utf-8")
    return generate_from(folder / "specs", folder, api="xsd_all")
