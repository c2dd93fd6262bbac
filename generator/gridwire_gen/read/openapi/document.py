"""Loads YAML 1.2 or JSON as plain data that remembers its lines. Fractions become `Decimal`."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from ...errors import InputError, Position, Problem

OVERLAY = "correct it with an overlay"
MAX_NODES = 2_000_000
"""With references written out."""

_SPARE_NODES = 50_000
"""How many more nodes than characters a YAML file may have, with its aliases written out.
A few lines of them can stand for billions, and each use of a schema's alias is a type."""
_JSON_TOKEN = re.compile(r'"(?:[^"\\]++|\\.)*+"(?P<colon>\s*:)?|[{}]')
_LONGEST_SHOWN = 60
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_INTEGER = re.compile(r"[-+]?[0-9]{1,1000}")
_OTHER_BASE = re.compile(r"0o[0-7]+|0x[0-9a-fA-F]+")
_FRACTION = re.compile(r"[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]{1,3})?")
_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class Flaw(NamedTuple):
    problem: Problem
    is_mended: bool = False


class Object(dict[str, Any]):
    """A mapping that knows where it and its members were written."""

    __slots__ = ("base", "flaws", "position", "positions")

    def __init__(self, position: Position, members: Iterable[tuple[str, Any]] = ()) -> None:
        super().__init__(members)
        self.position = position
        self.positions: dict[str, Position | int] = {}
        """A number is a line in the mapping's own file."""
        self.base = position.file
        """The file that its `$ref` is relative to."""
        self.flaws: dict[str, Flaw] = {}
        """By key, what was wrong when it was loaded or bundled. An overlay may yet replace it."""

    def position_of(self, key: str) -> Position:
        found = self.positions.get(key, self.position)
        if isinstance(found, Position):
            return found
        return Position(self.position.file, found, f"{self.position.pointer}/{escaped(key)}")

    def with_members(self, members: Iterable[tuple[str, Any]]) -> Object:
        copy = Object(self.position, members)
        copy.positions, copy.base, copy.flaws = dict(self.positions), self.base, dict(self.flaws)
        return copy

    def error(self, key: str, cause: str) -> InputError:
        return InputError(self.position_of(key), cause, OVERLAY)

    def mark(self, key: str, cause: str) -> None:
        """Note a flaw for later, since an overlay may yet correct it."""
        self.flaws[key] = Flaw(Problem(self.position_of(key), cause, OVERLAY))

    def rename(self, old: str, new: str) -> None:
        self[new], self.positions[new] = self.pop(old), self.position_of(old)

    def add(self, key: str, value: Any, line: int) -> None:
        """Take a member from the file, which may have its key twice."""
        if key not in self:
            self[key], self.positions[key] = value, line
            return
        position = Position(self.position.file, line, self.position_of(key).pointer)
        first = self[key]
        is_mended = first == value
        is_path = key.startswith("/") and type(first) is type(value) is Object
        if is_path and not first.keys() & value:
            first.update(value)
            first.positions.update(value.positions)
            is_mended = True
        if is_mended and key in self.flaws:
            return
        problem = Problem(position, f"the key {key} appears twice", "take one out of the file")
        self.flaws[key] = Flaw(problem, is_mended)


def escaped(key: str) -> str:
    """As a step of a JSON pointer."""
    return key.replace("~", "~0").replace("/", "~1")


def unescaped(step: str) -> str:
    return step.replace("~1", "/").replace("~0", "~")


def objects_in(node: Any) -> Iterator[Object]:
    pending = [node]
    while pending:
        node = pending.pop()
        if isinstance(node, Object):
            yield node
            pending += reversed(node.values())
        elif isinstance(node, list):
            pending += reversed(node)


def copied(node: Any) -> Any:
    """So that changing one use of a YAML anchor changes no other."""
    if isinstance(node, Object):
        return node.with_members((key, copied(value)) for key, value in node.items())
    return [copied(item) for item in node] if isinstance(node, list) else node


def json_type(value: object) -> str:
    names = {str: "string", bool: "boolean", int: "integer", Decimal: "number", list: "array"}
    return "null" if value is None else names.get(type(value), "object")


def shown(value: object) -> str:
    """For a message."""
    text = json.dumps(value, default=float, ensure_ascii=False)
    return text if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]}..."


def load(text: str, file: Path) -> Any:
    if file.suffix.lower() == ".json":
        return _load_json(text, file)
    try:
        return _YamlBuilder(yaml.parse(text, Loader=_Loader), file, len(text)).document()
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        raise InputError(Position(file, line), f"not valid YAML: {error.problem}") from None
    except yaml.YAMLError as error:
        line = text[: getattr(error, "position", 0)].count("\n") + 1
        cause = f"not valid YAML: {str(error).splitlines()[0]}"
        raise InputError(Position(file, line), cause) from None


