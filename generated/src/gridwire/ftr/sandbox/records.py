"""What the sandbox stores, and the history that it starts with.

Records are replaced and never changed, so copies of the state can share them.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import TypeAlias, TypedDict

from .. import models
from ..handwritten.rules import WHOLE_TERM
from .grid import CLASSES, GUIDE_PAIR, OPTION_PAIRS, NodePair, figure, path_price
from .markets import EASTERN, Market

Submitted: TypeAlias = (
    models.FtrQuotes | models.Portfolio | models.TradingPost | models.TradingAction
)


class Terms(TypedDict):
    """What every report of a quote repeats."""

    trade: models.Trade
    path: models.Path
    class_: models.FtrClass
    period: str
    hedge: models.Hedge


@dataclass(frozen=True, slots=True, kw_only=True)
class Quote:
    id: int
    owner: str
    market: Market
    trade: models.Trade
    pair: NodePair
    class_: models.FtrClass
    period: str
    hedge: models.Hedge
    mw: Decimal
    price: Decimal | None
    cleared_mw: Decimal = Decimal(0)
    awarded_price: Decimal | None = None
    """The price that a test has set, in place of the sandbox's price for the path."""

    @property
    def cleared_price(self) -> Decimal:
        if self.awarded_price is not None:
            return self.awarded_price
        return path_price(self.market, self.period, self.pair, self.class_, self.hedge)

    @property
    def terms(self) -> Terms:
        return Terms(
            trade=self.trade,
            path=self.pair.path,
            class_=self.class_,
            period=self.period,
            hedge=self.hedge,
        )

    def as_quote(self) -> models.FtrQuote:
        return models.FtrQuote(**self.terms, id=self.id, mw=self.mw, price=self.price)

    def as_result(self) -> models.FtrCleared:
        return models.FtrCleared(
            **self.terms,
            id=self.id,
            bid_mw=self.mw,
            cleared_mw=self.cleared_mw,
            bid_price=self.price,
            cleared_price=self.cleared_price,
        )


@dataclass(frozen=True, slots=True)
class Transaction:
    owner: str
    data: tuple[Submitted, ...]
    """What was submitted, which is nothing for a deletion."""


@dataclass(frozen=True, slots=True)
class Notice:
    message: models.MessageType
    participant: str | None
    """Who sees the notice, or None if everyone does."""


_PARTICIPANTS = ("DEMO", "ALDER", "BIRCH")
_QUOTES_PER_MARKET = 36


def _serial(market: Market) -> int:
    return 16 * market.year + (market.month or 12 + (market.round or 0))


@lru_cache(maxsize=256)
def past_quotes(market: Market) -> tuple[Quote, ...]:
    """The bids and awards of a market that cleared before anyone used it."""
    # Counted so that the ID in the guide's examples, 4711, is DEMO's first bid in their market.
    first_id = 4711 + _QUOTES_PER_MARKET * (_serial(market) - _serial(Market(2002, round=2)))
    return tuple(_past_quote(market, n, first_id + n) for n in range(_QUOTES_PER_MARKET))


def _past_quote(market: Market, number: int, id: int) -> Quote:
    turn, participant = divmod(number, len(_PARTICIPANTS))
    pair = OPTION_PAIRS[int(figure(1, len(OPTION_PAIRS), 0, id, "route"))]
    class_, period = CLASSES[turn % 3], list(market.periods)[turn % len(market.periods)]
    hedge = models.Hedge.OPTION if turn % 4 == 3 else models.Hedge.OBLIGATION
    mw, margin = figure(1, 80, 1, id, "mw"), figure(1, 5, 2, id, "margin")
    if turn == 0:
        # Everyone has something to sell on the guide's path.
        pair, mw = GUIDE_PAIR, Decimal("250.0")
    is_awarded = turn % 5 != 4
    cleared_price = path_price(market, period, pair, class_, hedge)
    return Quote(
        id=id,
        owner=_PARTICIPANTS[participant],
        market=market,
        trade=models.Trade.BUY,
        pair=pair,
        class_=class_,
        period=period,
        hedge=hedge,
        mw=mw,
        price=cleared_price + margin if is_awarded else cleared_price - margin,
        cleared_mw=mw if is_awarded else Decimal(0),
    )


def seeded_transactions() -> dict[str, Transaction]:
    """The transaction that the guide's examples name."""
    market = Market(2002, month=8)
    quotes = [quote.as_quote() for quote in past_quotes(market) if quote.owner == "DEMO"]
    data = models.FtrQuotes(market=market.name, ftr_quote=quotes)
    return {"Abee3433": Transaction("DEMO", (data,))}


def seeded_trades(today: date) -> dict[str, models.ListedFtr]:
    """The confirmed trade that the guide's examples name, and a bid to accept."""
    pair, on_peak, obligation = GUIDE_PAIR, models.FtrClass.ON_PEAK, models.Hedge.OBLIGATION
    bid = models.ListedFtr(
        trade=models.TradeSide.BUY,
        id="T1002",
        posted_by="ALDER",
        accepted_by=None,
        confirmation=None,
        interval=models.Interval(start=today + timedelta(days=7), end=today + timedelta(days=20)),
        path=pair.path,
        class_=on_peak,
        hedge=obligation,
        period=WHOLE_TERM,
        mw=Decimal("10.0"),
        price=Decimal("84.50"),
    )
    sale = replace(
        bid,
        trade=models.TradeSide.SELL,
        market="Year2002",
        round=2,
        id="T1001",
        accepted_by="BIRCH",
        confirmation=datetime(2002, 7, 22, 14, 30, tzinfo=EASTERN),
        interval=models.Interval(start=date(2002, 8, 1), end=date(2002, 8, 15)),
        clearing_price=path_price(Market(2002, round=2), WHOLE_TERM, pair, on_peak, obligation),
    )
    return {trade.id: trade for trade in (sale, bid)}
