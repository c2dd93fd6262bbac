"""The flaws that can change a message, and which operations and schemas each one spoils."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ...errors import InputError, Position, Problem
from ..problems import Problems
from .document import OVERLAY, Object, objects_in
from .references import references_in, target_of

_WORDING = ("description", "summary", "title", "$comment", "externalDocs", "tags")


class Flaws:
    """Everything that is reported of one document, by the member `key` of an object `holder`."""

    def __init__(self, document: Object, problems: Problems) -> None:
        self._document = document
        self.problems = problems
        # The node is kept, so that no other can come to have its id.
        self._found: dict[int, tuple[Object, dict[tuple[str, Problem], None]]] = {}

    def __len__(self) -> int:
        return sum(len(problems) for _, problems in self._found.values())

    def warn(self, holder: Object, key: str, cause: str, remedy: str = "") -> None:
        self.problems.warn(holder.position_of(key), cause, remedy)

    def unsupported(self, construct: str, holder: Object, key: str, why: str = "") -> None:
        """Go on without this member, which needs a waiver."""
        content = self.meaning_of(holder, key)
        self.problems.unsupported(construct, holder.position_of(key), content, why=why)

    def add(self, holder: Object, key: str, problem: Problem) -> None:
        self._found.setdefault(id(holder), (holder, {}))[1][key, problem] = None

    def note(
        self, holder: Object, key: str, at: Position, cause: str, is_harmless: bool = False
    ) -> None:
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
            self.note(holder, key, holder.position_of(key), "it is nested too deeply")

    def at(self, holder: Object, *keys: str) -> list[Problem]:
        """Those of these members themselves; without keys, of all members."""
        _, problems = self._found.get(id(holder), (holder, {}))
        return [problem for key, problem in problems if not keys or key in keys]

    def reached_from(self, holder: Object, *keys: str) -> list[Problem]:
        """Those in these members, and in all that they refer to."""
        if not self._found:
            return []
        found = []
        for owner, key in self._with_components(holder, keys):
            found += self.at(owner, key)
            found += (flaw for node in objects_in(owner.get(key)) for flaw in self.at(node))
        return list(dict.fromkeys(found))

    def meaning_of(self, holder: Object, *keys: str) -> str:
        """The members and all they refer to, as a text that wording and order do not change."""
        members = [(k, _without_wording(o.get(k))) for o, k in self._with_components(holder, keys)]
        return "\n".join(sorted(json.dumps(m, default=str, sort_keys=True) for m in members))

    def _with_components(self, holder: Object, keys: tuple[str, ...]) -> list[tuple[Object, str]]:
        """These members, and then each component that they lead to."""
        members, seen = [(holder, key) for key in keys], set()
        for owner, key in members:
            for text in references_in(owner.get(key)):
                if text not in seen and (target := target_of(self._document, text)):
                    seen.add(text)
                    members.append(target)
        return members


def _without_wording(node: Any, are_names: bool = False) -> Any:
    if isinstance(node, Object):
        return {
            key: _without_wording(value, key == "properties" and not are_names)
            for key, value in node.items()
            if are_names or key not in _WORDING
        }
    return [_without_wording(item) for item in node] if isinstance(node, list) else node
