"""A job on another core gives what it would have given here, or raises what it would have."""

import multiprocessing
import os
import signal

import pytest

from gridwire_gen import meanwhile as module
from gridwire_gen.errors import InputError
from gridwire_gen.meanwhile import meanwhile

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")


@pytest.fixture(autouse=True)
def may_fork(monkeypatch):
    monkeypatch.setattr(module, "_can_fork", lambda: True)


@pytest.mark.parametrize("is_slow", [True, False])
def test_only_a_slow_job_gets_a_process(is_slow):
    with meanwhile(os.getpid, is_slow=is_slow) as result:
        assert (result() != os.getpid()) == is_slow


def test_an_error_is_raised_here_and_not_printed_there(capfd):
    def fail():
        raise InputError(None, "it is damaged")

    with meanwhile(fail, is_slow=True) as result, pytest.raises(InputError, match="damaged"):
        result()
    assert capfd.readouterr().err == ""


def test_the_job_of_a_killed_process_is_done_here():
    parent = os.getpid()

    def job():
        if os.getpid() != parent:
            os.kill(os.getpid(), signal.SIGKILL)
        return "done"

    with meanwhile(job, is_slow=True) as result:
        assert result() == "done"


def test_a_large_result_that_nobody_takes_leaves_no_process():
    before = multiprocessing.active_children()
    with meanwhile(lambda: bytes(2**22), is_slow=True):
        pass
    assert multiprocessing.active_children() == before
