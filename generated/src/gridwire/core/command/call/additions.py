"""What an API's `handwritten/command.py` may add to `call`, as its `ADDITIONS`."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...errors import Error
from ...http.operations.operation import Call
from ...http.wire import Request
from ...rows import Row


@dataclass(frozen=True)
class TableReader:
    """Makes a message from a table that does not mirror its model."""

    read: Callable[..., object]
    """Takes the path and the `Options` of `core.tables`. Its keyword arguments become options."""
    headings: Callable[[Mapping[str, Sequence[str]]], Sequence[str]]
    """Makes the headings of an empty table, from the words given for each of those options."""
    texts: Sequence[str] = ()
    """The headings under which a workbook is to keep what is typed, such as 007."""


@dataclass(frozen=True)
class Saved:
    """A value that a method changes, and that a file keeps from one run to the next."""

    new: Callable[[], Any]
    loads: Callable[[str], Any]
    dumps: Callable[[Any], str]


@dataclass(frozen=True, kw_only=True)
class Additions:
    tables: Mapping[type, TableReader] = field(default_factory=dict)
    """The API's own table readers, by the model that each makes."""
    saved: Mapping[type, Saved] = field(default_factory=dict)
    changes: Mapping[str, Callable[..., Sequence[Request]]] = field(default_factory=dict)
    """What `--dry-run` prints for a workflow that begins with a query, by the method's name.

    Each takes the client and the method's arguments.
    """
    previews: Mapping[str, Callable[..., Mapping[str, list[Row]]]] = field(default_factory=dict)
    """Rows under headings, which show what a workflow is about to do to the operator's data.

    Each is called as one of `changes` is, before the question and with `--yes` too. It may read.
    """
    watchers: tuple[str, ...] = ()
    """The methods that go on until they are stopped. Each item is shown before the next step."""
    side_effects: Mapping[str, Callable[..., str]] = field(default_factory=dict)
    """What a watcher changes as it reads, in words, from its arguments. Empty for nothing."""
    is_streamed: Callable[[Call[Any]], bool] = lambda call: True
    """False for a reply whose items make no sense a few at a time."""
    partial_result: Callable[[Error], object] = lambda error: None
    """What to show of a call that took effect in part. None if the error does not say so."""
    fit_sample: Callable[[Any], None] = lambda part: None
    """Changes each part of a sample request, or the dict of its arguments, to meet the guide."""
