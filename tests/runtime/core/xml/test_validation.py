"""Keys, IDs and wildcards, which strict mode checks after the codecs, and SOAP's odd bodies."""

from concurrent.futures import ThreadPoolExecutor

import pytest
import zeep
from lxml import etree

from support.oracles import canonical_xml
from support.tiny import generate
from support.wsdl import WSDL, envelope

RULES = """<xs:complexType name="Unit"><xs:attribute name="pin" type="xs:string"/>
  <xs:attribute name="id" type="xs:ID"/><xs:attribute name="backs" type="xs:IDREFS"/></xs:complexType>
<xs:element name="Fleet"><xs:complexType><xs:sequence>
  <xs:element name="name" type="xs:ID" minOccurs="0"/>
  <xs:element name="unit" type="t:Unit" minOccurs="0" maxOccurs="unbounded"/>
  <xs:any namespace="##other" minOccurs="0"/></xs:sequence></xs:complexType>
  <xs:unique name="pins"><xs:selector xpath="t:unit"/><xs:field xpath="@pin"/></xs:unique>
</xs:element>
<xs:complexType name="Rate"><xs:simpleContent><xs:extension base="xs:decimal"/></xs:simpleContent></xs:complexType>
<xs:element name="Terms"><xs:complexType><xs:choice maxOccurs="9">
  <xs:element name="firm" type="xs:boolean" fixed="1"/><xs:element name="rate" type="t:Rate" fixed="1.5"/>
  <xs:element name="code" type="xs:QName" fixed="t:late"/>
</xs:choice></xs:complexType></xs:element>"""
MESSAGES = """<message name="Nothing"/>
<message name="Pair"><part name="a" element="t:Order"/><part name="b" element="t:Ticket"/></message>
<message name="Count"><part name="n" type="xs:int"/><part name="unit" type="t:Unit"/></message>"""
OPERATIONS = {
    "Ping": ("Nothing", "Out", "document"),
    "Drop": ("In", "Nothing", "document"),
    "Both": ("Pair", "Pair", "document"),
    "Tally": ("Count", "Count", "rpc"),
}
BODY = '<soap:body use="literal" namespace="urn:rpc"/>'


def service():
    wsdl = WSDL.replace("</xs:schema>", RULES + "</xs:schema>")
    wsdl = wsdl.replace("<portType", MESSAGES + "<portType")
    for name, (sent, received, style) in OPERATIONS.items():
        abstract = f'<input message="t:{sent}"/><output message="t:{received}"/>'
        bound = f'<soap:operation style="{style}"/><input>{BODY}</input><output>{BODY}</output>'
        for end, content in (("</portType>", abstract), ("</binding>", bound)):
            wsdl = wsdl.replace(end, f'<operation name="{name}">{content}</operation>{end}')
    return wsdl


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    """Its waiver is one that 0.1.0 needed, and its folder has a name that a URL must escape."""
    folder = tmp_path_factory.mktemp("rules") / "é 100% #1"
    return generate(folder, service(), 'waive = ["xs:unique"]\nsecrets = ["pin"]')


def fleet(content):
    return f'<Fleet xmlns="urn:t">{content}</Fleet>'


def refusal(tiny, function, *arguments):
    with pytest.raises(tiny.package.InvalidMessage) as raised:
        function(*arguments, strict=True)
    return raised.value


@pytest.mark.parametrize(
    ("content", "paths", "words"),
    [
        ('<name>f</name><unit pin="a"/><unit pin="b"/><unit pin="a"/>', ["unit[2]"], "Duplicate"),
        ('<name>a</name><unit id="b"/><unit id="a"/>', ["unit[1].id"], "'a' is used twice"),
        (
            '<unit id="a" backs="a b"/><unit backs="c"/>',
            ["unit[0].backs", "unit[1].backs"],
            "ID 'b'",
        ),
    ],
    ids=["unique", "ID", "IDREF"],
)
def test_strict_mode_names_the_place_both_ways(tiny, content, paths, words):
    message = tiny.api.decode(fleet(content))
    assert canonical_xml(tiny.api.encode(message, strict=False)) == canonical_xml(fleet(content))
    for error in (
        refusal(tiny, tiny.api.decode, fleet(content)),
        refusal(tiny, tiny.api.decode, envelope(fleet(content))),
        refusal(tiny, tiny.api.encode, message),
    ):
        assert [fault.path for fault in error.faults] == paths
        assert words in str(error)


