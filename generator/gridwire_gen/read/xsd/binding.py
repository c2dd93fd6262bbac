"""Has xsdata turn the documents into objects, and notes which node each came from."""

from __future__ import annotations

from dataclasses import dataclass, field, is_dataclass
from typing import Any, TypeVar

from lxml import etree
from xsdata.codegen.parsers import DefinitionsParser
from xsdata.exceptions import ConverterError, ParserError
from xsdata.formats.dataclass.parsers.config import ParserConfig
from xsdata.formats.dataclass.parsers.handlers import LxmlEventHandler

from ...errors import InputError
from .nodes import WSDL, Document, Origin, local_name, without_prose

T = TypeVar("T")


@dataclass
class _Parser(DefinitionsParser):
    origins: list[Origin] = field(default_factory=list)
    """That of each node, in document order."""

    def end(self, queue: Any, objects: Any, qname: str, text: Any, tail: Any) -> Any:
        origin = self.origins[self.indices[-1] - 1]
        parsed = super().end(queue, objects, qname, text, tail)
        if is_dataclass(parsed):
            # For a node that it skips, xsdata returns the last object again.
            vars(parsed).setdefault("origin", origin)
        return parsed


def bind(document: Document, kind: type[T]) -> T:
    # Prose is read from the source nodes, and a WSDL's schemas are bound one by one.
    copy, originals = without_prose(document.root)
    etree.strip_elements(copy, f"{{{WSDL}}}types")
    origins = [Origin(document, originals[node], order) for order, node in enumerate(copy.iter())]
    config = ParserConfig(fail_on_converter_warnings=True)
    parser = _Parser(handler=LxmlEventHandler, config=config, origins=origins)
    try:
        return parser.parse(copy, kind)
    except (ParserError, ConverterError, TypeError, ValueError) as error:
        origin = origins[(parser.indices or [1])[-1] - 1]
        cause = f"<{local_name(origin.node)}> is not valid here: {' '.join(str(error).split())}"
        raise InputError(origin.position, cause, "correct the file") from None


def origin_of(parsed: object) -> Origin:
    """Where an object that came from `bind` was written."""
    origin: Origin = vars(parsed)["origin"]
    return origin
