"""The watcher and paging, against a stub that is written from the guide alone."""

from datetime import datetime

import pytest
from lxml import etree

import gridwire
from gridwire import ieso

MORNING = datetime(2025, 7, 15, 9, tzinfo=ieso.EST)
SOAP = "http://schemas.xmlsoap.org/soap/envelope/"
XMLNS = 'xmlns="urn:placeholder:ieso:dispatch"'


def elements(**values):
    return "".join(f"<{name}>{value}</{name}>" for name, value in values.items())


def envelope(content, status=200):
    body = f'<s:Envelope xmlns:s="{SOAP}"><s:Body>{content}</s:Body></s:Envelope>'
    return status, {"Content-Type": "text/xml"}, body.encode()


def fault(code):
    detail = f"<DispatchFault {XMLNS}>{elements(ErrorCodes=elements(Code=code, Description='no'))}"
    parts = elements(faultcode="s:Server", faultstring="no", detail=f"{detail}</DispatchFault>")
    return envelope(f"<s:Fault>{parts}</s:Fault>", 500)


class Service:
    def __init__(self):
        self.instructions, self.confirmed, self.cap = {}, [], None
        self.interfere = lambda operation, values: None

    def put(self, message_id, at, state="New", amount=1):
        stamp = f"2025-07-15T{at}"
        self.instructions[message_id] = {"STATE": state, "AMOUNT": amount, "LAST_UPDATED": stamp}

    def __call__(self, request):
        root = etree.fromstring(request.body)
        operation = request.headers["SOAPAction"].strip('"').rpartition(":")[2]

        def values(name):
            return [node.text for node in root.iter(f"{{*}}{name}")]

        if reply := self.interfere(operation, values):
            return reply
        if operation == "login":
            return envelope(f"<LoginResponse {XMLNS}>{elements(authToken='token')}</LoginResponse>")
        if operation == "confirmReceipt":
            self.confirmed += values("MESSAGE_ID")
            done = elements(MESSAGE_ID=self.confirmed[-1])
            return envelope(f"<ConfirmReceiptResponse {XMLNS}>{done}</ConfirmReceiptResponse>")
        found = [
            elements(DispatchInstruction=elements(MESSAGE_ID=message_id, **row))
            for message_id, row in self.instructions.items()
            if row["STATE"] in (values("STATE") or [row["STATE"]])
            and all(row["LAST_UPDATED"] > since for since in values("LAST_UPDATED_SINCE"))
        ]
        page = found[int(values("offset")[0]) :][: int(values("limit")[0])][: self.cap]
        group = elements(DispatchInstructions="".join(page))
        return envelope(f"<RetrieveDispatchResponse {XMLNS}>{group}</RetrieveDispatchResponse>")


@pytest.fixture
def stub(server):
    server.respond = Service()
    return server.respond


@pytest.fixture
def client(server, stub):
    login = ieso.PasswordLogin("user", "password")
    with ieso.Client(server.url, auth=login, retry=gridwire.Retry(backoff=0)) as opened:
        yield opened


@pytest.fixture
def cursor():
    return ieso.Cursor(since=MORNING)


def poll(client, cursor):
    return [(d.message_id, d.state) for d in client.watch(cursor=cursor, polls=1)]


def before_error(instructions, kind, match=None):
    ids = []
    with pytest.raises(kind, match=match):
        ids.extend(found.message_id for found in instructions)
    return ids


@pytest.mark.parametrize("cap", [1, 2, 3])
@pytest.mark.parametrize("order", [list, reversed], ids=["oldest first", "newest first"])
def test_a_capped_reply_hides_nothing(stub, client, cursor, cap, order):
    stub.cap, expected = cap, [(f"M{n}", ["New", "Accepted"][n % 2]) for n in range(7)]
    for n in order(range(7)):
        stub.put(expected[n][0], f"10:{5 * n:02}:00", expected[n][1])
    assert poll(client, cursor) == expected
    assert poll(client, cursor) == []
    assert len(list(client.iter_dispatches())) == 7


