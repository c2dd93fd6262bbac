"""`verify --mend` on model-written OpenAPI documents and replies."""

import io
import json
import shutil
from decimal import Decimal

import pytest
from jsonschema import Draft202012Validator

from gridwire_gen import project
from gridwire_gen.inputs import config
from gridwire_gen.mend import openapi as mending
from gridwire_gen.read.openapi import with_overlays
from gridwire_gen.read.sources import Sources
from gridwire_gen.verify import verify
from support import SPECS
from support.tiny import generate_from, run_generator, write_spec

TEXT, WHOLE = {"type": "string"}, {"type": "integer"}
ODD = 'it\'s "odd"]: #\\ \u2028$ref'


def ref(name):
    return {"$ref": f"#/components/schemas/{name}"}


def record(required=(), **members):
    listed = {"required": list(required)} if required else {}
    return {"type": "object", **listed, "properties": members}


def array(items):
    return {"type": "array", "items": items}


def document(schemas, replies, sent=None, version="3.1.0"):
    """`replies` has each operation's schema. The operation `put` takes `sent`."""

    def body(schema):
        is_swagger = version == "2.0"
        return (
            {"schema": schema}
            if is_swagger
            else {"content": {"application/json": {"schema": schema}}}
        )

    paths = {
        f"/{name}": {
            "get": {"operationId": name, "responses": {"200": {"description": "", **body(schema)}}}
        }
        for name, schema in replies.items()
    }
    if sent:
        put = {"operationId": "put", "responses": {"204": {"description": ""}}}
        if version == "2.0":
            put["parameters"] = [{"name": "body", "in": "body", **body(sent)}]
        else:
            put["requestBody"] = body(sent)
        paths["/put"] = {"put": put}
    top = {"info": {"title": "Tiny", "version": "1"}, "paths": paths}
    if version == "2.0":
        text = json.dumps({"swagger": version, **top, "definitions": schemas})
        return text.replace("components/schemas", "definitions")
    return json.dumps({"openapi": version, **top, "components": {"schemas": schemas}})


def save(specs, *replies, role="reply", note=""):
    examples = specs / "api/examples"
    examples.mkdir(exist_ok=True)
    for operation, reply in replies:
        name = f"{len(list(examples.glob('*.json')))}.json"
        (examples / name).write_text(json.dumps(reply))
        with (examples / "index.toml").open("a") as index:
            index.write(
                f'[[example]]\nfile = "{name}"\noperation = "{operation}"\nrole = "{role}"\n{note}\n'
            )


def mend(specs):
    return run_generator("verify", "--mend", "--specs", specs)


def files(specs):
    return {path: path.read_bytes() for path in specs.rglob("*") if path.is_file()}


def mended(folder, schema, *replies, settings=""):
    """Mends until all agree, and checks what holds for every run."""
    specs = write_spec(folder, schema, settings)
    save(specs, *replies)
    run = mend(specs)
    assert run.code == 0, run.out + run.err
    assert (specs / "api/schema.yaml").read_text() == schema
    before = files(specs)
    assert mend(specs).code == 0
    assert files(specs) == before
    return specs


def overlaid(specs):
    settings = config.load(specs / "api")
    return with_overlays(settings, Sources(settings))


METER = record(
    ["id", "site"],
    id=WHOLE,
    site=TEXT,
    state={"type": "string", "enum": ["on", "off"]},
    note=TEXT,
    count=WHOLE,
    owner=ref("Owner"),
    price=ref("Price"),
    fee=ref("Price"),
    code={"type": "string", "maxLength": 2, "pattern": "^[A-Z]+$"},
    data={"type": "object"},
)
SCHEMAS = {
    "Meter": METER,
    "Owner": {"allOf": [ref("Party"), record(town=TEXT)]},
    "Party": record(["name"], name=TEXT),
    "Price": {"type": "number", "maximum": 100, "multipleOf": 0.5},
}
METERS = [
    {"id": "A7", "state": "1e3", "note": None, "count": 1.5, "owner": None, "price": 120.25},
    {"id": 7, "site": "x", "code": "a-1", "data": [1, 2], "owner": {"vat": 5}},
    {"id": 8, ODD: {"on": True, "tags": ["a", None]}, "later": None},
]


