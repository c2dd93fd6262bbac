"""What must hold for any bytes at all. The fuzzer checks the same."""

import dataclasses
import io
from unittest import mock

from support import oracles


class Dribble(io.BytesIO):
    """A file that gives a few bytes at a time."""

    def read(self, size=-1):
        return super().read(self.tell() % 97 + 1)


def check_bytes(subject, kind, data):
    """Only the package's errors are raised, all readers agree, and what is read is kept."""
    for strict in (True, False):
        outcome = _read_and_write(subject, kind, data, strict)
    if isinstance(outcome, bytes):
        again = _read_and_write(subject, kind, outcome, strict=False)
        # An element without a model may gain namespace declarations from around it.
        assert again == outcome or oracles.canonical_xml(again) == oracles.canonical_xml(outcome)
    if subject.is_xml:
        _check_reading_ahead(subject, kind, data)
    for model, field in _long_lists(subject, kind, data):
        _check_stream(subject, kind, data, model, field)


def _read_and_write(subject, kind, data, strict):
    try:
        subject.decode(data, kind, strict=strict)
    except subject.package.InvalidMessage as error:
        return error.faults
    # Not caught: what can be read can be written.
    return subject.messages.echo(data, None if subject.is_xml else kind, strict=strict)


def _check_reading_ahead(subject, kind, data):
    """A large message's rows are read while it is parsed. Here any message counts as large."""

    def outcome():
        try:
            message = subject.decode(data, kind, strict=False)
        except subject.package.InvalidMessage as error:
            return error.faults, repr(error.partial)
        return repr(message), subject.encode(message, kind, strict=False)

    whole = outcome()
    read_ahead = subject.package.core.xml.read_ahead
    with mock.patch.multiple(read_ahead, _LARGE=0, _CHUNK=len(data) % 41 + 1):
        assert outcome() == whole, data


def _long_lists(subject, kind, data):
    streamables = subject.messages.streamables
    if subject.is_xml:
        return [
            (model, field)
            for model, (field, names) in streamables.items()
            if names[0].rpartition("}")[2].encode() in data
        ]
    streamable = streamables.get(subject.messages.type_called(kind))
    return [(kind, streamable.field)] if streamable else []


def _check_stream(subject, kind, data, model, field):
    """A stream may refuse more than `decode`, such as two lists. It never gives anything else."""
    try:
        stream = subject.module.stream(Dribble(data), model)
        items = list(stream)
    except subject.package.InvalidMessage:
        return
    whole = subject.decode(data, kind, strict=False)
    if subject.is_xml:
        parts = (part for _, part in subject.package.core.model.walk(whole))
        whole = next(part for part in parts if isinstance(part, model))
    filled = {field: items} if items else {}  # An optional list may be absent.
    streamed = dataclasses.replace(stream.header, **filled) if field else items
    if subject.is_xml:
        # The positions in a header do not count the items, and its stray texts are joined.
        assert _kept(streamed) == _kept(whole), data
        streamed.extra = whole.extra = ()
    assert repr(streamed) == repr(whole), data


def _kept(message):
    words = [word for extra in message.extra for word in getattr(extra, "text", "").split()]
    others = [
        dataclasses.astuple(extra)[0] for extra in message.extra if not hasattr(extra, "text")
    ]
    return sorted(words), others
