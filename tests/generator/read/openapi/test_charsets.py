"""A request's bytes are what its labels say."""

import pytest

from support.tiny import generate, openapi, refusal

from .test_bodies import parts_of

LABELS = openapi(paths="""
/text:
  post:
    operationId: text
    requestBody:
      content:
        text/csv; charset=iso-8859-1: {schema: {type: string}}
        text/plain: {schema: {type: string}}
        application/json; charset=utf-16-le: {schema: {type: array, items: {type: string}}}
    responses: {'204': {description: Taken}}
/pairs:
  post:
    operationId: pairs
    requestBody:
      content:
        application/x-www-form-urlencoded; charset=iso-8859-1:
          schema: {type: object, properties: {note: {type: string}}}
    responses: {'204': {description: Taken}}
/parts:
  post:
    operationId: parts
    requestBody:
      content:
        multipart/form-data:
          schema:
            type: object
            properties:
              note: {type: string}
              meta: {type: object, properties: {unit: {type: string}}}
              tags: {type: array, items: {type: string}}
          encoding:
            note: {contentType: text/plain; charset=iso-8859-1}
            meta: {contentType: application/xml}
            tags: {contentType: application/json, explode: false}
    responses: {'204': {description: Taken}}
""")
DECLARED = '<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>'


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    return generate(tmp_path_factory.mktemp("labels"), LABELS, 'waive = ["application/xml field"]')


@pytest.fixture
def client(tiny, server):
    server.reply(status=204)
    with tiny.api.Client(server.url) as opened:
        yield opened


@pytest.mark.parametrize(
    ("body", "chosen", "label", "data"),
    [
        ("é", "text/csv", "text/csv; charset=iso-8859-1", b"\xe9"),
        ("é", "text/plain", "text/plain", b"\xc3\xa9"),
        ("€", "text/plain; charset=cp1252", "text/plain; charset=cp1252", b"\x80"),
        (DECLARED, "text/plain", "text/plain", DECLARED.encode("latin-1")),
        ([], None, "application/json; charset=utf-16-le", b"[\0]\0"),
    ],
)
def test_a_body_is_in_the_charset_that_it_names(client, server, body, chosen, label, data):
    client.text(body=body, content_type=chosen)
    assert (server.seen[0].headers["Content-Type"], server.seen[0].body) == (label, data)


def test_a_url_encoded_form_is_in_its_charset(client, server):
    client.pairs(note="é %C3&")
    assert server.seen[0].body == b"note=%E9%20%25C3%26"


def test_each_part_is_what_its_label_says(client, server):
    client.parts(note="é", meta="<meta/>", tags=["a", "b"])
    assert [(name, str(label), data) for name, _, label, data in parts_of(server.seen[0])] == [
        ("note", 'text/plain; charset="iso-8859-1"', b"\xe9"),
        ("meta", "application/xml", b"<meta/>"),
        ("tags", "None", b"a,b"),
    ]


def test_what_the_charset_cannot_say_is_not_sent(tiny, client, server):
    for send in (client.pairs, client.parts):
        with pytest.raises(tiny.package.InvalidMessage, match="note: .*iso-8859-1 lacks"):
            send(note="€")
    with pytest.raises(tiny.package.InvalidMessage, match="unknown charset"):
        client.text(body="a", content_type="text/plain; charset=runes")
    with pytest.raises(tiny.package.UsageError, match="UTF-8"):
        client.upload(client.text, ["a"], body=[])
    assert not server.seen


def test_an_object_in_xml_needs_a_waiver(tmp_path):
    assert "application/xml field" in refusal(tmp_path, LABELS)
