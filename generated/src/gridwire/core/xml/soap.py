"""SOAP 1.1 and 1.2 envelopes and faults."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from ..codec.place import Place, beyond_schema, quoted, report
from ..errors import invalid
from ..model import XmlElement, XmlMessage, XmlModel
from ..scalars.base import SPACE
from ..scalars.escaping import escape_attribute, escape_text
from ..scalars.text import Text
from ..schema.names import local_name, namespace_of
from .extras import parse_element, sequence
from .parsing import Node, split_name, tag_of
from .prefixes import resolve, serialize

Version: TypeAlias = Literal["1.1", "1.2"]
Detail: TypeAlias = XmlModel | XmlElement | str

NAMESPACES: dict[Version, str] = {
    "1.1": "http://schemas.xmlsoap.org/soap/envelope/",
    "1.2": "http://www.w3.org/2003/05/soap-envelope",
}
_VERSIONS = {namespace: version for version, namespace in NAMESPACES.items()}
_TEXT = Text()
_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"


@dataclass(slots=True, kw_only=True)
class SoapFault(XmlMessage):
    """A SOAP fault, as `decode` returns it. Clients raise `SoapError` instead."""

    code: str
    """The code without its prefix: Client or Server, and in SOAP 1.2 Sender or Receiver."""
    text: str
    detail: list[Detail] = field(default_factory=list)
    """Each entry as its model where the schema has one."""
    code_namespace: str | None = None
    """The code's namespace, or None for SOAP's own."""
    subcodes: tuple[str, ...] = ()
    """SOAP 1.2 only; each as `{namespace}name`."""
    language: str = "en"
    """The language of `text`; SOAP 1.2 only."""
    translations: dict[str, str] = field(default_factory=dict)
    """`text` in further languages; SOAP 1.2 only."""


def version_of(node: Node) -> Version | None:
    """The SOAP version whose namespace an element is in."""
    return _VERSIONS.get(namespace_of(tag_of(node)))


def is_envelope(node: Node) -> bool:
    return version_of(node) is not None and local_name(tag_of(node)) == "Envelope"


def open_envelope(
    envelope: Node, at: Place, bodies: Mapping[str, Collection[str]]
) -> tuple[tuple[XmlElement, ...], Node]:
    """The header blocks, and the one message in the body.

    `bodies` has the elements of each message that is a whole body, by the name that it goes by.
    Elements after the body come with the blocks, and differ from them in having a position.
    """
    own = f"{{{namespace_of(tag_of(envelope))}}}"
    tags = [tag_of(part) for part in envelope]
    known = [tag for tag in tags if tag.startswith(own)]
    is_in_order = known in ([own + "Body"], [own + "Header", own + "Body"])
    if not is_in_order or tags[: len(known)] != known:
        raise invalid(f"a SOAP envelope holds a Header and a Body; this one has {tags[:8]}")
    *header, body = envelope[: len(known)]
    trailers = envelope[len(known) :]
    if trailers:
        beyond_schema(at, f"<{tag_of(trailers[0])}> follows the SOAP body")
    for part in (envelope, *header, body):
        for text in (part.text, *(child.tail for child in part)):
            if text and text.strip(SPACE):
                raise invalid(f"the SOAP envelope has stray text: {quoted(text.strip())}")
    blocks = [XmlElement(serialize(block)) for part in header for block in part]
    blocks += [
        XmlElement(serialize(node), index) for index, node in enumerate(trailers, len(known))
    ]
    return tuple(blocks), body[0] if len(body) == 1 else _as_message(body, bodies)


def _as_message(body: Node, bodies: Mapping[str, Collection[str]]) -> Node:
    tags = [tag_of(child) for child in body]
    exact = [name for name, parts in bodies.items() if list(parts) == tags]
    fitting = [name for name, parts in bodies.items() if parts and set(parts) <= set(tags)]
    if not exact and not fitting:
        raise invalid(f"the SOAP body holds {len(body)} elements; expected one message")
    body.tag = max(exact or fitting, key=lambda name: len(bodies[name]))
    body.attrib.clear()
    return body


def wrap(body: str, headers: Iterable[XmlElement], version: Version, at: Place) -> str:
    here = (at, "soap_headers")
    blocks = trailers = ""
    for block in sequence(headers, here):
        if (node := parse_element(block, here)) is None:
            continue
        if isinstance(block, XmlElement) and block.position is not None:
            beyond_schema(here, f"<{tag_of(node)}> has a position, and so follows the SOAP body")
            trailers += serialize(node)
        else:
            blocks += serialize(node)
    header = f"<env:Header>{blocks}</env:Header>" if blocks else "<env:Header/>"
    start = f'<env:Envelope xmlns:env="{NAMESPACES[version]}">'
    return f"{start}{header}<env:Body>{body}</env:Body>{trailers}</env:Envelope>"


def with_header(envelope: bytes, block: XmlElement) -> bytes:
    """Add a header block to an envelope that `wrap` made."""
    opened = envelope.replace(b"<env:Header/><env:Body>", b"<env:Header></env:Header><env:Body>", 1)
    return opened.replace(b"<env:Header>", b"<env:Header>" + block.xml.encode(), 1)


def read_fault(node: Node, at: Place, read_detail: Callable[[Node, Place], Detail]) -> SoapFault:
    fault, extra = SoapFault(code="", text=""), []
    for position, child in enumerate(node):
        match local_name(tag_of(child)):
            case "faultcode" if not fault.code:
                _read_codes([child], node, fault)
            case "Code" if not fault.code:
                _read_codes(child.findall(".//{*}Value"), node, fault)
            case "faultstring" if not fault.text:
                fault.text = _all_text(child)
            case "Reason" if not fault.text:
                _read_reason(child, fault)
            case "detail" | "Detail":
                _read_details(child, fault.detail, (at, "detail"), read_detail)
            case _:
                extra.append(XmlElement(serialize(child), position))
    fault.extra = tuple(extra)
    if not fault.code:
        report((at, "code"), "is required, but missing")
    return fault


def _all_text(node: Node) -> str:
    """Servers put unescaped markup into their messages, and the words in it count."""
    return "".join(node.itertext())


def _read_reason(node: Node, fault: SoapFault) -> None:
    texts: dict[str, list[str]] = {}
    for text in list(node) or [node]:
        texts.setdefault(text.get(_LANGUAGE, "en"), []).append(_all_text(text))
    fault.translations = {language: "\n".join(lines) for language, lines in texts.items()}
    fault.language = next(iter(texts))
    fault.text = fault.translations.pop(fault.language)


def _read_codes(values: list[Node], parent: Node, fault: SoapFault) -> None:
    if values:
        code, *subcodes = (resolve(value.text or "", value) for value in values)
        namespace, fault.code = split_name(code)
        fault.code_namespace = None if namespace == namespace_of(tag_of(parent)) else namespace
        fault.subcodes = tuple(subcodes)


def _read_details(
    node: Node, details: list[Detail], at: Place, read: Callable[[Node, Place], Detail]
) -> None:
    if node.text and node.text.strip(SPACE):
        details.append(node.text)
    for entry in node:
        details.append(read(entry, (at, len(details))))
        if entry.tail and entry.tail.strip(SPACE):
            details.append(entry.tail)


def write_fault(
    fault: SoapFault, version: Version, at: Place, write_detail: Callable[[Detail, Place], str]
) -> str:
    namespace = NAMESPACES[version] if fault.code_namespace is None else fault.code_namespace
    code = (f"{{{namespace}}}" if namespace else "") + _TEXT.format(fault.code, (at, "code"))
    if namespace and split_name(code)[0] != namespace:
        report((at, "code_namespace"), "is not a URI")
    if version == "1.1":
        if fault.subcodes or fault.translations:
            beyond_schema(at, "has subcodes or translations, which SOAP 1.1 has no place for")
        text = _TEXT.element(fault.text, (at, "text"), "faultstring")
        parts = [_code("faultcode", code, at), text]
    else:
        parts = [_nested_codes(code, fault.subcodes, at), _reason(fault, at)]
    if fault.detail:
        tag = "detail" if version == "1.1" else "env:Detail"
        entries = (write_detail(entry, ((at, "detail"), i)) for i, entry in enumerate(fault.detail))
        parts.append(f"<{tag}>{''.join(entries)}</{tag}>")
    for extra in fault.extra:
        if (node := parse_element(extra, at)) is not None:
            parts.insert(len(parts) if extra.position is None else extra.position, serialize(node))
    return f'<env:Fault xmlns:env="{NAMESPACES[version]}">{"".join(parts)}</env:Fault>'


def _code(tag: str, code: str, at: Place) -> str:
    namespace, name = split_name(code)
    if namespace in _VERSIONS:
        declaration, code = "", f"env:{name}"
    elif namespace:
        declaration, code = f' xmlns:code="{escape_attribute(namespace, at)}"', f"code:{name}"
    else:
        declaration = ""
    return f"<{tag}{declaration}>{escape_text(code, (at, 'code'))}</{tag}>"


def _nested_codes(code: str, subcodes: tuple[str, ...], at: Place) -> str:
    inner = ""
    for subcode in reversed(subcodes):
        inner = f"<env:Subcode>{_code('env:Value', subcode, at)}{inner}</env:Subcode>"
    return f"<env:Code>{_code('env:Value', code, at)}{inner}</env:Code>"


def _reason(fault: SoapFault, at: Place) -> str:
    texts = ""
    for language, text in [(fault.language, fault.text), *fault.translations.items()]:
        start = "env:Text" + _TEXT.attribute(language, at, "xml:lang")
        texts += f"<{start}>{escape_text(_TEXT.format(text, at), at)}</env:Text>"
    return f"<env:Reason>{texts}</env:Reason>"
