"""Compiles the writer of a complex type from its description. It holds values to the schema.

A value that is valid at a glance is written in place. Any other goes to its codec, which says what
is wrong. For `Element("mw", "MW", Integer())` and `Element("path", "Path", ListOf(Path))`, the
writer is in short:

    def write(value, at, tag):
        if not isinstance(value, Model):
            wrong_type(value, Model.__name__, at)
            return ''
        text_mw = (
            f'<MW>{each!s}</MW>'
            if type(each := value.mw) is int and low_mw < each < high_mw
            else write_mw(value.mw, (at, 'mw'), 'MW')
        )
        text_path = write_path(value.path, (at, 'path'), 'Path')  # A text for each item.
        if value.extra:  # What was unknown goes back where it stood.
            return join(value, at, tag, f'{tag}', [text_mw, *text_path])
        content = ''.join((text_mw, *text_path))
        return f'<{tag}>{content}</{tag}>' if content else f'<{tag}/>'
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import partial
from typing import cast

from ..codec.compiling import compiled, indented
from ..codec.place import Place, check_count, check_of, wrong_type
from ..model import XmlAttribute, XmlModel
from ..scalars.escaping import escape_text
from ..scalars.numbers import DecimalNumber, Integer
from ..scalars.text import Enumerated, Text
from ..schema.members import Attribute, Content, Element, Member
from ..schema.records import XmlRecord
from ..schema.types import Choice, ListOf
from .codecs import NIL, Codec, Codecs, Writer
from .content_model import ContentModel
from .extras import sequence, write_extras
from .parsing import XSI_TYPE
from .qnames import Prefixed

_MOST_KEPT = 4096
_LONGEST_KEPT = 200


def compile_writer(record: XmlRecord, codecs: Codecs) -> Writer:
    namespace: dict[str, object] = {
        "Model": record.model,
        "wrong_type": wrong_type,
        "declaration": Prefixed.declaration,
        "join": partial(_join, record),
    }
    if record.content:
        namespace["check_content"] = partial(_check_content, ContentModel(record.content))
    for member in record.members:
        namespace[f"codec_{member.name}"] = codec = codecs.of(member.each)
        namespace[f"write_{member.name}"] = _writer_of(member, codec)
    lines = ["def write(value, at, tag):", *indented(_body(record, codecs, namespace))]
    return compiled("write", lines, namespace, label=f"writer of {record.model!r}")


def _body(record: XmlRecord, codecs: Codecs, namespace: dict[str, object]) -> Iterator[str]:
    yield "if not isinstance(value, Model):"
    yield "    wrong_type(value, Model.__name__, at)"
    yield "    return ''"
    if whole := record.whole:
        if whole.nullable:
            yield f"if value.extra and value.{whole.name} is None:"
            yield f"    return join(value, at, tag, tag + {NIL!r}, [])"
        yield f"return codec_{whole.name}.write(value.{whole.name}, (at, {whole.name!r}), tag)"
        return
    attributes = [f"{{text_{member.name}}}" for member in record.attributes.values()]
    if record.text and record.text.holds_names:
        attributes.append(f"{{declaration(value.{record.text.name}, at)}}")
    children = [member for member in record.members if isinstance(member, Element | Content)]
    for member in [*record.attributes.values(), *children]:
        name, tag = member.name, codecs.written(member.wire_name)
        # Another type's writer is looked up each time, since its first use replaces it.
        is_model = isinstance(member.each, type) and not member.many
        write = f"codec_{name}.write" if is_model else f"write_{name}"
        text = f"{write}(value.{name}, (at, {name!r}), {tag!r})"
        if not (member.many or isinstance(member, Content)):
            text = _with_shortcut(member, tag, text, namespace)
        if not (member.required or member.many):
            text = f"'' if value.{name} is None else {text}"
        yield f"text_{name} = {text}"
    start = "{tag}" + "".join(attributes)
    texts = "".join(f"{'*' if member.many else ''}text_{member.name}, " for member in children)
    if record.content:
        yield "check_content(value, at)"
    yield "if value.extra:"
    yield f"    return join(value, at, tag, f'{start}', [{texts}])"
    if not children:
        yield f"return f'<{start}/>'"
        return
    joined = "".join(f"{{text_{member.name}}}" for member in children)
    has_list = any(member.many for member in children)
    yield f"content = ''.join(({texts}))" if has_list else f"content = f'{joined}'"
    yield f"return f'<{start}>{{content}}</{{tag}}>' if content else f'<{start}/>'"


def _with_shortcut(member: Member, tag: str, usual: str, namespace: dict[str, object]) -> str:
    """An expression that writes a plainly valid value in place, and any other by `usual`."""
    name, scalar = member.name, member.scalar
    is_of_type = f"type(each := value.{name}) is type_{name}"
    ends = (f' {tag}="', '"') if isinstance(member, Attribute) else (f"<{tag}>", f"</{tag}>")
    if isinstance(scalar, Enumerated) or (type(scalar) is Text and not scalar.facets.secret):
        written: dict[str, str] = {}
        namespace[f"type_{name}"] = scalar.kind if isinstance(scalar, Enumerated) else str
        namespace[f"written_{name}"] = written
        write = cast(Writer, namespace[f"write_{name}"])
        namespace[f"write_{name}"] = partial(_remembered, write, written)
        return f"{is_of_type} and written_{name}.get(each) or {usual}"
    bounds: tuple[object, ...]
    if isinstance(scalar, Integer):
        namespace[f"type_{name}"], bounds, condition = int, scalar.surely_valid, is_of_type
    elif isinstance(scalar, DecimalNumber) and scalar.fixed_point:
        namespace |= {f"type_{name}": Decimal, f"quantum_{name}": scalar.fixed_point[0]}
        bounds = scalar.fixed_point[1:]
        condition = f"{is_of_type} and each.same_quantum(quantum_{name})"
    else:
        return usual
    namespace |= {f"low_{name}": bounds[0], f"high_{name}": bounds[1]}
    # Adjacent literals, so that the schema's text is not part of the f-string.
    text = f"{ends[0]!r} f'{{each!s}}' {ends[1]!r}"
    return f"{text} if {condition} and low_{name} < each < high_{name} else {usual}"


def _remembered(write: Writer, written: dict[str, str], value: object, at: Place, tag: str) -> str:
    """Writes a text and remembers the result if it was valid, since messages repeat their texts."""
    text, check = write(value, at, tag), check_of(at)
    if isinstance(value, str) and len(text) < _LONGEST_KEPT and check.strict and not check.faults:
        if len(written) >= _MOST_KEPT:
            written.clear()
        written[str.__str__(value)] = text
    return text


def _writer_of(member: Member, codec: Codec) -> Callable[[object, Place, str], object]:
    if isinstance(member, Content):
        return lambda value, at, _: escape_text(member.type.format(value, at), at)
    if isinstance(member, Attribute) and member.scalar:
        return member.scalar.attribute
    if member.as_list is None:
        return codec.write
    order = member.each.order if isinstance(member.each, Choice) else None
    rules = member.required, member.as_list, ContentModel(order) if order else None
    return partial(_write_each, *rules, codec)


def _write_each(
    is_required: bool,
    listed: ListOf,
    order: ContentModel | None,
    codec: Codec,
    values: object,
    at: Place,
    tag: str,
) -> list[str]:
    if not isinstance(values, list | tuple):
        wrong_type(values, "a list", at)
        return []
    if values or is_required:
        check_count(len(values), listed.min_items, listed.max_items, "item", at)
        if order:
            names = [type(value).__name__ for value in values if not isinstance(value, str)]
            order.check(names, at)
    return [codec.write(value, (at, index), tag) for index, value in enumerate(values)]


def _check_content(content: ContentModel, value: XmlModel, at: Place) -> None:
    members = {name: getattr(value, name) for name in content.names}
    content.check([name for name, m in members.items() if m is not None and m not in ([], ())], at)


def _join(
    record: XmlRecord, value: XmlModel, at: Place, tag: str, start: str, texts: list[str]
) -> str:
    """Writes the element of a model that has something in `extra`."""
    extras = sequence(value.extra, (at, "extra"))
    retyped = {e.position for e in extras if isinstance(e, XmlAttribute) and e.name == XSI_TYPE}

    def allows(attribute: XmlAttribute) -> bool:
        # An `xsi:type` may give a plain value a type that has attributes. libxml2 judges that.
        if attribute.position is not None or record.whole:
            return attribute.name in record.nil_attributes or attribute.position in retyped
        if record.text and None in retyped:
            return True
        wildcard = None if attribute.name in record.attributes else record.any_attribute
        return wildcard is not None and wildcard.admits(attribute.name)

    members = record.attributes.items()
    taken = [name for name, m in members if m.required or getattr(value, m.name) is not None]
    start += write_extras(extras, texts, at, allows, taken)
    content = "".join(texts)
    return f"<{start}>{content}</{tag}>" if content else f"<{start}/>"
