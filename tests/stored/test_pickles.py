"""What each release pickled, by way of make_pickles.py, opens whole.

An operator may change its schema, so each is opened under the specs of its own release.
"""

import gzip
import importlib
import inspect
import io
import json
import pickle
import re
import typing
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from pathlib import Path

import pytest

import gridwire
from gridwire import ieso, trolie
from gridwire_gen.project import load
from gridwire_gen.verify.package import temporary_package

HERE = Path(__file__).parent


class Unpickler(pickle.Unpickler):
    """Takes each name from `package`, unless that lacks it because it is hand-written."""

    def __init__(self, data, package):
        super().__init__(io.BytesIO(data))
        self.package = package

    def find_class(self, module, name):
        try:
            return super().find_class(re.sub(r"^gridwire\b", self.package.name, module), name)
        except (ImportError, AttributeError):
            return super().find_class(module, name)


@pytest.fixture(
    scope="module",
    params=sorted(f.name.removesuffix(".pickle.gz") for f in HERE.glob("*.pickle.gz")),
)
def release(request):
    return request.param


@pytest.fixture(scope="module")
def package(release, tmp_path_factory):
    """Today's generator and runtime, on that release's specs."""
    specs = json.loads(gzip.decompress((HERE / f"{release}.specs.json.gz").read_bytes()))
    folder = tmp_path_factory.mktemp("specs")
    for name, files in specs.items():
        (folder / name).mkdir()
        for path, text in files.items():
            (folder / name / path).write_bytes(text.encode())
    apis = load(folder).apis
    # The hand-written code follows today's schemas.
    apis = [replace(api, config=replace(api.config, runtime="", pydantic=False)) for api in apis]
    with temporary_package(apis) as generated:
        yield generated


@pytest.fixture(scope="module")
def stored(release, package):
    return Unpickler(gzip.decompress((HERE / f"{release}.pickle.gz").read_bytes()), package).load()


def test_a_model_is_what_its_message_decodes_to_and_is_written_alike(stored, package):
    assert len(stored[0]) >= 200
    for name, kind, data, model in stored[0]:
        api = package.module(name)
        fresh, kinds = api.decode(data, kind), [kind] if kind else []
        assert model == fresh
        assert repr(model) == repr(fresh)
        assert api.encode(model, *kinds) == api.encode(fresh, *kinds)


def test_what_is_no_model_opens_too(stored, package):
    others = stored[1]

    assert str(others["message id"]) == "RD_E123456010261201G"
    assert others["code"] is ieso.ErrorCode(-1)
    assert "2026-11-01T01:30:00-05:00" in others["cursor"].dumps()
    assert others["day"].length == timedelta(hours=25)
    assert b"01:30:00.123456789-05:00" in package.module("trolie").encode(others["time"])
    assert others["unknown"].extra == {"note": Decimal("1.50")}
    assert (others["unlisted"], others["unlisted"].is_listed) == ("Lend", False)
    assert (others["error"].faults[0].path, others["error"].partial) == ("mw", None)
    assert others["retry"] == package.module().Retry(attempts=7)
    assert others["login"] == package.module().BasicAuth("demo", "demo")


def test_a_module_that_never_was_is_still_missing():
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("gridwire.ieso._nothing")


def test_a_json_model_gets_the_default_of_a_field_that_its_pickle_lacks():
    limit = trolie.ApparentPower(mva=5.0)
    del limit.kv
    assert pickle.loads(pickle.dumps(limit)) == trolie.ApparentPower(mva=5.0, kv=None)


def test_every_name_that_a_released_pickle_can_hold_still_opens(package):
    lines = Path(__file__).with_name("pickled_names.txt").read_text().splitlines()[1:]
    for module, *names in map(str.split, lines):
        for name in names:
            data = f"cgridwire.{module}\n{name}\n.".encode()
            assert Unpickler(data, package).load().__name__ == name


@pytest.mark.parametrize("name", ["", ".bob", ".ftr", ".ieso", ".trolie"])
def test_public_classes_and_functions_pickle_under_a_public_module(name):
    module = importlib.import_module(f"gridwire{name}")
    for value in (getattr(module, each) for each in module.__all__):
        if value is gridwire.JsonValue:
            continue
        if inspect.isclass(value) or inspect.isfunction(value):
            assert value.__module__ in ("gridwire", module.__name__, f"{module.__name__}.models")
            assert pickle.loads(pickle.dumps(value)) is value


def test_a_class_under_its_public_module_keeps_its_annotations():
    assert typing.get_type_hints(gridwire.Exchange)["request"] is gridwire.Request


def test_limits_from_before_a_limit_was_added_have_its_default():
    # By release 0.1.0, with `digits` set to 50.
    limits = pickle.loads(
        b"\x80\x04\x95l\x00\x00\x00\x00\x00\x00\x00\x8c\x14gridwire.core.limits\x8c\x06Limits\x93)\x81N}(\x8c\rmessage_bytes\x8a\x05\x00\x00\x00\x00\x01\x8c\x06digitsK2\x8c\x07nestingK@\x8c\nattributesM\xe8\x03\x8c\x05pagesM\x10'u\x86b."
    )
    assert (limits.digits, limits.namespaces) == (50, 10_000)
