"""How far a watcher has come, and the text in which that is stored."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Callable, Iterable, Sequence
from datetime import UTC, datetime, timedelta

from ... import UsageError
from ...extend import UNKNOWN, plain
from .. import models
from .search import key_of

_VERSION = 1


class Cursor:
    """What a watcher has handed over. It moves as `watch` runs, and can be saved at any time."""

    _recent: dict[str, str] | None = None
    """The fingerprints of the instructions that the last sweep read."""
    _swept: float | None = None
    """When a sweep was last handed over in full, by the local clock."""
    _active: Sequence[str] = ()
    """The message ids of the instructions that were in force then."""

    def __init__(self, *, since: datetime | None = None) -> None:
        """Start with what awaits an answer, and with the changes at or after `since`."""
        if since is not None and (not isinstance(since, datetime) or since.utcoffset() is None):
            raise UsageError("since must be a datetime with a tzinfo")
        self._since = since
        self._taken: dict[str, str] = {}
        """The fingerprints, by message id, of what the next poll may bring again."""

    def dumps(self) -> str:
        """One line of text for `loads`."""
        since = self._since and self._since.isoformat()
        known = {"taken": dict(self._taken), "recent": self._recent and dict(self._recent)}
        sweep = {"swept": self._swept, "active": self._active}
        return json.dumps({"version": _VERSION, "since": since} | known | sweep)

    @staticmethod
    def loads(text: str | bytes) -> Cursor:
        """The cursor that `dumps` saved. A damaged text is an error, never a fresh start."""
        try:
            match saved := json.loads(text):
                case {"version": 1, "since": str() | None as since, "taken": dict() as taken}:
                    cursor = Cursor(since=None if since is None else datetime.fromisoformat(since))
                    cursor._taken = taken
                    if isinstance(saved.get("recent"), dict):
                        cursor._recent = saved["recent"]
                    elif "recent" not in saved and _is_far_ahead(cursor._since):
                        cursor._recent = {}  # It has been blind, so nothing is history to it.
                    if saved.get("swept") is not None:
                        cursor._swept = float(saved["swept"])
                        cursor._active = list(saved.get("active", ()))
                    return cursor
                case {"version": int() as version} if version > _VERSION:
                    why = f"its version is {version}, which needs a newer release of this package"
                case _:
                    why = "it is not what Cursor.dumps writes"
        except (ValueError, TypeError, RecursionError) as error:
            why = str(error)
        raise UsageError(f"the saved cursor cannot be read: {why}")

    def __repr__(self) -> str:
        return f"<Cursor since {self._since}>"

    def _knows(self, instruction: models.DispatchInstruction) -> bool:
        return key_of(instruction) in self._taken

    def _has_taken(self, instruction: models.DispatchInstruction) -> bool:
        return self._taken.get(key_of(instruction)) == _fingerprint(instruction)

    def _take(self, instruction: models.DispatchInstruction) -> None:
        self._pass_over(instruction)
        if self._recent is not None:
            self._recent[key_of(instruction)] = self._taken[key_of(instruction)]

    def _pass_over(self, instruction: models.DispatchInstruction) -> None:
        self._taken[key_of(instruction)] = _fingerprint(instruction)

    def _missed(
        self,
        recent: list[models.DispatchInstruction],
        is_history: Callable[[models.DispatchInstruction], bool],
    ) -> list[models.DispatchInstruction]:
        """The instructions never handed over as they are now. Only the first sweep has history."""
        known = self._recent
        if known is None:
            past = (one for one in recent if is_history(one) or self._has_taken(one))
            known = {key_of(one): _fingerprint(one) for one in past}
        self._recent = {key: known[key] for key in map(key_of, recent) if key in known}
        return [one for one in recent if known.get(key_of(one)) != _fingerprint(one)]

    def _move(self, since: datetime, taken: Iterable[models.DispatchInstruction]) -> None:
        self._taken = {key_of(instruction): _fingerprint(instruction) for instruction in taken}
        self._since = since


def _is_far_ahead(since: datetime | None) -> bool:
    return since is not None and since > datetime.now(UTC) + timedelta(days=1)


def _fingerprint(instruction: models.DispatchInstruction) -> str:
    """A digest without LAST_UPDATED, which misses quick changes and moves on our own receipt."""
    row = plain(instruction) | {"last_updated": None}
    lines = sorted(
        f"{name}={value}"
        for name, value in row.items()
        if value is not None and UNKNOWN not in name
    )
    lines += map(repr, instruction.extra)
    return hashlib.sha256("\n".join(lines).encode()).hexdigest()[:16]
