"""The nodes and paths, and invented figures for them that are the same in every run."""

from __future__ import annotations

import hashlib
from decimal import Decimal
from typing import NamedTuple, Self

from .. import models
from .markets import Market
from .refusals import refused

_HUBS = ["AEP-DAYTON HUB", "EASTERN HUB", "WESTERN HUB"]
_ZONES = [
    *("AECO", "AEP", "APS", "BGE", "COMED", "DAY", "DOM", "DPL", "DUQ"),
    *("JCPL", "METED", "PECO", "PENELEC", "PEPCO", "PPL", "PSEG", "RECO"),
]
NODES = sorted(_HUBS + _ZONES)


class NodePair(NamedTuple):
    """A path's source and sink. Unlike `models.Path`, it can be a key."""

    source: str
    sink: str

    @classmethod
    def of(cls, path: models.Path) -> Self:
        return cls(known_node(path.source), known_node(path.sink))

    @property
    def path(self) -> models.Path:
        return models.Path(source=self.source, sink=self.sink)

    def __str__(self) -> str:
        return f"{self.source} to {self.sink}"


GUIDE_PAIR = NodePair("JCPL", "DPL")
"""The path of the guide's examples."""
OPTION_PAIRS = [
    GUIDE_PAIR,
    NodePair("DPL", "JCPL"),
    *(NodePair(h, z) for h in _HUBS for z in _ZONES),
]
PJM_PORTFOLIOS = {
    "East": (GUIDE_PAIR, NodePair("EASTERN HUB", "PECO"), NodePair("EASTERN HUB", "PSEG")),
    "West": (NodePair("WESTERN HUB", "APS"), NodePair("AEP-DAYTON HUB", "COMED")),
}
ARRS = {GUIDE_PAIR: Decimal("150.0"), NodePair("WESTERN HUB", "PECO"): Decimal("62.5")}
"""The MW that each participant is allocated in each year."""

CLASSES = (models.FtrClass.ON_PEAK, models.FtrClass.OFF_PEAK, models.FtrClass.VALUE_24H)
HOURS = {
    models.FtrClass.ON_PEAK: ("weekday",),
    models.FtrClass.OFF_PEAK: ("weekend", "night"),
    models.FtrClass.VALUE_24H: ("weekday", "weekend", "night"),
    models.FtrClass.WKND_ON_PEAK: ("weekend",),
    models.FtrClass.DAILY_OFF_PEAK: ("night",),
}
"""The parts of the week that each class covers."""


def known_node(name: str) -> str:
    if name not in NODES:
        raise refused(f"Node does not exist: {name}")
    return name


def hours_of(class_: models.FtrClass) -> tuple[str, ...]:
    # A newer schema may have classes that are not listed here.
    return HOURS.get(class_, (class_.value,))


def check_hedge(pair: NodePair, hedge: models.Hedge | None) -> None:
    if hedge == models.Hedge.OPTION and pair not in OPTION_PAIRS:
        raise refused(f"Path is not an option path: {pair}")


def figure(low: int, high: int, places: int, *key: object) -> Decimal:
    """A number from `low` up to `high` that depends on `key` alone."""
    digest = hashlib.sha256("|".join(map(str, key)).encode()).digest()
    return low + Decimal(int.from_bytes(digest[:8]) % ((high - low) * 10**places)).scaleb(-places)


def node_price(market: Market, period: str, node: str, class_: models.FtrClass) -> Decimal:
    term = market.periods[period]
    months = 1 if market.month else 12
    return months * sum(
        (
            figure(-200, 200, 2, node, hours) + figure(-40, 40, 2, node, hours, market, term.start)
            for hours in hours_of(class_)
        ),
        Decimal(0),
    )


def path_price(
    market: Market, period: str, pair: NodePair, class_: models.FtrClass, hedge: models.Hedge
) -> Decimal:
    source, sink = (node_price(market, period, node, class_) for node in pair)
    if hedge == models.Hedge.OPTION:
        return max(sink - source, Decimal(0)) + figure(5, 60, 2, market, pair, class_)
    return sink - source
