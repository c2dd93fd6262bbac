"""Small XML inputs that break other generators, each with the right result."""

import pickle
from datetime import UTC, date, datetime, timedelta, timezone
from decimal import Decimal, localcontext
from zoneinfo import ZoneInfo

import pytest

from support.tiny import generate, root_of

SCHEMA = root_of("""
<xs:sequence>
  <xs:element name="amount" type="xs:decimal" minOccurs="0"/>
  <xs:element name="price" minOccurs="0"><xs:simpleType><xs:restriction base="xs:decimal">
    <xs:maxInclusive value="1000"/><xs:fractionDigits value="2"/>
  </xs:restriction></xs:simpleType></xs:element>
  <xs:element name="count" type="xs:int" minOccurs="0"/>
  <xs:element name="at" type="xs:dateTime" minOccurs="0" maxOccurs="unbounded"/>
  <xs:element name="day" type="xs:date" minOccurs="0"/>
  <xs:element name="note" type="xs:string" minOccurs="0" nillable="true"/>
  <xs:element name="side" minOccurs="0"><xs:simpleType><xs:restriction base="xs:string">
    <xs:enumeration value="Up"/>
  </xs:restriction></xs:simpleType></xs:element>
  <xs:choice minOccurs="0">
    <xs:element name="All"><xs:complexType/></xs:element><xs:element name="One" type="xs:string"/>
  </xs:choice>
  <xs:choice minOccurs="0" maxOccurs="unbounded">
    <xs:element name="Buy" type="xs:int"/><xs:element name="Sell" type="xs:int"/>
  </xs:choice>
</xs:sequence>
<xs:attribute name="label" type="xs:string"/>
""")
XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    return generate(tmp_path_factory.mktemp("xml"), SCHEMA)


@pytest.fixture(scope="module")
def eastern(tmp_path_factory):
    return generate(tmp_path_factory.mktemp("zone"), SCHEMA, '[time]\nzone = "America/New_York"')


def read(tiny, content, **options):
    return tiny.api.decode(f"<Root>{content}</Root>".encode(), **options)


def written(tiny, message, **options):
    text = tiny.api.encode(message, **options).decode()
    return text.partition("<Root>")[2].removesuffix("</Root>")


def faults(tiny, action):
    with pytest.raises(tiny.package.InvalidMessage) as raised:
        action()
    return [str(fault) for fault in raised.value.faults]


@pytest.mark.parametrize(
    ("value", "text"),
    [("1E+2", "100"), ("1E-7", "0.0000001"), ("40.000", "40.000"), ("1" * 40 + ".5",) * 2],
)
def test_a_decimal_is_written_in_full(tiny, value, text):
    with localcontext(prec=3, capitals=0):
        assert written(tiny, tiny.api.Root(amount=Decimal(value))) == f"<amount>{text}</amount>"


@pytest.mark.parametrize(
    "value", [Decimal("NaN"), Decimal("sNaN"), Decimal("1E+99999999"), 1e-7, True, "1"]
)
@pytest.mark.parametrize("strict", [True, False])
def test_what_is_no_finite_decimal_is_refused(tiny, value, strict):
    (fault,) = faults(tiny, lambda: tiny.api.encode(tiny.api.Root(amount=value), strict=strict))
    assert fault.startswith("amount: ")


def test_nanoseconds_and_the_offset_come_back(tiny):
    content = "<at>2026-03-08T01:59:59.123456789-05:00</at>"
    message = pickle.loads(pickle.dumps(read(tiny, content)))
    (at,) = message.at
    assert (at.microsecond, at.nanosecond, at.utcoffset()) == (123456, 789, timedelta(hours=-5))
    assert written(tiny, message) == content


def test_nanoseconds_count_and_survive_arithmetic(tiny):
    (at,) = read(tiny, "<at>2026-03-08T01:59:59.123456789-05:00</at>").at
    coarse = datetime(2026, 3, 8, 6, 59, 59, 123456, UTC)
    assert coarse < at and at != coarse and not coarse == at  # noqa: SIM201
    later = tiny.api.Root(at=[(at + timedelta(seconds=1)).astimezone(UTC)])
    assert written(tiny, later) == "<at>2026-03-08T07:00:00.123456789Z</at>"


