"""Flaws of published OpenAPI documents: a warning, or the loss of their own operations."""

import json
import re
import tomllib
from pathlib import Path

import pytest
import yaml

from gridwire_gen import ir, project
from gridwire_gen.errors import InputError
from gridwire_gen.inputs import config
from gridwire_gen.read.sources import Sources
from support.tiny import generate_from, openapi, refusal, run_generator, write_spec, xsd

HERE = Path(__file__).parent
PATHS = """
/sound:
  get: {operationId: sound, responses: {'204': {description: x}}}
/a:
  get:
    operationId: a
    responses:
      '200': {description: x, content: {application/json: {schema: {$ref: '#/components/schemas/A'}}}}
"""
TEXT = "B: {type: string}\n"


def with_schema(schema, version="3.0.3"):
    return openapi(f"{TEXT}A:\n  properties:\n    m: {schema}", PATHS, version)


def with_operation(before, after):
    assert before in PATHS
    return openapi(f"{TEXT}A: {{type: string}}", PATHS.replace(before, after), "3.0.3")


def with_parameters(*parameters):
    listed = "".join(f"\n      - {parameter}" for parameter in parameters)
    return with_operation("Id: a", f"Id: a\n    parameters:{listed}")


def read(folder, schema, settings="", files=None, waive_all=False):
    settings = config.load(write_spec(folder, schema, settings, files) / "api")
    return project.load_api(settings, Sources(settings, waive_all=waive_all))


def line_of(schema, text):
    return max(n for n, line in enumerate(schema.split("\n"), 1) if text in line)


M = "#/components/schemas/A/properties/m"
GET = "#/paths/~1a/get"
# The document, some text on the line to blame, the pointer, and some words of the cause.
WARNINGS = {
    "mistyped default": (with_schema("{type: integer, default: '1'}"), "m:", f"{M}/default", 'the default "1"'),
    "default beyond a bound": (with_schema("{type: integer, minimum: 1, exclusiveMinimum: true, default: 1}"), "m:", f"{M}/default", "minimum of 1"),
    "default behind a reference": (with_schema("{allOf: [$ref: '#/components/schemas/B'], default: 1}"), "m:", f"{M}/default", "'string'"),
    "mistyped example": (with_schema("{type: integer, example: soon}"), "m:", f"{M}/example", "soon"),
    "stray keyword": (with_schema("{type: string, unit: MW}"), "m:", f"{M}/unit", "unit has no meaning"),
    "stray key": (with_operation("Id: a", "Id: a\n    owner: ann"), "owner", f"{GET}/owner", "owner has no meaning"),
    "3.1's bound": (with_schema("{type: number, exclusiveMinimum: 0}"), "m:", f"{M}/exclusiveMinimum", "3.1"),
    "3.0's bound": (with_schema("{maximum: 1, exclusiveMaximum: true}", "3.1.0"), "m:", f"{M}/exclusiveMaximum", "3.0"),
    "any": (with_schema("{type: any}"), "m:", f"{M}/type", "any value"),
    "a language's type": (with_schema("{type: Long}"), "m:", f"{M}/type", "read as integer"),
    "quoted number": (with_schema("{type: string, maxLength: '5'}"), "m:", f"{M}/maxLength", "read as 5"),
    "required as a flag": (with_schema("{type: string, required: true}"), "m:", f"{M}/required", "list of names"),
    "enum on an array": (with_schema("{type: array, items: {type: string}, enum: [a]}"), "m:", f"{M}/enum", "its items"),
    "beside a reference": (with_schema("{$ref: '#/components/schemas/B', type: array}"), "m:", f"{M}/type", "beside $ref"),
    "description as a list": (with_schema("{description: [a]}"), "m:", f"{M}/description", "ignored"),
    "key twice, alike": (with_schema("{type: string, type: string}"), "m:", f"{M}/type", "twice"),
    "empty key": (with_operation("Id: a", "Id: a\n    parameters:"), "parameters", f"{GET}/parameters", "ignored"),
    "Swagger's parameter": (with_parameters("{name: p, in: query, type: string}"), "name: p", f"{GET}/parameters/0/type", "no schema"),
    "broken header": (with_operation("x, content", "x, headers: {H: {$ref: '#/no'}}, content"), "H:", f"{GET}/responses/200/headers/H/$ref", "points to nothing"),
    "lower-case status": (with_operation("'200'", "2xx"), "responses:", f"{GET}/responses", "read as 2XX"),
    "no description": (with_operation("description: x, content", "content"), "'200'", f"{GET}/responses/200", "no description"),
    "no version": (with_schema("{}").replace(", version: '1'", ""), "info", "#/info", "version"),
}  # fmt: skip
FLAWS = {
    "undeclared path parameter": (with_operation("/a:", "/a/{day}:"), "{day}", "#/paths/~1a~1{day}", "'day'"),
    "parameter outside its path": (with_parameters("{name: p, in: path, required: true, schema: {}}"), "name: p", f"{GET}/parameters/0", "not in /a"),
    "parameter twice": (with_parameters("{name: p, in: query, schema: {}}", "{name: p, in: query, schema: {type: integer}}"), "integer", f"{GET}/parameters/1", "twice"),
    "parameter without a name": (with_parameters("{in: query, schema: {}}"), "in: query", f"{GET}/parameters/0", "name"),
    "unknown location": (with_parameters("{name: p, in: body, schema: {}}"), "name: p", f"{GET}/parameters/0/in", "body"),
    "style out of place": (with_parameters("{name: p, in: header, style: form, schema: {}}"), "name: p", f"{GET}/parameters/0/style", "simple"),
    "no media type": (with_operation("application/json", "json"), "json", f"{GET}/responses/200/content/json", "not a media type"),
    "disjoint types": (with_schema("{allOf: [type: string, type: array]}"), "m:", f"{M}/allOf/1/type", "no type in common"),
    "unknown type": (with_schema("{type: money}"), "m:", f"{M}/type", "money"),
    "malformed bound": (with_schema("{maximum: high}"), "m:", f"{M}/maximum", "high"),
    "dangling reference": (with_schema("{$ref: '#/components/schemas/Gone'}"), "m:", f"{M}/$ref", "points to nothing"),
    "remote reference": (with_schema("{$ref: 'http://127.0.0.1:9/a.yaml'}"), "m:", f"{M}/$ref", "never fetched"),
    "key twice, differently": (with_schema("{type: string, type: integer}"), "m:", f"{M}/type", "twice"),
}  # fmt: skip


