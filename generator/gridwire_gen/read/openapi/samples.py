"""Defaults and examples. Neither is ever sent, so one that does not fit is only a warning."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...errors import InputError
from .document import Object, json_type, shown
from .flaws import Flaws
from .keywords import EXAMPLES, wire_text
from .references import followed
from .validating import validator_of


def check_samples(document: Object, nodes: Sequence[Object], flaws: Flaws) -> None:
    """Examples move to `EXAMPLES`, as texts. A default that does not fit is taken out."""
    for node in nodes:
        examples = [("example", node.pop("example", None))]
        if isinstance(listed := node.pop("examples", None), list):
            examples += [("examples", example) for example in listed]
        values = [v for _, given in examples for v in (given if type(given) is list else [given])]
        if texts := [text for text in map(wire_text, values) if text]:
            node[EXAMPLES] = texts
        if flaws.at(node) or flaws.reached_from(node, *node):
            continue
        schema = followed(document, node.get("schema", node))
        declared = schema.get("type", []) if isinstance(schema, Object) else []
        types = [declared] if isinstance(declared, str) else declared
        for key, example in examples:
            if types and example is not None and not _is_of(example, types):
                cause = f"the example {shown(example)} is not of type {' or '.join(types)}"
                flaws.warn(node, key, cause)
        if "default" in node and (misfit := _misfit(document, node)):
            cause = f"the default {shown(node.pop('default'))} does not fit: {misfit}"
            flaws.warn(node, "default", cause, "it is ignored")


def _is_of(value: object, types: Sequence[str]) -> bool:
    name = json_type(value)
    if name == "number" and value == int(value):  # type: ignore[call-overload]
        name = "integer"
    return name in types or (name == "integer" and "number" in types)


def _misfit(document: Object, schema: Object) -> str | None:
    if schema["default"] is None and schema.get("nullable"):
        return None
    validator = validator_of(document, schema)
    try:
        return next((error.message for error in validator.iter_errors(schema["default"])), None)
    except (InputError, RecursionError, ArithmeticError, re.error):
        return None
