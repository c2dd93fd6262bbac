"""`[time.members]` gives a member a time zone of its own."""

from datetime import UTC, datetime
from importlib import import_module

import pytest

from support.tiny import generate, openapi, refusal, write_spec, xsd

SETTINGS = """
[time]
zone = "America/New_York"
[time.members]
utc = "UTC"
local = "none"
"Row.others" = "+01:00"
"""
JSON = openapi("""
DateAndTime: {type: string, format: date-time}
Row:
  type: object
  properties:
    utc: {$ref: '#/components/schemas/DateAndTime'}
    local: {$ref: '#/components/schemas/DateAndTime'}
    posted: {$ref: '#/components/schemas/DateAndTime'}
    others: {type: array, items: {type: [string, 'null'], format: date-time}}
    mw: {type: number}
""")
XML = xsd("""
<xs:simpleType name="DateAndTime"><xs:restriction base="xs:dateTime"/></xs:simpleType>
<xs:element name="Row"><xs:complexType>
  <xs:sequence>
    <xs:element name="local" type="DateAndTime"/><xs:element name="posted" type="DateAndTime"/>
    <xs:element name="others" type="xs:dateTime" nillable="true" maxOccurs="9"/>
  </xs:sequence>
  <xs:attribute name="utc" type="DateAndTime"/>
</xs:complexType></xs:element>
""")
# The second 01:00 of an autumn night in New York.
MESSAGES = {
    "api": b'{"utc":"2027-11-07T06:00:00","local":"2027-11-07T01:00:00",'
    b'"posted":"2027-11-07T03:00:00","others":["2027-11-07T07:00:00"]}',
    "xml": b'<Row utc="2027-11-07T06:00:00"><local>2027-11-07T01:00:00</local>'
    b"<posted>2027-11-07T03:00:00</posted><others>2027-11-07T07:00:00</others></Row>",
}


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    folder = tmp_path_factory.mktemp("zones")
    (write_spec(folder, XML, SETTINGS) / "api").rename(folder / "specs/xml")
    return generate(folder, JSON, SETTINGS)


@pytest.mark.parametrize("name", MESSAGES)
def test_each_member_is_read_in_its_own_zone(tiny, name):
    api = import_module(f"{tiny.package.__name__}.{name}")
    row = api.decode(MESSAGES[name], api.Row)
    assert row.utc == row.others[0] == datetime(2027, 11, 7, 6, tzinfo=UTC)
    assert row.local == datetime(2027, 11, 7, 1)
    assert row.posted == datetime(2027, 11, 7, 8, tzinfo=UTC)
    assert api.decode(api.encode(row), api.Row, strict=True) == row

    row.local = row.posted = datetime(2027, 11, 7, 1)
    with pytest.raises(tiny.package.InvalidMessage) as caught:
        api.encode(row)
    assert [fault.path for fault in caught.value.faults] == ["posted"]


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ('mw = "UTC"', "no member mw that is a date and time"),
        ('"Other.utc" = "UTC"', "no member Other.utc"),
        ('utc = "Mars/Olympus"', "api.toml:3: utc must be an IANA name"),
    ],
)
def test_a_zone_that_fits_nothing_is_refused(tmp_path, line, complaint):
    assert complaint in refusal(tmp_path, JSON, f"[time.members]\n{line}")
