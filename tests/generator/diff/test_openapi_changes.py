"""Changes planted in an OpenAPI document."""

import pytest

from support.tiny import openapi

PATHS = """
/bids/{id}:
  put:
    operationId: putBid
    parameters:
      - {name: id, in: path, required: true, schema: {type: string}}
      - {name: dryRun, in: query, schema: {type: boolean}}
      - {name: tags, in: query, schema: {type: array, items: {type: string}}}
      - {name: X-Trace, in: header, schema: {type: string}}
    requestBody:
      content: {application/json: {schema: {$ref: '#/components/schemas/Bid'}}}
    responses:
      '200':
        description: Done
        content:
          application/v1+json: {schema: {$ref: '#/components/schemas/Receipt'}}
          text/csv: {}
      '404': {description: Unknown}
/ping: {get: {operationId: ping, responses: {'204': {description: Up}}}}
"""
SCHEMAS = """
Bid:
  type: object
  required: [mw]
  properties:
    mw: {type: number, maximum: 999, multipleOf: 0.1}
    note: {type: string, maxLength: 80}
    hours: {type: array, items: {type: integer, minimum: 1}, maxItems: 24}
    side: {$ref: '#/components/schemas/Side'}
Receipt:
  allOf:
    - $ref: '#/components/schemas/Stamped'
    - type: object
      required: [serial]
      properties:
        serial: {type: integer, maximum: 5000}
        side: {$ref: '#/components/schemas/Side'}
        totals: {type: object, additionalProperties: {type: integer}}
        unit:
          oneOf: [$ref: '#/components/schemas/Plant', $ref: '#/components/schemas/Load']
          discriminator: {propertyName: kind}
Stamped:
  type: object
  properties:
    at: {type: string, format: date-time}
Plant: {type: object, required: [kind], properties: {kind: {type: string}, fuel: {type: string}}}
Load: {type: object, required: [kind], properties: {kind: {type: string}}}
Side: {type: string, enum: [buy, sell]}
"""
SCHEMA = openapi(SCHEMAS, PATHS)

PUT, LOAD = "PUT /bids/{id}", "$ref: '#/components/schemas/Load'"
DRY_RUN = "{name: dryRun, in: query, schema: {type: boolean}}"
PING = "/ping: {get: {operationId: ping, responses: {'204': {description: Up}}}}"

