"""Windows, obligations and clearing, in plain JSON."""

import json
from datetime import timedelta

import pytest

from .common import (
    BEGINS,
    FAR,
    FORECAST,
    LINE_A,
    LINE_B,
    MVA,
    OTHER,
    OWED,
    SLIM_FORECAST,
    SLIM_SNAPSHOT,
    TIE,
    example,
    limits,
    media,
)

HOUR = timedelta(hours=1)
STATUS, SNAPSHOT, REALTIME = (
    "/rating-proposals/forecast",
    "/limits/forecast-snapshot",
    "/limits/realtime-snapshot",
)
REGIONAL = "/limits/regional/forecast-snapshot"


def unmet(reply):
    return [item["resource-id"] for item in reply.json()["incomplete-obligations"]]


def errors(reply):
    return {e["resource-id"]: e["message"] for e in reply.json()["proposal-validation-errors"]}


@pytest.fixture
def hours(raw):
    def read(resource, path=SNAPSHOT, **query):
        reply = raw("GET", path, headers={"Accept": SLIM_SNAPSHOT}, resource_id=resource, **query)
        return reply.json()["limits"][0]

    return read


@pytest.fixture
def in_use(raw):
    def read(resource):
        (item,) = raw("GET", REALTIME, resource_id=resource).json()["limits"]
        return item["continuous-operating-limit"]["mva"]

    return read


def test_several_submissions_meet_the_obligations_of_one_window(sandbox, raw, propose):
    assert unmet(raw("GET", STATUS)) == OWED
    assert unmet(propose({LINE_A: 150, OTHER: 150})) == [LINE_B, f"{TIE}.SEG1"]
    last = propose({LINE_B: 150, TIE: 150})
    assert (last.status_code, unmet(last)) == (202, [])
    assert raw("GET", STATUS).json() == last.json()
    sandbox.clock.advance(hours=1)
    assert unmet(raw("GET", STATUS)) == OWED


def test_a_missing_hour_spoils_only_its_resource(propose, hours):
    reply = propose(change=lambda body: body["ratings"][0]["periods"].pop(5))
    assert (reply.status_code, unmet(reply)) == (202, [LINE_A])
    assert errors(reply) == {
        LINE_A: "is incomplete: it lacks the hour from 2026-07-14T15:00:00-05:00"
    }
    assert (hours(LINE_A)[0], hours(LINE_B)[0]) == ([160, 176], [150, 155])
    mended = propose({LINE_A: 150}).json()
    assert (mended["incomplete-obligation-count"], mended["invalid-proposal-count"]) == (0, 1)


def test_only_ones_own_resources_are_taken(propose):
    reply = propose({LINE_A: 150, FAR: 150, f"{TIE}.SEG2": 150, "nowhere": 150})
    assert list(errors(reply)) == [FAR, f"{TIE}.SEG2", "nowhere"]


def in_mw(body):
    body["ratings"][1]["periods"][7]["continuous-operating-limit"] = {"mw": 900}


@pytest.mark.parametrize(
    ("options", "status", "kind"),
    [
        ({"begins": BEGINS - HOUR}, 409, "window-closed"),
        ({"begins": BEGINS + 24 * HOUR}, 409, "window-not-open"),
        ({"begins": BEGINS + HOUR / 2}, 422, "no-such-window"),
        ({"change": in_mw}, 422, "invalid-units"),
        (
            {"change": lambda b: [r["periods"].pop() for r in b["ratings"]]},
            422,
            "no-valid-resource",
        ),
        ({"change": lambda body: body["proposal-header"].pop("begins")}, 400, "malformed"),
    ],
)
def test_what_fails_the_whole_request_changes_nothing(raw, propose, options, status, kind):
    before = raw("GET", STATUS).json()
    reply = propose({LINE_A: 150, LINE_B: 150}, **options)
    assert (reply.status_code, reply.json()["type"]) == (status, f"/problems/{kind}")
    assert raw("GET", STATUS).json() == before


def test_a_slim_resource_can_be_invalid_alone(raw):
    body = json.loads(example("forecast-proposal-slim"))
    del body["inputs-used"]
    body["proposal-header"] |= {
        "begins": BEGINS.isoformat(),
        "ends": (BEGINS + 240 * HOUR).isoformat(),
        "power-system-resources": [{"resource-id": name} for name in OWED],
    }
    body["ratings"] = [[[1, 2, 3]] * 240, [[1, 2, 3]] * 239, [[0, 2, 3]] * 240, [[1, 2]] * 240]
    assert list(errors(raw("PATCH", STATUS, body, SLIM_FORECAST))) == OWED[1:]
    in_mw = SLIM_FORECAST.replace("apparent-power", "active-power")
    assert raw("PATCH", STATUS, body, in_mw).status_code == 422


