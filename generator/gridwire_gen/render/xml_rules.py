"""What an XML API's package holds for the rules that its codecs do not check."""

from __future__ import annotations

from .. import ir
from ..project import NamedApi
from .annotations import Annotations
from .literals import flag, string, strings


def schema_files(named: NamedApi) -> dict[str, str]:
    """By path in the API's module: what libxml2 needs besides the files in spec/."""
    validation = named.api.validation
    if validation is None or _entry(named, validation).startswith("spec/"):
        return {}
    return {f"_schema/{name}": text for name, text in validation.files.items()}


def rules_of(named: NamedApi) -> dict[str, str | None]:
    """The arguments of the runtime's `Rules`."""
    validation = named.api.validation
    assert validation is not None
    return {
        "schema": f"Path(__file__).parent / {string(_entry(named, validation))}",
        "always": flag(validation.always),
        "ids": _fields_with_format(named, "ID"),
        "references": _fields_with_format(named, "IDREF"),
        "renamed": _renamed(validation),
        "secrets": strings(named.config.secrets),
    }


def _renamed(validation: ir.Validation) -> str | None:
    entries = [
        f"({string(element)}, {string(old)}): {string(ir.local_name(new))}"
        for element, names in validation.renamed.items()
        for old, new in names.items()
    ]
    return f"{{{', '.join(entries)}}}" if entries else None


def _entry(named: NamedApi, validation: ir.Validation) -> str:
    text = validation.files[validation.entry]
    stored = (f"spec/{path}" for path, own in named.files.items() if own == text)
    return next(stored, f"_schema/{validation.entry}")


def _fields_with_format(named: NamedApi, format_: str) -> str | None:
    api, annotations = named.api, Annotations(named, "models.")

    def has_format(field: ir.Field) -> bool:
        value = api.innermost(field.type)
        return isinstance(value, ir.Scalar) and value.format == format_

    entries = []
    for key, members in named.names.members.items():
        record = api.definitions[key]
        fields = record.fields if isinstance(record, ir.Record) else ()
        if names := strings(members[f.id] for f in fields if has_format(f)):
            entries.append(f"{annotations.of(ir.Ref(key))}: {names}")
    return f"{{{', '.join(entries)}}}" if entries else None
