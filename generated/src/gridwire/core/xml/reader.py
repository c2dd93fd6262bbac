"""Compiles the reader of a complex type from its description.

The reader has a branch for each member in its usual form. Any other attribute, element or text goes
to `Oddities`, and the reader carries on with the next one. For a type whose members are
`Element("mw", "MW", Integer())` and `Element("path", "Path", ListOf(Path))`, it is in short:

    def read(node, at):
        value = new(Model)
        value.path = []
        seen = 0  # A bit for each member. Those that come later have higher bits.
        ...
        while child is not END:
            first = child
            # Not yet seen, in order, and a text alone:
            if tag == 'MW' and seen < 0x1 and (text := child.text) and not len(child):
                seen |= 0x1
                value.mw = parse_mw(text, (at, 'mw'))
                child = next_child
            while tag == 'Path' and seen < 0x4:
                seen |= 0x2
                value.path.append(codec_path.read(child, ((at, 'path'), len(value.path))))
                child = next_child
            if child is first:
                seen = odd.element(node, child, position, value, seen, extra, at)
                child = next_child
        if extra or seen & 0x1 != 0x1:  # Something is unknown, or a required member is missing.
            odd.finish(node, value, seen, extra, at)
        return value
"""

from __future__ import annotations

from collections.abc import Iterator
from types import SimpleNamespace

from ..codec.compiling import compiled, indented
from ..model import XmlMessage, new
from ..scalars.text import Text
from ..schema.members import Attribute, Element, Member
from ..schema.records import XmlRecord
from .codecs import Codecs, Reader, fill_in
from .limits import check_level
from .oddities import Oddities
from .parsing import XSI_NIL
from .prefixes import resolve_each

_END = SimpleNamespace(tag="")
"""Follows the last child, so that no branch has to ask whether there is another."""


def compile_reader(record: XmlRecord, codecs: Codecs, *, is_deep: bool) -> Reader:
    source = _Source(record, codecs)
    body = ["check_level(node)", *source.body()] if is_deep else source.body()
    lines = ["def read(node, at):", *indented(body)]
    return compiled("read", lines, source.namespace, label=f"reader of {record.model!r}")


