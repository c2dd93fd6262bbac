"""Small OpenAPI inputs that break other generators, each with the right result."""

from datetime import UTC, date, datetime
from decimal import Decimal

import pytest

from support.tiny import generate, openapi

SCHEMAS = """
Price:
  type: object
  properties:
    amount: &number {type: number}
    ratio: {<<: *number, format: float}
    day: {type: string, format: date, default: 2026-01-01}
    at: {type: string, format: date-time}
    state: {type: string, enum: [YES, NO, ON, OFF, 12:30, 2026-01-01]}
    count: &number {type: integer}
    total: *number
Limit:
  oneOf:
    - {$ref: '#/components/schemas/Power'}
    - {$ref: '#/components/schemas/PowerWithFactor'}
Power:
  {type: object, additionalProperties: false, required: [mw], properties: {mw: {type: number}}}
PowerWithFactor:
  type: object
  additionalProperties: false
  required: [mw, pf]
  properties: {mw: {type: number}, pf: {type: number}}
Base: {type: object, properties: {note: {type: string}}}
Extended:
  allOf:
    - {$ref: '#/components/schemas/Base'}
    - {required: [mw], properties: {mw: {type: number, x-aliases: [MW]}}}
Bid:
  type: object
  required: [id, mw]
  properties: {id: {type: string, readOnly: true}, mw: {type: number}}
Problem: {type: object, required: [title], properties: {title: {type: string}}}
"""
PATHS = """
/limit:
  get:
    operationId: getLimit
    responses:
      '200':
        description: The limit.
        content:
          application/vnd.limit+json: {schema: {$ref: '#/components/schemas/Power'}}
          application/vnd.limit+json; pf=true: {schema: {$ref: '#/components/schemas/PowerWithFactor'}}
      default:
        description: No limit.
        content: {application/problem+json: {schema: {$ref: '#/components/schemas/Problem'}}}
/bids:
  post:
    operationId: placeBid
    requestBody: &bid
      content: {application/json: {schema: {$ref: '#/components/schemas/Bid'}}}
    responses:
      '201': {<<: *bid, description: Placed.}
"""


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    return generate(tmp_path_factory.mktemp("openapi"), openapi(SCHEMAS, PATHS))


@pytest.mark.parametrize("digits", ["0.3", "40.000", "12345678901234567.1", "7"])
@pytest.mark.parametrize("member", ["amount", "unknown"])
def test_a_decimal_keeps_its_digits(tiny, member, digits):
    data = f'{{"{member}":{digits}}}'.encode()
    assert tiny.api.encode(tiny.api.decode(data, tiny.api.Price)) == data


def test_only_a_float_is_a_float(tiny):
    price = tiny.api.decode(b'{"amount": 1E+2, "ratio": 2, "total": 3}', tiny.api.Price)
    assert [type(v) for v in (price.amount, price.ratio, price.total)] == [Decimal, float, int]
    assert tiny.api.encode(price) == b'{"amount":100,"ratio":2,"total":3}'


@pytest.mark.parametrize("value", [float("nan"), float("inf"), True, "1"])
def test_json_has_no_such_number(tiny, value):
    with pytest.raises(tiny.package.InvalidMessage, match="^ratio: "):
        tiny.api.encode(tiny.api.Price(ratio=value), strict=False)


def test_yaml_is_read_as_version_12(tiny):
    assert list(tiny.api.PriceState) == ["YES", "NO", "ON", "OFF", "12:30", "2026-01-01"]


@pytest.mark.parametrize("news", ["", ',"kV":400'])
def test_a_union_goes_by_the_members_present(tiny, news):
    data = f'{{"mw":170,"pf":1.0{news}}}'.encode()
    limit = tiny.api.decode(data, "Limit")
    assert (type(limit), limit.pf) == (tiny.api.PowerWithFactor, Decimal("1.0"))
    assert tiny.api.encode(limit, strict=False) == data
    assert type(tiny.api.decode(b'{"mw":170}', "Limit")) is tiny.api.Power


def test_a_closed_object_refuses_a_new_member_under_strict(tiny):
    with pytest.raises(tiny.package.InvalidMessage, match="^kV: "):
        tiny.api.decode(b'{"mw":170,"kV":400}', "Limit", strict=True)


def test_all_of_may_add_a_required_member_after_an_optional_one(tiny):
    assert tiny.api.encode(tiny.api.Extended(mw=Decimal(1))) == b'{"mw":1}'
    with pytest.raises(tiny.package.InvalidMessage, match="^mw: is required"):
        tiny.api.decode(b'{"note": "x"}', tiny.api.Extended)


def test_an_alias_is_written_under_its_main_name(tiny):
    assert tiny.api.encode(tiny.api.decode(b'{"MW":1}', tiny.api.Extended)) == b'{"mw":1}'
    assert tiny.api.decode(b'{"MW":1,"mw":2}', tiny.api.Extended).extra == {"MW": 1}


