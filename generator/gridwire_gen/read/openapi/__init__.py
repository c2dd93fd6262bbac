"""OpenAPI 3.0 and 3.1: load, bundle, overlay, validate, and then lower."""

from __future__ import annotations

from ... import ir
from ...inputs.config import ApiConfig
from ..sources import Sources
from .bundle import bundle
from .document import Object
from .http_terms import servers
from .operations import Operations
from .overlay import apply_overlay
from .schemas import Schemas
from .verify import verify


def load_openapi(config: ApiConfig, sources: Sources) -> Object:
    """The API as one valid document, whose references all point into its own components."""
    document = bundle(sources, config.schema)
    for overlay in config.overlays:
        apply_overlay(document, overlay, sources, config.position_of("overlays"))
        document = bundle(sources, config.schema, document)
    verify(document)
    return document


def read_openapi(config: ApiConfig, sources: Sources) -> ir.Api:
    document = load_openapi(config, sources)
    schemas = Schemas(document, sources)
    named = schemas.read_all()
    reader = Operations(document, schemas, sources, config)
    operations = reader.read_all()
    return ir.Api(
        syntax="json",
        definitions=schemas.finished(),
        operations=operations,
        schemas=named,
        security=reader.security(),
        api_keys=reader.api_keys(),
        servers=servers(document),
    )
