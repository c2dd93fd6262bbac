"""Loads YAML 1.2 or JSON as plain data that remembers its lines. Fractions become `Decimal`."""

from __future__ import annotations

import json
import json.decoder
import json.scanner
import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

import yaml

from ...errors import InputError, Position

MAX_NODES = 2_000_000
"""With aliases and references written out. A few lines of them can stand for billions."""

_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_INTEGER = re.compile(r"[-+]?[0-9]{1,1000}")
_OTHER_BASE = re.compile(r"0o[0-7]+|0x[0-9a-fA-F]+")
_FRACTION = re.compile(r"[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]{1,3})?")
_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class Object(dict[str, Any]):
    """A mapping that knows where it and its members were written."""

    def __init__(self, position: Position, members: Iterable[tuple[str, Any]] = ()) -> None:
        super().__init__(members)
        self.position = position
        self.positions: dict[str, Position] = {}
        self.base = position.file
        """The file that its `$ref` is relative to."""

    def position_of(self, key: str) -> Position:
        return self.positions.get(key, self.position)

    def with_members(self, members: Iterable[tuple[str, Any]]) -> Object:
        copy = Object(self.position, members)
        copy.positions, copy.base = dict(self.positions), self.base
        return copy


def load(text: str, file: Path) -> Any:
    if file.suffix.lower() == ".json":
        return _load_json(text, file)
    try:
        return _YamlBuilder(yaml.parse(text, Loader=_Loader), file).document()
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        raise InputError(Position(file, line), f"not valid YAML: {error.problem}") from None
    except yaml.YAMLError as error:
        line = text[: getattr(error, "position", 0)].count("\n") + 1
        raise InputError(
            Position(file, line), f"not valid YAML: {str(error).splitlines()[0]}"
        ) from None


class _YamlBuilder:
    """Builds on PyYAML's events, because its own values are YAML 1.1's, where NO is false."""

    def __init__(self, events: Iterator[Any], file: Path) -> None:
        self._events = events
        self._file = file
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._nodes = 0

    def document(self) -> Any:
        starts = (e for e in self._events if isinstance(e, yaml.DocumentStartEvent))
        value = self._node(next(self._events)) if next(starts, None) else None
        if second := next(starts, None):
            raise InputError(self._position(second), "a second YAML document starts here")
        return value

    def _position(self, event: Any) -> Position:
        return Position(self._file, event.start_mark.line + 1)

    def _node(self, event: Any) -> Any:
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event)
        before = self._nodes
        self._nodes += 1
        if event.tag not in (None, "!") and not event.tag.startswith("tag:yaml.org,2002:"):
            raise InputError(self._position(event), f"the YAML tag {event.tag} is not supported")
        if isinstance(event, yaml.ScalarEvent):
            is_text = event.tag in ("!", "tag:yaml.org,2002:str") or (event.style and not event.tag)
            value = event.value if is_text else _plain(event.value)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = [self._node(item) for item in self._until(yaml.SequenceEndEvent)]
        else:
            value = self._mapping(event)
        if event.anchor:
            self._anchors[event.anchor] = (value, self._nodes - before)
        return value

    def _alias(self, event: Any) -> Any:
        if event.anchor not in self._anchors:
            raise InputError(
                self._position(event), f"*{event.anchor} has no finished anchor before it"
            )
        value, size = self._anchors[event.anchor]
        self._nodes += size
        if self._nodes > MAX_NODES:
            raise InputError(self._position(event), f"aliases expand to over {MAX_NODES} nodes")
        return value

    def _until(self, end: type) -> Iterator[Any]:
        while not isinstance(event := next(self._events), end):
            yield event

    def _mapping(self, start: Any) -> Object:
        mapping = Object(self._position(start))
        own: set[str] = set()
        for event in self._until(yaml.MappingEndEvent):
            parsed, position = self._node(event), self._position(event)
            key = event.value if isinstance(event, yaml.ScalarEvent) else parsed
            value = self._node(next(self._events))
            if not isinstance(key, str):
                raise InputError(position, "a key must be a text")
            if key == "<<" and not getattr(event, "style", None):
                _merge(mapping, value if isinstance(value, list) else [value], position)
            elif key in own:
                raise InputError(position, f"the key {key} appears twice")
            else:
                own.add(key)
                mapping[key], mapping.positions[key] = value, position
        return mapping


def _merge(mapping: Object, others: list[Any], position: Position) -> None:
    for other in others:
        if not isinstance(other, Object):
            raise InputError(position, "<< merges mappings only")
        for key in other.keys() - mapping.keys():
            mapping.positions[key] = other.position_of(key)
        mapping.update({key: value for key, value in other.items() if key not in mapping})


def _plain(text: str) -> object:
    """An unquoted scalar, by YAML 1.2's core schema."""
    if text.lower() in _WORDS and text in (text.lower(), text.upper(), text.capitalize()):
        return _WORDS[text.lower()]
    if _INTEGER.fullmatch(text):
        return int(text)
    if _OTHER_BASE.fullmatch(text):
        return int(text, 0)
    return Decimal(text) if _FRACTION.fullmatch(text) else text


def _load_json(text: str, file: Path) -> Any:
    """JSON has a parser of its own: libyaml stumbles over its tabs and surrogate escapes."""
    line, counted_to = 1, 0

    def position_at(index: int) -> Position:
        nonlocal line, counted_to
        line, counted_to = line + text.count("\n", counted_to, index), index
        return Position(file, line)

    def parse_object(
        start: tuple[str, int], strict: bool, scan: Any, *_: Any
    ) -> tuple[Object, int]:
        mapping, positions = Object(position_at(start[1])), []

        def scan_value(source: str, index: int) -> Any:
            positions.append(position_at(index))
            return scan(source, index)

        members, end = json.decoder.JSONObject(start, strict, scan_value, None, list)  # type: ignore[attr-defined]
        for (key, value), position in zip(members, positions, strict=True):
            if key in mapping:
                raise InputError(position, f"the key {key} appears twice")
            mapping[key], mapping.positions[key] = value, position
        return mapping, end

    decoder: Any = json.JSONDecoder(parse_float=_plain, parse_int=_plain, parse_constant=str)
    decoder.parse_object = parse_object
    decoder.scan_once = json.scanner.py_make_scanner(decoder)  # type: ignore[attr-defined]
    try:
        return decoder.decode(text)
    except json.JSONDecodeError as error:
        raise InputError(Position(file, error.lineno), f"not valid JSON: {error.msg}") from None