def test_a_capped_history_is_skipped_whole(stub, client):
    stub.cap = 2
    for n in range(5):
        stub.put(f"OLD{n}", f"10:{5 * n:02}:00", "Accepted")
    stub.put("LIVE", "10:30:00")
    assert poll(client, ieso.Cursor()) == [("LIVE", "New")]


def test_a_clock_that_steps_back_hides_no_instruction_or_its_outcome(stub, client, cursor):
    stub.put("EARLIER", "10:30:00", "Accepted")
    stub.put("LAST", "11:00:00", "Accepted")
    assert len(poll(client, cursor)) == 2
    stub.put("STEPPED", "10:00:00")
    assert poll(client, cursor) == [("STEPPED", "New")]
    assert poll(client, cursor := ieso.Cursor.loads(cursor.dumps())) == []
    stub.put("STEPPED", "10:00:20", "Accepted")
    assert poll(client, cursor) == [("STEPPED", "Accepted")]
    stub.put("EARLIER", "10:02:00", "Rejected")
    assert poll(client, cursor) == [("EARLIER", "Rejected")]


@pytest.mark.parametrize("states", [[], [ieso.DispatchState.ACCEPTED]])
@pytest.mark.parametrize(
    "odd", ["2035-01-01T00:00:00", "9999-12-31T23:59:59", "0001-01-01T00:00:00"]
)
def test_an_absurd_time_hides_no_change(stub, client, odd, states):
    def poll():
        saved = ieso.Cursor.loads(cursors[-1].dumps())
        cursors.append(saved)
        found = client.watch(cursor=saved, polls=1, filters=ieso.Filters(state=states))
        return [one.message_id for one in found]

    cursors = [ieso.Cursor()]
    stub.instructions["PAST"] = {"STATE": "Accepted", "LAST_UPDATED": odd}
    assert poll() == []
    stub.instructions["ODD"] = {"STATE": "Accepted", "LAST_UPDATED": odd}
    assert poll() == ["ODD"]
    stub.put("NEXT", "10:00:00", "Accepted")
    assert (poll(), poll()) == (["NEXT"], [])


@pytest.mark.parametrize("since", ["9999-12-31T23:59:59-05:00", "0001-01-01T00:00:00+00:00"])
def test_a_saved_cursor_with_an_absurd_time_recovers(stub, client, since):
    cursor = ieso.Cursor.loads(f'{{"version": 1, "since": "{since}", "taken": {{}}}}')
    stub.put("MISSED", "10:00:00", "Accepted")
    assert (poll(client, cursor), poll(client, cursor)) == ([("MISSED", "Accepted")], [])


def test_a_clock_that_steps_back_hides_no_change_to_a_closed_instruction(stub, client, cursor):
    stub.put("CLOSED", "10:30:00", "Accepted")
    stub.put("LAST", "11:00:00", "Accepted")
    assert len(poll(client, cursor)) == 2
    stub.put("CLOSED", "08:00:00", "Rejected")
    assert (poll(client, cursor), poll(client, cursor)) == ([("CLOSED", "Rejected")], [])


def test_a_time_far_ahead_hides_no_instruction(stub, client, cursor):
    stub.put("AHEAD", "23:00:00")
    stub.put("FIRST", "10:00:00")
    assert len(poll(client, cursor)) == 2
    stub.put("FIRST", "10:05:00", "Timed Out")
    stub.put("SECOND", "10:06:00")
    assert poll(client, cursor) == [("FIRST", "Timed Out"), ("SECOND", "New")]