@pytest.mark.parametrize("version", ["3.1.0", "3.0.3", "2.0"])
def test_each_kind_is_mended_and_what_is_sent_stays(tmp_path, version):
    schema = document(SCHEMAS, {"get": array(ref("Meter"))}, ref("Meter"), version)
    old = write_spec(tmp_path / "old", schema)
    specs = mended(tmp_path, schema, ("get", METERS))
    now = overlaid(specs)
    schemas = now.get("definitions") or now["components"]["schemas"]
    published = overlaid(old)
    for name, was in (published.get("definitions") or published["components"]["schemas"]).items():
        assert schemas[name] == was
    members = schemas["MeterReceived"]["properties"]
    assert schemas["MeterReceived"]["required"] == ["id"]
    assert members["id"] == {"anyOf": [WHOLE, TEXT]}
    assert members["state"]["enum"] == ["on", "off", "1e3"]
    assert members["count"] == {"type": "number"}
    assert members["price"] == {"type": "number", "maximum": 130, "multipleOf": Decimal("0.01")}
    assert members["fee"]["$ref"].endswith("/Price")
    assert members["code"] == {"type": "string", "maxLength": 3}
    assert members["data"] == array(WHOLE)
    assert members[ODD]["properties"]["on"] == {"type": "boolean"}
    actions = json.loads((specs / "api/mended.json").read_text())["actions"]
    assert all("(examples/0.json)" in action["description"] for action in actions)

    report = run_generator("diff", old, specs).out
    assert "1e3" in report and "get" in report
    if version == "3.1.0":
        reply = {**array(ref("MeterReceived")), **json.loads(json.dumps(now, default=float))}
        del reply["components"]["schemas"]["MeterReceived"]["properties"]["price"]["multipleOf"]
        Draft202012Validator(reply).validate(METERS)
        tiny = generate_from(specs, tmp_path)
        with pytest.raises(tiny.package.InvalidMessage, match="1e3"):
            tiny.api.decode(b'{"id": 1, "site": "x", "state": "1e3"}', "Meter", strict=True)


def test_later_recordings_add_to_the_overlay_after_the_teams_own(tmp_path):
    specs = mended(tmp_path, document(SCHEMAS, {"get": ref("Meter")}), ("get", METERS[2]))
    own = "overlay: 1.0.0\nactions: [{target: $.components.schemas.Meter, update: {title: Ours}}]"
    (specs / "api/own.yaml").write_text(own)
    toml = specs / "api/api.toml"
    toml.write_text(toml.read_text().replace('"]', '", "own.yaml"]  # Ours.'))
    shutil.rmtree(specs / "api/examples")
    save(specs, ("get", {"id": 1, "later": "x"}))
    assert mend(specs).code == 0
    assert '"own.yaml", "mended-more.json"]  # Ours.' in toml.read_text()
    members = overlaid(specs)["components"]["schemas"]["Meter"]["properties"]
    assert members["later"] == {"type": ["string", "null"]}
    assert ODD in members


LISTS = {
    "Sites": record(site=array(record(name=TEXT))),
    "Tags": record(tag=array(TEXT)),
    "Other": record(n=WHOLE),
}


def test_habits_of_a_whole_api_become_settings(tmp_path, server):
    schema = document(LISTS, {"sites": ref("Sites"), "tags": ref("Tags"), "other": ref("Other")})
    old = write_spec(tmp_path / "old", schema)
    specs = mended(
        tmp_path,
        schema,
        ("sites", {"Sites": {"site": {"name": "a"}}}),
        ("tags", {"Tags": {"tag": "t"}}),
    )
    assert not (specs / "api/mended.json").exists()
    assert "wrapped = true # Guessed from examples/0.json" in (specs / "api/api.toml").read_text()
    assert "lone items" in run_generator("diff", old, specs).out
    server.reply('{"Other": {"n": 5}}', "application/json")
    server.reply('{"Tags": {"tag": "t"}}', "application/json")
    with generate_from(specs, tmp_path).api.Client(server.url, strict_replies=True) as client:
        assert client.other().other.n == 5
        assert client.tags().tags.tag == ["t"]

    save(specs, ("other", {"n": 5}))
    assert mend(specs).code == 0


def test_a_stream_has_a_lone_item_too(tmp_path):
    schemas = {**LISTS, "Names": array(record(name=TEXT))}
    schema = document(schemas, {"sites": ref("Sites"), "names": ref("Names")})
    api = generate_from(write_spec(tmp_path, schema, "[replies]\nlone_items = true"), tmp_path).api
    for kind, data in [("Sites", b'{"site": {"name": "a"}}'), ("Names", b' {"name": "a"} ')]:
        assert [item.name for item in api.stream(io.BytesIO(data), kind)] == ["a"]
    assert list(api.stream(io.BytesIO(b'{"site": null}'), "Sites")) == []


def test_one_wrapped_reply_changes_only_its_operation(tmp_path):
    schema = document(LISTS, {"a": ref("Other"), "b": ref("Other"), "c": array(TEXT)})
    specs = mended(tmp_path, schema, ("a", {"result": {"n": 1}}), ("c", {"all": ["x"]}))
    paths = overlaid(specs)["paths"]
    a, b, c = (
        paths[p]["get"]["responses"]["200"]["content"]["application/json"]["schema"] for p in paths
    )
    assert (a, b, c) == (
        record(["result"], result=ref("Other")),
        ref("Other"),
        record(["all"], all=array(TEXT)),
    )


