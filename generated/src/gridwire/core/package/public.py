"""The names that a public module offers: each loads on first use, and pickles under that module."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from importlib.util import resolve_name
from types import FunctionType
from typing import ForwardRef

_OFFERED: dict[tuple[str, str], str] = {}
"""The module that defines each name that has not loaded yet, by public module and name."""


def offer(public: str, on_first_use: Mapping[str, Sequence[str]]) -> Callable[[str], object]:
    """The `__getattr__` of a public module, to be made below its imports and its `__all__`.

    `on_first_use` lists the names that each inner module gives it. They wait, so that reading and
    writing messages loads nothing for HTTP.
    """
    present = vars(sys.modules[public])
    for name in present.keys() & present["__all__"]:
        _adopt(public, present[name])
    homes = {
        name: resolve_name(module, present["__package__"])
        for module, names in on_first_use.items()
        for name in names
    }
    _OFFERED.update({(public, name): home for name, home in homes.items()})

    def find(name: str) -> object:
        if name not in homes:
            raise AttributeError(f"module {public!r} has no attribute {name!r}")
        value = getattr(import_module(homes[name]), name)
        _adopt_all_loaded()
        return present.setdefault(name, value)

    return find


def _adopt_all_loaded() -> None:
    """Adopts the classes that loaded unasked, such as the `Response` that a client makes."""
    for (public, name), home in list(_OFFERED.items()):
        if value := getattr(sys.modules.get(home), name, None):
            _adopt(public, value)
            _OFFERED.pop((public, name), None)


def _adopt(public: str, value: object) -> None:
    """Makes pickles and tracebacks name the public module, so that the file is free to move."""
    if not isinstance(value, type | FunctionType):
        return
    home = value.__module__
    is_inner = home.startswith(f"{public}.") and home != f"{public}.models"
    if is_inner and value.__name__ in sys.modules[public].__all__:
        if isinstance(value, type):
            # Annotations are texts, which `get_type_hints` would now look up in the wrong module.
            for name, hint in value.__annotations__.items():
                if isinstance(hint, str):
                    value.__annotations__[name] = ForwardRef(hint, module=home, is_class=True)
        value.__module__ = public
