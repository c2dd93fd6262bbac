"""XSD and WSDL. libxml2 checks them, xsdata parses them, and these modules make the IR."""

from __future__ import annotations

from dataclasses import replace

from ... import ir
from ...errors import InputError
from ...inputs.config import ApiConfig
from ..sources import Sources
from .complex_types import ComplexTypes
from .components import Components
from .configured import configured_operations
from .documents import Documents
from .payloads import set_namesakes_apart, with_payloads
from .validation import validation_of
from .verify import verify
from .wsdl import Service


def read_xml_api(config: ApiConfig, sources: Sources) -> ir.Api:
    problems = sources.problems
    if config.overlays:
        cause = "overlays apply to OpenAPI only"
        problems.refuse(InputError(config.position_of("overlays"), cause, "remove the setting"))
    documents = Documents(sources, config.schema, config.payloads)
    renamed = set_namesakes_apart(documents)
    verify(documents, problems)
    components = Components(documents.schemas)
    # Whether an element can share its type's class depends on all others, so there are two passes.
    survey = ComplexTypes(components, problems, {})
    survey.definitions_in_use(survey.read_all())
    types = ComplexTypes(components, problems, survey.branch_names)
    roots = types.read_all()

    service = Service(documents, types, problems, config)
    operations = service.operations()
    problems.stop_if_refused()

    in_use = {part.root for o in operations for part in (o.request, o.reply) if part}
    implied = {root: each for root, each in service.messages.implied.items() if root in in_use}
    roots += implied
    types.definitions |= {each.record.key: each.record for each in implied.values()}
    declarations = [each.declaration for each in implied.values()]
    # This reads the last of the types, which may leave more limits to libxml2.
    definitions = types.definitions_in_use(roots)
    validation = validation_of(documents, declarations, types.simple.unchecked, sources)
    api = ir.Api(
        syntax="xml",
        definitions=definitions,
        operations=operations,
        roots=tuple(sorted(roots, key=lambda root: root.name)),
        soap_version=service.soap_version,
        bodies=tuple(root for root, each in implied.items() if each.is_body),
        validation=replace(validation, renamed=renamed),
        servers=service.addresses(),
    )
    return configured_operations(with_payloads(api, documents, problems), config, problems)
