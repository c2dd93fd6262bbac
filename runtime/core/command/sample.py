"""`sample`: print a valid request or reply of a method, to start from."""

from __future__ import annotations

import argparse
import sys
from typing import Any

import msgspec
from lxml import etree

from ..codec.place import Direction
from ..errors import InvalidMessage, UsageError
from ..http.operations.rest import RestOperation
from ..http.operations.soap import SoapOperation
from ..json import documents
from ..json.messages import JsonMessages
from ..model import walk
from ..samples.messages import sample_arguments, sample_of
from ..schema.members import Member
from ..schema.types import Type
from ..xml.parsing import parse
from .call.api import Api, Method
from .call.options import MethodOptions
from .terminal import say


def print_sample(options: argparse.Namespace) -> int:
    api = Api(options.api)
    method, role, seed = api.method(options.method), options.role, options.seed
    arguments = MethodOptions(api, [method]).arguments
    needed = [option for option in arguments if option.member.required and not option.variable]
    flag, others = "--request-file", []
    try:
        if isinstance(method.operation, SoapOperation):
            data = _xml(api, method.operation, role, seed)
        elif body := _json_body(method, role):
            value = _fitted(api, sample_of(body, seed, role))
            data = _indented(documents.encode(body, value, strict=True))
            flag, others = "--body", [option for option in needed if option.name != "body"]
        elif (
            role == "request"
            and isinstance(api.messages, JsonMessages)
            and not method.takes_a_method
        ):
            others = [option for option in needed if option.takes_bytes or option.name == "body"]
            data = _arguments(api, method, [o.member for o in needed if o not in others], seed)
        elif method.operation:
            raise UsageError("its reply has no body in JSON")
        else:
            raise UsageError(f"{options.method} is a workflow, with no one message of its own")
    except InvalidMessage as error:
        raise UsageError(f"there is no sample of its {role}: {error}") from None
    sys.stdout.buffer.write(data)
    if role == "request":
        say(f"Pass it to `call` as {flag} FILE" + "".join(f", with {o.flag}" for o in others))
    return 0


def _json_body(method: Method, role: Direction) -> Type | None:
    if not isinstance(operation := method.operation, RestOperation):
        return None
    replies = [operation.content_for(status) or {} for status in range(200, 300)]
    contents = [operation.request] if role == "request" else replies
    return next((b for each in contents for b in each.values() if not isinstance(b, str)), None)


def _arguments(api: Api, method: Method, members: list[Member], seed: int) -> bytes:
    # An iterator's arguments have their limits in the operation that it calls.
    operation = api.methods.get(method.name.removeprefix("iter_"), method).operation
    described = {member.name: member for member in operation.arguments} if operation else {}
    members = [described.get(member.name, member) for member in members]
    values = _fitted(api, sample_arguments(members, seed))
    written = {m.name: documents.encode(m.type, values[m.name], strict=True) for m in members}
    return _indented(
        msgspec.json.encode({name: msgspec.Raw(each) for name, each in written.items()})
    )


def _fitted(api: Api, value: Any) -> Any:
    for _, part in walk(value):
        api.additions.fit_sample(part)
    return value


def _indented(data: bytes) -> bytes:
    return msgspec.json.format(data) + b"\n"


def _xml(api: Api, operation: SoapOperation[Any], role: Direction, seed: int) -> bytes:
    part = operation.request if role == "request" else operation.reply
    if part is None:
        raise UsageError("it is one-way, and has no reply")
    value = _fitted(api, sample_of(part.value_type, seed))
    root = parse(operation.messages.encode(part.wrap(value)))
    return etree.tostring(root, encoding="utf-8", pretty_print=True)
