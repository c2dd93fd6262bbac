import random
import time
from contextlib import suppress
from datetime import datetime, timedelta
from types import SimpleNamespace

import pytest

import gridwire
from gridwire import ieso
from gridwire.ieso.handwritten import watcher
from gridwire.sandbox import Failure

# Never change this text: users have cursors like it on disk.
VERSION_1 = (
    '{"version": 1, "since": "2025-07-15T13:06:30-05:00", "taken": {"TAKEN": "fae068487666a84e"}}'
)


def poll(client, cursor, **options):
    return [(d.message_id, d.state) for d in client.watch(cursor=cursor, polls=1, **options)]


def test_it_starts_with_what_awaits_an_answer_and_answers_nothing(sandbox, client, sent):
    sandbox.clock.set(datetime.fromisoformat("2025-07-15T13:00:10-05:00"))
    found = list(client.watch(polls=3, interval=0))
    assert [(d.dispatch_type, d.state) for d in found] == [("ENG", "New"), ("START", "New")]
    assert (len(sent("confirmReceipt")), sent("dispatchAction")) == (2, [])


def test_it_starts_with_an_old_instruction_that_is_still_open(sandbox, client, issue):
    old = issue(expires_at=datetime(2025, 8, 1, tzinfo=ieso.EST))
    sandbox.clock.advance(days=3)
    client.accept(issue())
    assert poll(client, ieso.Cursor()) == [(old, "New")]


def test_it_can_start_at_a_time(sandbox, client, issue):
    client.reject(issue())
    sandbox.clock.advance(seconds=1)
    client.reject(wanted := issue())
    assert poll(client, ieso.Cursor(since=sandbox.clock.now())) == [(wanted, "Rejected")]


def test_changes_within_one_second_all_come(client, issue):
    cursor, first = ieso.Cursor(), issue()
    assert poll(client, cursor) == [(first, "New")]
    second = issue()
    client.reject(first)
    assert poll(client, cursor) == [(first, "Rejected"), (second, "New")]
    assert poll(client, cursor) == []


def test_a_change_that_shows_late_comes(client, issue):
    cursor, _ = ieso.Cursor(), issue()
    poll(client, cursor)
    late = issue(date_sent=datetime(2025, 7, 15, 13, 7, tzinfo=ieso.EST))
    assert poll(client, cursor) == [(late, "New")]


def test_receipt_is_confirmed_only_once_the_caller_comes_back(service, client, issue):
    first, second = issue(), issue()
    watcher = client.watch(cursor=(cursor := ieso.Cursor()))
    assert next(watcher).message_id == first
    assert service.confirmed_at(first) is None
    assert next(watcher).message_id == second
    watcher.close()
    assert service.confirmed_at(first) is not None
    assert service.confirmed_at(second) is None
    assert poll(client, ieso.Cursor.loads(cursor.dumps())) == [(second, "New")]


def test_its_own_confirmation_is_no_change(sandbox, client, issue):
    issue()
    seen = []
    for dispatch in client.watch(polls=3, interval=0):
        seen.append(dispatch)
        sandbox.clock.advance(minutes=2)
    assert len(seen) == 1


def test_a_restart_brings_what_happened_meanwhile(sandbox, log_in, issue):
    assert poll(log_in(), cursor := ieso.Cursor()) == []
    missed = issue()
    sandbox.clock.advance(days=3)
    assert poll(log_in(), ieso.Cursor.loads(cursor.dumps())) == [(missed, "Timed Out")]


def test_an_instruction_whose_confirmation_failed_comes_again(sandbox, service, client, issue):
    cursor, message_id = ieso.Cursor(), issue()
    sandbox.fail_next(Failure.drop(), times=4, when=lambda r: b"ConfirmReceipt" in r.body)
    with pytest.raises(gridwire.TransportError):
        poll(client, cursor)
    assert poll(client, cursor) == [(message_id, "New")]
    assert service.confirmed_at(message_id) is not None


def test_a_viewer_is_told_and_not_held_up(log_in, issue):
    viewer, cursor, ids, seen = log_in("viewer"), ieso.Cursor(), [issue(), issue()], []
    with pytest.raises(ieso.DispatchFaultError, match="-2"):
        seen.extend(found.message_id for found in viewer.watch(cursor=cursor, polls=1))
    assert seen == ids
    assert poll(viewer, cursor) == []


