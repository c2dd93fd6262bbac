"""Things that Python would spell alike are told apart by something that a reader knows."""

import json
import re

import pytest

from gridwire_gen.names.lock import FILE_NAME
from support.reading import read
from support.tiny import xsd
from support.wsdl import WSDL

LAB = 'targetNamespace="urn:lab" xmlns="urn:lab" xmlns:m="urn:meter" elementFormDefault="qualified"'
IMPORT = '<xs:import namespace="urn:meter" schemaLocation="meter.xsd"/>'
SLOT = '<xs:complexType name="Slot"><xs:attribute name="hour"/></xs:complexType>'


def enum(*values, name='name="E"'):
    facets = "".join(f'<xs:enumeration value="{value}"/>' for value in values)
    return f'<xs:simpleType {name}><xs:restriction base="xs:string">{facets}</xs:restriction></xs:simpleType>'


def element(name, *children):
    content = f"<xs:sequence>{''.join(children)}</xs:sequence>"
    return f'<xs:element name="{name}"><xs:complexType>{content}</xs:complexType></xs:element>'


def chain(*names):
    return element(names[0], chain(*names[1:])) if names else ""


def meter(body, namespace="urn:meter"):
    return {"meter.xsd": xsd(body, f'targetNamespace="{namespace}"')}


def named_and_locked(folder, schema, files=None):
    named = read(folder, schema, files=files)
    (named.config.folder / FILE_NAME).write_text(named.names.lock.text(), encoding="utf-8")
    return named.names


@pytest.mark.parametrize(
    "expected",
    [
        {"m": "LOWER_M", "M": "UPPER_M"},
        {"kWh": "CAMEL_K_WH", "KWh": "TITLE_K_WH"},
        {"A-B": "A_DASH_B", "A/B": "A_SLASH_B", "A B": "A_SPACE_B"},
        {"1.5": "VALUE_1_DOT_5", "1,5": "VALUE_1_COMMA_5"},
        {"cote": "PLAIN_COTE", "côte": "CO_CIRCUMFLEX_TE"},
        {"FTRQuote": "UPPER_FTR_TITLE_QUOTE", "FtrQuote": "TITLE_FTR_TITLE_QUOTE"},
    ],
)
def test_values_are_told_apart_by_case_and_marks(tmp_path, expected):
    (members,) = read(tmp_path, xsd(enum(*expected))).names.members.values()
    assert members == expected


@pytest.mark.parametrize(
    ("body", "namespace", "expected"),
    [
        (SLOT, "urn:meter", {"LabSlot", "MeterSlot"}),
        (SLOT, "urn:lab:2:1", {"LabUnversionedSlot", "Lab21Slot"}),
        (SLOT + element("Slot"), "urn:meter", {"LabSlotType", "MeterSlot", "SlotElement"}),
    ],
)
def test_types_are_told_apart_by_namespace(tmp_path, body, namespace, expected):
    schema = xsd(IMPORT.replace("urn:meter", namespace) + body, LAB)
    assert (
        set(read(tmp_path, schema, files=meter(SLOT, namespace)).names.types.values()) == expected
    )


def test_types_are_told_apart_by_parent_and_by_case(tmp_path):
    body = (
        chain("Order", "LineItem") + chain("OrderLine", "Item") + element("unit") + element("UNIT")
    )
    assert set(read(tmp_path, xsd(body)).names.types.values()) == {
        *("Order", "OrderLine", "LineItemInOrder", "ItemInOrderLine", "LowerUnit", "UpperUnit")
    }


def test_fields_are_told_apart_by_namespace_and_by_case(tmp_path):
    fields = '<xs:element name="Id"/><xs:element ref="m:Id"/><xs:element name="mw"/><xs:element name="MW"/>'
    files = meter('<xs:element name="Id"/>')
    names = read(tmp_path, xsd(IMPORT + element("R", fields), LAB), files=files).names
    assert list(names.members["element {urn:lab}R"].values()) == [
        "lab_id",
        "meter_id",
        "lower_mw",
        "upper_mw",
    ]


def test_no_name_is_longer_than_80_characters_and_none_needs_a_hash(tmp_path):
    sentence = " ".join(["the resource was not available"] * 5)
    below = ["SettlementChargeDetail", "DeliveryIntervalSummary", "MeteredQuantityCorrection"]
    sides = [chain(side, *below) for side in ("DayAheadEnergyMarket", "RealTimeEnergyMarket")]
    field = f'<xs:element name="{sentence.replace(" ", "_")}" type="xs:int" default="1"/>'
    body = element("ParticipantStatement", *sides, field) + enum(
        f"{sentence} early", f"{sentence} late"
    )
    names = read(tmp_path, xsd(body)).names
    members = [name for scope in names.members.values() for name in scope.values()]
    assert max(map(len, [*names.types.values(), *members])) <= 80
    assert not re.search("[0-9]", json.dumps([*names.types.values(), *members]))
    assert "MeteredQuantityCorrectionInRealTimeEnergyMarket" in names.types.values()


def test_hashed_and_long_names_in_a_lock_stay(tmp_path):
    long = "Scale" * 20
    lock = f'format = 1\n[types.{long}]\nat = ["schema E"]\nmembers.m = "M_62C6"\nmembers.M = "M_08F2"\n'
    names = read(tmp_path, xsd(enum("m", "M", "k")), files={FILE_NAME: lock}).names
    assert names.types == {"type E": long}
    assert names.members["type E"] == {"m": "M_62C6", "M": "M_08F2", "k": "K"}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (SLOT, SLOT),
        (element("Slot"), element("Slot")),
        (chain("Day", "Slot"), chain("Day", "Slot", "Hour")),
        (SLOT, element("Slot")),
    ],
)
def test_a_namesake_in_another_namespace_renames_nothing(tmp_path, old, new):
    before = named_and_locked(tmp_path, xsd(old, LAB))
    after = named_and_locked(tmp_path, xsd(IMPORT + old, LAB), meter(new))
    assert before.types.items() < after.types.items()
    assert named_and_locked(tmp_path, xsd(IMPORT + old, LAB), meter(new)) == after


def test_a_new_field_from_another_namespace_renames_no_field(tmp_path):
    files, own = meter('<xs:element name="Id"/>'), '<xs:element name="Id"/>'
    named_and_locked(tmp_path, xsd(IMPORT + element("R", own), LAB), files)
    schema = xsd(IMPORT + element("R", '<xs:element ref="m:Id"/>', own), LAB)
    members = named_and_locked(tmp_path, schema, files).members["element {urn:lab}R"]
    assert members == {"{urn:meter}Id": "meter_id", "{urn:lab}Id": "id"}


def test_a_new_type_does_not_take_the_name_of_an_exception(tmp_path):
    before = named_and_locked(tmp_path, WSDL)
    wsdl = WSDL.replace("</xs:schema>", '<xs:complexType name="DenialError"/></xs:schema>')
    after = named_and_locked(tmp_path, wsdl)
    assert (after.errors, after.types["type {urn:t}DenialError"]) == (
        before.errors,
        "DenialErrorType",
    )


def test_the_class_of_one_element_is_not_handed_to_another(tmp_path):
    def schema(*names):
        options = "".join(f'<xs:element name="{name}" type="xs:int"/>' for name in names)
        return xsd(element("Log", f'<xs:choice maxOccurs="unbounded">{options}</xs:choice>'))

    assert "LogBuy" in named_and_locked(tmp_path, schema("Hold", "Buy")).types.values()
    after = named_and_locked(tmp_path, schema("Hold", "Sell"))
    assert set(after.types.values()) == {"Log", "LogHold", "LogSell"}
