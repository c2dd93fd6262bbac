"""From a request's bytes to the reply's message. One fault refuses all of a request (4.7)."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from ...core.errors import invalid
from ...core.http.operations.soap import SoapOperation
from ...core.model import XmlMessage
from ...core.sandbox.operator import Received
from ...core.sandbox.soap import read_envelope
from .. import _codecs as codecs
from .. import _operations as operations
from .. import models
from ..handwritten.batches import operation_of
from ..handwritten.rules import check_rules
from . import private_queries, public_queries, submits, trading
from .records import Submitted, Transaction, User
from .refusals import Refusal, Reports
from .state import State

M = TypeVar("M", bound=XmlMessage)
_Queries = dict[SoapOperation[Any], Callable[[State, User, Any], Any]]

_PUBLIC: _Queries = {
    operations.QUERY_CLEARED_FTRS: public_queries.cleared_ftrs,
    operations.QUERY_CONSTRAINTS: public_queries.constraints,
    operations.QUERY_FTR_CAPABILITY: public_queries.capability,
    operations.QUERY_MARKET_INFO: public_queries.market_info,
    operations.QUERY_MARKET_PERIOD: public_queries.market_periods,
    operations.QUERY_MESSAGES: public_queries.messages,
    operations.QUERY_NODE_PRICES: public_queries.node_prices,
    operations.QUERY_OBLIGATION_PRICES: public_queries.obligation_prices,
    operations.QUERY_OPTION_PATHS: public_queries.option_paths,
    operations.QUERY_OPTION_PRICES: public_queries.option_prices,
    operations.QUERY_TRADES: trading.trades,
}
_PRIVATE: _Queries = {
    operations.QUERY_BY_TRANSACTION: private_queries.by_transaction,
    operations.QUERY_CREDIT_DETAILS: private_queries.credit_details,
    operations.QUERY_CREDIT_SUMMARY: private_queries.credit_summary,
    operations.QUERY_FTR_NODES: private_queries.ftr_nodes,
    operations.QUERY_FTR_QUOTES: private_queries.ftr_quotes,
    operations.QUERY_INITIAL_ARRS: private_queries.initial_arrs,
    operations.QUERY_MARKET_RESULTS: private_queries.market_results,
    operations.QUERY_PORTFOLIOS: private_queries.portfolios,
    operations.QUERY_POSITION: private_queries.positions,
    operations.QUERY_TRADING_LOG: trading.trading_log,
}
_SUBMITS: dict[SoapOperation[Any], Callable[[State, User, Any, Reports], Submitted | None]] = {
    operations.DELETE_BY_TRANSACTION: submits.delete,
    operations.SUBMIT_FTR_QUOTES: submits.add_quotes,
    operations.SUBMIT_PORTFOLIO: submits.change_portfolio,
    operations.SUBMIT_TRADING_ACTION: trading.act,
    operations.SUBMIT_TRADING_POST: trading.post,
}


def query(state: State, user: User, received: Received) -> models.QueryResponse:
    reports, answers = Reports(), []
    with reports.collecting():
        for item in _read(received, models.QueryRequest).items:
            with reports.collecting():
                answers += _answers(state, user, item)
    return models.QueryResponse(error=reports) if reports else models.QueryResponse(items=answers)


def _answers(state: State, user: User, item: object) -> list[Any]:
    operation = operation_of(item)
    if operation in _PRIVATE:
        user.require("read")
    answer = _PUBLIC.get(operation) or _PRIVATE.get(operation)
    if answer is None:
        raise Refusal(f"The sandbox has no rules for {operation.name}")
    return answer(state, user, item) if operation.many else [answer(state, user, item)]


def submit(draft: State, user: User, received: Received) -> models.SubmitResponse:
    """The caller keeps `draft` only on success."""
    reports, stored = Reports(), []
    with reports.collecting():
        user.require("write")
        request = _read(received, models.SubmitRequest)
        check_rules(request)
        for operation in operations.ALL:
            for item in operation.request.pick(request):
                with reports.collecting():
                    if operation not in _SUBMITS:
                        raise Refusal(f"The sandbox has no rules for {operation.name}")
                    stored.append(_SUBMITS[operation](draft, user, item, reports))
    if reports:
        return models.SubmitResponse(error=reports)
    id = str(draft.next_number())
    draft.transactions[id] = Transaction(user.participant, tuple(filter(None, stored)))
    return models.SubmitResponse(success=models.Success(transaction_id=id))


def _read(received: Received, kind: type[M]) -> M:
    message = read_envelope(codecs.MESSAGES, received)
    if not isinstance(message, kind):
        raise invalid(f"this address takes a {kind.__name__}, not a {type(message).__name__}")
    return message