class _YamlBuilder:
    """Builds on PyYAML's events, because its own values are YAML 1.1's, where NO is false."""

    def __init__(self, events: Iterator[Any], file: Path, characters: int) -> None:
        self._most_nodes = characters + _SPARE_NODES
        self._events = events
        self._file = file
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._nodes = 0

    def document(self) -> Any:
        starts = (e for e in self._events if isinstance(e, yaml.DocumentStartEvent))
        value = self._node(next(self._events), "#") if next(starts, None) else None
        if second := next(starts, None):
            raise self._error(second, "a second YAML document starts here")
        return value

    def _error(self, event: Any, cause: str) -> InputError:
        return InputError(Position(self._file, event.start_mark.line + 1), cause)

    def _node(self, event: Any, pointer: str) -> Any:
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event)
        before = self._nodes
        self._nodes += 1
        if event.tag not in (None, "!") and not event.tag.startswith("tag:yaml.org,2002:"):
            raise self._error(event, f"the YAML tag {event.tag} is not supported")
        if isinstance(event, yaml.ScalarEvent):
            is_text = event.tag in ("!", "tag:yaml.org,2002:str") or (event.style and not event.tag)
            value = event.value if is_text else plain_value(event.value)
        elif isinstance(event, yaml.SequenceStartEvent):
            items = enumerate(self._until(yaml.SequenceEndEvent))
            value = [self._node(item, f"{pointer}/{index}") for index, item in items]
        else:
            value = self._mapping(event, pointer)
        if event.anchor:
            self._anchors[event.anchor] = (value, self._nodes - before)
        return value

    def _alias(self, event: Any) -> Any:
        if event.anchor not in self._anchors:
            raise self._error(event, f"*{event.anchor} has no finished anchor before it")
        value, size = self._anchors[event.anchor]
        self._nodes += size
        if self._nodes > self._most_nodes:
            limit = f"{_SPARE_NODES:,} more nodes than the file has characters"
            raise self._error(event, f"aliases expand to over {limit}; use $ref in their place")
        return value

    def _until(self, end: type) -> Iterator[Any]:
        while not isinstance(event := next(self._events), end):
            yield event

    def _mapping(self, start: Any, pointer: str) -> Object:
        mapping = Object(Position(self._file, start.start_mark.line + 1, pointer))
        merged: set[str] = set()
        for event in self._until(yaml.MappingEndEvent):
            is_bare = isinstance(event, yaml.ScalarEvent) and not (event.anchor or event.tag)
            parsed = None if is_bare else self._node(event, pointer)
            key = event.value if isinstance(event, yaml.ScalarEvent) else parsed
            if not isinstance(key, str):
                raise self._error(event, "a key must be a text")
            value = self._node(next(self._events), f"{pointer}/{escaped(key)}")
            line = event.start_mark.line + 1
            if key == "<<" and not getattr(event, "style", None):
                for other in value if isinstance(value, list) else [value]:
                    if not isinstance(other, Object):
                        raise self._error(event, "<< merges mappings only")
                    for name in [name for name in other if name not in mapping]:
                        mapping[name] = other[name]
                        mapping.positions[name] = other.position_of(name)
                        merged.add(name)
            elif key in merged:
                merged.remove(key)
                mapping[key], mapping.positions[key] = value, line
            else:
                mapping.add(key, value, line)
        return mapping


def plain_value(text: str) -> object:
    """An unquoted scalar, by YAML 1.2's core schema."""
    if text.lower() in _WORDS and text in (text.lower(), text.upper(), text.capitalize()):
        return _WORDS[text.lower()]
    if _INTEGER.fullmatch(text):
        return int(text)
    if _OTHER_BASE.fullmatch(text):
        return int(text, 0)
    return Decimal(text) if _FRACTION.fullmatch(text) else text


class _Parsed(NamedTuple):
    """A JSON object, before its pointer is known."""

    line: int
    members: list[tuple[str, Any]]
    lines: list[int]


def _lines_of_objects(text: str) -> Iterator[list[int]]:
    """Yields the lines of each JSON object's start and keys, in the order in which objects end."""
    line, counted_to = 1, 0
    unfinished: list[list[int]] = []
    for token in _JSON_TOKEN.finditer(text):
        line, counted_to = line + text.count("\n", counted_to, token.start()), token.start()
        if token[0] == "{":
            unfinished.append([line])
        elif token[0] == "}":
            yield unfinished.pop()
        elif token["colon"]:
            unfinished[-1].append(line)


def _load_json(text: str, file: Path) -> Any:
    """JSON has a parser of its own: libyaml stumbles over its tabs and surrogate escapes."""
    lines = _lines_of_objects(text)

    def parsed(members: list[tuple[str, Any]]) -> _Parsed:
        first, *others = next(lines)
        return _Parsed(first, members, others)

    def built(node: Any, pointer: str) -> Any:
        if isinstance(node, list):
            return [built(item, f"{pointer}/{index}") for index, item in enumerate(node)]
        if not isinstance(node, _Parsed):
            return node
        mapping = Object(Position(file, node.line, pointer))
        for (key, value), at in zip(node.members, node.lines, strict=True):
            mapping.add(key, built(value, f"{pointer}/{escaped(key)}"), at)
        return mapping

    decoder = json.JSONDecoder(
        object_pairs_hook=parsed,
        parse_float=plain_value,
        parse_int=plain_value,
        parse_constant=str,
        strict=False,
    )
    try:
        return built(decoder.decode(text), "#")
    except json.JSONDecodeError as error:
        raise InputError(Position(file, error.lineno), f"not valid JSON: {error.msg}") from None