class _Source:
    def __init__(self, record: XmlRecord, codecs: Codecs) -> None:
        self._record = record
        self._codecs = codecs
        odd = Oddities(record, codecs)
        self._bits = odd.bits
        self.namespace: dict[str, object] = {
            "Model": record.model,
            "odd": odd,
            "new": new,
            "check_level": check_level,
            "END": _END,
            "fill_in": fill_in,
            "resolve_each": resolve_each,
        }

    def body(self) -> Iterator[str]:
        record = self._record
        yield "value = new(Model)"
        yield "value.extra = ()"
        if issubclass(record.model, XmlMessage):
            yield "value.soap_headers = ()"
        if whole := record.whole:
            if whole.nullable:
                yield f"if odd.read_nil(node, value, {whole.name!r}, at):"
                yield "    return value"
            yield f"fill_in({whole.default!r}, node)"
            yield f"value.{whole.name} = {self._codec(whole)}.read(node, (at, {whole.name!r}))"
            yield "return value"
            return
        for member in self._bits:
            if member.many or not member.required:
                yield f"value.{member.name} = {'[]' if member.many else None}"
        yield "seen = 0"
        yield "extra = []"
        yield from self._attributes()
        yield from self._text()
        yield from self._children()
        required = sum(bit for m, bit in self._bits.items() if m.required and not m.many)
        yield f"if extra or seen & {required:#x} != {required:#x}:" if required else "if extra:"
        yield "    odd.finish(node, value, seen, extra, at)"
        yield "return value"

    def _attributes(self) -> Iterator[str]:
        yield "for name, text in node.items():"
        for member in self._record.attributes.values():
            if not member.holds_names:
                is_filled = " and text.strip()" if member.may_be_left_empty else ""
                yield f"    if name == {member.wire_name!r}{is_filled}:"
                yield from indented(self._take(member, self._parse(member)), 2)
                yield "        continue"
        yield "    seen = odd.attribute(node, name, text, value, seen, extra, at)"

    def _text(self) -> Iterator[str]:
        if member := self._record.text:
            yield f"text = node.text or {member.default!r}"
            if member.holds_names:
                yield "text = resolve_each(text, node)"
            yield f"value.{member.name} = {self._parse(member)}"
        else:
            yield from self._text_between("node.text", "0")

    def _text_between(self, text: str, position: str) -> Iterator[str]:
        if mixed := self._record.mixed:
            yield f"if text := {text}:"
            yield f"    value.{mixed.name}.append(text)"
        else:
            # Faster than stripping XML's white space, and the same: it allows no other ASCII space.
            yield f"if (text := {text}) and not (text.isspace() and text.isascii()):"
            yield f"    odd.text(text, {position}, extra)"

    def _children(self) -> Iterator[str]:
        """One pass through the branches takes a usual element's children, each at the first try."""
        yield "if len(node):"
        yield "    children = node[:]"  # Faster than lxml's iterator.
        yield "    children.append(END)"
        yield "    position = 0"
        yield "    child = children[0]"
        yield "    tag = child.tag"
        yield "    while child is not END:"
        yield "        first = child"
        for member in self._record.children:
            if member.tags and not member.holds_names:
                condition = " and ".join(self._is_usual(member))
                yield f"        {'while' if member.many else 'if'} {condition}:"
                yield from indented([*self._take(member, self._read(member)), *self._next()], 3)
        yield "        if child is first:"
        yield "            seen = odd.element(node, child, position, value, seen, extra, at)"
        yield from indented(self._next(), 3)

    def _next(self) -> Iterator[str]:
        yield "position += 1"
        yield from self._text_between("child.tail", "position")
        yield "child = children[position]"
        yield "tag = child.tag"

    def _is_usual(self, member: Element) -> Iterator[str]:
        tags, bit = member.tags, self._bits[member]
        yield f"tag == {tags[0]!r}" if len(tags) == 1 else f"tag in {set(tags)!r}"
        if self._record.ordered:
            # No later member has been seen, nor this one unless it may repeat.
            first_forbidden = bit << 1 if member.many else bit
            yield f"seen < {first_forbidden:#x}"
        elif not member.many:
            yield f"not seen & {bit:#x}"
        if member.scalar:
            yield "(text := child.text) and not (len(child) or child.keys())"
            if member.may_be_left_empty:
                yield "not text.isspace()"
            return
        if member.nullable:
            yield f"child.get({XSI_NIL!r}) is None"
        if member.default:
            yield "child.text"

    def _take(self, member: Attribute | Element, expression: str) -> Iterator[str]:
        yield f"seen |= {self._bits[member]:#x}"
        target = f"value.{member.name}"
        yield f"{target}.append({expression})" if member.many else f"{target} = {expression}"

    def _read(self, member: Element) -> str:
        if member.scalar:
            return self._parse(member)
        return f"{self._codec(member)}.read(child, {_place(member)})"

    def _codec(self, member: Member) -> str:
        kind = member.each if member is self._record.whole else member.filled
        self.namespace[f"codec_{member.name}"] = self._codecs.of(kind)
        return f"codec_{member.name}"

    def _parse(self, member: Member) -> str:
        """The expression for the value of `text`."""
        scalar, name = member.scalar, member.name
        assert scalar is not None
        if type(scalar) is Text and scalar.is_verbatim:
            return "text"
        self.namespace |= {f"known_{name}": scalar.known, f"parse_{name}": scalar.parse}
        parse = f"parse_{name}(text, {_place(member)})"
        return f"known if (known := known_{name}.get(text)) is not None else {parse}"


def _place(member: Member) -> str:
    place = f"(at, {member.name!r})"
    return f"({place}, len(value.{member.name}))" if member.many else place
