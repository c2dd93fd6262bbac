"""The secondary market (chapter 7), and the positions that it and the auctions lead to."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from .. import models
from ..handwritten.rules import WHOLE_TERM
from . import grid
from .grid import NodePair
from .logins import User
from .markets import Days
from .refusals import Reports, refused
from .state import State

_YEARS_AHEAD = 3

_POSTER, _ACCEPTOR, _OTHER = "its poster", "its acceptor", "another participant"
_ACTIONS = {
    models.TradeAction.ACCEPT_TRADE: (models.TradeList.AVAILABLE, _OTHER),
    models.TradeAction.DELETE_POSTED: (models.TradeList.AVAILABLE, _POSTER),
    models.TradeAction.CANCEL_ACCEPTED: (models.TradeList.ACCEPTED, _ACCEPTOR),
    models.TradeAction.CONFIRM_TRADE: (models.TradeList.ACCEPTED, _POSTER),
    models.TradeAction.REJECT_TRADE: (models.TradeList.ACCEPTED, _POSTER),
}
"""The stage that a trade must be in for each action, and who may take it."""


def _stage(trade: models.ListedFtr) -> models.TradeList:
    if trade.confirmation:
        return models.TradeList.CONFIRMED
    return models.TradeList.ACCEPTED if trade.accepted_by else models.TradeList.AVAILABLE


def _is_party(participant: str | None, trade: models.ListedFtr) -> bool:
    return participant is not None and participant in (trade.posted_by, trade.accepted_by)


def _log(state: State, kind: models.TradeEventKind, trade: models.ListedFtr) -> None:
    state.trading_log.append(models.TradeEvent(event=kind, timestamp=state.now, ftr=trade))


def post(
    state: State, user: User, postings: models.TradingPost, reports: Reports
) -> models.TradingPost:
    for posting in postings.ftr:
        with reports.collecting():
            trade = _listed(state, user, posting)
            if not state.lenient:
                _check_posting(state, trade, posting.class_)
            state.trades[trade.id] = trade
            _log(state, models.TradeEventKind.POST_TRADE, trade)
    return postings


def _listed(state: State, user: User, posting: models.PostedFtr) -> models.ListedFtr:
    pair, hedge = NodePair.of(posting.path), posting.hedge or models.Hedge.OBLIGATION
    grid.check_hedge(pair, hedge)
    trade = models.ListedFtr(
        trade=posting.trade,
        id=f"T{state.next_number()}",
        posted_by=user.participant,
        accepted_by=None,
        confirmation=None,
        interval=posting.interval,
        path=posting.path,
        class_=posting.class_,
        hedge=hedge,
        period=posting.period,
        mw=posting.mw,
        price=posting.price,
    )
    if posting.trade == models.TradeSide.SELL:
        market = state.cleared_market(posting.market or "", posting.round)
        (period,) = market.periods_for(posting.period)
        awarded = (
            quote.cleared_price
            for quote in state.quotes_in(market)
            if (quote.pair, quote.class_, quote.hedge) == (pair, posting.class_, hedge)
            and quote.period == period
        )
        usual = grid.path_price(market, period, pair, posting.class_, hedge)
        trade.market, trade.round = market.name, market.round
        trade.clearing_price = next(awarded, usual)
    return trade


def _check_posting(state: State, trade: models.ListedFtr, class_: models.FtrClass) -> None:
    days = Days.of(trade.interval)
    if days.start < state.today:
        raise refused(f"A trade cannot start before today, {state.today}: {days.start}")
    if days.end.year > state.today.year + _YEARS_AHEAD:
        raise refused(f"A trade cannot end more than {_YEARS_AHEAD} years ahead: {days.end}")
    if trade.trade != models.TradeSide.SELL:
        return
    held = [
        (position, term)
        for position, term in positions(state, trade.posted_by, days, with_offers=True)
        if (position.path, position.hedge) == (trade.path, trade.hedge)
    ]
    for day in days:
        for hours in grid.hours_of(class_):
            free = sum(
                -position.mw if position.trade == models.Trade.SELL else position.mw
                for position, term in held
                if hours in grid.hours_of(position.class_) and term.start <= day <= term.end
            )
            if free < trade.mw:
                raise refused(
                    f"{trade.mw} MW are offered on {NodePair.of(trade.path)}, but on {day} "
                    f"only {max(free, Decimal(0))} MW of that class and hedge are yours to sell"
                )


def positions(
    state: State, owner: str, days: Days, *, with_offers: bool = False
) -> Iterator[tuple[models.Position, Days]]:
    """A participant's positions with their terms. `with_offers` counts what is for sale as sold."""
    for quote in state.awards(owner, days):
        yield models.Position(
            **quote.terms,
            id=quote.id,
            market_name=quote.market.name,
            market_round=quote.market.round,
            mw=quote.cleared_mw,
            price=quote.cleared_price,
        ), quote.market.periods[quote.period]
    for trade in state.trades.values():
        sells = (trade.trade == models.TradeSide.SELL) == (trade.posted_by == owner)
        counts = trade.confirmation or (with_offers and sells)
        if counts and _is_party(owner, trade) and days.overlaps(Days.of(trade.interval)):
            yield models.Position(
                id=int(trade.id.removeprefix("T")),
                market_name="Bilateral Market",
                path=trade.path,
                trade=models.Trade.SELL if sells else models.Trade.BUY,
                class_=trade.class_ or models.FtrClass.VALUE_24H,
                period=trade.period or WHOLE_TERM,
                hedge=trade.hedge or models.Hedge.OBLIGATION,
                mw=trade.mw,
                price=trade.price,
            ), Days.of(trade.interval)


