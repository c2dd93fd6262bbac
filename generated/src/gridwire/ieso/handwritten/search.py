"""Retrieving instructions page by page."""

from __future__ import annotations

from dataclasses import replace

from ... import Error, UnreadableReply, UsageError
from ...extend import (
    Flow,
    MendingPager,
    Page,
    Session,
    Stream,
    WantedPage,
    deferred_errors,
    faulty_items,
    response_of,
)
from .. import _operations as operations
from .. import models
from .shapes import instructions_in, page_request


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
    """Each readable match once. A fault that leaves the rest readable goes into `errors`."""
    met: set[object] = set()

    def fetch(wanted: WantedPage) -> Flow[Page[models.DispatchInstruction]]:
        request = page_request(filters, wanted.offset, max(wanted.overlap + page_size, 2))
        page = yield from _page(session, request, errors)
        met.update(map(key_of, page.items), [page.response.body] * bool(page.unread))
        # With one match in all, it does not matter whether the service heeds the offset.
        is_only_match = page.size == len(met) == 1 and wanted.offset > 1
        return (
            replace(page, has_more=False) if page.size <= wanted.overlap or is_only_match else page
        )

    name = operations.RETRIEVE_DISPATCH.name
    return MendingPager(name, fetch, errors, overlaps=True, identify=key_of).read()


def _page(
    session: Session, request: models.RetrieveDispatchRequest, errors: list[Error]
) -> Flow[Page[models.DispatchInstruction]]:
    call, unread = operations.RETRIEVE_DISPATCH.call(body=request), 0
    try:
        reply, response = yield from session.exchange(call)
    except UnreadableReply as error:
        if not isinstance(error.partial, models.RetrieveDispatchResponse):
            raise
        errors.append(error)
        reply, unread = error.partial, len(faulty_items(error))
        response = response_of(error, call.operation)
    return Page(instructions_in(reply), response, unread)
