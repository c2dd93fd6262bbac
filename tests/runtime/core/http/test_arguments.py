"""Arguments that OpenAPI's table of styles leaves open, and headers that are given once."""

import importlib
import json
import re
import typing
from datetime import UTC, datetime
from urllib.parse import unquote

import pytest

from support import tiny

URL = "http://127.0.0.1"
SCHEMAS = """
Paging: {type: object, properties: {page: {type: integer}, sort: {type: array, items: {type: string}}}}
Change:
  type: object
  required: [id]
  properties:
    id: {type: string}
    mw: {type: number}
    shortNote: {type: string}
    paging: {$ref: '#/components/schemas/Paging'}
    tags: {type: object, additionalProperties: {type: string}}
"""
PATHS = """
/find/{spec}:
  get:
    operationId: find
    parameters:
      - {name: spec, in: path, required: true, allowReserved: true, schema: {type: string}}
      - {name: span, in: query, allowReserved: true, schema: {type: string}}
      - {name: paging, in: query, schema: {$ref: '#/components/schemas/Paging'}}
      - {name: filter, in: query, style: deepObject, schema: {type: object}}
      - {name: sid, in: cookie, style: cookie, schema: {type: string}}
    responses: {'204': {description: ok}}
/level:
  get:
    operationId: level
    parameters: [{name: x-v, in: header, required: true, schema: {type: integer, maximum: 9}}]
    responses: {'204': {description: ok}}
  patch:
    operationId: amend
    requestBody:
      required: true
      content:
        application/merge-patch+json: {schema: {$ref: '#/components/schemas/Change'}}
    responses: {'204': {description: ok}}
"""


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    return tiny.generate(tmp_path_factory.mktemp("a"), tiny.openapi(SCHEMAS, PATHS, "3.2.0"))


def request_of(made, method, settings=None, **arguments):
    with made.api.Client(URL, **settings or {}) as client:
        return client.dry_run(getattr(client, method), **arguments)


def test_lists_inside_an_object_are_sent(made):
    paging = made.api.Paging(page=1, sort=["mw", "name"])
    deep = {"fuel": ["WND", "SUN"], "by": [{"column": "a"}, {"column": "b"}]}
    url = request_of(made, "find", spec="x", paging=paging, filter=deep).url
    assert unquote(url).partition("?")[2].split("&") == [
        *("page=1", "sort=mw", "sort=name", "filter[fuel][]=WND", "filter[fuel][]=SUN"),
        *("filter[by][0][column]=a", "filter[by][1][column]=b"),
    ]
    with pytest.raises(made.package.InvalidMessage, match="empty list"):
        request_of(made, "find", spec="x", filter={"fuel": []})


def test_reserved_characters_stay_unless_they_would_end_the_value(made):
    url = request_of(made, "find", spec="a,b/c?d", span="1/2,3&admin=1#+%").url
    assert url == f"{URL}/find/a,b%2Fc%3Fd?span=1/2,3%26admin=1%23%2B%25"


def test_the_cookie_style_escapes_nothing(made):
    assert request_of(made, "find", spec="x", sid="YWJj+/==").headers["Cookie"] == "sid=YWJj+/=="
    for text in ("a; admin=1", "a\r\nb"):
        with pytest.raises(made.package.InvalidMessage, match="sid"):
            request_of(made, "find", spec="x", sid=text)


def test_a_required_header_is_given_once_and_an_argument_outranks_it(made):
    once = {"headers": {"X-V": "3"}}
    assert request_of(made, "level", once).headers["x-v"] == "3"
    assert request_of(made, "level", once, x_v=4).headers["x-v"] == "4"
    for settings in ({}, {"headers": {"x-v": "10"}}):
        with pytest.raises(made.package.InvalidMessage, match="x_v"):
            request_of(made, "level", settings)


def test_a_merge_patch_clears_optional_members_at_any_depth(made):
    null = made.package.NULL
    paging = made.api.Paging(page=null)
    change = made.api.Change(id="7", short_note=null, paging=paging, tags={"a": null, "b": "c"})
    assert json.loads(request_of(made, "amend", body=change).body) == {
        "id": "7",
        "shortNote": None,
        "paging": {"page": None},
        "tags": {"a": None, "b": "c"},
    }
    assert change.short_note is null
    with pytest.raises(made.package.InvalidMessage, match="id"):
        request_of(made, "amend", body=made.api.Change(id=null))


def test_api_toml_gives_headers_but_no_secret(tmp_path):
    schema = tiny.openapi(SCHEMAS, PATHS, "3.2.0")
    made = tiny.generate(tmp_path / "a", schema, '[headers]\nx-v = "2"')
    assert request_of(made, "level").headers["x-v"] == "2"
    assert request_of(made, "level", {"headers": {"X-V": "3"}}).headers["x-v"] == "3"
    assert "is a secret" in tiny.refusal(tmp_path / "b", schema, '[headers]\nX-Api-Key = "k"')


