"""A SOAP operation's method takes the fields of its request element."""

from __future__ import annotations

from .. import ir
from ..ir.streamable import streamables
from ..names import argument_id
from ..project import NamedApi
from . import prose
from .annotations import Annotations, is_never_none, union
from .literals import call, dict_of, flag, optional, string, strings, tuple_of
from .operations import Argument, Method, Signature, common_options, constant_of

# The method's body names these.
_MODULES = ("models", "operations")
# For the needs that WsSecurity does not meet: what each is called, and the client's argument.
_TRANSPORT_NEEDS = {
    "basic": ("HTTP Basic authentication", "auth=BasicAuth(...)"),
    "client certificate": ("a client certificate", "certificate=ClientCertificate(...)"),
}
_SECURITY_ARGUMENTS = {
    "username token": "user=..., password=...",
    "password digest": "digest=True",
    "signature": "sign_with=...",
}


def soap_method(named: NamedApi, operation: ir.SoapOperation) -> Method:
    annotations, name = Annotations(named, "models."), named.names.methods[operation.name]
    arguments, body = _request(named, operation, annotations)
    headers = {}
    for header in operation.headers:
        argument = named.names.arguments[operation.name][argument_id(header)]
        record = named.api.record(header.record)
        assert record is not None
        # A header that is just a value is passed as that value.
        is_value = [field.role for field in record.fields] == [ir.Role.TEXT]
        type_ = record.fields[0].type if is_value else header.record
        arguments.append(Argument(argument, union([annotations.of(type_), "None"]), record.doc))
        part = ir.MessagePart(header, record.fields[0].id if is_value else None)
        headers[argument] = _part(named, part, prose.first_paragraph(record.doc))
    reply = operation.reply
    result = annotations.any_of(named.api.part_types(reply)) if reply else "None"
    streamed = [annotations.of(each.message) for each in streamables(named.api)]
    policy = operation.policy
    addressing = call("Addressing", string(policy.addressing), string(operation.addressing_action))
    options = common_options(named, operation) | {
        "messages": "codecs.MESSAGES",
        "action": optional(operation.action),
        "addressing": addressing if policy.addressing else None,
        "signed_headers": strings(policy.signed_headers),
        "inclusive_c14n": flag(policy.inclusive_c14n),
        "confidential": flag(policy.confidential),
        "request": _part(named, operation.request),
        "headers": dict_of(headers) if headers else None,
        "reply": _part(named, reply) if reply else "None",
        "many": flag(operation.many),
        "streamed": result if result in streamed and not operation.many else None,
        "errors": _part(named, operation.errors) if operation.errors else None,
    }
    return Method(
        name=name,
        address=f"POST {operation.path}".strip() + f" ({operation.name})",
        summary="\n\n".join(filter(None, [operation.doc, _policy_note(policy)])),
        signature=Signature(tuple(arguments), f"list[{result}]" if operation.many else result),
        overloads=(),
        passed=(f"body={body}", *(f"{argument}={argument}" for argument in headers)),
        constant=constant_of(name),
        kind="SoapOperation",
        options=options,
    )


def _policy_note(policy: ir.Policy) -> str:
    transport = [_TRANSPORT_NEEDS[need] for need in policy.needs if need in _TRANSPORT_NEEDS]
    asked, given = [name for name, _ in transport], [argument for _, argument in transport]
    if security := [need for need in policy.needs if need not in _TRANSPORT_NEEDS]:
        arguments = [text for need, text in _SECURITY_ARGUMENTS.items() if need in security]
        arguments += [f'suite="{policy.suite}"'] if policy.suite else []
        asked += [f"a {need}" for need in security]
        given.append(f"security=WsSecurity({', '.join(arguments)})")
    sentences = ["WS-Addressing headers are sent."] if policy.addressing else []
    if asked:
        settings = " and ".join(given)
        sentences.append(f"The policy asks for {', '.join(asked)}: give the client {settings}.")
    if policy.unmet:
        sentences.append(f"The client does not meet these policies: {', '.join(policy.unmet)}.")
    return " ".join(sentences)


def _request(
    named: NamedApi, operation: ir.SoapOperation, annotations: Annotations
) -> tuple[list[Argument], str]:
    """The method's arguments, and the expression that makes the request of them."""
    (type_,) = named.api.part_types(operation.request)
    record = named.api.record(type_)
    if record is None:
        return [Argument("value", annotations.of(type_), required=True)], "value"
    arguments, values = [], []
    for field in record.fields:
        member = named.names.members[record.key][field.id]
        name = f"{member}_" if member in _MODULES else member
        annotation, value = annotations.of_field(field), name
        if is_never_none(field) and not field.required:
            annotation, value = f"{annotation} | None", f"[] if {name} is None else {name}"
        doc = prose.described(named.api, field)
        arguments.append(Argument(name, annotation, doc, field.required))
        values.append(f"{member}={value}")
    return arguments, call(annotations.of(type_), *values)


def _part(named: NamedApi, part: ir.MessagePart, doc: str = "") -> str:
    annotations = Annotations(named, "models.")
    root = annotations.of(part.root.record)
    if part.field is None:
        return call("MessagePart", root, doc=optional(doc))
    return call(
        "MessagePart",
        root,
        string(named.names.members[part.root.record.key][part.field]),
        models=tuple_of(map(annotations.of, named.api.part_types(part))) if part.elements else None,
        is_list=flag(named.api.is_list(part)),
        doc=optional(doc),
    )
