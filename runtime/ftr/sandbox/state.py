"""Everything that submits and controls change, and what follows from it."""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy
from datetime import date, datetime
from typing import Self

from ...core.sandbox.operator import Clock
from .. import models
from .grid import PJM_PORTFOLIOS, NodePair
from .logins import User
from .markets import EASTERN, Days, Market, market_named, markets_of
from .records import Notice, Quote, Transaction, past_quotes, seeded_trades, seeded_transactions
from .refusals import refused


class State:
    def __init__(self, clock: Clock, *, lenient: bool) -> None:
        self.clock, self.lenient = clock, lenient
        self.trades = seeded_trades(self.today)
        self.transactions = seeded_transactions()
        self.quotes: dict[int, Quote] = {}
        self.statuses: dict[Market, models.MarketStatus] = {}
        """The statuses that tests have set. These markets no longer follow the clock."""
        self.bid_in: set[Market] = set()
        self.portfolios: dict[tuple[str, str], tuple[NodePair, ...]] = {}
        """The paths of each portfolio, by participant and name."""
        self.trading_log: list[models.TradeEvent] = []
        self.notices: list[Notice] = []
        self.last_number = 10_000_000
        """Numbers start above the ID of any seeded quote."""

    def draft(self) -> Self:
        """A copy for a submit to work on, which is kept only if all of the submit succeeds."""
        draft = copy(self)
        vars(draft).update({n: copy(value) for n, value in vars(self).items() if n != "clock"})
        return draft

    def next_number(self) -> int:
        self.last_number += 1
        return self.last_number

    @property
    def now(self) -> datetime:
        return self.clock.now().astimezone(EASTERN).replace(microsecond=0)

    @property
    def today(self) -> date:
        return self.now.date()

    def status(self, market: Market) -> models.MarketStatus:
        if market in self.statuses:
            return self.statuses[market]
        if self._is_history(market):
            return models.MarketStatus.CLEARED
        is_open = market.bidding.start <= self.today <= market.bidding.end
        return models.MarketStatus.OPEN if is_open else models.MarketStatus.CLOSED

    def _is_history(self, market: Market) -> bool:
        """No auction is run, so only a market that nobody has used clears by itself."""
        is_unused = market not in self.bid_in and market not in self.statuses
        return is_unused and market.bidding.end < self.today

    def is_cleared(self, market: Market) -> bool:
        return self.status(market) == models.MarketStatus.CLEARED

    def cleared_market(self, name: str, round: int | None) -> Market:
        market = market_named(name, round)
        if not self.is_cleared(market):
            raise refused(f"Market has not cleared: {market}")
        return market

    def quotes_in(self, market: Market) -> list[Quote]:
        past = past_quotes(market) if self._is_history(market) else ()
        return [*past, *(quote for quote in self.quotes.values() if quote.market == market)]

    def awards(self, owner: str, days: Days) -> Iterator[Quote]:
        """What a participant bought or sold at auction that is in force on any of the days."""
        for market in markets_of(days.start.year - 1, days.end.year):
            periods = [name for name, term in market.periods.items() if term.overlaps(days)]
            if periods and self.is_cleared(market):
                for quote in self.quotes_in(market):
                    if quote.owner == owner and quote.cleared_mw and quote.period in periods:
                        yield quote

    def portfolio(self, user: User, name: str) -> tuple[NodePair, ...]:
        """The participant's own, or else PJM's of that name."""
        pairs = self.portfolios.get((user.private_to or "", name), PJM_PORTFOLIOS.get(name))
        if pairs is None:
            raise refused(f"Portfolio does not exist: {name}")
        return pairs

    def selected(
        self, user: User, path: models.Path | None, portfolio: str | None
    ) -> tuple[NodePair, ...] | None:
        """The paths that a query selects, or None for all."""
        if path is not None:
            return (NodePair.of(path),)
        return None if portfolio is None else self.portfolio(user, portfolio)

    def transaction(self, user: User, id: str) -> Transaction:
        found = self.transactions.get(id)
        if found is None or found.owner != user.participant:
            raise refused(f"Transaction does not exist: {id}")
        return found
