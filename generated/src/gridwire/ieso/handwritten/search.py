"""Retrieving instructions, at once or page by page."""

from __future__ import annotations

import itertools

from ...core.errors import UsageError
from ...core.http.calls.session import Session
from ...core.http.flow import Emit, Flow, Stream
from ...core.http.operations.operation import Call, check_page_count, unreadable
from .. import _operations as operations
from .. import models

_MOST_REPEATS = 3


def instructions_in(reply: models.RetrieveDispatchResponse) -> list[models.DispatchInstruction]:
    return [found for group in reply.dispatch_instructions for found in group.dispatch_instruction]


def key_of(instruction: models.DispatchInstruction) -> str:
    """What tells it from others, though the guide lets even the message id be absent."""
    return instruction.message_id or repr(instruction)


def retrieve(session: Session, filters: models.Filters) -> Flow[list[models.DispatchInstruction]]:
    request = models.RetrieveDispatchRequest(filters=filters)
    return instructions_in((yield from session.call(operations.RETRIEVE_DISPATCH, body=request)))


def page_through(
    session: Session, filters: models.Filters | None, page_size: int
) -> Stream[models.DispatchInstruction]:
    """Each match once.

    When an instruction stops matching, those behind it move up, and a plain offset would jump
    over some. So each page starts with the last of the page before, to show that they join up.
    """
    if page_size < 1:
        raise UsageError("page_size must be 1 or more")
    seen: set[str] = set()
    previous: list[str] = []
    position = repeats = 0
    for number in itertools.count(1):
        overlap = min(position, 1)
        offset = position - overlap
        request = models.RetrieveDispatchRequest(
            filters=filters, offset=offset, limit=overlap + page_size
        )
        call = Call(operations.RETRIEVE_DISPATCH, {"body": request})
        reply, response = yield from session.exchange(call)
        check_page_count(call.operation.name, response, number)
        page = instructions_in(reply)
        keys = [key_of(instruction) for instruction in page]
        if offset and not seen.intersection(keys[:1]):
            position = max(position - page_size, 0)
            continue
        repeats, previous = repeats + 1 if keys == previous else 0, keys
        if repeats == _MOST_REPEATS:
            raise unreadable(call.operation.name, response, "every offset gives the same page")
        for key, instruction in zip(keys, page, strict=True):
            if key not in seen:
                seen.add(key)
                yield Emit(instruction)
        # A short page is not the end: the service may have a limit of its own.
        if len(page) <= overlap:
            return
        position = offset + len(page)