def test_a_changed_time_is_not_written_in_its_old_spelling(tiny):
    (at,) = read(tiny, "<at>2026-03-08T01:00:00.000+00:00</at>").at
    changed = tiny.api.Root(at=[at.replace(hour=2), at + timedelta(hours=2)])
    assert (
        written(tiny, changed)
        == "<at>2026-03-08T02:00:00+00:00</at><at>2026-03-08T03:00:00+00:00</at>"
    )


def test_a_date_keeps_its_offset(tiny):
    message = pickle.loads(pickle.dumps(read(tiny, "<day>2026-11-01-04:00</day>")))
    assert (message.day, message.day.tzinfo) == (date(2026, 11, 1), timezone(timedelta(hours=-4)))
    assert written(tiny, message) == "<day>2026-11-01-04:00</day>"


def test_hour_24_is_the_next_midnight(tiny):
    assert read(tiny, "<at>2026-06-30T24:00:00Z</at>").at == [datetime(2026, 7, 1, tzinfo=UTC)]


def test_times_compare_across_a_month(tiny):
    january, february = read(tiny, "<at>2026-01-31T23:00:00Z</at><at>2026-02-01T00:00:00Z</at>").at
    assert january < february


def test_equal_instants_keep_their_own_offsets(tiny):
    content = "<at>2026-11-01T01:00:00-05:00</at><at>2026-11-01T02:00:00-04:00</at>"
    assert written(tiny, read(tiny, content)) == content


def test_a_naive_time_is_allowed_only_without_a_zone(tiny, eastern):
    naive = [datetime(2026, 7, 1, 12)]
    assert written(tiny, tiny.api.Root(at=naive)) == "<at>2026-07-01T12:00:00</at>"
    assert (
        "no time zone" in faults(eastern, lambda: eastern.api.encode(eastern.api.Root(at=naive)))[0]
    )


def test_a_time_without_an_offset_is_read_in_the_zone(eastern):
    content = "<at>2026-01-01T12:00:00</at><at>2026-07-01T12:00:00</at>"
    message = read(eastern, content)
    assert [at.astimezone(UTC).hour for at in message.at] == [17, 16]
    assert written(eastern, message) == content


@pytest.mark.parametrize("text", ["2026-11-01T01:30:00", "2026-03-08T02:30:00"])
def test_a_local_time_that_is_repeated_or_skipped_is_not_guessed(eastern, text):
    assert "repeat or skip" in faults(eastern, lambda: read(eastern, f"<at>{text}</at>"))[0]


def test_both_autumn_hours_are_written_apart(eastern):
    hours = [datetime(2026, 11, 1, 1, tzinfo=ZoneInfo("America/New_York"), fold=f) for f in (0, 1)]
    assert written(eastern, eastern.api.Root(at=hours)) == (
        "<at>2026-11-01T01:00:00-04:00</at><at>2026-11-01T01:00:00-05:00</at>"
    )


def test_a_repeated_choice_is_one_list_in_order(tiny):
    content = "<Buy>1</Buy><Sell>2</Sell><Buy>3</Buy>"
    api, message = tiny.api, read(tiny, content)
    assert message.items == [api.RootBuy(value=1), api.RootSell(value=2), api.RootBuy(value=3)]
    assert written(tiny, message) == content


def test_absent_empty_and_nil_are_three_states(tiny):
    contents = [
        "<count>1</count>" + note for note in ("", "<note></note>", f'<note {XSI} xsi:nil="true"/>')
    ]
    messages = [read(tiny, content, strict=True) for content in contents]
    assert [message.note for message in messages] == [None, "", tiny.package.NULL]
    assert [written(tiny, message) for message in messages] == contents


def test_an_empty_branch_reaches_the_wire(tiny):
    assert written(tiny, tiny.api.Root(all=tiny.api.RootAll())) == "<All/>"
    assert read(tiny, "<All/>").all == tiny.api.RootAll()


