"""OpenAPI 3 and Swagger 2: load, bundle, overlay, repair, validate, and turn into the IR."""

from __future__ import annotations

from ... import ir
from ...errors import InputError, Position
from ...inputs.config import ApiConfig
from ..sources import Sources, normalized
from . import access, swagger
from .bodies import excuse_waived_bodies, wrap_replies
from .bundle import bundle
from .document import Object, copied, load
from .endpoints import Endpoint, endpoints_of
from .flaws import Flaws
from .operations import Operations
from .samples import check_samples
from .schemas import Schemas
from .survey import survey
from .verify import verify

_VERSIONS = {"openapi": ("3.0", "3.1", "3.2"), "swagger": ("2.0",)}


def load_openapi(config: ApiConfig, sources: Sources) -> Object:
    """The API as one document, whose references all point into its own components."""
    return _checked(config, sources)[0]


def read_openapi(config: ApiConfig, sources: Sources) -> ir.Api:
    document, flaws = _checked(config, sources)
    endpoints = [each for each in endpoints_of(document, flaws) if config.keeps(each.name)]
    if config.replies.wrapped:
        wrap_replies(document, [each for each in endpoints if not each.flaws(flaws)])
    # Building the IR passes over what is flawed. If it finds flaws of its own, it must start again.
    known = None
    while known != len(flaws):
        known = len(flaws)
        api = _api(document, endpoints, flaws, config)
    components = document["components"]["schemas"]
    parts = [(f"operation {e.label}", e.flaws(flaws), e.item, e.keys) for e in endpoints]
    # With `only`, a flawed schema matters only through the operations that reach it.
    for n in [] if config.only else components:
        parts.append((f"schema {n}", flaws.reached_from(components, n), components, (n,)))
    for name, problems, holder, keys in parts:
        if problems:
            content = flaws.meaning_of(holder, *keys)
            sources.problems.leave_out(name, InputError.of(problems), holder.position, content)
    return api


def _api(document: Object, endpoints: list[Endpoint], flaws: Flaws, config: ApiConfig) -> ir.Api:
    schemas = Schemas(document, flaws)
    named = schemas.read_all()
    operations = Operations(document, schemas, flaws, config).read_all(endpoints)
    return ir.Api(
        syntax="json",
        definitions=schemas.finished(),
        operations=operations,
        schemas=named,
        document=document,
        security=access.security(document, flaws),
        api_keys=access.api_keys(document),
        servers=access.servers(document),
    )


def _checked(config: ApiConfig, sources: Sources) -> tuple[Object, Flaws]:
    document = _overlaid(config, sources)
    flaws = Flaws(document, sources.problems)
    samples = survey(document, flaws)
    verify(document, flaws)
    excuse_waived_bodies(document, flaws, config.waive)
    components = document.setdefault("components", Object(document.position))
    schemas = components.setdefault("schemas", Object(components.position))
    # These leave no name by which a part could be left out.
    whole = flaws.at(document) + flaws.at(components) + flaws.at(schemas, "$ref")
    if whole := whole + flaws.at(document.get("paths", schemas), "$ref"):
        raise InputError.of(whole)
    check_samples(document, samples, flaws)
    return document, flaws


def with_overlays(config: ApiConfig, sources: Sources) -> Object:
    """The document as one more overlay would see it."""
    document = _entry(config, sources)
    is_swagger = "swagger" in document
    # An overlay is written for Swagger as it was published, so that is bundled afterwards.
    document = copied(document) if is_swagger else bundle(sources, document)
    for file in config.overlays:
        # Imported on demand: JSONPath is slow to load.
        from .overlay import apply_overlay

        apply_overlay(document, file, sources, config.position_of("overlays"))
        document = document if is_swagger else bundle(sources, document)
    sources.problems.stop_if_refused()
    return document


def _overlaid(config: ApiConfig, sources: Sources) -> Object:
    document = with_overlays(config, sources)
    if "swagger" in document:
        swagger.gather_components(document)
        document = bundle(sources, document)
        swagger.convert(document)
    return document


def _entry(config: ApiConfig, sources: Sources) -> Object:
    file = normalized(config.schema)
    root = load(sources.read(file, None), file)
    cause = "expected an XML Schema, a WSDL, OpenAPI 3.0 to 3.2, or Swagger 2.0"
    for word, versions in _VERSIONS.items():
        if isinstance(root, Object) and word in root:
            if str(root[word]).startswith(versions):
                root.pop("swagger" if word == "openapi" else "openapi", None)
                return root
            cause = f"`{word}: {root[word]}` is not supported; {cause}"
    raise InputError(Position(file, 1), cause)
