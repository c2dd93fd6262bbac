"""The plan of a generated `iter_` method, made from its operation's `Paging`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, timedelta
from functools import partial
from typing import Any
from urllib.parse import SplitResult, urljoin, urlsplit
from zoneinfo import ZoneInfo

from ...errors import Error, Fault, InvalidMessage, UnreadableReply
from ...json.paths import column_names, member_at
from ...schema.types import ANYTHING
from ..calls.session import Session
from ..flow import Flow, Stream
from ..operations.operation import Call, Paging, WirePath, unreadable
from ..operations.rest import read_body
from ..wire import Request, Response
from .pager import Gap, Page, Pager, WantedPage, deferred_errors, response_of
from .windows import windows

_NEXT_LINK = re.compile(r"""<([^<>]*)>[^<]*?;\s*rel\s*=\s*(?:"[^"]*?)?\bnext\b""", re.IGNORECASE)
_BEFORE_OFFSET = re.compile(r"[0-9-]+(?:T[0-9:.,]+)?")
_AWARE = "a time with an offset"


def iterate(session: Session, call: Call[Any]) -> Stream[Any]:
    """Streams a call's items. It is no generator, so bad arguments are refused before the loop."""
    paging = call.operation.paging
    assert paging
    first = {paging.page: paging.first_page, paging.offset: 0}
    call = _with(call, {name: value for name, value in first.items() if name})
    session.build(call)
    spans = _windows(call, paging) if paging.start else [{}]
    return session.blanking(_items(session, call, paging, spans), call)


def _items(
    session: Session, call: Call[Any], paging: Paging, spans: Iterable[Mapping[str, object]]
) -> Stream[Any]:
    with deferred_errors() as errors:
        for span in spans:
            query = _Query(session, _with(call, span), paging, errors)
            scope = f", for {span[paging.start]} to {span[paging.end]}" if span else ""
            overlaps, is_linked = bool(paging.offset), not (paging.offset or paging.page)
            name = call.operation.name
            yield from Pager(name, query.fetch, errors, overlaps, is_linked, scope).read()


def _with(call: Call[Any], arguments: Mapping[str, object]) -> Call[Any]:
    return replace(call, arguments={**call.arguments, **arguments})


def _windows(call: Call[Any], paging: Paging) -> Iterable[Mapping[str, object]]:
    names = paging.start, paging.end
    start, end = (_moment(name, call.arguments[name]) for name in names)
    if _kind(start) != _kind(end):
        raise InvalidMessage([Fault(paging.end, f"must be {_kind(start)}, as {paging.start} is")])
    if not isinstance(start, datetime) and not paging.longest_days:
        raise InvalidMessage([Fault(paging.start, "needs a time of day, for windows of hours")])
    if end < start if _kind(start) != _AWARE else end.astimezone(UTC) < start.astimezone(UTC):
        raise InvalidMessage([Fault(paging.end, f"is before {paging.start}")])
    longest = timedelta(days=paging.longest_days, hours=paging.longest_hours)
    counts_exactly = paging.longest_hours and _kind(start) == _AWARE
    zone = ZoneInfo(paging.zone) if paging.zone and not counts_exactly else UTC
    spans = windows(start, end, longest, end_included=paging.end_included, zone=zone)

    texts = [given for name in names if isinstance(given := call.arguments[name], str)]
    finest = max(texts, key=lambda text: len(_BEFORE_OFFSET.findall(text)[0]), default="")

    def spelled(moment: date) -> object:
        if moment is start or moment is end:
            return call.arguments[paging.end if moment is end else paging.start]
        return _spelled_like(finest, moment) if finest else moment

    return (dict(zip(names, map(spelled, span), strict=True)) for span in spans)


def _spelled_like(text: str, moment: date) -> str:
    """The text with the digits of another date or time. Its offset stays."""
    if isinstance(moment, datetime) and moment.tzinfo:
        moment = moment.astimezone(datetime.fromisoformat(text).tzinfo)
    digits = iter(f"{moment.year:04}{moment:%m%d%H%M%S%f}")
    offset = _BEFORE_OFFSET.sub("", text, count=1)
    return re.sub("[0-9]", lambda _: next(digits, "0"), text.removesuffix(offset)) + offset


def _moment(name: str, value: object) -> Any:
    """An argument as a date or time. Many schemas declare a date as a plain text."""
    if isinstance(value, date):
        return value
    with suppress(ValueError):
        if "W" not in (text := str(value)):  # Python also reads a day of a week.
            return datetime.fromisoformat(text) if "T" in text else date.fromisoformat(text)
    why = "must be like 2026-03-08 or 2026-03-08T14:00:00, to be cut into windows"
    raise InvalidMessage([Fault(name, why)])


def _kind(moment: date) -> str:
    if not isinstance(moment, datetime):
        return "a date"
    return _AWARE if moment.tzinfo else "a time without an offset"


