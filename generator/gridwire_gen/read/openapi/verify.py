"""Checks the document with openapi-spec-validator, and takes out all that it objects to.

A flaw that cannot change a message is a warning. Any other is kept with the object that has it.
Every version is held to the schema of 3.2, which allows what the earlier ones do, and whose errors
name one key each.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from copy import deepcopy
from decimal import Decimal
from typing import Any, NamedTuple

from jsonschema.exceptions import ValidationError
from openapi_spec_validator import OpenAPIV32SpecValidator, schemas
from openapi_spec_validator.schemas.backend import get_validator_for
from openapi_spec_validator.validation.keywords import KeywordValidator

from ...errors import Position
from .document import Object, json_type, plain_value, shown
from .flaws import Flaws
from .vocabulary import JSON_TYPES, MARKS, is_without_effect, meant_key

_LONGEST_CAUSE = 200
_WRONG_TYPE = "is not of type"
_FLAGS = {"yes": True, "on": True, "no": False, "off": False}
"""As YAML 1.1 has them."""
_MISREPORTED = re.compile(r"(0[0-9]+|\+[0-9]+|)_*")
"""In an error's path, the validator turns the key "01" into 1 and leaves out the key "".
It is shown such keys with one more underscore."""
_TEXT = {"type": "string"}
# The official schema leaves each Schema Object to JSON Schema, and these are OpenAPI's additions.
_SCHEMA_OBJECT = {
    "$dynamicAnchor": "meta",
    "$ref": "https://json-schema.org/draft/2020-12/schema",
    "properties": {
        **{mark: {"type": "boolean"} for mark in MARKS},
        "externalDocs": {"$ref": "#/$defs/external-documentation"},
        "xml": {"type": "object"},
        "discriminator": {
            "type": "object",
            "required": ["propertyName"],
            "properties": {
                "propertyName": _TEXT,
                "mapping": {"type": "object", "additionalProperties": _TEXT},
            },
        },
    },
}


def _structure_validator() -> Any:
    official = deepcopy(dict(schemas.schema_v32))
    official["$defs"]["schema"] = _SCHEMA_OBJECT
    # Any name will do for a component, and `responses` may list none.
    del official["$defs"]["components"]["patternProperties"]
    del official["$defs"]["responses"]["minProperties"], official["$defs"]["responses"]["if"]
    return get_validator_for(official)


class _Skipped(KeywordValidator):
    def __call__(self, _: object) -> Sequence[ValidationError]:
        return ()


class _SpecValidator(OpenAPIV32SpecValidator):
    """The library's validator, without its walk through paths and schemas.

    That walk names no lines, fetches remote references, and takes exponential time on nested
    `allOf`s. endpoints.py and samples.py check parameters, operation ids and defaults instead.
    """

    schema_validator = _structure_validator()
    keyword_validators = OpenAPIV32SpecValidator.keyword_validators | dict.fromkeys(
        ("paths", "components"), _Skipped
    )


class _Slot(NamedTuple):
    """The value is the holder's member `key`, or an item of the list that this member is."""

    holder: Object
    key: str
    container: Any
    step: str | int
    value: Any

    @property
    def position(self) -> Position:
        is_item = isinstance(self.step, int) and isinstance(self.value, Object)
        return self.value.position if is_item else self.holder.position_of(self.key)


def verify(document: Object, flaws: Flaws) -> None:
    _Verifier(document, flaws).run()


