"""What a text means beyond its plain form, and which text is written for a value."""

import copy
import pickle
from datetime import UTC, date, datetime, time, timedelta, timezone
from decimal import Decimal

import pytest
from lxml import etree

from support import oracles
from support.tiny import XS, generate, xsd

EAST = timezone(timedelta(hours=1))
CLOCK = r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d"
# By element: its type and pattern, a value, the text for it, and a text that the pattern refuses.
PATTERNS = {
    "share": ("xs:float", r"[0-9]*\.?[0-9]*", 4e-05, "0.00004", "4e-05"),
    "price": ("xs:double", r"\d+\.\d\d", 1.5, "1.50", "1.5"),
    "whole": ("xs:float", r"[0-9]+", 12.0, "12", "12.0"),
    "power": ("xs:double", r"\d\.\d\dE[+\-]\d\d", 1500.0, "1.50E+03", "1500"),
    "money": ("xs:decimal", r"[+\-]\d+\.\d\d", Decimal("1.500"), "+1.50", "1.50"),
    "hour": ("xs:int", r"\d\d", 7, "07", "7"),
    "word": ("xs:boolean", r"true|false", True, "true", "1"),
    "digit": ("xs:boolean", r"0|1", True, "1", "true"),
    "digest": ("xs:hexBinary", r"[0-9a-f]+", b"\xab", "ab", "AB"),
    "utc": ("xs:dateTime", CLOCK + "Z", datetime(2027, 1, 1, 1, tzinfo=EAST), "2027-01-01T00:00:00Z", "2027-01-01T01:00:00+01:00"),
    "milli": ("xs:dateTime", CLOCK + r"\.\d{3}[+\-].*", datetime(2027, 1, 1, tzinfo=UTC), "2027-01-01T00:00:00.000+00:00", "2027-01-01T00:00:00Z"),
    "clock": ("xs:time", r".*\.\d", time(1, 2), "01:02:00.0", "01:02:00"),
    "day": ("xs:date", r".{10}", date(2027, 1, 2), "2027-01-02", "2027-01-02Z"),
    "either": ("Either", r"\d{3}|true", 7, "007", "7"),
    "words": ("Words", r"\d\d( \d\d)*", [1, 12], "01 12", "1 12"),
}  # fmt: skip
SCHEMA = xsd(
    """
<xs:simpleType name="Either"><xs:union memberTypes="xs:int xs:boolean"/></xs:simpleType>
<xs:simpleType name="Words"><xs:list itemType="xs:int"/></xs:simpleType>
<xs:element name="Patterned"><xs:complexType><xs:sequence>"""
    + "".join(
        f'<xs:element name="{name}" minOccurs="0"><xs:simpleType><xs:restriction base="{base}">'
        f'<xs:pattern value="{pattern}"/></xs:restriction></xs:simpleType></xs:element>'
        for name, (base, pattern, *_) in PATTERNS.items()
    )
    + """</xs:sequence></xs:complexType></xs:element>
<xs:element name="Reading"><xs:complexType>
  <xs:sequence>
    <xs:element name="kwh" type="xs:decimal" minOccurs="0"/>
    <xs:element name="due" type="xs:dateTime" minOccurs="0"/>
    <xs:element name="note" type="xs:string" minOccurs="0"/>
    <xs:element name="hourly" type="xs:decimal" minOccurs="0" maxOccurs="25"/>
    <xs:element ref="Level" minOccurs="0"/>
  </xs:sequence>
  <xs:attribute name="round" type="xs:int"/>
</xs:complexType></xs:element>
<xs:element name="Site"><xs:complexType><xs:sequence>
  <xs:element name="mw" type="xs:decimal" nillable="true"/>
</xs:sequence></xs:complexType></xs:element>
<xs:element name="Level" type="xs:int"/><xs:element name="Step" substitutionGroup="Level"/>
<xs:complexType name="Money"><xs:simpleContent><xs:extension base="xs:decimal">
  <xs:attribute name="currency"/>
</xs:extension></xs:simpleContent></xs:complexType>
<xs:element name="Ping"/>
<xs:element name="Parcel"><xs:complexType><xs:sequence>
  <xs:any processContents="lax" maxOccurs="unbounded"/>
</xs:sequence></xs:complexType></xs:element>
""",
    'targetNamespace="urn:lab" xmlns="urn:lab" elementFormDefault="qualified"',
)
DECLARED = f'xmlns="urn:lab" xmlns:xs="{XS}" xmlns:xsi="{XS}-instance"'


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    return generate(tmp_path_factory.mktemp("spellings"), SCHEMA)


