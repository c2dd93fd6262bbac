"""Corners in which a value could be dropped, moved or rounded without a word."""

import importlib
import io
from decimal import Decimal

import pandas
import pytest
from lxml import etree

import gridwire
from gridwire import ftr, trolie
from support import constructs, large, tiny

ROW = large.cleared_row(5)
SOURCE = '{"provider": "RC", "last-updated": "%s"}'
NIL = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true"'
SOAP_11 = "http://schemas.xmlsoap.org/soap/envelope/"
SOAP_12 = "http://www.w3.org/2003/05/soap-envelope"


@pytest.fixture
def construct(tmp_path_factory):
    """One of the APIs of tests/end_to_end/constructs. Its errors are of its own package, and ValueErrors."""
    package = constructs.package(tmp_path_factory.getbasetemp()).package
    return lambda name: importlib.import_module(f"{package.__name__}.{name}")


def test_an_unknown_attribute_stays_on_its_element_when_the_order_changes():
    price = "<ClearedPrice>-0.10</ClearedPrice>"
    row = ROW.replace(price, "").replace("<ID>", price.replace(">", ' unit="EUR">', 1) + "<ID>")
    written = etree.fromstring(ftr.encode(ftr.decode(large.cleared_ftrs([row])), strict=False))
    assert [node.text for node in written.iterfind(".//*[@unit]")] == ["-0.10"]


def test_an_unknown_element_keeps_its_place_in_mixed_content(construct):
    api, text = construct("xsd_mixed_content"), b"<R>a<b>1</b>c<new/>d</R>"
    assert api.encode(api.decode(text), strict=False).replace(b' xmlns=""', b"").endswith(text)


def test_a_nil_branch_with_a_value_is_refused(construct):
    with pytest.raises(ValueError, match="xsi:nil, yet has content"):
        construct("xsd_repeated_sequence").decode(f"<R><at>1</at><mw {NIL}>5</mw></R>")


@pytest.mark.parametrize(
    "extra", [gridwire.XmlAttribute("xmlns", "urn:x"), gridwire.XmlAttribute("a", 1), "text"]
)
def test_an_extra_that_is_none_is_refused(extra):
    with pytest.raises(gridwire.InvalidMessage):
        ftr.encode(ftr.QueryResponse(extra=(extra,)), strict=False)


def test_an_xsi_type_that_is_no_name_is_written_back():
    row = ROW.replace(" trade", " " + NIL.replace('nil="true"', 'type="1 x"') + " trade")
    message = ftr.decode(large.cleared_ftrs([row]))
    assert message.items[0].cleared_ftr[0].extra[0].value == f"{{{large.FTR}}}1 x"
    assert ftr.decode(ftr.encode(message, strict=False)) == message


def test_a_stream_does_not_take_rows_from_an_unknown_element():
    text = large.cleared_ftrs([ROW]).replace("<ClearedFTRs", "<Old><ClearedFTRs")
    data = text.replace("</ClearedFTRs>", "</ClearedFTRs></Old>").encode()
    with pytest.raises(gridwire.InvalidMessage, match="no ClearedFtrs where the schema has it"):
        list(ftr.stream(io.BytesIO(data), ftr.ClearedFtrs))


def test_a_stream_takes_rows_that_have_their_parents_namespace(tmp_path):
    row = '<xs:element name="r" maxOccurs="unbounded"><xs:complexType><xs:attribute name="n"/></xs:complexType></xs:element>'
    root = f'<xs:element name="R"><xs:complexType><xs:sequence>{row}</xs:sequence></xs:complexType></xs:element>'
    api = tiny.generate(tmp_path, tiny.xsd(root, 'targetNamespace="urn:a"')).api
    file = io.BytesIO(b'<R xmlns="urn:a"><r n="1"/><r n="2"/></R>')
    assert [row.n for row in api.stream(file, api.R)] == ["1", "2"]


def test_a_fault_keeps_all_of_its_words():
    parts = "<faultcode>Server</faultcode><faultstring>MW <b>must</b> be set</faultstring>"
    fault = ftr.decode(
        f'<e:Fault xmlns:e="{SOAP_11}">{parts}<faultstring>2nd</faultstring></e:Fault>'
    )
    assert fault.text == "MW must be set" and "2nd" in fault.extra[0].xml
    texts = "".join(f'<Text xml:lang="fr">{word}</Text>' for word in ("un", "deux", "trois"))
    parts = f"<Code><Value>Sender</Value></Code><Reason>{texts}</Reason>"
    assert ftr.decode(f'<Fault xmlns="{SOAP_12}">{parts}</Fault>').text == "un\ndeux\ntrois"


@pytest.mark.parametrize(
    ("written", "code", "namespace"),
    [
        ("s}}oap:Client", "s}}oap:Client", ""),
        ("{no uri}Client", "{no uri}Client", ""),
        ("e:Client}Late", "Client}Late", None),
        ("e:Client:Late", "Client:Late", None),
        ("{urn:a}Late", "Late", "urn:a"),
    ],
)
def test_a_fault_code_that_is_no_name_is_kept_whole(written, code, namespace):
    parts = f"<faultcode>{written}</faultcode><faultstring>No</faultstring>"
    fault = ftr.decode(f'<e:Fault xmlns:e="{SOAP_11}">{parts}</e:Fault>')
    assert (fault.code, fault.code_namespace) == (code, namespace)
    assert ftr.decode(ftr.encode(fault)) == fault


