"""The sandbox of an added API, which has no hand-written rules. The schemas are model-written."""

import importlib
import json
import re
import shutil
import subprocess
import sys
from decimal import Decimal

import httpx2
import hypothesis
import pytest
import schemathesis
import zeep
from schemathesis.specs.openapi import checks
from zeep.wsse.username import UsernameToken

from support import paged
from support.tiny import generate_from, root_of
from support.wsdl import WSDL, envelope


def ref(name):
    return {"$ref": f"#/components/schemas/{name}"}


def body(schema, media_type="application/json", **more):
    return {"description": "", "content": {media_type: {"schema": schema, **more}}}


def operation(name, reply, *parameters, status="200", **more):
    replies = {status: reply, "401": body(ref("Problem")), "422": body(ref("Problem"))}
    replies["422"]["headers"] = {"X-Id": HEADERS["X-Id"]}
    return {"operationId": name, "parameters": list(parameters), "responses": replies, **more}


def parameter(name, schema, location="query", **more):
    return {"name": name, "in": location, "schema": schema, **more}


def sent(schema, media_type="application/json"):
    return {"required": True, "content": body(schema, media_type)["content"]}


TEXT, WHOLE = {"type": "string"}, {"type": "integer", "minimum": 1}
NUMBERS = {"type": "array", "items": WHOLE}
SPAN = {"type": "object", "properties": {"low": WHOLE, "zone": TEXT}}
BID = {"type": "object", "required": ["mw"], "properties": {"mw": {"type": "number", "maximum": 9}}}
PROBLEM = {"required": ["message"], "properties": {"message": TEXT, "status": {"type": "integer"}}}
FORM = {"type": "object", "required": ["hour"], "properties": {"hour": WHOLE, "note": TEXT}}
UPLOAD = {"type": "object", "properties": {"hour": WHOLE, "file": TEXT | {"format": "binary"}}}
STYLES = [
    parameter("ids", NUMBERS, "path", required=True, style="matrix", explode=True),
    parameter("each", NUMBERS),
    parameter("piped", NUMBERS, style="pipeDelimited", explode=False),
    parameter("deep", ref("Span"), style="deepObject", explode=True),
    parameter("spread", ref("Span")),
    parameter("X-Span", ref("Span"), "header"),
    parameter("desk", WHOLE, "cookie"),
    {"name": "filter", "in": "query", "content": body(ref("Span"))["content"]},
]
NOTHING, BIDS = {"description": ""}, body({"type": "array", "items": ref("Bid")})
ROWS = {"rows": {"type": "object"}, "names": {"type": "array", "items": TEXT}}
TABLE = body({"properties": ROWS}, example={"rows": {}, "names": ["a", "b"]})
TABLE_PAGES = '[[pages]]\noperations = ["table"]\npage = "page"\nitems = "rows"\n[replies]\ntable = {columns = "names", rows = "rows"}'
HEADER_TYPES = {
    "X-Id": TEXT | {"format": "uuid"},
    "X-Left": {"type": "integer", "minimum": 500, "maximum": 502},
    "X-Desk": TEXT | {"pattern": "^[A-Z]{2}-\\d{3}$"},
    "X-State": TEXT | {"enum": ["final"]},
    "X-At": TEXT | {"format": "date-time"},
    "X-Hours": NUMBERS,
    "X-Late": {"type": "boolean"},
}
HEADERS = {name: {"required": True, "schema": schema} for name, schema in HEADER_TYPES.items()}
OAUTH2 = {"clientCredentials": {"tokenUrl": "https://login.example/token", "scopes": {}}}
DOCUMENT = {
    "openapi": "3.0.3",
    "info": {"title": "Desk", "version": "1"},
    "security": [{"basic": []}, {"key": [], "oauth": []}],
    "paths": {
        "/bids": {
            "get": operation("listBids", BIDS | {"headers": HEADERS}, parameter("hour", WHOLE)),
            "post": operation(
                "addBid", body(ref("Bid")), status="201", requestBody=sent(ref("Bid"))
            ),
            "delete": operation("clear", NOTHING, status="204"),
        },
        "/best": {"get": operation("best", body(ref("Bid"), example={"mw": 4.25}), security=[])},
        "/table": {"get": operation("table", TABLE, parameter("page", WHOLE))},
        "/wrong": {"get": operation("wrong", body(ref("Bid"), example={"mw": 99}))},
        "/report": {"get": operation("report", body(TEXT, "text/csv", example="a,b\n"))},
        "/styles/{ids}": {"get": operation("styles", NOTHING, *STYLES, status="204")},
        "/forms": {
            "put": operation(
                "fill", BIDS, requestBody=sent(FORM, "application/x-www-form-urlencoded")
            ),
            "post": operation("attach", BIDS, requestBody=sent(UPLOAD, "multipart/form-data")),
        },
    },
    "components": {
        "schemas": {"Bid": BID, "Problem": PROBLEM | {"type": "object"}, "Span": SPAN},
        "securitySchemes": {
            "basic": {"type": "http", "scheme": "basic"},
            "key": {"type": "apiKey", "in": "header", "name": "X-Key"},
            "oauth": {"type": "oauth2", "flows": OAUTH2},
        },
    },
}
POLICY = """<wsp:Policy xmlns:wsp="http://www.w3.org/ns/ws-policy"
    xmlns:sp="http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702"><sp:SupportingTokens>
    <wsp:Policy><sp:UsernameToken/></wsp:Policy></sp:SupportingTokens></wsp:Policy>"""
