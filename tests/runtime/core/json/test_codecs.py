"""JSON that is odd or large: an oddity costs its own object, wherever it stands."""

import io
import json
from dataclasses import make_dataclass
from datetime import UTC, datetime, timedelta, timezone
from decimal import Decimal, localcontext
from urllib.parse import parse_qs
from zoneinfo import ZoneInfo

import pytest

import gridwire
from gridwire import bob, trolie
from gridwire.core.codec.place import Check
from gridwire.core.http.operations.parameters import Parameter
from gridwire.core.json import documents, parsing
from gridwire.core.model import JsonModel
from gridwire.core.scalars.numbers import Integer
from gridwire.core.scalars.temporal import DateAndTime, TimeRules
from gridwire.core.scalars.text import Enumerated, Text
from gridwire.core.schema.members import Property
from gridwire.core.schema.records import JsonRecord, describe, record_of
from gridwire.core.schema.types import ListOf, MapOf, OneOf
from support import large, oracles

SNAPSHOT = large.snapshot(70)
LIMIT = '"mva": 3.5'
"""The continuous limit of the third line."""


@pytest.fixture(params=["whole", "in parts"])
def parts(request, monkeypatch):
    """Has small messages parsed the way that large ones are."""
    if request.param == "in parts":
        monkeypatch.setattr(documents, "LARGE", 300)
        monkeypatch.setattr(parsing, "LARGE", 300)


def decode(text, **options):
    return trolie.decode(text, trolie.ForecastLimitsSnapshot, **options)


def refusal(text, **options):
    with pytest.raises(gridwire.InvalidMessage) as caught:
        decode(text, **options)
    return caught.value


@pytest.mark.parametrize(
    "limit",
    [
        '"mva": 170',
        '"mva": 1e-07',
        '"mva": 1e+22',
        '"mva": -0.0',
        '"mva": 3.5, "kV": 400.10',
        '"mva": 3.5, "new": {"a": [0.10, null, "\\u003a"]}',
        '"mva": 3.5, "new": 1.' + "3" * 600,
    ],
)
def test_what_is_read_is_written_again(parts, limit):
    text = SNAPSHOT.replace(LIMIT, limit)
    written = trolie.encode(decode(text), strict=False)
    assert oracles.json_by_value(written) == oracles.json_by_value(text)


FAULTS = {
    '"mva": true': "mva: expected a number, got the bool True",
    '"mva": "1,5"': "mva: expected a number, got the text '1,5'",
    '"mva": ""': "mva: expected a number, got the text ''",
    '"mva": null': "mva: expected a number, got None",
    '"mva": NaN': "mva: NaN is not a number that JSON has",
    '"mva": 1, "new": [-Infinity]': "new[0]: -Infinity is not a number that JSON has",
    '"mva": 1e999': "mva: '1E+999' is too large for a float",
    '"mva": 1e-2000': "mva: the number '1e-2000' has more digits",
    '"mva": 0e-2000': "mva: the number '0e-2000' has more digits",
    '"mva": 1' + "0" * 5000: "mva: the number '1000",
    '"mva": 1, "mva": 2': "mva: the object has the member 'mva' twice",
    '"mva": 1, "new": [{"a": 1, "\\u0061": "\\u003a"}]': "new[0].a: the object has the member 'a' twice",
    '"mva": 1, "new": 1e2000': "new: the number '1e2000' has more digits",
}


@pytest.mark.parametrize(("limit", "fault"), FAULTS.items(), ids=range(len(FAULTS)))
def test_a_fault_costs_the_innermost_record_in_a_list(parts, limit, fault):
    error = refusal(SNAPSHOT.replace(LIMIT, limit))
    (found,) = error.faults
    assert str(found).startswith(f"limits[2].periods[0].continuous_operating_limit.{fault}")
    assert [len(line.periods) for line in error.partial.limits] == [1, 1, 0] + [1] * 67


def test_a_nan_costs_its_record_in_a_stream_too():
    lines = []
    with pytest.raises(gridwire.InvalidMessage, match=r"limits\[2\].*NaN is not a number"):
        data = SNAPSHOT.replace(LIMIT, '"mva": NaN').encode()
        lines.extend(trolie.stream(io.BytesIO(data), trolie.ForecastLimitsSnapshot))
    assert [len(line.periods) for line in lines] == [1, 1, 0] + [1] * 67


