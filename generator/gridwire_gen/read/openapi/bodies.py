"""The bodies of requests and replies: JSON, its twins in other formats, forms, texts and bytes."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from contextlib import nullcontext
from typing import Literal

from ... import ir
from ...inputs.config import ApiConfig
from .document import Object, objects_in
from .endpoints import Endpoint
from .flaws import Flaws
from .forms import form_fields
from .keywords import Place, Schema
from .media_types import is_form, is_json, is_media_type, is_text
from .parts import is_binary, json_types
from .references import followed, is_reference, name_in
from .schemas import Schemas


def excuse_waived_bodies(document: Object, flaws: Flaws, waive: Collection[str]) -> None:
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
    def __init__(self, schemas: Schemas, flaws: Flaws, config: ApiConfig) -> None:
        self._schemas = schemas
        self._flaws = flaws
        self._config = config

    def of_request(
        self, content: Object, place: Place
    ) -> tuple[tuple[ir.Body, ...], list[ir.Parameter]]:
        """The bodies, and the fields of the form among them."""
        as_json = [node.get("schema") for name, node in content.items() if is_json(name)]
        forms = [n for n, c in content.items() if is_form(n) and c.get("schema") not in as_json]
        name = next(iter(forms), "")
        is_waived = f"{name} body" in self._config.waive
        fields: list[ir.Parameter] = []
        with self._flaws.problems.covered_by(f"{name} body") if is_waived else nullcontext():
            if node := content.get(name):
                fields = form_fields(
                    self._schemas, self._flaws, self._schema(node, place), node, name
                )
        if not fields:
            return self.of(content, place), []
        # The form's waiver lets the caller give it as bytes, too.
        if as_json or not is_waived:
            content = content.with_members(
                (other, described)
                for other, described in content.items()
                if not (is_form(other) and described.get("schema") == content[name]["schema"])
            )
        return (*self.of(content, place), ir.Body(name, "form")), fields

    def of(self, content: Object, place: Place, *, with_twins: bool = False) -> tuple[ir.Body, ...]:
        """A twin is a JSON body in another format."""
        schemas = [node["schema"] for node in content.values() if "schema" in node]
        inline = [schema for schema in schemas if not is_reference(schema)]
        is_one_schema = all(schema == inline[0] for schema in inline)
        bodies: list[ir.Body] = []
        twins: list[ir.Body] = []
        for media_type, node in content.items():
            if not is_media_type(media_type):
                raise content.error(media_type, f"{media_type!r} is not a media type")
            below = place if is_one_schema else place.below(media_type.partition("/")[2])
            type_ = self._type(media_type, self._schema(node, below))
            if type_ == "structured" and any(map(is_json, content)):
                # A request can say it all in JSON, and an error keeps its body in any format.
                twins += [ir.Body(media_type, "text" if is_text(media_type) else "bytes", True)]
                continue
            if type_ == "structured":
                meaning = self._flaws.meaning_of(content, media_type)
                self._flaws.problems.unsupported(f"{media_type} body", node.position, meaning)
            if type_ != "empty":
                # A variant never takes the place of a key that the schema spells out.
                names = (media_type, *(v for v in self._variants(media_type) if v not in content))
                bodies += [ir.Body(n, "bytes" if type_ == "structured" else type_) for n in names]
        # The first is the default, so the twins come last.
        bodies += twins if with_twins else []
        return tuple({body.media_type: body for body in bodies}.values())

    def _schema(self, node: Object, place: Place) -> Schema:
        return self._schemas.parts.schema(node.get("schema", True), place, node.position)

    def _type(
        self, media_type: str, schema: Schema
    ) -> ir.Type | Literal["text", "bytes", "empty", "structured"]:
        """A structured body has a schema, but a format that no codec reads."""
        parts = self._schemas.parts.of([schema])
        types = json_types(parts)
        if types == ["string"] and any(part.keywords.maxLength == 0 for part in parts):
            return "empty"
        is_structured = types != ["string"] and any(p.says_more_than() for p in parts)
        is_json_body = is_json(media_type) or ("*" in media_type and is_structured)
        if is_json_body and not is_binary(parts):
            return self._schemas.type_of([schema], schema.place)
        if is_structured:
            return "structured"
        is_textual = types or media_type.startswith("text/")
        return "text" if is_textual and not is_binary(parts) else "bytes"

    def _variants(self, media_type: str) -> list[str]:
        """The media type with each value that api.toml allows for its parameters."""
        variants = [media_type]
        for name, values in self._config.media_type_parameters.items():
            pattern = re.compile(rf"(;\s*{re.escape(name)}=)[^;]*")
            splits = [(v, pattern.search(v)) for v in variants]
            variants += [
                v[: m.end(1)] + value + v[m.end() :] for v, m in splits if m for value in values
            ]
        return variants


def wrap_replies(document: Object, endpoints: Iterable[Endpoint]) -> None:
    """`wrapped` in api.toml: put each result inside one member that is named after its schema."""
    for endpoint in endpoints:
        responses = endpoint.item[endpoint.method].get("responses", {})
        for status in [s for s in responses if s.startswith("2")] or responses.keys() & {"default"}:
            content = followed(document, responses[status]).get("content", {})
            for media_type, holder in content.items():
                schema = holder.get("schema")
                if (is_json(media_type) or "*" in media_type) and is_reference(schema):
                    name = name_in(schema["$ref"])
                    members = Object(schema.position, [(name, schema)])
                    wrapper = {"type": "object", "required": [name], "properties": members}
                    holder["schema"] = Object(schema.position, wrapper.items())
