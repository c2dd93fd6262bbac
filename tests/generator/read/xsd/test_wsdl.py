"""WSDL in its usual shapes, and SOAP replies that break other clients."""

import pickle
import re
from decimal import Decimal

import pytest
import zeep
from lxml import etree

from support import SHARED, needs_shared
from support.oracles import canonical_xml
from support.tiny import generate
from support.wsdl import SCHEMA, SOAP_12, WSDL, envelope

RECEIPT = '<Receipt xmlns="urn:t"><id>7</id></Receipt>'
TRACE = '<Trace xmlns="urn:other">1</Trace>'
DENIAL = '<Denial xmlns="urn:t"><why>shut</why></Denial>'
FAULT = (
    "<s:Fault><faultcode>s:Client</faultcode><faultstring>Too late</faultstring>"
    "<faultactor>urn:desk</faultactor><detail>{}</detail></s:Fault>"
)
FAULT_12 = (
    "<s:Fault><s:Code><s:Value>s:Sender</s:Value></s:Code>"
    f'<s:Reason><s:Text xml:lang="fr">Trop tard</s:Text></s:Reason><s:Detail>{DENIAL}</s:Detail></s:Fault>'
)
AS_SOAP_12 = WSDL.replace("wsdl/soap/", "wsdl/soap12/")


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    return generate(tmp_path_factory.mktemp("soap"), WSDL)


def assert_sent_as_zeep_would(tiny, seen, port=None, **arguments):
    client = zeep.Client(str(tiny.folder / "specs/api/schema.xml"))
    expected = client.create_message(client.bind("S", port), "Place", **arguments)
    assert canonical_xml(seen.body) == canonical_xml(etree.tostring(expected))


def test_the_request_has_its_action_and_header(tiny, server, connect):
    server.reply(envelope(RECEIPT), "text/xml")
    connect(tiny.api, f"{server.url}/desk").place(mw=Decimal("1.50"), ticket="a&b")
    (seen,) = server.seen
    assert (seen.target, seen.headers["SOAPAction"]) == ("/desk", '"urn:t/place"')
    assert_sent_as_zeep_would(tiny, seen, mw=Decimal("1.50"), _soapheaders={"ticket": "a&b"})


def test_a_header_that_the_binding_does_not_declare_is_no_obstacle(tiny, server, connect):
    server.reply(envelope(RECEIPT, TRACE), "text/xml")
    receipt = connect(tiny.api, server.url).place(mw=1)
    assert receipt == tiny.api.Receipt(id="7")
    assert canonical_xml(tiny.api.encode(receipt, envelope=True)) == canonical_xml(
        envelope(RECEIPT, TRACE)
    )


def test_a_fault_has_its_code_text_typed_detail_and_raw_body(tiny, server, connect):
    body = envelope(FAULT.format(DENIAL), TRACE)
    server.reply(body, "text/xml", 500)
    with pytest.raises(tiny.api.DenialError) as raised:
        connect(tiny.api, server.url).place(mw=1)
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.code, error.text, error.status) == ("Client", "Too late", 500)
    assert (error.detail, error.body) == (tiny.api.Denial(why="shut"), body.encode())
    assert canonical_xml(tiny.api.encode(tiny.api.decode(body), envelope=True)) == canonical_xml(
        body
    )


@pytest.mark.parametrize(
    ("detail", "kind"),
    [
        ('<Busy xmlns="urn:t"><seconds>5</seconds></Busy>', "BusyError"),
        (TRACE, "SoapError"),
        ("a stack trace", "SoapError"),
        ('<Busy xmlns="urn:t"><seconds>soon</seconds></Busy>', "SoapError"),
    ],
)
def test_the_detail_decides_the_exception(tiny, server, detail, kind):
    server.reply(envelope(FAULT.format(detail)), "text/xml", 500)
    with tiny.api.Client(server.url) as client, pytest.raises(tiny.package.SoapError) as raised:
        client.place(mw=1)
    assert (type(raised.value).__name__, raised.value.text) == (kind, "Too late")


@pytest.mark.parametrize(
    "body", [envelope(DENIAL), envelope(RECEIPT * 2), envelope(RECEIPT)[:-9], ""]
)
def test_anything_but_the_one_reply_is_unreadable(tiny, server, body):
    server.reply(body, "text/xml")
    with (
        tiny.api.Client(server.url) as client,
        pytest.raises(tiny.package.UnreadableReply) as raised,
    ):
        client.place(mw=1)
    assert raised.value.body == body.encode()


