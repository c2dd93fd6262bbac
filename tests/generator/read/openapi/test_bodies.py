"""Twins of JSON, forms, queries in paths and Swagger 2.0, as a stub on loopback sees them."""

import email.policy
from datetime import date
from decimal import Decimal
from email.parser import BytesParser
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

from support.tiny import generate_from

HERE = Path(__file__).parent
APIS = {
    "weir": ("weir.yaml", 'secrets = ["password"]'),
    "waived": ("weir.yaml", 'waive = ["multipart/form-data body", "text/csv body"]'),
    "swagger": ("swagger.yaml", ""),
}


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    folder = tmp_path_factory.mktemp("published")
    for name, (schema, settings) in APIS.items():
        (folder / "specs" / name).mkdir(parents=True)
        (folder / "specs" / name / schema).write_bytes((HERE / schema).read_bytes())
        (folder / "specs" / name / "api.toml").write_text(f'schema = "{schema}"\n{settings}')
    return generate_from(folder / "specs", folder, api="weir")


@pytest.fixture
def client_of(tiny, server):
    def client(name, **settings):
        module = __import__(f"{tiny.package.__name__}.{name}", fromlist=["Client"])
        opened.append(module.Client(server.url, **settings))
        return opened[-1], module

    opened = []
    yield client
    for one in opened:
        one.close()


@pytest.fixture
def weir(client_of):
    return client_of("weir")[0]


def parts_of(seen):
    """As the standard library's MIME parser reads them."""
    head = f"Content-Type: {seen.headers['Content-Type']}\r\n\r\n".encode()
    message = BytesParser(policy=email.policy.HTTP).parsebytes(head + seen.body)
    assert not message.defects
    return [
        (
            part.get_param("name", header="Content-Disposition"),
            part.get_filename(),
            part["Content-Type"],
            part.get_payload(decode=True),
        )
        for part in message.iter_parts()
    ]


@pytest.mark.parametrize("label", ["application/json", "text/plain"])
def test_json_is_the_default_wherever_it_is_listed(tiny, server, weir, label):
    server.reply('{"level": 1.50}', label)
    assert weir.read_gauge(site="A") == tiny.api.Gauge(level=Decimal("1.50"))
    assert server.seen[0].headers["Accept"] == "application/json"


@pytest.mark.parametrize(
    ("media_type", "text", "charset"),
    [
        ("text/csv", "level\r\n1.50\r\n", "utf-8"),
        ("text/plain", '{"level": 1.50}', "utf-8"),
        ("application/xml", '<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>', "latin-1"),
    ],
)
def test_a_twin_is_text_when_asked_for(server, weir, media_type, text, charset):
    server.reply(text.encode(charset), media_type)
    assert weir.read_gauge(site="A", accept=media_type) == text
    assert server.seen[0].headers["Accept"] == media_type


def test_a_parameter_may_ask_for_a_twin(server, weir):
    server.reply("level\n1.5\n", "text/csv")
    assert weir.read_gauge(site="A", format="csv") == "level\n1.5\n"


@pytest.mark.parametrize("label", ["text/plain", "application/xml", "text/csv"])
def test_a_twin_that_nobody_asked_for_is_no_result(tiny, server, weir, label):
    server.reply("<down/>", label)
    with pytest.raises(tiny.package.UnreadableReply, match="<down/>"):
        weir.read_gauge(site="A")


def test_a_request_with_twins_is_sent_as_json(tiny, server, weir):
    server.reply(status=204)
    weir.set_gauge(site="A", body=tiny.api.Gauge(level=Decimal(1)))
    (seen,) = server.seen
    assert (seen.headers["Content-Type"], seen.body) == ("application/json", b'{"level":1}')


def test_a_reply_against_the_schema_points_to_overlays(tiny, server, weir):
    server.reply('{"rows": [["A", 1.5]]}', "application/json")
    with pytest.raises(tiny.package.UnreadableReply, match="(?s)rows: expected.*overlays"):
        weir.read_gauge(site="A")


@pytest.mark.parametrize(
    ("day", "query"), [(None, ""), (date(2026, 1, 2), "&day=2026-01-02")], ids=["absent", "given"]
)
def test_a_query_in_a_path_is_joined_with_the_parameters(server, weir, day, query):
    server.reply("1", "application/json")
    assert weir.level(site="a&b={c}#?", day=day) == 1
    assert server.seen[0].target == f"/?action=level&site=a%26b%3D%7Bc%7D%23%3F{query}"


def test_a_parameter_that_the_path_fixes_is_sent_once(server, weir):
    server.reply("1", "application/json")
    weir.level(site="a", action="level")
    assert server.seen[0].target == "/?site=a&action=level"


def test_a_content_type_parameter_implies_a_body(server, weir):
    server.reply(status=204)
    weir.send_table(body=b"a,b")
    (seen,) = server.seen
    assert (seen.headers["Content-Type"], seen.body) == ("text/csv", b"a,b")


