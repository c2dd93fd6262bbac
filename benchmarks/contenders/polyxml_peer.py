"""PolyXML, with the dataclasses that it reads. It skips unknown elements.

It leaves a `date` or a `datetime` as text, so the models convert those.
"""

from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from enum import Enum
from importlib import import_module
from pathlib import Path

from . import Work

_FTR, _AWARDS = "http://eftr.pjm.com/ftr/xml", "urn:example:awards"

Trade = Enum("Trade", {name: name for name in ("Buy", "Sell", "SelfScheduled")})  # type: ignore[misc]
Hedge = Enum("Hedge", {name: name for name in ("Obligation", "Option")})  # type: ignore[misc]
Product = Enum("Product", {name: name for name in ("Energy", "Regulation", "Reserve")})  # type: ignore[misc]


_ATTRIBUTE = {"type": "Attribute"}


def _element(name: str, namespace: str = _FTR) -> dict[str, str]:
    return {"type": "Element", "name": name, "namespace": namespace}


@dataclass(slots=True)
class FtrPath:
    source: str = field(metadata=_ATTRIBUTE)
    sink: str = field(metadata=_ATTRIBUTE)


@dataclass(slots=True)
class ClearedFtr:
    trade: Trade = field(metadata=_ATTRIBUTE)
    id: int = field(metadata=_element("ID"))
    owner: str = field(metadata=_element("Owner"))
    path: FtrPath = field(metadata=_element("Path"))
    class_: str = field(metadata=_element("Class"))
    period: str = field(metadata=_element("Period"))
    hedge: Hedge = field(metadata=_element("Hedge"))
    cleared_mw: Decimal = field(metadata=_element("ClearedMW"))
    cleared_price: Decimal = field(metadata=_element("ClearedPrice"))


@dataclass(slots=True)
class ClearedFtrs:
    market: str = field(metadata=_ATTRIBUTE)
    round: int = field(metadata=_ATTRIBUTE)
    cleared_ftr: list[ClearedFtr] = field(metadata=_element("ClearedFTR"))


@dataclass(slots=True)
class QueryResponse:
    cleared_ftrs: list[ClearedFtrs] = field(metadata=_element("ClearedFTRs"))

    class Meta:
        namespace = _FTR


@dataclass(slots=True)
class CurvePoint:
    mw: Decimal = field(metadata=_element("MW", _AWARDS))
    price: Decimal = field(metadata=_element("Price", _AWARDS))


@dataclass(slots=True)
class Hour:
    start_time: datetime = field(metadata=_element("StartTime", _AWARDS))
    end_time: datetime = field(metadata=_element("EndTime", _AWARDS))
    awarded_mw: Decimal = field(metadata=_element("AwardedMW", _AWARDS))
    curve_point: list[CurvePoint] = field(metadata=_element("CurvePoint", _AWARDS))

    def __post_init__(self) -> None:
        self.start_time = datetime.fromisoformat(str(self.start_time))
        self.end_time = datetime.fromisoformat(str(self.end_time))


@dataclass(slots=True)
class Offer:
    id: int = field(metadata=_ATTRIBUTE)
    resource: str = field(metadata=_element("Resource", _AWARDS))
    product: Product = field(metadata=_element("Product", _AWARDS))
    hour: list[Hour] = field(metadata=_element("Hour", _AWARDS))


@dataclass(slots=True)
class Awards:
    trading_date: date = field(metadata=_element("TradingDate", _AWARDS))
    offer: list[Offer] = field(metadata=_element("Offer", _AWARDS))

    class Meta:
        namespace = _AWARDS

    def __post_init__(self) -> None:
        self.trading_date = date.fromisoformat(str(self.trading_date))


def decode_ftrs(file: str) -> Work:
    return _decode(file, QueryResponse)


def decode_awards(file: str) -> Work:
    return _decode(file, Awards)


def encode_ftrs(file: str) -> Work:
    polyxml, reply = import_module("polyxml"), decode_ftrs(file)()
    return lambda: polyxml.serialize(reply)


def _decode(file: str, model: type) -> Work:
    polyxml, data = import_module("polyxml"), Path(file).read_bytes()
    return lambda: polyxml.deserialize(data, model)