def test_amps_stay_amps_and_compare_with_mva_at_138_kv(raw, propose, hours):
    def in_amps(body):
        for rating, amps in zip(body["ratings"], (900, 2000), strict=True):
            for period in rating["periods"]:
                period |= json.loads(json.dumps(limits(amps)).replace("mva", "amps"))

    propose({f"{TIE}.SEG2": 300}, user="neighbor")
    assert errors(propose({LINE_A: 1, TIE: 1}, change=in_amps)) == {}
    first_hours = [item["periods"][0] for item in raw("GET", SNAPSHOT).json()["limits"]]
    in_force = [period["continuous-operating-limit"] for period in first_hours]
    assert in_force == [{"amps": 900}, {"mva": 180}, {"mva": 240}, {"mva": 300}]
    assert hours(LINE_A)[0] == [215.1, 216.3]  # 1.732 x 138 kV x 900 A, and 905 A
    slim = raw(
        "GET", SNAPSHOT, headers={"Accept": SLIM_SNAPSHOT.replace("apparent-power", "current")}
    )
    assert [rows[0][0] for rows in slim.json()["limits"][:2]] == [900, 753.1]


def test_an_exception_keeps_the_minutes_that_a_header_gave(raw, propose):
    def two_hours(body):
        body["proposal-header"]["default-emergency-durations"][0]["duration-minutes"] = 120

    propose(change=two_hours)
    body = {"resource": {"resource-id": LINE_A}, "start-time": BEGINS.isoformat(), **limits(99)}
    assert raw(
        "POST", "/temporary-aar-exceptions", body, media("temporary-aar-exception")
    ).is_success
    header = raw("GET", SNAPSHOT, resource_id=LINE_A).json()["snapshot-header"]
    assert header["default-emergency-durations"] == [{"name": "emergency", "duration-minutes": 120}]


def test_only_a_season_of_the_coming_year_counts_and_it_keeps_its_name(raw):
    def send(start, end):
        body = json.loads(example("seasonal-ratings-proposal"))
        period = body["ratings"][0]["periods"][0]
        period |= {
            "season-name": "HOT",
            "period-start": f"{start}T05:00:00Z",
            "period-end": f"{end}T05:00:00Z",
        }
        body["ratings"] = [{"resource-id": LINE_A, "periods": [period]}]
        return unmet(
            raw("PATCH", "/rating-proposals/seasonal", body, media("seasonal-ratings-proposal"))
        )

    assert send("2020-01-01", "2020-01-02") == send("2030-01-01", "2031-01-01") == OWED
    assert send("2026-08-01", "2026-10-01") == OWED[1:]
    (item,) = raw("GET", "/seasonal-ratings/snapshot", resource_id=LINE_A).json()["ratings"]
    names = [(p["season-name"], p["continuous-operating-limit"]["mva"]) for p in item["periods"]]
    assert names[:4] == [("Summer", 160), ("HOT", 980), ("HOT", 980), ("Fall", 168)]


def test_the_most_limiting_owner_sets_each_limit(propose, hours):
    def low_in_emergencies(body):
        body["ratings"][0]["periods"][0]["emergency-operating-limits"][0]["limit"]["mva"] = 302

    propose({f"{TIE}.SEG1": 300})
    propose({f"{TIE}.SEG2": 301}, user="neighbor", change=low_in_emergencies)
    assert hours(TIE)[:2] == [[300, 302], [300, 305]]
    propose({f"{TIE}.SEG1": 350})
    assert hours(TIE)[1] == [301, 306]


def test_the_next_hours_forecast_becomes_real_time_and_history(sandbox, propose, hours, in_use):
    propose({LINE_A: 150})
    assert in_use(LINE_A) == 160
    sandbox.clock.advance(hours=1)
    assert in_use(LINE_A) == 150
    assert [hours(LINE_A)[n][0] for n in (238, 239)] == [150, 160]
    propose({LINE_A: 140}, begins=BEGINS + HOUR)
    assert hours(LINE_A)[0] == [140, 145]
    assert hours(LINE_A, f"{SNAPSHOT}/{BEGINS.isoformat()}") == [[150, 155]] * 240
    assert hours(LINE_A, static_only="true")[0] == [160, 176]


def test_a_neighbouring_regions_limits_are_left_out_of_the_regional_snapshot(propose, hours):
    assert propose({LINE_A: 99}, user="neighbor", path=REGIONAL).status_code == 202
    assert (hours(LINE_A)[0][0], hours(LINE_A, REGIONAL)[0][0]) == (99, 160)