def test_a_null_that_the_schema_does_not_allow_means_absent(tiny):
    base = tiny.api.decode(b'{"note":null}', tiny.api.Base)
    assert (base.note, tiny.api.encode(base)) == (None, b"{}")


@pytest.mark.parametrize(
    ("media_type", "model"),
    [
        ("application/vnd.limit+json", "Power"),
        ("application/vnd.limit+json; charset=UTF-8", "Power"),
        ('Application/VND.limit+json;charset=UTF-8;PF="true"', "PowerWithFactor"),
    ],
)
def test_a_reply_is_decoded_by_its_own_media_type(tiny, server, connect, media_type, model):
    server.reply('{"mw": 1, "pf": 1}', media_type)
    assert type(connect(tiny.api, server.url).get_limit()).__name__ == model


def test_the_chosen_media_type_is_asked_for(tiny, server):
    server.reply('{"mw": 1, "pf": 1}', "application/vnd.limit+json; pf=true")
    with tiny.api.Client(server.url) as client:
        client.get_limit(accept="application/vnd.limit+json; pf=true")
        with pytest.raises(tiny.package.UsageError):
            client.get_limit(accept="application/vnd.limit+json; pf=maybe")
    (seen,) = server.seen
    assert seen.headers["Accept"] == "application/vnd.limit+json; pf=true, application/problem+json"


def test_a_gateways_text_is_kept_on_the_error(tiny, server, connect):
    server.reply("upstream is down", "text/plain", 502)
    with pytest.raises(tiny.package.Refused, match="upstream is down") as raised:
        connect(tiny.api, server.url, retry=tiny.package.Retry(attempts=1)).get_limit()
    assert (raised.value.body, raised.value.detail) == (b"upstream is down", None)


def test_a_documented_error_is_typed(tiny, server, connect):
    server.reply('{"title": "None yet"}', "application/problem+json", 404)
    with pytest.raises(tiny.api.ProblemError, match="None yet") as raised:
        connect(tiny.api, server.url).get_limit()
    assert raised.value.detail == tiny.api.Problem(title="None yet")


def test_references_resolve_against_the_file_that_holds_them(tmp_path):
    files = {
        "paths/{id}.yaml": "get: {operationId: get, responses: {$ref: '../parts/replies.yaml#/all'}}",
        "parts/replies.yaml": "all: {'200': {description: x, headers: {$ref: 'none.json'}, "
        "content: {application/json: {schema: {$ref: 'types/line.yaml'}}}}}",
        "parts/none.json": "{}",
        "parts/types/line.yaml": "properties: {mw: {$ref: '../../schema.yaml#/components/schemas/Mw'}}",
    }
    api = generate(
        tmp_path, openapi("Mw: {type: number}", "/a: {$ref: 'paths/{id}.yaml'}"), "", files
    ).api
    assert api.decode(b'{"mw": 1.0}', "application/json") == api.Line(mw=Decimal("1.0"))


def test_a_read_only_member_is_required_in_replies_alone(tiny, server):
    server.reply('{"id": "7", "mw": 1}', "application/json", 201)
    server.reply('{"mw": 1}', "application/json", 201)
    with tiny.api.Client(server.url) as client:
        assert client.place_bid(body=tiny.api.Bid(mw=Decimal(1))).id == "7"
        with pytest.raises(tiny.package.UnreadableReply, match="id: is required in a reply"):
            client.place_bid(body=tiny.api.Bid(mw=Decimal(1)))
    assert server.seen[0].body == b'{"mw":1}'


def test_a_default_is_typed_and_never_written_in(tiny):
    assert date(2026, 1, 1) == tiny.api.Price.DEFAULT_DAY
    assert tiny.api.encode(tiny.api.decode(b"{}", tiny.api.Price)) == b"{}"


def test_a_naive_time_is_refused_both_ways(tiny):
    with pytest.raises(tiny.package.InvalidMessage, match="no time zone"):
        tiny.api.encode(tiny.api.Price(at=datetime(2026, 1, 1)), strict=False)
    with pytest.raises(tiny.package.InvalidMessage, match="no offset"):
        tiny.api.decode(b'{"at": "2026-01-01T00:00:00"}', tiny.api.Price)


@pytest.mark.parametrize(
    ("text", "standard"), [("06:00Z", "06:00:00Z"), ("01:00-5:00", "01:00:00-05:00")]
)
def test_a_loose_spelling_of_a_time_is_read_and_written_as_the_standard_has_it(
    tiny, text, standard
):
    price = tiny.api.decode(f'{{"at":"2026-01-01T{text}"}}', tiny.api.Price)
    assert price.at == datetime(2026, 1, 1, 6, tzinfo=UTC)
    assert tiny.api.encode(price) == f'{{"at":"2026-01-01T{standard}"}}'.encode()
