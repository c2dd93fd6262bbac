"""The logins and examples for the sandbox of an API that has no hand-written one."""

from __future__ import annotations

from collections.abc import Iterator

from ..project import NamedApi
from .literals import call, string, strings, tuple_of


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
    return {"logins": f"{{{written}}}", "examples": tuple_of(_examples(named))}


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