FILTERED = {
    **paged.operation("links", paged.PAGE, size=paged.NUMBER, node=TEXT),
    **paged.operation("headed", paged.BARE, size=paged.NUMBER, node=TEXT),
}
STABLE = '[[pages]]\noperations = ["links", "headed"]\nstable = true'
SCHEMAS = {
    "desk": ("schema.json", json.dumps(DOCUMENT), TABLE_PAGES),
    "pages": ("schema.yaml", paged.document(paged.PATHS | FILTERED), paged.SETTINGS + STABLE),
    "orders": ("schema.wsdl", WSDL.replace("<soap:binding ", f"{POLICY}<soap:binding "), ""),
    "certificates": ("schema.xsd", f"<!DOCTYPE schema>{root_of('')}", 'waive = ["DOCTYPE"]'),
}


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    folder = tmp_path_factory.mktemp("any")
    for name, (file, schema, settings) in SCHEMAS.items():
        (folder / "specs" / name).mkdir(parents=True)
        (folder / "specs" / name / file).write_text(schema)
        (folder / "specs" / name / "api.toml").write_text(f'schema = "{file}"\n{settings}')
    tiny = generate_from(folder / "specs", folder, api="desk")
    for name in ("sandbox", *SCHEMAS):
        importlib.import_module(f"{tiny.package.__name__}.{name}")
    return tiny


@pytest.fixture(scope="module")
def acme(tiny):
    return tiny.package


@pytest.fixture(scope="module")
def running(acme):
    with acme.sandbox.Sandbox() as box:
        yield box


@pytest.fixture
def box(running):
    running.reset()
    return running


def desk_client(acme, box, **settings):
    return acme.desk.Client(box.desk.url, auth=acme.BasicAuth("demo", "demo"), **settings)


@pytest.fixture
def desk(acme, box):
    with desk_client(acme, box) as client:
        yield client


@pytest.fixture
def orders(acme, box):
    security = acme.WsSecurity(user="demo", password="demo", digest=True)
    with acme.orders.Client(box.orders.url, security=security) as client:
        yield client


def test_a_reply_is_the_schemas_example_if_that_is_valid_and_else_a_sample(desk):
    assert desk.best().mw == Decimal("4.25")
    assert desk.report() == "a,b\n"
    assert desk.wrong().mw <= 9
    assert desk.list_bids() and desk.clear() is None


def test_required_headers_are_sent_unless_a_test_sets_them(box):
    box.desk.reply_next("list_bids", [], headers={"x-state": "draft"})
    headers = httpx2.get(f"{box.desk.url}/bids", auth=("demo", "demo")).headers
    assert headers["X-State"] == "draft" and 500 <= int(headers["X-Left"]) <= 502


def test_a_bad_request_is_refused_in_the_apis_error_form(box):
    reply = httpx2.post(f"{box.desk.url}/bids", json={"mw": 10}, auth=("demo", "demo"))
    assert reply.status_code == reply.json()["status"] == 422
    assert "mw" in reply.json()["message"] and not box.desk.calls


