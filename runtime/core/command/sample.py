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
from ..samples.messages import sample_of
from ..xml.parsing import parse
from .call.api import Api
from .call.options import MethodOptions
from .terminal import say


def print_sample(options: argparse.Namespace) -> int:
    api = Api(options.api)
    method, role = api.method(options.method), options.role
    operation = method.operation
    try:
        if isinstance(operation, RestOperation):
            data, given = _json(operation, role, options.seed), ["body"]
        elif isinstance(operation, SoapOperation):
            data, given = _xml(operation, role, options.seed)
        else:
            raise UsageError(f"{options.method} is a workflow, with no one message of its own")
    except InvalidMessage as error:
        raise UsageError(f"there is no sample of its {role}: {error}") from None
    sys.stdout.buffer.write(data)
    if role == "request":
        arguments = MethodOptions(api, [method]).arguments
        flags = [each.flag for each in arguments if each.name in given and each.takes_a_file]
        say(f"Pass it to `call` as {flags[0]} FILE" if flags else "`call` takes these as options")
    return 0


def _json(operation: RestOperation[Any], role: Direction, seed: int) -> bytes:
    replies = [operation.content_for(status) or {} for status in range(200, 300)]
    contents = [operation.request] if role == "request" else replies
    types = [body for content in contents for body in content.values() if not isinstance(body, str)]
    if not types:
        raise UsageError(f"its {role} has no body in JSON")
    data = documents.encode(types[0], sample_of(types[0], seed, role), strict=True)
    return msgspec.json.format(data) + b"\n"


def _xml(operation: SoapOperation[Any], role: Direction, seed: int) -> tuple[bytes, list[str]]:
    """A sample SOAP message, and the names of the members that it has."""
    part = operation.request if role == "request" else operation.reply
    if part is None:
        raise UsageError("it is one-way, and has no reply")
    value = sample_of(part.value_type, seed)
    given = [m.name for m in operation.arguments if getattr(value, m.name, None) not in (None, [])]
    root = parse(operation.messages.encode(part.wrap(value)))
    return etree.tostring(root, encoding="utf-8", pretty_print=True), given
