"""A client keeps to its rate, and to what a server says of its quota."""

import asyncio
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from support import tiny

PATHS = "/load: {get: {operationId: load, responses: {'204': {description: ok}}}}"


@pytest.fixture(scope="module")
def paced(tmp_path_factory):
    return tiny.generate(tmp_path_factory.mktemp("p"), tiny.openapi(paths=PATHS), 'rate = "3/0.2s"')


@pytest.fixture
def arrivals(stub):
    """When each request came. The first two are answered with 503."""
    moments = []

    def answer(_):
        moments.append(time.monotonic())
        return 503 if len(moments) < 3 else 204, {}, ""

    stub.answer = answer
    return moments


def shortest_span_of_four(moments):
    return min(later - first for first, later in zip(moments, moments[3:], strict=False))


def test_the_rate_of_api_toml_holds_across_threads_and_retries(paced, stub, arrivals):
    retry = paced.package.Retry(backoff=0)
    with paced.api.Client(stub.url, retry=retry) as client, ThreadPoolExecutor(7) as pool:
        assert list(pool.map(lambda _: client.load(), range(7))) == [None] * 7
    assert len(arrivals) == 9
    assert shortest_span_of_four(arrivals) >= 0.2


def test_a_clients_own_rate_holds_across_tasks(paced, stub, arrivals):
    async def run():
        retry = paced.package.Retry(backoff=0)
        async with paced.api.AsyncClient(stub.url, rate="3/0.3s", retry=retry) as client:
            await asyncio.gather(*(client.load() for _ in range(5)))

    asyncio.run(run())
    assert len(arrivals) == 7
    assert shortest_span_of_four(arrivals) >= 0.3


def test_a_turn_beyond_the_deadline_is_not_waited_for(paced, stub, connect):
    stub.always(204, {}, "")
    client = connect(paced.api, stub.url, rate="1/h", deadline=30)
    client.load()
    with pytest.raises(paced.package.TransportError, match="not sent: the rate 1/h"):
        client.load()
    assert len(stub.calls) == 1


@pytest.mark.parametrize("rate", ["", "30", "0/s", "3/0s", "3/60", "-1/s", 30])
def test_a_rate_that_cannot_be_read_is_refused(paced, rate):
    with pytest.raises(paced.package.UsageError, match="30/60s"):
        paced.api.Client("http://127.0.0.1", rate=rate)


def test_the_generator_refuses_it_too(tmp_path):
    said = tiny.refusal(tmp_path, tiny.openapi(paths=PATHS), 'rate = "fast"')
    assert "api.toml:2" in said
    assert "30/60s" in said


@pytest.mark.parametrize("prefix", ["RateLimit", "X-RateLimit", "X-Rate-Limit"])
@pytest.mark.parametrize(("since_1970", "unit"), [(False, 1), (True, 1), (True, 1000)])
def test_a_spent_quota_draws_no_further_request(paced, stub, prefix, since_1970, unit):
    reset = int((3400 + time.time() * since_1970) * unit)
    stub.always(429, {f"{prefix}-Remaining": "0", f"{prefix}-Reset": reset}, "")
    with paced.api.Client(stub.url) as client, pytest.raises(paced.package.RateLimited) as caught:
        client.load()
    assert caught.value.retry_after == pytest.approx(3400, abs=30)
    assert len(stub.calls) == 1


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("RateLimit", '"minute";r=5;t=9000, "hour";r=0;t=3400'),
        ("RateLimit", "limit=10, remaining=0, reset=3400"),
        ("X-RateLimit-Reset", "%Y-%m-%dT%H:%M:%SZ"),
    ],
)
def test_other_spellings_of_a_spent_quota(paced, stub, name, text):
    stub.always(429, {name: time.strftime(text, time.gmtime(time.time() + 3400))}, "")
    with paced.api.Client(stub.url) as client, pytest.raises(paced.package.RateLimited) as caught:
        client.load()
    assert caught.value.retry_after == pytest.approx(3400, abs=30)


@pytest.mark.parametrize("headers", [{"RateLimit-Remaining": "0", "RateLimit-Reset": "0.2"}, {}])
def test_a_short_wait_or_else_one_period_is_waited_for(paced, stub, headers):
    moments = []

    def answer(_):
        moments.append(time.monotonic())
        return (429, headers, "") if len(moments) == 1 else (204, {}, "")

    stub.answer = answer
    rate = "9/0.001s" if headers else None
    with paced.api.Client(stub.url, rate=rate, retry=paced.package.Retry(backoff=0)) as client:
        client.load()
    assert moments[1] - moments[0] >= 0.2
