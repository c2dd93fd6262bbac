"""Nested XML, for the made-up schemas in benchmarks/specs, and a made-up schema to generate."""

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from itertools import accumulate, pairwise
from random import Random

from .values import Record, random_name, rounded, utc_text

_DAY = datetime(2026, 7, 1, 5, tzinfo=UTC)
_HOURS = [utc_text(_DAY + timedelta(hours=hour)) for hour in range(25)]


def _offers(count: int) -> Iterator[Record]:
    random = Random(5)
    for index in range(count):
        yield {
            "id": 7_000_000 + index,
            "Resource": f"{random_name(random)}_UNIT{index % 4}",
            "Product": random.choice(("Energy", "Regulation", "Reserve")),
            "Hour": [
                {
                    "StartTime": start,
                    "EndTime": end,
                    "AwardedMW": rounded(random.uniform(0, 400), 1),
                    "CurvePoint": list(_curve(random)),
                }
                for start, end in pairwise(_HOURS)
            ],
        }


def _curve(random: Random) -> Iterator[Record]:
    for mw in accumulate(random.uniform(5, 80) for _ in range(random.randint(2, 8))):
        yield {"MW": rounded(mw, 1), "Price": rounded(mw / 4 + random.uniform(0, 30), 2)}


def awards(count: int) -> Record:
    return {"TradingDate": _DAY.date(), "Offer": _offers(count)}


def awards_xml(count: int) -> Iterator[bytes]:
    """With a prefix on every element, and indented."""
    yield b'<?xml version="1.0" encoding="UTF-8"?>\n<aw:Awards xmlns:aw="urn:example:awards">\n'
    yield f"  <aw:TradingDate>{_DAY.date()}</aw:TradingDate>\n".encode()
    for offer in _offers(count):
        yield f'  <aw:Offer id="{offer.pop("id")}">\n'.encode()
        yield "".join(_elements(offer, "aw:", "    ")).encode()
        yield b"  </aw:Offer>\n"
    yield b"</aw:Awards>\n"


def _units(count: int) -> Iterator[Record]:
    random = Random(6)
    for index in range(count):
        size = random.uniform(10, 900)
        hours = [{"Hour": h, "Value": rounded(random.uniform(0, size), 0)} for h in range(1, 25)]
        yield {"Name": f"{random_name(random)}-G{index % 9}", "Output": hours}


def report(count: int) -> Record:
    return {"CreatedAt": _HOURS[0], "Unit": _units(count)}


def report_xml(count: int) -> Iterator[bytes]:
    """With a stylesheet instruction, and an element on each line."""
    yield b'<?xml version="1.0"?>\n<?xml-stylesheet type="text/xsl" href="report.xsl"?>\n'
    yield f'<Report xmlns="urn:example:report">\n<CreatedAt>{_HOURS[0]}</CreatedAt>\n'.encode()
    for unit in _units(count):
        yield "".join(_elements({"Unit": [unit]}, "", "")).encode()
    yield b"</Report>\n"


def _elements(record: Record, prefix: str, indent: str) -> Iterator[str]:
    for name, value in record.items():
        if not isinstance(value, list):
            yield f"{indent}<{prefix}{name}>{value}</{prefix}{name}>\n"
            continue
        for item in value:
            yield f"{indent}<{prefix}{name}>\n"
            yield from _elements(item, prefix, indent and indent + "  ")
            yield f"{indent}</{prefix}{name}>\n"


def schema(count: int) -> Iterator[bytes]:
    """About `count` anonymous types, in statements that are nested five deep."""
    yield b'<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">\n'
    yield b'<xs:element name="Settlement"><xs:complexType><xs:sequence>\n'
    for index in range(max(1, count // 5)):
        for level in (f"Statement{index}", "Account", "Charge", "Interval", "Determinant"):
            yield (
                f'<xs:element name="{level}" minOccurs="0" maxOccurs="unbounded">'
                '<xs:complexType><xs:sequence><xs:element name="Name" type="xs:string"/>'
                '<xs:element name="Begins" type="xs:dateTime"/>'
                '<xs:element name="Amount" type="xs:decimal" minOccurs="0"/>\n'
            ).encode()
        yield 5 * (
            b'</xs:sequence><xs:attribute name="version" type="xs:int"/>'
            b"</xs:complexType></xs:element>\n"
        )
    yield b"</xs:sequence></xs:complexType></xs:element></xs:schema>\n"