# fmt: off
ONE_CHANGE = {
    "request bound tighter": ({"999": "99"}, "Bid/mw", "at most 99", "request"),
    "request bound looser": ({"999": "9999"}, "Bid/mw", "at most 9999", ""),
    "reply bound tighter": ({"5000": "50"}, "Receipt/serial", "at most 50", ""),
    "coarser steps": ({"Of: 0.1": "Of: 0.5"}, "Bid/mw", "multiple of", "request"),
    "finer steps": ({"Of: 0.1": "Of: 0.01"}, "Bid/mw", "multiple of", ""),
    "item bound": ({"minimum: 1": "minimum: 2"}, "Bid/hours", "each: minimum", "request"),
    "unique": ({"Items: 24": "Items: 24, uniqueItems: true"}, "Bid/hours", "unique", "request"),
    "request member required": ({"[mw]": "[mw, note]"}, "Bid/note", "required", "request python"),
    "request member optional": ({"[mw]": "[]"}, "Bid/mw", "became optional", ""),
    "reply member optional": ({"[serial]": "[]"}, "Receipt/serial", "optional", "reply python"),
    "reply member required": ({"[serial]": "[serial, side]"}, "Receipt/side", "required", ""),
    "reply member nullable": (
        {"serial: {type: integer": "serial: {type: [integer, 'null']"},
        "Receipt/serial", "null", "reply python"),
    "request member nullable": ({"type: number": "type: [number, 'null']"}, "Bid/mw", "null", ""),
    "member removed": (
        {"note: {type: string, maxLength: 80}": ""}, "Bid/note", "removed", "request python"),
    "member renamed on the wire": ({"note:": "Note:"}, "Bid/Note", "note to Note", "request"),
    "closed": (
        {"required: [mw]": "required: [mw]\n      additionalProperties: false"},
        "Bid", "other members", "request"),
    "map values": (
        {"Properties: {type: integer}": "Properties: {type: string}"},
        "Receipt/totals", "integer to text", "reply python"),
    "member of a base": ({"date-time": "date"}, "Receipt/at", "date-time to date", "reply python"),
    "value added": ({"[buy, sell]": "[buy, sell, hold]"}, "Side", "value hold added", ""),
    "value removed": ({"[buy, sell]": "[buy]"}, "Side", "value sell removed", "request python"),
    "option added": (
        {LOAD: LOAD + ", {type: object, properties: {kind: {const: line}}}"},
        "Receipt/unit", "tag line added", "python"),
    "tag changed": (
        {"Name: kind": "Name: kind, mapping: {load: '#/components/schemas/Load'}"},
        "Receipt/unit", "tag renamed from Load to load", "reply"),
    "parameter required": (
        {"dryRun,": "dryRun, required: true,"}, f"{PUT} query dryRun", "required", "request python"),
    "parameter removed": ({f"- {DRY_RUN}": ""}, f"{PUT} query dryRun", "removed", "request python"),
    "parameter added": (
        {DRY_RUN: f"{DRY_RUN}\n        - {DRY_RUN.replace('dryRun', 'force')}"},
        f"{PUT} query force", "optional query parameter added", ""),
    "parameter respelled": ({"dryRun": "dry-run"}, f"{PUT} query dry-run", "renamed", "request"),
    "parameter moved": (
        {"dryRun, in: query": "dryRun, in: cookie"}, f"{PUT} cookie dryRun", "cookie", "request"),
    "parameter style": ({"tags,": "tags, explode: false,"}, f"{PUT} query tags", "style", "request"),
    "path parameter renamed": (
        {"{id}": "{key}", "name: id": "name: key"},
        "PUT /bids/{key} path key", "in Python from id to key", "python"),
    "path": ({"/ping": "/health"}, "GET /health", "GET /ping to GET /health", "request"),
    "method": ({"put:": "post:"}, "POST /bids/{id}", "address changed", "request"),
    "operation removed": ({PING: ""}, "GET /ping", "operation removed", "request python"),
    "operation added": (
        {PING: f"{PING}\n  {PING.replace('ping', 'pong')}"}, "GET /pong", "operation added", ""),
    "body required": (
        {"requestBody:": "requestBody:\n        required: true"},
        f"{PUT} request", "body became required", "request python"),
    "request media type": ({"application/json": "x/y+json"}, f"{PUT} request", "x/y", "request"),
    "reply media type": ({"v1+json": "v2+json"}, f"{PUT} reply 200", "v2+json", "reply"),
    "reply media type removed": (
        {"text/csv: {}": ""}, f"{PUT} reply 200", "csv removed", "reply python"),
    "request body added": (
        {"ping,": "ping, requestBody: {required: true, content: {text/csv: {}}},"},
        "GET /ping request", "required body added", "request python"),
    "reply media type added": (
        {"text/csv: {}": "text/csv: {}\n            text/plain: {}"},
        f"{PUT} reply 200", "text/plain added", ""),
    "status": ({"'204'": "'202'"}, "GET /ping reply 202", "204 to 202", ""),
    "failure removed": ({"'404': {description: Unknown}": ""}, PUT, "reply 404 removed", ""),
    "empty success added": (
        {"'404'": "'204': {description: Same}\n        '404'"}, PUT, "204 added", "reply python"),
    "authentication": (
        {"components:\n": "components:\n  securitySchemes: {key: {type: http, scheme: basic}}\n"},
        "the whole API", "basic authentication added", "request"),
}
NO_CHANGE = {
    "comment": {"  Bid:": "  Bid:  # What we send."},
    "components renamed": {"Bid": "Offer", "Side": "Trade", "Receipt": "Slip"},
    "base renamed": {"Stamped": "Dated"},
    "operation id": {"putBid": "replaceBid"},
    "case of a header": {"X-Trace": "x-trace"},
    "order of values": {"[buy, sell]": "[sell, buy]"},
    "same integer bound": {"minimum: 1": "exclusiveMinimum: 0"},
    "version of the document": {"version: '1'": "version: '2'", "3.1.0": "3.1.1"},
}
# fmt: on


