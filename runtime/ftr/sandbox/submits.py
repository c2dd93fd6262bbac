"""Quotes, portfolios and deletions (chapters 6 and 8).

Each rule works on a draft of the state, and returns what a query by transaction is to show.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ...core.http.operations.soap import SoapOperation
from .. import _operations as operations
from .. import models
from ..handwritten.rules import WHOLE_TERM, check_rules
from . import grid, trading
from .grid import NodePair
from .logins import User
from .markets import Market, market_named
from .records import Quote, Submitted, Transaction
from .refusals import Reports, refused
from .state import State


def add_quotes(
    state: State, user: User, group: models.FtrQuotes, reports: Reports
) -> models.FtrQuotes:
    market = market_named(group.market, group.round)
    if state.status(market) == models.MarketStatus.OPEN:
        state.bid_in.add(market)
    elif not state.lenient:
        raise refused(f"Market is not open: {market}", code="ORA-20034")
    stored = models.FtrQuotes(market=market.name, round=market.round)
    for sent in group.ftr_quote:
        with reports.collecting():
            stored.ftr_quote.append(_add_quote(state, user, market, sent).as_quote())
    return stored


def _add_quote(state: State, user: User, market: Market, sent: models.FtrQuote) -> Quote:
    quote = Quote(
        id=state.next_number(),
        owner=user.participant,
        market=market,
        trade=sent.trade,
        pair=NodePair.of(sent.path),
        class_=sent.class_,
        period=market.periods_for(sent.period or WHOLE_TERM)[0],
        hedge=sent.hedge or models.Hedge.OBLIGATION,
        mw=sent.mw,
        price=sent.price,
    )
    grid.check_hedge(quote.pair, quote.hedge)
    if quote.trade == models.Trade.SELF_SCHEDULED:
        _check_against_arrs(state, quote)
    state.quotes[quote.id] = quote
    return quote


def _check_against_arrs(state: State, quote: Quote) -> None:
    if quote.market.round != 1:
        raise refused(f"Only round 1 of an annual market takes self-schedules: {quote.market}")
    scheduled = quote.mw + sum(
        other.mw
        for other in state.quotes_in(quote.market)
        if (other.owner, other.trade, other.pair) == (quote.owner, quote.trade, quote.pair)
    )
    if scheduled > (allocated := grid.ARRS.get(quote.pair, 0)):
        raise refused(f"{scheduled} MW are self-scheduled on {quote.pair}; the ARR is {allocated}")


def change_portfolio(
    state: State, user: User, portfolio: models.Portfolio, _: Reports
) -> models.Portfolio:
    key = (user.participant, portfolio.name)
    action = portfolio.action or models.PortfolioAction.CREATE
    if action == models.PortfolioAction.CREATE:
        if key in state.portfolios:
            raise refused(f"Portfolio already exists: {portfolio.name}")
    elif key not in state.portfolios:
        raise refused(f"Portfolio does not exist: {portfolio.name}")
    if action == models.PortfolioAction.REMOVE:
        del state.portfolios[key]
        return portfolio
    pairs = [NodePair.of(path) for path in portfolio.path]
    if action == models.PortfolioAction.ADD_PATH:
        pairs = [*state.portfolios[key], *pairs]
    elif action == models.PortfolioAction.REMOVE_PATH:
        if missing := [pair for pair in pairs if pair not in state.portfolios[key]]:
            raise refused(f"Path is not in portfolio {portfolio.name}: {missing[0]}")
        pairs = [pair for pair in state.portfolios[key] if pair not in pairs]
    state.portfolios[key] = tuple(dict.fromkeys(pairs))
    return portfolio


def delete(
    state: State, user: User, deletion: models.DeleteByTransaction, reports: Reports
) -> None:
    for id in deletion.transaction_id:
        with reports.collecting():
            _delete_transaction(state, user, id)


def _delete_transaction(state: State, user: User, id: str) -> None:
    groups = [d for d in state.transaction(user, id).data if isinstance(d, models.FtrQuotes)]
    if not groups:
        raise refused(f"Transaction cannot be deleted, as it is not one of auction quotes: {id}")
    for group in groups:
        market = market_named(group.market, group.round)
        if state.status(market) != models.MarketStatus.OPEN and not state.lenient:
            raise refused(f"Market is closed, so transaction {id} cannot be deleted: {market}")
        for quote in group.ftr_quote:
            state.quotes.pop(quote.id or 0, None)
    del state.transactions[id]


_SUBMITS: dict[SoapOperation[Any], Callable[[State, User, Any, Reports], Submitted | None]] = {
    operations.DELETE_BY_TRANSACTION: delete,
    operations.SUBMIT_FTR_QUOTES: add_quotes,
    operations.SUBMIT_PORTFOLIO: change_portfolio,
    operations.SUBMIT_TRADING_ACTION: trading.act,
    operations.SUBMIT_TRADING_POST: trading.post,
}


def submit(draft: State, user: User, request: models.SubmitRequest) -> models.SubmitResponse:
    """Apply a request to a draft of the state, which the caller keeps only on success."""
    check_rules(request)
    reports, stored = Reports(), []
    # Data of a kind that has no rules here is accepted, and not kept.
    for operation in (each for each in operations.ALL if each in _SUBMITS):
        for item in operation.request.pick(request):
            with reports.collecting():
                stored.append(_SUBMITS[operation](draft, user, item, reports))
    if reports:
        return models.SubmitResponse(error=reports)
    id = str(draft.next_number())
    draft.transactions[id] = Transaction(user.participant, tuple(filter(None, stored)))
    return models.SubmitResponse(success=models.Success(transaction_id=id))