def test_a_limit_of_no_known_kind_costs_its_record():
    error = refusal(SNAPSHOT.replace('{"mw": 9, "pf": 0.5}', '{"gw": 9}', 1))
    counts = [len(line.periods[0].emergency_operating_limits) for line in error.partial.limits]
    assert counts == [0] + [1] * 69


def test_a_fault_outside_any_list_leaves_nothing(parts):
    assert refusal(SNAPSHOT.replace('"provider": "RC"', '"provider": 1')).partial is None
    assert refusal(SNAPSHOT[:-1] + ', "limits": []}').partial is None
    compact = large.snapshot(70, separators=(",", ":"))
    assert "twice" in str(refusal('{"":0,"":0,' + compact[1:]))


def test_a_bare_value_is_never_left_out():
    with pytest.raises(gridwire.InvalidMessage, match=r"\[1\]: expected a whole") as caught:
        documents.decode(ListOf(Integer()), "[10, null, 30]", strict=False)
    assert caught.value.partial is None


@pytest.mark.parametrize(
    ("limit", "cause"),
    [
        ('"mva": 3.5,', r"not valid JSON: .* \(line 1, column"),
        ('"mva": NaN,', r"not valid JSON: .* \(line 1, column"),
        ('"mva": 1e400, "new": "\\ud800"', "not valid JSON"),
        ('"mva": 3.5, "new": ' + "[" * 59 + "]" * 59, "LIMITS.nesting"),
        ('"mva": 3.5, "new": ' + "[" * 50_000 + "]" * 50_000, "LIMITS.nesting"),
    ],
    ids=range(5),
)
def test_malformed_or_deep_text_is_refused_as_a_whole(parts, limit, cause):
    with pytest.raises(gridwire.InvalidMessage, match=cause):
        decode(SNAPSHOT.replace(LIMIT, limit))


def test_nesting_up_to_the_limit_is_read(parts):
    # The limit's own object is the sixth level.
    assert decode(SNAPSHOT.replace(LIMIT, f'{LIMIT}, "new": {"[" * 58}"]["{"]" * 58}'))


@pytest.mark.parametrize(
    ("odd", "usual", "objection"),
    [
        ('"mva": "3.5"', LIMIT, "is a number in quotes"),
        (f'{LIMIT}, "kV": "400.10"', f'{LIMIT}, "kV": 400.10', "is a number in quotes"),
        (f'{LIMIT}, "kV": ""', LIMIT, "is empty, which"),
        (f'{LIMIT}, "kV": null', LIMIT, "is null, which"),
    ],
)
def test_what_has_one_meaning_is_read_unless_strict(odd, usual, objection):
    text = SNAPSHOT.replace(LIMIT, odd)
    assert trolie.encode(decode(text)) == trolie.encode(decode(SNAPSHOT.replace(LIMIT, usual)))
    assert objection in str(refusal(text, strict=True))


def test_a_whole_number_in_quotes():
    assert bob.decode('{"position": "5", "quantity": 1}', bob.SchedulePoint).position == 5


def test_an_empty_optional_time_is_absent_and_an_empty_text_is_not():
    members = [
        Property("inner", "time", DateAndTime(TimeRules("rfc3339")), required=False),
        Property("value", "text", Text(), required=False),
    ]
    word = documents.decode(described("Word", *members), '{"time": "", "text": ""}', strict=False)
    assert (word.value, word.inner) == ("", None)


@pytest.mark.parametrize("text", ["5.5", " 5", "0x5", "1_0", "٥", "NaN", "1e5000"])
def test_no_other_text_is_taken_for_a_whole_number(text):
    with pytest.raises(gridwire.InvalidMessage, match=r"^position: "):
        bob.decode(json.dumps({"position": text, "quantity": 1}), bob.SchedulePoint)


