"""The `get_` methods."""

import json
from datetime import UTC, date, datetime

import pytest

import gridwire
from gridwire import bob
from support.examples import examples_of

DAY = {
    "start_date": datetime(2019, 12, 29, 23, tzinfo=UTC),
    "end_date": datetime(2019, 12, 30, 23, tzinfo=UTC),
}
MONTHS = {"billing_month": date(2018, 10, 1), "balancing_month": date(2018, 9, 1)}
BY_DAY = DAY | {"date_type": "BALANCING", "eda_code": "EDACODE1"}
# By method: the arguments, the stem of an example reply, and the trial address in the guide.
CALLS = {
    "get_activations": (BY_DAY, "activations", "/activations/sandbox/data"),
    "get_activated_offers": (BY_DAY, "activated-offers", "/activated_offers/sandbox/data"),
    "get_activated_offer": (
        {"technical_id": 39930},
        "activated-offer",
        "/activated_offers/id/sandbox/data",
    ),
    "get_schedules": (
        BY_DAY | {"date_type": "SCHEDULE", "schedule_type": "PA"},
        "schedules-pa",
        "/schedules/sandbox/data",
    ),
    "get_prea": (DAY, "prea", "/prea/sandbox/data"),
    "get_monthly_balance_report": (
        MONTHS,
        "monthly-balance-report",
        "/monthly_balance_report/sandbox",
    ),
    "get_detailed_monthly_balance_report": (
        MONTHS | {"eda_code": "EDACODE1"},
        "detailed-monthly-balance-report",
        "/detailed_monthly_balance_report/sandbox",
    ),
}
each_method = pytest.mark.parametrize("method", CALLS)


def call(client, method):
    return getattr(client, method)(eic_code="17X123456789", **CALLS[method][0])


@each_method
def test_every_shape_of_reply_gives_a_list(server, connect, method):
    example = next(e for e in examples_of("bob") if e.file == f"{CALLS[method][1]}.reply.json")
    record = json.loads(example.data)
    record = record[0] if isinstance(record, list) else record
    for body, status in [(None, 200), ([], 200), ({"error": "x"}, 416), (record, 200)]:
        server.reply(json.dumps(body), "application/json", status)
    server.reply(json.dumps([record]), "application/json")
    client = connect(bob, server.url)
    *nothing, bare, listed = (call(client, method) for _ in range(5))
    assert nothing == [[], [], []]
    assert bare == listed
    assert len(bare) == 1


@each_method
def test_the_trial_addresses(sandbox, connect, method):
    path = CALLS[method][2]
    assert call(connect(bob, sandbox.bob.url, paths=bob.SANDBOX_PATHS), method)
    assert [request.path for request in sandbox.requests] == [f"/bob/v1{path}"]


@each_method
def test_a_trial_address_needs_no_query(get, method):
    reply = get(CALLS[method][2])
    assert reply.is_success
    assert reply.json()


def test_a_range_that_is_refused_does_not_pass_for_no_records(server, connect):
    server.reply("{}", "application/json", 416)
    with pytest.raises(gridwire.Refused, match="416"):
        connect(bob, server.url).get_activations(eic_code="17X123456789", range="1-50", **BY_DAY)


def test_a_first_page_does_not_pass_for_the_whole_unless_it_was_asked_for(server, connect):
    example = next(e for e in examples_of("bob") if e.file == "activations.reply.json")
    for _ in range(2):
        server.reply(example.data, "application/json", 206)
    client = connect(bob, server.url)
    with pytest.raises(gridwire.UnreadableReply, match="only the first page") as raised:
        call(client, "get_activations")
    page = client.get_activations(eic_code="17X123456789", range="1-50", **BY_DAY)
    assert page and raised.value.partial == page
