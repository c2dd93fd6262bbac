"""Changes planted in a bare XSD, whose messages count as going both ways."""

import pytest

from support.tiny import root_of, xsd

SCHEMA = xsd(
    """
<xs:element name="Bid"><xs:complexType>
  <xs:sequence>
    <xs:element name="Market" type="xs:string"/>
    <xs:element name="MW" type="Power"/>
    <xs:element name="Note" type="xs:token" minOccurs="0"/>
    <xs:element name="Hour" type="xs:int" maxOccurs="24"/>
    <xs:choice>
      <xs:element name="All" type="xs:boolean"/><xs:element name="Node" type="xs:long"/>
    </xs:choice>
    <xs:element name="Asset" type="Asset"/>
    <xs:element name="Log" type="Log"/>
  </xs:sequence>
  <xs:attribute name="side" type="Side" default="Buy"/>
  <xs:attribute name="day" type="Day"/>
</xs:complexType></xs:element>
<xs:complexType name="Asset">
  <xs:attribute name="limit" type="Power"/>
  <xs:attribute name="owner" type="xs:string"/>
</xs:complexType>
<xs:complexType name="Plant"><xs:complexContent><xs:extension base="Asset">
  <xs:attribute name="fuel" type="Code"/>
</xs:extension></xs:complexContent></xs:complexType>
<xs:complexType name="Log"><xs:choice maxOccurs="unbounded">
  <xs:element name="Sent" type="xs:date"/><xs:element name="Seen" type="xs:time"/>
</xs:choice></xs:complexType>
<xs:simpleType name="Power"><xs:restriction base="xs:decimal">
  <xs:minInclusive value="0"/><xs:maxInclusive value="999"/><xs:fractionDigits value="1"/>
</xs:restriction></xs:simpleType>
<xs:simpleType name="Side"><xs:restriction base="xs:string">
  <xs:enumeration value="Buy"/><xs:enumeration value="Sell"/>
</xs:restriction></xs:simpleType>
<xs:simpleType name="Code"><xs:restriction base="xs:string">
  <xs:maxLength value="8"/><xs:pattern value="[A-Z]+"/>
</xs:restriction></xs:simpleType>
<xs:simpleType name="Day"><xs:restriction base="xs:date">
  <xs:minInclusive value="2020-01-01"/>
</xs:restriction></xs:simpleType>""",
    'targetNamespace="urn:one" xmlns="urn:one" elementFormDefault="qualified"',
)

MARKET = '<xs:element name="Market" type="xs:string"/>'
MW = '<xs:element name="MW" type="Power"/>'
ALL, NODE = '<xs:element name="All" type="xs:boolean"/>', '<xs:element name="Node" type="xs:long"/>'
SEEN, SELL = '<xs:element name="Seen" type="xs:time"/>', '<xs:enumeration value="Sell"/>'
OWNER, END = '<xs:attribute name="owner" type="xs:string"/>', "</xs:schema>"
EXTRA = '<xs:element name="Extra" type="xs:int"/>'
POWER, CODE = "Power (in Bid/MW, Asset/@limit, Plant/@limit)", "Code (in Plant/@fuel)"
EVERYTHING = "request reply python"

