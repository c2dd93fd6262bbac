"""New APIs get the names that people would choose, and a lock's names stay."""

import json

from gridwire_gen.inputs import config
from gridwire_gen.names.lock import Entry, Lock
from gridwire_gen.project import load_api
from support.tiny import write_spec

ROW = {"type": "object", "properties": {"mw": {"type": "number"}}}


def named(folder, paths, schemas=None, settings="", lock=None):
    document = {"openapi": "3.0.3", "info": {"title": "Weir", "version": "1"}, "paths": paths}
    text = json.dumps(document | {"components": {"schemas": schemas or {}}})
    return load_api(config.load(write_spec(folder, text, settings) / "api"), locked=lock).names


def get(name, schema=ROW, formats=()):
    reply = {"description": "ok", "content": {"application/json": {"schema": schema}}}
    parameter = {"name": "format", "in": "query", "schema": {"type": "string", "enum": formats}}
    own = {"operationId": name, "parameters": [parameter] if formats else []}
    return {"get": own | {"responses": {"200": reply}}}


def ref(name):
    return {"$ref": f"#/components/schemas/{name}"}


def test_ids_that_differ_by_a_counter_give_way_to_their_paths(tmp_path):
    paths = {"/wind": get("getData"), "/solar": get("getData_1"), "/hubs": get("getHubs_2")}
    names = named(tmp_path, paths)

    assert names.methods == {
        "getData": "get_wind",
        "getData_1": "get_solar",
        "getHubs_2": "get_hubs_2",
    }
    assert sum(name.startswith("GetSolar") for name in names.types.values()) == 1


def test_a_locked_method_keeps_its_counter(tmp_path):
    lock = Lock(methods={"get_data_1": Entry(("GET /solar",), {})})
    names = named(tmp_path, {"/wind": get("getData"), "/solar": get("getData_1")}, lock=lock)
    assert names.methods["getData_1"] == "get_data_1"


def test_a_dotted_name_keeps_only_the_segments_that_tell_it_apart(tmp_path):
    dotted = ["Weir.Api.Hydro.Level", "Weir.Api.Tidal.Level", "Weir.Api.Hydro.Flow"]
    dotted.append("Weir.Api.Page-1_Weir.Api.Hydro.Flow")
    names = named(tmp_path, {}, dict.fromkeys(dotted, ROW))
    assert set(names.types.values()) == {"HydroLevel", "TidalLevel", "Flow", "Page1Flow"}


def test_a_shortened_name_keeps_the_word_that_tells_it_apart(tmp_path):
    half = "SettlementPeriodAdjustedBalancingServicesVolume"
    names = named(tmp_path, {}, {f"{half}{word}{half}": ROW for word in ("Buy", "Sell")})

    assert [
        word in name
        for word, name in zip(("Buy", "Sell"), sorted(names.types.values()), strict=True)
    ] == [True, True]
    assert max(map(len, names.types.values())) <= 80


def with_formats(folder, lock=None, **formats):
    paths = {f"/{name}": get(name, ref("Row"), values) for name, values in formats.items()}
    return named(folder, paths, {"Row": ROW}, lock=lock)


def enums(names):
    return {name: set(names.members[key]) for key, name in names.types.items() if name != "Row"}


def test_operations_share_the_enumeration_of_a_parameter(tmp_path):
    both = ["csv", "json"]
    first = with_formats(tmp_path, flow=both, level=both, spill=both, tide=["xml"])
    assert enums(first) == {"Format": {"csv", "json"}, "TideFormat": {"xml"}}

    # The lock knows the class by its first place, which now has values of its own.
    then = with_formats(tmp_path, first.lock, flow=["csv"], level=both, spill=both, tide=["xml"])
    assert enums(then) == enums(first) | {"FlowFormat": {"csv"}}


def test_enumerations_that_a_lock_has_apart_stay_apart(tmp_path):
    first = with_formats(tmp_path, flow=["csv"], level=["json"])
    then = with_formats(tmp_path, first.lock, flow=["csv"], level=["csv"], spill=["csv"])
    assert set(enums(then)) == {"FlowFormat", "LevelFormat"}


def test_an_unchanged_schema_keeps_its_name_when_a_place_leaves_it(tmp_path):
    def paths(brief):
        return {"/brief": get("brief", ref(brief)), "/full": get("full", ref("Head"))}

    first = named(tmp_path, paths("Head"), {"Head": ROW})
    then = named(tmp_path, paths("BriefHead"), {"Head": ROW, "BriefHead": ROW}, lock=first.lock)
    assert then.types == {"schema BriefHead": "BriefHead", "schema Head": "Head"}


def test_one_member_can_be_renamed_alone(tmp_path):
    names = named(tmp_path, {}, {"Bid": ROW, "Award": ROW}, '[names]\n"Bid.mw" = "quantity"')
    assert names.members == {"schema Award": {"mw": "mw"}, "schema Bid": {"mw": "quantity"}}