def message(root, content, attributes=""):
    return f"<{root} {DECLARED} {attributes}>{content}</{root}>".encode()


def refusal(tiny, function, *arguments, **options):
    with pytest.raises(tiny.package.InvalidMessage) as caught:
        function(*arguments, **options)
    return caught.value


@pytest.mark.parametrize("name", PATTERNS)
def test_a_pattern_applies_to_the_text_on_the_wire(tiny, name):
    *_, value, text, refused = PATTERNS[name]
    written = tiny.api.encode(tiny.api.Patterned(**{name: value}))
    assert etree.fromstring(written)[0].text == text
    tiny.assert_valid(written)
    assert getattr(tiny.api.decode(written, strict=True), name) == value

    invalid = message("Patterned", f"<{name}>{refused}</{name}>")
    with pytest.raises(etree.DocumentInvalid):
        tiny.assert_valid(invalid)
    tiny.api.decode(invalid)
    assert "does not match" in str(refusal(tiny, tiny.api.decode, invalid, strict=True))


def test_a_spelling_that_a_pattern_allows_comes_back_as_it_was(tiny):
    data = message("Patterned", "<share>.500</share><price>01.50</price><hour>00</hour>")
    read = pickle.loads(pickle.dumps(copy.deepcopy(tiny.api.decode(data, strict=True))))
    assert [child.text for child in etree.fromstring(tiny.api.encode(read))] == [
        ".500",
        "01.50",
        "00",
    ]


@pytest.mark.parametrize("change", [{"price": 1.555}, {"whole": 0.5}, {"hour": 100}, {"share": -1.0}, {"utc": datetime(2027, 1, 1, 0, 0, 0, 5, UTC)}])  # fmt: skip
def test_nothing_is_rounded_to_match_a_pattern(tiny, change):
    assert "does not match" in str(refusal(tiny, tiny.api.encode, tiny.api.Patterned(**change)))


def test_an_empty_optional_number_or_time_is_none(tiny):
    data = message("Reading", "<kwh/><due> </due><note/>", 'round=""')
    assert tiny.api.decode(data) == tiny.api.Reading(note="")
    faults = refusal(tiny, tiny.api.decode, data, strict=True).faults
    assert [fault.path for fault in faults] == ["round", "kwh", "due"]


def test_an_empty_element_keeps_its_unknown_attributes(tiny):
    data = message("Reading", '<kwh reason="estimated"/>')
    written = tiny.api.encode(tiny.api.decode(data), strict=False)
    assert oracles.canonical_xml(written) == oracles.canonical_xml(data)


@pytest.mark.parametrize("content", ["", "<mw/>"])
def test_a_nillable_number_that_is_absent_or_empty_is_none(tiny, content):
    assert tiny.api.decode(message("Site", content)) == tiny.api.Site(mw=None)
    refusal(tiny, tiny.api.decode, message("Site", content), strict=True)


@pytest.mark.parametrize("gap", ["<hourly/>", '<hourly xsi:nil="true"/>'])
def test_a_gap_never_moves_the_values_after_it(tiny, gap):
    data = message("Reading", f"<hourly>10</hourly>{gap}<hourly>30</hourly>")
    error = refusal(tiny, tiny.api.decode, data)
    assert (error.faults[0].path, error.partial) == ("hourly[1]", None)


def test_a_decimal_with_an_exponent_is_written_without_one(tiny):
    data = message("Reading", "<kwh>0E-8</kwh>")
    assert b"<kwh>0.00000000</kwh>" in tiny.api.encode(tiny.api.decode(data))
    assert "exponent" in str(refusal(tiny, tiny.api.decode, data, strict=True))


