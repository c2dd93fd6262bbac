"""Each construct in the two case files, all generated into one package."""

import importlib
import json

import jsonschema
import pytest
from lxml import etree
from openapi_schema_validator import OAS30Validator

from support import constructs, oracles
from support.constructs import OPENAPI_CASES, XSD_CASES, document_of
from support.tiny import assert_passes_mypy

XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'


def messages(cases, *sorts):
    found = [
        (name, text) for name, case in cases.items() for s in sorts for text in case.get(s, ())
    ]
    return pytest.mark.parametrize(("name", "text"), [(n, t.replace("XSI", XSI)) for n, t in found])


@pytest.fixture
def tiny(tmp_path_factory):
    return constructs.package(tmp_path_factory.getbasetemp())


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


def test_an_empty_element_of_any_kind_means_its_default(tiny):
    name = "defaults_on_every_kind_of_element"
    whole, default, fixed = map(api_of(tiny, f"xsd_{name}").decode, XSD_CASES[name]["also_read"])
    amounts = [default, fixed, whole.local, whole.nil, *whole.items, whole.g]
    assert [amount.value for amount in amounts] == [1, 2, 3, 4, 5, 6, 1]
    assert whole.note.items == ["none"] and ">x</free>" in whole.free.xml


def test_each_name_in_a_list_is_read_with_its_namespace(tiny):
    name = "lists_and_unions_of_qualified_names"
    message = api_of(tiny, f"xsd_{name}").decode(XSD_CASES[name]["also_read"][0])
    assert (message.a, message.l) == (["{urn:p}x", "{urn:a}late"], ["north", "{urn:p}south"])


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
