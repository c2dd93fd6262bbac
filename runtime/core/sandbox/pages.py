"""Cuts an operation's stock replies into pages, as its `Paging` declares."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import reduce
from typing import Any
from urllib.parse import urlencode, urljoin

from ..errors import InvalidMessage
from ..http.operations.operation import WirePath
from ..http.operations.rest import RestOperation, read_body
from ..http.paging.iterating import find_in_reply
from ..http.wire import Headers, Response
from ..json import documents
from ..json.paths import member_at
from ..samples.messages import sample_of
from ..scalars.numbers import Integer
from ..schema.members import Member
from ..schema.types import ANYTHING, ListOf, MapOf, Type, without_null
from .arguments import member_of
from .calls import ReceivedCall
from .operator import Example

_USUAL_SIZE = 2
_SAMPLE_ITEMS = 5
_LINK_POSITION = "sandbox_offset"


def page_of(
    call: ReceivedCall[RestOperation[Any]],
    url: str,
    type_: Type,
    stock: Sequence[Response],
    is_sample: bool,
) -> Response:
    """The page that is asked for, out of the items of all the replies in `stock`."""
    paging, request = call.operation.paging, call.request
    assert paging
    bodies: list[Any] = [read_body(ANYTHING, r.body, r.media_type, "reply") for r in stock]
    body, headers = bodies[0], {"Content-Type": stock[0].media_type.partition(";")[0]}
    # Where a document says "object" for a list, its example has no items either.
    if is_sample or isinstance(member_at(body, paging.items), dict):
        width = len(member_at(body, paging.columns) or ()) if paging.columns else None
        items = _sample_items(_member(type_, paging.items).item, width)
    else:
        items = [item for each in bodies for item in member_at(each, paging.items) or ()]
    # Recorded pages overlap, and a client takes a page that comes twice for a fault.
    items = list({repr(item): item for item in items}.values())

    is_cut = paging.page or paging.offset or paging.next
    size = max(call.arguments.get(paging.size) or _USUAL_SIZE if is_cut else len(items), 1)
    asked = call.arguments.get(paging.page or paging.offset or paging.cursor)
    asked = str(dict(request.parameters).get(_LINK_POSITION) if asked is None else asked)
    start = int(asked) if asked.isdecimal() and len(asked) < 20 else 0
    start = max(start - paging.first_page, 0) * size if paging.page else start
    lead: object = start + size if start + size < len(items) else None
    if lead and not paging.cursor:
        query = urlencode([p for p in request.parameters if p[0] != _LINK_POSITION])
        here = urljoin(url, f"//{request.headers.get('Host', '')}{request.path}")
        lead = f"{here}?{_LINK_POSITION}={lead}&{query}".removesuffix("&")

    counts = (paging.total, len(items)), (paging.total_pages, -(-len(items) // size))
    for path, value in (*counts, (paging.next, lead), (paging.items, items[start : start + size])):
        if path and path[0].startswith("header "):
            name = path[0].removeprefix("header ")
            text = f'<{value}>; rel="next"' if name.lower() == "link" else str(value)
            headers |= {} if value is None else {name: text}
        elif path:
            _put(body, path, _member(type_, path), value)
    data = documents.encode(ANYTHING, body if paging.items else value, strict=False)
    return Response(stock[0].status, Headers(headers), data)


def linked_recordings(same: list[Example], own: list[Example], path: WirePath) -> list[Example]:
    """The first pages in `same`, and those that they lead to. A link need not repeat the query."""
    pages = {e.request[0]: e for e in reversed(own) if e.request and e.status < 300}
    links = {}
    for url, page in pages.items():
        with suppress(InvalidMessage):
            body = read_body(ANYTHING, page.body, page.media_type, "reply")
            if link := find_in_reply(body, Response(page.status, Headers(page.headers)), path):
                links[url] = urljoin(url, str(link))
    later = set(links.values())
    urls = [e.request[0] for e in same if e.request and e.request[0] not in later]
    for url in urls:
        urls += [links.pop(url)] if url in links else []
    return [pages[url] for url in dict.fromkeys(urls) if url in pages]


def _member(type_: Type, path: WirePath) -> Member:
    return reduce(lambda outer, name: member_of(outer.type, name), path, Member("", "", type_))


def _put(body: Any, path: WirePath, member: Member, value: object) -> None:
    """Sets a member of a page. None says that nothing follows, in a way that the member allows."""
    for name in path[:-1]:
        body[name] = body.get(name) or {}
        body = body[name]
    is_text = member.scalar is not None and not member.scalar.takes(1)
    if value is None and not member.required:
        body.pop(path[-1], None)
    elif value is None and not member.nullable:
        body[path[-1]] = "" if is_text else 0
    else:
        body[path[-1]] = str(value) if is_text and isinstance(value, int) else value


def _sample_items(item: Type, width: int | None) -> list[object]:
    """`width` is the number of columns, if an item is a row of bare values."""
    if width is not None:
        cell = without_null(item.item) if isinstance(item, ListOf) else ANYTHING
        item = ListOf(Integer() if cell is ANYTHING else cell, min_items=width, max_items=width)
    item = MapOf(Integer()) if item is ANYTHING else item
    items: Any = [sample_of(item, seed, "reply") for seed in range(_SAMPLE_ITEMS)]
    if items[0] == items[-1]:  # Every seed takes the schema's examples, but a list's items differ.
        items = sample_of(ListOf(item, min_items=_SAMPLE_ITEMS), 0, "reply")
    data = [documents.encode(item, each, strict=False) for each in items]
    return [documents.decode(ANYTHING, each, strict=False) for each in data]
