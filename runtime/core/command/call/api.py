"""One API as the command sees it: found through its module, so that any API has the command."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from ...errors import UsageError
from ...http.client import BaseClient
from ...http.methods import has_plan
from ...http.operations.operation import Operation
from ...json.messages import JsonMessages
from ...lazy import cached_property
from ...schema.members import Member
from ...secrecy import is_usual, letters
from ...xml.messages import XmlMessages
from ..terminal import PACKAGE, suggestion
from . import workflows
from .additions import Additions

_PLACE = re.compile("^(?:path|query|header|cookie) ")
_SECTION = re.compile(r"^(?:Args|Raises|Returns):$", re.MULTILINE)


def kebab(name: str) -> str:
    return name.strip("_").replace("_", "-")


@dataclass(frozen=True)
class Method:
    name: str
    """The method's name in Python."""
    function: Callable[..., Any]
    operation: Operation[Any] | None
    """The operation that it calls, or None for a workflow of several."""

    @property
    def description(self) -> str:
        return " ".join(_SECTION.split(inspect.getdoc(self.function) or "")[0].split())

    @property
    def summary(self) -> str:
        return re.split(r"(?<=\.) (?=[A-Z`])", self.description)[0]

    @property
    def is_iterator(self) -> bool:
        return str(inspect.signature(self.function).return_annotation).startswith("Iterator[")

    @property
    def is_read_only(self) -> bool:
        """A workflow counts as changing data, unless it iterates."""
        return self.operation.read_only if self.operation else self.is_iterator

    @property
    def takes_a_method(self) -> bool:
        return any(
            map(workflows.is_a_function, inspect.signature(self.function).parameters.values())
        )


class Api:
    def __init__(self, name: str) -> None:
        self.name = name
        self.module = import_module(f"{PACKAGE}.{name}")
        codecs = import_module(f"{PACKAGE}.{name}._codecs")
        self.messages: XmlMessages | JsonMessages = codecs.MESSAGES
        self.client: type[BaseClient] = getattr(self.module, "Client", BaseClient)
        operations = {operation.method_name: operation for operation in self.client._operations}
        self.methods = {
            name: Method(name, function, operations.get(name))
            for name, function in inspect.getmembers(self.client, has_plan)
        }

    @cached_property
    def additions(self) -> Additions:
        folder = f"{self.module.__name__}.handwritten"
        if find_spec(folder) is None or find_spec(f"{folder}.command") is None:
            return Additions()
        additions: Additions = import_module(f"{folder}.command").ADDITIONS
        return additions

    @cached_property
    def method_names(self) -> dict[str, Method]:
        return {kebab(name): method for name, method in self.methods.items()}

    def method(self, word: str) -> Method:
        if method := self.methods.get(word) or self.method_names.get(kebab(word)):
            return method
        hint = suggestion(kebab(word), self.method_names)
        hint = hint or f"; `{PACKAGE} call {self.name}` lists them"
        raise UsageError(f"{self.name} has no method {word}{hint}")

    def long_list(self, model: type) -> str | None:
        """The field that a stream takes the items from."""
        if isinstance(self.messages, XmlMessages):
            return self.messages.streamables.get(model, (None,))[0]
        streamable = self.messages.streamables.get(model)
        return streamable.field if streamable else None

    def arguments_of(self, method: Method) -> list[Member]:
        """A workflow that says "See `method`" borrows the descriptions of that one's arguments."""
        if method.operation and method.function.__module__.endswith("._client"):
            return method.operation.arguments
        seen = [
            m.operation for m in self.methods.values() if f"See `{m.name}`" in method.description
        ]
        docs = {each.name: each.doc for other in seen if other for each in other.arguments}
        own = workflows.arguments_of(method.function)
        return [replace(each, doc=each.doc or docs.get(each.name, "")) for each in own]

    @cached_property
    def _secrets(self) -> set[str]:
        arguments = [each for operation in self.client._operations for each in operation.arguments]
        declared = [_PLACE.sub("", name) for name in self.client._secret_members]
        return set(map(letters, [*declared, *(each.name for each in arguments if each.secret)]))

    def is_secret(self, name: str) -> bool:
        """Whether an argument or a column of this name holds a password, token or key."""
        words = name.split("_")
        endings = {letters("".join(words[start:])) for start in range(len(words))}
        return is_usual(name) or bool(endings & self._secrets) or name == "authorization"

    def in_command_words(self, text: str) -> str:
        """A message or a help text, with methods named as the command names them."""
        return re.sub(r"\b\w+_\w+\b", lambda w: kebab(w[0]) if w[0] in self.methods else w[0], text)
