"""Opens the pickles of 0.1.0 and 0.2.0, which name a public class by the file that defined it.

Later pickles name its public module, so the list below never grows.
"""

from __future__ import annotations

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_PACKAGE = __name__.split(".")[0]
_FORMER_MODULES = """
    bob._clients bob._days bob._revisions bob._rows bob._schedules bob.handwritten.clients
    bob.handwritten.days bob.handwritten.revisions bob.handwritten.rows
    bob.handwritten.schedules core.errors core.http.audit.recorder core.http.auth
    core.http.calls.retry core.http.certificate core.http.envelopes.security
    core.http.login.auth core.http.retry core.http.tls core.http.wire core.model
    core.sandbox.operator core.streams.items core.tables.models core.times core.xml.soap
    ftr._clients ftr._files ftr._replacing ftr._rows ftr._sign_on ftr.handwritten.clients
    ftr.handwritten.files ftr.handwritten.replacing ftr.handwritten.rows ftr.handwritten.sign_on
    ieso._clients ieso._codes ieso._cursor ieso._login ieso._message_ids ieso._rows
    ieso.handwritten.clients ieso.handwritten.codes ieso.handwritten.cursor
    ieso.handwritten.login ieso.handwritten.message_ids ieso.handwritten.rows sandbox.failures
    sandbox.operator trolie._clients trolie._conventions trolie._forecast trolie._hours
    trolie._rows trolie._signature trolie._split trolie._to_full trolie._to_slim
    trolie.handwritten.builders trolie.handwritten.clients trolie.handwritten.conventions
    trolie.handwritten.hours trolie.handwritten.rows trolie.handwritten.signature
    trolie.handwritten.split trolie.handwritten.table trolie.handwritten.to_full
    trolie.handwritten.to_slim
"""


def _public(former: str, name: str) -> object:
    first, second, *_ = former.removeprefix(f"{_PACKAGE}.").split(".")
    home = "sandbox" if second == "sandbox" else first
    module = import_module(_PACKAGE if home == "core" else f"{_PACKAGE}.{home}")
    if name not in module.__all__:
        raise AttributeError(f"module {former!r} has no attribute {name!r}")
    return getattr(module, name)


class _FormerModules:
    """A finder and its loader. It is asked last, so only for modules that no longer exist."""

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        package, _, inner = name.partition(".")
        is_former = any(f"{each}.".startswith(f"{inner}.") for each in _FORMER_MODULES.split())
        if package == _PACKAGE and "." in inner and is_former:
            return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = partial(_public, module.__name__)


def keep_former_modules() -> None:
    sys.meta_path.append(_FormerModules())