@pytest.mark.parametrize(
    "data",
    [
        b'<Ping xmlns="urn:lab">hello</Ping>',
        b'<a:Ping xmlns:a="urn:lab"><b/></a:Ping>',
        message("Reading", '<kwh xsi:type="Money" currency="EUR">1</kwh>'),
        message("Reading", '<Level xsi:type="xs:int">1</Level>'),
        message("Level", "1", 'xsi:type="xs:short"'),
    ],
)
def test_a_valid_message_is_read_strictly_and_stays_valid(tiny, data):
    tiny.assert_valid(data)
    tiny.assert_valid(tiny.api.encode(tiny.api.decode(data, strict=True)))


@pytest.mark.parametrize(
    "content",
    ['<kwh currency="EUR">1</kwh>', '<kwh xsi:type="Money" other="1">1</kwh>', '<Level xsi:type="xs:date">1</Level>'],
)  # fmt: skip
def test_an_xsi_type_excuses_only_what_that_type_allows(tiny, content):
    refusal(tiny, tiny.api.decode, message("Reading", content), strict=True)


def test_a_model_goes_into_an_xs_any_and_comes_out_as_a_model(tiny):
    reading, site = tiny.api.Reading(kwh=Decimal("1.50")), tiny.api.Site(mw=None)
    parcel = tiny.api.Parcel(any=[reading, tiny.api.as_element(site)])
    data = tiny.api.encode(parcel)
    tiny.assert_valid(data)
    first, second = tiny.api.decode(data, strict=True).any
    assert (tiny.api.decode(first), tiny.api.decode(second, tiny.api.Site)) == (reading, site)

    reading.kwh = 1.5
    assert refusal(tiny, tiny.api.encode, parcel).faults[0].path == "any[0].kwh"


def test_a_name_that_may_be_nil_or_empty_does_not_gain_a_namespace(tmp_path):
    schema = """<xs:element name="R"><xs:complexType><xs:sequence>
      <xs:element name="q" nillable="true"><xs:simpleType><xs:union memberTypes="xs:QName">
        <xs:simpleType><xs:restriction base="xs:string"><xs:length value="0"/></xs:restriction>
        </xs:simpleType>
      </xs:union></xs:simpleType></xs:element>
    </xs:sequence></xs:complexType></xs:element>"""
    tiny = generate(tmp_path, xsd(schema, 'targetNamespace="urn:a" elementFormDefault="qualified"'))
    written = tiny.api.encode(tiny.api.R(q="plain"))
    tiny.assert_valid(written)
    (name,) = etree.fromstring(written)
    assert (name.text, name.nsmap.get(None)) == ("plain", None)


def test_a_name_that_may_be_empty_keeps_its_namespace_in_every_place(tmp_path):
    schema = """<xs:simpleType name="Q"><xs:union memberTypes="xs:QName"><xs:simpleType>
      <xs:restriction base="xs:string"><xs:length value="0"/></xs:restriction>
    </xs:simpleType></xs:union></xs:simpleType>
    <xs:element name="Alone" type="Q"/>
    <xs:element name="Nillable" type="Q" nillable="true"/>
    <xs:element name="R"><xs:complexType>
      <xs:sequence><xs:element name="q" type="Q"/></xs:sequence><xs:attribute name="a" type="Q"/>
    </xs:complexType></xs:element>"""
    tiny = generate(tmp_path, xsd(schema))
    for text in (
        "<Alone P>p:x</Alone>",
        "<Nillable P>p:x</Nillable>",
        '<R P a="p:x"><q>p:x</q></R>',
    ):
        written = tiny.api.encode(tiny.api.decode(text.replace("P", 'xmlns:p="urn:p"')))
        tiny.assert_valid(written)
        names = [
            (node, name)
            for node in etree.fromstring(written).iter()
            for name in (node.text, node.get("a"))
            if name
        ]
        assert [node.nsmap[name.removesuffix(":x")] for node, name in names] == [
            "urn:p"
        ] * text.count("p:x")
