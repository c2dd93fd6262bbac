"""Files that are replaced or appended to, and watchers that meet an outage."""

import csv
import errno
import os
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from gridwire.core.streams.whole_files import whole_file
from gridwire.sandbox import Failure

PRICES = ("ftr", "query-option-prices", "--market", "August2002", "--format", "csv")
WATCH = ("ieso", "watch", "--cursor", "cursor.json", "--interval", 0)


@pytest.fixture
def no_pauses(monkeypatch):
    monkeypatch.setattr("gridwire.core.http.calls.retry.random.uniform", lambda *_: 0)


@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "full"), KeyboardInterrupt()])
def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path, failure):
    (old := tmp_path / "old").write_text("kept")
    with pytest.raises(type(failure)), whole_file(old) as file:
        file.write(b"half")
        file.flush()
        assert old.read_text() == "kept"  # As a kill would leave it.
        raise failure
    assert (old.read_text(), list(tmp_path.iterdir())) == ("kept", [old])


@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_modes_and_links_stay(call, write, link):
    Path(write("real.csv", "old")).chmod(0o640)
    link("real.csv", "link.csv")
    assert call(*PRICES, "-o", "link.csv").code == 0
    assert Path("real.csv").read_text() == call(*PRICES).out
    assert (Path("real.csv").samefile("link.csv"), Path("real.csv").stat().st_mode) == (
        True,
        0o100640,
    )


def test_a_kill_while_a_linked_file_is_written_over_leaves_the_whole_result(tmp_path):
    (old := tmp_path / "prices.csv").write_text("old")
    os.link(old, tmp_path / "other")
    program = """if True:
        import os, pathlib, shutil, sys
        from gridwire.core.streams.whole_files import whole_file
        shutil.copyfileobj = shutil.copyfile = lambda *_: os._exit(9)
        with whole_file(pathlib.Path(sys.argv[1])) as file:
            file.write(b"new")
    """
    assert subprocess.run([sys.executable, "-c", program, old], check=False).returncode == 9
    assert [file.read_text() for file in tmp_path.glob("prices.csv.whole-*")] == ["new"]


@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "full"), KeyboardInterrupt()])
def test_a_failure_then_names_the_whole_result(call, write, monkeypatch, failure):
    os.link(write("real.csv", "old"), "link.csv")
    copy = shutil.copyfileobj

    def fail_on_the_link(source, target):
        if Path(target.name).name == "link.csv":
            raise failure
        copy(source, target)

    monkeypatch.setattr(shutil, "copyfileobj", fail_on_the_link)
    run = call(*PRICES, "-o", "link.csv")
    (whole,) = Path().glob("link.csv.whole-*")
    assert run.code and run.err.count(whole.name) == 1
    assert whole.read_text() == call(*PRICES).out


def test_a_fifo_and_a_descriptor_are_written_to(call, write):
    os.mkfifo("fifo")
    read, expected = [], call(*PRICES).out
    reader = threading.Thread(target=lambda: read.append(Path("fifo").read_text()), daemon=True)
    reader.start()
    call(*PRICES, "-o", "fifo")
    reader.join(5)
    with Path(write("log", "before\n")).open("a") as log:
        call(*PRICES, "-o", f"/dev/fd/{log.fileno()}")
    assert (read, Path("log").read_text()) == ([expected], f"before\n{expected}")


@pytest.mark.parametrize("form", ["csv", "json", "table", "raw"])
def test_a_restarted_watcher_appends(call, sandbox, form):
    sandbox.ieso.clear()
    ids = []
    for _ in range(2):
        ids.append(sandbox.ieso.issue_dispatch().message_id)
        before = Path("log").read_text() if ids[1:] else ""
        assert call(*WATCH, "--polls", 1, "-o", "log", "--format", form).code == 0
        text = Path("log").read_text()
        assert text.startswith(before) and all(each in text for each in ids)
    if form == "csv":
        assert [row["message_id"] for row in csv.DictReader(text.splitlines())] == ids


def test_a_watcher_keeps_the_order_of_its_logs_columns(call, sandbox, write):
    sandbox.ieso.clear()
    sandbox.ieso.issue_dispatch()
    heading = [*reversed(call("ieso", "iter-dispatches").rows[0])]
    call(*WATCH, "--polls", 1, "-o", write("log.csv", ",".join(heading)))
    (row,) = csv.DictReader(Path("log.csv").read_text().splitlines())
    assert row["state"] == "New"


def test_a_new_column_leaves_a_watchers_log_one_table(call, sandbox, write):
    sandbox.ieso.clear()
    sent = sandbox.ieso.issue_dispatch()
    call(*WATCH, "--polls", 1, "-o", write("log.csv", 'note,message_id\n"a,\nb",OLD\n'))
    with Path("log.csv").open(newline="") as log:
        rows = [(row["note"], row["message_id"], row["state"]) for row in csv.DictReader(log)]
    assert rows == [("a,\nb", "OLD", ""), ("", sent.message_id, "New")]


@pytest.mark.parametrize(
    ("name", "text"), [("a.json", "[]\n"), ("a.csv", 'a\n"b'), ("a.xlsx", "PK")]
)
def test_a_watcher_refuses_a_file_that_it_would_spoil(call, sandbox, write, name, text):
    run = call(*WATCH, "--polls", 1, "-o", write(name, text))
    assert (run.code, Path(name).read_text(), sandbox.requests) == (2, text, [])


@pytest.mark.parametrize("failure", [Failure.status(503), Failure.drop(), Failure.html_page()])
def test_a_watcher_outlives_an_outage(call, sandbox, no_pauses, failure):
    sandbox.ieso.clear()
    sent = sandbox.ieso.issue_dispatch()
    sandbox.fail_next(failure, times=6)
    run = call(*WATCH, "--polls", 8)
    assert (run.code, [row["message_id"] for row in run.rows]) == (0, [sent.message_id])
    assert "the watcher goes on" in run.err and "is over" in run.err


def test_an_outage_at_the_last_poll_is_told_from_a_bad_password(call, sandbox, no_pauses):
    assert call(*WATCH, password="wrong").code == 3
    sandbox.fail_next(Failure.status(503), times=100)
    assert call(*WATCH, "--polls", 2).code == 1


@pytest.mark.parametrize(("confirm", "code"), [("true", 4), ("false", 1)])
def test_a_watcher_that_has_confirmed_a_receipt_does_not_claim_no_change(
    call, sandbox, no_pauses, confirm, code
):
    sandbox.ieso.clear()
    sandbox.ieso.issue_dispatch()

    def is_a_later_search(request):
        return b"Confirm" not in request.body and Path("log.csv").exists()

    sandbox.fail_next(Failure.status(503), times=100, when=is_a_later_search)
    run = call(*WATCH, "--polls", 2, "--confirm", confirm, "-o", "log.csv")
    assert (run.code, "confirms each" in run.err) == (code, confirm == "true")


def test_trolies_watcher_outlives_an_outage_but_no_refused_token(call, sandbox, no_pauses):
    sandbox.fail_next(Failure.status(503), times=5)
    sandbox.fail_next(Failure.status(401), when=lambda request: "If-None-Match" in request.headers)
    run = call("trolie", "watch", "get-real-time-limits", "--interval", 0.01)
    assert (run.code, bool(run.rows), "is over" in run.err) == (3, True, True)
