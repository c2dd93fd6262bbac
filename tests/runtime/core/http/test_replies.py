"""Replies that differ from the schema are neither lost nor passed over in silence."""

import json
import pickle

import pytest

import gridwire
from gridwire import ftr, trolie
from support import large
from support.tiny import generate_from, openapi, write_spec
from support.wsdl import WSDL

from .stub import HTML, JSON, XML, envelope, from_pjm

ROWS = [large.cleared_row(number) for number in range(3)]
SNAPSHOT = {"Content-Type": large.SNAPSHOT}
REST = openapi(paths="""
/open: {post: {operationId: push, responses: {'200': {description: Taken}}}}
/level:
  get:
    operationId: level
    responses:
      '202':
        description: It
        content:
          application/json:
            schema: {type: object, properties: {mw: {type: integer, maximum: 9}}}
""")
OPTIONAL = '<xs:element name="id" type="xs:string" minOccurs="0"/>'
QUERY = WSDL.replace('<xs:element name="id" type="xs:string"/>', OPTIONAL)
ONE_WAY = WSDL.replace('<output message="t:Out"/>', "").replace(
    '<output><soap:body use="literal"/></output>', ""
)


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    folder = tmp_path_factory.mktemp("replies")
    for name, schema, settings in [
        ("rest", REST, ""),
        ("query", QUERY, 'safe = ["Place"]'),
        ("oneway", ONE_WAY, ""),
    ]:
        specs = write_spec(folder, schema, settings)
        (specs / "api").rename(specs / name)
    generated = generate_from(specs, folder, "rest")
    for name in ("query", "oneway"):
        __import__(f"{generated.package.__name__}.{name}")
    return generated.package


def warnings_in(caplog, logger="gridwire"):
    return [record.getMessage() for record in caplog.records if record.name == logger]


def cleared(client, how):
    if how == "stream":
        return list(client.stream(client.query_cleared_ftrs, market="M"))
    return client.query_cleared_ftrs(market="M").cleared_ftr


@pytest.mark.parametrize("how", ["whole", "stream"])
def test_one_warning_for_each_operation_and_place(stub, connect, caplog, how):
    odd = [
        row.replace("<Owner>", "<Fee>17.25</Fee><Owner>").replace("<Path ", '<Path via="OAK" ')
        for row in ROWS
    ]
    client = connect(ftr, stub.url)
    for rows in (ROWS, odd, odd, [odd[0].replace("Option", "Swap")]):
        stub.always(200, XML, large.cleared_ftrs(rows))
        assert len(cleared(client, how)) == len(rows)
    rows = "items[]" if how == "stream" else "cleared_ftr[]"
    assert [
        text.removeprefix("the reply to QueryClearedFTRs has ") for text in warnings_in(caplog)
    ] == [
        f"the unknown element 'Fee' in {rows}; it is kept in `extra`",
        f"the unknown attribute 'via' in {rows}.path; it is kept in `extra`",
        f"a value that the schema does not list, in {rows}.hedge",
    ]


def test_an_unknown_json_member_is_named_with_its_place(stub, connect, caplog):
    stub.always(200, SNAPSHOT, large.snapshot(3).replace('"period-end"', '"wind": 3, "period-end"'))
    connect(trolie, stub.url).get_limits_forecast_snapshot()
    (warning,) = warnings_in(caplog)
    assert "'wind' in limits[].periods[];" in warning


def test_what_stands_around_the_soap_body_is_warned_of(stub, connect, caplog):
    header = '<Trace xmlns="urn:x"/><Action xmlns="http://www.w3.org/2005/08/addressing" s:mustUnderstand="1"/>'
    stub.always(200, XML, from_pjm("<Messages/>", header=header, after='<End xmlns="urn:x"/>'))
    connect(ftr, stub.url).query_messages()
    demand, trailer = warnings_in(caplog)
    assert "'Action', with mustUnderstand" in demand and "'End' after the SOAP body" in trailer


@pytest.mark.parametrize("how", ["whole", "stream"])
def test_an_answer_of_which_nothing_is_known_is_an_error(stub, connect, how):
    client = connect(ftr, stub.url)
    stub.always(200, XML, large.cleared_ftrs(row.replace("ClearedFTR", "Right") for row in ROWS))
    with pytest.raises(gridwire.UnreadableReply, match=r"none of its elements.*'Right'") as raised:
        cleared(client, how)
    assert len(raised.value.partial.extra) == 3
    for rows, count in (([], 0), (["<Note/>", *ROWS], 3)):
        stub.always(200, XML, large.cleared_ftrs(rows))
        assert len(cleared(client, how)) == count


def test_one_known_child_is_enough_and_href_is_named(stub, connect, tiny):
    client = connect(tiny.query, stub.url)

    def answer(content, beside=""):
        stub.always(200, XML, envelope(f'<Receipt xmlns="urn:t">{content}</Receipt>{beside}'))
        return client.place(mw=1)

    assert answer("<new/><id>7</id>").id == answer('<id href="#top">7</id>').id == "7"
    with pytest.raises(tiny.UnreadableReply, match="none of its elements"):
        answer('<id xmlns="urn:t/v2">7</id>')
    for parts in (
        ['<id href="#a"/><new id="a">7</new>'],
        ['<id href="#a"/>', '<ref id="a">7</ref>'],
    ):
        with pytest.raises(tiny.UnreadableReply, match="href") as raised:
            answer(*parts)
        assert raised.value.partial is None


