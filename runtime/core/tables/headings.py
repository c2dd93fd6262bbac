"""A heading means the same in any case, and with or without marks between its words."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

_BETWEEN_WORDS = re.compile(r"[\s_()./\-\u200b\ufeff]+")


@lru_cache(maxsize=1024)
def simplified(heading: str) -> str:
    """The same for `Cleared MW`, `ClearedMW` and `cleared_mw`."""
    return _BETWEEN_WORDS.sub("", unicodedata.normalize("NFKC", heading).casefold())
