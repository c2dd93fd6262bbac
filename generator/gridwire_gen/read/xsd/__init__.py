"""XSD and WSDL. xsdata parses them, libxml2 vouches for them, and these modules lower them."""

from __future__ import annotations

from ... import ir
from ...errors import InputError
from ...inputs.config import ApiConfig
from ..sources import Sources
from .complex_types import ComplexTypes
from .configured import configured_operations
from .documents import Documents
from .verify import verify
from .wsdl import Service


def read_xml_api(config: ApiConfig, sources: Sources) -> ir.Api:
    if config.overlays:
        raise InputError(config.position_of("overlays"), "overlays apply to OpenAPI only")
    documents = Documents(sources, config.schema)
    verify(documents)
    # Whether an element can share its type's class depends on all others, so there are two passes.
    survey = ComplexTypes(documents, sources, {})
    survey.definitions_in_use(survey.read_all())
    types = ComplexTypes(documents, sources, survey.branch_names)
    roots = types.read_all()
    service = Service(documents, types, sources, config)
    described = service.operations()
    api = ir.Api(
        syntax="xml",
        definitions=types.definitions_in_use(roots + service.wrappers),
        operations=described,
        roots=tuple(sorted(roots + service.wrappers, key=lambda root: root.name)),
        soap_version=service.soap_version,
        servers=service.addresses(),
    )
    return configured_operations(api, config)
