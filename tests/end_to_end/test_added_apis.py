"""ERCOT's public API, MISO's and EIA's, from `add` to all rows of a long, paged, limited query.

Each runs on the operator's document, and on a small model-written one of the same form. The stubs
are written from the documents, with their rates scaled down from minutes.
"""

import csv
import importlib
import io
import json
import os
import subprocess
import sys
import time
from datetime import date
from decimal import Decimal
from urllib.parse import parse_qs, parse_qsl, urlsplit

import pytest

from support import SHARED, needs_shared
from support.paged import DAY, NUMBER, TEXT, as_json, document, query_of
from support.tiny import generate_from, run_generator

COUNT, KEY = 2345, "subscription-0123"
PRICES = [Decimal(n) / 4 for n in range(COUNT)]
MOST_CALLS, PERIOD = 5, 0.2
KEY_HEADER = "Ocp-Apim-Subscription-Key"


def holding(**members):
    return {"type": "object", "properties": members}


def small(path, name, parameters, reply, key):
    listed = [
        {"name": n, "in": "path" if f"{{{n}}}" in path else "query", "schema": schema}
        | {"required": f"{{{n}}}" in path}
        for n, schema in parameters.items()
    ]
    done = {"200": {"description": "Done", "content": {"application/json": {"schema": reply}}}}
    text = document(
        {path: {"get": {"operationId": name, "parameters": listed, "responses": done}}}, {}
    )
    scheme = json.dumps({"key": {"type": "apiKey", "in": key[0], "name": key[1]}})
    return f"{text}  securitySchemes: {scheme}\nsecurity: [key: []]\n"


def list_of(item):
    return {"type": "array", "items": item}


OBJECTS = {"type": "object", "additionalProperties": {"type": "object"}}
EIA_PATH = "/v2/electricity/rto/region-data/data"
REAL = {
    "ercot": "ercot/pubapi/pubapi-apim-api.json",
    "miso": "miso/pricing.json",
    "eia": "eia/openapi.yml",
}
SMALL = {
    "ercot": small(
        "/np6-905-cd/spp_node_zone_hub",
        "getData_1",
        {"deliveryDateFrom": TEXT, "page": NUMBER, "size": NUMBER},
        holding(
            _meta=holding(
                totalRecords=NUMBER, totalPages=NUMBER, query=holding(parameters=OBJECTS)
            ),
            fields=list_of(holding(name=TEXT, dataType=TEXT)),
            data={"type": "object"},
        ),
        ("header", KEY_HEADER),
    ),
    "miso": small(
        "/v1/day-ahead/{date}/lmp-expost",
        "get-v1-day-ahead-date-lmp-expost",
        {"date": DAY, "pageNumber": NUMBER},
        holding(
            data=list_of(holding(node=TEXT, lmp={"type": "number"})),
            page=holding(totalElements=NUMBER, totalPages=NUMBER),
        ),
        ("header", KEY_HEADER),
    ),
    "eia": small(
        EIA_PATH,
        "regionData",
        {"data": list_of(TEXT), "facets": {"type": "object"}, "length": NUMBER, "offset": NUMBER},
        holding(response=holding(total=NUMBER, data={})),
        ("query", "api_key"),
    ),
}


