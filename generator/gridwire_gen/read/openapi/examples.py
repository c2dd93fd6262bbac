"""The examples that an OpenAPI document gives for its bodies and its named schemas.

They are read from the files as written, since the bundle leaves them out.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import msgspec

from ...errors import InputError, Position
from ...inputs.config import ApiConfig
from ..sources import Sources
from .document import Object, load
from .references import Resolver, is_reference

_LONGEST_CHAIN = 50


@dataclass(frozen=True)
class Given:
    value: object
    position: Position
    schema: str | None = None
    """The name of the schema that it illustrates. The rest is for an operation's body."""
    method: str = ""
    path: str = ""
    status: str | None = None
    """None for a request."""
    media_type: str = ""


def examples_in(config: ApiConfig) -> Iterator[Given]:
    sources = Sources(config)
    document = load(sources.read(config.schema, None), config.schema)
    return _Finder(Resolver(sources, document, {})).find(document)


@dataclass(frozen=True)
class _Finder:
    resolver: Resolver

    def find(self, document: Object) -> Iterator[Given]:
        schemas = self._objects(document, "definitions")
        schemas |= self._objects(self._followed(document.get("components")), "schemas")
        for name, schema in schemas.items():
            for value, position in self._examples(schema):
                yield Given(value, position, schema=name)
        for path, item in self._objects(document, "paths").items():
            for method, operation in self._objects({"item": item}, "item").items():
                bodies: dict[str | None, Any] = {None: self._followed(operation.get("requestBody"))}
                bodies |= self._objects(operation, "responses").items()
                for status, body in bodies.items():
                    for media_type, value, position in self._of_body(body):
                        yield Given(value, position, None, method, path, status, media_type)

    def _of_body(self, body: Any) -> Iterator[tuple[str, object, Position]]:
        for media_type, content in self._objects(body, "content").items():
            yield from ((media_type, *found) for found in self._examples(content))
        # Swagger 2.0 lists a reply's examples by media type.
        if isinstance(body, Object) and isinstance(listed := body.get("examples"), Object):
            yield from ((kind, value, listed.position_of(kind)) for kind, value in listed.items())

    def _examples(self, holder: Object) -> Iterator[tuple[object, Position]]:
        if (example := self._followed(holder.get("example"))) is not None:
            yield example, holder.position_of("example")
        if isinstance(holder.get("examples"), list):
            yield from ((value, holder.position_of("examples")) for value in holder["examples"])
        for named in self._objects(holder, "examples").values():
            if (value := self._followed(named.get("value"))) is not None:
                yield value, named.position_of("value")

    def _objects(self, holder: Any, key: str) -> dict[str, Object]:
        members = self._followed(holder.get(key)) if isinstance(holder, dict) else None
        pairs = members.items() if isinstance(members, Object) else ()
        return {name: found for name, n in pairs if isinstance(found := self._followed(n), Object)}

    def _followed(self, node: Any) -> Any:
        """What a `$ref` leads to. None if that was never published."""
        for _hop in range(_LONGEST_CHAIN):
            if not is_reference(node):
                return node
            try:
                _, node = self.resolver.resolve(node["$ref"], node.base, node.position)
            except (InputError, RecursionError):
                return None
        return None


def as_json(value: object, *, is_body: bool = True) -> bytes:
    # Publishers often paste a whole body in as one string.
    if is_body and isinstance(value, str) and value.lstrip().startswith(("{", "[")):
        return value.encode(errors="replace")
    try:
        return msgspec.json.Encoder(decimal_format="number").encode(value)
    except UnicodeEncodeError:
        return json.dumps(value, default=str).encode()
