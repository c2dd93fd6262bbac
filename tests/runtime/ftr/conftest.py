from datetime import UTC, datetime
from decimal import Decimal

import httpx2
import pytest
from lxml import etree

from gridwire import Retry, ftr
from support.oracles import assert_valid_xml

ENVELOPE = (
    '<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"><Body>'
    '<{root} xmlns="http://eftr.pjm.com/ftr/xml">{content}</{root}></Body></Envelope>'
)


@pytest.fixture
def sandbox(sandbox):
    """On a day of the guide's examples: August2002 is open, and July2002 has cleared."""
    sandbox.clock.set(datetime(2002, 7, 22, 16, tzinfo=UTC))
    return sandbox


@pytest.fixture(scope="session")
def http():
    with httpx2.Client() as client:
        yield client


@pytest.fixture
def pjm(sandbox, connect):
    """Runs the test with the sync and the async client."""
    return connect(ftr, sandbox.ftr.url, auth=ftr.BasicAuth("demo", "demo"), retry=Retry(backoff=0))


@pytest.fixture
def login(sandbox, http):
    """For the sandbox's own rules: a client that checks none before sending."""

    def client(user, password="demo"):
        auth = ftr.BasicAuth(user, password)
        return ftr.Client(sandbox.ftr.url, auth=auth, http_client=http, strict=False)

    return client


@pytest.fixture
def demo(login):
    return login("demo")


@pytest.fixture
def post(sandbox, http):
    """Posts raw bytes, has lxml validate the reply, and returns its tree."""

    def send(path, body, url=sandbox.ftr.url):
        reply = http.post(f"{url}/{path}", content=body, auth=("demo", "demo"))
        assert reply.status_code == 200, reply.text
        assert_valid_xml("ftr", reply.content)
        return etree.fromstring(reply.content)

    return send


@pytest.fixture
def envelope():
    return lambda root, content: ENVELOPE.format(root=root, content=content).encode()


@pytest.fixture
def quote():
    def build(source="JCPL", sink="DPL", mw="25.0", price="10.50", **fields):
        return ftr.FtrQuote(
            path=ftr.Path(source=source, sink=sink),
            mw=Decimal(mw),
            price=price and Decimal(price),
            **{"trade": ftr.Trade.BUY, "class_": ftr.FtrClass.VALUE_24H, **fields},
        )

    return build


@pytest.fixture
def standing(demo):
    """The prices of DEMO's quotes in August2002."""

    def prices():
        quotes = demo.query_ftr_quotes(market="August2002", all=ftr.All())
        return [str(quote.price) for quote in quotes.ftr_quote]

    return prices
