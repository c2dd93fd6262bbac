"""An API that the command has never heard of has it too."""

import importlib
import json
from functools import partial
from pathlib import Path

import openpyxl
import pytest

from support import tiny

SCHEMAS = """
Reading:
  type: object
  required: [meterId, value]
  properties:
    meterId: {type: string}
    value: {type: number}
    takenAt: {type: string, format: date-time}
Anything: {}
Page:
  type: object
  properties:
    site: {type: string}
    readings: {type: array, items: {$ref: '#/components/schemas/Reading'}}
    note: {type: string}
Site:
  type: object
  properties:
    id: {type: string, maxLength: 1}
    name: {type: string}
    owner: {type: object, properties: {id: {type: string}}}
Meter:
  type: object
  properties:
    siteId: {type: string}
    site: {$ref: '#/components/schemas/Site'}
    siteOwnerId: {type: string}
Region:
  type: object
  properties:
    id: {type: string}
    sitesId: {type: string}
    sites: {type: array, items: {$ref: '#/components/schemas/Site'}}
"""
PATHS = """
/readings:
  get:
    operationId: listReadings
    summary: Lists 100% of the readings.
    parameters:
      - {name: format, in: query, description: How much to say., schema: {enum: [short, long], type: string}}
      - {name: meterIds, in: query, schema: {type: array, items: {type: integer}}}
      - {name: tariffs, in: query, schema: {type: array, items: {type: number}}}
      - {name: phases, in: query, schema: {type: array, items: {type: boolean}}}
      - {name: limit, in: query, example: 25, schema: {type: integer, minimum: 1, maximum: 50, default: 10}}
      - {name: estimated, in: query, schema: {type: boolean}}
      - {name: api_key, in: query, schema: {type: string}}
    responses:
      '200':
        description: ok
        content: {application/json: {schema: {$ref: '#/components/schemas/Page'}}}
  post:
    operationId: addReadings
    parameters: [{name: tariff, in: query, schema: {type: string, enum: ['1.1', '1.10']}}]
    requestBody:
      required: true
      content:
        application/json: {schema: {type: array, items: {$ref: '#/components/schemas/Reading'}}}
    responses: {'204': {description: ok}}
/notes:
  post:
    operationId: addNote
    parameters:
      - {name: tags, in: query, style: deepObject, schema: {type: object, additionalProperties: {type: string}}}
    requestBody: {content: {application/json: {schema: {$ref: '#/components/schemas/Anything'}}}}
    responses: {'204': {description: ok}}
  put:
    operationId: setNote
    requestBody:
      content: {application/json: {schema: {type: object, properties: {text: {type: string}, more: {$ref: '#/components/schemas/Anything'}}}}}
    responses: {'204': {description: ok}}
/meter:
  put:
    operationId: setMeter
    requestBody: {content: {application/json: {schema: {$ref: '#/components/schemas/Meter'}}}}
    responses:
      '200':
        description: ok
        content: {application/json: {schema: {$ref: '#/components/schemas/Meter'}}}
/region:
  get:
    operationId: getRegion
    responses:
      '200':
        description: ok
        content: {application/json: {schema: {$ref: '#/components/schemas/Region'}}}
/photos:
  post:
    operationId: addPhoto
    requestBody:
      required: true
      content:
        multipart/form-data:
          schema:
            type: object
            properties: {photo: {type: string, format: binary}, caption: {type: string}}
    responses: {'204': {description: ok}}
"""
READINGS = '[{"meterId":"007","value":-1.5,"takenAt":"2026-10-25T02:00:00.123456789+01:00"}]'


@pytest.fixture(scope="module")
def main(tmp_path_factory):
    made = tiny.generate(tmp_path_factory.mktemp("fifth"), tiny.openapi(SCHEMAS, PATHS))
    return importlib.import_module(f"{made.package.__name__}.__main__").main


@pytest.fixture
def call(command, main, server):
    return partial(command, "api", main=main, url=server.url)


def test_its_options_come_from_its_schema(call, server):
    assert "Lists 100% of the readings." in call().out
    assert "How much to say." in call("list-readings", "--help").out
    readings = READINGS.replace("789", "780")
    server.reply(f'{{"site": "North", "readings": {readings}}}', "application/json")
    words = ("--arg-format", "LONG", "--meter-ids", 1, 2, "--estimated", "--format", "csv")
    run = call("list-readings", *words, token="ours")
    (seen,) = server.seen
    assert seen.target == "/readings?format=long&meterIds=1&meterIds=2&estimated=true"
    assert seen.headers["Authorization"] == "Bearer ours"
    assert run.out == (
        "site,note,meter_id,value,taken_at\nNorth,,007,-1.5,2026-10-25T02:00:00.123456780+01:00\n"
    )


