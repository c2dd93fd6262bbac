"""Where on the wire each field of a model lives."""

from __future__ import annotations

from dataclasses import dataclass

from .parsing import namespace_of


@dataclass(frozen=True, slots=True)
class Wildcard:
    """The namespaces that an `xs:any` or `xs:anyAttribute` admits. "" is no namespace."""

    only: tuple[str, ...] | None = None
    but: tuple[str, ...] = ()

    def admits(self, name: str) -> bool:
        namespace = namespace_of(name)
        return namespace not in self.but and (self.only is None or namespace in self.only)


@dataclass(frozen=True, slots=True)
class Attribute:
    field: str
    name: str


class Child:
    """A field that is read from child elements."""

    __slots__ = ("default", "field", "many", "nillable", "rank", "tags", "wildcard")
    is_leaf = False

    def __init__(
        self,
        field: str,
        *tags: str,
        many: bool = False,
        nillable: bool = False,
        default: str = "",
        wildcard: Wildcard | None = None,
    ) -> None:
        self.field = field
        self.tags = tags
        self.many = many
        self.nillable = nillable
        self.default = default
        """What an empty element means."""
        self.wildcard = wildcard
        self.rank = 0
        """Its place in the order of elements. The layout sets it."""


class Leaf(Child):
    """A field that is read from the text of child elements."""

    __slots__ = ()
    is_leaf = True
