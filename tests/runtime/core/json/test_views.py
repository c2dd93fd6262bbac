"""The pydantic models, and their conversion from and to messages."""

import dataclasses
import importlib
import json
from decimal import Decimal

import pydantic
import pytest

import gridwire
from gridwire import bob, trolie
from gridwire.bob import pydantic as bob_view
from gridwire.trolie import pydantic as view
from support import tiny

SOURCE = '{"provider":"RC","last-updated":"2026-11-01T01:30:00.123456789-05:00","note":1.50}'


def test_nanoseconds_offsets_digits_and_unknown_members_survive():
    model = view.from_message(trolie.decode(SOURCE, trolie.Source))

    assert isinstance(model, pydantic.BaseModel)
    assert trolie.encode(view.to_message(model)).decode() == SOURCE


def test_its_json_has_the_names_and_times_of_the_wire():
    model = view.Source.model_validate(json.loads(SOURCE, parse_float=Decimal))

    assert json.loads(model.model_dump_json())["last-updated"].endswith(":00.123456789-05:00")
    assert trolie.encode(view.to_message(model)).decode() == SOURCE


def test_money_keeps_more_digits_than_a_float_has():
    digits = "12345678901234567890.1234567890"
    point = bob_view.AmountPoint(
        position=1, value=Decimal(digits), revision_number=1, updated_date="2027-01-01T00:00:00Z"
    )
    assert f'"value":{digits},'.encode() in bob.encode(bob_view.to_message(point))


def test_a_value_beyond_a_limit_is_refused_with_its_path():
    with pytest.raises(
        gridwire.InvalidMessage, match=r"^\[1\]\.mva: .* less than or equal to 10000"
    ):
        view.from_message([trolie.ApparentPower(mva=5), trolie.ApparentPower(mva=10_001)])


def test_a_field_that_a_subclass_adds_is_never_dropped():
    class Noted(view.Current):
        note: str

    with_unit = dataclasses.make_dataclass("WithUnit", ["unit"], bases=(trolie.Current,))
    with pytest.raises(gridwire.InvalidMessage, match="^note: is not a member of Current"):
        view.to_message(Noted(amps=5, note="n"))
    with pytest.raises(gridwire.InvalidMessage, match="^unit: holds what"):
        view.from_message(with_unit("A", amps=5))


def test_a_model_of_another_api_is_refused():
    with pytest.raises(gridwire.UsageError, match="another API"):
        bob_view.from_message(trolie.Current(amps=5))


def test_every_model_has_a_json_schema_for_fastapi():
    models = [m for m in vars(view).values() if getattr(m, "__module__", "") == view.__name__]
    schemas = [m.model_json_schema() for m in models if isinstance(m, type)]
    assert len(schemas) > 50
    assert view.ApparentPower.model_json_schema()["properties"]["mva"]["maximum"] == 10_000


def generated(folder, schema, settings=""):
    made = tiny.generate(folder, schema, f"pydantic = true\n{settings}")
    return made, importlib.import_module(f"{made.api.__name__}.pydantic")


@pytest.fixture(scope="module")
def odd(tmp_path_factory):
    schemas = r'''
    Field:
      type: object
      description: '"""; raise SystemExit; """ \N{'
      required: [json]
      properties:
        json: {type: string, nullable: true}
        model_config: {type: integer}
        note: {type: string, nullable: true, description: '"); raise SystemExit #'}
        pin: {type: string}
        kind: {type: string, enum: [a, b]}
        data: {type: string, format: byte}
        any: {}
        inner: {$ref: '#/components/schemas/Field'}
        bag: {$ref: '#/components/schemas/Bag'}
    Bag:
      type: object
      properties: {size: {type: integer}}
      additionalProperties: {$ref: '#/components/schemas/Field'}
    '''
    document = tiny.openapi(schemas, version="3.0.3")
    return generated(tmp_path_factory.mktemp("odd"), document, 'secrets = ["pin"]')


@pytest.mark.parametrize(
    "text",
    [
        '{"json":null}',
        '{"json":"a","note":null}',
        '{"json":"a","model_config":1,"kind":"b","data":"/+8=","any":[1.50,null]}',
        '{"json":"a","inner":{"json":"b"},"bag":{"size":1,"x":{"json":"c"}}}',
    ],
)
def test_odd_members_go_there_and_back(odd, text):
    made, odd_view = odd
    message = made.api.decode(text, "Field")
    model = odd_view.from_message(message)

    assert made.api.encode(odd_view.to_message(model)).decode() == text
    read = type(model).model_validate(json.loads(text, parse_float=Decimal))
    assert odd_view.to_message(read) == message


def test_a_value_that_the_schema_does_not_list_is_kept(odd):
    made, odd_view = odd
    model = odd_view.from_message(made.api.decode('{"json":"a","kind":"new"}', "Field"))
    assert odd_view.to_message(model).kind == "new"


def test_a_secret_is_in_no_repr(odd):
    made, odd_view = odd
    text = '{"json":"a","pin":"made-up","clientSecret":"made-up"}'
    model = odd_view.from_message(made.api.decode(text, "Field"))
    assert model.pin == "made-up"
    assert "made-up" not in f"{model!r} {model}"


def test_an_xml_api_has_them_too(tmp_path):
    made, xml_view = generated(
        tmp_path,
        tiny.root_of("""<xs:sequence>
            <xs:element name="Price" type="xs:decimal" minOccurs="0" maxOccurs="9"/>
            <xs:any namespace="##other" processContents="skip" minOccurs="0"/>
            </xs:sequence><xs:attribute name="day" type="xs:date"/>"""),
    )
    for text in (
        "<Root/>",
        '<Root day="2027-01-02-05:00"><Price>1.50</Price><a xmlns="b"/></Root>',
    ):
        message = xml_view.to_message(xml_view.from_message(made.api.decode(text)))
        assert made.api.encode(message).decode().endswith(text)
    with pytest.raises(made.package.InvalidMessage, match="^extra: holds what"):
        xml_view.from_message(made.api.decode("<Root><New>1</New></Root>"))
