"""A sample of every message of each real schema, as libxml2 and jsonschema judge it."""

import functools
import importlib
import json
import re
import shutil
from decimal import Decimal

import jsonschema
import pytest
from lxml import etree
from openapi_schema_validator import OAS30Validator

from end_to_end.properties.subjects import FORMATS
from gridwire_gen.inputs import config
from gridwire_gen.read.openapi import load_openapi
from gridwire_gen.read.sources import Sources
from support import SPECS, needs_shared, oracles, tiny, upstream

EWS = 'targetNamespace="http://www.ercot.com/schema/2007-06/nodal/ews"'
JOINED = {
    # The solar forecast gives a type the name that the wind forecast has taken.
    "ercot_payloads": ("ercot/ews/xsds", "Ercot(?!Solar).*", EWS),
    "uftp0": ("shapeshifter-3.0.0/xsd", "UFTP-.*", ""),
    "uftp1": ("shapeshifter-3.1.0/xsd", "UFTP-.*", ""),
}
"""Files that one schema includes, so that what they share is generated once."""
ADDED = {
    "ercot_solar": "ercot/ews/xsds/ErcotSolarQSEForecast.xsd",
    "ercot_message": "ercot/ews/xsds/Message.xsd",
    "ercot_notification": "ercot/ews/xsds/Notification.xsd",
    "ercot_reports": "ercot/pubapi/pubapi-apim-api.json",
    "eia": "eia/openapi.yml",
    "miso": "miso/pricing.json",
}
ERCOT_OPERATIONS = ["getProduct*", "getVersion", "getListForProducts", "getData"]
"""Its other reports repeat these bodies, and take long to generate."""


def xml_messages(messages, settings):
    if settings.schema.suffix == ".wsdl":
        schema = oracles.xml_schema(settings.name)
    else:
        schema = etree.XMLSchema(file=str(settings.schema))

    def judge(value):
        schema.assertValid(etree.fromstring(messages.encode(value, strict=False)))

    return [(root.name, root.model, None, judge) for root in messages._roots.branches]


def json_messages(module, settings):
    """Each named schema, and each body of an operation."""
    text = json.dumps(load_openapi(settings, Sources(settings)), default=float)
    document = json.loads(text, parse_float=Decimal)
    kind = OAS30Validator if document["openapi"] < "3.1" else jsonschema.Draft202012Validator
    whole = kind(document, format_checker=FORMATS)
    encode = importlib.import_module(
        f"{module.__package__.split('.')[0]}.core.json.documents"
    ).encode

    def judge(schema, type_, value):
        data = oracles.json_by_value(encode(type_, value, strict=False))
        whole.evolve(schema=schema).validate(data)

    def content_of(node):
        while "$ref" in node:
            node = functools.reduce(dict.get, node["$ref"].split("/")[1:], document)
        return node.get("content", {})

    named, found = module._codecs.MESSAGES._schemas, {}
    for name in document["components"]["schemas"].keys() & named.keys():
        found[named[name], None] = name, {"$ref": f"#/components/schemas/{name}"}
    for operation in module.Client._operations:
        node = document["paths"][operation.path][operation.method.lower()]
        sides = [("request", operation.request, node.get("requestBody", {}))]
        sides += [("reply", c, node["responses"].get(s, {})) for s, c in operation.replies.items()]
        for role, content, described in sides:
            for media_type, body in content_of(described).items():
                if not isinstance(type_ := content.get(media_type, ""), str):
                    found[type_, role] = f"{operation.name} {role}", body.get("schema", {})
    return [
        (name, type_, role, functools.partial(judge, schema, type_))
        for (type_, role), (name, schema) in found.items()
    ]


def assert_samples_are_valid(package, folder):
    settings = config.load(folder)
    module = importlib.import_module(f"{package.__name__}.{folder.name}")
    sample_of = importlib.import_module(f"{package.__name__}.core.samples.messages").sample_of
    if settings.schema.suffix in (".xsd", ".wsdl"):
        messages = xml_messages(module._codecs.MESSAGES, settings)
    else:
        messages = json_messages(module, settings)
    refused = {}
    for name, type_, role, judge in messages:
        try:
            judge(sample_of(type_, 0, role))
        except package.InvalidMessage as error:
            assert all(fault.path for fault in error.faults), f"{name}: {error}"
            refused[name] = str(error)
    print(f"{folder.name}: {len(messages)} messages; refused: {refused}")
    assert messages and len(refused) <= len(messages) / 100


@pytest.mark.parametrize("api", ["bob", "ftr", "ieso", "trolie"])
def test_the_bundled_schemas(api):
    assert_samples_are_valid(importlib.import_module("gridwire"), SPECS / api)


@needs_shared
@pytest.mark.parametrize("api", ["split", "bundled", "july"])
def test_trolie(api, tmp_path_factory):
    made = upstream.package(tmp_path_factory.getbasetemp())
    assert_samples_are_valid(made.package, made.folder / "specs" / api)


@pytest.fixture(scope="module")
def others(tmp_path_factory):
    specs = tmp_path_factory.mktemp("operators") / "specs"
    for name, (source, pattern, namespace) in JOINED.items():
        files = sorted((upstream.UPSTREAM / source).glob("*.xsd"))
        (specs / name).mkdir(parents=True)
        names = [file.name for file in files if re.fullmatch(pattern, file.name)]
        for each in names:
            shutil.copyfile(upstream.UPSTREAM / source / each, specs / name / each)
        includes = "".join(f'<xs:include schemaLocation="{each}"/>' for each in names)
        (specs / name / "all.xsd").write_text(tiny.xsd(includes, namespace))
        (specs / name / "api.toml").write_text('schema = "all.xsd"')
    for name, entry in ADDED.items():
        schema = (upstream.UPSTREAM / entry).resolve()
        run = tiny.run_generator("add", name, schema, "--waive", "--specs", specs)
        assert run.code == 0, run.err
    settings = specs / "ercot_reports/api.toml"
    settings.write_text(f"only = {json.dumps(ERCOT_OPERATIONS)}\n{settings.read_text()}")
    return tiny.generate_from(specs, specs.parent, api="miso")


@needs_shared
@pytest.mark.parametrize("api", [*JOINED, *ADDED])
def test_shapeshifter_ercot_eia_and_miso(api, others):
    assert_samples_are_valid(others.package, others.folder / "specs" / api)
