"""`xs:QName`: a name as a value. It is `{namespace}name` in Python, and gets a prefix anew."""

from __future__ import annotations

import re
import zlib

from ..place import Place, quoted, report
from ..scalars.text import Text
from .escaping import escape_attribute
from .parsing import split_name

_NAME = re.compile(r"[^\W\d][\w.-]*")


class QualifiedName(Text):
    def parse(self, text: object, at: Place, /) -> str:
        if isinstance(text, str) and not _NAME.fullmatch(split_name(text)[1]):
            report(at, f"{quoted(text)} is not a name, or its prefix is not declared")
        return super().parse(text, at)

    def format(self, value: object, at: Place, /) -> str:
        return self._prefixed(value, at, "name")

    def element(self, value: object, at: Place, tag: str, /) -> str:
        return f"<{tag}{self.declaration(value, at)}>{self.format(value, at)}</{tag}>"

    def attribute(self, value: object, at: Place, name: str, /) -> str:
        # Each attribute of an element needs a prefix of its own.
        prefix = f"name{zlib.crc32(name.encode()):x}"
        return f'{self.declaration(value, at, prefix)} {name}="{self._prefixed(value, at, prefix)}"'

    @staticmethod
    def declaration(value: object, at: Place, prefix: str = "name") -> str:
        namespace = split_name(value)[0] if isinstance(value, str) else ""
        return f' xmlns:{prefix}="{escape_attribute(namespace, at)}"' if namespace else ""

    def _prefixed(self, value: object, at: Place, prefix: str) -> str:
        name = super().format(value, at)
        namespace, local = split_name(name)
        if isinstance(value, str) and not _NAME.fullmatch(local):
            report(at, f"{quoted(name)} is not of the form {{namespace}}name")
        return f"{prefix}:{local}" if namespace else name
