"""Has xsdata turn the documents into objects, and notes which node each came from."""

from __future__ import annotations

from dataclasses import dataclass, field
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
    found: list[tuple[object, int]] = field(default_factory=list)

    def end(self, queue: Any, objects: Any, qname: str, text: Any, tail: Any) -> Any:
        order = self.indices[-1] - 1
        parsed = super().end(queue, objects, qname, text, tail)
        self.found.append((parsed, order))
        return parsed


class Binder:
    def __init__(self) -> None:
        self._origins: dict[int, tuple[object, Origin]] = {}

    def origin(self, parsed: object) -> Origin:
        return self._origins[id(parsed)][1]

    def bind(self, document: Document, kind: type[T]) -> T:
        # Prose is read from the source nodes, and a WSDL's schemas are bound one by one.
        copy, originals = without_prose(document.root)
        etree.strip_elements(copy, f"{{{WSDL}}}types")
        nodes = [originals[node] for node in copy.iter()]
        parser = _Parser(
            handler=LxmlEventHandler, config=ParserConfig(fail_on_converter_warnings=True)
        )
        try:
            parsed = parser.parse(copy, kind)
        except (ParserError, ConverterError, TypeError, ValueError) as error:
            node = nodes[(parser.indices or [1])[-1] - 1]
            cause = f"<{local_name(node)}> is not valid here: {' '.join(str(error).split())}"
            raise InputError(document.position(node), cause, "correct the file") from None
        for item, order in parser.found:
            self._origins.setdefault(id(item), (item, Origin(document, nodes[order], order)))
        return parsed
