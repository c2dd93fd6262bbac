"""The command in a process of its own: on a terminal, in a pipe, and interrupted."""

import os
import select
import signal
import subprocess
import sys
import threading
from contextlib import contextmanager

import pytest

from support import large

pty = pytest.importorskip("pty")


@contextmanager
def started(url, *words, api="ftr", **streams):
    settings = {"GRIDWIRE_URL": url, "GRIDWIRE_USER": "demo", "GRIDWIRE_PASSWORD": "demo"}
    command = [sys.executable, "-m", "gridwire", "call", api, *words]
    with subprocess.Popen(command, env=os.environ | settings, **streams) as process:
        try:
            yield process
        finally:
            process.kill()


class Terminal:
    def __init__(self):
        self.ours, self.theirs = pty.openpty()
        self.streams = dict.fromkeys(["stdin", "stdout", "stderr"], self.theirs)
        self.shown = b""

    def wait_for(self, text):
        while text not in self.shown:
            assert select.select([self.ours], [], [], 60)[0], self.shown
            self.shown += os.read(self.ours, 4096)


@pytest.fixture
def terminal():
    opened = Terminal()
    yield opened
    os.close(opened.ours)
    os.close(opened.theirs)


@pytest.mark.parametrize(("answer", "code"), [(b"\n", 2), (b"y\n", 0)])
def test_a_submit_waits_for_a_yes(sandbox, terminal, answer, code):
    words = ("submit-portfolio", "--name", "Mine")
    with started(sandbox.ftr.url, *words, **terminal.streams) as process:
        terminal.wait_for(b"Send it? [y/N]")
        assert (b"name: Mine" in terminal.shown, sandbox.requests) == (True, [])
        os.write(terminal.ours, answer)
        terminal.wait_for(b"nothing was sent" if code else "──".encode())
        assert (process.wait(60), len(sandbox.requests)) == (code, not code)


def test_a_watcher_that_confirms_receipts_waits_for_a_yes(sandbox, terminal):
    with started(sandbox.ieso.url, "watch", api="ieso", **terminal.streams) as process:
        terminal.wait_for(b"Send it? [y/N]")
        os.write(terminal.ours, b"\n")
        assert (process.wait(60), sandbox.requests) == (2, [])
        assert b"confirms each instruction's receipt" in terminal.shown


def test_a_slow_submit_shows_progress_and_ctrl_c_leaves_it_unknown(server, terminal):
    done = threading.Event()
    server.respond = lambda _: done.wait(60) and (500, {}, b"")
    words = ("submit-portfolio", "--name", "Mine", "--yes")
    with started(server.url, *words, **terminal.streams) as process:
        terminal.wait_for(b"waiting for the reply")
        process.send_signal(signal.SIGINT)
        terminal.wait_for(b"may or may not have taken effect")
        assert process.wait(60) == 5
    done.set()


@pytest.mark.parametrize(
    ("words", "code", "outcome"),
    [
        (("submit-portfolio", "--name", "Mine", "--yes"), 5, b"may or may not have taken effect"),
        (("query-messages",), 130, b"gridwire: interrupted"),
    ],
)
def test_sigterm_still_tells_the_outcome(server, words, code, outcome):
    arrived, done = threading.Event(), threading.Event()

    def stall(_):
        arrived.set()
        done.wait(60)
        return 500, {}, b""

    server.respond = stall
    server.handle_error = lambda *_: None  # Nobody is left to read the reply.
    with started(server.url, *words, stderr=subprocess.PIPE) as process:
        assert arrived.wait(60)
        process.terminate()
        _, said = process.communicate(timeout=60)
    done.set()
    assert (process.returncode, outcome in said, b"Traceback" in said) == (code, True, False)


def test_a_reader_that_leaves_early_gets_no_traceback(server):
    server.reply(large.cleared_ftrs(map(large.cleared_row, range(12_000))), "text/xml")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with started(server.url, "query-cleared-ftrs", "--market", "M", "--quiet", **pipes) as process:
        assert process.stdout.readline().startswith(b"market,")
        process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (141, b"")
