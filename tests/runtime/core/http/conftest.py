import socket
import ssl
from types import SimpleNamespace

import httpcore2
import pytest

from gridwire import ftr
from gridwire.core.http.transport import drivers

from .desks import NOW, Ieso, Pjm, Rte, Spp
from .stub import Stub


@pytest.fixture
def sandbox(sandbox):
    sandbox.clock.set(NOW)
    return sandbox


@pytest.fixture(params=[Pjm, Ieso, Spp])
def desk(request, sandbox):
    """Each operator that has a login and takes submits."""
    return request.param(sandbox)


@pytest.fixture(params=[Pjm, Ieso, Spp, Rte])
def any_desk(request, sandbox):
    return request.param(sandbox)


@pytest.fixture
def pjm(sandbox):
    return Pjm(sandbox)


@pytest.fixture
def rte(sandbox):
    return Rte(sandbox)


@pytest.fixture
def client_of(connect):
    """`client_of(desk, ...)` is logged in at its first call."""

    def client(desk, url=None, **options):
        return connect(desk.api, url or desk.url, **{"auth": desk.login(), **options})

    return client


@pytest.fixture
def stub():
    with Stub() as running:
        yield running


@pytest.fixture
def sign_on(stub):
    return ftr.SingleSignOn(f"{stub.url}/login", "desk", "correct horse")


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    """The seconds that clients would have slept."""
    seconds = []

    async def sleep(pause):
        seconds.append(pause)

    monkeypatch.setattr(drivers, "time", SimpleNamespace(sleep=seconds.append))
    monkeypatch.setattr(drivers, "anyio", SimpleNamespace(sleep=sleep))
    return seconds


@pytest.fixture(autouse=True)
def no_system_authorities(monkeypatch):
    """Loading them for each client would take most of these tests' time."""
    monkeypatch.setattr(
        httpcore2, "default_ssl_context", lambda **_: ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    )


@pytest.fixture
def dead_url():
    """A port of ours that refuses connections."""
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{reserved.getsockname()[1]}"
