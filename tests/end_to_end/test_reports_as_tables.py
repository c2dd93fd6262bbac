"""From `add`, through a recorded report and `verify --mend`, to rows with named columns."""

import json
from contextlib import suppress
from decimal import Decimal

import pytest

from support import SHARED
from support.tiny import generate_from, openapi, run_generator

ERCOT = SHARED / "upstream/ercot/pubapi/pubapi-apim-api.json"
SMALL = openapi(
    """
    Report:
      type: object
      properties:
        fields: {type: array, items: {type: object, properties: {name: {type: string}}}}
        data: {type: object}
    """,
    """
    /prices:
      get:
        operationId: getData_1
        responses:
          '200':
            description: A report.
            content: {application/json: {schema: {$ref: '#/components/schemas/Report'}}}
    """,
)


def report(names, *rows):
    """Model-written, in the shape of ERCOT's reports."""
    query = {"parameterCount": 1, "parameters": {"settlementPoint": "HB_NORTH"}}
    fields = [{"name": name, "dataType": "VARCHAR"} for name in names]
    return json.dumps({"_meta": {"totalPages": 1, "query": query}, "fields": fields, "data": rows})


@pytest.mark.parametrize("source", ["small", "ercot"])
def test_a_recorded_report_leads_to_named_columns(source, tmp_path, server):
    schema, specs = ERCOT if source == "ercot" else tmp_path / "small.yaml", tmp_path / "specs"
    if source == "small":
        schema.write_text(SMALL)
    elif not ERCOT.exists():
        pytest.skip("needs ../shared")
    assert run_generator("add", "api", schema, "--specs", specs, "--waive").code == 0
    settings = specs / "api/api.toml"
    settings.write_text(f'only = ["getData_1"]\n{settings.read_text()}')

    first = generate_from(specs, tmp_path / "first")
    server.reply(report(["settlementPoint", "price"], ["HB_NORTH", 21.5]), "application/json")
    recorder = first.package.Recorder(specs / "api/examples")
    with (
        first.api.Client(server.url, on_exchange=recorder) as client,
        suppress(first.package.UnreadableReply),
    ):
        client.get_data_1()

    run = run_generator("verify", "--mend", "--specs", specs)
    assert run.code == 0, run.out + run.err
    assert "#" not in settings.read_text().partition("overlays =")[0].splitlines()[-1]

    # Another report, with kinds of cells that the recorded one lacks.
    second = generate_from(specs, tmp_path / "second")
    api, names = second.api, ["point", "price", "DSTFlag"]
    server.replies.clear()
    server.reply(
        report(names, ["HB_WEST", 21.25, False], ["HB_PAN", None, True]), "application/json"
    )
    server.reply(report(names), "application/json")
    server.reply(report(names, ["HB_WEST", 1]), "application/json")
    server.reply(report(["a", "a"], [1, 2]), "application/json")
    with api.Client(server.url, strict_replies=True) as client:
        assert api.rows(client.get_data_1()) == [
            {"point": "HB_WEST", "price": Decimal("21.25"), "DSTFlag": False},
            {"point": "HB_PAN", "price": None, "DSTFlag": True},
        ]
        assert api.rows(client.get_data_1()) == []
        for why in ("one cell for each", "a name of its own"):
            with pytest.raises(second.package.UsageError, match=why):
                api.rows(client.get_data_1())
        if source == "ercot":
            server.replies.clear()
            server.reply(report(["price"], [5]), "application/json")
            assert api.rows(client.iter_get_data_1()) == [{"price": 5}]
