from datetime import datetime

import httpx2
import pytest
from lxml import etree

from gridwire import Retry, ieso
from support import SPECS
from support.oracles import assert_valid_xml

NAMESPACE = etree.parse(SPECS / "ieso/dispatch.wsdl").getroot().get("targetNamespace")


@pytest.fixture
def service(sandbox):
    """The sandbox's IESO without any instruction, at 13:07:30 EST on a summer day."""
    sandbox.clock.set(datetime.fromisoformat("2025-07-15T13:07:30-05:00"))
    sandbox.ieso.clear()
    return sandbox.ieso


@pytest.fixture
def issue(service):
    """Issues an instruction, and returns its message id."""
    return lambda **fields: service.issue_dispatch(ieso.DispatchInstruction(**fields)).message_id


@pytest.fixture(scope="session")
def http():
    with httpx2.Client() as shared:
        yield shared


@pytest.fixture
def log_in(sandbox, connect):
    def opened(user="demo", password="demo", **options):
        login = ieso.PasswordLogin(user, password, **options)
        return connect(ieso, sandbox.ieso.url, auth=login, retry=Retry(backoff=0))

    return opened


@pytest.fixture
def client(log_in):
    return log_in()


@pytest.fixture
def sent(sandbox):
    """The requests received for an operation."""
    return lambda name: [
        request
        for request in sandbox.requests
        if request.headers["SOAPAction"].endswith(f'{name}"')
    ]


class Reply:
    def __init__(self, response):
        assert_valid_xml("ieso", response.content)
        self.status, self.root = response.status_code, etree.fromstring(response.content)
        self.is_fault = self.root.find("{*}Body/{*}Fault") is not None
        self.codes = [int(code) for code in self.all("Code")]
        self.ids = self.all("MESSAGE_ID")

    def all(self, name):
        return [node.text for node in self.root.iter(f"{{*}}{name}")]


class Raw:
    """Talks to the sandbox without our client or codecs, and has lxml validate each reply."""

    def __init__(self, http, url):
        self.http, self.url, self.token = http, url, None

    def post(self, wrapper, content="", **headers):
        token = f'<ws-auth-token xmlns="{NAMESPACE}">{self.token}</ws-auth-token>'
        body = (
            '<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">'
            f"<s:Header>{token if self.token else ''}</s:Header>"
            f'<s:Body><{wrapper} xmlns="{NAMESPACE}">{content}</{wrapper}></s:Body></s:Envelope>'
        )
        return self.send(body, **headers)

    def send(self, body, **headers):
        return Reply(self.http.post(self.url, content=body, headers=headers))

    def login(self, user="demo", password="demo"):
        reply = self.post(
            "LoginRequest", f"<Username>{user}</Username><Password>{password}</Password>"
        )
        self.token = next(iter(reply.all("authToken")), None)
        return reply

    def retrieve(self, paging="", **filters):
        content = "".join(
            f"<{name}>{value}</{name}>"
            for name, values in filters.items()
            for value in (values if isinstance(values, list) else [values])
        )
        return self.post("RetrieveDispatchRequest", f"<Filters>{content}</Filters>{paging}")

    def confirm(self, *ids):
        return self.post(
            "ConfirmReceiptRequest", "".join(f"<MESSAGE_ID>{i}</MESSAGE_ID>" for i in ids)
        )

    def act(self, *ids, action="Accept", alt=None):
        rest = f"<ACTION>{action}</ACTION>" + (
            f"<ALT_SYNC_TIME>{alt}</ALT_SYNC_TIME>" if alt else ""
        )
        rows = "".join(f"<action><MESSAGE_ID>{i}</MESSAGE_ID>{rest}</action>" for i in ids)
        return self.post("DispatchActionRequest", rows)


@pytest.fixture
def raw(service, http):
    caller = Raw(http, service.url)
    caller.login()
    return caller


@pytest.fixture
def raw_with_history(sandbox, http):
    return Raw(http, sandbox.ieso.url)
