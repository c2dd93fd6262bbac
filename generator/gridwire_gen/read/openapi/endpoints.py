"""Finds the operations of a document, names them, and checks each against its path."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ...errors import Position, Problem
from .document import Object
from .flaws import Flaws
from .references import followed
from .vocabulary import METHODS

_TEMPLATE = re.compile(r"\{([^{}]*)\}")


@dataclass(frozen=True)
class Endpoint:
    """One method of one path. Without a method, a path whose operations cannot be known."""

    paths: Object
    path: str
    method: str
    operation_id: str = ""

    @property
    def item(self) -> Object:
        item: Object = self.paths[self.path]
        return item

    @property
    def name(self) -> str:
        words = _TEMPLATE.sub(r"by/\1", self.path).replace("/", " ")
        return self.operation_id or self.method + words

    @property
    def label(self) -> str:
        """What a waiver calls it."""
        return self.operation_id or f"{self.method.upper()} {self.path}".lstrip()

    @property
    def keys(self) -> tuple[str, ...]:
        """The members of the path item that bear on it."""
        return (self.method, "parameters", "$ref")

    def fixes(self, name: str) -> bool:
        """Whether the path has a query that gives this parameter its value."""
        pairs = self.path.partition("#")[0].partition("?")[2].split("&")
        return any(pair.startswith(f"{name}=") and "{" not in pair for pair in pairs)

    def flaws(self, flaws: Flaws) -> list[Problem]:
        return flaws.at(self.paths, self.path) + flaws.reached_from(self.item, *self.keys)

    def parameters(self, document: Object) -> list[Object]:
        """As they are written, perhaps as references. The operation's replace those of its path."""
        listed = [*self.item.get("parameters", []), *self.item[self.method].get("parameters", [])]
        return list({_identity(followed(document, node)): node for node in listed}.values())


def endpoints_of(document: Object, flaws: Flaws) -> list[Endpoint]:
    endpoints = list(_with_unique_ids(list(_listed(document, flaws)), flaws))
    names: dict[str, Endpoint] = {}
    for endpoint in (endpoint for endpoint in endpoints if endpoint.method):
        item, method = endpoint.item, endpoint.method
        for position, cause in _parameter_flaws(document, endpoint, flaws):
            flaws.note(item, method, position, cause)
        if names.setdefault(endpoint.name, endpoint) is not endpoint:
            cause = f"two operations are called {endpoint.name}"
            flaws.note(item, method, item.position_of(method), cause)
    return endpoints


def _listed(document: Object, flaws: Flaws) -> Iterator[Endpoint]:
    paths = document.get("paths", {})
    for key, item in ((key, item) for key, item in paths.items() if not key.startswith("x-")):
        methods = [method for method in item if method in METHODS]
        for method in methods:
            yield Endpoint(paths, key, method, item[method].get("operationId", ""))
        if not methods and (flaws.at(paths, key) or flaws.at(item, "$ref")):
            yield Endpoint(paths, key, "")


def _with_unique_ids(endpoints: list[Endpoint], flaws: Flaws) -> Iterator[Endpoint]:
    uses = Counter(endpoint.operation_id for endpoint in endpoints)
    for endpoint in endpoints:
        if endpoint.operation_id and uses[endpoint.operation_id] > 1:
            cause = f"the operationId {endpoint.operation_id} is not unique"
            operation = endpoint.item[endpoint.method]
            flaws.warn(operation, "operationId", cause, "the method is named after its path")
            endpoint = replace(endpoint, operation_id="")
        yield endpoint


def _parameter_flaws(
    document: Object, endpoint: Endpoint, flaws: Flaws
) -> Iterator[tuple[Position, str]]:
    for holder in (endpoint.item, endpoint.item[endpoint.method]):
        seen: dict[tuple[str, str], Object] = {}
        for reference in holder.get("parameters", []):
            node = followed(document, reference)
            if not all(_identity(node)):
                return
            cause = f"the parameter {node['name']} is listed twice"
            if _identity(node) in seen and seen[_identity(node)] != node:
                yield reference.position, f"{cause}, and differently"
            elif _identity(node) in seen:
                flaws.problems.warn(reference.position, cause)
            seen[_identity(node)] = node
    nodes = [followed(document, reference) for reference in endpoint.parameters(document)]
    declared = {_identity(node): node for node in nodes}
    address, _, query = endpoint.path.partition("#")[0].partition("?")
    # `day={day}` after a question mark only says again what a query parameter does.
    repeated = {f"{name}={{{name}}}" for location, name in declared if location == "query"}
    templates = _TEMPLATE.findall(" ".join([address, *sorted({*query.split("&")} - repeated)]))
    for name in dict.fromkeys(templates):
        if ("path", name) not in declared:
            cause = f"{endpoint.path} has {{{name}}}, but no path parameter '{name}' is declared"
            yield endpoint.paths.position_of(endpoint.path), cause
    for (location, name), node in declared.items():
        if location == "path" and f"{{{name}}}" not in endpoint.path:
            yield node.position, f"the path parameter '{name}' is not in {endpoint.path}"
        if location == "querystring":
            yield node.position, "a parameter that is the whole query is not supported"


def _identity(parameter: Object) -> tuple[str, str]:
    location, name = (parameter.get(key) for key in ("in", "name"))
    return (location, name) if isinstance(location, str) and isinstance(name, str) else ("", "")
