"""The sandbox's data and controls, against the guide's output rules."""

from dataclasses import replace
from datetime import datetime
from decimal import Decimal

import pytest

import gridwire
from gridwire import bob

EIC = "17X123456789"
DAY = {"start_date": "2020-04-07T22:00:00Z", "end_date": "2020-04-08T22:00:00Z"}
ACTIVATIONS, OFFERS = f"/activations/{EIC}", f"/activated_offers/{EIC}"
BY_DAY = DAY | {"date_type": "BALANCING"}
THERMAL = BY_DAY | {"eda_code": "EDACODE1"}


def test_pages_and_their_headers(get):
    replies = [get(ACTIVATIONS, **BY_DAY), get(ACTIVATIONS, **BY_DAY, range="101-200")]
    assert [(r.status_code, r.headers["Content_Range"]) for r in replies] == [
        (206, "1-100/104"),
        (200, "101-104/104"),
    ]
    assert replies[0].headers["Accept_Range"] == "100"
    codes = [activation["eda_code"] for reply in replies for activation in reply.json()]
    assert codes == sorted(set(codes))
    assert get(ACTIVATIONS, **BY_DAY, range="104-104").status_code == 200


@pytest.mark.parametrize(
    ("start", "end", "last"),
    [
        ("2020-03-28T23:00:00Z", "2020-03-29T22:00:00Z", 276),
        ("2020-10-24T22:00:00Z", "2020-10-25T23:00:00Z", 300),
        ("2099-01-01T23:00:00Z", "2099-01-02T23:00:00Z", 288),
    ],
)
def test_days_of_each_length(get, start, end, last):
    (activation,) = get(ACTIVATIONS, **THERMAL | {"start_date": start, "end_date": end}).json()
    assert (activation["start_date"], activation["end_date"]) == (start, end)
    assert activation["activated_offer_chronical"][-1]["position"] == last


def test_history_has_each_revision_and_delivery_comes_in_the_second(get):
    first, second = get(ACTIVATIONS, **THERMAL, retrieve_history="YES").json()
    assert (first["revision_number"], second["revision_number"]) == (1, 2)
    assert ("vr_up_chronical" in first, "vr_up_chronical" in second) == (False, True)
    assert get(ACTIVATIONS, **THERMAL).json() == [second]


def test_each_version_of_an_offer_has_its_own_address(get):
    history = get(OFFERS, **BY_DAY, offer_type="STDRR", retrieve_history="YES", range="1-2").json()
    assert history[0]["activated_offer_id"] == history[1]["activated_offer_id"]
    assert [
        get(f"/activated_offers/id/{EIC}/{o['technical_id']}").json() for o in history
    ] == history


def test_an_activation_links_to_its_offers_and_prices_a_startup(get):
    (activation,) = bob.decode(get(ACTIVATIONS, **THERMAL).content, "ActivationsReply")
    offers = bob.decode(get(OFFERS, **THERMAL).content, "ActivatedOffersReply")
    linked = [link.technical_id for link in activation.list_activated_offers]
    assert linked == [offer.technical_id for offer in offers]
    (startup,), (started, plain) = activation.startup_chronical, offers
    price = started.prices_chronical[0].remuneration_price_value
    effective = started.effective_prices_chronical[0].effective_price_value
    assert abs(effective - (price + startup.startup_fee / startup.energy)) <= Decimal("0.005")
    assert plain.effective_prices_chronical is plain.remuneration_startingup_chronical is None


def test_schedules(get):
    def read(kind, code, **more):
        query = DAY | {"date_type": "SCHEDULE", "schedule_type": kind, "eda_code": code}
        return get(f"/schedules/{EIC}", **query, **more).json()

    assert read("PA", "EDACODE10") == []
    assert [schedule["schedule_level"] for schedule in read("PM", "EDACODE10")] == ["EDA"]
    (call,) = read("PA", "EDACODE3")
    before, after = read("PM_EFFECTIVE", "EDACODE3", retrieve_history="YES")
    assert call["points"] == before["points"] != after["points"]
    assert after["points"][0]["position"] == 1


def test_following_the_clock(sandbox, get):
    def at(time):
        sandbox.clock.set(datetime.fromisoformat(time))
        activations = get(ACTIVATIONS, **THERMAL).json() or []
        states = [(a["revision_number"], len(a["list_activated_offers"])) for a in activations]
        return states, bool(get(f"/prea/{EIC}", **DAY).json())

    sandbox.bob.follow_clock()
    assert at("2020-04-08T00:00+02") == ([], False)
    assert at("2020-04-08T23:00+02") == ([(1, 1)], False)
    assert at("2020-04-11T23:59+02") == ([(1, 2)], False)
    assert at("2020-04-12T00:00+02") == ([(1, 2)], True)
    assert at("2020-04-14T00:00+02") == ([(2, 2)], True)


def test_publishing_replaces_a_revision_until_the_reset(sandbox, get):
    before = get(ACTIVATIONS, **THERMAL).content
    (activation,) = bob.decode(before, "ActivationsReply")
    sandbox.bob.publish(replace(activation, startup_chronical=[]))
    assert [a["startup_chronical"] for a in get(ACTIVATIONS, **THERMAL).json()] == [[]]
    with pytest.raises(gridwire.InvalidMessage, match="revision_number"):
        sandbox.bob.publish(replace(activation, revision_number=0))
    sandbox.reset()
    assert get(ACTIVATIONS, **THERMAL).content == before


def test_a_month_is_billed_in_the_next_only(get):
    def read(billing, **more):
        query = {"billing_month": billing, "balancing_month": "2020-04-15", "eda_code": "EDACODE1"}
        return get(f"/detailed_monthly_balance_report/{EIC}", **query, **more).json()

    assert len(read("2020-05-31")[0]["eda_day_chronicals"]) == 30
    (day,) = read("2020-05-01", balancing_day="2020-04-08")[0]["eda_day_chronicals"]
    assert day["balancing_day"] == "2020-04-08"
    assert read("2020-06-01") == []