@pytest.mark.parametrize(
    ("same", "other"),
    [
        ("<firm>true</firm>", "<firm>0</firm>"),
        ("<rate>1.50</rate>", "<rate>1.51</rate>"),
        ("<code>late</code>", '<code xmlns:t="urn:other">t:late</code>'),
    ],
)
def test_a_fixed_value_may_be_spelled_another_way(tiny, same, other):
    message = tiny.api.decode(f'<Terms xmlns="urn:t">{same}</Terms>', strict=True)
    assert tiny.api.decode(tiny.api.encode(message)) == message
    error = refusal(tiny, tiny.api.decode, f'<Terms xmlns="urn:t">{same}{other}</Terms>')
    assert [fault.path.removesuffix(".value") for fault in error.faults] == ["items[1]"]


def test_the_rest_is_kept_and_no_secret_is_quoted(tiny):
    error = refusal(tiny, tiny.api.decode, fleet('<unit pin="tiger"/><unit pin="tiger"/><unit/>'))
    assert "tiger" not in str(error)
    assert [unit.pin for unit in error.partial.unit] == ["tiger", None]


def test_a_foreign_element_can_be_sent_although_only_the_receiver_can_check_it(tiny):
    text = fleet('<unit backs="far"/><x xmlns="urn:other" id="far"/>')
    assert canonical_xml(tiny.api.encode(tiny.api.decode(text))) == canonical_xml(text)
    assert "strict wildcard" in str(refusal(tiny, tiny.api.decode, text))


def test_a_schema_that_a_message_points_to_is_not_loaded(tiny, tmp_path, server):
    other = '<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:other"><element name="x"/></schema>'
    (tmp_path / "other.xsd").write_text(other)
    server.reply(other, "text/xml")
    for location in ((tmp_path / "other.xsd").as_uri(), f"{server.url}/other.xsd"):
        hint = f'xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:schemaLocation="urn:other {location}"'
        error = refusal(tiny, tiny.api.decode, fleet(f'<x xmlns="urn:other" {hint}/>'))
        assert "strict wildcard" in str(error)
    assert not server.seen


def test_threads_get_their_own_faults(tiny):
    def path(count):
        units = "<unit/>" * count + '<unit pin="a"/>' * 2
        return refusal(tiny, tiny.api.decode, fleet(units)).faults[0].path

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(path, range(60))) == [f"unit[{n + 1}]" for n in range(60)]


ORDER = '<Order xmlns="urn:t"><mw>1</mw></Order>'
TICKET = '<Ticket xmlns="urn:t">a</Ticket>'


def body_of(message):
    return [canonical_xml(etree.tostring(part)) for part in message.find("{*}Body")]


def test_a_body_of_two_parts(tiny, server, connect):
    server.reply(envelope(ORDER + TICKET), "text/xml")
    reply = connect(tiny.api, server.url).both(order=tiny.api.Order(mw=1), ticket="a")
    assert reply == tiny.api.PairBody(order=tiny.api.Order(mw=1), ticket="a")
    peer = zeep.Client(str(tiny.folder / "specs/api/schema.xml"))
    expected = peer.create_message(peer.service, "Both", a={"mw": 1}, b="a")
    assert body_of(etree.fromstring(server.seen[0].body)) == body_of(expected)
    assert tiny.api.decode(server.seen[0].body, strict=True) == reply


def test_a_reply_that_lacks_a_part_is_unreadable(tiny, server, connect):
    server.reply(envelope(ORDER), "text/xml")
    with pytest.raises(tiny.package.UnreadableReply):
        connect(tiny.api, server.url).both(order=tiny.api.Order(mw=1), ticket="a")


def test_a_body_of_no_parts(tiny, server, connect):
    client = connect(tiny.api, server.url)
    server.reply(envelope('<Receipt xmlns="urn:t"><id>7</id></Receipt>'), "text/xml")
    server.reply(envelope(""), "text/xml")
    assert client.ping().id == "7"
    assert body_of(etree.fromstring(server.seen[0].body)) == []
    assert client.drop(mw=1) is None
    with pytest.raises(tiny.package.UnreadableReply):
        client.ping()


def test_an_rpc_wrapper_is_known_to_libxml2(tiny):
    text = '<r:Tally xmlns:r="urn:rpc"><n>1</n><unit id="a"/></r:Tally>'
    assert canonical_xml(tiny.api.encode(tiny.api.decode(text, strict=True))) == canonical_xml(text)