@pytest.fixture(scope="module", params=["small", pytest.param("real", marks=needs_shared)])
def added(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("added")
    for name, text in SMALL.items():
        (schema := folder / f"{name}.yaml").write_text(text)
        schema = SHARED / "upstream" / REAL[name] if request.param == "real" else schema
        run = run_generator("add", name, schema, "--specs", folder / "specs")
        assert "check [[pages]]" in run.err
        settings = folder / "specs" / name / "api.toml"
        settings.write_text(f'rate = "{MOST_CALLS}/{PERIOD}s"\n{settings.read_text()}')
    return generate_from(folder / "specs", folder, api="ercot")


class Limited:
    """Refuses calls beyond the rate, without a Retry-After."""

    def __init__(self, answer):
        self.answer, self.times, self.refused = answer, [], 0

    def __call__(self, request):
        if request.target == "/token":
            form = dict(parse_qsl(request.body.decode()))
            is_right = (form["grant_type"], form["password"]) == ("password", "pass-phrase")
            return as_json(
                {"id_token": "id-token-1", "access_token": "other"}, 200 if is_right else 400
            )
        self.times.append(now := time.monotonic())
        if sum(now - earlier < PERIOD for earlier in self.times) > MOST_CALLS:
            self.refused += 1
            return as_json({}, 429)
        return self.answer(request)


def ercot(request):
    if (request.headers[KEY_HEADER], request.headers["Authorization"]) != (
        KEY,
        "Bearer id-token-1",
    ):
        return as_json({}, 401)
    query = query_of(request)
    assert query["deliveryDateFrom"] == "2026-03-08"
    page, size = int(query["page"]), min(int(query["size"]), 200)
    meta = {"totalRecords": COUNT, "totalPages": -(-COUNT // size), "currentPage": page}
    meta["query"] = {"parameters": {"deliveryDateFrom": "2026-03-08"}}
    fields = [
        {"name": "settlementPoint", "dataType": "VARCHAR"},
        {"name": "price", "dataType": "DOUBLE"},
    ]
    data = [[f"N{n}", n / 4] for n in range(COUNT)][(page - 1) * size :][:size]
    return as_json({"_meta": meta, "fields": fields, "data": data})


def miso(request):
    if request.headers[KEY_HEADER] != KEY:
        return as_json({}, 401)
    assert request.target.startswith("/v1/day-ahead/2026-03-08/lmp-expost?")
    number = int(query_of(request)["pageNumber"])
    data = [{"node": f"N{n}", "lmp": n / 4} for n in range(COUNT)][(number - 1) * 200 :][:200]
    return as_json({"data": data, "page": {"totalElements": COUNT, "totalPages": 12}})


def eia(request):
    query = parse_qs(urlsplit(request.target).query)
    if query["api_key"] != [KEY]:
        return as_json({}, 403)
    assert (query["facets[respondent][]"], query["data[]"]) == (["ERCO", "MISO"], ["value"])
    data = [{"period": f"P{n}", "value": str(n / 4)} for n in range(COUNT)]
    data = data[int(query["offset"][0]) :][: min(int(query["length"][0]), 200)]
    return as_json({"response": {"total": str(COUNT), "data": data}})


FACETS = {"respondent": ["ERCO", "MISO"]}
QUERIES = {
    "ercot": (
        ercot,
        "spp_node_zone_hub",
        "price",
        {"delivery_date_from": "2026-03-08", "size": 5000},
    ),
    "miso": (miso, "day-ahead/{date}/lmp-expost", "lmp", {"date": date(2026, 3, 8)}),
    "eia": (eia, EIA_PATH, "value", {"data": ["value"], "facets": FACETS, "length": 5000}),
}
OPTIONS = {
    "ercot": ["--delivery-date-from", "2026-03-08", "--size", "5000"],
    "miso": ["--date", "2026-03-08"],
    "eia": ["--data", "value", "--facets", json.dumps(FACETS), "--length", "5000"],
}


@pytest.fixture(params=QUERIES)
def query(request, added, server):
    """The API's name and module, and the name of the iterator. The stub must refuse no call."""
    answer, path, *_ = QUERIES[request.param]
    server.respond = stub = Limited(answer)
    api = importlib.import_module(f"{added.package.__name__}.{request.param}")
    (operation,) = [o for o in api.Client._operations if o.paging and o.path.endswith(path)]
    yield request.param, api, f"iter_{operation.method_name}"
    second_looks = 0 if operation.paging.offset else 11
    assert (len(stub.times), stub.refused) == (12 + second_looks, 0)


def test_all_rows_come_in_python(added, server, query):
    name, api, method = query
    *_, column, arguments = QUERIES[name]
    auth = [api.ApiKeyAuth(KEY)]
    if name == "ercot":
        login = (f"{server.url}/token", "user", "pass-phrase")
        auth.append(added.package.OAuth2Password(*login, client_id="app", token="id_token"))
    with api.Client(server.url, auth=auth) as client:
        rows = api.rows(getattr(client, method)(**arguments))
    assert [Decimal(row[column]) for row in rows] == PRICES


def test_all_rows_come_in_the_shell(added, server, query, tmp_path):
    name, _, method = query
    profile = f'[operator]\nurl = "{server.url}"\napi_key = {{ env = "KEY" }}\n'
    if name == "ercot":
        profile += f'token_url = "{server.url}/token"\nuser = "user"\nclient_id = "app"\n'
        profile += 'password = { env = "PASSWORD" }\ntoken_member = "id_token"\n'
    (tmp_path / "profiles.toml").write_text(profile)
    command = [sys.executable, "-m", added.package.__name__, "call", name, method, *OPTIONS[name]]
    command += [
        "--profile",
        "operator",
        "--profiles",
        tmp_path / "profiles.toml",
        "--format",
        "csv",
    ]
    variables = os.environ | {"KEY": KEY, "PASSWORD": "pass-phrase"}
    variables["PYTHONPATH"] = str(added.folder / "out/src")
    run = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    rows = csv.DictReader(io.StringIO(run.stdout))
    assert [Decimal(row[QUERIES[name][2]]) for row in rows] == PRICES