def test_the_declared_login_is_demanded(acme, box):
    given = box.desk.credentials
    key = acme.ApiKeyAuth(given.api_key)
    grant = acme.OAuth2ClientCredentials(given.token_url, given.client_id, given.client_secret)
    password = acme.OAuth2Password(given.token_url, given.user, given.password, token="id_token")
    for auth in ([key, grant], [key, password], [key, acme.BearerAuth(given.token)]):
        with acme.desk.Client(box.desk.url, auth=auth) as client:
            assert client.list_bids()
    guess = acme.OAuth2Password(given.token_url, given.user, "guess")
    wrong_key = acme.ApiKeyAuth("guess")
    for auth in (None, key, [wrong_key, grant], [key, guess], acme.BasicAuth("demo", "guess")):
        client = acme.desk.Client(box.desk.url, auth=auth)
        with client, pytest.raises(acme.AuthenticationError):
            client.list_bids()
    assert httpx2.get(f"{box.desk.url}/best").status_code == 200


def test_arguments_come_back_from_every_style(acme, box, desk):
    span = acme.desk.Span
    arguments = {
        "ids": [1, 2],
        "each": [3, 4],
        "piped": [5, 6],
        "deep": span(low=7, zone="8"),
        "spread": span(low=9, zone="a b"),
        "x_span": span(low=10),
        "desk": 11,
        "filter": span(zone="é"),
    }
    desk.styles(**arguments)
    desk.fill(hour=3, note="a&b")
    desk.attach(hour=4, file=b"\x00\xff\r\n")
    desk.add_bid(body=acme.desk.Bid(mw=Decimal("1.50")))
    styles, fill, attach, add = box.desk.calls
    assert (styles.method_name, styles.arguments) == ("styles", arguments)
    assert fill.arguments == {"hour": 3, "note": "a&b"}
    assert attach.arguments == {"hour": 4, "file": b"\x00\xff\r\n"}
    assert str(add.body.mw) == "1.50"


@pytest.mark.parametrize("query", ["each=0", "piped=1|x", "deep[low]=0", "low=x", "filter={"])
def test_each_style_is_held_to_the_schema(box, query):
    reply = httpx2.get(f"{box.desk.url}/styles/;ids=1?{query}", auth=("demo", "demo"))
    assert reply.status_code == 422


def test_a_test_sets_the_next_replies(acme, box, desk):
    bids = [acme.desk.Bid(mw=Decimal("-7.125"))]
    box.desk.reply_next("list_bids", bids)
    box.desk.reply_next("list_bids", acme.desk.Problem(message="Closed"), status=422)
    desk.best()
    assert desk.list_bids() == bids
    with pytest.raises(acme.Refused) as refused:
        desk.list_bids()
    assert refused.value.detail.message == "Closed"
    assert desk.list_bids() != bids


def test_a_reply_that_cannot_be_is_refused_at_once(acme, box):
    with pytest.raises(acme.InvalidMessage, match="mw"):
        box.desk.reply_next("best", acme.desk.Bid(mw=Decimal(10)))
    for api, method in ((box.desk, "best"), (box.desk, "worst"), (box.orders, "place")):
        with pytest.raises(acme.UsageError, match=method):
            api.reply_next(method, 5)


def test_failures_on_demand(acme, box, desk):
    box.fail_next(acme.sandbox.Failure.drop(after_work=True))
    with pytest.raises(acme.OutcomeUnknown):
        desk.add_bid(body=acme.desk.Bid(mw=Decimal(1)))
    assert [call.method_name for call in box.desk.calls] == ["add_bid"]


@pytest.mark.parametrize("name", ["numbered", "offsets", "cursors", "links", "headed"])
@pytest.mark.parametrize("size", [None, 3, 100])
def test_pages_hold_each_item_once_and_end(acme, box, name, size):
    with acme.pages.Client(box.pages.url) as client:
        whole = client.numbered(size=100).data
        assert list(getattr(client, f"iter_{name}")(size=size)) == whole
    assert len(whole) > 3 and (len(box.pages.calls) > 2) == (size != 100 or name == "headed")


