"""The flaws that can change a message, and which operations and schemas each one spoils."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ...errors import InputError, Position, Problem
from ..problems import Problems
from .document import Object, target_of

OVERLAY = "correct it with an overlay"

_WORDING = ("description", "summary", "title", "$comment", "externalDocs", "tags")


class Flaws:
    def __init__(self, document: Object, problems: Problems) -> None:
        self._document = document
        self.problems = problems
        # The node is kept, so that no other can come to have its id.
        self._found: dict[int, tuple[Object, dict[tuple[str, Problem], None]]] = {}

    def __len__(self) -> int:
        return sum(len(problems) for _, problems in self._found.values())

    def add(self, holder: Object, key: str, problem: Problem) -> None:
        self._found.setdefault(id(holder), (holder, {}))[1][key, problem] = None

    def note(self, holder: Object, key: str, at: Position, cause: str, is_harmless: bool) -> None:
        if is_harmless:
            self.problems.warn(at, cause, "it is ignored")
        else:
            self.add(holder, key, Problem(at, cause, OVERLAY))

    @contextmanager
    def blaming(self, holder: Object, key: str) -> Iterator[None]:
        """An `InputError` ends the block, and becomes a flaw of this member."""
        try:
            yield
        except InputError as error:
            for problem in error.problems:
                self.add(holder, key, problem)
        except RecursionError:
            self.add(
                holder, key, Problem(holder.position_of(key), "it is nested too deeply", OVERLAY)
            )

    def at(self, holder: Object, *keys: str) -> list[Problem]:
        """Those of these members themselves; without keys, of all members."""
        _, problems = self._found.get(id(holder), (holder, {}))
        return [problem for key, problem in problems if not keys or key in keys]

    def reached_from(self, holder: Object, *keys: str) -> list[Problem]:
        """Those in these members, and in all that they refer to."""
        if not self._found:
            return []
        found = []
        for owner, key in members_reached(self._document, holder, keys):
            found += self.at(owner, key)
            found += (flaw for node in objects_in(owner.get(key)) for flaw in self.at(node))
        return list(dict.fromkeys(found))


def members_reached(
    document: Object, holder: Object, keys: tuple[str, ...]
) -> list[tuple[Object, str]]:
    """These members, and then each component that they lead to."""
    members, seen = [(holder, key) for key in keys], set()
    for owner, key in members:
        for node in objects_in(owner.get(key)):
            mapping = node.get("mapping") if "propertyName" in node else None
            for text in (node.get("$ref"), *(mapping.values() if type(mapping) is Object else ())):
                if isinstance(text, str) and text not in seen:
                    seen.add(text)
                    members += filter(None, [target_of(document, text)])
    return members


def objects_in(node: Any) -> Iterator[Object]:
    pending = [node]
    while pending:
        node = pending.pop()
        if isinstance(node, Object):
            yield node
            pending += reversed(node.values())
        elif isinstance(node, list):
            pending += reversed(node)


def meaning_of(document: Object, holder: Object, *keys: str) -> str:
    """The members and all that they refer to, as a text that wording and order do not change."""

    def plain(node: Any, are_names: bool = False) -> Any:
        if isinstance(node, Object):
            return {
                key: plain(value, key == "properties" and not are_names)
                for key, value in node.items()
                if are_names or key not in _WORDING
            }
        return [plain(item) for item in node] if isinstance(node, list) else node

    members = members_reached(document, holder, keys)
    texts = (json.dumps([k, plain(o.get(k))], default=str, sort_keys=True) for o, k in members)
    return "\n".join(sorted(texts))
