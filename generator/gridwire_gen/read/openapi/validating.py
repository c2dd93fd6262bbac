"""Has jsonschema judge a value by one of the document's schemas."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from jsonschema import Draft202012Validator, FormatChecker, ValidationError, validators

from .. import patterns
from .document import Object
from .references import followed, referred

_BASE64 = re.compile(r"(?:[\w+/]{4})*(?:[\w+/]{2}==|[\w+/]{3}=)?", re.ASCII)
_STANDARD = Draft202012Validator.VALIDATORS
_FORMATS = FormatChecker(
    Draft202012Validator.FORMAT_CHECKER.checkers.keys() & FormatChecker.checkers
)
_FORMATS.checks("int32")(lambda value: type(value) is not int or -(2**31) <= value < 2**31)
_FORMATS.checks("int64")(lambda value: type(value) is not int or -(2**63) <= value < 2**63)
_FORMATS.checks("byte")(lambda value: type(value) is not str or bool(_BASE64.fullmatch(value)))


def validator_of(document: Object, schema: Object, unwanted: str = "") -> Any:
    """A member marked `unwanted`, as "readOnly" is in a request, is not required nor allowed."""

    def reference(validator: Any, _: str, value: Any, node: Object) -> Iterator[ValidationError]:
        if (target := referred(document, node)) is not node:
            yield from validator.descend(value, target)

    def pattern(_: Any, source: str, value: Any, node: Object) -> Iterator[ValidationError]:
        regex = patterns.from_ecma(source, node.position).regex
        if isinstance(value, str) and not re.search(regex, value):
            yield ValidationError(f"{value!r} does not match {source}")

    def bound(keyword: str) -> Any:
        def check(validator: Any, limit: Any, value: Any, node: Object) -> Any:
            if isinstance(limit, bool):
                limit = node.get(keyword.removeprefix("exclusive").lower()) if limit else None
            return () if limit is None else _STANDARD[keyword](validator, limit, value, node)

        return check

    def type_(validator: Any, types: Any, value: Any, node: Object) -> Any:
        is_allowed = value is None and node.get("nullable")
        return () if is_allowed else _STANDARD["type"](validator, types, value, node)

    def required(validator: Any, names: list[str], value: Any, node: Object) -> Any:
        members = node.get("properties", {})
        names = [name for name in names if not is_unwanted(members.get(name))]
        return _STANDARD["required"](validator, names, value, node)

    def is_unwanted(member: Any) -> bool:
        nodes = (member, followed(document, member))
        return any(isinstance(node, Object) and node.get(unwanted) for node in nodes)

    own = {keyword: bound(keyword) for keyword in ("exclusiveMinimum", "exclusiveMaximum")}
    own |= {"type": type_, "required": required, "pattern": pattern}
    own[unwanted] = lambda _, is_marked, *__: [ValidationError(f"is {unwanted}")] * is_marked
    # With these two replaced, the validator has no way to fetch anything.
    own |= {"$ref": reference, "$dynamicRef": lambda *_: ()}
    kind = validators.extend(Draft202012Validator, own)  # type: ignore[no-untyped-call]
    return kind(schema, format_checker=_FORMATS)
