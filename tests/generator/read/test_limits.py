"""The readers keep to all that a schema or an overlay says, and refuse what would fill memory."""

import json

import pytest

from gridwire_gen import ir
from support.reading import problems_in, read

XS = '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">{}</xs:schema>'


def openapi(schemas, **more):
    head = {"openapi": "3.1.0", "info": {"title": "t", "version": "1"}, "paths": {}}
    return json.dumps({**head, "components": {"schemas": schemas}, **more})


def ref(name):
    return {"$ref": f"#/components/schemas/{name}"}


def listed(named):
    found = named.api.definitions.values()
    return [[v.value for v in d.values] for d in found if isinstance(d, ir.Enumeration)]


@pytest.mark.parametrize(
    "schema",
    [
        {"enum": ["ab", "abcd"], "maxLength": 3},
        {"enum": ["a", "ab"], "minLength": 2},
        {"allOf": [{"enum": ["ab", "cd"]}, {"pattern": "^a"}]},
        {"oneOf": [{"const": "ab"}, {"const": "abcd"}], "maxLength": 3},
        {"oneOf": [{"const": "ab"}, {"const": "abcd", "maxLength": 3}]},
        {"oneOf": [{"const": "ab"}, {"const": "cd"}], "enum": ["ab"]},
    ],
)
def test_an_enum_has_only_the_values_within_its_other_limits(tmp_path, schema):
    assert listed(read(tmp_path, openapi({"Side": schema}))) == [["ab"]]


def test_so_has_an_enumeration_in_an_xsd(tmp_path):
    facets = '<xs:enumeration value="ab"/><xs:enumeration value="abcd"/><xs:maxLength value="3"/>'
    simple = f'<xs:simpleType><xs:restriction base="xs:string">{facets}</xs:restriction>'
    schema = XS.format(f'<xs:element name="Side">{simple}</xs:simpleType></xs:element>')
    assert listed(read(tmp_path, schema)) == [["ab"]]


def test_an_enum_with_no_value_left_is_a_flaw(tmp_path):
    (problem,) = problems_in(tmp_path, openapi({"Side": {"enum": ["abcd"], "maxLength": 3}}))
    assert "none of the enum's values meets the limits" in problem.cause


def test_an_enum_rules_out_a_type_of_which_it_lists_nothing(tmp_path):
    named = read(tmp_path, openapi({"Step": {"type": ["string", "integer"], "enum": [1, 2]}}))
    assert named.api.resolve(named.api.schemas["Step"]).allowed == ("1", "2")


@pytest.mark.parametrize(
    ("target", "action", "values"),
    [
        ("enum[0, ?@==0.5]", {"remove": True}, ("1.5", "2")),
        ("enum[?@==0.5, ?@<1]", {"remove": True}, ("1.5", "2")),
        ("enum[?@>1]", {"remove": True}, ("0.5",)),
        ("['enum','enum']", {"update": [3]}, ("0.5", "1.5", "2", "3")),
    ],
)
def test_an_overlay_acts_once_on_each_node_that_it_selects(tmp_path, target, action, values):
    target = f"$.components.schemas.Step{'' if target[0] == '[' else '.'}{target}"
    overlay = json.dumps({"overlay": "1.0.0", "actions": [{"target": target, **action}]})
    schema = openapi({"Step": {"type": "number", "enum": [0.5, 1.5, 2]}})
    api = read(tmp_path, schema, 'overlays = ["o.json"]', {"o.json": overlay}).api
    assert api.resolve(api.schemas["Step"]).allowed == values


def test_aliases_that_double_are_refused_with_the_limit(tmp_path):
    lines = ["openapi: 3.0.3", "components:", " schemas:", "  T0: &t0 {type: string}"]
    lines += [f"  T{n + 1}: &t{n + 1} {{properties: {{l: *t{n}, r: *t{n}}}}}" for n in range(14)]
    (problem,) = problems_in(tmp_path, "\n".join(lines))
    assert "50,000" in problem.cause


@pytest.mark.parametrize(
    "group",
    [
        '<xs:group name="g{0}"><xs:sequence>{1}</xs:sequence></xs:group>',
        '<xs:attributeGroup name="g{0}">{1}</xs:attributeGroup>',
    ],
)
def test_groups_that_double_are_refused_with_the_limit(tmp_path, group):
    tag = group.split()[0]
    groups = [group.format(n + 1, f'{tag} ref="g{n}"/>' * 2) for n in range(16)]
    (problem,) = problems_in(tmp_path, XS.format(group.format(0, "") + "".join(groups)))
    assert "10,000" in problem.cause


def test_bases_that_double_are_followed_once(tmp_path):
    schemas = {f"T{n + 1}": {"allOf": [ref(f"T{n}"), ref(f"T{n}")]} for n in range(40)}
    api = read(tmp_path, openapi({"T0": {"properties": {"mw": {}}}, **schemas})).api
    assert [field.name for field in api.record(api.schemas["T40"]).fields] == ["mw"]


def test_what_the_validator_finds_in_the_repaired_document_is_a_warning(tmp_path):
    tags = [{"name": "bids"}, 7, {"name": "bids"}]
    causes = [warning.cause for warning in read(tmp_path, openapi({}, tags=tags)).warnings]
    assert "Duplicate tag name 'bids'" in causes
