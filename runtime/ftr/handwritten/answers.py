"""Gives a method one form of result, where the guide allows a reply more than one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from typing import TypeVar, cast

from lxml import etree

from ... import Response, UnreadableReply, UsageError, XmlElement
from ...extend import Call, SoapOperation, XmlExtra, XmlModel, unreadable, walk
from .. import _codecs as codecs
from .. import _operations as operations
from .. import models

T = TypeVar("T")

MAY_ANSWER_IN_PARTS = frozenset(
    operation.name
    for operation in (
        operations.QUERY_NODE_PRICES,
        operations.QUERY_OBLIGATION_PRICES,
        operations.QUERY_OPTION_PRICES,
        operations.QUERY_INITIAL_ARRS,
        operations.QUERY_CLEARED_FTRS,
        operations.QUERY_MARKET_RESULTS,
        operations.QUERY_CONSTRAINTS,
        operations.QUERY_FTR_NODES,
        operations.QUERY_OPTION_PATHS,
    )
)
"""The queries whose answer "occurs 0 to many times" in the tables of chapter 5."""


class JoinedAnswer(XmlElement):
    """One of the answers that a result was joined from, in `extra`. Pickles name this class."""

    __slots__ = ()


class _WrongShape(UsageError):
    """The answers meet the schema, but cannot be given in the method's form."""


def read_result(call: Call[T], response: Response) -> T:
    operation = call.operation
    assert isinstance(operation, SoapOperation)
    is_in_parts = operation.name in MAY_ANSWER_IN_PARTS and not operation.many
    shape = _joined if is_in_parts else _with_flat_periods
    if is_in_parts:
        call = replace(call, operation=replace(operation, many=True))
    try:
        return cast(T, shape(call.read(response)))
    except _WrongShape as why:
        raise unreadable(operation.name, response, why) from None
    except UnreadableReply as error:
        try:
            error.partial = None if error.partial is None else shape(error.partial)
        except _WrongShape:
            error.partial = None
        raise


def _joined(parts: object) -> XmlModel:
    """The entries of all parts under one heading."""
    if not isinstance(parts, list) or not parts:
        raise _WrongShape("expected one answer, got 0")
    whole: XmlModel = replace(parts[0])
    for member in fields(whole) if len(parts) > 1 else ():
        values = [getattr(part, member.name) for part in parts]
        may_differ = isinstance(whole, models.FtrNodes) and member.name == "period"
        if isinstance(values[0], list | tuple):
            setattr(whole, member.name, type(values[0])(item for part in values for item in part))
        elif not may_differ and any(value != values[0] for value in values):
            why = f"it has {len(parts)} answers that differ in {member.name}"
            raise _WrongShape(f"{why}; `query` returns them one by one")
    lists = [part for part in parts if isinstance(part, models.FtrNodes)]
    if isinstance(whole, models.FtrNodes) and len({nodes.period for nodes in lists}) > 1:
        # `by_period` reads from `extra` which node is in which period.
        whole.period, whole.extra = None, whole.extra + _as_elements(lists)
        whole.node = list(dict.fromkeys(whole.node))
    return whole


def _as_elements(answers: Sequence[models.FtrNodes]) -> tuple[XmlExtra, ...]:
    xml = codecs.MESSAGES.encode(models.QueryResponse(items=[*answers]), strict=False)
    return tuple(
        JoinedAnswer(etree.tostring(answer, encoding="unicode", with_tail=False))
        for answer in etree.fromstring(xml)
    )


def by_period(answer: XmlModel) -> Sequence[XmlModel]:
    """An answer that spans several periods as one for each. Any other as it is."""
    if isinstance(answer, models.MarketPeriod):
        return _periods_in(answer)
    if isinstance(answer, models.FtrNodes) and answer.period is None:
        kept = [etree.fromstring(x.xml) for x in answer.extra if isinstance(x, JoinedAnswer)]
        if kept:
            reply = etree.fromstring(codecs.MESSAGES.encode(models.QueryResponse(), strict=False))
            reply.extend(kept)
            message = codecs.MESSAGES.decode(etree.tostring(reply))
            assert isinstance(message, models.QueryResponse)
            return message.items
    return [answer]


def _with_flat_periods(result: object) -> object:
    if isinstance(result, models.QueryResponse):
        result.items = list(_flat(result.items))
    return list(_flat(result)) if isinstance(result, list) else result


def _flat(answers: Sequence[T]) -> Iterator[T | models.MarketPeriod]:
    for answer in answers:
        yield from _periods_in(answer) if isinstance(answer, models.MarketPeriod) else [answer]


def _periods_in(outer: models.MarketPeriod) -> list[models.MarketPeriod]:
    """Section 5.7.3 has one period in its example, and a container of periods in its table."""
    inner = [
        found for path, found in walk(outer) if path and isinstance(found, models.MarketPeriod)
    ]
    is_container = not (outer.period_type or outer.market_interval)
    periods = inner if is_container else [outer, *inner]
    if not all(period.period_type and period.market_interval for period in periods):
        raise _WrongShape("a MarketPeriod lacks its PeriodType or its MarketInterval")
    if not periods and outer.extra:
        raise _WrongShape("a MarketPeriod holds nothing that the schema knows")
    return [
        replace(
            period,
            market=period.market or outer.market,
            round=period.round or outer.round,
            extra=period.extra + (outer.extra if is_container and not index else ()),
        )
        for index, period in enumerate(periods)
    ]