def test_a_bare_server_fault_leaves_a_submit_open(tiny, server):
    server.reply(envelope(FAULT.format("").replace("s:Client", "s:Server")), "text/xml", 500)
    with (
        tiny.api.Client(server.url) as client,
        pytest.raises(tiny.package.OutcomeUnknown) as raised,
    ):
        client.place(mw=1)
    assert (raised.value.cause.code, raised.value.cause.text) == ("Server", "Too late")


def test_soap_12(tmp_path, server):
    tiny, fault = generate(tmp_path, AS_SOAP_12), envelope(FAULT_12, namespace=SOAP_12)
    server.reply(fault, "application/soap+xml", 400)
    with tiny.api.Client(server.url) as client, pytest.raises(tiny.api.DenialError) as raised:
        client.place(mw=1)
    assert (raised.value.code, raised.value.text) == ("Sender", "Trop tard")
    assert server.seen[0].headers.get_param("action") == "urn:t/place"
    assert_sent_as_zeep_would(tiny, server.seen[0], mw=1)
    assert canonical_xml(tiny.api.encode(tiny.api.decode(fault), envelope=True)) == canonical_xml(
        fault
    )


@pytest.mark.parametrize(
    ("settings", "media_type"), [("", "text/xml"), ('port = "New"', "application/soap+xml")]
)
def test_of_several_ports_soap_11_is_taken_unless_one_is_named(
    tmp_path, server, settings, media_type
):
    binding = re.search("<binding.*</binding>", WSDL, re.S)[0].replace("DeskSoap", "Desk12")
    binding = binding.replace(
        "<binding", '<binding xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap12/"'
    )
    wsdl = WSDL.replace("<binding", binding + "<binding")
    tiny = generate(
        tmp_path,
        wsdl.replace("</service>", '<port name="New" binding="t:Desk12"/></service>'),
        settings,
    )
    with tiny.api.Client(server.url) as client:
        assert client.dry_run(client.place, mw=1).headers["Content-Type"].startswith(media_type)


def test_rpc_literal(tmp_path, server):
    wsdl = WSDL.replace('style="document"', 'style="rpc"').replace(
        "<soap:body ", '<soap:body namespace="urn:rpc" '
    )
    wsdl = wsdl.replace(
        '<part name="body" element="t:Order"/>',
        '<part name="mw" type="xs:decimal"/><part name="unit" type="xs:string"/>',
    )
    tiny = generate(
        tmp_path, wsdl.replace('name="body" element="t:Receipt"', 'name="id" type="xs:int"')
    )
    server.reply(
        envelope('<r:PlaceResponse xmlns:r="urn:rpc"><id>7</id></r:PlaceResponse>'), "text/xml"
    )
    with tiny.api.Client(server.url) as client:
        assert client.place(mw=1, unit="G1").id == 7
    assert_sent_as_zeep_would(tiny, server.seen[0], mw=1, unit="G1")


def test_imported_definitions_and_a_remote_schema_mapped_to_a_file(tmp_path):
    remote = '<xs:schema><xs:import namespace="urn:t" schemaLocation="https://operator.invalid/t?xsd=1"/></xs:schema>'
    service = re.search("<binding.*</service>", WSDL, re.S)[0]
    entry = (
        WSDL[: WSDL.index("<types>")]
        + f'<import namespace="urn:t" location="parts/abstract.wsdl"/>{service}</definitions>'
    )
    files = {
        "parts/abstract.wsdl": WSDL.replace(SCHEMA, remote).replace(service, ""),
        "t.xsd": SCHEMA,
    }
    tiny = generate(
        tmp_path, entry, '[locations]\n"https://operator.invalid/t?xsd=1" = "t.xsd"', files
    )
    with tiny.api.Client("http://127.0.0.1") as client:
        assert b'<Order xmlns="urn:t"><mw>1</mw></Order>' in client.dry_run(client.place, mw=1).body


@needs_shared
def test_the_reference_wsdl_with_two_faults_on_one_element(tmp_path):
    api = generate(tmp_path, (SHARED / "cases/two-faults-one-element.wsdl").read_text()).api
    assert {"Reading", "Receipt", "RefusalError"} <= set(api.__all__)
    assert callable(api.Client.send)