class _Verifier:
    def __init__(self, document: Object, flaws: Flaws) -> None:
        self._document = document
        self._flaws = flaws
        self._hidden: dict[int, object] = {}
        """Flawed objects, which the validator is not shown again."""
        self._reduced: dict[int, object] = {}
        """Objects that have lost a flawed member. That they now lack it is no news."""

    def run(self) -> None:
        if "info" not in self._document:
            self._flaws.problems.warn(self._document.position, "the document has no info")
        self._repair()
        for error in _SpecValidator(self._shown_to_validator()).iter_errors():
            self._flaws.warn(self._document, "tags", error.message)

    def _repair(self) -> None:
        structure = _SpecValidator.schema_validator
        while errors := list(structure.iter_errors(self._shown_to_validator())):
            strays = [e for e in errors if e.message.startswith("Unevaluated properties")]
            # A key counts as stray too while its object is wrong in another way.
            if others := [error for error in errors if error not in strays]:
                # One error for each place, and a wrong type before all others.
                others.sort(key=lambda error: _WRONG_TYPE in error.message)
                placed = {tuple(error.path): (error, self._slot(error.path)) for error in others}
                reduced = set(self._reduced)
                for path, (error, slot) in placed.items():
                    self._settle(error, path, slot, id(slot.value) in reduced)
            else:
                for error, slot in [(error, self._slot(error.path)) for error in strays]:
                    self._take_out_strays(error, slot.value)

    def _shown_to_validator(self) -> Any:
        plain = self._as_json(self._document)
        plain.pop("swagger", None)
        return {"info": {"title": "", "version": ""}, "paths": {}, **plain, "openapi": "3.2.0"}

    def _as_json(self, node: Any) -> Any:
        if isinstance(node, Object):
            return {
                _padded(key): self._as_json(value)
                for key, value in node.items()
                if id(value) not in self._hidden
                and not (isinstance(value, bool) and key.startswith("exclusiveM"))
            }
        if isinstance(node, list):
            return [self._as_json(item) for item in node if id(item) not in self._hidden]
        return float(node) if isinstance(node, Decimal) else node

    def _slot(self, path: Sequence[str | int]) -> _Slot:
        slot = _Slot(self._document, "", None, "", self._document)
        for step in path:
            node = slot.value
            if isinstance(node, Object):
                key = str(step)[:-1] if _MISREPORTED.fullmatch(str(step)) else str(step)
                slot = _Slot(node, key, node, key, node[key])
            else:
                visible = [item for item in node if id(item) not in self._hidden]
                slot = _Slot(slot.holder, slot.key, node, int(step), visible[int(step)])
        return slot

    def _settle(
        self, error: ValidationError, path: Sequence[str | int], slot: _Slot, is_known: bool
    ) -> None:
        message = error.message.partition("\n")[0]
        cause = _cause(message, slot)
        meant = _meant(slot.value, message) if slot.step == slot.key != "$ref" else None
        if meant is not None:
            self._flaws.problems.warn(slot.position, cause, f"it is read as {shown(meant)}")
            slot.container[slot.step] = meant
            return
        # A key with nothing after it says nothing.
        is_harmless = is_without_effect(path) or slot.value is None
        if not is_known:
            self._flaws.note(slot.holder, slot.key, slot.position, cause, is_harmless)
        if slot.value is not None:
            self._reduced[id(slot.holder)] = slot.holder
        if isinstance(slot.value, Object) and _WRONG_TYPE not in message and not is_harmless:
            self._hidden[id(slot.value)] = slot.value
        elif _is_named(path) and not is_without_effect(path):
            slot.container[slot.step] = empty = Object(slot.position)
            self._hidden[id(empty)] = empty
        elif isinstance(slot.container, list):
            slot.container[:] = [item for item in slot.container if item is not slot.value]
        else:
            slot.container.pop(slot.step, None)

    def _take_out_strays(self, error: ValidationError, node: Object) -> None:
        message = error.message.partition("\n")[0]
        keys = [key for key in node if f"'{_padded(key)}'" in message or repr(key) in message]
        if not keys:
            self._hidden[id(node)] = node
        for key in keys:
            if not is_without_effect(error.path) and (meant := meant_key(key)):
                why = f"did you mean {meant}?"
                self._flaws.problems.unsupported(key, node.position_of(key), why=why)
            else:
                self._flaws.warn(node, key, f"{key} has no meaning here")
            del node[key]


def _padded(key: str) -> str:
    return f"{key}_" if _MISREPORTED.fullmatch(key) else key


def _is_named(path: Sequence[str | int]) -> bool:
    """Whether it is a path, an operation, a component or a member, whose name must not vanish."""
    is_part = len(path) == 3 and (path[0] == "components" or path[2] not in ("parameters", "$ref"))
    return path[-2:-1] in (("properties",), ("paths",)) or is_part


def _cause(message: str, slot: _Slot) -> str:
    subject = slot.key if isinstance(slot.step, str) else f"an item of {slot.key}"
    if slot.key == "type" and "schemas" in message:
        return f"type is {shown(slot.value)}, and not one of {', '.join(JSON_TYPES)}"
    if isinstance(slot.value, Object) and slot.value.keys() >= {"schema", "content"}:
        return f"{subject} has both schema and content"
    if len(message) > _LONGEST_CAUSE:
        message = f"{message[: _LONGEST_CAUSE // 3]} ... {message[-_LONGEST_CAUSE // 2 :]}"
    return f"{subject} is not valid OpenAPI: {message}"


def _meant(value: Any, message: str) -> Any:
    """The value with its quotes taken off or put on, if that gives it the type that it lacks."""
    wanted = re.findall(r"\w+", message.rpartition(_WRONG_TYPE)[2])
    wanted += ["integer"] * ("number" in wanted)
    if _WRONG_TYPE not in message or type(value) not in (str, int, Decimal):
        return None
    meant = _FLAGS.get(value.lower(), plain_value(value)) if isinstance(value, str) else str(value)
    return meant if json_type(meant) in wanted else None