def test_a_link_is_a_whole_address_under_the_name_that_was_asked(acme, box):
    url = box.pages.url.replace("127.0.0.1", "localhost")
    with acme.pages.Client(url) as client:
        assert client.links().meta.next.startswith(f"{url}/links?")


def test_an_empty_list_in_one_text_is_empty(box):
    httpx2.get(f"{box.desk.url}/styles/;ids=1?piped=", auth=("demo", "demo"))
    assert box.desk.calls[-1].arguments["piped"] == []


@pytest.mark.parametrize("name", ["links", "headed"])
def test_recorded_links_are_followed_although_they_lack_the_query(acme, server, tmp_path, name):
    for link, id_ in (("a", 1), ("", 2), ("b", 3), ("", 4)):
        data, link = [{"id": id_}], link and f"/{name}?after={link}"
        body = {"data": data, "meta": {"next": link}} if name == "links" else data
        headers = {"Link": f'<{link}>; rel="next"'} if link else {}
        server.reply(json.dumps(body), "application/json", headers=headers)
    with acme.pages.Client(server.url, on_exchange=acme.Recorder(tmp_path)) as client:
        for node in "AB":
            assert len(list(getattr(client, f"iter_{name}")(node=node))) == 2
    with acme.sandbox.Sandbox(examples=tmp_path) as box, acme.pages.Client(box.pages.url) as client:
        for node, ids in (("A", [1, 2]), ("B", [3, 4])):
            assert [each.id for each in getattr(client, f"iter_{name}")(node=node)] == ids


@pytest.mark.parametrize(
    ("api", "method", "reply", "headings"),
    [
        ("pages", "iter-numbered", {"data": [], "meta": {"total": 0}}, "id"),
        ("desk", "iter-table", {"rows": [], "names": ["a", "b"]}, "a,b"),
    ],
)
def test_no_items_leave_the_headings(
    acme, server, capfd, monkeypatch, api, method, reply, headings
):
    server.reply(json.dumps(reply), "application/json")
    monkeypatch.setenv(f"{acme.__name__.upper()}_URL", server.url)
    assert importlib.import_module(f"{acme.__name__}.__main__").main(["call", api, method]) == 0
    assert capfd.readouterr().out.split() == [headings]


def test_a_wsdl_leads_to_the_files_that_locations_name(tmp_path):
    folder = tmp_path / "specs/api"
    (folder / "copies").mkdir(parents=True)
    xs = 'xmlns="http://www.w3.org/2001/XMLSchema"'
    schema = f'<schema {xs} targetNamespace="urn:%s">%s</schema>'
    first = schema % ("a", '<import namespace="urn:b" schemaLocation="b.xsd"/>')
    (folder / "s.wsdl").write_text(re.sub("(?=</(\\w+:)?types>)", first, WSDL))
    (folder / "copies/b.xsd").write_text(schema % ("b", '<element name="B" type="int"/>'))
    (folder / "api.toml").write_text('schema = "s.wsdl"\nlocations = {"b.xsd" = "copies/b.xsd"}')
    name = generate_from(tmp_path / "specs", tmp_path).package.__name__
    with importlib.import_module(f"{name}.sandbox").Sandbox() as box:
        assert zeep.Client(f"{box.api.url}?wsdl").get_element("{urn:b}B").name == "B"


def test_rows_are_made_up_for_an_example_that_has_only_columns(desk):
    rows = list(desk.iter_table())
    assert len(rows) > 2 and all(list(row) == ["a", "b"] for row in rows)


@pytest.fixture
def recorded(acme, box, tmp_path):
    with desk_client(acme, box, on_exchange=acme.Recorder(tmp_path / "specs/desk/examples")) as c:
        for hour in (1, 2):
            box.desk.reply_next("list_bids", [acme.desk.Bid(mw=Decimal(-hour))])
            c.list_bids(hour=hour)
    return tmp_path / "specs"


