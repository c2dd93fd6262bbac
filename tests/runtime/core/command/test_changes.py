"""The command asks before it changes data, and says how far it got."""

import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from gridwire.core.command.call.printing import RowPrinter
from gridwire.core.http.calls.sender import Sender
from gridwire.sandbox import Failure

HEAD = "market,round,trade,source,sink,class,mw,price\n"
EXCEPTION = (
    "id,resource_id,start_time,end_time,mva,emergency_operating_limits\n"
    "x,TOPOLOGY.TOP1.TOP2.LINE_NAME.A,2027-01-29T08:00Z,2027-01-30T08:00Z,60,"
    '"[{""duration_name"":""emergency"",""limit_mva"":130}]"\n'
)


def bids(*quotes, market="August2002,"):
    return HEAD + "".join(f"{market},Buy,AEP,{sink},OnPeak,5,{price}\n" for sink, price in quotes)


def holding(element):
    return lambda request: f"<{element}".encode() in request.body


@pytest.fixture
def replacing(call, write):
    """The words that replace three bids with those of a table."""
    old = write("old.csv", bids(("BGE", "1.00"), ("DPL", "2.00"), ("PECO", "777.77")))
    (receipt,) = call("ftr", "submit-ftr-quotes", "--ftr-quote", old, "--yes").rows

    def words(table=None):
        new = write("new.csv", table or bids(("BGE", "9")))
        transaction = ("--transaction-id", receipt["transaction_id"])
        return "ftr", "replace-transaction", *transaction, "--ftr-quotes", new

    return words


@pytest.fixture
def update(write):
    return (
        "trolie",
        "update-temporary-aar-exception",
        "--id",
        "x",
        "--body",
        write("x.csv", EXCEPTION),
    )


def test_a_change_that_is_safe_to_repeat_is_not_sent_unasked(call, sandbox, update):
    for words in (update, ("ieso", "confirm-receipt", "--message-id", "A")):
        run = call(*words)
        assert (run.code, "needs --yes" in run.err, sandbox.requests) == (2, True, [])


def test_a_refused_repeat_says_nothing_of_the_attempt_whose_reply_was_lost(call, sandbox, update):
    assert call(*update, "--yes").code == 3
    sandbox.fail_next(Failure.drop(after_work=True))
    run = call(*update, "--yes")
    assert (run.code, "May or may not have taken effect: update" in run.err) == (5, True)


def test_a_replacement_shows_what_it_will_do_before_it_asks(call, sandbox, replacing):
    run = call(*replacing(bids(("BGE", "1"), ("DPL", "2.50"), ("JCPL", "3"), ("JCPL", "3"))))
    assert "deletes 3 quotes in August2002" in run.err and "unchanged: 1" in run.err
    added, _, rest = run.err.partition("added: 2")[2].partition("changed: 1")
    changed, _, removed = rest.partition("removed: 1")
    assert "JCPL" in added and "2.50" in changed and "2.00" in changed and "777.77" in removed
    assert run.code == 2 and not any(map(holding("DeleteByTransaction"), sandbox.requests))


def test_a_deletion_shows_what_it_deletes(call, replacing):
    run = call("ftr", "delete-by-transaction", *replacing()[2:4])
    assert (run.code, "3 quotes in August2002" in run.err, "777.77" in run.err) == (2, True, True)


def test_the_rows_that_were_deleted_can_be_submitted_again(call, replacing, write):
    failed = call(*replacing(bids(("ATLANTIS", "1"))), "--yes")
    assert (
        call("ftr", "submit-ftr-quotes", "--ftr-quote", write("a.csv", failed.out), "-y").code == 0
    )
    standing = call("ftr", "query-ftr-quotes", "--market", "August2002", "--all").rows
    assert (failed.code, [row["price"] for row in standing[-3:]]) == (4, ["1.00", "2.00", "777.77"])


def test_what_was_deleted_reaches_the_output_file(call, replacing):
    run = call(*replacing(bids(("ATLANTIS", "1"))), "--yes", "--output", "out.csv")
    assert (run.code, "777.77" in Path("out.csv").read_text()) == (4, True)


def test_a_failure_after_the_call_does_not_hide_the_change(call, replacing, monkeypatch):
    def fail(_):
        raise OSError("no logout")

    words = replacing()
    monkeypatch.setattr("gridwire.ftr.Client.__exit__", lambda self, *_: fail(self.close()))
    run = call(*words, "--yes")
    assert (run.code, len(run.rows), "Went through" in run.err) == (4, 1, True)


