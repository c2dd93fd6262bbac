"""Rewrites Swagger 2.0 as OpenAPI 3, and keeps the line of everything.

What is malformed is passed on as it is, for the validator to report.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ...errors import Problem
from .document import OVERLAY, Flaw, Object
from .media_types import MULTIPART, URL_ENCODED, is_form
from .references import referred
from .repairs import move_keywords_to_schema
from .vocabulary import METHODS

COMPONENTS = {
    "definitions": "schemas",
    "parameters": "parameters",
    "responses": "responses",
    "securityDefinitions": "securitySchemes",
}
"""Where each top-level key goes under `components`."""

STYLE = "x-gridwire-style"
"""For a collection format, which OpenAPI 3 has a style for only in some places."""

_JSON = ["application/json"]
_STYLES = {"csv": "form", "multi": "form"}
_DELIMITED = {"ssv": "spaceDelimited", "pipes": "pipeDelimited", "tsv": "tabDelimited"}
_FLOWS = {"application": "clientCredentials", "accessCode": "authorizationCode"}


def gather_components(document: Object) -> None:
    """The step before bundling."""
    moved = [(new, document.pop(old)) for old, new in COMPONENTS.items() if old in document]
    document["components"] = Object(document.position, moved)


def convert(document: Object) -> None:
    """The step after bundling."""
    components = document["components"]
    consumes = _texts(document.pop("consumes", None))
    produces = _texts(document.pop("produces", None)) or _JSON
    for item in _objects(document.get("paths")):
        shared = _take_body_parameters(document, item)
        for operation in _objects([item.get(method) for method in METHODS]):
            own = _take_body_parameters(document, operation)
            accepted = _texts(operation.pop("consumes", consumes))
            if parameters := list({str(p.get("name")): p for p in shared + own}.values()):
                operation["requestBody"] = _request_body(parameters, accepted)
            offered = _texts(operation.pop("produces", None)) or produces
            _convert_responses(document, operation.get("responses"), offered, offered != produces)
            operation.pop("schemes", None)
    parameters_by_name = components.get("parameters")
    for name in list(parameters_by_name) if isinstance(parameters_by_name, Object) else ():
        if _is_in_body(parameters_by_name[name]):
            del parameters_by_name[name]
    for parameter in _objects(parameters_by_name):
        _convert_parameter(parameter)
    _convert_responses(document, components.get("responses"), produces, False)
    for scheme in _objects(components.get("securitySchemes")):
        _convert_scheme(scheme)
    _convert_address(document)


def _take_body_parameters(document: Object, holder: Object) -> list[Object]:
    """Those that stay are converted."""
    listed = holder.get("parameters")
    if not isinstance(listed, list):
        return []
    holder["parameters"] = [p for p in listed if not _is_in_body(referred(document, p))]
    for parameter in _objects(holder["parameters"]):
        _convert_parameter(parameter)
    return [p for p in (referred(document, p) for p in listed) if _is_in_body(p)]


def _is_in_body(parameter: Any) -> bool:
    return isinstance(parameter, Object) and parameter.get("in") in ("body", "formData")


def _convert_parameter(parameter: Object) -> None:
    if "type" not in parameter or "schema" in parameter:
        return
    collection = str(parameter.pop("collectionFormat", "csv"))
    if parameter["type"] == "array" and (
        collection != "csv" or parameter.get("in") in ("query", "formData")
    ):
        if collection in _DELIMITED:
            parameter[STYLE] = _DELIMITED[collection]
        else:
            parameter["style"] = _STYLES.get(collection, collection)
        parameter["explode"] = collection == "multi"
    move_keywords_to_schema(parameter)


def _request_body(parameters: list[Object], media_types: list[str]) -> Object:
    first = parameters[0]
    body = first.with_members([("required", any(p.get("required") is True for p in parameters))])
    if all(parameter["in"] == "formData" for parameter in parameters):
        has_file = any(parameter.get("type") == "file" for parameter in parameters)
        media_types = [MULTIPART] if has_file else list(filter(is_form, media_types))
        media_types, content = media_types or [URL_ENCODED], _form(parameters)
    else:
        content = first.with_members([("schema", first.get("schema", True))])
        if len(parameters) > 1:
            position = parameters[1].position
            problem = Problem(position, "an operation can have only one body", OVERLAY)
            body.flaws["content"] = Flaw(problem)
    body["content"] = Object(first.position, [(name, content) for name in media_types or _JSON])
    return body


def _form(parameters: list[Object]) -> Object:
    position = parameters[0].position
    properties, encoding = Object(position), Object(position)
    for original in parameters:
        field, name = original.with_members(original.items()), str(original.get("name"))
        _convert_parameter(field)
        properties[name] = schema = field.get("schema", Object(field.position))
        if isinstance(schema, Object):
            schema.update({key: field[key] for key in ("description",) if key in field})
        if styling := [(key, field[key]) for key in ("style", STYLE, "explode") if key in field]:
            encoding[name] = field.with_members(styling)
    required = [str(p.get("name")) for p in parameters if p.get("required") is True]
    form = Object(
        position, [("type", "object"), ("properties", properties), ("required", required)]
    )
    return Object(position, [("schema", form), ("encoding", encoding)])


def _convert_responses(document: Object, responses: Any, types: list[str], unshare: bool) -> None:
    """`unshare` copies a shared response, which has the document's media types and not these."""
    for status, response in responses.items() if isinstance(responses, Object) else ():
        if unshare and isinstance(shared := referred(document, response), Object):
            responses[status] = response = shared.with_members(shared.items())
        if not isinstance(response, Object):
            continue
        if "schema" in response:
            content = response.with_members([("schema", response.pop("schema"))])
            response["content"] = Object(response.position, [(name, content) for name in types])
        for header in _objects(response.get("headers")):
            _convert_parameter(header)


def _convert_scheme(scheme: Object) -> None:
    if scheme.get("type") == "basic":
        scheme.update(type="http", scheme="basic")
    elif "flow" in scheme:
        name = str(scheme.pop("flow"))
        keys = [key for key in ("authorizationUrl", "tokenUrl", "scopes") if key in scheme]
        flow = scheme.with_members([(key, scheme.pop(key)) for key in keys])
        scheme["flows"] = Object(scheme.position, [(_FLOWS.get(name, name), flow)])


def _convert_address(document: Object) -> None:
    host, path = document.pop("host", None), document.pop("basePath", None) or ""
    schemes = _texts(document.pop("schemes", None)) or ["https"]
    urls = [f"{scheme}://{host}{path}" for scheme in schemes] if host else [path] * bool(path)
    document["servers"] = [Object(document.position, [("url", url)]) for url in urls]


def _objects(collection: Any) -> Iterator[Object]:
    members = collection.values() if isinstance(collection, Object) else collection
    if isinstance(collection, Object | list):
        yield from (member for member in members if isinstance(member, Object))


def _texts(value: Any) -> list[str]:
    return [text for text in (value if isinstance(value, list) else [value]) if type(text) is str]