def test_the_recording_of_the_same_request_answers_first(acme, recorded):
    (recorded / "orders").mkdir()
    (recorded / "orders/r.xml").write_text('<Receipt xmlns="urn:t"><id>R-7</id></Receipt>')
    (recorded / "desk/examples/b.json").write_text('{"mw": 8}')
    index = '[[example]]\nfile = "b.json"\noperation = "best"\nrole = "reply"'
    (recorded / "desk/examples/index.toml").write_text(index)
    with acme.sandbox.Sandbox(examples=recorded) as box, desk_client(acme, box) as desk:
        assert [desk.list_bids(hour=hour)[0].mw for hour in (2, 1, 3)] == [-2, -1, -1]
        assert desk.best().mw == 8
        client = zeep.Client(f"{box.orders.url}?wsdl", wsse=UsernameToken("demo", "demo"))
        assert client.service.Place(mw=1) == "R-7"


def test_a_folder_that_will_not_do_is_named(acme, tmp_path):
    (tmp_path / "a.exchange.json").write_text("{")
    for folder, cause in ((tmp_path / "none", "must be a folder"), (tmp_path, "a.exchange.json")):
        with pytest.raises(acme.UsageError, match=cause):
            acme.sandbox.Sandbox(examples=folder)


def test_the_fixture_finds_recordings_that_the_package_does_not_hold(tiny, recorded):
    name, folder = tiny.package.__name__, recorded.parent
    shutil.copytree(tiny.folder / "out/src" / name, folder / name)
    (folder / "test_own.py").write_text(
        f"import httpx2\ndef test_it({name}_sandbox):\n"
        f"    url = {name}_sandbox.desk.url + '/bids?hour=2'\n"
        "    assert httpx2.get(url, auth=('demo', 'demo')).json() == [{'mw': -2}]"
    )
    command = [sys.executable, "-m", "pytest", "--disable-plugin-autoload", "--rootdir=."]
    command += ["-p", f"{name}.sandbox.pytest_plugin", "test_own.py"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr


def test_soap_replies_can_be_set_and_requests_seen(acme, box, orders):
    box.orders.reply_next("place", acme.orders.Receipt(id="R-1"))
    box.orders.reply_next("place", acme.orders.Denial(why="Late"))
    assert orders.place(mw=Decimal("2.5")).id == "R-1"
    with pytest.raises(acme.SoapError) as refused:
        orders.place(mw=Decimal(1))
    assert refused.value.detail.why == "Late"
    assert [call.body.mw for call in box.orders.calls] == [Decimal("2.5"), 1]


def test_a_bad_soap_request_gets_a_fault(acme, box):
    reply = httpx2.post(box.orders.url, content=envelope('<Order xmlns="urn:t"><mw>x</mw></Order>'))
    fault = acme.orders.decode(reply.content)
    assert (reply.status_code, fault.code) == (500, "Client") and "mw" in fault.text


def test_zeep_is_served_only_with_the_policys_login(box):
    client = zeep.Client(f"{box.orders.url}?wsdl", wsse=UsernameToken("demo", "demo"))
    assert client.service.Place(mw=1) and box.orders.calls[0].body.mw == 1
    for client.wsse in (None, UsernameToken("demo", "guess", use_digest=True)):
        with pytest.raises(zeep.exceptions.Fault, match="username token"):
            client.service.Place(mw=1)


def test_an_api_may_have_no_operation_and_the_name_of_a_control(box):
    assert box.certificates is None and httpx2.post(box.certificates_.url).status_code == 404


def test_a_schema_file_is_served_though_it_has_a_doctype(box):
    assert httpx2.get(f"{box.certificates_.url}/schema.xsd").text == SCHEMAS["certificates"][1]


@pytest.mark.parametrize("name", ["listBids", "addBid", "clear", "wrong", "report", "fill"])
def test_schemathesis_finds_no_fault(box, name):
    found = schemathesis.openapi.from_dict(json.loads(json.dumps(DOCUMENT)))
    found = found.find_operation_by_id(name)
    modes = list(schemathesis.GenerationMode)[: 2 if found.body or found.query else 1]
    wanted = [
        schemathesis.checks.not_a_server_error,
        checks.status_code_conformance,
        checks.content_type_conformance,
        checks.response_headers_conformance,
        checks.response_schema_conformance,
        checks.positive_data_acceptance,
    ]

    @hypothesis.seed(24)
    @hypothesis.settings(
        max_examples=10,
        deadline=None,
        database=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(hypothesis.strategies.one_of(map(found.as_strategy, modes)))
    def check(case):
        case.call_and_validate(box.desk.url, auth=("demo", "demo"), checks=wanted)

    check()
