"""An API's pydantic models, which datamodel-code-generator writes.

It is given a JSON Schema that is made from the IR, not the operator's file. So it serves an XSD
too, and its classes have our names, our overlays and our decimals.
"""

from __future__ import annotations

import ast
import re
import warnings
from contextlib import suppress
from decimal import Decimal
from typing import Any

from datamodel_code_generator import (
    DataModelType,
    InputFileType,
    LiteralType,
    PythonVersion,
    generate,
)
from datamodel_code_generator.format import Formatter

from .. import ir
from ..errors import InputError
from ..names.spelling import pascal
from ..project import NamedApi
from . import prose
from .annotations import is_never_none
from .literals import LINE_LENGTH, scalar_literal

Schema = dict[str, Any]

_SCALARS: dict[ir.Kind, Schema] = {
    ir.Kind.TEXT: {"type": "string"},
    ir.Kind.QNAME: {"type": "string"},
    ir.Kind.BOOLEAN: {"type": "boolean"},
    ir.Kind.INTEGER: {"type": "integer"},
    ir.Kind.DECIMAL: {"type": "number", "format": "decimal"},
    ir.Kind.FLOAT: {"type": "number"},
    ir.Kind.BASE64: {"type": "string", "format": "binary"},
    ir.Kind.HEX: {"type": "string", "format": "binary"},
}
_TIMES = {ir.Kind.DATE_TIME: "ExactDateTime", ir.Kind.DATE: "ExactDate", ir.Kind.TIME: "ExactTime"}


def pydantic_models(named: NamedApi) -> tuple[str, dict[str, str]]:
    """The imports and classes of `<api>/pydantic.py`, and the class for each of our models."""
    schemas = _Schemas(named)
    source = generate(
        {"$defs": schemas.records},
        input_file_type=InputFileType.JsonSchema,
        output_model_type=DataModelType.PydanticV2BaseModel,
        target_python_version=PythonVersion.PY_311,
        base_class="core.json.views.View",
        custom_class_name_generator=lambda name: name if name in schemas.records else pascal(name),
        aliases=schemas.field_names,
        field_extra_keys={"repr"},
        field_constraints=True,
        use_annotated=True,
        use_schema_description=True,
        use_type_alias=True,
        collapse_root_models=True,
        collapse_constrained_root_models_as_annotated=True,
        enum_field_as_literal=LiteralType.All,
        strict_nullable=True,
        skip_root_model=True,
        formatters=[Formatter.BUILTIN],
        builtin_format_line_length=LINE_LENGTH,
        use_double_quotes=True,
    )
    assert isinstance(source, str)
    classes = {node.name for node in ast.parse(source).body if isinstance(node, ast.ClassDef)}
    # A class must not hide an import, such as pydantic's `Field`.
    views = {name: name if name in classes else f"{name}Model" for name in schemas.records}
    for name, view in views.items():
        if view not in classes or (view != name and view in views):
            cause = f"a pydantic model cannot be called {name}; rename the class under [names]"
            raise InputError(named.config.position_of("pydantic"), cause)
    # It takes only absolute modules, and a package must work under any name.
    source = source.replace("\nfrom core.", "\nfrom ..core.").replace(
        "\nfrom models ", "\nfrom .models "
    )
    return source.partition("from __future__ import annotations\n")[2], views