@pytest.mark.parametrize("case", ONE_CHANGE.values(), ids=ONE_CHANGE)
def test_one_change(check_planted, case):
    check_planted(SCHEMA, case[0], [case[1:]])


@pytest.mark.parametrize("edits", NO_CHANGE.values(), ids=NO_CHANGE)
def test_no_change(check_planted, edits):
    check_planted(SCHEMA, edits, [])


def test_another_first_media_type_changes_what_a_plain_call_returns(check_planted):
    edits = {"text/csv: {}": "", "application/v1": "text/csv: {}\n            application/v1"}
    check_planted(SCHEMA, edits, [(PUT, "default media type", "python")])


def test_schemas_without_operations_count_as_both(check_planted):
    check_planted(openapi(SCHEMAS), {"5000": "50"}, [("Receipt/serial", "at most 50", "request")])
    check_planted(openapi(SCHEMAS), {"[mw]": "[]"}, [("Bid/mw", "optional", "reply python")])


def test_a_type_that_comes_into_use_is_still_compared(check_planted):
    spare = SCHEMA + "    Spare: {type: object, properties: {left: {}, gone: {}}}\n"
    edits = {
        ", gone: {}": "",
        "note:": "spare: {$ref: '#/components/schemas/Spare'}\n        note:",
    }
    expected = [("Spare/gone", "removed", "request python"), ("Bid/spare", "added", "")]
    check_planted(spare, edits, expected)


def test_a_reply_gains_a_body_unless_its_status_can_have_none(check_planted):
    edits = {"Up}": "Up, content: {text/csv: {}}}"}
    check_planted(SCHEMA, edits, [])
    check_planted(
        SCHEMA.replace("'204'", "'200'"), edits, [("GET /ping reply 200", "body added", "")]
    )


def test_anything_against_a_union(check_planted):
    schema = openapi("Box: {properties: {held: {}}}")
    edits = {"held: {}": "held: {oneOf: [type: string, type: integer]}"}
    check_planted(schema, edits, [("Box/held", "from anything to choice", "request python")])


def test_a_read_only_member_is_neither_allowed_nor_needed_in_a_request(check_planted):
    edits = {"[mw]": "[mw, note]", "maxLength: 80": "maxLength: 80, readOnly: true"}
    check_planted(SCHEMA, edits, [("Bid/note", "became read-only", "request")])
    check_planted(SCHEMA.replace("80}", "80, readOnly: true}"), {"[mw]": "[mw, note]"}, [])


def test_symbols_are_the_names_in_python(planted):
    edits = {"dryRun,": "dryRun, required: true,", "[buy, sell]": "[buy]", "999": "99"}
    symbols = {change["symbol"] for change in planted(SCHEMA, edits)["changes"]}
    assert symbols == {"Client.put_bid(dry_run)", "Side.SELL", "Bid.mw"}


KEY = "key: {type: apiKey, in: header, name: X-Key}"


@pytest.mark.parametrize(
    ("edits", "expected"),
    [
        ({"X-Key": "X-Token"}, [("header X-Key to header X-Token", "request python")]),
        ({"apiKey, in: header": "apiKey, in: query"}, [("to query X-Key", "request python")]),
        ({KEY: KEY + ", other: {type: apiKey, in: query, name: k}"}, [("or query k", "")]),
        ({"X-Key": "x-key"}, []),
    ],
)
def test_the_place_of_an_api_key(check_planted, edits, expected):
    schema = SCHEMA.replace("components:\n", f"components:\n  securitySchemes: {{{KEY}}}\n")
    check_planted(schema, edits, [("the whole API", *change) for change in expected])


@pytest.mark.parametrize(("status", "breaks"), [("200", "reply python"), ("404", "reply")])
def test_a_reply_loses_its_body(check_planted, status, breaks):
    content = ", content: {text/plain: {}}"
    schema = SCHEMA.replace("Up}", f"Up}}, '{status}': {{description: More{content}}}")
    check_planted(schema, {content: ""}, [(f"GET /ping reply {status}", "body removed", breaks)])
