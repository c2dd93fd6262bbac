"""What `call` knows of PJM beyond the schema."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable, Hashable
from dataclasses import replace
from decimal import Decimal

from ... import Refused, Request, UnreadableReply
from ...core.rows.table import Row
from ...extend import Additions
from .. import models
from .clients import Client
from .replacing import auction_of, counts, old_and_new, without_ids
from .rows import exact_rows
from .rules import WHOLE_TERM

Quotes = list[models.FtrQuotes]


def _replacement(
    client: Client, *, transaction_id: str, ftr_quotes: models.FtrQuotes | Quotes, **_: object
) -> list[Request]:
    groups = without_ids(ftr_quotes if isinstance(ftr_quotes, list) else [ftr_quotes])
    return [
        client.dry_run(client.delete_by_transaction, transaction_id=[transaction_id]),
        client.dry_run(client.submit, models.SubmitRequest(ftr_quotes=groups)),
    ]


def _differences(
    client: Client,
    *,
    transaction_id: str,
    ftr_quotes: models.FtrQuotes | Quotes,
    allow_other_market: bool = False,
) -> dict[str, list[Row]]:
    reading = old_and_new(client._session, transaction_id, ftr_quotes, allow_other_market)
    old, new = client._run(reading)
    kept, removed, added = _paired(_singly(old), _singly(new), _subject_and_amounts)
    changed, removed, added = _paired(removed, added, _subject)
    edits = [
        exact_rows(after)[0]
        | {f"old_{name}": exact_rows(before)[0][name] for name in ("mw", "price")}
        for before, after in changed
    ]
    return {
        f"deletes {counts(old)}": [],
        f"submits {counts(new)}": [],
        f"unchanged: {len(kept)}": [],
        f"added: {len(added)}": exact_rows(added),
        f"changed: {len(changed)}": edits,
        f"removed: {len(removed)}": exact_rows(removed),
    }


def _withdrawn(client: Client, *, transaction_id: list[str]) -> dict[str, list[Row]]:
    try:
        found = client.query_by_transaction(transaction_id=transaction_id)
    except (Refused, UnreadableReply) as error:  # Neither is a reason to leave bids standing.
        return {f"what it deletes cannot be shown: {error}": []}
    old = [item for item in found if isinstance(item, models.FtrQuotes)]
    return {f"deletes {counts(old)}": exact_rows(old)} if old else {}


def _singly(groups: Quotes) -> Quotes:
    """Each quote in a group of its own, which names its market."""
    return [replace(group, ftr_quote=[quote]) for group in groups for quote in group.ftr_quote]


def _subject(single: models.FtrQuotes) -> Hashable:
    """What a quote is for. A query spells out the defaults that a submit may leave out."""
    (quote,) = single.ftr_quote
    terms = quote.class_, quote.period or WHOLE_TERM, quote.hedge or quote.DEFAULT_HEDGE
    return auction_of(single), quote.trade, quote.path.source, quote.path.sink, terms


def _subject_and_amounts(single: models.FtrQuotes) -> Hashable:
    return _subject(single), single.ftr_quote[0].mw, single.ftr_quote[0].price


def _paired(
    old: Quotes, new: Quotes, key: Callable[[models.FtrQuotes], Hashable]
) -> tuple[list[tuple[models.FtrQuotes, models.FtrQuotes]], Quotes, Quotes]:
    """The pairs that have the same key, and the old and the new ones that are left over."""
    waiting: defaultdict[Hashable, deque[models.FtrQuotes]] = defaultdict(deque)
    for single in old:
        waiting[key(single)].append(single)
    pairs, unpaired = [], []
    for single in new:
        if alike := waiting[key(single)]:
            pairs.append((alike.popleft(), single))
        else:
            unpaired.append(single)
    return pairs, [single for left in waiting.values() for single in left], unpaired


def _fit_sample(part: object) -> None:
    if isinstance(part, models.FtrQuote):
        part.trade, part.price = models.Trade.BUY, abs(part.price or Decimal(1))


ADDITIONS = Additions(
    fit_sample=_fit_sample,
    changes={"replace_transaction": _replacement},
    previews={"replace_transaction": _differences, "delete_by_transaction": _withdrawn},
)