def test_two_branches_of_one_choice_are_refused(tiny):
    (fault,) = faults(tiny, lambda: tiny.api.encode(tiny.api.Root(all=tiny.api.RootAll(), one="x")))
    assert "has all, one" in fault and "(all | one)?" in fault


NEWS = {
    "element": '<Root><count>1</count><new xmlns="" a="1"><x/></new><side>Up</side></Root>',
    "attribute": '<Root new="1"><count>1</count></Root>',
    "attribute of a value": '<Root><count unit="kW">1</count></Root>',
    "enum value": "<Root><side>Sideways</side></Root>",
    "text": "<Root><count>1</count>stray<side>Up</side></Root>",
}


@pytest.mark.parametrize("text", NEWS.values(), ids=NEWS)
def test_what_is_new_is_kept_visible_and_refused_under_strict(tiny, text):
    message = pickle.loads(pickle.dumps(tiny.api.decode(text)))
    assert len(tiny.package.unknowns(message)) == 1
    assert tiny.api.encode(message, strict=False).decode().endswith(text)
    assert faults(tiny, lambda: tiny.api.decode(text, strict=True))
    assert faults(tiny, lambda: tiny.api.encode(message))


def test_an_unknown_enum_value_is_still_of_its_type(tiny):
    side = read(tiny, "<side>Sideways</side>").side
    assert isinstance(side, tiny.api.RootSide)
    assert (side, side.is_listed, tiny.api.RootSide.UP.is_listed) == ("Sideways", False, True)


def test_a_wrong_type_is_an_error_with_its_path(tiny):
    assert faults(
        tiny, lambda: read(tiny, "<price>abc</price><at>2026-01-01T00:00:00Z</at><at>x</at>")
    ) == [
        "price: 'abc' is not a decimal number such as -1234.5",
        "at[1]: 'x' is not a date and time such as 2026-03-08T14:30:00-05:00",
    ]


def test_each_broken_limit_is_reported_and_only_under_strict(tiny):
    message = read(tiny, "<price>5000.123</price>")
    expected = [
        "price: 5000.123 is above the maximum of 1000",
        "price: 5000.123 has 3 decimals, at most 2 are allowed",
    ]
    assert faults(tiny, lambda: read(tiny, "<price>5000.123</price>", strict=True)) == expected
    assert faults(tiny, lambda: tiny.api.encode(message)) == expected
    assert written(tiny, message, strict=False) == "<price>5000.123</price>"


def test_elements_out_of_order_are_read_but_not_under_strict(tiny):
    content = "<count>2</count><amount>1</amount>"
    assert read(tiny, content) == tiny.api.Root(amount=Decimal(1), count=2)
    assert faults(tiny, lambda: read(tiny, content, strict=True)) == [
        "amount: <amount> is out of order"
    ]


def test_a_second_value_is_never_dropped(tiny):
    assert (
        "appears twice" in faults(tiny, lambda: read(tiny, "<price>1</price><price>2</price>"))[0]
    )


def test_an_element_of_another_namespace_is_not_taken_for_ours(tiny):
    assert read(tiny, '<price xmlns="urn:other">1</price>').price is None


def test_text_stays_text(tiny):
    text = " <a> &amp; ]]> \"q\" 'r'\r\n\tend "
    data = tiny.api.encode(tiny.api.Root(label=text, note=text))
    tiny.assert_valid(data)
    assert tiny.api.decode(data) == tiny.api.Root(label=text, note=text)


@pytest.mark.parametrize("text", ["a\x00", "\x1b", "\ud800", "\uffff"])
@pytest.mark.parametrize("field", ["label", "note"])
def test_a_character_that_xml_cannot_carry_is_refused(tiny, field, text):
    message = tiny.api.Root(**{field: text})
    assert faults(tiny, lambda: tiny.api.encode(message, strict=False))[0].startswith(field)


@pytest.mark.parametrize("xml", ["<a/></Root><Root>", "<a>", "plain"])
def test_a_callers_extra_cannot_break_out(tiny, xml):
    message = tiny.api.Root(extra=(tiny.package.XmlElement(xml),))
    assert "not well-formed" in faults(tiny, lambda: tiny.api.encode(message, strict=False))[0]
