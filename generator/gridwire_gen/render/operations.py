"""Each operation twice: as data for `_operations.py`, and as a method for `_client.py`."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TypeAlias

from .. import ir
from ..inputs.config import matches
from ..ir.usage import error_details
from ..project import NamedApi
from . import prose
from .annotations import Annotations
from .literals import flag, optional, string, strings

Options: TypeAlias = dict[str, str | None]

OTHER_CONSTANTS = ("ALL", "FAILURES", "SANDBOX_PATH")
"""What `_operations.py` holds besides the operations."""
_READING_METHODS = ("GET", "HEAD", "OPTIONS")


@dataclass(frozen=True)
class Argument:
    name: str
    annotation: str
    doc: str = ""
    required: bool = False
    shown: str = ""
    """The type for the reference, if the annotation names something private."""

    @property
    def declaration(self) -> str:
        return f"{self.name}: {self.annotation}{'' if self.required else ' = None'}"


@dataclass(frozen=True)
class Signature:
    arguments: tuple[Argument, ...]
    returns: str


@dataclass(frozen=True)
class Method:
    name: str
    address: str
    """What is sent where, for the reference."""
    summary: str
    signature: Signature
    overloads: tuple[Signature, ...]
    passed: tuple[str, ...]
    """The arguments to the operation."""
    constant: str
    kind: str
    options: Options
    """The keyword arguments of the operation's declaration. None leaves one out."""
    media_types: tuple[tuple[str, str, str], ...] = ()
    """For the reference: the side, the media type, and the body's annotation."""
    iterator: Method | None = None
    """The method that reads all its pages. That one's `returns` is the type of an item."""

    @property
    def common_arguments(self) -> tuple[Argument, ...]:
        """The arguments that all overloads share: all but `accept`, which comes last."""
        return tuple(replace(a, doc="") for a in self.signature.arguments[:-1])

    @property
    def deprecation(self) -> str:
        """The warning that a call gives, if any."""
        return (
            f"{self.name} is deprecated by the operator" if ir.is_deprecated(self.summary) else ""
        )

    @property
    def doc(self) -> str:
        documented = [a for a in self.signature.arguments if a.doc]
        lines = [f"    {a.name}: {prose.first_paragraph(a.doc)}" for a in documented]
        return "\n".join([self.summary or self.address, *(["", "Args:", *lines] if lines else [])])


def constant_of(method: str) -> str:
    name = method.upper()
    return f"{name}_" if name in OTHER_CONSTANTS else name


def common_options(named: NamedApi, operation: ir.Operation) -> Options:
    config = named.config
    settings = config.operations.get(operation.name)
    reads = isinstance(operation, ir.RestOperation) and operation.method in _READING_METHODS
    reads = reads or matches(operation.name, config.read_only)
    is_safe = reads or matches(operation.name, config.safe)
    return {
        "name": string(operation.name),
        "method_name": string(named.names.methods[operation.name]),
        "path": string(settings.path if settings and settings.path else operation.path),
        "safe": flag(is_safe),
        "read_only": flag(reads),
        "if_unknown": optional(settings.if_unknown) if settings else None,
        "failures": "FAILURES",
    }


@dataclass(frozen=True)
class ErrorClass:
    name: str
    base: str
    model: str
    detail: str


def error_classes(named: NamedApi) -> list[ErrorClass]:
    annotations = Annotations(named, "models.")
    faults = {f.record.key for o in named.api.soap_operations for f in o.faults}
    return [
        ErrorClass(
            named.names.errors[key],
            "SoapError" if key in faults else "Refused",
            named.names.types[key],
            annotations.of(detail),
        )
        for key, detail in error_details(named.api).items()
    ]


def error_members(named: NamedApi) -> Options:
    """The Python names of the members that api.toml lists under [errors]."""
    members = {
        (ir.local_name(field.name), names[field.id])
        for record in named.api.records
        if (names := named.names.members.get(record.key))
        for field in record.fields
    }
    when = named.config.refused_when
    if when and named.api.syntax == "json":  # A refusal that fits no model stays plain JSON.
        members |= {(wire, wire) for wire, _ in members}
    entries = ", ".join(f"{string(name)}: {strings(values)}" for name, values in when.items())
    return {
        sort: strings(sorted({python for wire, python in members if wire in wanted}))
        for sort, wanted in named.config.error_members.items()
    } | {"when": f"{{{entries}}}" if when else None}
