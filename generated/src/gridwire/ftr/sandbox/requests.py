"""Each part of a request goes to its rule. One fault refuses all of a request (4.7)."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ...core.http.operations.soap import SoapOperation
from .. import _operations as operations
from .. import models
from ..handwritten.batches import operation_of
from ..handwritten.rules import check_rules
from . import queries, submits, trading
from .records import Submitted, Transaction, User
from .refusals import Reports, refused
from .state import State

_Queries = dict[SoapOperation[Any], Callable[[State, User, Any], Any]]

_PUBLIC: _Queries = {
    operations.QUERY_CLEARED_FTRS: queries.cleared_ftrs,
    operations.QUERY_CONSTRAINTS: queries.constraints,
    operations.QUERY_FTR_CAPABILITY: queries.capability,
    operations.QUERY_MARKET_INFO: queries.market_info,
    operations.QUERY_MARKET_PERIOD: queries.market_periods,
    operations.QUERY_MESSAGES: queries.messages,
    operations.QUERY_NODE_PRICES: queries.node_prices,
    operations.QUERY_OBLIGATION_PRICES: queries.obligation_prices,
    operations.QUERY_OPTION_PATHS: queries.option_paths,
    operations.QUERY_OPTION_PRICES: queries.option_prices,
    operations.QUERY_TRADES: trading.trades,
}
_PRIVATE: _Queries = {
    operations.QUERY_BY_TRANSACTION: queries.by_transaction,
    operations.QUERY_CREDIT_DETAILS: queries.credit_details,
    operations.QUERY_CREDIT_SUMMARY: queries.credit_summary,
    operations.QUERY_FTR_NODES: queries.ftr_nodes,
    operations.QUERY_FTR_QUOTES: queries.ftr_quotes,
    operations.QUERY_INITIAL_ARRS: queries.initial_arrs,
    operations.QUERY_MARKET_RESULTS: queries.market_results,
    operations.QUERY_PORTFOLIOS: queries.portfolios,
    operations.QUERY_POSITION: queries.positions,
    operations.QUERY_TRADING_LOG: trading.trading_log,
}
_SUBMITS: dict[SoapOperation[Any], Callable[[State, User, Any, Reports], Submitted | None]] = {
    operations.DELETE_BY_TRANSACTION: submits.delete,
    operations.SUBMIT_FTR_QUOTES: submits.add_quotes,
    operations.SUBMIT_PORTFOLIO: submits.change_portfolio,
    operations.SUBMIT_TRADING_ACTION: trading.act,
    operations.SUBMIT_TRADING_POST: trading.post,
}


def query(state: State, user: User, request: models.QueryRequest) -> models.QueryResponse:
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
        raise refused(f"The sandbox has no rules for {operation.name}")
    return answer(state, user, item) if operation.many else [answer(state, user, item)]


def submit(draft: State, user: User, request: models.SubmitRequest) -> models.SubmitResponse:
    """Apply a request to a draft of the state, which the caller keeps only on success."""
    check_rules(request)
    reports, stored = Reports(), []
    for operation in operations.ALL:
        for item in operation.request.pick(request):
            with reports.collecting():
                if operation not in _SUBMITS:
                    raise refused(f"The sandbox has no rules for {operation.name}")
                stored.append(_SUBMITS[operation](draft, user, item, reports))
    if reports:
        return models.SubmitResponse(error=reports)
    id = str(draft.next_number())
    draft.transactions[id] = Transaction(user.participant, tuple(filter(None, stored)))
    return models.SubmitResponse(success=models.Success(transaction_id=id))