def test_add_guesses_brackets_for_a_filter_that_may_hold_anything(tmp_path):
    paths = """
    /a:
      get:
        operationId: read
        parameters:
          - {name: data, in: query, schema: {type: array, items: {type: string}}}
          - {name: facets, in: query, schema: {type: object}}
        responses: {'204': {description: ok}}
    """
    (tmp_path / "a.yaml").write_text(tiny.openapi(paths=paths))
    run = tiny.run_generator("add", "api", tmp_path / "a.yaml", "--specs", tmp_path / "specs")
    assert "guessed that data, facets" in run.err
    made = tiny.generate_from(tmp_path / "specs", tmp_path)
    url = request_of(made, "read", data=["value"], facets={"respondent": ["A", "B"]}).url
    assert unquote(url) == f"{URL}/a?data[]=value&facets[respondent][]=A&facets[respondent][]=B"


def test_a_time_is_spelled_as_its_pattern_asks_if_it_stays_the_same_instant(tmp_path):
    patterns = {"a": r"^.{10} \d\d:\d\d:\d\d$", "b": r"^.{10}T\d\d$", "c": r"^\d{8}T\d{4}Z$"}
    parameters = [
        {
            "name": n,
            "in": "query",
            "schema": {"type": "string", "format": "date-time", "pattern": p},
        }
        for n, p in patterns.items()
    ]
    read = {"operationId": "read", "parameters": parameters, "responses": {}}
    schema = tiny.openapi(paths=json.dumps({"/a": {"get": read}}))
    made = tiny.generate(tmp_path, schema, '[time]\nzone = "America/Chicago"')
    url = request_of(made, "read", **dict.fromkeys("abc", datetime(2026, 5, 4, 11, tzinfo=UTC))).url
    assert unquote(url) == f"{URL}/a?a=2026-05-04 06:00:00&b=2026-05-04T06&c=20260504T1100Z"
    repeated_hour = datetime(2026, 11, 1, 6, tzinfo=UTC)
    for moment in (datetime(2026, 5, 4, 11, 30, tzinfo=UTC), repeated_hour):
        with pytest.raises(made.package.InvalidMessage, match="pattern"):
            request_of(made, "read", b=moment)


def test_swaggers_collection_formats_are_written(tmp_path):
    listed = "type: array, items: {type: string}, collectionFormat"
    schema = f"""swagger: "2.0"
info: {{title: Tiny, version: "1"}}
paths:
  /{{p}}:
    post:
      operationId: send
      parameters:
        - {{name: p, in: path, required: true, {listed}: pipes}}
        - {{name: q, in: query, {listed}: tsv}}
        - {{name: h, in: header, {listed}: ssv}}
        - {{name: f, in: formData, {listed}: tsv}}
      responses: {{"204": {{description: ok}}}}
"""
    sent = request_of(tiny.generate(tmp_path, schema), "send", **dict.fromkeys("pqhf", ("a", "b")))
    assert (sent.url, sent.headers["h"], sent.body) == (f"{URL}/a%7Cb?q=a%09b", "a b", b"f=a%09b")


def test_generate_reports_what_can_never_be_sent(tmp_path):
    paths = """
    /a:
      get:
        parameters:
          - {name: rows, in: query, schema: {type: array, items: {$ref: '#/components/schemas/Paging'}}}
          - {name: change, in: query, schema: {$ref: '#/components/schemas/Change'}}
          - {name: fine, in: query, schema: {$ref: '#/components/schemas/Paging'}}
          - {name: day, in: query, schema: {type: string, format: date, pattern: '^[0-9]{8}$'}}
          - {name: at, in: query, schema: {type: string, format: date-time, pattern: 'Z$'}}
        responses: {'204': {description: ok}}
    """
    specs = tiny.write_spec(tmp_path, tiny.openapi(SCHEMAS, paths))
    run = tiny.run_generator("generate", "--specs", specs, "--out", tmp_path / "out")
    reported = re.findall(r"(\S+) (?:can|may) never be sent", run.err)
    assert sorted(reported) == ["change.paging", "change.tags", "day", "rows"]


def test_the_command_sends_a_patchs_nulls(made, tmp_path, capsys, monkeypatch):
    name, file = made.package.__name__, tmp_path / "patch.json"
    monkeypatch.setenv(f"{name.upper()}_URL", URL)
    main = importlib.import_module(f"{name}.__main__").main
    patch = {"id": "7", "shortNote": None, "paging": {"page": None}, "tags": {"a": None, "b": "c"}}
    for body, code in ((patch, 0), ({"id": None}, 2)):
        file.write_text(json.dumps(body))
        assert main(["call", "api", "amend", "--body", str(file), "--dry-run"]) == code
    assert json.loads(capsys.readouterr().out.partition("\n\n")[2]) == patch


def test_a_patchs_optional_members_admit_null_in_their_annotations(made):
    hints = typing.get_type_hints(made.api.Change)
    assert hints["short_note"] == str | made.package.Null | None and hints["id"] is str