@pytest.mark.parametrize(("schema", "blamed", "pointer", "words"), WARNINGS.values(), ids=WARNINGS)
def test_a_flaw_that_changes_no_message_is_a_warning(tmp_path, schema, blamed, pointer, words):
    named = read(tmp_path, schema)
    (warning,) = named.warnings
    assert (warning.position.line, warning.position.pointer) == (line_of(schema, blamed), pointer)
    assert words in str(warning)
    assert [operation.name for operation in named.api.operations] == ["sound", "a"]


@pytest.mark.parametrize(("schema", "blamed", "pointer", "words"), FLAWS.values(), ids=FLAWS)
def test_any_other_flaw_costs_its_own_operations(tmp_path, schema, blamed, pointer, words):
    with pytest.raises(InputError) as raised:
        read(tmp_path, schema)
    (problem,) = raised.value.problems
    assert (problem.position.line, problem.position.pointer) == (line_of(schema, blamed), pointer)
    assert words in problem.cause and 'add "operation a"' in problem.remedy
    named = read(tmp_path, schema, 'waive = ["operation a", "schema A"]')
    assert [operation.name for operation in named.api.operations] == ["sound"]
    assert "B" in named.api.schemas


@pytest.mark.parametrize(
    ("schema", "version", "expected"),
    [
        ("{type: number, exclusiveMinimum: 0}", "3.0.3", {"above": 0, "minimum": None}),
        ("{maximum: 1, exclusiveMaximum: true}", "3.1.0", {"below": 1, "maximum": None}),
        ("{type: string, maxLength: '5'}", "3.2.0", {"max_length": 5}),
    ],
)
def test_a_mended_limit_still_holds(tmp_path, schema, version, expected):
    api = read(tmp_path, with_schema(schema, version)).api
    (field,) = api.definitions["schema A"].fields
    assert {name: getattr(field.type, name) for name in expected} == expected


