"""What `_quick.py` holds for an XML API.

runtime/core/xml/quick.py says how the lane reads, and columns.py how it writes.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from .. import ir
from ..ir.streamable import Streamable, element_names, streamables
from .codecs import Constant
from .literals import call, flag, string, tuple_of
from .namespaces import holds_names
from .xml_codecs import XmlCodecs

_NUMBERS = {ir.Kind.INTEGER: ("int", "INTEGER"), ir.Kind.DECIMAL: ("Decimal", "DECIMAL")}


@dataclass
class Row:
    """The function that makes a model of a pattern's groups."""

    stem: str
    model: str
    parameters: list[str] = field(default_factory=list)
    statements: list[str] = field(default_factory=list)


class XmlQuick:
    def __init__(self, codecs: XmlCodecs) -> None:
        self._codecs = codecs
        self._api = codecs.api
        self._helpers: dict[str, Constant] = {}
        self._rows: dict[str, Row] = {}
        self.tables: dict[str, Constant] = {}
        """By the careful writer that each stands in for, and after the tables that it holds."""
        self.lanes = [lane for listing in streamables(self._api) if (lane := self._lane(listing))]
        self.helpers = sorted(self._helpers.values(), key=lambda helper: helper.name)
        self.rows = [row for _, row in sorted(self._rows.items())]

    def _lane(self, listing: Streamable) -> str | None:
        record = self._api.record(listing.items.item)
        assert record is not None and listing.field is not None
        has_value = any(self._api.record(member.type) is None for member in record.fields)
        if not has_value or not self._is_flat(record, ir.namespace_of(listing.field.name), ()):
            return None
        stem, name = self._codecs.stems[record.key].lower(), ir.local_name(listing.field.name)
        row = self._rows[stem] = Row(stem, self._codecs.annotations.of(ir.Ref(record.key)))
        self._table(record)
        containers = map(ir.local_name, element_names(self._api, listing.message))
        return call(
            "Lane",
            tuple_of(map(string, containers)) or "()",
            string(name),
            self._element(name, record, row, "row"),
            f"read_{stem}",
            f"codecs.read_{stem}",
        )

    def _is_flat(self, record: ir.Record, namespace: str, within: tuple[str, ...]) -> bool:
        """Whether it holds only single values, and required elements that are flat again."""

        def is_flat(member: ir.Field) -> bool:
            wanted = {ir.Role.ATTRIBUTE: "", ir.Role.ELEMENT: namespace}.get(member.role)
            if ir.namespace_of(member.name) != wanted or self._codecs.is_secret(member):
                return False
            if inner := self._api.record(member.type):
                return member.required and self._is_flat(inner, namespace, (*within, record.key))
            type_ = member.type
            if isinstance(type_, ir.Nullable) and type_.spelling == "empty":
                type_ = type_.item
            is_value = isinstance(self._api.resolve(type_), ir.Scalar | ir.Ref)
            return is_value and not holds_names(self._api, member)

        return record.key not in within and all(map(is_flat, record.fields))

    def _table(self, record: ir.Record) -> str | None:
        """Its name. None if a row has a choice to check, or may be empty and so end in two ways."""
        elements = [member for member in record.fields if member.role is ir.Role.ELEMENT]
        if record.content or (elements and not any(member.required for member in elements)):
            return None
        stem, attributes, children = self._codecs.stems[record.key], list[str](), list[str]()
        for member in record.fields:
            python = self._codecs.named.names.members[record.key][member.id]
            writer, tag = self._codecs.writers[f"{stem}_{python}"]
            inner = self._api.record(member.type)
            write = self._table(inner) if inner else f"codecs.{writer}"
            if write is None:
                return None
            column = call("Column", string(python), tag, write, optional=flag(not member.required))
            (children if member in elements else attributes).append(column)
        lists = (f"[{', '.join(columns)}]" for columns in (attributes, children))
        table = call("Table", self._codecs.annotations.of(ir.Ref(record.key)), *lists)
        self.tables[f"write_{stem.lower()}"] = Constant(f"WRITE_{stem}", table)
        return f"WRITE_{stem}"

    def _element(self, name: str, record: ir.Record, row: Row, target: str) -> str:
        """The pattern for an element. What fills `target` from its groups is added to the row."""
        row.statements.append(f"{target} = new({self._codecs.annotations.of(ir.Ref(record.key))})")
        attributes, children = list[str](), list[str]()
        for member in record.fields:
            python = self._codecs.named.names.members[record.key][member.id]
            local = ir.local_name(member.name)
            if inner := self._api.record(member.type):
                pattern = self._element(local, inner, row, f"{target}.{python}")
            else:
                place = f"{self._codecs.stems[record.key]}_{python}"
                pattern = self._value(member, place, row, f"{target}.{python}")
            into = attributes if member.role is ir.Role.ATTRIBUTE else children
            into.append(pattern if member.required else call("optional", pattern))
        row.statements.append(f"{target}.extra = ()")
        if any(root.record.key == record.key for root in self._api.roots):
            row.statements.append(f"{target}.soap_headers = ()")
        lists = (f"[{', '.join(patterns)}]" for patterns in (attributes, children))
        return call("element", string(name), *lists)

    def _value(self, member: ir.Field, place: str, row: Row, target: str) -> str:
        group = target.removeprefix("row.").replace(".", "_").rstrip("_") + "_text"
        while any(parameter.startswith(f"{group}:") for parameter in row.parameters):
            group += "_"
        type_, arguments = self._api.resolve(member.type), [string(ir.local_name(member.name))]
        if isinstance(type_, ir.Scalar) and type_.kind in _NUMBERS and not type_.patterns:
            convert, spelling = _NUMBERS[type_.kind]
            read, arguments = f"{convert}({group})", [*arguments, spelling]
        else:
            reader = self._codecs.readers[place]
            name = f"READ_{reader.partition('.')[0]}"
            self._helpers[name] = Constant(name, f"Memo(codecs.{reader})")
            read = f"{name}[{group}]"
        row.parameters.append(f"{group}: str" if member.required else f"{group}: str | None")
        row.statements.append(
            f"{target} = {read if member.required else f'None if {group} is None else {read}'}"
        )
        return call("attribute" if member.role is ir.Role.ATTRIBUTE else "leaf", *arguments)
