"""What each thing may be called, best first.

After its plain name come names that add one trait each, such as its case or its namespace. Things
of one kind add their traits in the same order, so a trait counts only where it tells them apart.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import takewhile

from .. import ir
from .spelling import LONGEST, constant, digest, pascal, snake, variants, words

_QUALIFIERS = re.compile(r"(?:[A-Za-z][A-Za-z0-9]*\.)+(?=[A-Z])")
"""What stands before a class in .NET or Java, such as `Insights.Api.Models.`."""
_COUNTER = re.compile(r"_[0-9]+$")
_NAMESPACE = re.compile(r"\{(.*)\}")
_NOISE = {"com", "http", "https", "ns", "org", "schema", "schemas", "urn", "www", "xsd"}


def for_value(value: str) -> Iterator[str]:
    yield constant(value)
    yield from map(constant, variants(value))
    yield f"{constant(value)}_{digest(value).upper()}"


def for_field(field: ir.Field, wire: str, reserved: Collection[str]) -> Iterator[str]:
    is_xml = field.role is not ir.Role.MEMBER
    namespace = ir.namespace_of(field.name) if is_xml else ""
    return _for_lower_case(ir.local_name(field.name), field.role, wire, reserved, namespace)


def after_paths(operations: Sequence[ir.RestOperation]) -> dict[str, str]:
    """Words from the path, for ids that a framework has only told apart by a counter."""
    stems = Counter(_COUNTER.sub("", operation.name) for operation in operations)
    return {
        each.name: each.method.lower() + re.sub(r"\{(.*?)\}", r"by/\1", each.path)
        for each in operations
        if stems[_COUNTER.sub("", each.name)] > 1
    }


def for_method(name: str, reserved: Collection[str]) -> Iterator[str]:
    return _for_lower_case(name, "operation", name, reserved)


def for_argument(wire: str, reserved: Collection[str]) -> Iterator[str]:
    location, _, text = wire.partition(" ")
    return _for_lower_case(text, location, wire, reserved)


def _for_lower_case(
    text: str, sort: str, wire: str, reserved: Collection[str], namespace: str = ""
) -> Iterator[str]:
    name = snake(text)
    yield f"{name}_" if name in reserved else name
    stem = name.rstrip("_")
    yield f"{stem}_{sort}"
    yield from (snake(f"{label} {text}") for label in _labels(namespace))
    yield from map(snake, variants(text))
    yield from (snake(f"{variant} {sort}") for variant in variants(text))
    yield f"{stem}_{digest(wire)}"


def for_type(
    definition: ir.Definition, is_xml: bool, namesakes: Sequence[ir.Definition]
) -> Iterator[str]:
    """`namesakes` are all the definitions that have the same plain name."""
    key, place = definition.key, definition.place
    name = plain_name(place, is_xml)
    yield name
    if not is_xml and any(_QUALIFIERS.search(other.place[0]) for other in namesakes):
        yield from (type_name(_qualified(place, segments)) for segments in (1, 2, 3))
        yield type_name(place)
    stem = name.rstrip("_")
    sort = "Element" if key.startswith("element ") else "Type"
    sort = "Attribute" if is_xml and key.rpartition("/")[2].startswith("@") else sort
    yield stem + sort
    namespace = _NAMESPACE.search(key) if is_xml else None
    labels = [pascal(label) for label in _labels(namespace[1] if namespace else "")]
    yield from (label + stem for label in labels)
    parents = _own_parents(place, [other.place for other in namesakes])
    yield type_name((place[-1], "in", *parents)) if parents else f"Global{stem}"
    for word in (0, -1):
        outline = [(words(step) or ("",))[word] for step in place[1:-1]]
        yield type_name((place[0], *outline, place[-1])) if outline else name
    for variant in variants(place[-1]):
        yield type_name((*place[:-1], variant))
    for variant in variants(place[0]):
        yield type_name((variant, *place[1:]))
    yield from (label + stem + sort for label in labels)
    yield pascal(definition.position.file.stem) + stem
    yield pascal(stem, "with", _first_member(definition))
    yield f"{stem}{digest(key).upper()}"


def plain_name(place: Sequence[str], is_xml: bool) -> str:
    """What a type is called if nothing else wants that name."""
    return type_name(place if is_xml else _qualified(place, 0))


def _qualified(place: Sequence[str], segments: int) -> tuple[str, ...]:
    """A place, with only so many of the segments that stand before a dotted name's last."""

    def last(found: re.Match[str]) -> str:
        return " ".join(["", *found[0].split(".")[-segments - 1 :]])

    return _QUALIFIERS.sub(last, place[0]), *place[1:]


def type_name(place: Sequence[str]) -> str:
    """Of a long place, the outermost step and as many of the innermost as there is room for."""
    room = LONGEST - len(pascal(place[0]))
    for start in range(len(place) - 1, 0, -1):
        room -= len(pascal("a", place[start])) - 1
        if room < 0:
            return pascal(place[0], *(place[start + 1 :] or place[-1:]))
    return pascal(*place)


def _own_parents(place: Sequence[str], places: Sequence[Sequence[str]]) -> Sequence[str]:
    """The steps above the last, from the first to the last in which the places differ."""

    def shared(ways: list[Sequence[str]]) -> int:
        return len(list(takewhile(lambda steps: len(set(steps)) == 1, zip(*ways, strict=False))))

    parents = place[:-1]
    start = shared([other[:-1] for other in places])
    end = len(parents) - shared([other[-2::-1] for other in places])
    return parents[start:end] or parents


def _labels(namespace: str) -> list[str]:
    """A namespace in few words and then in more: "meter", "meter 2 1", "grid meter"."""
    parts = [p for p in re.split(r"[\W_]+", namespace) if p and p.lower() not in _NOISE]
    named = [n for n, part in enumerate(parts) if not re.fullmatch(r"[vVrR]?\d+", part)]
    if not named:
        return [" ".join(["plain", *parts])] * 4
    last = named[-1]
    version = parts[last + 1 :] or [part for n, part in enumerate(parts) if n not in named]
    return [
        parts[last],
        " ".join([parts[last], *(version or ["unversioned"])]),
        " ".join(parts[n] for n in named[-2:]),
        " ".join(parts),
    ]


def _first_member(definition: ir.Definition) -> str:
    if isinstance(definition, ir.Record) and definition.fields:
        return ir.local_name(definition.fields[0].name)
    if isinstance(definition, ir.Enumeration) and definition.values:
        return constant(definition.values[0].value)
    return "options" if isinstance(definition, ir.Alias) else "nothing"
