"""`[errors] when`: a refusal inside a JSON reply with status 200."""

import json

import pytest

from support.tiny import generate, openapi, refusal

SCHEMAS = """
Receipt:
  type: object
  required: [id]
  properties:
    id: {type: integer}
    isOk: {type: boolean}
    errorText: {type: string}
    head: {type: object, properties: {resultCode: {type: integer}}}
    rows: {type: array, items: {type: object, properties: {isOk: {type: boolean}, state: {type: string}}}}
"""
PATHS = """
/bids:
  get:
    operationId: look
    responses:
      200: {description: ok, content: {application/json: {schema: {$ref: '#/components/schemas/Receipt'}}}}
  post:
    operationId: submit
    responses:
      200: {description: ok, content: {application/json: {schema: {$ref: '#/components/schemas/Receipt'}}}}
"""
SETTINGS = '[errors]\nwhen = { isOk = false, resultCode = [4, 5] }\ntexts = ["errorText"]'


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    return generate(tmp_path_factory.mktemp("refusals"), openapi(SCHEMAS, PATHS), SETTINGS)


@pytest.fixture
def submit(tiny, server):
    def answered_with(reply):
        server.reply(json.dumps(reply), "application/json")
        with tiny.api.Client(server.url) as client:
            return client.submit()

    return answered_with


@pytest.mark.parametrize(
    ("reply", "code"),
    [
        ({"id": 1, "isOk": False}, "false"),
        ({"id": 1, "head": {"resultCode": 5}}, "5"),
        ({"isOk": False}, "false"),
        ({"id": "none", "head": {"resultCode": 4}}, "4"),
    ],
)
def test_it_is_raised_even_if_it_lacks_what_a_result_requires(tiny, submit, server, reply, code):
    with pytest.raises(tiny.package.Refused, match="Too late") as caught:
        submit(reply | {"errorText": "Too late"})
    assert (caught.value.status, caught.value.codes, len(server.seen)) == (200, (code,), 1)


@pytest.mark.parametrize(
    "more",
    [
        {"id": 1, "rows": [{"isOk": False}, {"isOk": True}]},
        {"rows": [{"state": "taken"}]},
        {"id": 1, "takenIds": [7]},
        {"id": 1, "packed": {"zip": "UEsDBA=="}},
    ],
)
def test_beside_results_it_leaves_a_submits_outcome_unknown(tiny, submit, server, more):
    reply = {"isOk": False, "errorText": "Bad bids"} | more
    with pytest.raises(tiny.package.OutcomeUnknown, match="only in part; Bad bids") as caught:
        submit(reply)
    error = caught.value
    assert not isinstance(error, tiny.package.Refused) and len(server.seen) == 1
    assert (error.codes, error.partial) == (("false",), error.detail)
    assert (json.loads(tiny.api.encode(error.detail)) if "id" in more else error.detail) == reply


def test_reasons_and_empty_parts_are_no_results(tiny, submit):
    reply = {"id": 1, "isOk": False, "rows": [], "data": {}, "why": {"errorText": ["Too late"]}}
    with pytest.raises(tiny.package.Refused):
        submit(reply | {"errors": [{"reason": "closed"}], "Error": ["Too late"]})


def test_a_query_is_refused_whatever_else_the_reply_holds(tiny, server):
    server.reply('{"id": 1, "rows": [{"state": "old"}], "isOk": false}', "application/json")
    with tiny.api.Client(server.url) as client, pytest.raises(tiny.package.Refused):
        client.look()


def test_one_refused_item_does_not_speak_for_the_others(submit):
    assert submit({"id": 1, "isOk": True, "rows": [{"isOk": False}, {"isOk": True}]}).id == 1


def test_an_unreadable_reply_that_does_not_refuse_leaves_the_outcome_unknown(tiny, submit):
    with pytest.raises(tiny.package.OutcomeUnknown):
        submit({"isOk": True})


@pytest.mark.parametrize(
    ("when", "said"),
    [
        ("isOK = false", "no reply has a member isOK"),
        ('state = "bad"', "outside any list"),
        ("isOk = []", "must list"),
    ],
)
def test_a_setting_that_could_never_apply(tmp_path, when, said):
    assert said in refusal(tmp_path, openapi(SCHEMAS, PATHS), f"[errors]\nwhen = {{ {when} }}")


def test_a_stream_raises_it_too(tiny, server):
    server.reply('{"id": 1, "rows": [], "isOk": false}', "application/json")
    refused = pytest.raises(tiny.package.Refused, match="isOk is false")
    with tiny.api.Client(server.url) as client, refused, client.stream(client.look) as rows:
        list(rows)
