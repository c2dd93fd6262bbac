"""Which words of a private recording may go into a spec, and so into the published package."""

from __future__ import annotations

import re
import shlex
from collections.abc import Collection, Iterator

# A date, an account, an address or a resource, as in 2027-01-04 or ACME_WIND.
_LIKE_DATA = re.compile(r"\d{3}|[\s@]|^[^a-z]{5,}$")


class PublicWords:
    def __init__(self, words: Collection[str]) -> None:
        self._words = words
        self._withheld: set[str] = set()

    def has_value(self, value: object) -> bool:
        """Nothing shows whose word a value is, so only the user can say. A refusal is noted."""
        if not (is_public := isinstance(value, bool) or str(value) in self._words):
            self._withheld.add(str(value))
        return is_public

    def has_name(self, name: str) -> bool:
        return not self.is_data(name) or self.has_value(name)

    def is_data(self, name: str) -> bool:
        """Whether a member's name looks like the key of a map."""
        return name not in self._words and bool(_LIKE_DATA.search(name))

    def advice(self) -> Iterator[str]:
        if self._withheld:
            yield "left out words that may be your own. For those that are the operator's, add:"
            yield "  " + shlex.join(f"--public={word}" for word in sorted(self._withheld))
