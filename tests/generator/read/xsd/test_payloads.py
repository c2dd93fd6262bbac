"""`payloads`: further schemas, whose elements fill an envelope's wildcards."""

import shutil
from datetime import date

import pytest
from lxml import etree

from support.tiny import generate, generate_from, openapi, refusal, run_generator, write_spec, xsd
from support.upstream import UPSTREAM
from support.wsdl import envelope

EWS = UPSTREAM / "ercot/ews"


def schema(namespace, body):
    names = f'xmlns="{namespace}" xmlns:p="{namespace}" targetNamespace="{namespace}"'
    return xsd(body, f'{names} elementFormDefault="qualified"')


BOX = schema(
    "urn:box",
    """<xs:element name="Box"><xs:complexType><xs:sequence>
      <xs:element name="Code" type="xs:string" minOccurs="0"/>
      <xs:element name="Why" type="xs:string" minOccurs="0"/>
      <xs:any namespace="##other" processContents="skip" minOccurs="0" maxOccurs="unbounded"/>
    </xs:sequence></xs:complexType></xs:element>
    <xs:element name="Parcel"><xs:complexType><xs:sequence>
      <xs:element name="Day" type="xs:string"/>
      <xs:element name="Load"><xs:complexType><xs:sequence><xs:any namespace="##other"/>
        <xs:element name="Format" type="xs:string"/></xs:sequence></xs:complexType></xs:element>
    </xs:sequence></xs:complexType></xs:element>
    <xs:element name="Pairs"><xs:complexType><xs:sequence maxOccurs="unbounded">
      <xs:element name="Label" type="xs:string"/><xs:any namespace="##other"/>
    </xs:sequence></xs:complexType></xs:element>""",
)
BIDS = schema(
    "urn:market",
    """<xs:element name="Bids"><xs:complexType><xs:sequence>
      <xs:element name="Day" type="xs:date" maxOccurs="unbounded"/></xs:sequence></xs:complexType>
      <xs:unique name="once"><xs:selector xpath="p:Day"/><xs:field xpath="."/></xs:unique>
    </xs:element>""",
)


def forecast(element, unit):
    """Each has its own `Site`, and a `Farm` that stands in for it by `xsi:type`."""
    return schema(
        "urn:market",
        f"""<xs:element name="{element}"><xs:complexType><xs:sequence>
          <xs:element name="At" type="Site"/></xs:sequence></xs:complexType></xs:element>
        <xs:complexType name="Site"><xs:attribute name="{unit}" type="xs:int"/></xs:complexType>
        <xs:complexType name="Farm"><xs:complexContent><xs:extension base="p:Site">
          <xs:attribute name="units" type="xs:int"/></xs:extension></xs:complexContent></xs:complexType>""",
    )


FILES = {"bids.xsd": BIDS, "wind.xsd": forecast("Wind", "knots"), "sun.xsd": forecast("Sun", "lux")}
SETTINGS = """payloads = ["bids.xsd", "wind.xsd", "sun.xsd"]
[errors]
when = { Code = ["ERROR", "FATAL"] }
texts = ["Why"]
[operations.Submit]
request = "Box"
reply = "Box"
"""
DAY = date(2027, 3, 4)


def boxed(content):
    return f'<Box xmlns="urn:box">{content}</Box>'


def bids(*days):
    return f'<Bids xmlns="urn:market">{"".join(f"<Day>{day}</Day>" for day in days)}</Bids>'


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    return generate(tmp_path_factory.mktemp("payloads"), BOX, SETTINGS, FILES)


def test_a_payload_is_typed_both_ways_and_other_elements_stay_xml(tiny):
    api = tiny.api
    box = api.decode(boxed(bids(DAY) + '<Other xmlns="urn:else"/>'), strict=True)
    assert box.any == [api.Bids(day=[DAY]), tiny.package.XmlElement('<Other xmlns="urn:else"/>')]
    written = api.encode(box)
    etree.XMLSchema(etree.fromstring(BIDS)).assertValid(etree.fromstring(written)[0])
    assert api.decode(written) == box