def act(
    state: State, user: User, action: models.TradingAction, reports: Reports
) -> models.TradingAction:
    for id in action.id:
        with reports.collecting():
            _take_action(state, user.participant, action.action, id)
    return action


def _take_action(state: State, participant: str, action: models.TradeAction, id: str) -> None:
    if action not in _ACTIONS:
        raise refused(f"The sandbox has no rules for the action {action}")
    if id not in state.trades:
        raise refused(f"Trade does not exist: {id}")
    trade, (stage, role) = state.trades[id], _ACTIONS[action]
    if _stage(trade) != stage:
        raise refused(f"{action} needs a trade that is {stage}; {id} is {_stage(trade)}")
    roles = {trade.accepted_by: _ACCEPTOR, trade.posted_by: _POSTER}
    if roles.get(participant, _OTHER) != role:
        raise refused(f"{action} on trade {id} is for {role} alone")
    match action:
        case models.TradeAction.ACCEPT_TRADE:
            trade = state.trades[id] = replace(trade, accepted_by=participant)
        case models.TradeAction.CONFIRM_TRADE:
            trade = state.trades[id] = replace(trade, confirmation=state.now)
        case models.TradeAction.CANCEL_ACCEPTED:
            # The log keeps the acceptor's name, so that both parties find the event.
            state.trades[id] = replace(trade, accepted_by=None)
        case _:
            del state.trades[id]
    _log(state, models.TradeEventKind(action), trade)


def trades(state: State, user: User, query: models.QueryTrades) -> models.Trades:
    viewer = user.private_to
    if query.list in (models.TradeList.POSTED, models.TradeList.ACCEPTED):
        user.require("read")
    listed = [
        replace(trade, price=None) if trade.confirmation and not _is_party(viewer, trade) else trade
        for trade in state.trades.values()
        if _is_on_list(query.list, viewer, trade)
        and query.right_type != models.RightType.ARR
        and query.id in (None, trade.id)
        and _has_parties(query, trade)
        and (not query.interval or Days.of(query.interval).overlaps(Days.of(trade.interval)))
    ]
    return models.Trades(list=query.list, ftr=listed)


def _is_on_list(name: models.TradeList, viewer: str | None, trade: models.ListedFtr) -> bool:
    if name == models.TradeList.POSTED:
        return trade.posted_by == viewer
    return _stage(trade) == name and (name != models.TradeList.ACCEPTED or _is_party(viewer, trade))


def _has_parties(
    query: models.QueryTrades | models.QueryTradingLog, trade: models.ListedFtr
) -> bool:
    """An empty `accepted_by` is null, and so selects trades that nobody has accepted."""
    is_poster = query.posted_by in (None, trade.posted_by)
    return is_poster and query.accepted_by in (None, trade.accepted_by or "")


def trading_log(state: State, user: User, query: models.QueryTradingLog) -> models.TradingLog:
    since = query.since or state.today
    events = [
        event
        for event in state.trading_log
        if event.timestamp.date() >= since
        and _is_party(user.participant, event.ftr)
        and _has_parties(query, event.ftr)
    ]
    return models.TradingLog(trade_event=events)
