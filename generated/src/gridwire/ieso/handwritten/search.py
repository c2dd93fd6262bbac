"""Retrieving instructions page by page."""

from __future__ import annotations

import itertools
from dataclasses import replace
from typing import NamedTuple

from ...core.errors import Error, UnreadableReply, UsageError
from ...core.http.calls.session import Session
from ...core.http.flow import Emit, Flow, Stream
from ...core.http.operations.operation import check_page_count, unreadable
from ...core.http.operations.pages import deferred_errors, faulty_items, response_of
from ...core.http.wire import Response
from .. import _operations as operations
from .. import models
from .shapes import instructions_in, page_request

_NAME = operations.RETRIEVE_DISPATCH.name
_MOST_REPEATS = 3


class _Page(NamedTuple):
    instructions: list[models.DispatchInstruction]
    size: int
    """With those that could not be read."""
    response: Response


def key_of(instruction: models.DispatchInstruction) -> str:
    """What tells it from others, though the guide lets even the message id be absent."""
    return instruction.message_id or repr(replace(instruction, extra=()))


def page_through(
    session: Session, filters: models.Filters | None, page_size: int
) -> Stream[models.DispatchInstruction]:
    """Each readable match once, and then the error for any that was not."""
    if page_size < 1:
        raise UsageError("page_size must be 1 or more")
    with deferred_errors() as errors:
        yield from read_pages(session, filters or models.Filters(), page_size, errors)


def read_pages(
    session: Session, filters: models.Filters, page_size: int, errors: list[Error]
) -> Stream[models.DispatchInstruction]:
    """Each readable match once. A fault that leaves the rest readable goes into `errors`.

    When an instruction stops matching, those behind it move up, and a plain offset would jump
    over some. So each page starts with the last of the page before, to show that they join up.
    """
    seen: set[str] = set()
    previous: object = None
    position = repeats = largest = 0
    for number in itertools.count(1):
        # A service that gives one instruction at a time leaves no room for an overlap.
        overlap = 1 if position and largest > 1 else 0
        offset, limit = position - overlap, max(overlap + page_size, 2)
        page = yield from _page(session, page_request(filters, offset, limit), errors)
        check_page_count(_NAME, page.response, number)
        keys, largest = [key_of(found) for found in page.instructions], max(largest, page.size)
        if overlap and offset and page.size == len(keys) and not seen.intersection(keys[:1]):
            position = max(position - max(largest - 1, 1), 0)
            continue
        for key, instruction in zip(keys, page.instructions, strict=True):
            if key not in seen:
                seen.add(key)
                yield Emit(instruction)
        # A short page is not the end: the service may have a limit of its own.
        if page.size <= overlap:
            return
        content = keys or page.response.body
        repeats, previous = repeats + 1 if content == previous else 0, content
        if repeats == _MOST_REPEATS:
            if largest > 1:
                errors.append(unreadable(_NAME, page.response, "every offset gives the same page"))
            return
        position = offset + page.size


def _page(
    session: Session, request: models.RetrieveDispatchRequest, errors: list[Error]
) -> Flow[_Page]:
    call, unread = operations.RETRIEVE_DISPATCH.call(body=request), 0
    try:
        reply, response = yield from session.exchange(call)
    except UnreadableReply as error:
        if not isinstance(error.partial, models.RetrieveDispatchResponse):
            raise
        errors.append(error)
        reply, unread = error.partial, len(faulty_items(error))
        response = response_of(error, call.operation)
    instructions = instructions_in(reply)
    return _Page(instructions, len(instructions) + unread, response)