# fmt: off
ONE_CHANGE = {
    "tighter maximum": ({'"999"': '"99"'}, POWER, "at most 999 to at most 99", "request"),
    "looser maximum": ({'"999"': '"9999"'}, POWER, "at most 9999", ""),
    "minimum made exclusive": (
        {'minInclusive value="0"': 'minExclusive value="0"'}, POWER, "above 0", "request"),
    "fewer decimals": ({'Digits value="1"': 'Digits value="0"'}, POWER, "fraction", "request"),
    "shorter": ({'"8"': '"4"'}, CODE, "maximum length changed from 8 to 4", "request"),
    "other pattern": ({"[A-Z]+": "[A-F]+"}, CODE, "[A-F]+", "request"),
    "no pattern": ({'<xs:pattern value="[A-Z]+"/>': ""}, CODE, "pattern removed", ""),
    "later first day": ({"2020-01-01": "2021-01-01"}, "Day (in Bid/@day)", "2021", "request"),
    "earlier first day": ({"2020-01-01": "2019-12-31"}, "Day (in Bid/@day)", "2019", ""),
    "fewer repeats": ({'"24"': '"23"'}, "Bid/Hour", "maximum count", "request"),
    "more repeats": ({'"24"': '"25"'}, "Bid/Hour", "maximum count", ""),
    "list may be empty": ({'"24"': '"24" minOccurs="0"'}, "Bid/Hour", "became optional", ""),
    "repeats": ({MW: MW.replace("/>", ' maxOccurs="2"/>')}, "Bid/MW", "repeat", "reply python"),
    "single": ({' maxOccurs="24"': ""}, "Bid/Hour", "no longer repeat", "request python"),
    "optional element": (
        {MW: MW + EXTRA.replace("/>", ' minOccurs="0"/>')}, "Bid/Extra", "optional element", ""),
    "required element": ({MW: MW + EXTRA}, "Bid/Extra", "required element added", "request python"),
    "element removed": ({MARKET: ""}, "Bid/Market", "element removed", EVERYTHING),
    "became optional": (
        {MW: MW.replace("/>", ' minOccurs="0"/>')}, "Bid/MW", "became optional", "reply python"),
    "became required": ({' minOccurs="0"': ""}, "Bid/Note", "became required", "request python"),
    "nillable": ({MW: MW.replace("/>", ' nillable="true"/>')}, "Bid/MW", "nil", "reply python"),
    "narrower type": (
        {MARKET: MARKET.replace("string", "QName")}, "Bid/Market", "text to qname", "request"),
    "other type": (
        {ALL: ALL.replace("boolean", "date")}, "Bid/All", "from boolean to date", EVERYTHING),
    "renamed on the wire only": ({'"Market"': '"market"'}, "Bid/market", "renamed", "request reply"),
    "reordered": (
        {MARKET: "", MW: MW + MARKET}, "Bid", "MW now comes before Market", "request"),
    "choice became a sequence": (
        {ALL + NODE: "<xs:sequence minOccurs='0'>" + ALL + NODE + "</xs:sequence>"},
        "Bid", "content changed", "request"),
    "choice became optional": ({"<xs:choice>": '<xs:choice minOccurs="0">'}, "Bid", "content", ""),
    "default": ({'default="Buy"': 'default="Sell"'}, "Bid/@side", "Buy to Sell", "request reply"),
    "value added": ({SELL: SELL + SELL.replace("Sell", "Hold")}, "Side", "value Hold added", ""),
    "value removed": ({SELL: ""}, "Side", "value Sell removed", "request python"),
    "value respelled": ({'"Sell"': '"SELL"'}, "Side", "Sell renamed to SELL", "request reply"),
    "inherited member": (
        {OWNER: OWNER.replace("/>", ' use="required"/>')},
        "Asset/@owner, Plant/@owner", "became required", "request python"),
    "attribute wildcard": (
        {'type="Day"/>': 'type="Day"/><xs:anyAttribute/>'}, "Bid", "wildcard added", ""),
    "option added to a list": ({SEEN: SEEN + EXTRA}, "Log/(items)", "element Extra added", ""),
    "message added": ({END: EXTRA + END}, "Extra", "message added", ""),
    "subtype added": (
        {END: '<xs:complexType name="Line"><xs:complexContent><xs:extension base="Asset"/>'
              "</xs:complexContent></xs:complexType>" + END},
        "Bid/Asset", "xsi:type Line added", "python"),
}
NO_CHANGE = {
    "comment": {MW: MW + "<!-- in tenths -->"},
    "renamed types": {'"Power"': '"Megawatts"', '"Side"': '"Trade"', 'type="Log"': 'type="Diary"',
                      'Type name="Log"': 'Type name="Diary"'},
    "renamed base type": {'type="Asset"': 'type="Thing"', 'base="Asset"': 'base="Thing"',
                          'Type name="Asset"': 'Type name="Thing"'},
    "order of a choice": {ALL + NODE: NODE + ALL},
    "order of values": {SELL: "", '<xs:enumeration value="Buy"/>': SELL + SELL.replace("Sell", "Buy")},
    "other prefix": {"xs:": "xsd:", "xmlns:xs=": "xmlns:xsd="},
    "spelling of a bound": {'"999"': '"999.0"'},
    "needless group": {MW: f"<xs:sequence>{MW}</xs:sequence>"},
}
# fmt: on