def test_help_tells_limits_defaults_and_examples(call):
    text = " ".join(call("list-readings", "--help").out.split())
    assert "--limit N Absent means 10. Limits: at least 1, at most 50. For example: 25." in text
    assert "--limit: 51 is above the maximum of 50" in call("list-readings", "--limit", 51).err


@pytest.mark.parametrize("word", ["100,200", "100,200,300", "100 200"])
def test_a_list_in_one_word_is_not_taken_for_a_number(call, word):
    assert "is not a number such as" in call("list-readings", "--meter-ids", word, "--dry-run").err


def test_a_secret_argument_is_not_taken_for_a_login_or_shown(call, server):
    server.reply("{}", "application/json")
    assert call("list-readings", api_key="hunter22").code == 0
    assert server.seen[0].target == "/readings?api_key=hunter22"
    assert "api_key=[redacted]" in call("list-readings", "--dry-run", api_key="hunter22").out


def test_what_follows_a_streamed_list_is_not_lost(call, server, main, monkeypatch):
    results = f"{main.__module__.partition('.')[0]}.core.command.call.results"
    monkeypatch.setattr(f"{results}.STREAMED_FROM", 1)
    readings = [{"meterId": "x" * 100, "value": 1}] * 3000
    server.reply(json.dumps({"readings": readings, "note": "provisional"}), "application/json")
    assert call("list-readings").rows[-1]["note"] == "provisional"


def test_a_body_comes_from_a_template_json_or_standard_input(call, server, write):
    server.reply(status=204)
    call("add-readings", "--template", "a.csv")
    with Path("a.csv").open("a") as file:
        file.write("007,-1.5,2026-10-25T02:00:00.123456789+01:00\n")
    assert call("add-readings", "--body", "a.csv").code == 2
    for name in ("a.csv", write("a.json", READINGS), "-"):
        assert call("add-readings", "--body", name, "--yes", stdin=READINGS.encode()).code == 0
    assert [seen.body.decode() for seen in server.seen] == [READINGS] * 3


def test_maps_and_json_of_any_form(call, server, write):
    server.reply(status=204)
    call("add-note", "--tags", "a=b", "--body", write("a.json", "[1, 2.50]"), "--yes")
    call("set-note", "--body-text", "hello", "--yes")
    assert [(seen.target, seen.body) for seen in server.seen] == [
        ("/notes?tags%5Ba%5D=b", b"[1,2.50]"),
        ("/notes", b'{"text":"hello"}'),
    ]


def test_a_file_in_a_form_goes_as_it_is(call, server, write):
    server.reply(status=204)
    run = call("add-photo", "--photo", write("a.csv", "1;2"), "--caption", "Meter", "--yes")
    assert run.code == 0, run.err
    assert b'filename="a.csv"' in server.seen[0].body and b"\r\n1;2\r\n" in server.seen[0].body


def test_two_members_never_share_a_column(call, server, write):
    site = {"id": "B", "name": "C", "owner": {"id": "D"}}
    meter = {"siteId": "A", "site": site, "siteOwnerId": "E"}
    server.reply(json.dumps(meter), "application/json")
    table = "site_id,site.id,site_name,site.owner_id,site_owner_id\nA,B,C,D,E\n"
    assert call("set-meter", "--body", write("a.csv", table), "--yes").out == table
    assert json.loads(server.seen[0].body) == meter
    run = call("set-meter", "--body", write("a.csv", table.replace("B", "BB")), "--yes")
    assert "row 2, column site.id: has 2 characters" in run.err


def test_an_item_hides_no_column_of_its_message(call, server):
    server.reply('{"id": "A", "sitesId": "B", "sites": [{"id": "C"}]}', "application/json")
    assert call("get-region").out == "id,sites_id,sites.id,name,owner_id\nA,B,C,,\n"


def test_a_list_of_numbers_takes_no_currency(call, write):
    run = call("list-readings", "--tariffs", write("a.csv", "tariffs\n$5\n6 EUR\n"), "--dry-run")
    assert "row 3, column tariffs: is in EUR, but the column has no currency" in run.err


def test_a_workbooks_own_booleans_make_a_list(call):
    book = openpyxl.Workbook()
    for cell in ("phases", True, False):
        book.active.append([cell])
    book.save("a.xlsx")
    assert (
        "phases=true&phases=false" in call("list-readings", "--phases", "a.xlsx", "--dry-run").out
    )


def test_a_choice_beside_the_rows_is_not_taken_from_a_formatted_number(call):
    book = openpyxl.Workbook()
    book.active.append(["tariff", "meterId", "value"])
    book.active.append([1.1, "a", 1])
    book.active["A2"].number_format = "0.00"
    book.save("a.xlsx")
    run = call("add-readings", "--body", "a.xlsx", "--dry-run")
    assert "row 2, column tariff: Excel has turned this text into 1.1" in run.err