@pytest.mark.parametrize("failure", [fault(-1), fault(-99), (503, {}, b""), (200, {}, b"<html>")])
def test_a_failed_confirmation_holds_up_no_other(stub, client, cursor, failure):
    stub.put("OLD", "10:00:00", "Timed Out")
    stub.put("LIVE", "10:10:00")
    stub.interfere = lambda _, values: values("MESSAGE_ID") == ["OLD"] and failure
    assert before_error(client.watch(cursor=cursor), gridwire.ReplyError) == ["OLD", "LIVE"]
    assert stub.confirmed == ["LIVE"]
    stub.interfere = lambda *_: None
    assert poll(client, cursor) == [("OLD", "Timed Out")]


@pytest.mark.parametrize("failing", ["login", "retrieveDispatch", "confirmReceipt"])
def test_a_passing_system_error_is_retried(stub, client, cursor, failing):
    stub.put("LIVE", "10:10:00")
    faults = [fault(-1)] * 3
    stub.interfere = lambda operation, _: operation == failing and faults and faults.pop()
    assert (poll(client, cursor), stub.confirmed, faults) == ([("LIVE", "New")], ["LIVE"], [])


def test_an_answer_is_not_repeated_after_a_system_error(server, stub, client):
    stub.interfere = lambda operation, _: operation == "dispatchAction" and fault(-1)
    with pytest.raises(gridwire.ReplyError, match="-1"):
        client.accept("LIVE")
    assert sum(b"<ACTION>" in request.body for request in server.seen) == 1


def test_a_change_in_an_unknown_element_is_a_change(stub, client, cursor):
    stub.put("ODD", "10:00:00")
    for ramp, expected in [(5, [("ODD", "New")]), (5, []), (6, [("ODD", "New")])]:
        stub.instructions["ODD"]["RAMP"] = ramp
        assert poll(client, cursor) == expected


def test_a_failed_search_for_changes_holds_up_nothing_that_waits(stub, client, cursor):
    stub.put("LIVE", "10:10:00")
    stub.interfere = lambda _, values: values("LAST_UPDATED_SINCE") and fault(-21)
    assert before_error(client.watch(cursor=cursor), ieso.DispatchFaultError, "-21") == ["LIVE"]


def test_a_password_that_is_refused_is_not_tried_for_each_instruction(server, stub, client, cursor):
    for n in range(5):
        stub.put(f"M{n}", "10:00:00")
    watcher = client.watch(cursor=cursor)
    next(watcher)
    stub.interfere = lambda operation, _: fault(-13 if operation == "login" else -12)
    assert len(before_error(watcher, ieso.NotAuthorized)) == 4
    assert sum(b"<Password>" in request.body for request in server.seen) == 2


@pytest.mark.parametrize("cap", [None, 1, 2])
@pytest.mark.parametrize("unreadable", ["A", "C", "BC", "E", "ABCDE"])
def test_paging_gives_all_that_can_be_read_and_then_raises(stub, client, cap, unreadable):
    stub.cap = cap
    for name in "ABCDE":
        stub.put(name, "10:00:00", amount="much" if name in unreadable else 1)
    found = before_error(client.iter_dispatches(), gridwire.UnreadableReply, "amount")
    assert found == [name for name in "ABCDE" if name not in unreadable]


@pytest.mark.parametrize("state", ["New", "Timed Out"])
def test_the_cursor_does_not_pass_what_could_not_be_read(stub, client, cursor, state):
    stub.put("BAD", "10:00:00", state, amount="much")
    stub.put("GOOD", "10:30:00")
    assert before_error(client.watch(cursor=cursor), gridwire.UnreadableReply) == ["GOOD"]
    stub.put("NEXT", "10:40:00")
    assert before_error(client.watch(cursor=cursor), gridwire.UnreadableReply) == ["NEXT"]
    stub.put("BAD", "10:00:00", state)
    assert poll(client, ieso.Cursor.loads(cursor.dumps())) == [("BAD", state)]


def test_history_that_cannot_be_read_does_not_stop_a_new_watcher(stub, client):
    stub.put("BAD", "08:00:00", "Accepted", amount="much")
    stub.put("LIVE", "10:30:00")
    assert poll(client, ieso.Cursor()) == [("LIVE", "New")]
