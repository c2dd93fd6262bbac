"""Every example in the guides, against a package generated from the specs as they are now."""

import importlib
import pickle
import shutil
from dataclasses import fields
from pathlib import Path
from urllib.parse import parse_qsl, unquote, urlsplit

import pytest

from gridwire_gen import project
from gridwire_gen.verify.examples import examples_under
from gridwire_gen.verify.package import Package
from gridwire_gen.verify.round_trip import RoundTrip
from support import SPECS, oracles
from support.examples import APIS, EXAMPLES, WITH_EXAMPLES, examples_of
from support.tiny import generate_from

OPERATION_COUNTS = {"ftr": 26, "ieso": 4, "trolie": 32, "bob": 7}


def each(condition):
    return pytest.mark.parametrize("example", list(filter(condition, EXAMPLES)), ids=str)


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    folder = tmp_path_factory.mktemp("golden")
    shutil.copytree(SPECS, folder / "specs")
    return generate_from(folder / "specs", folder, api=APIS[0]).package


def module(package, *path):
    return importlib.import_module(".".join([package.__name__, *path]))


def operation_of(package, example):
    operations = module(package, example.api, "_operations").ALL
    return next(operation for operation in operations if operation.name == example.operation)


def kind_of(example):
    """The schema's name for a JSON example's type, as the spec itself has it."""
    schema = oracles.body_schema(example.api, example.operation, example.status, example.media_type)
    return schema["$ref"].rpartition("/")[2]


def decoded(package, example):
    api, strict = module(package, example.api), not example.beyond_schema
    return api.decode(example.data, None if example.is_xml else kind_of(example), strict=strict)


def without_aliases(api, data):
    """The JSON with each alias under its main name, which is how it is written."""

    def aliases(node):
        members = node.items() if isinstance(node, dict) else enumerate(node)
        for name, value in members:
            if isinstance(value, dict | list):
                yield from (
                    (alias, name) for alias in ("x-aliases" in value and value["x-aliases"]) or ()
                )
                yield from aliases(value)

    for alias, name in aliases(oracles.openapi_document(api)["components"]["schemas"]):
        data = data.replace(f'"{alias}":'.encode(), f'"{name}":'.encode())
    return data


def assert_same_message(example, written):
    if example.is_xml:
        # A reply that lacks its namespace is written with it.
        options = {"namespaces": not example.beyond_schema}
        assert oracles.canonical_xml(written, **options) == oracles.canonical_xml(
            example.data, **options
        )
    else:
        # TROLIE's limits are floats, which count by value.
        parse = oracles.json_by_value if example.api == "trolie" else oracles.canonical_json
        assert parse(written) == parse(without_aliases(example.api, example.data))


@pytest.mark.parametrize("api", OPERATION_COUNTS)
def test_every_operation_has_a_request_and_a_reply(package, api):
    names = {operation.name for operation in module(package, api, "_operations").ALL}
    assert len(names) == OPERATION_COUNTS[api]
    for role in ("request", "reply"):
        assert {e.operation for e in examples_of(api) if e.role == role and not e.refused} == names


@pytest.mark.parametrize("api", WITH_EXAMPLES)
def test_every_file_is_listed_with_its_origin(api):
    examples = examples_of(api)
    files = {file.name for file in (SPECS / api / "examples").iterdir()} - {"index.toml"}
    assert {example.file for example in examples} - {None} == files
    assert all(e.origin == "tables" or (e.origin == "guide" and e.repair) for e in examples)


@pytest.mark.parametrize("api", WITH_EXAMPLES)
def test_verify_reads_every_example_and_finds_the_stated_values(package, api):
    (named,) = project.load(SPECS, package.__name__, [api]).apis
    trip = RoundTrip(named, Package(package.__name__, Path(package.__file__).parents[1]))

    outcomes = trip.run_all(examples_under(SPECS / api / "examples"))

    assert len(outcomes) == len(examples_of(api))
    assert [difference for outcome in outcomes for difference in outcome.differences] == []


