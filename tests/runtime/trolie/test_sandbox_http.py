"""Roles, negotiation, ETags, codings, quotas and filters."""

import gzip
import json
from datetime import datetime

import brotli
import pytest

from gridwire.trolie import _operations
from support.oracles import body_schema, json_errors

from .common import BEGINS, FAR, FORECAST, LEP, LINE_A, SLIM_SNAPSHOT, example, media

SNAPSHOT, REALTIME = "/limits/forecast-snapshot", "/limits/realtime-snapshot"
LEP_SETS = "/lep-operations/monitoring-sets"
FORMS = [
    (operation, media_type)
    for operation in _operations.ALL
    if "snapshot" in operation.path and operation.method == "GET"
    for media_type in operation.success_types
    if "limit-type" not in media_type or "apparent-power" in media_type or "=current" in media_type
]


@pytest.mark.parametrize("operation", dict.fromkeys(o for o, _ in FORMS), ids=lambda o: o.name)
def test_each_form_is_negotiated_and_meets_the_spec(spp, raw, operation):
    spp.impose_limit(LINE_A, mva=99)
    path, tags = operation.path.format(period=BEGINS.isoformat()), []
    for media_type in (form for known, form in FORMS if known is operation):
        reply = raw("GET", path, headers={"Accept": media_type}, period_end="2026-07-14T17:00:00Z")
        assert reply.headers["Content-Type"] == media_type
        schema = body_schema("trolie", operation.name, 200, media_type)
        assert json_errors("trolie", schema, reply.content) == []
        assert ("provenance" in reply.json()) == ("detailed" in media_type)
        if "psr-header=false" in media_type:
            assert "power-system-resources" not in reply.json()["snapshot-header"]
        tags.append(reply.headers["ETag"])
    assert len(set(tags)) == 1
    assert not tags[0].startswith("W/")


@pytest.mark.parametrize(
    ("accept", "status"),
    [
        ("application/json", 406),
        (media("realtime-limits-snapshot-slim"), 406),
        (media("realtime-limits-snapshot-slim", "; limit-type=active-power"), 406),
        (media("realtime-limits-snapshot", "; include-psr-header=true"), 200),
        ("*/*", 200),
    ],
)
def test_what_can_be_accepted(raw, accept, status):
    assert raw("GET", REALTIME, headers={"Accept": accept}).status_code == status


@pytest.mark.parametrize(
    ("role", "allowed"),
    [
        ("read-history", {"history"}),
        ("read-forecast-snapshots", {"forecast"}),
        ("read-forecast-proposals", {"status", "exceptions"}),
        ("write-forecast-proposals", {"submit", "status", "exceptions"}),
        ("read-realtime-snapshots", {"realtime"}),
        ("read-realtime-proposals", {"realtime status", "exceptions"}),
        ("read-seasonal-snapshots", {"seasonal", "overrides"}),
        ("write-monitoring-sets", {"create set"}),
        ("beyond-spp", {"create override"}),
    ],
)
def test_each_role_allows_what_the_guide_says(spp, raw, role, allowed):
    calls = {
        "history": ("GET", f"{SNAPSHOT}/2000-01-01T00:00:00Z"),
        "forecast": ("GET", f"{SNAPSHOT}?resource-id=none"),
        "status": ("GET", "/rating-proposals/forecast"),
        "submit": ("PATCH", "/rating-proposals/forecast"),
        "exceptions": ("GET", "/temporary-aar-exceptions"),
        "realtime": ("GET", REALTIME),
        "realtime status": ("GET", "/rating-proposals/realtime"),
        "seasonal": ("GET", "/seasonal-ratings/snapshot"),
        "overrides": ("GET", "/seasonal-overrides"),
        "create set": ("POST", LEP_SETS),
        "create override": ("POST", "/seasonal-overrides"),
    }
    spp.add_user("one", roles=[role])
    assert {n for n, call in calls.items() if raw(*call, user="one").status_code != 403} == allowed