@pytest.mark.parametrize("case", ONE_CHANGE.values(), ids=ONE_CHANGE)
def test_one_change(check_planted, case):
    check_planted(SCHEMA, case[0], [case[1:]])


@pytest.mark.parametrize("edits", NO_CHANGE.values(), ids=NO_CHANGE)
def test_no_change(check_planted, edits):
    check_planted(SCHEMA, edits, [])


def test_the_order_of_definitions_is_no_change(check_planted):
    first = SCHEMA[SCHEMA.index("<xs:element") : SCHEMA.index('<xs:complexType name="Asset"')]
    check_planted(SCHEMA, {first: "", END: first + END}, [])


def test_a_description_is_a_patch(planted):
    note = "<xs:annotation><xs:documentation>Tenths.</xs:documentation></xs:annotation>"
    report = planted(SCHEMA, {MW: MW.replace("/>", f">{note}</xs:element>")})
    assert report == {"bump": "patch", "changes": []}


def test_a_new_namespace_is_told_once(planted):
    (change,) = planted(SCHEMA, {"urn:one": "urn:two"})["changes"]
    assert change["change"] == "namespace changed from urn:one to urn:two"
    assert change["breaks"] == ["request", "reply"]


def test_renaming_a_type_that_xsi_type_names_shows_on_the_wire(planted):
    changes = planted(SCHEMA, {'"Plant"': '"Station"'})["changes"]
    assert [(c["change"], c["breaks"]) for c in changes] == [
        ("xsi:type renamed from Plant to Station", ["request", "reply"]),
    ]


def test_a_shared_type_names_each_field_that_has_it(planted):
    (change,) = planted(SCHEMA, {'"999"': '"99"'})["changes"]
    assert change["symbol"] == "Bid.mw, Asset.limit, Plant.limit"


def test_a_message_removed(check_planted):
    expected = [("Extra", "message removed", "request python")]
    check_planted(SCHEMA.replace(END, EXTRA + END), {EXTRA: ""}, expected)


def test_any_order_against_a_sequence(check_planted):
    ordered = root_of(f"<xs:sequence>{MARKET}{EXTRA}</xs:sequence>")
    free = ordered.replace("sequence", "all")
    check_planted(ordered, {"sequence": "all"}, [("Root", "any order", "")])
    check_planted(free, {":all": ":sequence"}, [("Root", "in order", "request")])
    check_planted(free, {MARKET + EXTRA: EXTRA + MARKET}, [])


def test_a_repeated_sequence_is_compared_by_what_it_accepts(check_planted):
    schema = root_of(f'<xs:sequence maxOccurs="9">{MARKET}{EXTRA}</xs:sequence>')
    check_planted(schema, {'"9"': '"8"'}, [("Root/(items)", "content changed", "request")])
    check_planted(schema, {'"9"': '"10"'}, [("Root/(items)", "content changed", "")])


def test_a_schema_on_one_line_keeps_its_changes_apart(planted):
    twins = "".join(
        f'<xs:element name="{name}"><xs:complexType>{OWNER}</xs:complexType></xs:element>'
        for name in "AB"
    )
    changes = planted(xsd(twins), {"xs:string": "xs:date"})["changes"]
    assert [change["where"] for change in changes] == ["A/@owner", "B/@owner"]


def test_a_recursive_type(check_planted):
    schema = xsd(
        f"""<xs:element name="Tree" type="Tree"/>
        <xs:complexType name="Tree"><xs:sequence>
        <xs:element name="Child" type="Tree" minOccurs="0"/></xs:sequence>{OWNER}</xs:complexType>"""
    )
    check_planted(schema, {OWNER: ""}, [("Tree/@owner", "attribute removed", "request python")])


def test_a_key_is_compared_although_no_type_shows_it(check_planted):
    key = '<xs:key name="k"><xs:selector xpath="."/><xs:field xpath="@owner"/></xs:key>'
    plain, end = root_of(OWNER), "</xs:element>"
    keyed, where = plain.replace(end, key + end), '/schema/element[@name="Root"]/key[@name="k"]'
    check_planted(plain, {end: key + end}, [(where, "xs:key added", "request")])
    check_planted(keyed, {"@owner": "@other"}, [(where, "xs:key changed", "request")])
    check_planted(keyed, {key: ""}, [(where, "xs:key removed", "")])