def test_an_envelope_has_the_rows_of_its_payloads(tiny):
    api, later = tiny.api, date(2027, 3, 5)
    box = api.decode(boxed("<Code>OK</Code>" + bids(DAY, later) + bids(DAY)))
    assert api.rows(box) == [{"code": "OK", "why": None, "day": day} for day in (DAY, later, DAY)]
    load = f"<Load>{bids(DAY, later)}<Format>XML</Format></Load>"
    parcel = api.decode(f'<Parcel xmlns="urn:box"><Day>Monday</Day>{load}</Parcel>')
    assert api.to_arrow(parcel).to_pylist() == [
        {"day": "Monday", "load_format": "XML", "payload_day": day} for day in (DAY, later)
    ]


def test_a_payload_takes_the_wildcards_place_in_an_order(tiny):
    api = tiny.api
    items = [api.PairsLabel(value="a"), api.Bids(day=[DAY])]
    assert api.decode(api.encode(api.Pairs(items=items))).items == items
    with pytest.raises(tiny.package.InvalidMessage):
        api.encode(api.Pairs(items=items[::-1]))


def test_a_payloads_keys_hold_although_the_wildcard_skips_it(tiny):
    api = tiny.api
    with pytest.raises(tiny.package.InvalidMessage, match=r"any\[0\].day\[1\]: .*Duplicate"):
        api.encode(api.Box(any=[api.Bids(day=[DAY, DAY])]))
    with pytest.raises(tiny.package.InvalidMessage, match="Duplicate"):
        api.decode(boxed(bids(DAY, DAY)), strict=True)


def test_two_files_may_define_one_type_name(tiny):
    api = tiny.api
    wind, sun = api.Wind(at=api.Farm(knots=9)), api.Sun(at=api.FarmInSun(lux=7, units=2))
    written = api.encode(api.Box(any=[wind, sun]))
    for node, file in zip(etree.fromstring(written), ["wind.xsd", "sun.xsd"], strict=True):
        etree.XMLSchema(etree.fromstring(FILES[file])).assertValid(node)
    assert api.decode(written, strict=True).any == [wind, sun]
    pairs = api.Pairs(items=[api.PairsLabel(value="a"), sun])
    assert api.decode(api.encode(pairs), strict=True) == pairs


def test_a_refusal_inside_a_200_is_raised_and_the_outcome_is_known(tiny, server):
    server.reply(envelope(boxed("<Code> ERROR </Code><Why>Too late</Why>")), "text/xml")
    server.reply(envelope(boxed("<Code>OK</Code>" + bids(DAY))), "text/xml")
    sent = [tiny.api.Bids(day=[DAY])]
    with tiny.api.Client(server.url) as client:
        with pytest.raises(tiny.package.Refused, match="Code is ERROR; Too late") as caught:
            client.submit(any=sent)
        assert caught.value.codes == ("ERROR",)
        assert client.submit(any=sent).any == sent
    assert len(server.seen) == 2


@pytest.mark.parametrize(
    "payload", [bids(DAY), bids("banana"), '<Other xmlns="urn:else"/>', "<New/>"]
)
def test_beside_a_payload_the_outcome_is_unknown(tiny, server, payload):
    server.reply(envelope(boxed(f"<Code>ERROR</Code>{payload}")), "text/xml")
    unknown = pytest.raises(tiny.package.OutcomeUnknown, match="Code is ERROR")
    with tiny.api.Client(server.url) as client, unknown as caught:
        client.submit(any=[tiny.api.Bids(day=[DAY])])
    assert caught.value.partial.code == "ERROR" and payload.encode() in caught.value.body


def test_verify_checks_a_payload_and_names_what_it_passes_over(tmp_path):
    examples = {"examples/a.xml": boxed(bids("banana") + '<Other xmlns="urn:else"/>')}
    examples["examples/b.xml"] = boxed('<Other xmlns="urn:else"/>')
    specs = write_spec(tmp_path, BOX, SETTINGS, FILES | examples)
    run = run_generator("verify", "--specs", specs, "--no-types")
    assert run.code == 1 and "Bids/Day: cannot be read" in run.out
    assert "not checked" in run.out and "<Other>" in run.out


