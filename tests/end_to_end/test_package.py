"""The committed package as a whole: its imports, its signatures and its command."""

import dataclasses
import hashlib
import importlib
import inspect
import io
import json
import subprocess
import sys
from decimal import Decimal

import pytest

import gridwire
from gridwire import ftr
from gridwire.__main__ import main
from support import ROOT, SPECS, oracles
from support.examples import APIS

QUOTES = SPECS / "ftr/examples/query-option-prices.reply.xml"
PROBLEM = b'{"type": "urn:late", "status": 1000, "new": 0.10}'


@pytest.mark.parametrize("api", APIS)
def test_importing_one_api_loads_no_other_and_no_server(api):
    code = f"import sys; from gridwire.{api} import *; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    unwanted = {f"gridwire.{other}" for other in APIS if other != api}
    assert not (unwanted | {"gridwire_gen", "gridwire.sandbox", "starlette"}) & set(
        loaded.stdout.split()
    )


@pytest.mark.parametrize("api", APIS)
def test_nothing_for_http_is_loaded_until_it_is_used(api):
    code = f"import sys, gridwire.{api}; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert not {"httpx2", "ssl", "gridwire.core.http"} & set(loaded.stdout.split())


def test_names_that_load_on_first_use_are_listed_and_found():
    for module in (gridwire, ftr):
        assert all(name in dir(module) and hasattr(module, name) for name in module.__all__)
        assert not hasattr(module, "Missing")


@pytest.mark.parametrize("api", APIS)
def test_public_methods_are_documented_keyword_only_and_free_of_any(api):
    module = importlib.import_module(f"gridwire.{api}")
    operations = importlib.import_module(f"gridwire.{api}._operations").ALL
    for client in (module.Client, module.AsyncClient):
        for operation in operations:
            method = getattr(client, operation.method_name)
            _, *parameters = inspect.signature(method).parameters.values()
            assert inspect.getdoc(method)
            assert all(parameter.kind is parameter.KEYWORD_ONLY for parameter in parameters)
    for member in (getattr(module, name) for name in module.__all__):
        functions = (
            inspect.getmembers(member, inspect.isfunction)
            if isinstance(member, type)
            else [("", member)]
        )
        for name, function in functions:
            if inspect.isfunction(function) and (name == "__init__" or not name.startswith("_")):
                assert "Any" not in str(function.__annotations__), function


def test_models_are_slotted_keyword_only_dataclasses():
    path = ftr.Path(source="A", sink="B")
    assert not hasattr(path, "__dict__")
    assert dataclasses.replace(path, sink="C") == ftr.Path(source="A", sink="C")
    with pytest.raises(TypeError):
        ftr.Path("A", "B")


def test_each_fault_is_reported_with_its_path():
    def quote(mw):
        path = ftr.Path(source="A", sink="B")
        return ftr.FtrQuote(trade=ftr.Trade.BUY, path=path, class_=ftr.FtrClass.ON_PEAK, mw=mw)

    quotes = [quote(Decimal(1)), quote(None), "a quote", quote(Decimal("0.25"))]
    with pytest.raises(gridwire.InvalidMessage) as raised:
        ftr.encode(ftr.SubmitRequest(ftr_quotes=[ftr.FtrQuotes(market="M", ftr_quote=quotes)]))
    assert str(raised.value).splitlines() == [
        "ftr_quotes[0].ftr_quote[1].mw: expected a Decimal, got None",
        "ftr_quotes[0].ftr_quote[2]: expected FtrQuote, got a text",
        "ftr_quotes[0].ftr_quote[3].mw: 0.25 has 2 decimals, at most 1 is allowed",
    ]


def test_the_package_carries_the_hashes_of_its_inputs():
    hashes = json.loads((ROOT / "generated/src/gridwire/inputs.json").read_text())
    assert {"specs/ftr/ftr.xsd", "templates/api/models.py.jinja", "runtime/core/errors.py"} <= set(
        hashes
    )
    for path, expected in hashes.items():
        assert hashlib.sha256((ROOT / path).read_bytes()).hexdigest() == expected, path


@pytest.fixture
def validate(capsysbinary, monkeypatch):
    def run(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        try:
            code = main(["validate", *map(str, arguments)])
        except SystemExit as stop:
            code = stop.code
        return code, *capsysbinary.readouterr()

    return run


def test_echo_prints_the_message_and_nothing_else(validate):
    code, out, err = validate("ftr", QUOTES, "--strict", "--echo")
    assert (code, err) == (0, b"")
    assert oracles.canonical_xml(out) == oracles.canonical_xml(QUOTES.read_bytes())


@pytest.mark.parametrize("kind", ["problem", "application/problem+json; charset=utf-8"])
def test_echo_is_as_tolerant_as_the_reading(validate, kind):
    code, out, _ = validate("trolie", "-", "--as", kind, "--echo", stdin=PROBLEM)
    assert (code, oracles.canonical_json(out)) == (0, oracles.canonical_json(PROBLEM))
    code, out, err = validate("trolie", "-", "--as", kind, "--echo", "--strict", stdin=PROBLEM)
    assert (code, out, err) == (1, b"", b"-: status: 1000 is above the maximum of 599\n")


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (("ftr", QUOTES), 0),
        (("ftr", QUOTES, "--as", "QueryResponse"), 0),
        (("ftr", QUOTES, "--as", "SubmitRequest"), 1),
        (("ieso", QUOTES), 1),
        (("ftr", "-"), 1),
        (("ftr", "no such file"), 2),
        (("nobody", QUOTES), 2),
        (("trolie", "-"), 2),
        (("trolie", "-", "--as", "text/plain"), 2),
    ],
)
def test_exit_codes(validate, arguments, code):
    found, _, err = validate(*arguments)
    assert (found, bool(err)) == (code, code != 0)


def test_a_process_that_forks_while_a_thread_compiles_a_codec_can_use_it():
    program = """
import os, signal, sys, threading
from gridwire import trolie

def use():
    assert trolie.decode('{"amps": 5}', trolie.Current).amps == 5

is_compiling, has_forked = threading.Event(), threading.Event()

def hold_the_thread(event, arguments):
    if event == "compile" and "reader of" in str(arguments[1]) and not is_compiling.is_set():
        is_compiling.set()
        has_forked.wait()

sys.addaudithook(hold_the_thread)
threading.Thread(target=use).start()
assert is_compiling.wait(30)
if not (child := os.fork()):
    signal.alarm(20)
    use()
    os._exit(0)
has_forked.set()
sys.exit(os.waitpid(child, 0)[1] != 0)
"""
    subprocess.run([sys.executable, "-c", program], check=True, timeout=60)