def test_a_url_encoded_form(tiny, server, weir):
    server.reply(status=204)
    gauge = tiny.api.Gauge(level=Decimal("1.50"))
    weir.log_in(user="é &=+", sites=[1, 2], scopes=["read", "bid"], gauge=gauge)
    (seen,) = server.seen
    assert seen.headers["Content-Type"] == "application/x-www-form-urlencoded"
    assert parse_qsl(seen.body.decode(), strict_parsing=True) == [
        ("user", "é &=+"),
        ("sites", "1"),
        ("sites", "2"),
        ("scopes", "read bid"),
        ("gauge", '{"level":1.50}'),
    ]


def test_a_multipart_form(tiny, server, weir):
    server.reply(status=201)
    weir.send_survey(
        table=b"a,b\r\n--\r\n\xff",
        photos=[("wehr é.png", b"\x89PNG", "image/png"), ("b", b"")],
        depth=Decimal("2.50"),
        note="one\ntwo & %20",
        tags=["a,b", "c"],
        gauge=tiny.api.Gauge(level=Decimal(1)),
    )
    assert parts_of(server.seen[0]) == [
        ("table", "table", "text/csv", b"a,b\r\n--\r\n\xff"),
        ("photos", "wehr é.png", "image/png", b"\x89PNG"),
        ("photos", "b", "application/octet-stream", b""),
        ("depth", None, None, b"2.50"),
        ("note", None, None, b"one\ntwo & %20"),
        ("tags", None, None, b"a,b"),
        ("tags", None, None, b"c"),
        ("gauge", None, "application/json", b'{"level":1}'),
    ]


@pytest.mark.parametrize(
    ("method", "arguments", "fault"),
    [
        ("log_in", {"user": "far too long"}, "user: .*at most 8"),
        ("log_in", {"user": None}, "user: is required"),
        ("log_in", {"user": "a", "scopes": ["a b"]}, "scopes: an item holds ' '"),
        ("log_in", {"user": "a", "password": "\ud800"}, "password: "),
        ("send_survey", {"table": "a,b"}, "table: expected bytes"),
        ("send_survey", {"table": ('a"\r\nX: y', b"")}, "table: a name in a multipart form"),
        ("send_survey", {"table": ("a", b"", "text/csv\r\nX: y")}, "table: a header takes"),
        ("send_survey", {"table": b"", "photos": b"x"}, "photos: expected a list of files"),
    ],
)
def test_a_faulty_form_is_not_sent(tiny, server, weir, method, arguments, fault):
    with pytest.raises(tiny.package.InvalidMessage, match=fault):
        getattr(weir, method)(**arguments)
    assert not server.seen


@pytest.mark.parametrize("password", ["s3&", "long s3&cret"])
def test_a_secret_field_is_kept_out_of_the_audit(server, client_of, password):
    exchanges = []
    client, _ = client_of("weir", on_exchange=exchanges.append)
    server.reply(status=204)
    client.log_in(user="ann", password=password)
    client.send_survey(table=b"rows", password=password)
    assert [b"s3" in seen.body for seen in server.seen] == [True, True]
    bodies = [exchange.request.body for exchange in exchanges]
    assert bodies[0] == b"user=ann&password=[redacted]"
    assert b"rows" in bodies[1] and b"s3" not in bodies[1]


@pytest.mark.parametrize("content_type", [None, "multipart/form-data; boundary=b"])
def test_a_waived_form_may_be_given_as_bytes(tiny, server, client_of, content_type):
    client, _ = client_of("waived")
    server.reply(status=201)
    body = b'--b\r\nContent-Disposition: form-data; name="table"\r\n\r\n1\r\n--b--\r\n'
    client.send_survey(body=body, content_type=content_type)
    client.send_survey(table=b"1")
    assert [parts_of(seen)[0][::3] for seen in server.seen] == [("table", b"1")] * 2
    with pytest.raises(tiny.package.UsageError, match="not both"):
        client.send_survey(body=body, table=b"1")


def test_swagger_parameters_and_replies(server, client_of):
    client, api = client_of("swagger")
    server.reply('[{"level": null, "work": {"kind": "Pump", "kw": 5}}]', "application/json")
    server.reply("level\n", "text/csv")
    gauges = client.read_gauges(sites=["a", "b"], hours=[1, 2], days=[3, 4], kinds=["x", "y"])
    assert gauges == [api.Gauge(level=None, work=api.Pump(kind="Pump", kw=5))]
    assert server.seen[0].target == "/gauges/a,b?hours=1,2&days=3&days=4&kinds=x%7Cy"
    assert client.read_gauges(sites=["a"], accept="text/csv") == "level\n"
    assert {"BasicAuth", "OAuth2ClientCredentials"} <= set(api.__all__)


def test_swagger_bodies(server, client_of):
    client, api = client_of("swagger")
    server.reply("[]", "application/json")
    assert client.set_gauge(sites=["a"], body=api.Gauge(level=Decimal("1.0"))) == []
    assert client.send_survey(table=("t.csv", b"1"), hours=[1, 2]) == b"[]"
    assert server.seen[0].body == b'{"level":1.0}'
    assert parts_of(server.seen[1]) == [
        ("table", "t.csv", "application/octet-stream", b"1"),
        ("hours", None, None, b"1,2"),
    ]