def test_an_empty_soap_body(stub, connect, tiny, caplog):
    stub.always(200, XML, envelope(""))
    assert connect(tiny.oneway, stub.url).place(mw=1) is None
    assert warnings_in(caplog, tiny.__name__) == []
    with pytest.raises(tiny.UnreadableReply, match="(?i)body"):
        connect(tiny.query, stub.url).place(mw=1)
    for how in ("whole", "stream"):
        with pytest.raises(gridwire.UnreadableReply):
            cleared(connect(ftr, stub.url), how)


def test_an_object_of_which_nothing_is_known_is_an_error(stub, connect, tiny):
    client = connect(tiny.rest, stub.url)
    for text in ("{}", '{"mw": null, "new": 1}'):
        stub.always(202, JSON, text)
        assert client.level().mw is None
    stub.always(202, JSON, '{"error": "shut"}')
    with pytest.raises(tiny.UnreadableReply, match=r"none of its members.*'error'"):
        client.level()


def test_a_body_that_the_schema_lacks_is_returned(stub, connect, tiny):
    client = connect(tiny.rest, stub.url)
    for body, result in ((b'{"accepted": false}', b'{"accepted": false}'), (b"", None)):
        stub.always(200, JSON, body)
        assert client.push() == result
    assert tiny.rest.Client.push.__annotations__["return"] == "bytes | None"
    stub.always(200, HTML, "<html>Back soon</html>")
    with pytest.raises(tiny.OutcomeUnknown):
        client.push()


def test_json_under_another_label_or_status(stub, connect, tiny):
    client, strict = (connect(tiny.rest, stub.url, strict_replies=s) for s in (False, True))
    for status, label in (
        (202, "text/json"),
        (202, "application/hal+json"),
        (200, "application/json"),
    ):
        stub.always(status, {"Content-Type": label}, '{"mw": 5}')
        assert client.level().mw == 5
        with pytest.raises(tiny.UnreadableReply):
            strict.level()
    for status, label in ((206, "application/json"), (202, "application/problem+json")):
        stub.always(status, {"Content-Type": label}, '{"mw": 5}')
        with pytest.raises(tiny.UnreadableReply):
            client.level()


def test_vendor_types_and_their_default_parameters(stub, connect):
    client, spelled = connect(trolie, stub.url), f"{large.SNAPSHOT}; include-psr-header=true"
    for label in ("application/json", spelled):
        stub.always(200, {"Content-Type": label}, large.snapshot(2))
        whole = client.get_limits_forecast_snapshot(accept=spelled)
        assert type(whole) is trolie.ForecastLimitsSnapshot and len(whole.limits) == 2
        assert list(client.stream(client.get_limits_forecast_snapshot)) == whole.limits
    stub.always(200, {"Content-Type": large.SNAPSHOT.replace("v1", "v2")}, large.snapshot(2))
    with pytest.raises(gridwire.UnreadableReply, match="v2"):
        client.get_limits_forecast_snapshot()


@pytest.mark.parametrize("how", ["whole", "stream"])
def test_strict_replies_holds_xml_to_the_schema(stub, connect, how):
    client = connect(ftr, stub.url, strict_replies=True)
    stub.always(200, XML, large.cleared_ftrs(ROWS[1:]))
    assert len(cleared(client, how)) == 2
    for rows in ([ROWS[1].replace("Option", "Swap")], ["<Note/>", ROWS[1]]):
        stub.always(200, XML, large.cleared_ftrs(rows))
        with pytest.raises(gridwire.UnreadableReply, match=r"Swap|Note"):
            cleared(client, how)


def test_strict_replies_holds_json_to_the_schema_and_hides_no_refusal(stub, connect, tiny):
    stub.always(202, JSON, '{"mw": 10}')
    assert connect(tiny.rest, stub.url).level().mw == 10
    with pytest.raises(tiny.UnreadableReply, match="mw: "):
        connect(tiny.rest, stub.url, strict_replies=True).level()
    stub.always(200, XML, from_pjm("<Error><Text>Shut</Text><New/></Error>", "SubmitResponse"))
    with pytest.raises(ftr.FtrError, match="Shut"):
        connect(ftr, stub.url, strict_replies=True).submit_portfolio(name="A")


def test_partial_is_what_the_method_returns(stub, connect):
    stub.always(200, XML, large.cleared_ftrs([ROWS[0], ROWS[1].replace("1.0", "n/a"), ROWS[2]]))
    client = connect(ftr, stub.url)
    with pytest.raises(gridwire.UnreadableReply) as raised:
        cleared(client, "whole")
    error = pickle.loads(pickle.dumps(raised.value))
    assert type(error.partial) is ftr.ClearedFtrs
    assert [row.id for row in error.partial.cleared_ftr] == [0, 2]
    assert [fault.path for fault in error.faults] == ["items[0].cleared_ftr[1].cleared_mw"]

    rows = []
    with pytest.raises(gridwire.UnreadableReply, match="n/a"):
        for row in client.stream(client.query_cleared_ftrs, market="M"):
            rows.append(row)
    assert rows == error.partial.cleared_ftr

    snapshot = json.loads(large.snapshot(3))
    snapshot["limits"][0]["resource-id"] = []
    stub.always(200, SNAPSHOT, json.dumps(snapshot))
    with pytest.raises(gridwire.UnreadableReply) as raised:
        connect(trolie, stub.url).get_limits_forecast_snapshot()
    assert len(raised.value.partial.limits) == 2
