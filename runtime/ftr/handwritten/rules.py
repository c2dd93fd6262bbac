"""The guide's rules that a submit can be held to without knowing PJM's data.

The client checks them before sending, and the sandbox on receipt. Both check the schema first.
"""

from __future__ import annotations

from ...extend import Check, Place, quoted, report
from .. import models

WHOLE_TERM = "All"
"""The period that spans a whole market, which a quote without a period is for."""


def check_rules(request: models.SubmitRequest) -> None:
    """Raise `InvalidMessage` with every rule that the request breaks."""
    Check(strict=True).run(lambda at: _check_request(request, at))


def _check_request(request: models.SubmitRequest, at: Place) -> None:
    for i, quotes in enumerate(request.ftr_quotes):
        for j, quote in enumerate(quotes.ftr_quote):
            _check_quote(quote, quotes.round, ((((at, "ftr_quotes"), i), "ftr_quote"), j))
    for i, portfolio in enumerate(request.portfolio):
        if portfolio.action != models.PortfolioAction.REMOVE:
            for j, path in enumerate(portfolio.path):
                _check_path(path, ((((at, "portfolio"), i), "path"), j))
    for i, post in enumerate(request.trading_post):
        for j, posting in enumerate(post.ftr):
            _check_posting(posting, ((((at, "trading_post"), i), "ftr"), j))


def _check_path(path: models.Path, at: Place) -> None:
    if path.source == path.sink:
        report(at, f"source and sink must differ, but both are {quoted(path.sink)}")


def _check_quote(quote: models.FtrQuote, round: int | None, at: Place) -> None:
    _check_path(quote.path, (at, "path"))
    if quote.trade == models.Trade.SELF_SCHEDULED:
        _check_self_schedule(quote, round, at)
    elif quote.price is None:
        report((at, "price"), "is required unless the quote is self-scheduled")
    elif quote.hedge == models.Hedge.OPTION and quote.price <= 0:
        report((at, "price"), f"an option's price must be above 0, not {quote.price}")


def _check_self_schedule(quote: models.FtrQuote, round: int | None, at: Place) -> None:
    if round != 1:
        report((at, "trade"), "a self-scheduled quote needs round 1 of an annual auction")
    if quote.class_ != models.FtrClass.VALUE_24H:
        report((at, "class_"), "a self-scheduled quote must be 24H")
    if quote.period not in (None, WHOLE_TERM):
        report((at, "period"), f"a self-scheduled quote must be for the period {WHOLE_TERM}")
    if quote.hedge == models.Hedge.OPTION:
        report((at, "hedge"), "a self-scheduled quote must be an obligation")
    if quote.price is not None:
        report((at, "price"), "a self-scheduled quote takes the clearing price, and names none")


def _check_posting(posting: models.PostedFtr, at: Place) -> None:
    _check_path(posting.path, (at, "path"))
    if posting.trade == models.TradeSide.SELL and posting.market is None:
        report((at, "market"), "a sale must name the market in which the FTR cleared")
    if posting.interval.end < posting.interval.start:
        report((at, "interval"), "ends before it starts")
