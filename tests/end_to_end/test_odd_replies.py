"""One odd member costs neither a reply nor an operation."""

import importlib
import json
import pickle

import pytest

from support import tiny

SCHEMAS = """
Detail:
  oneOf: [{$ref: '#/components/schemas/Outage'}, {$ref: '#/components/schemas/Derate'}]
  discriminator: {propertyName: kind}
Outage: {type: object, required: [unit], properties: {kind: {type: string}, unit: {type: string}}}
Derate: {type: object, required: [mw], properties: {kind: {type: string}, mw: {type: integer}}}
Tree:
  oneOf:
    - {type: integer}
    - {type: array, items: {$ref: '#/components/schemas/Tree'}}
    - {$ref: '#/components/schemas/Grove'}
Grove: {type: object, additionalProperties: {$ref: '#/components/schemas/Tree'}}
Gate:
  allOf:
    - {type: object, properties: {kind: {type: string, enum: [GATE]}}}
    - {type: object, properties: {kind: {type: string, enum: [REQUEST], maxLength: 7}}}
Columns: {type: object, properties: {id: {type: string}}, additionalProperties: true}
Notice:
  type: object
  properties:
    id: {type: string}
    details: {type: array, items: {$ref: '#/components/schemas/Detail'}}
    main: {$ref: '#/components/schemas/Detail'}
    tree: {$ref: '#/components/schemas/Tree'}
    gate: {$ref: '#/components/schemas/Gate'}
    columns: {$ref: '#/components/schemas/Columns'}
"""
PATHS = """
/notice:
  get:
    operationId: notice
    responses:
      '200': &notice
        description: ok
        content: {application/json: {schema: {$ref: '#/components/schemas/Notice'}}}
  delete: {operationId: withdraw, responses: {'204': *notice}}
  head: {operationId: probe, responses: {'200': *notice}}
/detail:
  get:
    operationId: detail
    responses:
      '200':
        description: ok
        content: {application/json: {schema: {$ref: '#/components/schemas/Detail'}}}
"""
NEW = {"kind": "Retirement", "unit": "G1"}


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    schema = tiny.openapi(SCHEMAS, PATHS)
    return tiny.generate(tmp_path_factory.mktemp("odd"), schema, "pydantic = true")


@pytest.fixture
def client(made, server):
    with made.api.Client(server.url) as client:
        yield client


@pytest.fixture
def read(client, server):
    def run(method="notice", **members):
        server.replies.clear()
        server.reply(json.dumps(members), "application/json")
        return getattr(client, method)()

    return run


def test_a_new_discriminator_value_is_kept_shown_and_written_back(made, read, caplog):
    members = {"id": "N1", "details": [{"kind": "Outage", "unit": "G2"}, NEW, NEW]}
    notice, kept = read(**members), made.package.UnlistedObject(extra=NEW)

    assert notice.details == [made.api.Outage(kind="Outage", unit="G2"), kept, kept]
    assert made.package.unknowns(notice) == [("details[1]", kept), ("details[2]", kept)]
    assert caplog.messages == [
        "the reply to notice has an object of a kind that the schema does not list, in details[]"
    ]
    assert json.loads(made.api.encode(notice, strict=False)) == members
    assert made.api.rows(notice)[1]["extra.kind"] == "Retirement"
    assert pickle.loads(pickle.dumps(notice)) == notice
    assert read("detail", **NEW) == kept
    assert isinstance(kept, made.api.Detail)


@pytest.mark.parametrize(("detail", "why"), [(NEW, "'Retirement'"), ({"mw": 4}, "missing")])
def test_strict_reading_and_writing_want_a_listed_value(made, detail, why):
    text, fault = json.dumps({"main": detail}), f"^main: its kind is {why}"
    notice = made.api.decode(text, "Notice")
    with pytest.raises(made.package.InvalidMessage, match=fault):
        made.api.decode(text, "Notice", strict=True)
    with pytest.raises(made.package.InvalidMessage, match=fault):
        made.api.encode(notice)
    assert json.loads(made.api.encode(notice, strict=False)) == {"main": detail}


def test_the_pydantic_models_carry_it_but_take_none_as_input(made, read):
    view = importlib.import_module(f"{made.api.__name__}.pydantic")
    known = {"kind": "Derate", "mw": 4}
    notice = read(details=[NEW, known])
    model = view.from_message(notice)

    assert view.to_message(model) == notice
    assert json.loads(model.model_dump_json(exclude_none=True)) == {"details": [NEW, known]}
    assert "Unlisted" not in json.dumps(view.Notice.model_json_schema())
    with pytest.raises(ValueError, match="validation errors"):
        view.Notice.model_validate({"main": {"kind": "Retirement"}})


def test_without_its_discriminator_an_object_goes_by_its_members(made, read):
    details = [{"mw": 4}, {"kind": None, "unit": "G1"}, NEW]
    kinds = [type(each).__name__ for each in read(details=details).details]
    assert kinds == ["Derate", "Outage", "UnlistedObject"]
    with pytest.raises(made.package.UnreadableReply, match="its kind is missing"):
        read(main={"mw": 4, "unit": "G1"})


def test_a_schema_may_hold_itself_in_arrays_and_maps(made, read):
    tree = {"a": [1, {"b": [2]}]}
    assert read(tree=tree).tree == tree
    with pytest.raises(made.package.UnreadableReply, match="tree: expected"):
        read(tree=True)
    for seed in range(6):
        tree = made.package.sample(made.api.Notice, seed).tree
        assert isinstance(tree, int) or tree in ([], {})


def test_enums_that_conflict_cost_only_their_own_check(made, read):
    assert [read(gate={"kind": k}).gate.kind for k in ("GATE", "REQUEST")] == ["GATE", "REQUEST"]
    with pytest.raises(made.package.InvalidMessage, match="^kind: "):
        made.api.encode(made.api.Gate(kind="far too long"))


def test_the_generator_warns_of_what_it_does_not_check(made, tmp_path):
    run = tiny.run_generator("generate", "--specs", made.folder / "specs", "--out", tmp_path / "o")
    assert "no value in common" in run.err and "Tree contains itself" in run.err


def test_members_that_the_schema_allows_raise_no_warning(read, caplog):
    assert read(columns={"id": "a", "mw": 4}).columns.extra == {"mw": 4}
    assert not caplog.messages


def test_ever_new_names_raise_a_few_warnings_and_hide_no_other_place(read, caplog):
    for reply in range(3):
        read(id="N1", **{f"unit{reply}-{n}": n for n in range(2000)})
    read(gate={"width": 1})
    assert len(caplog.messages) == 7
    assert "more in the result" in caplog.messages[5] and "'width'" in caplog.messages[6]


def test_a_reply_that_cannot_have_a_body_is_not_parsed(made, client, server):
    server.reply("", "application/json", status=204)
    assert client.withdraw() is None
    with pytest.raises(made.package.UnreadableReply, match="status 204, which has no content"):
        client.notice()
    server.replies.clear()
    server.reply("", "application/json")
    assert client.probe() is None
