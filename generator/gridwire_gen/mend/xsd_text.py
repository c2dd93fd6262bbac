"""Edits the text of an XML schema in memory, and leaves the rest of its layout as it is."""

from __future__ import annotations

import difflib
import io
import re
from pathlib import Path
from typing import Any

from lxml import etree

from ..errors import Position, printable
from ..inputs.text_files import read_text
from ..read.xsd.nodes import step_to

_MARKUP = re.compile(
    r"""<!--.*?-->|<!\[CDATA\[.*?]]>|<\?.*?\?>|<(?P<tag>[^!](?:"[^"]*"|'[^']*'|[^>])*+)>""",
    re.DOTALL,
)


class SchemaText:
    def __init__(self, file: Path) -> None:
        self._file, self._text = file, read_text(file)
        root = etree.fromstring(
            self._text.lstrip().encode(), etree.XMLParser(resolve_entities=False)
        )
        tags = (match.span() for match in _MARKUP.finditer(self._text) if match["tag"])
        self._starts: dict[Any, tuple[int, int]] = {}
        self._ends: dict[Any, tuple[int, int]] = {}
        """The spans of each element's tags. An empty element has one tag, which is both."""
        for event, node in etree.iterwalk(root, events=("start", "end"), tag="{*}*"):
            if event == "start":
                self._starts[node] = next(tags)
            else:
                is_empty = self._text[self._starts[node][1] - 2] == "/"
                self._ends[node] = self._starts[node] if is_empty else next(tags)
        self._edits: dict[tuple[int, int, str], None] = {}

    def node_at(self, position: Position) -> Any:
        for node in (node for node in self._starts if node.sourceline == position.line):
            steps = [step_to(each) for each in (node, *node.iterancestors())]
            if position.pointer == "/" + "/".join(reversed(steps)):
                return node
        return None

    def built_in(self, beside: Any, name: str) -> str:
        """A name of XML Schema's own, with the prefix that it has there."""
        return f"{beside.prefix}:{name}" if beside.prefix else name

    def set(self, node: Any, name: str, value: str) -> None:
        start, end = self._starts[node]
        place = re.compile(rf"""\s{name}\s*=\s*(["']).*?\1|(?=\s*/?>\Z)""")
        if found := place.search(self._text, start, end):
            self._edits[(*found.span(), f' {name}="{value}"')] = None

    def add_after(self, node: Any, kind: str, attributes: dict[str, str]) -> None:
        end = self._ends[node][1]
        self._edits[end, end, self._indent(node) + self._tag(node, kind, attributes)] = None

    def add_before(self, node: Any, kind: str, attributes: dict[str, str]) -> None:
        start = self._starts[node][0]
        self._edits[start, start, self._tag(node, kind, attributes) + self._indent(node)] = None

    def add_last(self, holder: Any, kind: str, attributes: dict[str, str]) -> None:
        start, end = self._ends[holder]
        if children := holder.findall("*"):
            self.add_after(children[-1], kind, attributes)
        elif self._starts[holder] != (start, end):
            self._edits[start, start, self._tag(holder, kind, attributes)] = None

    def _indent(self, node: Any) -> str:
        line = self._text[: self._starts[node][0]].rpartition("\n")[2]
        return "\n" + line.removesuffix(line.lstrip())

    def _tag(self, beside: Any, kind: str, attributes: dict[str, str]) -> str:
        def escaped(value: str) -> str:
            return re.sub(r"""[^ -~]|[<>&"#]""", lambda found: f"&#{ord(found[0])};", value)

        written = " ".join(f'{name}="{escaped(value)}"' for name, value in attributes.items())
        return f"<{self.built_in(beside, kind)} {written}/>"

    def patch(self) -> str:
        """The edits as a diff for `patch -p0`, with the line ends that the file has."""
        new = self._text
        for start, end, text in sorted(self._edits, key=lambda edit: edit[:2])[::-1]:
            new = new[:start] + text + new[end:]
        ending = "\r\n" if b"\r\n" in self._file.read_bytes() else "\n"
        old_lines, new_lines = (io.StringIO(t, ending).readlines() for t in (self._text, new))
        name = f"{Position(self._file)}\t"
        lines = difflib.unified_diff(old_lines, new_lines, name, name)
        ended = (x if x.endswith("\n") else f"{x}\n\\ No newline at end of file\n" for x in lines)
        return re.sub(r"[^\t\r\n]+", lambda found: printable(found[0]), "".join(ended))