@pytest.mark.parametrize("name", ["01", "+1", "", "_", "01_"])
def test_a_flaw_is_found_under_any_name_of_a_member(tmp_path, name):
    members = f"'1': {{maxLength: 7}}\n        '{name}': {{maxLength: '5'}}"
    named = read(tmp_path, with_schema("{}").replace("m: {}", members))
    (warning,) = named.warnings
    assert warning.position.pointer == f"#/components/schemas/A/properties/{name}/maxLength"
    fields = named.api.definitions["schema A"].fields
    assert {field.name: field.type.max_length for field in fields} == {"1": 7, name: 5}


def test_a_subtype_that_allows_only_null_is_no_option_of_its_base(tmp_path):
    schemas = """
    A: {properties: {kind: {type: string}}, discriminator: {propertyName: kind}}
    Pump: {allOf: [$ref: '#/components/schemas/A', properties: {kw: {type: integer}}]}
    Gone: {allOf: [$ref: '#/components/schemas/A', type: 'null']}
    """
    union = read(tmp_path, openapi(schemas, PATHS)).api.definitions["schema A"].type
    assert [tag for tag, _ in union.mapping] == ["Pump", "A"]


def test_a_union_that_leaves_only_null_can_be_referred_to(tmp_path):
    schemas = """
    A: {required: [m], properties: {m: {$ref: '#/components/schemas/B'}}}
    B: {enum: [null, a], oneOf: [enum: [null, 1]]}
    """
    tiny = generate_from(write_spec(tmp_path, openapi(schemas, PATHS)), tmp_path)
    assert tiny.api.decode(b'{"m": null}', tiny.api.A).m is None
    with pytest.raises(tiny.package.Error):
        tiny.api.decode(b'{"m": 1}', tiny.api.A, strict=True)


def test_a_field_of_a_swagger_form_may_have_a_style(tmp_path):
    field = "{name: f, in: formData, type: string, style: spaceDelimited}"
    post = f"{{parameters: [{field}], responses: {{'204': {{description: x}}}}}}"
    schema = f"swagger: '2.0'\ninfo: {{title: x, version: '1'}}\npaths: {{/a: {{post: {post}}}}}"
    (parameter,) = read(tmp_path, schema).api.operations[0].parameters
    # OpenAPI 3, Encoding Object: explode is false by default for any style but form.
    assert (parameter.style, parameter.explode) == ("spaceDelimited", False)


def test_a_default_that_does_not_fit_is_not_offered(tmp_path):
    api = read(tmp_path, with_schema("{type: integer, default: '1'}")).api
    assert api.definitions["schema A"].fields[0].default is None


def test_operations_that_share_an_id_are_named_after_their_paths(tmp_path):
    named = read(tmp_path, with_operation("Id: a", "Id: sound"))
    assert sorted(named.names.methods.values()) == ["get_a", "get_sound"]
    assert len(named.warnings) == 2


def test_a_schema_that_refers_to_a_response_means_its_schema(tmp_path):
    schema = with_operation("schemas/A", "responses/R") + (
        "  responses:\n"
        "    R: {description: x, content: {application/json: {schema: {$ref: '#/components/schemas/B'}}}}"
    )
    named = read(tmp_path, schema)
    assert named.api.operations[1].replies[0].bodies[0].type == ir.Ref("schema B")
    (warning,) = named.warnings
    assert warning.position.line == line_of(schema, "responses/R")
    assert "names a response" in warning.cause


@pytest.mark.parametrize("field", ["{not: {}}", "{allOf: [type: string, type: array]}"])
def test_the_waiver_of_a_form_covers_what_is_in_it(tmp_path, field):
    form = f"{{multipart/form-data: {{schema: {{properties: {{f: {field}}}}}}}}}"
    schema = with_operation("Id: a", f"Id: a\n    requestBody: {{content: {form}}}")
    named = read(tmp_path, schema, 'waive = ["multipart/form-data body"]')
    assert named.api.operations[1].request[0] == ir.Body("multipart/form-data", "bytes")
    assert named.waived == ["multipart/form-data body"]


