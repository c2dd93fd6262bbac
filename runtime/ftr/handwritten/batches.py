"""Operations on a whole request, derived from the generated ones on its parts."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, cast

from ...extend import Call, MessagePart, SoapOperation
from .. import _operations as operations
from .. import models
from .answers import MAY_ANSWER_IN_PARTS

QUERY = replace(
    cast(SoapOperation[models.QueryResponse], operations.QUERY_MARKET_INFO),
    name="Query",
    method_name="query",
    request=MessagePart(models.QueryRequest),
    reply=MessagePart(models.QueryResponse),
)

_BY_QUERY = {model: op for op in operations.ALL for model in op.request.models}


def operation_of(query: object) -> SoapOperation[Any]:
    return next(op for model, op in _BY_QUERY.items() if isinstance(query, model))


def submit_call(request: models.SubmitRequest) -> Call[models.Success]:
    """Named for the kind of data in the request, and with that kind's advice."""
    submits = (op for op in operations.ALL if not op.safe)
    kinds = (op for op in submits if getattr(request, op.request.field or "", None))
    # A request of no kind is refused when it is encoded.
    operation = next(kinds, operations.SUBMIT_FTR_QUOTES)
    return replace(operation, request=MessagePart(models.SubmitRequest)).call(body=request)


def answers_in_order(request: models.QueryRequest, response: models.QueryResponse) -> bool:
    """Whether each query has its answer in turn, and no answer is left over."""
    answers = response.items
    # Some queries have any number of answers, so the next one's may start at several places.
    starts = {0}
    for operation in map(operation_of, request.items):
        assert operation.reply is not None
        ends = set(starts) if operation.many else set()
        for index in starts:
            while index < len(answers) and isinstance(answers[index], operation.reply.models):
                index += 1
                ends.add(index)
                if not operation.many and operation.name not in MAY_ANSWER_IN_PARTS:
                    break
        starts = ends
    return len(answers) in starts
