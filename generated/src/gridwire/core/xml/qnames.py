"""`xs:QName`: a name as a value. It is `{namespace}name` in Python, and gets a prefix anew."""

from __future__ import annotations

import re
import zlib
from abc import abstractmethod
from typing import TypeVar

from ..codec.place import Place, check_count, quoted, report
from ..scalars.base import Scalar
from ..scalars.compound import Words
from ..scalars.escaping import escape_attribute
from ..scalars.text import Text
from .parsing import split_name

T = TypeVar("T")

_NAME = re.compile(r"[^\W\d][\w.-]*")


class Prefixed(Scalar[T]):
    """A type that declares the prefixes of its texts where it is written."""

    holds_names = True

    @abstractmethod
    def prefixed(self, value: object, at: Place, prefix: str) -> str: ...

    def format(self, value: object, at: Place, /) -> str:
        return self.prefixed(value, at, "name")

    def element(self, value: object, at: Place, tag: str, /) -> str:
        return f"<{tag}{self.declaration(value, at)}>{self.format(value, at)}</{tag}>"

    def attribute(self, value: object, at: Place, name: str, /) -> str:
        # Each attribute of an element needs a prefix of its own.
        prefix = f"name{zlib.crc32(name.encode()):x}"
        return f'{self.declaration(value, at, prefix)} {name}="{self.prefixed(value, at, prefix)}"'

    @staticmethod
    def declaration(value: object, at: Place, prefix: str = "name") -> str:
        if isinstance(value, list | tuple):
            items = enumerate(value)
            return "".join(Prefixed.declaration(v, (at, n), f"{prefix}-{n}") for n, v in items)
        namespace = split_name(value)[0] if isinstance(value, str) else ""
        return f' xmlns:{prefix}="{escape_attribute(namespace, at)}"' if namespace else ""


class QualifiedName(Prefixed[str], Text):
    def parse(self, text: object, at: Place, /) -> str:
        if isinstance(text, str) and not _NAME.fullmatch(split_name(text)[1]):
            report(at, f"{quoted(text)} is not a name, or its prefix is not declared")
        return super().parse(text, at)

    def prefixed(self, value: object, at: Place, prefix: str) -> str:
        name = Text.format(self, value, at)
        namespace, local = split_name(name)
        if isinstance(value, str) and not _NAME.fullmatch(local):
            report(at, f"{quoted(name)} is not of the form {{namespace}}name")
        return f"{prefix}:{local}" if namespace else name


class QualifiedNames(Prefixed[list[str]], Words[str]):
    item: QualifiedName

    def prefixed(self, value: object, at: Place, prefix: str) -> str:
        if not isinstance(value, list | tuple):
            return self._unwritable(value, at)
        check_count(len(value), self.facets.min_items, self.facets.max_items, "item", at)
        items = enumerate(value)
        return " ".join(self.item.prefixed(v, (at, n), f"{prefix}-{n}") for n, v in items)