def test_another_market_is_refused_unless_told(call, sandbox, replacing):
    words = *replacing(bids(("BGE", "1"), market="Year2003,1")), "--yes"
    run = call(*words)
    assert (run.code, "3 quotes in August2002" in run.err) == (2, True)
    assert not any(map(holding("DeleteByTransaction"), sandbox.requests))
    assert call(*words, "--allow-other-market").code == 0


@pytest.mark.parametrize("stop", [KeyboardInterrupt, RuntimeError, OSError])
def test_a_stop_between_two_steps_prints_what_was_deleted(call, replacing, monkeypatch, stop):
    words, signed = replacing(), Sender._signed

    def stop_before_the_submit(self, outgoing, token):
        if outgoing.name == "SubmitFTRQuotes":
            raise stop
        return signed(self, outgoing, token)

    monkeypatch.setattr(Sender, "_signed", stop_before_the_submit)
    run = call(*words, "--yes")
    assert (run.code, [row["price"] for row in run.rows]) == (4, ["1.00", "2.00", "777.77"])
    assert "Went through: the deletion of the old quotes.\nNot sent: the submit" in run.err


@pytest.mark.parametrize("stop", [KeyboardInterrupt, RuntimeError])
def test_a_receipt_outlives_a_stop_while_it_is_printed(call, replacing, monkeypatch, stop):
    def fail(*_):
        raise stop

    words = replacing()
    monkeypatch.setattr(RowPrinter, "print", fail)
    run = call(*words, "--yes")
    assert (run.code, '"transaction_id"' in run.err) == (4, True)


def test_a_refused_answer_says_that_its_confirmation_went_through(call, sandbox):
    sandbox.fail_next(Failure.status(400), when=lambda request: b"<ACTION>" in request.body)
    run = call("ieso", "accept", "--dispatch", sandbox.ieso.issue_dispatch().message_id, "--yes")
    assert "Went through: the confirmation of receipt.\nRefused: the answer." in run.err
    assert run.code == 4


def stalled_at(element, sandbox, words, output=subprocess.PIPE):
    """The command in a process of its own, which waits for the reply to that request."""
    arrived = threading.Event()

    def is_it(request):
        if holding(element)(request):
            arrived.set()
        return arrived.is_set()

    sandbox.fail_next(Failure.stall(after_work=True), when=is_it)
    login = {"GRIDWIRE_URL": sandbox.ftr.url, "GRIDWIRE_USER": "demo", "GRIDWIRE_PASSWORD": "demo"}
    # A test run in the background, or under nohup, would hand on the signals that it ignores.
    start = (
        "import runpy, signal; signal.signal(signal.SIGINT, signal.default_int_handler); "
        "signal.signal(signal.SIGHUP, signal.SIG_DFL); runpy.run_module('gridwire', run_name='__main__')"
    )
    process = subprocess.Popen(
        [sys.executable, "-c", start, "call", *words, "--yes"],
        env=os.environ | login,
        stdout=output,
        stderr=output,
        text=True,
    )
    assert arrived.wait(60)
    return process


@pytest.mark.parametrize(
    ("number", "element", "told"),
    [
        (signal.SIGTERM, "DeleteByTransaction", "Not sent: the submit of the new quotes."),
        (signal.SIGHUP, "DeleteByTransaction", "May or may not have taken effect: the deletion"),
        (signal.SIGINT, "FTRQuotes", "Went through: the deletion of the old quotes."),
    ],
)
def test_a_signal_in_any_step_prints_what_was_deleted(sandbox, replacing, number, element, told):
    with stalled_at(element, sandbox, replacing()) as process:
        process.send_signal(number)
        out, err = process.communicate(timeout=60)
    assert (process.returncode, len(out.splitlines()), "777.77" in out) == (5, 4, True)
    assert told in err


def test_what_was_deleted_goes_to_a_file_if_the_terminal_is_gone(sandbox, replacing):
    window, terminal = os.openpty()
    with stalled_at("DeleteByTransaction", sandbox, replacing(), terminal) as process:
        os.close(terminal)
        os.close(window)
        process.send_signal(signal.SIGHUP)
    (kept,) = Path().glob("gridwire-result-*.txt")
    assert (process.returncode, "777.77" in kept.read_text()) == (5, True)
