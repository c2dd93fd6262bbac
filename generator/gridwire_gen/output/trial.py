"""Imports a rendered package from memory, so that one which does not import is never written."""

from __future__ import annotations

import importlib
import sys
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from importlib.abc import SourceLoader
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_loader
from types import ModuleType

from ..errors import InputError

# Only the extra `sandbox` brings these.
_OPTIONAL = ("brotli", "cryptography", "pytest", "starlette", "uvicorn")


def check_imports(files: Mapping[str, str], package: str) -> None:
    with imported(files, package):
        pass


@contextmanager
def imported(files: Mapping[str, str], package: str) -> Iterator[ModuleType]:
    """The package under another name, with every module outside `core` imported."""
    top = f"src/{package}/"
    sources = {path.removeprefix(top): files[path] for path in files if path.startswith(top)}
    # `core` is most of the cost, so it stays loaded for the next package that has the same one.
    core = tuple(text for path, text in sources.items() if path.startswith("core/"))
    alias = f"gridwire_trial_{abs(hash(core))}"
    importer = _Importer(alias, sources)
    own = {name: path for name, path in importer.paths.items() if not path.startswith("core/")}
    sys.meta_path.insert(0, importer)
    try:
        for name in own:
            _import(name, own, top)
        yield sys.modules[alias]
    finally:
        sys.meta_path.remove(importer)
        for name in own:
            sys.modules.pop(name, None)


def _import(name: str, paths: Mapping[str, str], top: str) -> None:
    try:
        module = importlib.import_module(name)
        for public in getattr(module, "__all__", ()):
            getattr(module, public)
    except Exception as error:
        if isinstance(error, ModuleNotFoundError) and error.name in _OPTIONAL:
            return
        frames = traceback.extract_tb(error.__traceback__)
        places = [f"{f.filename}:{f.lineno}" for f in frames if f.filename in paths.values()]
        place = top + (places[-1] if places else paths[name])
        cause = f"the package would not import, so nothing was written: {place}: {error!r}"
        raise InputError(None, cause) from None


class _Importer(SourceLoader):
    def __init__(self, package: str, sources: Mapping[str, str]) -> None:
        self._sources = sources
        self.paths = {
            f"{package}/{path[:-3]}".removesuffix("/__init__").replace("/", "."): path
            for path in sources
            # A schema's files are data, whatever their names.
            if path.endswith(".py") and path.split("/")[1:2] not in (["spec"], ["_schema"])
        }

    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        return spec_from_loader(name, self) if name in self.paths else None

    def get_filename(self, name: str) -> str:
        return self.paths[name]

    def get_data(self, path: str) -> bytes:
        return self._sources[path].encode()