def test_diff_and_update_take_the_payloads_beside_the_new_schema(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    specs = write_spec(tmp_path, BOX, SETTINGS, FILES)
    new = shutil.copytree(specs / "api", tmp_path / "new", ignore=lambda *_: ["api.toml"])
    changed = BIDS.replace("xs:date", "xs:int")
    (new / "bids.xsd").write_text(changed)
    run = run_generator("diff", specs / "api/schema.xml", new / "schema.xml")
    assert "Bids/Day" in run.out and "Version bump: major" in run.out
    settings = (specs / "api/api.toml").read_text()
    assert "Day" in run_generator("update", "api", new / "schema.xml").out
    assert (specs / "api/bids.xsd").read_text() == changed
    assert (specs / "api/api.toml").read_text() == settings


@pytest.mark.parametrize(
    ("entry", "payload", "said"),
    [
        (BOX, schema("urn:box", '<xs:element name="Own"/>'), "no global element that a wildcard"),
        (openapi(), BIDS, "payloads apply to XML only"),
    ],
    ids=["own namespace", "OpenAPI"],
)
def test_a_payload_that_fits_nowhere(tmp_path, entry, payload, said):
    assert said in refusal(tmp_path, entry, 'payloads = ["p.xsd"]', {"p.xsd": payload})


@pytest.mark.skipif(not EWS.is_dir(), reason="needs ERCOT's schemas")
def test_a_bid_set_goes_through_ercots_envelope_and_is_refused(tmp_path, server):
    specs, folder = tmp_path / "specs", tmp_path / "specs/ews"
    add = ["add", "ews", EWS / "wsdls/Nodal.wsdl", "--specs", specs, "--waive"]
    assert str(EWS / "xsds") in run_generator(*add).err
    assert run_generator(*add, "--allow", EWS / "xsds").code == 0
    for file in EWS.glob("xsds/Ercot*.xsd"):
        shutil.copyfile(file, folder / "xsds" / file.name)
    payloads = [
        f"xsds/Ercot{name}.xsd" for name in ("Transactions", "Forecast", "SolarQSEForecast")
    ]
    with (folder / "api.toml").open("a") as settings:
        settings.write(f"payloads = {payloads}\n[errors]\ntexts = ['Error']\n")
        settings.write("when = { ReplyCode = ['ERROR', 'FATAL'] }\n")
    tiny = generate_from(specs, tmp_path, "ews")
    ews = tiny.api

    example = ews.decode((EWS / "examples/ASOnlyOffer-Example.xml").read_bytes())
    (bid_set,) = example.payload.any
    assert isinstance(bid_set, ews.BidSet) and bid_set.trading_date == date(2024, 5, 1)
    said = ews.ReplyType(reply_code="ERROR", error=["The market is closed"])
    # In ERCOT's guide, an ERROR comes with a bid set in which one bid is SUBMITTED.
    outcomes = [
        (None, tiny.package.Refused),
        (ews.PayloadType(compressed="H4sI"), tiny.package.OutcomeUnknown),
        (example.payload, tiny.package.OutcomeUnknown),
    ]
    for payload, _ in outcomes:
        reply = ews.ResponseMessage(header=example.header, reply=said, payload=payload)
        server.reply(ews.encode(reply, envelope=True), "text/xml")
    for _, expected in outcomes:
        with ews.Client(server.url) as client, pytest.raises(expected) as caught:
            client.market_transactions(header=example.header, payload=example.payload)
        assert (caught.value.codes, caught.value.texts) == (("ERROR",), ("The market is closed",))
    assert caught.value.partial.payload.any == [bid_set]
    offers = ews.rows(bid_set)
    for row, offer in zip(ews.rows(reply), offers, strict=True):
        assert row["reply_reply_code"] == "ERROR" and offer.items() <= row.items()

    seen = server.seen[0]
    sent = etree.fromstring(seen.body).find("{*}Body/{*}RequestMessage")
    etree.XMLSchema(file=str(EWS / "xsds/Message.xsd")).assertValid(sent)
    transactions = etree.XMLSchema(file=str(EWS / "xsds/ErcotTransactions.xsd"))
    transactions.assertValid(sent.find("{*}Payload")[0])
    assert sent.findtext(".//{*}y1value") == "1.83"
