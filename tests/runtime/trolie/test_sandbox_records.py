"""Overrides, exceptions and monitoring sets."""

import pytest

from .common import FAR, LEP, LINE_A, LINE_B, limits, media

LEP_SETS = "/lep-operations/monitoring-sets"
RECORD = {
    "resource": {"resource-id": LINE_A},
    "start-time": "2026-07-15T00:00:00-05:00",
    "end-time": "2026-07-16T00:00:00-05:00",
    **limits(120),
}


@pytest.fixture(params=["seasonal-override", "temporary-aar-exception"])
def records(request, raw):
    def send(method, path="", body=None, **options):
        return raw(method, f"/{request.param}s{path}", body, media(request.param), **options)

    return send


def test_the_life_of_a_record(records):
    created = records("POST", body=RECORD)
    record, path = created.json(), f"/{created.json()['id']}"
    assert (created.status_code, record) == (201, record | RECORD)
    assert created.headers["Location"] == created.url.path + path
    changed = record | limits(110)
    assert records("PUT", path, changed, user="neighbor").status_code == 403
    assert records("PUT", path, changed | {"id": "other"}).status_code == 422
    assert records("PUT", path, changed).status_code == 204
    assert records("GET", path).json() == changed
    assert [records(verb, path).status_code for verb in ("DELETE", "GET", "DELETE")] == [
        204,
        410,
        404,
    ]


def test_a_record_that_has_been_in_force_cannot_be_deleted(sandbox, records):
    path = "/" + records("POST", body=RECORD).json()["id"]
    sandbox.clock.advance(days=3)
    assert [records(verb, path).status_code for verb in ("DELETE", "GET")] == [409, 200]


@pytest.mark.parametrize(
    "change",
    [
        {"resource": {"resource-id": FAR}},
        {"end-time": RECORD["start-time"]},
        {"continuous-operating-limit": {"mw": 100}},
    ],
)
def test_a_bad_record_is_not_kept(records, change):
    assert records("POST", body=RECORD | change).status_code == 422
    assert len(records("GET").json()) == 1


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ({}, [LINE_B, LINE_A]),
        ({"segment": LINE_A}, [LINE_A]),
        ({"monitoring_set": "UTILITY-B"}, []),
        ({"period_start": "2026-07-15T23:00:00-05:00"}, [LINE_A]),
        ({"period_start": RECORD["end-time"]}, []),
        ({"period_end": RECORD["start-time"]}, [LINE_B]),
    ],
)
def test_filters(records, query, found):
    records("POST", body=RECORD)
    assert [item["resource"]["resource-id"] for item in records("GET", **query).json()] == found


def test_the_life_of_a_monitoring_set(raw):
    def create(*members):
        body = {"name": "Ties", "power-system-resources": [{"resource-id": m} for m in members]}
        return raw("POST", "/monitoring-sets", body, media("monitoring-set-request"))

    assert create("nowhere").status_code == 422
    created = create(LINE_A, FAR).json()
    path = f"/monitoring-sets/{created['id']}"
    assert create(LINE_A).status_code == 409
    assert raw("GET", path, user="neighbor").status_code == 404
    del created["power-system-resources"][0]
    assert raw("PUT", path, created, media("monitoring-set")).status_code == 204
    v2 = raw("GET", path, headers={"Accept": "application/vnd.trolie.monitoring-set.v2+json"})
    assert v2.json() == created
    (item,) = raw("GET", "/limits/realtime-snapshot", monitoring_set=created["id"]).json()["limits"]
    assert item["resource-id"] == FAR
    assert [raw(verb, path).status_code for verb in ("DELETE", "GET")] == [204, 404]


def test_ones_default_set_can_be_edited_but_not_deleted(raw):
    def edit(set_id):
        return raw("PUT", LEP_SETS, {"id": set_id, "transmission-facilities": [FAR]}, LEP)

    assert [edit(name).status_code for name in ("UTILITY-A", "UTILITY-B")] == [200, 403]
    (member,) = raw("GET", "/default-monitoring-set").json()["power-system-resources"]
    assert member["resource-id"] == FAR
    assert raw("DELETE", "/monitoring-sets/UTILITY-A").status_code == 409


def test_leps_listing_and_refusals(raw):
    listing = raw("GET", LEP_SETS, transmissionFacilitiesSize=1).json()
    sizes = {
        e["name"]: (e["transmission-facilities-count"], len(e["transmission-facilities"]))
        for e in listing
    }
    assert sizes == {"SPP": (5, 1), "UTILITY-A": (4, 1), "UTILITY-B": (2, 1)}
    assert raw("GET", LEP_SETS).status_code == 400
    for set_id, members in [("SPP", [LINE_A]), ("new", []), ("new", ["nowhere"]), ("", [LINE_A])]:
        body = {"id": set_id, "transmission-facilities": members}
        assert raw("POST", LEP_SETS, body, LEP).status_code == 400
    assert raw("GET", LEP_SETS, transmissionFacilitiesSize=1).json() == listing
