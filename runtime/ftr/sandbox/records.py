"""What the sandbox stores. Records are replaced and never changed, so copies can share them."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, TypeAlias, TypedDict

from .. import models
from .grid import Route, path_price
from .markets import Market
from .refusals import refused

Permission: TypeAlias = Literal["public", "read", "write"]
Submitted: TypeAlias = (
    models.FtrQuotes | models.Portfolio | models.TradingPost | models.TradingAction
)


@dataclass(frozen=True, slots=True)
class User:
    password: str
    participant: str
    permission: Permission

    @property
    def private_to(self) -> str | None:
        """The participant whose private data this user sees."""
        return None if self.permission == "public" else self.participant

    def require(self, permission: Literal["read", "write"]) -> None:
        if self.permission not in (permission, "write"):
            raise refused(f"User has no permission to {permission} private data")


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
    route: Route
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
        return path_price(self.market, self.period, self.route, self.class_, self.hedge)

    @property
    def terms(self) -> Terms:
        return Terms(
            trade=self.trade,
            path=self.route.path,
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
