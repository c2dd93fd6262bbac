"""The garbage collector is paused for a large message, and never stays off."""

import gc
import os

import pytest

import gridwire
from gridwire import trolie
from gridwire.core.codec.collector import paused_for
from support import large


@pytest.fixture(autouse=True)
def collector_on_afterwards():
    yield
    gc.enable()


@pytest.mark.parametrize("enabled", [True, False])
def test_it_is_left_as_it_was(enabled):
    data = large.snapshot(5000)
    assert len(data) > 2**20
    (gc.enable if enabled else gc.disable)()
    trolie.decode(data, large.SNAPSHOT)
    with pytest.raises(gridwire.InvalidMessage):
        trolie.decode(data[:-1], large.SNAPSHOT)
    assert gc.isenabled() == enabled


def test_readers_that_overlap_do_not_prolong_a_pause():
    first, second = paused_for(2**30), paused_for(2**30)
    first.__enter__()
    with second:
        assert not gc.isenabled()
        first.__exit__(None, None, None)
        assert gc.isenabled()
    assert gc.isenabled()


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_child_that_is_forked_in_a_pause_collects():
    with paused_for(2**30):
        child = os.fork()
        if child == 0:
            os._exit(0 if gc.isenabled() else 1)
    assert os.waitpid(child, 0)[1] == 0
