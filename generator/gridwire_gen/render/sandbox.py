"""The logins, examples and reply headers for the sandbox of an API that has no hand-written one."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import suppress

from .. import ir
from ..errors import InputError
from ..project import NamedApi
from ..read.patterns import from_ecma
from .literals import call, dict_of, string, strings, tuple_of

_FRAMING = ("content-type", "content-length", "content-encoding", "transfer-encoding")
_BOUNDS = {"minimum": "minimum", "maximum": "maximum"}
_BOUNDS |= {"exclusiveMinimum": "above", "exclusiveMaximum": "below"}
_LENGTHS = {"minLength": "min_length", "maxLength": "max_length"}
_FIXED = {"boolean": "true", "date": "2027-01-04", "date-time": "2027-01-04T00:00:00Z"}


def declared(named: NamedApi) -> dict[str, str | None]:
    """The values that `sandbox.py.jinja` writes, as Python."""
    api = named.api
    logins = {o.name: [[c.scheme for c in way] for way in o.logins] for o in api.rest_operations}
    logins |= {o.name: [list(o.policy.needs)] for o in api.soap_operations}
    users: dict[str, list[str]] = {}
    for name, ways in logins.items():
        if all(ways):
            users.setdefault(str(tuple_of(str(strings(way)) for way in ways)), []).append(name)
    written = ", ".join(f"{ways}: {strings(names)}" for ways, names in users.items())
    return {
        "logins": f"{{{written}}}",
        "examples": tuple_of(_examples(named)),
        "reply_headers": tuple_of(each for o in api.rest_operations for each in _headers(o)) or "",
    }


def _headers(operation: ir.RestOperation) -> Iterator[str]:
    """Only the required ones, since a made-up value of another could mislead a client."""
    for reply, header in ((r, header) for r in operation.replies for header in r.headers):
        if header.required and header.name.lower() not in _FRAMING:
            place = ", ".join(map(string, (operation.name, reply.status, header.name)))
            yield f"({place}, {_scalar(header, operation)})"


def _scalar(header: ir.ReplyHeader, operation: ir.RestOperation) -> str:
    own = {key: json.loads(value, parse_constant=str) for key, value in header.keywords}
    # One item is a list too.
    given = {k.removeprefix("items "): v for k, v in own.items() if k.startswith("items ")} or own
    kind, form = str(given.get("type")), str(given.get("format", ""))
    listed = [given.get("const"), *given.get("enum", ()), _FIXED.get(kind), _FIXED.get(form)]
    for value in (each for each in listed if each is not None):
        return call("Text", allowed=strings([value if type(value) is str else json.dumps(value)]))
    is_number = "integer" in kind or "number" in kind
    names = _BOUNDS if is_number else _LENGTHS
    limits = {names[k]: str(v) for k, v in given.items() if k in names and type(v) in (int, float)}
    if is_number:
        return call("Integer", **limits)
    with suppress(KeyError, InputError):
        pattern = from_ecma(str(given["pattern"]), operation.position)
        limits["patterns"] = dict_of({pattern.source: string(pattern.regex)})
    return call("Text", format=string(form), **limits)


def _examples(named: NamedApi) -> Iterator[str]:
    """The OpenAPI document's own examples. A file beside it may be a recording, and never ships."""
    if named.api.syntax != "json" or not any("example" in text for text in named.files.values()):
        return
    if not named.config.schema.is_file():
        return  # A stored release, which is rendered only to be compared.
    # Imported on demand, as in `read`.
    from ..read.openapi.examples import as_json, examples_in

    by_place: dict[object, list[object]] = {}
    for given in examples_in(named.config):
        place = given.method.upper(), given.path, given.status, given.media_type
        key = named.api.schemas.get(given.schema) if given.schema else place
        by_place.setdefault(key, []).append(given.value)
    for operation in named.api.rest_operations:
        for reply, body in ((r, body) for r in operation.successes for body in r.bodies):
            place = operation.method, operation.path, reply.status, body.media_type
            for value in by_place.get(place) or by_place.get(body.type, []):
                is_text = isinstance(body.type, str) and isinstance(value, str)
                data = str(value).encode(errors="replace") if is_text else as_json(value)
                status = reply.status if reply.status.isdecimal() else "200"
                name, media_type = string(operation.name), string(body.media_type)
                yield call("Example", name, status, media_type, repr(data))
