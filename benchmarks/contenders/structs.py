"""msgspec's models. No generator can make them, since its unions need a tag of one value.

So they know only the kind of limit that the forecast has. They skip unknown members.
"""

from datetime import datetime
from decimal import Decimal
from typing import Annotated, Any

from msgspec import Meta, Struct, defstruct


class _Kebab(Struct, rename="kebab"):
    pass


class Limit(_Kebab):
    mva: float


class Emergency(_Kebab):
    duration_name: str
    limit: Limit


class Period(_Kebab):
    period_start: datetime
    period_end: datetime
    continuous_operating_limit: Limit
    emergency_operating_limits: list[Emergency]


class Line(_Kebab):
    resource_id: str
    periods: list[Period]


class Forecast(_Kebab):
    snapshot_header: dict[str, Any]
    limits: list[Line]


class Point(Struct):
    position: int
    value: Decimal
    revision_number: int
    updated_date: datetime


class Startup(Struct):
    start_date: datetime
    end_date: datetime
    start_offer_index: int
    energy: Decimal
    startup_fee: Decimal
    revision_number: int
    updated_date: datetime


class OfferLink(Struct):
    technical_id: int
    href: str


_CHRONICLES = (
    *("vat_up", "vat_down", "vae_up", "vae_down", "vr_up", "vr_down", "eap", "ean", "vdef"),
    *("valo_eap", "valo_ean", "penalty", "activated_offer"),
)
Activation = defstruct(
    "Activation",
    [
        *((name, str) for name in ("activation_id", "eda_code")),
        *((name, datetime) for name in ("start_date", "end_date", "updated_date")),
        *((f"{name}_chronical", list[Point]) for name in _CHRONICLES),
        ("revision_number", int),
        ("startup_chronical", list[Startup]),
        ("list_activated_offers", list[OfferLink]),
    ],
)


class _Event(Struct, tag_field="kind", tag=str.lower, omit_defaults=True):
    unit: str


class Forced(_Event):
    mw: Decimal
    cause: str | None = None


class Planned(Forced):
    pass


class Ramp(_Event):
    mw: Decimal


class Start(_Event):
    mw: Decimal


class Alarm(_Event):
    mw: Decimal | None = None


class Log(Struct):
    events: list[Forced | Planned | Ramp | Start | Alarm]


class Reading(Struct):
    at: datetime
    pulses: int


class Meter(Struct):
    readings: list[Reading]


class Part(Struct):
    code: Annotated[str, Meta(max_length=40, pattern="^[A-Z]{4,8}-[0-9]+$")]
    stock: int


class Store(Struct):
    parts: list[Part]


class Order(Struct):
    id: str
    placed: datetime
    price: Decimal
    readings: list[Reading]
    comment: str | None = None
