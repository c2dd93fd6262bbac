"""The bodies of requests and replies: JSON, its twins in other formats, forms, texts and bytes."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from contextlib import nullcontext
from typing import Literal

from ... import ir
from ...errors import InputError
from ...inputs.config import ApiConfig
from ..problems import Problems
from .document import Object
from .flaws import OVERLAY, Flaws, meaning_of, objects_in
from .forms import form_fields
from .keywords import Origin, Schema
from .media_types import is_form, is_json, is_media_type, is_text
from .parts import json_types
from .schemas import Schemas

Side = Literal["request", "success", "failure"]


def forgive_waived_bodies(document: Object, flaws: Flaws, waive: Collection[str]) -> None:
    """A body that may travel as bytes needs no schema, so a flaw in it costs no operation."""
    if not flaws:
        return
    contents = [n["content"] for n in objects_in(document) if isinstance(n.get("content"), Object)]
    for name, node in (item for content in contents for item in content.items()):
        if f"{name} body" in waive and not is_json(name) and isinstance(node, Object):
            for problem in flaws.reached_from(node, "schema"):
                at = problem.position or node.position
                flaws.problems.warn(at, problem.cause, f"the {name} body is waived")
                node["schema"] = Object(node.position_of("schema"), [("type", "object")])


class Bodies:
    def __init__(
        self, document: Object, schemas: Schemas, problems: Problems, config: ApiConfig
    ) -> None:
        self._document = document
        self._schemas = schemas
        self._problems = problems
        self._config = config

    def of_request(
        self, content: Object, place: Origin
    ) -> tuple[tuple[ir.Body, ...], list[ir.Parameter]]:
        """The bodies, and the fields of the form among them."""
        as_json = [node.get("schema") for name, node in content.items() if is_json(name)]
        forms = [n for n, c in content.items() if is_form(n) and c.get("schema") not in as_json]
        name = next(iter(forms), "")
        is_waived = f"{name} body" in self._config.waive
        fields: list[ir.Parameter] = []
        with self._problems.covered_by(f"{name} body") if is_waived else nullcontext():
            if node := content.get(name):
                fields = form_fields(self._schemas, self._schema(node, place), node, name)
        if not fields:
            return self.of(content, place, "request"), []
        if is_waived and not as_json:
            # Its waiver lets the caller give the form as bytes, too.
            return (*self.of(content, place, "request"), ir.Body(name, "form")), fields
        others = content.with_members(
            (other, described)
            for other, described in content.items()
            if not (is_form(other) and described.get("schema") == content[name]["schema"])
        )
        return (*self.of(others, place, "request"), ir.Body(name, "form")), fields

    def of(self, content: Object, place: Origin, side: Side) -> tuple[ir.Body, ...]:
        inline = [
            node["schema"]
            for node in content.values()
            if "schema" in node
            and not (node["schema"] is not True and "$ref" in (node["schema"] or ()))
        ]
        is_one_schema = all(schema == inline[0] for schema in inline)
        bodies: list[ir.Body] = []
        twins: list[ir.Body] = []
        for media_type, node in content.items():
            if not is_media_type(media_type):
                cause = f"{media_type!r} is not a media type"
                raise InputError(content.position_of(media_type), cause, OVERLAY)
            below = place if is_one_schema else place.below(media_type.partition("/")[2])
            type_ = self._type(media_type, self._schema(node, below))
            if type_ == "structured" and any(map(is_json, content)):
                # A request can say it all in JSON, and an error keeps its body in any format.
                twins += [ir.Body(media_type, "text" if is_text(media_type) else "bytes", True)]
                continue
            if type_ == "structured":
                meaning = meaning_of(self._document, content, media_type)
                self._problems.unsupported(f"{media_type} body", node.position, meaning)
            if type_ != "empty":
                # A variant never takes the place of a key that the schema spells out.
                names = (media_type, *(v for v in self._variants(media_type) if v not in content))
                bodies += [ir.Body(n, "bytes" if type_ == "structured" else type_) for n in names]
        # The first is the default, so the twins come last.
        bodies += twins if side == "success" else []
        return tuple({body.media_type: body for body in bodies}.values())

    def _schema(self, node: Object, place: Origin) -> Schema:
        return self._schemas.parts.schema(node.get("schema", True), place, node.position)

    def _type(
        self, media_type: str, schema: Schema
    ) -> ir.Type | Literal["text", "bytes", "empty", "structured"]:
        """A structured body has a schema, but a format that no codec reads."""
        parts = self._schemas.parts.of([schema])
        types = json_types(parts)
        is_binary = any(part.keywords.format == "binary" for part in parts)
        if types == ["string"] and any(part.keywords.maxLength == 0 for part in parts):
            return "empty"
        is_structured = types != ["string"] and any(p.says_more_than() for p in parts)
        if not is_binary and (is_json(media_type) or ("*" in media_type and is_structured)):
            return self._schemas.type_of([schema], schema.place)
        if is_structured:
            return "structured"
        return "text" if not is_binary and (types or media_type.startswith("text/")) else "bytes"

    def _variants(self, media_type: str) -> Iterator[str]:
        """The media type with each value that api.toml allows for its parameters."""
        variants = [media_type]
        for name, values in self._config.media_type_parameters.items():
            pattern = re.compile(rf"(;\s*{re.escape(name)}=)[^;]*")
            splits = [(v, pattern.search(v)) for v in variants]
            variants += [
                v[: m.end(1)] + value + v[m.end() :] for v, m in splits if m for value in values
            ]
        return iter(dict.fromkeys(variants))
