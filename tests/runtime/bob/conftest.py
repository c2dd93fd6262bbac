import httpx2
import pytest

import gridwire
from gridwire import bob


@pytest.fixture
def rte(sandbox, connect):
    return connect(bob, sandbox.bob.url, retry=gridwire.Retry(backoff=0))


@pytest.fixture(scope="session")
def _http():
    with httpx2.Client(timeout=60) as client:
        yield client


@pytest.fixture
def get(sandbox, _http):
    """A raw call to the sandbox, with a target as the guide writes it or with parameters."""
    return lambda target, **query: _http.get(sandbox.bob.url + target, params=query or None)