def test_strangers_and_those_who_rate_nothing(spp, raw):
    spp.add_user("monitor", provider="MMU")
    assert raw("PATCH", "/rating-proposals/forecast", user="monitor").status_code == 403
    assert len(raw("GET", REALTIME, user="reader").json()["limits"]) == 5
    assert [raw("GET", REALTIME, user=user).status_code for user in (None, "who")] == [401, 401]
    assert [raw("PUT", path).status_code for path in (REALTIME, "/nothing")] == [405, 404]


def test_an_etag_holds_until_the_snapshot_changes_and_a_304_costs_quota(sandbox, raw):
    first = raw("GET", REALTIME)
    known = {"If-None-Match": first.headers["ETag"]}
    sandbox.clock.advance(seconds=20)
    second = raw("GET", REALTIME, headers=known)
    assert (second.status_code, second.content) == (304, b"")
    assert second.headers["ETag"] == first.headers["ETag"] == raw("HEAD", REALTIME).headers["ETag"]
    for prefix in ("X-RateLimit", "X-Rate-Limit"):
        values = [second.headers[f"{prefix}-{name}"] for name in ("Limit", "Remaining", "Reset")]
        assert values == ["1000", "998", "40"]
    sandbox.clock.advance(hours=1)
    assert raw("GET", REALTIME, headers=known).status_code == 200


def test_a_quota_is_shared_by_one_providers_users(sandbox, spp, raw):
    spp.add_user("colleague")
    spp.set_quota(2, seconds=30)
    replies = [raw("GET", REALTIME, user=u) for u in ("demo", "colleague", "demo", "neighbor")]
    assert [reply.status_code for reply in replies] == [200, 200, 429, 200]
    assert replies[2].headers["Retry-After"] == "30"
    sandbox.clock.advance(seconds=30)
    assert raw("GET", REALTIME).status_code == 200


@pytest.mark.parametrize(
    ("accepted", "coding"),
    [("gzip, br", "br"), ("gzip", "gzip"), ("br;q=0.1, gzip", "gzip"), ("identity", None)],
)
def test_replies_are_compressed_as_asked(raw, accepted, coding):
    reply = raw("GET", REALTIME, headers={"Accept-Encoding": accepted})
    assert (reply.headers.get("Content-Encoding"), len(reply.json()["limits"])) == (coding, 4)


@pytest.mark.parametrize(("coding", "pack"), [("gzip", gzip.compress), ("br", brotli.compress)])
def test_compressed_requests_are_bounded_and_checked(spp, raw, coding, pack):
    def status(body, coding=coding):
        headers = {"Content-Encoding": coding}
        return raw(
            "PATCH", "/rating-proposals/forecast", body, FORECAST, headers=headers
        ).status_code

    spp.lenient, spp.max_body_bytes = True, 10_000
    proposal = example("spp-forecast-proposal")
    assert status(pack(proposal.ljust(10_000))) == 202
    assert status(pack(proposal.ljust(10_001))) == status(pack(proposal.ljust(10**6))) == 413
    assert status(pack(proposal)[:-9]) == status(proposal) == 400
    assert status(proposal, "compress") == 415


def test_a_415_says_what_is_taken(raw):
    reply = raw("PATCH", "/rating-proposals/forecast", {}, "application/json")
    assert (reply.status_code, reply.headers["Accept-Encoding"]) == (415, "br,gzip")
    assert reply.headers["Accept"].startswith(FORECAST)


def test_time_filters(raw):
    def starts(**query):
        (item,) = raw("GET", SNAPSHOT, resource_id=LINE_A, **query).json()["limits"]
        return [period["period-start"] for period in item["periods"]]

    assert (len(starts()), starts()[0]) == (240, BEGINS.isoformat())
    assert len(starts(offset_period_start="2026-07-14T17:00:00Z")) == 238
    assert starts(period_end="2026-07-14T10:00:00-05:00") == []
    night = {"offset_period_start": "2025-11-02T01:00:00-05:00"}
    assert starts(**night, period_end="2025-11-02T02:00:00-06:00") == [
        "2025-11-02T01:00:00-05:00",
        "2025-11-02T01:00:00-06:00",
    ]
    assert starts(**night, period_end="2025-11-04T01:00:00-06:00", temporal_resolution="P1D") == [
        "2025-11-02T01:00:00-05:00",
        "2025-11-03T01:00:00-06:00",
    ]