def test_a_stream_hands_over_every_good_record_before_it_raises():
    text = SNAPSHOT.replace(LIMIT, '"mva": 1, "mva": 2').replace(
        '"resource-id": "é \\"5\\"', '"x": "'
    )
    stream, counts = trolie.stream(io.BytesIO(text.encode()), trolie.ForecastLimitsSnapshot), []
    with pytest.raises(gridwire.InvalidMessage) as caught:
        counts.extend(len(line.periods) for line in stream)
    assert counts == [1, 1, 0] + [1] * 66
    assert [fault.path.partition(".")[0] for fault in caught.value.faults] == [
        "limits[2]",
        "limits[5]",
    ]


def test_a_stream_hands_over_the_records_before_a_break():
    text = SNAPSHOT.replace(LIMIT, '"mva": 3.5,')
    stream, lines = trolie.stream(io.BytesIO(text.encode()), trolie.ForecastLimitsSnapshot), []
    with pytest.raises(gridwire.InvalidMessage, match="not valid JSON"):
        lines.extend(stream)
    assert len(lines) == 2


@pytest.mark.parametrize(
    ("mva", "fault"),
    [(True, "expected a float"), (0.5, "below the minimum"), (float("nan"), "no way to write")],
)
def test_a_bad_value_late_in_a_long_list_is_not_written(mva, fault):
    snapshot = decode(SNAPSHOT)
    snapshot.limits[68].periods[0].continuous_operating_limit.mva = mva
    with pytest.raises(gridwire.InvalidMessage, match=rf"limits\[68\].*{fault}"):
        trolie.encode(snapshot)


def test_a_value_written_tolerantly_is_still_refused_strictly():
    duration = trolie.EmergencyDuration(name="l e", duration_minutes=5)
    assert b'"l e"' in trolie.encode(duration, strict=False)
    with pytest.raises(gridwire.InvalidMessage, match="does not match"):
        trolie.encode(duration)


def test_a_repeated_item_is_found_in_a_long_list_of_lists():
    codec = ListOf(ListOf(Integer()), unique=True)
    with pytest.raises(gridwire.InvalidMessage, match=r"^\[200\]: repeats item 3;"):
        documents.encode(codec, [[n] for n in (*range(200), 3)], strict=True)


def described(name, *members):
    """A new model with these members."""
    fields = [(member.name, object, None) for member in members]
    model = make_dataclass(name, fields, bases=(JsonModel,), slots=True)
    describe(JsonRecord(model, members))
    return model


def test_unions_within_unions_are_judged_once_each():
    """Trying both branches afresh on each of 60 levels would never end."""
    either = OneOf(options := [])
    inner = Property("inner", "inner", either, required=False)
    options.append(described("Count", Property("value", "value", Integer()), inner))
    options.append(described("Word", Property("value", "value", Text()), inner))
    text = '{"value":1,"inner":' * 60 + '{"value":"1"}' + "}" * 60
    value = documents.decode(either, text, strict=True)
    assert documents.encode(either, value, strict=True).decode() == text


def test_a_name_on_the_wire_stays_text():
    name = "a'\"\\\n{__import__('os')}"
    record = described("Word", Property("value", name, Text()))
    word = documents.decode(record, json.dumps({name: "x"}), strict=True)
    assert json.loads(documents.encode(record, word, strict=True)) == {name: "x"}


def test_a_decimal_context_of_the_callers_changes_nothing():
    with localcontext(prec=2):
        limit = trolie.decode('{"mva": 123.45, "kV": 400.10}', "limit")
    assert (limit.mva, limit.kv) == (123.45, Decimal("400.10"))


def test_each_model_has_a_description():
    members = record_of(trolie.ResourceForecastLimits).members
    assert [(m.name, m.wire_name, m.many) for m in members] == [
        ("resource_id", "resource-id", False),
        ("periods", "periods", True),
    ]
    assert members[1].item is trolie.ForecastPeriod


def test_each_object_of_a_long_list_is_its_own_form_field():
    codec = ListOf(trolie.Current)
    field = Parameter("limits", "limit", codec, "form", style="json")
    text = field.write([trolie.Current(amps=n + 1.5) for n in range(40)], Check(strict=True))
    assert parse_qs(text)["limit"] == [f'{{"amps":{n + 1}.5}}' for n in range(40)]


