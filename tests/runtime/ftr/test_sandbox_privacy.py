from datetime import date

import pytest

import gridwire
from gridwire import ftr

DAY = date(2002, 7, 22)


@pytest.mark.parametrize(
    "query",
    [
        ftr.QueryFtrQuotes(market="July2002", all=ftr.All()),
        ftr.QueryInitialArrs(market="Year2002"),
        ftr.QueryMarketResults(market="July2002"),
        ftr.QueryFtrNodes(market="July2002"),
        ftr.QueryPortfolios(all=ftr.All()),
        ftr.QueryPosition(date=DAY),
        ftr.QueryCreditSummary(date=DAY),
        ftr.QueryCreditDetails(date=DAY),
        ftr.QueryTrades(list="Posted"),
        ftr.QueryTrades(list="Accepted"),
        ftr.QueryTradingLog(),
        ftr.QueryByTransaction(transaction_id=["Abee3433"]),
    ],
    ids=lambda query: type(query).__name__,
)
def test_private_queries_need_permission(login, query):
    request = ftr.QueryRequest(items=[query])
    assert len(login("reader").query(request).items) == 1
    with pytest.raises(ftr.FtrError, match="no permission to read"):
        login("public").query(request)


@pytest.mark.parametrize("user", ["reader", "public"])
def test_submits_need_permission(login, user):
    with pytest.raises(ftr.FtrError, match="no permission to write"):
        login(user).submit_portfolio(name="Mine")


def test_data_is_shared_within_a_participant_alone(sandbox, demo, login, quote):
    sandbox.ftr.add_user("carol", "secret", participant="DEMO", permission="read")
    receipt = demo.submit_ftr_quotes(market="August2002", ftr_quote=[quote()])
    demo.submit_portfolio(name="Mine")
    for client, count in [(login("carol", "secret"), 1), (login("alder"), 0)]:
        assert len(client.query_ftr_quotes(market="August2002", all=ftr.All()).ftr_quote) == count
        assert len(client.query_portfolios(all=ftr.All()).portfolio) == count
    with pytest.raises(ftr.FtrError, match="does not exist"):
        login("alder").query_by_transaction(transaction_id=[receipt.transaction_id])
    for user in ("alder", "public"):
        with pytest.raises(ftr.FtrError, match="does not exist"):
            login(user).query_obligation_prices(market="July2002", portfolio_name="Mine")


def test_a_private_message_reaches_its_participant_on_its_days(sandbox, login):
    sandbox.ftr.add_message("Margin call", start=DAY, end=DAY, participant="DEMO")

    def sees(user, day=None):
        return "Margin call" in [
            m.value for m in login(user).query_messages(effective_date=day).message
        ]

    assert [sees("demo"), sees("alder"), sees("public")] == [True, False, False]
    assert not sees("demo", date(2002, 7, 23))


@pytest.mark.parametrize("fields", [{"participant": ""}, {"participant": "A", "permission": "all"}])
def test_a_user_needs_a_participant_and_a_known_permission(sandbox, fields):
    with pytest.raises(gridwire.UsageError):
        sandbox.ftr.add_user("carol", "secret", **fields)
