"""The answers to queries: first the public ones (chapter 5), then a participant's own (5 and 8)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from decimal import Decimal
from typing import Any, TypeVar

from ...core.http.operations.soap import SoapOperation
from ...core.samples.messages import sample_of
from .. import _operations as operations
from .. import models
from ..handwritten.batches import operation_of
from . import grid, trading
from .grid import CLASSES, OPTION_PAIRS, PJM_PORTFOLIOS, NodePair, figure
from .logins import User
from .markets import Days, Market, market_named, markets_of
from .records import Quote
from .refusals import Reports, refused
from .state import State

P = TypeVar("P", models.ObligationPrice, models.OptionPrice)

_CONSTRAINTS = {
    "ALDER-BIRCH 230 KV": "BASE CASE",
    "CEDAR 500/230 KV TRANSFORMER": "LOSS OF CEDAR-ELM 500 KV",
    "FIR-HAZEL 138 KV": "LOSS OF ALDER-BIRCH 230 KV",
}


def market_info(state: State, _: User, query: models.QueryMarketInfo) -> models.MarketInfo:
    since = query.since or state.today
    markets = {
        market
        for market in markets_of(since.year, max(since, state.today).year + 1)
        if market.bidding.end >= since
    }
    markets |= {m for m, status in state.statuses.items() if status == models.MarketStatus.OPEN}
    return models.MarketInfo(
        market=[
            models.Market(
                market_name=market.name,
                market_type=models.MarketType.FTR,
                market_mode=models.MarketMode.AUCTION,
                market_round=market.round or 1,
                market_right_type=models.RightType.FTR,
                market_period=period,
                market_interval=term.as_times(),
                bidding_interval=market.bidding.as_times(),
                market_status=state.status(market),
            )
            for market in sorted(markets, key=lambda market: market.bidding.end)
            for period, term in market.periods.items()
        ]
    )


def market_periods(_: State, __: User, query: models.QueryMarketPeriod) -> list[object]:
    market = market_named(query.market, query.round or 1)
    return [
        models.MarketPeriod(
            market=market.name,
            round=market.round,
            period_type=name,
            market_interval=term.as_times(),
        )
        for name, term in market.periods.items()
    ]


def node_prices(
    state: State, user: User, query: models.QueryNodePrices
) -> models.ClearingNodePrices:
    market = state.cleared_market(query.market, query.round)
    if query.all is not None:
        nodes = grid.NODES
    elif query.node is not None:
        nodes = [grid.known_node(query.node)]
    else:
        name = query.portfolio_name
        portfolios = [state.portfolio(user, name)] if name else PJM_PORTFOLIOS.values()
        nodes = sorted({node for pairs in portfolios for pair in pairs for node in pair})
    prices = [
        models.NodePrice(
            node=node,
            class_=class_,
            period=period,
            price=grid.node_price(market, period, node, class_),
        )
        for period in market.periods_for(query.period)
        for node in nodes
        for class_ in CLASSES
    ]
    return models.ClearingNodePrices(market=market.name, round=market.round, node_price=prices)


def obligation_prices(
    state: State, user: User, query: models.QueryObligationPrices
) -> models.ObligationPrices:
    market = state.cleared_market(query.market, query.round)
    pairs = state.selected(user, query.path, query.portfolio_name) or ()
    prices = [
        _priced(models.ObligationPrice, models.Hedge.OBLIGATION, market, period, pair)
        for period in market.periods_for(query.period)
        for pair in pairs
    ]
    return models.ObligationPrices(market=market.name, round=market.round, obligation_price=prices)


def option_prices(state: State, _: User, query: models.QueryOptionPrices) -> models.OptionPrices:
    market = market_named(query.market, query.round)
    # Chapter 5 shows an empty answer for a market that has not cleared; 5.4.3 lists an error.
    pairs = OPTION_PAIRS if state.is_cleared(market) else []
    prices = [
        _priced(models.OptionPrice, models.Hedge.OPTION, market, period, pair)
        for period in market.periods_for(query.period)
        for pair in pairs
    ]
    return models.OptionPrices(market=market.name, round=market.round, option_price=prices)


def _priced(model: type[P], hedge: models.Hedge, market: Market, period: str, pair: NodePair) -> P:
    on_peak, off_peak, all_day = (grid.path_price(market, period, pair, c, hedge) for c in CLASSES)
    return model(
        path=pair.path,
        period=period,
        price_on_peak=on_peak,
        price_off_peak=off_peak,
        price_24h=all_day,
    )


def cleared_ftrs(state: State, _: User, query: models.QueryClearedFtrs) -> models.ClearedFtrs:
    market = state.cleared_market(query.market, query.round)
    periods = market.periods_for(query.period)
    awards = [
        models.ClearedFtr(
            **quote.terms,
            id=quote.id,
            owner=quote.owner,
            cleared_mw=quote.cleared_mw,
            cleared_price=quote.cleared_price,
        )
        for quote in state.quotes_in(market)
        if quote.cleared_mw and quote.period in periods
    ]
    return models.ClearedFtrs(market=market.name, round=market.round, cleared_ftr=awards)


def constraints(state: State, _: User, query: models.QueryConstraints) -> models.Constraints:
    market = state.cleared_market(query.market, query.round or 1)
    binding = [
        models.Constraint(
            period=period,
            class_=class_,
            monitored=monitored,
            contingency=contingency,
            marginal_value=figure(10, 900, 2, market, period, class_, monitored),
        )
        for period in market.periods_for(query.period)
        for class_ in (models.FtrClass.ON_PEAK, models.FtrClass.OFF_PEAK)
        for monitored, contingency in _CONSTRAINTS.items()
    ]
    return models.Constraints(market=market.name, round=market.round, constraint=binding)


def capability(state: State, user: User, query: models.QueryFtrCapability) -> models.FtrCapability:
    market = market_named(query.market, query.round or 1)
    pairs = state.selected(user, query.path, query.portfolio_name)

    def available_mw(*key: object) -> Decimal:
        return figure(0, 2500, 1, market, *key)

    entries = [
        models.Capability(
            path=pair.path,
            period=period,
            on_peak_mw=available_mw(pair, period, "on peak"),
            off_peak_mw=available_mw(pair, period, "off peak"),
        )
        for period in market.periods_for(query.period)
        for pair in (OPTION_PAIRS if pairs is None else pairs)
    ]
    return models.FtrCapability(market=market.name, round=market.round, capability=entries)


def option_paths(_: State, __: User, query: models.QueryOptionPaths) -> models.OptionPaths:
    market = market_named(query.market, query.round or 1)
    paths = [pair.path for pair in OPTION_PAIRS]
    return models.OptionPaths(market=market.name, round=market.round, path=paths)


def messages(state: State, user: User, query: models.QueryMessages) -> models.Messages:
    day = query.effective_date or state.today
    reminders = [
        models.MessageType(
            effective_date=market.bidding.start,
            termination_date=market.bidding.end,
            value=f"Bidding in {market} ends on {market.bidding.end}.",
        )
        for market in markets_of(day.year, day.year + 1)
    ]
    added = [n.message for n in state.notices if n.participant in (None, user.private_to)]
    return models.Messages(
        message=[m for m in reminders + added if m.effective_date <= day <= m.termination_date]
    )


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
    pairs = state.selected(user, query.path, query.portfolio_name)
    periods = market.periods_for(query.period)
    return [
        quote
        for quote in state.quotes_in(market)
        if quote.owner == user.participant
        and (pairs is None or quote.pair in pairs)
        and quote.period in periods
        and query.id in (None, quote.id)
    ]


def initial_arrs(_: State, __: User, query: models.QueryInitialArrs) -> models.InitialArrs:
    market = market_named(query.market, query.round or 1)
    if market.month:
        raise refused(f"ARR allocation market does not exist: {market}")
    arrs = [
        models.InitialArr(path=pair.path, bid_mw=mw + 10, cleared_mw=mw)
        for pair, mw in grid.ARRS.items()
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
            models.Portfolio(name=name, path=[pair.path for pair in state.portfolio(user, name)])
            for name in ([query.portfolio_name] if query.portfolio_name else own)
        ]
    )


def positions(state: State, user: User, query: models.QueryPosition) -> models.Positions:
    day, pair = Days(query.date, query.date), query.path and NodePair.of(query.path)
    held = [position for position, _ in trading.positions(state, user.participant, day)]
    return models.Positions(
        date=query.date, position=[p for p in held if pair in (None, NodePair.of(p.path))]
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


_Queries = dict[SoapOperation[Any], Callable[[State, User, Any], Any]]

_PUBLIC: _Queries = {
    operations.QUERY_CLEARED_FTRS: cleared_ftrs,
    operations.QUERY_CONSTRAINTS: constraints,
    operations.QUERY_FTR_CAPABILITY: capability,
    operations.QUERY_MARKET_INFO: market_info,
    operations.QUERY_MARKET_PERIOD: market_periods,
    operations.QUERY_MESSAGES: messages,
    operations.QUERY_NODE_PRICES: node_prices,
    operations.QUERY_OBLIGATION_PRICES: obligation_prices,
    operations.QUERY_OPTION_PATHS: option_paths,
    operations.QUERY_OPTION_PRICES: option_prices,
    operations.QUERY_TRADES: trading.trades,
}
_PRIVATE: _Queries = {
    operations.QUERY_BY_TRANSACTION: by_transaction,
    operations.QUERY_CREDIT_DETAILS: credit_details,
    operations.QUERY_CREDIT_SUMMARY: credit_summary,
    operations.QUERY_FTR_NODES: ftr_nodes,
    operations.QUERY_FTR_QUOTES: ftr_quotes,
    operations.QUERY_INITIAL_ARRS: initial_arrs,
    operations.QUERY_MARKET_RESULTS: market_results,
    operations.QUERY_PORTFOLIOS: portfolios,
    operations.QUERY_POSITION: positions,
    operations.QUERY_TRADING_LOG: trading.trading_log,
}


def answer_all(state: State, user: User, request: models.QueryRequest) -> models.QueryResponse:
    """Answer each query of a request. One fault refuses all of them (4.7)."""
    reports, answers = Reports(), []
    for item in request.items:
        with reports.collecting():
            answers += _answers(state, user, item)
    return models.QueryResponse(error=reports) if reports else models.QueryResponse(items=answers)


def _answers(state: State, user: User, item: object) -> list[Any]:
    operation = operation_of(item)
    if operation in _PRIVATE:
        user.require("read")
    answer = _PUBLIC.get(operation) or _PRIVATE.get(operation)
    if answer is None:
        return [sample_of(operation.reply.value_type)] if operation.reply else []
    return answer(state, user, item) if operation.many else [answer(state, user, item)]
