import gc
import os
import signal
from contextlib import ExitStack

import pytest

from support import ROOT
from support.canned import CannedServer
from support.clients import open_client

# Subprocesses run this checkout too, and nothing reaches loopback by way of a proxy.
os.environ["PYTHONPATH"] = os.pathsep.join([str(ROOT / "generator"), str(ROOT / "generated/src")])
os.environ["NO_PROXY"] = os.environ["no_proxy"] = "127.0.0.1,localhost"
# A background job ignores Ctrl-C, and so would the processes that tests send it to.
signal.signal(signal.SIGINT, signal.default_int_handler)
# At its usual pace, the collector would take a quarter of the time of each generation.
gc.set_threshold(200_000)


@pytest.fixture
def server():
    with CannedServer() as canned:
        yield canned


@pytest.fixture(params=["sync", "async"])
def connect(request):
    """`connect(ftr, url, ...)` opens a client. The test runs once with each kind."""
    with ExitStack() as stack:
        yield lambda *args, **kwargs: stack.enter_context(
            open_client(request.param, *args, **kwargs)
        )


@pytest.fixture(scope="session")
def _running_sandbox():
    from gridwire.sandbox import Sandbox

    with Sandbox() as running:
        yield running


@pytest.fixture
def sandbox(_running_sandbox):
    _running_sandbox.reset()
    return _running_sandbox