def test_filters(client, issue):
    _, wanted = issue(), issue(resource_id="UNIT")
    assert poll(client, None, filters=ieso.Filters(resource_id=["UNIT"])) == [(wanted, "New")]


def test_nothing_is_missed_through_failures_and_restarts(sandbox, service, client, issue):
    chance, ids, latest = random.Random(154), [], {}
    failures = [Failure.drop(after_work=True), Failure.status(503), Failure.html_page()]
    poll(client, cursor := ieso.Cursor())
    for _ in range(40):
        ids.append(issue())
        service.answer_on_behalf(chance.choice(ids), chance.choice(list(ieso.DispatchActionType)))
        sandbox.clock.advance(seconds=chance.choice([0, 0, 0.4, 1, 90, 1000]))
        if chance.random() < 0.4:
            sandbox.fail_next(chance.choice(failures), when=lambda _: chance.random() < 0.5)
        cursor = ieso.Cursor.loads(cursor.dumps())
        with suppress(gridwire.UnreadableReply):
            for dispatch in client.watch(cursor=cursor, polls=1):
                if chance.random() < 0.2:
                    break
                latest[dispatch.message_id] = dispatch
    for _ in range(5):
        with suppress(gridwire.UnreadableReply):
            for dispatch in client.watch(cursor=cursor, polls=1):
                latest[dispatch.message_id] = dispatch
    for truth in map(service.dispatch, ids):
        known = latest[truth.message_id]
        assert (known.state, known.active) == (truth.state, truth.active)


def test_a_clock_that_steps_back_hides_no_change_to_what_is_in_force(sandbox, client, issue):
    def changes():
        cursors.append(ieso.Cursor.loads(cursors[-1].dumps()))
        return {d.message_id: d.active for d in client.watch(cursor=cursors[-1], polls=1)}

    client.accept(old := issue(resource_id="UNIT"))
    sandbox.clock.advance(days=5)
    cursors, new = [ieso.Cursor()], issue(resource_id="UNIT")
    assert changes() == {new: False}
    for answer, is_active in [(client.accept, True), (client.reject, False)]:
        answer(new)
        sandbox.ieso._ledger.entries[old].instruction.last_updated -= timedelta(hours=1)
        assert changes() == {old: not is_active, new: is_active}
        assert changes() == {}


@pytest.mark.parametrize("hours", [47, 72, 24 * 50])
def test_nor_an_instruction_that_came_before_days_of_rest(
    sandbox, client, issue, monkeypatch, hours
):
    cursor = ieso.Cursor()
    client.reject(issue())
    poll(client, cursor)
    sandbox.clock.set(datetime.fromisoformat("2025-07-15T12:07:30-05:00"))
    hidden = issue()
    sandbox.clock.advance(hours=hours)
    later = time.time() + hours * 3600
    monkeypatch.setattr(
        watcher, "time", SimpleNamespace(time=lambda: later, monotonic=time.monotonic)
    )
    cursor = ieso.Cursor.loads(cursor.dumps())
    assert (poll(client, cursor), poll(client, cursor)) == ([(hidden, "Timed Out")], [])


def test_a_version_1_cursor_still_opens(sandbox, client, issue):
    sandbox.clock.advance(seconds=-61)
    client.reject(issue(message_id="OLDER"))
    sandbox.clock.advance(seconds=61)
    issue(message_id="TAKEN", amount=80.5)
    issue(message_id="NEXT")
    assert poll(client, ieso.Cursor.loads(VERSION_1)) == [("NEXT", "New")]


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ("", "Expecting value"),
        (VERSION_1[:-9], "Unterminated"),
        ("[]", "not what"),
        ('{"version": 1}', "not what"),
        (VERSION_1.replace("-05:00", ""), "tzinfo"),
        ('{"version": 2}', "newer release"),
    ],
)
def test_a_damaged_cursor_is_an_error(text, why):
    with pytest.raises(gridwire.UsageError, match=why):
        ieso.Cursor.loads(text)


def test_bad_options(client, sandbox):
    since = ieso.Filters(last_updated_since=sandbox.clock.now())
    for options in [{"cursor": VERSION_1}, {"filters": since}, {"interval": -1}, {"polls": 0}]:
        with pytest.raises(gridwire.UsageError):
            next(client.watch(**options))
    assert sandbox.requests == []