def test_one_run_names_every_problem_of_every_api(tmp_path):
    members = "{type: money}\n    n: {not: {}}\n    o: {maximun: 1}"
    schema = with_schema(members).replace("/sound", "/{day}")
    other = {"../other/api.toml": 'schema = "gone.xsd"'}
    said = refusal(tmp_path, schema.replace(TEXT, "B: {not: {}, maximun: 1}\n"), "", other)
    causes = ["'day'", "not is not", "did you mean maximum?", "money", "gone.xsd"]
    assert [sum(cause in line for line in said.splitlines()) for cause in causes] == [1] * 5


def test_a_file_of_one_line_is_told_by_pointer(tmp_path):
    files = {"s.json": json.dumps(yaml.safe_load(with_schema("{type: money}")))}
    files["api.toml"] = 'schema = "s.json"'
    said = refusal(tmp_path, "", "", files)
    assert "s.json:1: " in said and f"(at {M}/type)" in said


@pytest.mark.parametrize(
    ("schema", "target"),
    [
        (with_schema("{type: money}"), "$.components.schemas.A.properties.m"),
        (
            (HERE / "swagger.yaml").read_text().replace("{type: number,", "{type: money,"),
            "$.definitions.Gauge.properties.level",
        ),
    ],
    ids=["OpenAPI", "Swagger"],
)
def test_an_overlay_mends_a_flaw_where_its_pointer_is(tmp_path, schema, target):
    overlay = f"overlay: 1.0.0\nactions: [{{target: {target}, update: {{type: number}}}}]"
    pointer = target.replace("$", "#").replace(".", "/")
    assert f"(at {pointer}/type)" in refusal(tmp_path, schema)
    assert not read(tmp_path, schema, 'overlays = ["o.yaml"]', {"o.yaml": overlay}).waivers


def test_add_waive_then_generate(tmp_path):
    odd = with_schema("{type: money}").replace("Id: a", 'Id: "a\\"\\n]#\\\\"')
    (tmp_path / "api.yaml").write_text(odd.replace(TEXT, "B: {not: {}}\n"))
    assertion = '<xs:simpleType name="T"><xs:restriction base="xs:int"/></xs:simpleType>'
    (tmp_path / "xml.xsd").write_text("<!DOCTYPE a>\n" + xsd(assertion))
    specs = tmp_path / "specs"
    wanted = {"api.yaml": ["not", 'operation a"\n]#\\', "schema A"], "xml.xsd": ["DOCTYPE"]}
    for file, waivers in wanted.items():
        run = run_generator("add", file[:3], tmp_path / file, "--specs", specs, "--waive")
        written = (specs / file[:3] / "api.toml").read_text()
        assert (run.code, run.err) == (0, "")
        assert tomllib.loads(written)["waive"] == waivers
        causes = re.findall(rf" # ({file}:.*)", written)
        assert len(causes) == len(waivers)
        assert all(cause in run.out for cause in causes)
    assert hasattr(generate_from(specs, tmp_path).api.Client, "sound")
    assert "`schema A`" in (tmp_path / "out/docs/api.md").read_text()


def test_the_bundled_specs_are_never_used_in_silence(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "the bundled specs are used" in run_generator("generate", "--api", "gone").err


def places_in(node, path=()):
    members = (
        node.items()
        if isinstance(node, dict)
        else enumerate(node) if isinstance(node, list) else ()
    )
    for key, value in members:
        yield (*path, key)
        yield from places_in(value, (*path, key))


@pytest.mark.parametrize("name", ["weir.yaml", "swagger.yaml"])
def test_damage_below_a_path_or_in_a_schema_never_costs_the_whole_api(tmp_path, name):
    text = json.dumps(yaml.safe_load((HERE / name).read_text()))
    damages = [None, 5, "x", [], {}, [5, {}], False, {"$ref": "#/gone"}, {"stray": 1}]
    places = [place for place in places_in(json.loads(text)) if len(place) > 2][::5]
    for number, (*steps, last) in enumerate(places):
        holder = document = json.loads(text)
        for step in steps:
            holder = holder[step]
        holder[last] = damages[number % len(damages)]
        files = {"s.json": json.dumps(document), "api.toml": 'schema = "s.json"'}
        named = read(tmp_path, "", "", files, waive_all=True)
        assert named.api.operations or named.left_out, (steps, last)
