"""The sandbox at a fixed time, and ways to talk to it that share no code with the package."""

import json
from datetime import timedelta

import httpx2
import pytest

import gridwire
from gridwire import trolie

from .common import BEGINS, FORECAST, NOW, OWED, limits


@pytest.fixture
def spp(sandbox):
    sandbox.clock.set(NOW)
    return sandbox.trolie


@pytest.fixture(scope="session")
def _http():
    with httpx2.Client() as http:
        yield http


@pytest.fixture
def raw(spp, _http):
    """`raw("GET", path, ...)` as the demo user."""

    def send(method, path, body=None, content_type=None, *, user="demo", headers=None, **query):
        fields = {"Authorization": f"Bearer {user}"} if user else {}
        fields |= {"Content-Type": content_type} if content_type else {}
        return _http.request(
            method,
            spp.url + path,
            content=body if body is None or isinstance(body, bytes) else json.dumps(body),
            headers=fields | (headers or {}),
            params={name.replace("_", "-"): value for name, value in query.items()} or None,
        )

    return send


@pytest.fixture
def client(spp, connect):
    return connect(trolie, spp.url, auth=trolie.BearerAuth("demo"), retry=gridwire.Retry(backoff=0))


@pytest.fixture
def propose(raw):
    """Send `{resource: MVA}` as a forecast in plain JSON. `change` edits it first."""

    def send(ratings=None, *, begins=BEGINS, user="demo", change=None, path=None):
        ratings = ratings or dict.fromkeys(OWED, 150)
        times = [(begins + timedelta(hours=hour)).isoformat() for hour in range(241)]
        body = {
            "proposal-header": {
                "source": {"provider": "UTILITY-A", "last-updated": NOW.isoformat()},
                "begins": times[0],
                "default-emergency-durations": [{"name": "emergency", "duration-minutes": 30}],
                "power-system-resources": [{"resource-id": name} for name in ratings],
            },
            "ratings": [
                {
                    "resource-id": name,
                    "periods": [
                        {"period-start": times[hour], "period-end": times[hour + 1], **limits(mva)}
                        for hour in range(240)
                    ],
                }
                for name, mva in ratings.items()
            ],
        }
        if change:
            change(body)
        method, path = ("POST", path) if path else ("PATCH", "/rating-proposals/forecast")
        return raw(method, path, body, FORECAST, user=user)

    return send
