"""`only` in api.toml."""

import shutil

import pytest

from gridwire_gen import project
from support import SPECS
from support.tiny import generate, generate_from, openapi, refusal, run_generator


def get(path, name, schema):
    content = f"{{application/json: {{schema: {{$ref: '#/components/schemas/{schema}'}}}}}}"
    replies = f"{{'200': {{description: x, content: {content}}}}}"
    return f"{path}: {{get: {{operationId: {name}, responses: {replies}}}}}\n"


MARKET = openapi(
    """
    Prices: {properties: {zone: {$ref: '#/components/schemas/Zone'}}}
    Zone: {type: string, enum: [north]}
    Load: {properties: {mw: {type: number}}}
    Flawed: {type: money}
    """,
    get("/prices", "getDayPrices", "Prices")
    + get("/load", "getLoad", "Load")
    + get("/flawed", "getFlawed", "Flawed"),
)


def test_it_keeps_the_types_that_are_reached_and_needs_no_waiver_for_the_rest(tmp_path, server):
    api = generate(tmp_path, MARKET, 'only = ["get*Prices"]').api
    assert {"Prices", "Zone", "Load"} & set(dir(api)) == {"Prices", "Zone"}
    assert not hasattr(api.Client, "get_load")
    server.reply(b'{"zone": "north"}', media_type="application/json")
    with api.Client(server.url) as client:
        assert client.get_day_prices().zone is api.Zone.NORTH
    assert run_generator("verify", "--specs", tmp_path / "specs").code == 0


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ('only = ["getLoad", "getWind"]', "api.toml:2: no operation matches getWind"),
        ('only = ["getFlawed"]', 'add "operation getFlawed" to waive'),
        ('only = ["getLoad"]\nsafe = ["*Prices"]', "*Prices among those that `only` keeps"),
    ],
)
def test_refusals(tmp_path, settings, words):
    assert words in refusal(tmp_path, MARKET, settings)


def test_a_wsdl_keeps_its_faults(tmp_path):
    folder = tmp_path / "specs/api"
    folder.mkdir(parents=True)
    shutil.copy(SPECS / "ieso/dispatch.wsdl", folder)
    (folder / "api.toml").write_text('schema = "dispatch.wsdl"\nonly = ["login"]')
    api = generate_from(folder.parent, tmp_path).api
    assert hasattr(api.Client, "login")
    assert not [name for name in [*dir(api), *dir(api.Client)] if "retrieve" in name.lower()]
    (named,) = project.load(folder.parent, "p").apis
    (login,) = named.api.soap_operations
    assert login.faults and all(fault in named.api.roots for fault in login.faults)


def test_operations_that_api_toml_declares(tmp_path):
    folder = shutil.copytree(SPECS / "ftr", tmp_path / "ftr", ignore=lambda *_: ["examples"])
    settings = folder / "api.toml"
    settings.write_text(f'only = ["QueryMarket[IP]*"]\n{settings.read_text()}')
    (named,) = project.load(tmp_path, "p").apis
    assert set(named.names.methods.values()) == {"query_market_info", "query_market_period"}
