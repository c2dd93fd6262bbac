"""The guide's input rules, in the client and in the sandbox."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import httpx2
import pytest

import gridwire
from gridwire import bob
from gridwire.bob import _operations
from support import SHARED, needs_shared
from support.examples import examples_of

EIC = "17X123456789"
DAY = "start_date=2019-12-04T23:00:00Z&end_date=2019-12-05T23:00:00Z"
ACTIVATIONS = f"/activations/{EIC}?{DAY}&date_type=BALANCING"
SCHEDULES = f"/schedules/{EIC}?{DAY}&date_type=SCHEDULE&schedule_type=PA"
CALLS = [example for example in examples_of("bob") if example.role == "request"]
each_refused = pytest.mark.parametrize("call", [c for c in CALLS if c.refused], ids=str)

# For a call whose index entry names a rule but no code.
CODE_OF_RULE = {"RG_E_07": "F07", "RG_E_06": "F04", "RG_E_04": "F01", "RG03": "F04"}
ARGUMENT_OF_CODE = {
    "F01": "end_date",
    "F03": "start_date",
    "F04": "end_date|billing_month",
    "F05": "eic_code",
    "F07": "date_type",
    "F08": "retrieve_history",
    "F09": "date_type",
    "F10": "range",
    "F11": "range",
    "F12": "range",
    "OFFERS_01": "offer_type",
    "ID_01": "technical_id",
    "SCHEDULES_01": "date_type",
    "SCHEDULES_02": "schedule_type",
}
ONLY_RTE_KNOWS = {
    "/EIC-CODE?": "BALANCING_COMMON_F06",
    "eda_code=EDACODE$": "BALANCING_COMMON_F13",
    "/0$": "BALANCING_ACTIVATED_OFFERS_ID_02",
    "EDPCODEUNKNOWN": "BALANCING_SCHEDULES_03",
    "EDACODE99": "BALANCING_SCHEDULES_04",
}


def code_of(call):
    if named := re.search(r"BALANCING_\w+", call.refused):
        return named[0]
    return next(f"BALANCING_COMMON_{c}" for rule, c in CODE_OF_RULE.items() if rule in call.refused)


def typed(name, text):
    """As a caller would pass it, or the text itself where it spells no such value."""
    with suppress(ValueError):
        if name.endswith("_date"):
            return datetime.fromisoformat(text)
        if name.endswith(("_month", "_day")):
            return date.fromisoformat(text)
        if name == "technical_id":
            return int(text)
    return text


@each_refused
def test_the_client_does_not_send_a_refused_example(sandbox, rte, call):
    operation = next(o for o in _operations.ALL if o.name == call.operation)
    arguments = {parameter.name: None for parameter in operation.parameters}
    arguments |= {name: typed(name, text) for name, text in call.parameters.items()}
    with pytest.raises(gridwire.InvalidMessage) as raised:
        getattr(rte, operation.method_name)(**arguments)
    blamed = next(name for code, name in ARGUMENT_OF_CODE.items() if code_of(call).endswith(code))
    assert re.fullmatch(blamed, raised.value.faults[0].path)
    assert sandbox.requests == []


@each_refused
def test_the_sandbox_gives_a_refused_example_its_code(get, call):
    reply, code = get(call.target), code_of(call)
    assert reply.json()["error"] == code
    assert reply.status_code == (403 if code.endswith("F05") else 400)


@pytest.mark.parametrize("call", [call for call in CALLS if not call.refused], ids=str)
def test_the_sandbox_answers_the_other_examples(get, call):
    reply = get(call.target)
    if codes := [code for mark, code in ONLY_RTE_KNOWS.items() if re.search(mark, call.target)]:
        assert (reply.status_code, [reply.json()["error"]]) == (400, codes)
    else:
        assert reply.status_code in (200, 206)
        assert bool(reply.json()) == (EIC in call.target)


@needs_shared
def test_all_21_codes_come_with_the_message_of_the_guide(sandbox, get):
    guide = (SHARED / "guides/rte-bob-1.0.txt").read_text(encoding="utf-8")
    table = re.findall(r"(BALANCING_\w+) \(http code (\d+)\).*?Message</b>\s*(.*?)\n", guide, re.S)
    targets = [c.target for c in CALLS if c.refused and "report" not in c.target]
    targets += [c.target for c in CALLS if any(re.search(m, c.target) for m in ONLY_RTE_KNOWS)]
    targets += [ACTIVATIONS.replace("12-05", "12-12").replace("BALANCING", "UPDATED")]
    replies = [get(target) for target in targets]
    sandbox.bob.revoke_access()
    by_code = {reply.json()["error"]: reply for reply in [*replies, get(ACTIVATIONS)]}
    assert len(table) == len(by_code) == 21
    for code, status, message in table:
        pattern = ".+".join(map(re.escape, re.split(r"\{\w+\}", message.strip())))
        assert re.fullmatch(pattern, by_code[code].json()["error_description"])
        assert by_code[code].status_code == int(status)


@pytest.mark.parametrize(
    ("target", "code"),
    [
        (ACTIVATIONS.replace("05T23:00:00", "05T23:00:01"), "COMMON_F01"),
        (ACTIVATIONS.replace("05T23", "06T00"), "COMMON_F01"),
        (f"/prea/{EIC}?{DAY}".replace("12-05", "12-06"), "COMMON_F01"),
        (SCHEDULES.replace("05T23:00", "11T23:01").replace("=SCHEDULE", "=UPDATED"), "COMMON_F02"),
        (ACTIVATIONS.replace("23:00:00", "23-00-00"), "COMMON_F03"),
        (ACTIVATIONS.replace("00Z", "00%2B01:00"), "COMMON_F03"),
        (ACTIVATIONS.replace("00Z", "00.5Z"), "COMMON_F03"),
        (ACTIVATIONS.replace("00Z", "00z"), "COMMON_F03"),
        (f"/schedules/?{DAY}", "COMMON_F05"),
        ("/activated_offers/id", "COMMON_F05"),
        (ACTIVATIONS + "&range=0-5", "COMMON_F10"),
        (ACTIVATIONS + "&range=1-" + "9" * 30, "COMMON_F10"),
        (ACTIVATIONS + "&range=1-101", "COMMON_F12"),
        (ACTIVATIONS + "&eda_code=EDACODE1&eda_code=EDACODE2", "COMMON_F13"),
        (ACTIVATIONS.replace(EIC, "99X999A999999999") + "&eda_code=EDACODE1", "COMMON_F13"),
        (SCHEDULES.replace(EIC, "99X999A999999999") + "&edp_code=EDPCODE1", "SCHEDULES_04"),
        ("/activated_offers/id/99X999A999999999/39930", "ACTIVATED_OFFERS_ID_02"),
    ],
)
def test_the_sandbox_refuses_at_the_edge_of_each_rule(get, target, code):
    assert get(target).json()["error"] == f"BALANCING_{code}"


@pytest.mark.parametrize("year", ["0001", "9999"])
@pytest.mark.parametrize("date_type", ["BALANCING", "UPDATED"])
def test_the_ends_of_the_calendar_hold_nothing(get, year, date_type):
    for day in ("01-01", "12-31"):
        window = {"start_date": f"{year}-{day}T00:00:00Z", "end_date": f"{year}-{day}T23:59:59Z"}
        assert get(f"/activations/{EIC}", **window, date_type=date_type).text == "null"


def test_technical_errors(sandbox, get):
    assert get("/nothing").status_code == 404
    assert get(ACTIVATIONS + "&eda_code=" + "x" * 2048).status_code == 414
    assert get(ACTIVATIONS + "&range=201-300").status_code == 416
    assert httpx2.post(sandbox.bob.url + ACTIVATIONS).status_code == 405


def test_a_window_is_measured_in_real_hours_not_by_the_wall_clock(rte):
    noon = datetime(2025, 10, 25, 12, tzinfo=ZoneInfo("Europe/Paris"))
    with pytest.raises(gridwire.InvalidMessage, match="F01"):
        rte.get_prea(eic_code=EIC, start_date=noon, end_date=noon + timedelta(days=1))


def test_without_strict_the_rules_are_left_to_rte(sandbox, connect):
    moment = datetime(2025, 1, 1, tzinfo=UTC)
    with pytest.raises(bob.BobError) as raised:
        connect(bob, sandbox.bob.url, strict=False).get_prea(
            eic_code=EIC, start_date=moment, end_date=moment
        )
    assert raised.value.codes == ("BALANCING_COMMON_F04",)
    assert raised.value.transaction_id.startswith("Id-")


def test_a_company_without_rights_gets_an_authentication_error(sandbox, rte):
    sandbox.bob.revoke_access()
    with pytest.raises(gridwire.AuthenticationError, match="BALANCING_COMMON_F14"):
        rte.get_activated_offer(eic_code=EIC, technical_id=39930)
