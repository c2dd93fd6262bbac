"""Outside judges of a message: lxml for XML, and jsonschema and the standard library for JSON."""

import functools
import json
from decimal import Decimal

import jsonschema
from lxml import etree
from openapi_schema_validator import OAS30Validator, OAS31Validator

from gridwire_gen.inputs import config
from gridwire_gen.read.openapi import load_openapi
from gridwire_gen.read.sources import Sources

from . import SPECS

XS = "{http://www.w3.org/2001/XMLSchema}"
XSI_TYPE = "{http://www.w3.org/2001/XMLSchema-instance}type"


def canonical_xml(data, *, namespaces=True):
    """What a message says, without its prefixes, indentation or an empty SOAP header."""

    def tree(node):
        name = etree.QName(node)
        children = [tree(child) for child in node if not _is_empty_header(child)]
        text, attributes = node.text or "", dict(node.attrib)
        if XSI_TYPE in attributes:
            attributes[XSI_TYPE] = _resolved(attributes[XSI_TYPE], node)
        if name.localname == "faultcode" or name.text.endswith("soap-envelope}Value"):
            text = _resolved(text, node)
        elif len(node) or "\n" in text:
            text = text.strip()
        tail = (node.tail or "").strip()
        return name.text if namespaces else name.localname, attributes, text, children, tail

    return tree(etree.fromstring(data, etree.XMLParser(remove_comments=True)))


def _resolved(name, node):
    prefix, _, local = name.rpartition(":")
    return node.nsmap.get(prefix or None), local


def _is_empty_header(node):
    return node.tag.endswith(("envelope/}Header", "envelope}Header")) and not len(node)


def canonical_json(data):
    """Decimals with their digits, so that 40.000 is not 40."""
    return json.loads(data, parse_float=lambda text: ("number", format(Decimal(text), "f")))


def json_by_value(data):
    return json.loads(data, parse_float=Decimal)


@functools.cache
def xml_schema(api):
    root = etree.parse(config.load(SPECS / api).schema).getroot()
    schema = root if root.tag == f"{XS}schema" else root.find(f".//{XS}schema")
    return etree.XMLSchema(etree.fromstring(etree.tostring(schema)))


def assert_valid_xml(api, envelope):
    """Validate each header block, and the message or a fault's details."""
    root = etree.fromstring(envelope)
    (message,) = root.find("{*}Body")
    parts = message.findall("detail/*") if message.tag.endswith("}Fault") else [message]
    for part in root.findall("{*}Header/*") + parts:
        xml_schema(api).assertValid(etree.fromstring(etree.tostring(part)))


@functools.cache
def openapi_document(api):
    """The spec with its overlays applied, as plain JSON data."""
    settings = config.load(SPECS / api)
    return json.loads(json.dumps(load_openapi(settings, Sources(settings)), default=float))


def body_schema(api, operation_id, status, media_type):
    """The schema of a request's body (`status` is None) or a reply's."""
    document = openapi_document(api)
    operations = [o for item in document["paths"].values() for o in item.values()]
    operation = next(
        o for o in operations if isinstance(o, dict) and o["operationId"] == operation_id
    )
    body = operation["requestBody"] if status is None else operation["responses"][str(status)]
    while "$ref" in body:
        _, _, kind, name = body["$ref"].split("/")
        body = document["components"][kind][name]
    for name, values in config.load(SPECS / api).media_type_parameters.items():
        parts = media_type.split("; ")
        media_type = "; ".join(
            f"{name}={values[0]}" if p.startswith(f"{name}=") else p for p in parts
        )
    return body["content"][media_type]["schema"]


def json_errors(api, schema, data):
    document = openapi_document(api)
    kind = OAS31Validator if document["openapi"].startswith("3.1") else OAS30Validator
    whole = {"allOf": [schema], "components": document["components"]}
    validator = kind(whole, format_checker=jsonschema.FormatChecker())
    return [error.message for error in validator.iter_errors(json.loads(data))]