@pytest.mark.parametrize(
    ("tag", "own"),
    [(Text(allowed=("one",)), "one"), (Enumerated(trolie.DayNight), trolie.DayNight.DAY.value)],
)
def test_a_tag_outranks_the_count_of_known_members(tag, own):
    pair = described("Pair", Property("value", "kind", tag), Property("inner", "x", Integer()))
    word = described("Word", Property("value", "kind", Text(allowed=("three",))))
    text = json.dumps([{"kind": kind, "x": 3} for kind in (own, "three", own, "new")])
    values = documents.decode(ListOf(OneOf([pair, word])), text, strict=False)
    assert [type(value) for value in values] == [pair, word, pair, pair]
    assert values[1].extra == {"x": 3}


@pytest.mark.parametrize("overlapping", [True, False])
def test_a_tag_still_decides_beside_a_value_that_no_branch_lists(overlapping):
    state = Property("inner", "state", Text(allowed=("on",)))
    pump, gate = (
        described(kind, Property("value", "kind", Text(allowed=(kind,))), state)
        for kind in ("Pump", "Gate")
    )
    union = OneOf([pump, gate], overlapping=overlapping)
    value = documents.decode(union, '{"kind":"Gate","state":"jammed"}', strict=False)
    assert value == gate("Gate", "jammed")


@pytest.mark.parametrize("strict", [True, False])
def test_a_branch_with_a_place_for_any_name_gets_what_only_it_allows(strict):
    count = described("Count", Property("value", "value", Integer()))
    union = ListOf(OneOf([count, MapOf(Text())]))
    values = documents.decode(union, '[{"value":1},{"value":"one"},{"value":2}]', strict=strict)
    assert values == [count(1), {"value": "one"}, count(2)]


def test_a_map_that_can_hold_every_member_is_tried_for_each_object():
    count = described("Count", Property("value", "value", Integer(maximum=9)))
    union = ListOf(OneOf([count, MapOf(Integer())]))
    values = documents.decode(union, '[{"value":1},{"value":10},{"value":2}]', strict=False)
    assert values == [count(1), {"value": 10}, count(2)]


def test_a_union_of_lists_is_not_tried_anew_at_each_level():
    tree = described("Tree", Property("branches", "branches", OneOf(lists := [])))
    lists += [ListOf(tree, min_items=2), ListOf(tree, max_items=1)]
    value, levels = tree([]), 30  # Three tries at each level would never end.
    for _ in range(levels):
        value = tree([value])
    expected = '{"branches":[' * (levels + 1) + "]}" * (levels + 1)
    assert documents.encode(tree, value, strict=True).decode() == expected


@pytest.mark.parametrize(
    ("zone", "offset"),
    [(UTC, "Z"), (timezone(timedelta(hours=-5)), "-05:00"), (ZoneInfo("Europe/London"), "Z")],
)
def test_a_time_in_a_list_is_written_as_one_alone_is(zone, offset):
    codec = DateAndTime(TimeRules("rfc3339"))
    times = [datetime(2027, 1, 2, 3, 4, 5, fraction, zone) for fraction in (0, 120_000)]
    expected = [f"2027-01-02T03:04:05{fraction}{offset}" for fraction in ("", ".12")]

    assert json.loads(documents.encode(ListOf(codec), times * 2, strict=True)) == expected * 2
    assert [json.loads(documents.encode(codec, each, strict=True)) for each in times] == expected


def test_a_remembered_tag_is_not_taken_for_an_odd_one():
    one = described("One", Property("kind", "kind", Text(allowed=("1",))))
    two = described("Two", Property("kind", "kind", Text(allowed=("2",))))
    union = ListOf(OneOf([one, two]))
    values = documents.decode(union, '[{"kind":"2"},{"kind":"1"},{"kind":"2"}]', strict=True)

    assert [type(value) for value in values] == [two, one, two]
    with pytest.raises(gridwire.InvalidMessage, match=r"^\[1\]"):
        documents.decode(union, '[{"kind":"1"},{"kind":["1"]}]', strict=False)
    with pytest.raises(gridwire.InvalidMessage, match=r"^\[1\]\.kind: '2' is not one of 1"):
        documents.encode(union, [one("1"), one("2")], strict=True)