def test_only_the_option_that_a_value_is_changes(tmp_path):
    options = {name: record(["kind"], kind={"const": name}, mw=WHOLE) for name in ("Bid", "Offer")}
    either = {"oneOf": [ref("Bid"), ref("Offer")], "discriminator": {"propertyName": "kind"}}
    schema = document(options, {"get": either})
    specs = mended(tmp_path, schema, ("get", {"kind": "Offer", "mw": 1.5, "fee": 1}))
    schemas = overlaid(specs)["components"]["schemas"]
    assert schemas["Bid"] == options["Bid"]
    assert schemas["Offer"] == record(
        ["kind"], kind={"const": "Offer"}, mw={"type": "number"}, fee=WHOLE
    )

    sent = write_spec(tmp_path / "sent", document(options, {"get": either}, either))
    save(sent, ("get", {"kind": "Offer", "mw": 1.5}))
    run = mend(sent)
    assert (run.code, "left Offer: it is also sent" in run.out) == (1, True)
    assert not (sent / "api/mended.json").exists()


def test_an_enum_that_a_request_spells_alike_gains_no_value(tmp_path):
    side = {"type": "string", "enum": ["buy", "sell"]}
    schema = document(
        {"Bid": record(side=side), "Award": record(side=side)}, {"get": ref("Award")}, ref("Bid")
    )
    generate_from(write_spec(tmp_path, schema), tmp_path / "old")
    tiny = generate_from(mended(tmp_path, schema, ("get", {"side": "swap"})), tmp_path)
    with pytest.raises(tiny.package.InvalidMessage, match="swap"):
        tiny.api.decode(b'{"side": "swap"}', "Bid", strict=True)


def test_requests_excused_messages_and_zones_are_left(tmp_path):
    schemas = {"Tick": record(at={"type": "string", "format": "date-time"}, n=WHOLE)}
    specs = write_spec(tmp_path, document(schemas, {"get": ref("Tick")}, ref("Tick")))
    save(specs, ("put", {"n": "x"}), role="request")
    save(specs, ("get", {"n": "1"}), note='beyond_schema = "A known slip."')
    save(specs, ("get", {"at": "2027-01-01T00:00:00"}))
    before, run = files(specs), mend(specs)
    assert (run.code, files(specs)) == (1, before)
    assert "cannot decide the zone of Tick/at" in run.out
    assert '[time] zone = "..."' in run.out


def test_a_failure_changes_nothing(tmp_path):
    schema = document({"Bill": record(sum={"type": "object"})}, {"get": ref("Bill")})
    specs = write_spec(tmp_path, schema)
    save(specs, ("get", {"sum": 1}))
    before = files(specs)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            mending, "actions", lambda *_: [{"target": "$.no", "description": "", "remove": True}]
        )
        run = mend(specs)
    assert (run.code, "nothing was changed" in run.err, files(specs)) == (2, True, before)


def test_specs_that_agree_need_no_correction():
    for verdict in verify(project.load(SPECS, only=["bob", "trolie"]).apis, check_types=False):
        assert mending.corrections(verdict) == ({}, [])


@pytest.mark.parametrize("name", ["Sites", "Names"])
def test_pages_and_rows_see_through_a_wrapper(tmp_path, server, name):
    schema = json.loads(document({**LISTS, "Names": array(record(name=TEXT))}, {"get": ref(name)}))
    schema["paths"]["/get"]["get"]["parameters"] = [
        {"name": "page", "in": "query", "schema": WHOLE}
    ]
    pages = '[[pages]]\noperations = ["get"]\npage = "page"\n' + 'items = "site"' * (
        name == "Sites"
    )
    full, empty = ({name: {"site": x} if name == "Sites" else x} for x in ([{"name": "a"}], []))
    api = generate_from(
        mended(tmp_path, json.dumps(schema), ("get", full), settings=pages), tmp_path
    ).api
    for reply in (full, full, empty, full, empty):
        server.reply(json.dumps(reply), "application/json")
    with api.Client(server.url) as client:
        assert api.rows(client.get()) == api.rows(client.iter_get()) == [{"name": "a"}]


def test_flaws_that_the_reader_passes_over_are_left_as_they_are(tmp_path):
    members = {
        "part": {"type": "object", "properties": None, "allOf": None},
        "state": {**TEXT, "enum": []},
        "sides": {**array(TEXT), "enum": ["buy", "sell"]},
        "1": WHOLE,
    }
    schema = json.loads(document({"Bid": record([1], id=WHOLE, **members)}, {"get": ref("Bid")}))
    schema["paths"]["x-note"] = "No path."
    reply = {"id": "A", "part": {"a": 1}, "state": "on", "sides": ["buy"], "1": 1}
    specs = mended(tmp_path, json.dumps(schema), ("get", reply))
    actions = json.loads((specs / "api/mended.json").read_text())["actions"]
    assert all("Bid.properties.id" in action["target"] for action in actions)


def test_a_setting_goes_into_an_inline_table(tmp_path):
    schema = document({"Bid": record(tags=array(TEXT))}, {"get": ref("Bid")})
    specs = mended(tmp_path, schema, ("get", {"tags": "a"}), settings="replies = {wrapped = false}")
    assert config.load(specs / "api").replies.lone_items
