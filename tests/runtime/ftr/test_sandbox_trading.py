from datetime import date
from decimal import Decimal

import pytest

from gridwire import ftr

PATH = ftr.Path(source="JCPL", sink="DPL")


def august(first, last):
    return ftr.Interval(start=date(2002, 8, first), end=date(2002, 8, last))


def offer(client, **changes):
    fields = {
        "trade": "Sell",
        "market": "Year2002",
        "round": 2,
        "interval": august(1, 15),
        "path": PATH,
        "class_": "OnPeak",
        "period": "All",
        "mw": Decimal("5.0"),
        "price": Decimal("-7.25"),
    }
    client.submit_trading_post(ftr=[ftr.PostedFtr(**fields | changes)])
    return client.query_trades(list="Posted").ftr[-1].id


def act(client, action, *ids):
    client.submit_trading_action(action=action, id=list(ids))


def lists_with(client, id):
    return {name for name in ftr.TradeList if client.query_trades(list=name, id=id).ftr}


def events(client, **filters):
    return [entry.event for entry in client.query_trading_log(**filters).trade_event]


@pytest.fixture
def alder(login):
    return login("alder")


@pytest.fixture
def birch(login):
    return login("birch")


def test_from_posting_to_confirmation(sandbox, demo, alder, birch, login):
    id = offer(demo)
    assert (lists_with(demo, id), lists_with(alder, id)) == ({"Posted", "Available"}, {"Available"})
    act(alder, "AcceptTrade", id)
    assert (lists_with(alder, id), lists_with(birch, id)) == ({"Accepted"}, set())
    act(demo, "ConfirmTrade", id)
    assert lists_with(demo, id) == {"Posted", "Confirmed"}

    clients = (demo, alder, birch, login("public"))
    seen = [client.query_trades(list="Confirmed", id=id).ftr[0] for client in clients]
    assert [trade.price for trade in seen] == [Decimal("-7.25"), Decimal("-7.25"), None, None]
    assert (seen[0].accepted_by, seen[0].confirmation) == ("ALDER", sandbox.clock.now())
    for client, side in [(demo, "Sell"), (alder, "Buy")]:
        last = client.query_position(date=date(2002, 8, 15), path=PATH).position[-1]
        assert (last.market_name, last.trade, last.mw) == ("Bilateral Market", side, 5)
    assert events(demo) == ["PostTrade", "AcceptTrade", "ConfirmTrade"]
    assert (events(alder), events(birch)) == (["AcceptTrade", "ConfirmTrade"], [])


def test_cancelling_rejecting_and_deleting(sandbox, demo, alder, birch):
    id = offer(demo)
    act(alder, "AcceptTrade", id)
    act(alder, "CancelAccepted", id)
    act(birch, "AcceptTrade", id)
    act(demo, "RejectTrade", id)
    act(demo, "DeletePosted", other := offer(demo))
    assert lists_with(demo, id) == lists_with(demo, other) == set()
    assert events(alder) == events(demo, accepted_by="ALDER") == ["AcceptTrade", "CancelAccepted"]
    assert events(demo, accepted_by="") == ["PostTrade", "PostTrade", "DeletePosted"]
    sandbox.clock.advance(days=1)
    assert events(birch) == []
    assert events(birch, since=date(2002, 7, 22)) == ["AcceptTrade", "RejectTrade"]


@pytest.mark.parametrize(
    ("is_accepted", "user", "action"),
    [
        (False, "demo", "AcceptTrade"),
        (False, "demo", "ConfirmTrade"),
        (False, "alder", "DeletePosted"),
        (True, "birch", "AcceptTrade"),
        (True, "demo", "DeletePosted"),
        (True, "demo", "CancelAccepted"),
        (True, "birch", "CancelAccepted"),
        (True, "alder", "ConfirmTrade"),
        (True, "alder", "RejectTrade"),
    ],
)
def test_steps_out_of_turn_are_refused(demo, alder, login, is_accepted, user, action):
    id = offer(demo)
    if is_accepted:
        act(alder, "AcceptTrade", id)
    with pytest.raises(ftr.FtrError, match=action):
        act(login(user), action, id)


def test_an_action_on_several_trades_is_all_or_nothing(demo, alder):
    id = offer(demo)
    with pytest.raises(ftr.FtrError, match="Trade does not exist: T9"):
        act(alder, "AcceptTrade", id, "T9")
    assert (lists_with(alder, id), events(alder)) == ({"Available"}, [])


@pytest.mark.parametrize(
    ("changes", "error"),
    [
        ({"interval": ftr.Interval(start=date(2002, 7, 21), end=date(2002, 8, 1))}, "before today"),
        ({"interval": ftr.Interval(start=date(2002, 8, 1), end=date.max)}, "years ahead"),
        ({"interval": ftr.Interval(start=date(2003, 5, 1), end=date(2003, 6, 1))}, "on 2003-06-01"),
        ({"interval": august(2, 1)}, "ends before"),
        ({"path": ftr.Path(source="PECO", sink="PPL")}, "yours to sell"),
        ({"class_": "24H"}, "yours to sell"),
        ({"hedge": "Option"}, "yours to sell"),
        ({"market": None}, "must name the market"),
        ({"market": "August2002"}, "has not cleared"),
    ],
)
def test_refused_postings(demo, changes, error):
    with pytest.raises(ftr.FtrError, match=error):
        offer(demo, **changes)


def test_what_is_on_offer_cannot_be_offered_again(demo):
    held = demo.query_position(date=date(2002, 8, 1), path=PATH).position
    everything = sum(p.mw for p in held if (p.class_, p.hedge) == ("OnPeak", "Obligation"))
    offer(demo, mw=everything)
    offer(demo, mw=everything, interval=august(16, 31))
    with pytest.raises(ftr.FtrError, match="only 0"):
        offer(demo, mw=Decimal("0.1"), interval=august(15, 15))


def test_filters_accumulate(demo):
    id = offer(demo, trade="Buy", market=None, round=None, interval=august(20, 25))

    def found(**filters):
        return [trade.id for trade in demo.query_trades(list="Available", **filters).ftr]

    assert found() == ["T1002", id]
    assert found(posted_by="DEMO") == found(interval=august(25, 31)) == [id]
    assert found(posted_by="ALDER", interval=august(25, 31)) == found(right_type="ARR") == []
