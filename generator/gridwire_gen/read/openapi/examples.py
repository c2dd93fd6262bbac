"""The examples that an OpenAPI document gives for its bodies and its named schemas.

They are read from the files as written, since the bundle leaves them out.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from ...errors import InputError, Position
from ...inputs.config import ApiConfig
from ..sources import Sources
from .document import Object, load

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
    return _Finder(config).find()


class _Finder:
    def __init__(self, config: ApiConfig) -> None:
        self._entry = config.schema
        self._sources = Sources(config)
        self._files: dict[Path, Any] = {}

    def find(self) -> Iterator[Given]:
        document = self._file(self._entry)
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
            if not (isinstance(node, Object) and isinstance(node.get("$ref"), str)):
                return node
            address, _, pointer = node["$ref"].partition("#")
            try:
                file = self._sources.locate(address, node.base, node.position) if address else None
                node = self._file(file or node.base)
            except InputError:
                return None
            for step in unquote(pointer).split("/")[1:]:
                name = step.replace("~1", "/").replace("~0", "~")
                node = node.get(name) if isinstance(node, Object) else None
        return None

    def _file(self, file: Path) -> Any:
        if file not in self._files:
            self._files[file] = load(self._sources.read(file, None), file)
        return self._files[file]