@each(lambda example: example.file)
def test_encodes_to_the_same_valid_message(package, example):
    api, message = module(package, example.api), decoded(package, example)
    assert package.unknowns(message) == []
    message = pickle.loads(pickle.dumps(message))
    if example.is_xml:
        written = api.encode(message, envelope=True)
        oracles.assert_valid_xml(example.api, written)
    else:
        written = api.encode(message, kind_of(example))
        schema = {"$ref": f"#/components/schemas/{kind_of(example)}"}
        assert oracles.json_errors(example.api, schema, written) == []
    assert_same_message(example, written)


def arguments_for(package, example):
    """The keyword arguments that should make a client send an example request."""
    operation = operation_of(package, example)
    if example.is_xml:
        message = decoded(package, example)
        (body,) = operation.request.pick(message)
        names = {member.name for member in fields(body)} - {"extra", "soap_headers"}
        arguments = {name: getattr(body, name) for name in names}
        for name, block in zip(operation.headers or (), message.soap_headers, strict=True):
            arguments[name] = module(package, example.api).decode(block.xml).value
        return arguments
    check = module(package, "core", "codec", "place").Check(strict=False)
    arguments = {
        parameter.name: parameter.type.parse(example.parameters[parameter.wire_name], check)
        for parameter in operation.parameters
        if parameter.wire_name in example.parameters
    }
    assert (len(arguments), check.faults) == (len(example.parameters), [])
    if example.file:
        arguments["body"] = decoded(package, example)
        if len(operation.request) > 1:
            arguments["content_type"] = example.media_type
    return arguments


def is_one_call(example):
    return not example.refused and "batch" not in (example.file or "")


def first(role, like):
    return next(
        e
        for e in examples_of(like.api)
        if (e.operation, e.role) == (like.operation, role) and is_one_call(e)
    )


def call(package, connect, server, request, reply):
    """Through the generated client alone, without the operator's hand-written rules."""
    server.reply(reply.data, "text/xml" if reply.is_xml else reply.media_type, reply.status)
    clients = module(package, request.api, "_client")
    client = connect(clients, f"{server.url}/base", retry=package.Retry(attempts=1))
    method = getattr(client, operation_of(package, request).method_name)
    return method(**arguments_for(package, request))


@each(lambda example: example.role == "request" and is_one_call(example))
def test_the_client_sends_the_request(package, connect, server, example):
    call(package, connect, server, example, first("reply", example))
    (seen,) = server.seen
    if example.is_xml:
        assert seen.headers.get_content_type() == "text/xml"
    else:
        sent = urlsplit(seen.target)
        path, _, query = example.target.partition("?")
        assert unquote(sent.path) == f"/base{path}"
        assert dict(parse_qsl(sent.query)) == dict(parse_qsl(query.replace("+", "%2B")))
        assert seen.headers["Content-Type"] == example.media_type
    if example.file:
        assert_same_message(example, seen.body)
    else:
        assert seen.body == b""


@each(lambda example: example.role == "reply" and example.status < 300 and is_one_call(example))
def test_the_client_returns_the_reply(package, connect, server, example):
    result = call(package, connect, server, first("request", example), example)
    expected = decoded(package, example) if example.file else None
    if example.api == "ftr":
        expected = getattr(expected, "items", None) or [expected.success]
        result = result if isinstance(result, list) else [result]
    assert result == expected


@each(lambda example: example.role == "error")
def test_the_client_raises_the_error(package, connect, server, example):
    with pytest.raises(package.ReplyError) as raised:
        call(package, connect, server, first("request", example), example)
    error = raised.value
    assert (error.status, error.body) == (example.status, example.data)
    if example.file:
        message = decoded(package, example)
        detail = (
            message.detail[0]
            if example.api == "ieso"
            else message.error if example.is_xml else message
        )
        assert error.detail == detail
        assert error.texts
        is_typed = type(error).__name__ in module(package, example.api).__all__
        assert is_typed or example.status in (401, 403, 429, 509)
