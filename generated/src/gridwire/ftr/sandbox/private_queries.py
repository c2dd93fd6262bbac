"""The queries for a participant's own data (chapters 5 and 8)."""

from __future__ import annotations

from collections import defaultdict
from decimal import Decimal

from .. import models
from . import grid, trading
from .grid import Route
from .markets import Days, Market, market_named
from .records import Quote, User
from .refusals import Refusal
from .state import State

_CREDIT_LIMIT = Decimal("5000000.00")


def ftr_quotes(state: State, user: User, query: models.QueryFtrQuotes) -> models.FtrQuotes:
    market = market_named(query.market, query.round)
    quotes = [quote.as_quote() for quote in _own_quotes(state, user, market, query)]
    return models.FtrQuotes(market=market.name, round=market.round, ftr_quote=quotes)


def market_results(
    state: State, user: User, query: models.QueryMarketResults
) -> models.MarketResults:
    market = state.cleared_market(query.market, query.round)
    results = [quote.as_result() for quote in _own_quotes(state, user, market, query)]
    return models.MarketResults(market=market.name, round=market.round, ftr_cleared=results)


def _own_quotes(
    state: State,
    user: User,
    market: Market,
    query: models.QueryFtrQuotes | models.QueryMarketResults,
) -> list[Quote]:
    routes = state.selected(user, query.path, query.portfolio_name)
    periods = market.periods_for(query.period)
    return [
        quote
        for quote in state.quotes_in(market)
        if quote.owner == user.participant
        and (routes is None or quote.route in routes)
        and quote.period in periods
        and query.id in (None, quote.id)
    ]


def initial_arrs(_: State, __: User, query: models.QueryInitialArrs) -> models.InitialArrs:
    market = market_named(query.market, query.round or 1)
    if market.month:
        raise Refusal(f"ARR allocation market does not exist: {market}")
    arrs = [
        models.InitialArr(path=route.path, bid_mw=mw + 10, cleared_mw=mw)
        for route, mw in grid.ARRS.items()
    ]
    return models.InitialArrs(market=market.name, round=market.round, initial_arr=arrs)


def ftr_nodes(_: State, __: User, query: models.QueryFtrNodes) -> models.FtrNodes:
    market = market_named(query.market, query.round or 1)
    period = market.periods_for(query.period)[0]
    return models.FtrNodes(market=market.name, round=market.round, period=period, node=grid.NODES)


def portfolios(state: State, user: User, query: models.QueryPortfolios) -> models.Portfolios:
    own = [name for owner, name in state.portfolios if owner == user.participant]
    return models.Portfolios(
        portfolio=[
            models.Portfolio(name=name, path=[route.path for route in state.portfolio(user, name)])
            for name in ([query.portfolio_name] if query.portfolio_name else own)
        ]
    )


def positions(state: State, user: User, query: models.QueryPosition) -> models.Positions:
    day, route = Days(query.date, query.date), query.path and Route.of(query.path)
    held = [position for position, _ in trading.positions(state, user.participant, day)]
    return models.Positions(
        date=query.date, position=[p for p in held if route in (None, Route.of(p.path))]
    )


def credit_details(
    state: State, user: User, query: models.QueryCreditDetails
) -> models.CreditDetails:
    details = [
        models.CreditDetail(
            right_type=models.RightType.FTR,
            market_name=quote.market.name,
            market_round=quote.market.round,
            **quote.terms,
            bid_mw=quote.mw,
            bid_price=quote.price,
            cleared_mw=quote.cleared_mw,
            cleared_price=quote.cleared_price,
            cleared_credit_req=_requirement(quote),
            current_credit_req=_requirement(quote),
        )
        for quote in state.awards(user.participant, Days(query.date, query.date))
    ]
    return models.CreditDetails(date=query.date, credit_detail=details)


def credit_summary(
    state: State, user: User, query: models.QueryCreditSummary
) -> models.CreditSummary:
    by_market = defaultdict[Market, Decimal](Decimal)
    for quote in state.awards(user.participant, Days(query.date, query.date)):
        by_market[quote.market] += _requirement(quote)
    total = sum(by_market.values(), Decimal(0))
    return models.CreditSummary(
        date=query.date,
        credit_limit=_CREDIT_LIMIT,
        available_credit=_CREDIT_LIMIT - total,
        credit_requirement=total,
        credit=Decimal(0),
        auction_credit_detail=[
            models.AuctionCreditDetail(
                market_name=market.name,
                market_round=market.round,
                right_type=models.RightType.FTR,
                credit=credit,
            )
            for market, credit in by_market.items()
        ],
    )


def _requirement(quote: Quote) -> Decimal:
    """A tenth of the award's value. PJM's formula is not in the guide."""
    return min(round(abs(quote.cleared_mw * quote.cleared_price) / 10, 2), _CREDIT_LIMIT)


def by_transaction(state: State, user: User, query: models.QueryByTransaction) -> list[object]:
    return [item for id in query.transaction_id for item in state.transaction(user, id).data]
