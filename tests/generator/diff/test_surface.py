"""Changes planted in a package's Python, and the surface of the real one."""

import importlib
import inspect

import pytest

from gridwire_gen.diff.surface.compare import compare_surfaces
from gridwire_gen.diff.surface.read import surface_of
from support import ROOT

INIT = """
from typing import TYPE_CHECKING
if TYPE_CHECKING:
    from .parts import Client, Late, Price, decode
__all__ = ["Client", "Late", "Price", "decode"]
"""
PARTS = """
from dataclasses import dataclass
from typing import TypeAlias, TypedDict, Unpack, overload
_Data: TypeAlias = bytes | str
_SECONDS = 60
class _Settings(TypedDict, total=False):
    proxy: str
class _Watcher:
    def stop(self) -> None: ...
class _Base:
    def close(self, wait: bool = True, /) -> None: ...
class Client(_Base):
    def __init__(self, url: str, timeout: int = _SECONDS, **more: Unpack[_Settings]) -> None: ...
    async def prices(self, *, nodes: list[str]) -> list[Price]: ...
    def watch(self) -> _Watcher: ...
    def _send(self, body): ...
class Late(TimeoutError): ...
@dataclass(kw_only=True)
class Price:
    mw: int
    node: str | None = None
@overload
def decode(data: _Data) -> Price: ...
@overload
def decode(data: _Data, kind: str) -> str: ...
def decode(data, kind=None): ...
"""

# fmt: off
BREAKS = {
    "loaded on first use": ({'"Late", ': ""}, "Late", "removed"),
    "inherited": ({"def close": "def shut"}, "Client.close", "removed"),
    "of a class without a name": ({"def stop": "def halt"}, "Client.watch.stop", "removed"),
    "renamed": ({"url:": "address:"}, "Client.__init__", "argument url removed"),
    "by keyword only": ({"str, timeout": "str, *, timeout"}, "Client.__init__", "timeout moved"),
    "unpacked": ({"proxy": "via"}, "Client.__init__", "argument proxy removed"),
    "swallowed": ({"*, nodes: list[str]": "**rest"}, "Client.prices", "argument nodes removed"),
    "default": ({"= 60": "= 30"}, "Client.__init__", "from 60 to 30"),
    "required": ({" = True": ""}, "Client.close", "wait became required"),
    "new field": ({"mw: int": "mw: int\n    hour: int"}, "Price.__init__", "required argument hour"),
    "blocking": ({"async def": "def"}, "Client.prices", "no longer async"),
    "result": ({"-> list[Price]": "-> list[Price | None]"}, "Client.prices", "result changed"),
    "argument's type": ({"bytes | str": "bytes"}, "decode", "type of data changed"),
    "attribute's type": ({"mw: int": "mw: int | None"}, "Price.mw", "int to int | None"),
    "base": ({"(TimeoutError)": "(Exception)"}, "Late", "no longer derives from TimeoutError"),
    "overload": ({"kind: str) -> str": "kind: str) -> int"}, "decode", "from str to int"),
    "property": ({"    def watch": "    @property\n    def watch"}, "Client.watch", "to attribute"),
}
ADDITIONS = {
    "optional argument": {"list[str])": "list[str], day: str = '')"},
    "wider argument": {"nodes: list[str]": "nodes: Sequence[str] | None"},
    "wider number": {"timeout: int": "timeout: SupportsIndex"},
    "name of a positional argument": {"wait:": "block:"},
    "method": {"def _send": "def send"},
    "base": {"(TimeoutError)": "(TimeoutError, ValueError)"},
}
NO_CHANGE = {
    "private names": {"_Base": "_Root", "_Watcher": "_Poller", "_Data": "_Text", "_send": "_post"},
    "a constant written out": {"int = _SECONDS": "int = 60"},
}
# fmt: on


def report_on(edits, from_schemas=()):
    old = {"src/p/__init__.py": INIT, "src/p/parts.py": PARTS}
    new = old
    for before, after in edits.items():
        assert before in INIT + PARTS
        new = {path: text.replace(before, after) for path, text in new.items()}
    return compare_surfaces(surface_of(old, "p"), surface_of(new, "p"), from_schemas)


@pytest.mark.parametrize(("edits", "name", "words"), BREAKS.values(), ids=BREAKS)
def test_a_break(edits, name, words):
    breaks = [change for change in report_on(edits).changes if change.breaks == ["python"]]
    assert [change.places for change in breaks if words in change.text] == [(name,)], breaks


@pytest.mark.parametrize("edits", ADDITIONS.values(), ids=ADDITIONS)
def test_an_addition(edits):
    assert str(report_on(edits).bump) == "minor"


@pytest.mark.parametrize("edits", NO_CHANGE.values(), ids=NO_CHANGE)
def test_no_change(edits):
    assert report_on(edits).changes == ()


def test_a_class_from_a_changed_schema_need_only_keep_its_names():
    assert report_on(BREAKS["new field"][0], ["Price"]).changes == ()
    assert str(report_on({"mw:": "power:"}, ["Price"]).bump) == "major"


def test_the_surface_holds_what_python_finds_in_the_package():
    sources = (ROOT / "generated").glob("src/**/*.py")
    files = {f.relative_to(ROOT / "generated").as_posix(): f.read_text("utf-8") for f in sources}
    surface, found = surface_of(files, "gridwire"), {}
    for prefix in ("", "sandbox.", "ftr.", "ieso.", "trolie.", "bob."):
        module = importlib.import_module(f"gridwire.{prefix}".rstrip("."))
        for name in module.__all__:
            found[prefix + name] = thing = getattr(module, name)
            for base in reversed(thing.__mro__) if inspect.isclass(thing) else ():
                members = vars(base) if base.__module__.startswith("gridwire") else {}
                found |= {f"{prefix}{name}.{k}": v for k, v in members.items() if k[0] != "_"}
    assert {"ftr.AsyncClient.query", "Retry.attempts"} <= found.keys()
    assert found.keys() - surface.keys() == set()
    for name, function in found.items():
        if inspect.isfunction(inspect.unwrap(function)) and inspect.isfunction(function):
            keyword = "async def(" if inspect.iscoroutinefunction(function) else "def("
            assert surface[name].startswith(keyword), name
            for word, argument in inspect.signature(function).parameters.items():
                assert word in surface[name] or argument.kind is argument.VAR_KEYWORD, name
