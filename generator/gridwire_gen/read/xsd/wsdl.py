"""The operations of a WSDL's SOAP ports, document/literal and RPC/literal."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from xsdata.models import wsdl

from ... import ir
from ...errors import InputError
from ...inputs.config import ApiConfig
from ..problems import Problems
from .binding import origin_of
from .complex_types import ComplexTypes
from .definitions import Definitions, SoapVersion, qualified_name, soap_nodes, soap_version_of
from .documents import Documents
from .nodes import Origin, content_of
from .policies import Policies
from .soap_messages import SoapMessages


class Service:
    def __init__(
        self, documents: Documents, types: ComplexTypes, problems: Problems, config: ApiConfig
    ) -> None:
        self._definitions = definitions = Definitions(documents)
        self.messages = SoapMessages(definitions, types, problems)
        self._policies = Policies(documents.definitions, problems)
        self._problems = problems
        self._config = config
        self._ports = [port for port in definitions.ports if config.port in ("", port.name)]
        self.soap_version: SoapVersion = "1.1"

    def addresses(self) -> tuple[str, ...]:
        nodes = [node for port in self._ports for node in soap_nodes(port, "address")]
        return tuple(sorted({node.get("location", "") for node in nodes}))

    def operations(self) -> tuple[ir.SoapOperation, ...]:
        """One that cannot be generated is left out by name."""
        declared = []
        for binding in self._bindings():
            with self._problems.collecting():
                port_type = self._definitions.find("port type", binding.type, origin_of(binding))
                bound = {operation.name: operation for operation in binding.operations}
                declared += [
                    (binding, port_type, a, bound.get(a.name)) for a in port_type.operations
                ]
        uses = Counter(abstract.name for _, _, abstract, _ in declared)
        operations = []
        for binding, port_type, abstract, concrete in declared:
            if not self._config.keeps(abstract.name):
                continue
            position = origin_of(abstract).position
            content = content_of(*(origin_of(o).node for o in (abstract, concrete) if o))
            with self._problems.leaving_out(f"operation {abstract.name}", position, content):
                if uses[abstract.name] > 1:
                    remedy = "if they belong to different ports, set port in api.toml"
                    raise InputError(position, "several operations have this name", remedy)
                if concrete is None:
                    raise InputError(position, f"{binding.name} does not bind it")
                if abstract.input is None:
                    self._problems.unsupported("operation without input", position, content)
                else:
                    operations.append(self._operation(binding, port_type, abstract, concrete))
        return tuple(operations)

    def _bindings(self) -> list[wsdl.Binding]:
        """One SOAP binding for each port type: the chosen port's, or else SOAP 1.1 first."""
        bindings = self._definitions.bindings
        if self._config.port:
            if not self._ports:
                names = ", ".join(port.name for port in self._definitions.ports)
                cause = f"the WSDL has no port {self._config.port}; it has {names}"
                raise InputError(self._config.position_of("port"), cause)
            port = self._ports[-1]
            bindings = [self._definitions.find("binding", port.binding, origin_of(port))]
        by_version: dict[SoapVersion, dict[str, wsdl.Binding]] = {}
        for binding in bindings:
            if version := soap_version_of(binding):
                with self._problems.collecting():
                    name = origin_of(binding).resolve(binding.type or "")
                    by_version.setdefault(version, {}).setdefault(name, binding)
        self.soap_version = min(by_version, default="1.1")
        chosen = by_version.get(self.soap_version, {})
        for port_type in [] if self._config.port else self._definitions.port_types:
            if qualified_name(port_type) not in chosen:
                construct = f"port type without a SOAP {self.soap_version} binding"
                origin = origin_of(port_type)
                self._problems.unsupported(construct, origin.position, content_of(origin.node))
        return list(chosen.values())

    def _operation(
        self,
        binding: wsdl.Binding,
        port_type: wsdl.PortType,
        abstract: wsdl.PortTypeOperation,
        bound: wsdl.BindingOperation,
    ) -> ir.SoapOperation:
        origin, messages = origin_of(abstract), self.messages
        settings = {
            str(name): value
            for node in (*soap_nodes(binding, "binding"), *soap_nodes(bound, "operation"))
            for name, value in node.items()
        }
        action = settings.get("soapAction", "")
        if not (action.isascii() and action.isprintable()) or '"' in action:
            cause = "its soapAction cannot be sent in an HTTP header"
            raise InputError(origin_of(bound).position, cause)
        wrapper = abstract.name if settings.get("style") == "rpc" else None
        request = messages.body(abstract.input, bound.input, wrapper)
        reply = None
        if abstract.output:
            reply = messages.body(abstract.output, bound.output, wrapper and f"{wrapper}Response")
        message = self._definitions.message(abstract.input)
        subjects = (binding, port_type, bound, abstract, bound.input, abstract.input, message)
        policy = self._policies.of([*self._endpoints(binding), *map(origin_of, subjects)])
        return ir.SoapOperation(
            name=abstract.name,
            path="",
            position=origin.position,
            doc=origin.doc,
            action=action,
            request=ir.MessagePart(request),
            reply=ir.MessagePart(reply) if reply and not messages.is_empty(reply) else None,
            headers=messages.headers(bound.input),
            faults=messages.faults(abstract.faults),
            reply_headers=messages.header_names(bound.output) if abstract.output else (),
            policy=policy,
            addressing_action=_action(port_type, abstract, action) if policy.addressing else "",
        )

    def _endpoints(self, binding: wsdl.Binding) -> Iterator[Origin]:
        """The first port that has this binding, and its service."""
        for port in self._ports:
            origin, service = origin_of(port), origin_of(port).node.getparent()
            with suppress(InputError):
                if origin.resolve(port.binding or "") == qualified_name(binding):
                    assert service is not None
                    yield from (origin, origin.at(service))
                    return


def _action(port_type: wsdl.PortType, operation: wsdl.PortTypeOperation, soap_action: str) -> str:
    """By the rules of WS-Addressing Metadata, section 4.4."""
    node = origin_of(operation.input).node
    stated = (value for name, value in node.items() if str(name).endswith("}Action"))
    if action := next(stated, soap_action):
        return action
    namespace = origin_of(port_type).document.namespace
    name = node.get("name") or operation.name + ("Request" if operation.output else "")
    if namespace.startswith("urn:"):
        return f"{namespace}:{port_type.name}:{name}"
    return f"{namespace.removesuffix('/')}/{port_type.name}/{name}"
