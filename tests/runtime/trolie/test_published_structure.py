"""The workflows under a spec that splits its types as the published 1.1.0 bundle does."""

import copy
import importlib
import json
import shutil

import pytest
from ruamel.yaml import YAML

from support import SPECS
from support.tiny import generate_from, run_generator

from .common import BEGINS, LINE_A, NOW, OWED, example

# The bundle has a class of its own for each group, and for each use of the other two.
SPLITS = {
    "proposal-header": ["seasonal-ratings-proposal"],
    "snapshot-header": ["seasonal-ratings-snapshot", "seasonal-ratings-snapshot-detailed"],
    "snapshot-header-elide-psr": ["seasonal-ratings-snapshot-detailed-elide-psr"],
}
INLINE = ("schemas/input-series", "schemas/proposal-validation-error")
INLINE += ("responses/422-resolution", "schemas/temporal-resolution-problem")
SHARED = {"provider": "UTILITY-A", "durations": {"emergency": 30}}


def restructured(spec):
    components = spec["components"]
    schemas = components["schemas"]
    for name, users in SPLITS.items():
        schemas[f"seasonal-{name}"] = copy.deepcopy(schemas[name])
        for user in users:
            member = name.removesuffix("-elide-psr")
            schemas[user]["properties"][member] = {"$ref": f"#/components/schemas/seasonal-{name}"}
    for name in ("forecast-snapshot-header", "forecast-snapshot-slim-header", "seasonal-schedule"):
        del schemas[name]["type"]
    for name in ("problem", "temporal-resolution-problem"):
        schemas[name]["properties"]["status"]["type"] = "number"
    schemas["empty"] = {"type": "string", "nullable": True, "maxLength": 0}
    for name, response in components["responses"].items():
        if name.endswith("-empty"):
            response["content"] = {
                "application/*": {"schema": {"$ref": "#/components/schemas/empty"}}
            }
    inline = {}
    for path in INLINE:
        kind, name = path.split("/")
        inline[f"#/components/{path}"] = components[kind].pop(name)

    def written_out(node):
        if isinstance(node, dict):
            return {k: written_out(v) for k, v in inline.get(node.get("$ref"), node).items()}
        return list(map(written_out, node)) if isinstance(node, list) else node

    return written_out(spec)


@pytest.fixture(scope="module")
def swapped(tmp_path_factory):
    folder = tmp_path_factory.mktemp("published")
    api = shutil.copytree(SPECS / "trolie", folder / "specs/trolie")
    spec = restructured(YAML(typ="safe").load(api / "openapi.yaml"))
    (api / "openapi.yaml").write_text(json.dumps(spec, indent=1))
    return generate_from(folder / "specs", folder, api="trolie")


@pytest.fixture
def client(swapped):
    sandbox = importlib.import_module(f"{swapped.package.__name__}.sandbox").Sandbox(now=NOW)
    with (
        sandbox,
        swapped.api.Client(sandbox.trolie.url, auth=swapped.api.BearerAuth("demo")) as spp,
    ):
        yield spp


def test_the_examples_and_the_hand_written_code_pass_verify(swapped):
    run = run_generator("verify", "--specs", swapped.folder / "specs")
    assert run.code == 0, run.out + run.err


@pytest.mark.parametrize(
    "name",
    [
        "forecast-proposal-slim",
        "realtime-proposal-slim",
        "seasonal-ratings-proposal-slim",
        "forecast-limits-snapshot-slim",
        "realtime-limits-snapshot-slim",
    ],
)
def test_slim_to_full_and_back(swapped, name):
    trolie, document = swapped.api, json.loads(example(name))
    if name == "realtime-proposal-slim":
        values = [[21.5] for _ in document["ratings"]]
        document["inputs-used"] = [{"name": "air", "unit": "degC", "values": values}]
    kind = "active-power-with-power-factor" if "realtime-limits" in name else "current"
    slim = trolie.decode(json.dumps(document), name)
    full = trolie.to_full(slim, kind)
    trolie.encode(full)
    assert trolie.decode(trolie.encode(trolie.to_slim(full, kind)), name) == slim


def test_each_kind_of_proposal_is_built_sent_and_judged(swapped, client):
    trolie, lines, row = swapped.api, [*OWED, "OLD"], (150, 165)
    forecast = trolie.build_forecast(
        begins=BEGINS, ratings=dict.fromkeys(lines, [row] * 240), **SHARED
    )
    realtime = trolie.build_realtime(ratings=dict.fromkeys(lines, row), **SHARED)
    seasonal = trolie.build_seasonal(
        seasons={"ALL": NOW},
        ends=NOW.replace(year=2028),
        ratings={line: [row] for line in lines},
        **SHARED,
    )
    for send in (
        lambda: client.submit_forecast(trolie.to_slim(forecast, "apparent-power"), max_resources=3),
        lambda: client.post_real_time_proposal(body=realtime),
        lambda: client.patch_seasonal_ratings_proposal(body=seasonal),
    ):
        with pytest.raises(trolie.IncompleteProposal, match="0 unmet.*1 invalid resource .OLD"):
            send()
    assert trolie.rows(client.get_real_time_limits(resource_id=LINE_A))[0]["mva"] == 150


def test_the_sandbox_gives_every_form_and_refusal(swapped, client):
    operations = importlib.import_module(f"{swapped.api.__name__}._operations").ALL
    for operation in (o for o in operations if "snapshot" in o.path and o.method == "GET"):
        arguments = {"period": BEGINS} if "{period}" in operation.path else {}
        read = getattr(client, operation.method_name)
        for accept in operation.success_types:
            if "limit-type" not in accept or "=current" in accept:
                assert swapped.api.rows(read(accept=accept, resource_id=LINE_A, **arguments))
        with pytest.raises(swapped.package.Refused, match="404"):
            read(resource_id="none", **arguments)
        if "forecast" in operation.path:
            with pytest.raises(swapped.package.Refused, match="422") as raised:
                read(temporal_resolution="P1Y", **arguments)
            assert raised.value.detail.supported_values == ["PT1H", "P1D"]