def limited(base, **facets):
    nodes = (f'<xs:{f} value="{v}"/>' for f, values in facets.items() for v in values.split(","))
    restriction = f'<xs:restriction base="xs:{base}">{"".join(nodes)}</xs:restriction>'
    return f"<xs:simpleType>{restriction}</xs:simpleType>"


def words(item):
    return f"<xs:simpleType><xs:list>{item}</xs:list></xs:simpleType>"


def either(*members):
    return f"<xs:simpleType><xs:union>{''.join(members)}</xs:union></xs:simpleType>"


def holding(content):
    return f"<xs:complexType><xs:sequence>{content}</xs:sequence></xs:complexType>"


TEXT, TOKEN, INT = limited("string"), limited("token"), limited("int")
ONE_TWO, LETTERS = limited("string", enumeration="1,2"), limited("string", enumeration="a,b")
EMPTY, FEW = limited("string", enumeration=""), {"enumeration": "1,20"}
NIL, DEFAULT = 'nillable="true"', 'default="1"'
# fmt: off
# The old and the new type, or attributes and type, and what breaks on the wire.
NEAR_MISSES = {
    "any line, in a token": (TOKEN, limited("token", pattern=".*"), ""),
    "any line, in a string": (TEXT, limited("string", pattern=".*"), "request"),
    "any line, in a word": (words(TEXT), words(limited("string", pattern=".*")), ""),
    "no empty word": (words(EMPTY), words(LETTERS), ""),
    "other words": (words(ONE_TWO), words(LETTERS), "request"),
    "a bound beyond the digits":
        (limited("int", totalDigits="1"), limited("int", maxInclusive="9"), ""),
    "a bound within the digits":
        (limited("int", totalDigits="1"), limited("int", maxExclusive="9"), "request"),
    "digits for all listed": (limited("int", **FEW), limited("int", **FEW, totalDigits="2"), ""),
    "digits for some listed":
        (limited("int", **FEW), limited("int", **FEW, totalDigits="1"), "request"),
    "listed digits become a number": (ONE_TWO, INT, ""),
    "listed digits become a greater one": (ONE_TWO, limited("int", minInclusive="2"), "request"),
    "a number becomes listed digits": (INT, ONE_TWO, "request"),
    "a number becomes listed letters": (INT, LETTERS, "request reply"),
    "texts become one word": (words(TEXT), LETTERS, "request"),
    "numbers become one word": (words(INT), LETTERS, "request reply"),
    "another option takes the empty text": (either(EMPTY, TEXT), either(LETTERS, TEXT), "reply"),
    "a new union has a pattern": (
        INT,
        f'<xs:simpleType><xs:restriction>{either(INT, LETTERS)}<xs:pattern value="[a1]"/>'
        "</xs:restriction></xs:simpleType>",
        "request reply",
    ),
    "a decimal falls to a double": (
        either(limited("decimal"), limited("double")),
        either(limited("decimal", fractionDigits="1"), limited("double")),
        "request reply",
    ),
    "a nil element repeats": ((NIL, INT), (f'{NIL} maxOccurs="2"', INT), "reply"),
    "nil, where nothing is needed": (holding(""), (NIL, holding("")), ""),
    "nil, where an element is needed": (holding(EXTRA), (NIL, holding(EXTRA)), "reply"),
    "a number loses its default": ((DEFAULT, INT), INT, "request"),
    "a text loses its default": ((DEFAULT, TEXT), TEXT, "request reply"),
}
# fmt: on


@pytest.mark.parametrize(("old", "new", "breaks"), NEAR_MISSES.values(), ids=NEAR_MISSES)
def test_a_break_is_told_from_its_harmless_twin(planted, monkeypatch, old, new, breaks):
    monkeypatch.setattr("gridwire_gen.diff.witnesses.with_witnesses", lambda report, *_: report)
    before, after = (
        '<xs:element name="A" {}>{}</xs:element>'.format(*(t if type(t) is tuple else ("", t)))
        for t in (old, new)
    )
    changes = planted(root_of(f"<xs:sequence>{before}</xs:sequence>"), {before: after})["changes"]
    assert {word for each in changes for word in each["breaks"]} - {"python"} == {*breaks.split()}