@pytest.mark.parametrize(
    ("start", "end", "count"),
    [
        ("2027-04-01T04:00:00Z", "2027-05-01T04:00:00Z", 30),
        ("2027-03-10T04:00:00Z", "2027-03-17T04:00:00Z", 7),
        ("2027-03-10T02:00:00-06:00", "2027-03-17T02:00:00-05:00", 7),
        ("2026-07-15T01:10:00Z", "2026-07-27T01:10:00Z", 12),
    ],
)
def test_daily_periods_run_from_the_start_to_the_end(raw, start, end, count):
    query = {"offset_period_start": start, "period_end": end, "temporal_resolution": "P1D"}
    (item,) = raw("GET", SNAPSHOT, resource_id=LINE_A, **query).json()["limits"]
    starts, ends = (
        [datetime.fromisoformat(period[key]) for period in item["periods"]]
        for key in ("period-start", "period-end")
    )
    assert len(starts) == count
    assert [*starts, datetime.fromisoformat(end)] == [datetime.fromisoformat(start), *ends]


def test_an_etag_changes_with_a_limit_though_the_clock_stands_still(spp, raw):
    tags = set()
    for mva in (90, 91):
        spp.impose_limit(LINE_A, mva=mva)
        tags |= {raw("GET", path).headers["ETag"] for path in (REALTIME, SNAPSHOT)}
    assert len(tags) == 4


DAYS = "offset-period-start=2026-07-15T05:00:00Z&temporal-resolution=P1D&period-end=2026-07-17T0"


@pytest.mark.parametrize(
    ("target", "status"),
    [
        ("?temporal-resolution=PT5M", 422),
        ("?temporal-resolution=PT1H", 422),
        (f"?{DAYS}6:00:00Z", 422),
        (f"?{DAYS}5:00:00Z", 406),
        (f"?{DAYS.replace('2026-07-17', '2027-07-17')}5:00:00Z", 422),
        ("?offset-period-start=tomorrow", 400),
        ("?offset-period-start=0001-01-01T00:00:00Z", 400),
        ("?monitoring-set=none", 404),
        (f"?transmission-facility={FAR}", 404),
        (f"?transmission-facility={FAR}&monitoring-set=SPP", 200),
        ("/2026-07-15T00:00:00Z", 404),
        ("/2020-01-01T00:00:00Z", 410),
    ],
)
def test_queries_for_a_slim_forecast(raw, target, status):
    reply = raw("GET", SNAPSHOT + target, headers={"Accept": SLIM_SNAPSHOT})
    assert reply.status_code == status
    if status == 422:
        assert reply.json()["supported-values"] == ["PT1H", "P1D"]


def test_the_guides_requests_in_their_order(raw):
    key, query = example("lep-monitoring-set-key"), {"monitoring_set": "test-monitoring-set"}
    created = raw("POST", LEP_SETS, example("lep-monitoring-set-two-facilities"), LEP).json()
    assert [len(uuid) for uuid in created["transmission-facilities"]] == [36, 36]
    (entry,), (printed,) = raw("GET", LEP_SETS, key, LEP).json(), json.loads(
        example("lep-monitoring-set-list")
    )
    printed["transmission-facilities"].sort()
    assert entry == printed
    assert raw("PUT", LEP_SETS, created, LEP).status_code == 200
    assert raw("PUT", LEP_SETS, example("lep-monitoring-set-three-facilities"), LEP).is_success
    for path, form, more in [
        (
            "forecasts",
            "forecast-limits-snapshot-slim",
            {"offset_period_start": "2025-11-02T02:00:00-06:00"},
        ),
        ("realtime", "realtime-limits-snapshot", {}),
    ]:
        reply = raw(
            "GET", f"/rating-proposals/{path}", headers={"Accept": media(form)}, **query, **more
        )
        assert [item["resource-id"][-6:] for item in reply.json()["limits"]] == [
            "NAME.A",
            "NAME.B",
            "NAME.A",
        ]
    assert raw("DELETE", LEP_SETS, key, LEP).status_code == 204
    assert raw("GET", REALTIME, **query).status_code == 404
