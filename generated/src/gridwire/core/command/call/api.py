"""One API as the command sees it: found through its module, so that any API has the command."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from ...errors import UsageError
from ...http.client import BaseClient
from ...http.methods import has_plan
from ...http.operations.operation import Operation
from ...json.messages import JsonMessages
from ...lazy import cached_property
from ...secrecy import is_usual, letters
from ...xml.messages import XmlMessages
from ..terminal import PACKAGE, suggestion
from .additions import Additions
from .shapes import Shape, shapes_of_parameters


def kebab(name: str) -> str:
    return name.strip("_").replace("_", "-")


@dataclass(frozen=True)
class Method:
    name: str
    """In Python."""
    function: Callable[..., Any]
    operation: Operation[Any] | None
    """None for a workflow of several."""

    @cached_property
    def shapes(self) -> dict[str, Shape]:
        return shapes_of_parameters(self.function)

    @property
    def is_iterator(self) -> bool:
        return str(inspect.signature(self.function).return_annotation).startswith("Iterator[")

    @property
    def is_read_only(self) -> bool:
        """A workflow counts as changing data, unless it iterates."""
        return self.operation.read_only if self.operation else self.is_iterator

    @property
    def takes_a_method(self) -> bool:
        return any(Callable in shape.others for shape in self.shapes.values())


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

    def is_secret(self, name: str) -> bool:
        """Whether an argument or a column of this name holds a password, token or key."""
        listed, words = set(map(letters, self.client._secret_members)), name.split("_")
        endings = {letters("".join(words[start:])) for start in range(len(words))}
        places = {letters(place + name) for place in ("path", "query", "header", "cookie")}
        return is_usual(name) or bool((endings | places) & listed) or name == "authorization"

    def in_command_words(self, text: str) -> str:
        """A message or a help text, with methods named as the command names them."""
        return re.sub(r"\b\w+_\w+\b", lambda w: kebab(w[0]) if w[0] in self.methods else w[0], text)
