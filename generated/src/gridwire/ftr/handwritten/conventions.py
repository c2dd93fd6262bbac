"""What the guide asks of calls and replies beyond the schema."""

from __future__ import annotations

from typing import Any, TypeVar

from ... import AuthenticationError, Response, UnreadableReply
from ...extend import Call, Conventions, SoapOperation, unreadable
from .. import models
from .answers import read_result
from .batches import answers_in_order
from .rules import check_rules
from .sign_on import is_sign_in_page

T = TypeVar("T")


class FtrConventions(Conventions):
    def check(self, call: Call[Any]) -> None:
        assert isinstance(call.operation, SoapOperation)
        request = call.operation.request.wrap(call.arguments["body"])
        if isinstance(request, models.SubmitRequest):
            check_rules(request)

    def read(self, call: Call[T], response: Response) -> T:
        request, operation = call.arguments["body"], call.operation
        try:
            result = read_result(call, response)
        except UnreadableReply:
            if not is_sign_in_page(response):
                raise
            raise operation.failures.build(
                AuthenticationError, operation.name, response, None, "the reply is a sign-in page"
            ) from None
        if (
            isinstance(request, models.QueryRequest)
            and isinstance(result, models.QueryResponse)
            and not answers_in_order(request, result)
        ):
            raise unreadable(operation.name, response, "its answers do not match the queries")
        return result