def test_a_real_time_proposal_holds_for_an_hour_with_its_own_durations(sandbox, raw, in_use):
    body = example("realtime-proposal").replace(b"ELMCREEK.ASHLAND.345.1", LINE_A.encode())
    raw("POST", "/rating-proposals/realtime", body, media("rating-realtime-proposal"))
    slim = raw("GET", REALTIME, headers={"Accept": media("realtime-limits-snapshot-slim", MVA)})
    durations = slim.json()["snapshot-header"]["default-emergency-durations"]
    assert [duration["name"] for duration in durations] == ["EMERG", "emergency", "LDSHD"]
    assert slim.json()["limits"][:2] == [[912.5, 1004, 1004, 1100], [180, 180, 198, 198]]
    sandbox.clock.advance(hours=1)
    assert in_use(LINE_A) == 160


def test_a_seasonal_proposal_cuts_the_seasons(raw):
    body = example("seasonal-ratings-proposal").replace(b"ELMCREEK.ASHLAND.345.1", LINE_A.encode())
    raw("PATCH", "/rating-proposals/seasonal", body, media("seasonal-ratings-proposal"))
    (item,) = raw("GET", "/seasonal-ratings/snapshot", resource_id=LINE_A).json()["ratings"]
    assert [
        (p["period-start"][:10], p.get("day-night"), p["continuous-operating-limit"]["mva"])
        for p in item["periods"]
    ] == [
        ("2026-06-01", None, 160),
        ("2026-09-01", None, 168),
        ("2026-12-01", None, 980),
        ("2027-03-01", None, 980),
        ("2027-04-01", "DAY", 890),
        ("2027-04-01", "NIGHT", 168),
    ]


def test_an_exception_beats_the_forecast_and_an_override_the_season(raw, propose, hours):
    def create(path, kind, resource, mva, **more):
        body = {"resource": {"resource-id": resource}, "start-time": (BEGINS + HOUR).isoformat()}
        assert raw("POST", path, body | limits(mva) | more, media(kind)).status_code == 201

    propose({LINE_A: 150})
    ends = {"end-time": (BEGINS + 2 * HOUR).isoformat()}
    create("/temporary-aar-exceptions", "temporary-aar-exception", LINE_A, 120, **ends)
    create("/seasonal-overrides", "seasonal-override", LINE_A, 50)
    create("/seasonal-overrides", "seasonal-override", LINE_B, 50, **{"day-night": "NIGHT"})
    assert [row[0] for row in hours(LINE_A)[:3]] == [150, 120, 150]
    assert [row[0] for row in hours(LINE_B)[7:9]] == [180, 50]
    detailed = {"Accept": media("forecast-limits-detailed-snapshot")}
    first, second, *_ = raw("GET", SNAPSHOT, headers=detailed).json()["provenance"]
    assert len(first["proposals-considered"]) == 239
    assert first["temporary-aar-exceptions"][0]["continuous-operating-limit"] == {"mva": 120}
    assert second["overrides"][0]["continuous-operating-limit"] == {"mva": 50}


def test_the_switch_lets_canned_proposals_in(spp, raw, hours):
    def send_both():
        return [
            raw("PATCH", "/rating-proposals/forecasts", example("spp-forecast-proposal"), FORECAST),
            raw("PATCH", STATUS, example("forecast-proposal-slim"), SLIM_FORECAST),
        ]

    assert [reply.status_code for reply in send_both()] == [409, 409]
    spp.lenient = True
    assert [(r.status_code, unmet(r), errors(r)) for r in send_both()] == [(202, [], {})] * 2
    start = "2026-11-01T01:00:00-06:00"
    assert hours("ASHLAND.XFMR.2", offset_period_start=start)[0][:2] == [450, 495]


def test_nulls_for_optional_members_are_taken_only_when_lenient(spp, raw, in_use):
    def send(**members):
        body = json.loads(example("realtime-proposal")) | {"inputs-used": None}
        body["proposal-header"]["default-limiting-analysis"] = None
        body["ratings"] = [{"resource-id": LINE_A, "inputs-used": None, **limits(99)} | members]
        path, kind = "/rating-proposals/realtime", media("rating-realtime-proposal")
        return raw("POST", path, body, kind).status_code

    assert send() == 400
    spp.lenient = True
    assert send(**limits(0)) == send(**{"resource-id": None}) == send(unknown=1) == 400
    assert (send(), in_use(LINE_A)) == (202, 99)


def test_an_added_facility_is_owed_and_monitored(spp, raw, in_use):
    spp.add_facility("NEW.LINE", mva=333)
    assert (unmet(raw("GET", STATUS))[-1], in_use("NEW.LINE")) == ("NEW.LINE", 333)
