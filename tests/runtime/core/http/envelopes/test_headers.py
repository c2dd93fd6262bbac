"""`soap_headers`, WS-Addressing, and what a method says of its policy."""

import pytest
from lxml import etree

import gridwire
from gridwire import trolie
from support.signed_service import NAMES, found, readings
from support.wsdl import SOAP_11, SOAP_12

WSA = NAMES["wsa"]


def blocks(body):
    return [(etree.QName(b).localname, "".join(b.itertext())) for b in etree.fromstring(body)[0]]


def test_any_block_goes_with_each_call_and_gives_way_to_the_calls_own(package, server, connect):
    server.reply(readings(), "text/xml")
    note = package.XmlElement('<?xml version="1.0"?><Note>a &lt; b</Note>')
    client = connect(
        package.plain, server.url, soap_headers=[note, package.plain.Tenant(value="A")]
    )
    client.read(meter="1")
    client.read(meter="1", tenant="B")
    assert blocks(server.seen[0].body) == [("Note", "a < b"), ("Tenant", "A")]
    assert blocks(server.seen[1].body) == [("Note", "a < b"), ("Tenant", "B")]
    assert client.dry_run(client.read, meter="1").body == server.seen[0].body


@pytest.mark.parametrize("xml", ["<a>", "<a/><b/>", "</env:Header><env:Body>", "<!DOCTYPE a><a/>"])
def test_a_block_is_one_element(package, xml):
    with pytest.raises(package.UsageError, match=r"soap_headers\[0\]"):
        package.plain.Client("http://127.0.0.1", soap_headers=[package.XmlElement(xml)])


@pytest.mark.parametrize(
    "settings",
    [{"soap_headers": [gridwire.XmlElement("<a/>")]}, {"security": gridwire.WsSecurity()}],
)
def test_a_rest_client_refuses_what_it_could_not_send(settings):
    with pytest.raises(gridwire.UsageError, match="SOAP"):
        trolie.Client("http://127.0.0.1", **settings)


def test_addressing_has_a_new_id_for_each_attempt(package, server, connect):
    server.reply(status=503)
    server.reply(readings(namespace=SOAP_12), "application/soap+xml")
    url = f"{server.url}/a&b"
    connect(package.signed, url, retry=package.Retry(backoff=0)).read(meter="1")
    first, second = (dict(blocks(seen.body)) for seen in server.seen)
    assert first.pop("MessageID") != second.pop("MessageID")
    assert (
        first == second == {"Action": "urn:meters/read", "To": url, "ReplyTo": f"{WSA}/anonymous"}
    )
    assert len(found(server.seen[0].body, "/*/*/wsa:*")) == 4


def test_the_2004_draft_has_its_own_names(package):
    client, draft = (
        package.draft.Client("http://127.0.0.1"),
        "http://schemas.xmlsoap.org/ws/2004/08/addressing",
    )
    body = client.dry_run(client.read, meter="1").body
    assert etree.fromstring(body).findtext(f".//{{{draft}}}Address") == f"{draft}/role/anonymous"


def test_the_callers_addressing_block_replaces_ours(package):
    to = package.XmlElement(f'<To xmlns="{WSA}">urn:behind-the-gateway</To>')
    client = package.signed.Client("http://127.0.0.1", soap_headers=[to])
    assert found(client.dry_run(client.read, meter="1").body, "//wsa:To/text()") == [
        "urn:behind-the-gateway"
    ]


@pytest.mark.parametrize("is_expected", [True, False])
def test_only_an_unexpected_reply_header_is_warned_of(package, server, caplog, is_expected):
    names = [("Action", WSA), ("Security", NAMES["wsse"])]
    header = "".join(f'<{name} xmlns="{ns}" s:mustUnderstand="1"/>' for name, ns in names)
    server.reply(readings(header=header, namespace=SOAP_12 if is_expected else SOAP_11), "text/xml")
    api, security = (package.signed, package.WsSecurity()) if is_expected else (package.plain, None)
    with api.Client(server.url, security=security) as client:
        assert len(client.read(meter="1").soap_headers) == 2
    assert len(caplog.messages) == (0 if is_expected else 2)


def test_a_header_that_must_be_understood_and_is_not_stops_the_result(package, server, connect):
    server.reply(readings(header='<Unit xmlns="urn:x" s:mustUnderstand="1">kW</Unit>'), "text/xml")
    with pytest.raises(package.UnreadableReply, match="'Unit' must be understood") as caught:
        connect(package.plain, server.url).read(meter="1")
    assert "kW" in caught.value.partial.soap_headers[0].xml
    own = [package.XmlElement('<Desk xmlns="urn:x"/>')]
    assert (
        connect(package.plain, server.url, soap_headers=own).read(meter="1") == caught.value.partial
    )


def test_what_a_policy_wants_encrypted_does_not_go_over_http(package, server, connect):
    server.reply(readings(), "text/xml")
    elsewhere = "http://operator.invalid"  # Never looked up: the stub is the proxy.
    with pytest.raises(package.UsageError, match=r"policy.*allow_http"):
        connect(package.draft, elsewhere, proxy=server.url).read(meter="1")
    assert not server.seen
    connect(package.draft, elsewhere, proxy=server.url, allow_http=True).read(meter="1")
    connect(package.draft, server.url).read(meter="1")
    connect(package.plain, elsewhere, proxy=server.url).read(meter="1")
    assert len(server.seen) == 3


def test_a_method_says_how_to_meet_its_policy_and_what_is_not_met(package):
    signed, draft = (
        " ".join(api.Client.read.__doc__.split()) for api in (package.signed, package.draft)
    )
    assert (
        'WsSecurity(user=..., password=..., digest=True, sign_with=..., suite="Basic256Sha256")'
        in signed
    )
    assert "does not meet" not in signed
    assert "does not meet these policies: sp:EncryptedParts" in draft
