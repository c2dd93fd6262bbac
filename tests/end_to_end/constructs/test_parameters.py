"""Parameter styles, as in the OpenAPI specification's table of examples, and security schemes."""

import base64
import json
from datetime import datetime, timedelta, timezone

import pytest

from support.tiny import generate, openapi

COLOURS, RGB = ["blue", "black"], {"R": 100, "G": 200}
SCHEMAS = {str: {"type": "string"}, list: {"type": "array", "items": {}}, dict: {"type": "object"}}
STYLES = [
    ("path", "simple", False, COLOURS, "blue,black"),
    ("path", "simple", False, RGB, "R,100,G,200"),
    ("path", "simple", True, RGB, "R=100,G=200"),
    ("path", "label", False, COLOURS, ".blue,black"),
    ("path", "label", True, COLOURS, ".blue.black"),
    ("path", "label", True, RGB, ".R=100.G=200"),
    ("path", "matrix", False, "blue", ";color=blue"),
    ("path", "matrix", False, RGB, ";color=R,100,G,200"),
    ("path", "matrix", True, COLOURS, ";color=blue;color=black"),
    ("path", "matrix", True, RGB, ";R=100;G=200"),
    ("query", "form", False, COLOURS, "color=blue,black"),
    ("query", "form", True, COLOURS, "color=blue&color=black"),
    ("query", "form", True, RGB, "R=100&G=200"),
    ("query", "spaceDelimited", False, COLOURS, "color=blue%20black"),
    ("query", "pipeDelimited", False, COLOURS, "color=blue%7Cblack"),
    ("query", "deepObject", True, RGB, "color%5BR%5D=100&color%5BG%5D=200"),
    ("header", "simple", False, COLOURS, "blue,black"),
    ("header", "simple", True, RGB, "R=100,G=200"),
    ("cookie", "form", False, COLOURS, "color=blue,black"),
]
NOTHING = {"204": {"description": "Done."}}


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    paths = {}
    for number, (location, style, explode, value, _) in enumerate(STYLES):
        parameter = {"name": "color", "in": location, "style": style, "explode": explode}
        parameter |= {"required": True, "schema": SCHEMAS[type(value)]}
        path = f"/{number}/" + ("{color}" if location == "path" else "")
        operation = {"operationId": f"style{number}", "parameters": [parameter]}
        paths[path] = {"get": {**operation, "responses": NOTHING}}
    text = {"schema": SCHEMAS[str]}
    parameters = [
        {"name": "id", "in": "path", "required": True, **text},
        {"name": "id", "in": "query", **text},
        {"name": "X-Note", "in": "header", **text},
        {"name": "from", "in": "query", "schema": {"type": "string", "format": "date-time"}},
        {
            "name": "where",
            "in": "query",
            "content": {"application/json": {"schema": SCHEMAS[dict]}},
        },
    ]
    paths["/lines/{id}/limit"] = {"parameters": parameters, "get": {"responses": NOTHING}}
    files = {"requestBody": {"content": {"text/csv": text}}}
    files["responses"] = {"200": {"description": "A file.", "content": {"application/pdf": {}}}}
    paths["/files"] = {"post": files}
    schemes = """  securitySchemes:
    key: {type: apiKey, in: query, name: key}
    basic: {type: http, scheme: basic}
    oauth: {type: oauth2, flows: {clientCredentials: {tokenUrl: /token, scopes: {}}}}
"""
    return generate(tmp_path_factory.mktemp("styles"), openapi(paths=json.dumps(paths)) + schemes)


@pytest.fixture
def client(tiny, server):
    server.reply(status=204)
    with tiny.api.Client(server.url) as opened:
        yield opened


@pytest.mark.parametrize(("number", "style"), list(enumerate(STYLES)), ids=str)
def test_each_style(client, server, number, style):
    location, _, _, value, expected = style
    getattr(client, f"style{number}")(color=value)
    (seen,) = server.seen
    sent = {
        "path": seen.target.removeprefix(f"/{number}/"),
        "query": seen.target.partition("?")[2],
        "header": seen.headers["color"],
        "cookie": seen.headers["Cookie"],
    }
    assert sent[location] == expected


@pytest.mark.parametrize(
    ("text", "segment"),
    [
        ("a/b", "a%2Fb"),
        ("..", "%2E%2E"),
        (".", "%2E"),
        ("a?b#c", "a%3Fb%23c"),
        ("%2F é", "%252F%20%C3%A9"),
    ],
)
def test_a_path_segment_stays_one_segment(client, server, text, segment):
    client.get_lines_by_id_limit(id_path=text)
    assert server.seen[0].target == f"/lines/{segment}/limit"


def test_query_values_stay_values(client, server):
    moment = datetime(2026, 1, 1, tzinfo=timezone(timedelta(hours=1)))
    client.get_lines_by_id_limit(id_path="1", id_query="a&b=c +", from_=moment, where={"a": 1})
    assert server.seen[0].target.partition("?")[2].split("&") == [
        "id=a%26b%3Dc%20%2B",
        "from=2026-01-01T00:00:00%2B01:00",
        "where=%7B%22a%22:1%7D",
    ]


@pytest.mark.parametrize(
    "arguments",
    [
        {"id_path": ""},
        {"id_path": None},
        {"id_path": 1},
        {"id_path": "1", "x_note": "a\r\nX-Evil: 1"},
    ],
)
def test_what_cannot_be_sent_as_it_is_is_not_sent(tiny, client, server, arguments):
    with pytest.raises(tiny.package.InvalidMessage):
        client.get_lines_by_id_limit(**arguments)
    assert server.seen == []


def test_a_header_item_cannot_become_two(tiny, client):
    with pytest.raises(tiny.package.InvalidMessage, match="color"):
        client.style16(color=["a,b"])


def test_text_and_binary_bodies(client, server):
    server.replies.clear()
    server.reply(b"%PDF\xff", "application/pdf")
    assert client.post_files(body="é;1") == b"%PDF\xff"
    assert server.seen[0].body == "é;1".encode()


def test_each_security_scheme_has_its_credentials(tiny, server):
    api = tiny.api
    server.reply(status=204)
    server.reply(status=204)
    server.reply('{"access_token": "issued"}', "application/json")
    server.reply(status=204)
    oauth = api.OAuth2ClientCredentials(f"{server.url}/token", "me", "secret")
    for auth in (api.ApiKeyAuth("k&1", "key", "query"), api.BasicAuth("me", "pé"), oauth):
        with api.Client(server.url, auth=auth) as client:
            client.get_lines_by_id_limit(id_path="1")
    key, basic, token, bearer = server.seen
    assert key.target.endswith("?key=k%261")
    assert (
        base64.b64decode(basic.headers["Authorization"].removeprefix("Basic ")) == "me:pé".encode()
    )
    assert (token.target, token.body) == ("/token", b"grant_type=client_credentials")
    assert bearer.headers["Authorization"] == "Bearer issued"