@dataclass
class _Query:
    """Asks for the pages of one window, and finds in each reply what `paging` names."""

    session: Session
    call: Call[Any]
    paging: Paging
    errors: list[Error]
    _size: dict[str, int] = field(default_factory=dict)
    _usual: set[str] = field(default_factory=set)
    """The members that pages of items have beyond their schema."""

    def fetch(self, wanted: WantedPage) -> Flow[Page[Any]]:
        call, request = self._request(wanted)
        try:
            result, response = yield from self.session.exchange(call, request=request)
            whole = result
        except UnreadableReply as error:
            if error.partial is None or not any(fault.path for fault in error.faults):
                raise
            self.errors.append(error)
            result, response = error.partial, response_of(error, call.operation)
            whole = read_body(ANYTHING, response.body, response.media_type, "reply")
        try:
            return self._page(wanted, request, result, whole, response)
        except ValueError as error:
            raise unreadable(call.operation.name, response, error) from None

    def _request(self, wanted: WantedPage) -> tuple[Call[Any], Request]:
        paging = self.paging
        name = paging.offset or paging.page or paging.cursor
        value = wanted.offset if paging.offset else wanted.lead
        call = _with(self.call, {name: value, **self._size}) if name and value else self.call
        request = self.session.build(call)
        if value and not name:
            request = replace(request, url=_on_same_origin(request.url, wanted.lead))
        return call, request

    def _page(
        self,
        wanted: WantedPage,
        request: Request,
        result: object,
        whole: object,
        response: Response,
    ) -> Page[Any]:
        """The page in a reply. `whole` is the result with the items that could not be read."""
        paging, find = self.paging, partial(find_in_reply, result, response)
        items = _listed(find(paging.items), paging.items)
        size = len(_listed(find_in_reply(whole, response, paging.items), paging.items))
        total, pages = (_count(find(p)) if p else None for p in (paging.total, paging.total_pages))
        unknown = set(getattr(result, "extra", None) or ())
        if find(paging.items) is None and total is None and (odd := unknown - self._usual):
            # A page without its list would pass for the end, but this may be an error.
            raise ValueError(f"it has no items, but has {', '.join(sorted(odd))}")
        self._usual |= unknown
        lead: object = None
        has_more: bool | None = None if paging.offset else False
        if paging.page:
            lead = number = (wanted.lead or paging.first_page) + 1
            has_more = None if pages is None else number - paging.first_page < pages
            if total is None and not wanted.lead:
                self._hold_to(size)
        elif paging.next:
            lead = find(paging.next) or None
            lead = urljoin(request.url, str(lead)) if lead and not paging.cursor else lead
            # Some servers end with an empty page that leads to itself.
            has_more = lead is not None and (size > 0 or lead != wanted.lead)
        if paging.columns:
            names = column_names(result, paging.columns, items)
            items = [dict(zip(names, row, strict=True)) for row in items]
        # A cursor is a bookmark, unless it is a mere count.
        keeps_place = paging.stable or bool(paging.cursor and not str(lead).isdecimal())
        unread, asked = size - len(items), self.call.arguments.get(paging.size)
        return Page(items, response, unread, total, has_more, lead, pages, keeps_place, asked)

    def _hold_to(self, size: int) -> None:
        """A server that cuts a page short may still count pages by the size that was asked."""
        asked = self.call.arguments.get(self.paging.size)
        if isinstance(asked, int) and 0 < size < asked:
            with suppress(InvalidMessage):  # No server's limit is below the smallest size.
                self.session.build(_with(self.call, {self.paging.size: size}))
                self._size = {self.paging.size: size}


def find_in_reply(result: object, response: Response, path: WirePath) -> Any:
    if not path or not path[0].startswith("header "):
        return member_at(result, path)
    name = path[0].removeprefix("header ")
    text = response.headers.get(name, "")
    return (found := _NEXT_LINK.search(text)) and found[1] if name.lower() == "link" else text


def _listed(value: object, path: WirePath) -> list[Any]:
    if not isinstance(value, list | None):
        raise ValueError(f"{'.'.join(path) or 'it'} is not a list")
    return value or []


def _count(value: object) -> int | None:
    """A reply's total as a number. Some servers give a text, and some give -1 for "unknown"."""
    if value is None or value == "":
        return None
    if not re.fullmatch("-?[0-9]{1,18}", str(value)):
        raise ValueError("its total is not a whole number")
    return count if (count := int(str(value))) >= 0 else None


def _on_same_origin(own_url: str, link: str) -> str:
    """The next page's URL. Credentials would follow a link, so it may not lead elsewhere."""
    own, other = urlsplit(own_url), urlsplit(link)
    if _origin(own) != _origin(other):
        raise Gap(f"its next link leads to another origin, {_origin(other)}")
    return other._replace(netloc=own.netloc, fragment="").geturl()


def _origin(url: SplitResult) -> str:
    address = url.netloc.rpartition("@")[2].lower()
    return f"{url.scheme}://{address}".removesuffix(":443" if url.scheme == "https" else ":80")