def test_a_value_that_only_looks_like_a_qualified_name(tmp_path):
    schema = tiny.root_of('<xs:attribute name="a" type="xs:QName"/>')
    generated = tiny.generate(tmp_path, schema)
    api, invalid = generated.api, generated.package.InvalidMessage
    with pytest.raises(invalid, match="is not a name"):
        api.decode('<Root a="{no uri}b"/>')
    with pytest.raises(invalid, match="is not of the form"):
        api.encode(api.Root(a="{no uri}b"))
    xsi = "http://www.w3.org/2001/XMLSchema-instance"
    typed = api.decode(f'<Root xmlns:xsi="{xsi}" xsi:type="{{no uri}}b"/>')
    assert etree.fromstring(api.encode(typed, strict=False)).get(f"{{{xsi}}}type") == "{no uri}b"


@pytest.mark.parametrize(
    "more",
    [{"subcodes": ("{urn:a}Late",)}, {"text": None}, {"code": 1}, {"code_namespace": "no uri"}],
)
def test_a_fault_that_soap_11_cannot_carry_is_refused(more):
    with pytest.raises(gridwire.InvalidMessage):
        ftr.encode(gridwire.SoapFault(**{"code": "Server", "text": "No", **more}))


def test_a_loosely_spelled_time_keeps_every_digit(construct):
    source = trolie.decode(SOURCE % "2026-01-01T00:00:00.123456789012-5:00", "source")
    assert b"T00:00:00.123456789012-05:00" in trolie.encode(source, strict=False)
    api = construct("json_texts")
    message = api.decode('{"clock": "12:00:00.1234567-5:00"}', "R")
    assert api.encode(message) == b'{"clock":"12:00:00.1234567-05:00"}'


def test_pandas_times_are_written_whole_and_a_missing_one_is_refused():
    text = "2026-01-01T00:00:00.123456789Z"
    source = trolie.Source(provider="RC", last_updated=pandas.Timestamp(text))
    assert text.encode() in trolie.encode(source)
    source.last_updated = pandas.NaT
    with pytest.raises(gridwire.InvalidMessage, match="last_updated: expected a datetime"):
        trolie.encode(source)


def test_an_int_is_not_rounded_to_fit_a_float(construct):
    api = construct("xsd_built_in_types")
    assert b">1e+22<" in api.encode(api.OfDouble(value=10**22))
    with pytest.raises(ValueError, match="more digits than a float can hold"):
        api.encode(api.OfDouble(value=2**53 + 1))


def test_a_value_that_is_two_branches_of_a_one_of_is_not_sent(construct):
    api = construct("json_one_of_required_members")
    with pytest.raises(ValueError, match="could be RMw or RMva"):
        api.encode(api.RMw(mw=Decimal(1), mva=Decimal(2)), "R")


def test_extra_does_not_hide_behind_another_member(construct):
    api = construct("json_maps")
    message = api.decode('{"other": 1}', "R")
    message.extra = {"other": 2}
    with pytest.raises(ValueError, match="other: is given twice"):
        api.encode(message)


def test_a_body_and_a_parameter_may_be_anything(tmp_path, server):
    paths = """
    /notes:
      post:
        operationId: note
        parameters: [{name: tag, in: query, schema: {}}]
        requestBody: {content: {application/json: {schema: {}}}}
        responses: {'204': {description: Done.}}
    """
    package = tiny.generate(tmp_path, tiny.openapi(paths=paths))
    server.reply(status=204)
    with package.api.Client(server.url) as client:
        client.note(tag="a", body={"mw": Decimal("1.50")})
    assert (server.seen[0].target, server.seen[0].body) == ("/notes?tag=a", b'{"mw":1.50}')


def test_a_nil_element_among_others_keeps_its_attributes(tmp_path):
    choice = """<xs:choice maxOccurs="9"><xs:element name="at" type="xs:int"/>
        <xs:element name="mw" nillable="true"><xs:complexType>
        <xs:attribute name="why" type="xs:string"/></xs:complexType></xs:element></xs:choice>"""
    made = tiny.generate(tmp_path, tiny.root_of(choice))
    root = made.api.decode(f'<Root><at>1</at><mw {NIL} why="outage"/></Root>', strict=True)
    assert root.items[1].value is None
    made.assert_valid(written := made.api.encode(root))
    assert sorted(etree.fromstring(written)[1].values()) == ["outage", "true"]
    unknown = made.api.decode(f'<Root><mw {NIL} new="1"/></Root>')
    assert b'new="1"' in made.api.encode(unknown, strict=False)
    with pytest.raises(ValueError, match="attribute new that the schema does not know"):
        made.api.encode(unknown)