class _Schemas:
    def __init__(self, named: NamedApi) -> None:
        self._named, self._api = named, named.api
        self.field_names: dict[str, str] = {}
        self.records = {
            name: self._record(record, name)
            for key, name in sorted(named.names.types.items(), key=lambda item: item[1])
            if isinstance(record := self._api.definitions[key], ir.Record)
        }

    def _record(self, record: ir.Record, name: str) -> Schema:
        # What is unknown is kept, as in a message. In XML it has no name to be kept under.
        others: object = self._api.syntax == "json"
        properties, required = {}, []
        for field in record.fields:
            own = self._named.names.members[record.key][field.id]
            if field.role is ir.Role.OTHER_MEMBERS:
                others = self._of(field.type)["additionalProperties"]
                continue
            key = field.name if field.role is ir.Role.MEMBER else own
            self.field_names |= {f"{name}.{key}": own} if key != own else {}
            properties[key] = self._field(field)
            required += [key] if field.required else []
        described = {"description": record.doc} if record.doc else {}
        members = {"properties": properties, "required": required, "additionalProperties": others}
        return {"type": "object", **described, **members}

    def _field(self, field: ir.Field) -> Schema:
        notes: Schema = {"description": prose.described(self._api, field) or None}
        notes["repr"] = False if self._named.is_secret(field) else None
        schema = self._of(field.type)
        if is_never_none(field) and not field.required:
            schema = schema | {"default": [], "minItems": None}
        return _given(schema | notes)

    def _of(self, type_: ir.Type) -> Schema:
        match type_ := self._api.resolve(type_):
            case ir.Scalar():
                return self._scalar(type_)
            case ir.Ref(key) if self._api.record(type_):
                return {"$ref": f"#/$defs/{self._named.names.types[key]}"}
            case ir.Ref(key):
                return self._own("models", self._named.names.types[key])
            case ir.ListOf() | ir.Words():
                counts = {"minItems": type_.min_items or None, "maxItems": type_.max_items}
                return {"type": "array", "items": self._of(type_.item), **_given(counts)}
            case ir.MapOf():
                return {"type": "object", "additionalProperties": self._of(type_.item)}
            case ir.Anything():
                return self._own("core.model", "XmlElement") if self._api.syntax == "xml" else {}
        options = [self._of(part) for part in ir.parts_of(type_)]
        if self._api.is_discriminated(type_):
            options.append(self._own("core.json.views", "Unlisted"))
        if isinstance(type_, ir.Elements):
            options += [self._of(ir.Anything())] if type_.wildcard else []
            options += [{"type": "string"}] if type_.mixed else []
        return {"anyOf": options + [{"type": "null"}] * isinstance(type_, ir.Nullable)}

    def _own(self, module: str, name: str) -> Schema:
        return {"type": "string", "customTypePath": f"{module}.{name}"}

    def _scalar(self, scalar: ir.Scalar) -> Schema:
        """With the limits that pydantic checks exactly. `encode` checks them all."""
        if scalar.kind in _TIMES:
            return self._own("core.json.views", _TIMES[scalar.kind])
        limits: Schema = {
            "minimum": _number(scalar.minimum),
            "maximum": _number(scalar.maximum),
            "exclusiveMinimum": _number(scalar.above),
            "exclusiveMaximum": _number(scalar.below),
        }
        if scalar.kind is ir.Kind.TEXT and scalar.whitespace == "preserve":
            limits |= {"minLength": scalar.min_length or None, "maxLength": scalar.max_length}
            limits["pattern"] = self._pattern(scalar.patterns[0]) if scalar.patterns else None
        if scalar.allowed and scalar.kind in (ir.Kind.TEXT, ir.Kind.INTEGER, ir.Kind.BOOLEAN):
            literals = [scalar_literal(scalar.kind, text) for text in scalar.allowed]
            limits = {"enum": [ast.literal_eval(literal) for literal in literals]}
        return _SCALARS[scalar.kind] | _given(limits)

    def _pattern(self, pattern: ir.Pattern) -> str:
        """FastAPI publishes it, so it keeps JSON Schema's spelling where Python reads that too."""
        with suppress(re.error, Warning), warnings.catch_warnings(action="error"):
            if self._api.syntax == "json":
                return re.compile(pattern.source).pattern
        return pattern.regex


def _number(bound: Decimal | None) -> float | None:
    """None for a bound that a float would change."""
    if bound is None or not bound.is_finite():
        return None
    if bound == bound.to_integral_value():
        return int(bound)
    return float(bound) if Decimal(str(float(bound))) == bound else None


def _given(keywords: Schema) -> Schema:
    return {name: value for name, value in keywords.items() if value is not None}
