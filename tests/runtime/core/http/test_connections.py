"""TLS, proxies, and an httpx2 client of the caller's own."""

import logging
import socket
import ssl
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import httpx2
import pytest
from cryptography.hazmat.primitives import serialization

import gridwire
from gridwire import ClientCertificate, ftr, trolie
from gridwire.sandbox import Failure, Sandbox
from gridwire.sandbox.certificates import issue

from .desks import NOW, Pjm, Rte
from .proxy import Tunnel


@pytest.fixture
def no_system_authorities():
    """Here the real ones are loaded."""


@pytest.fixture(scope="module")
def _secure():
    with Sandbox(tls=True, now=NOW) as running:
        yield running


@pytest.fixture
def secure(_secure):
    _secure.reset()
    return _secure


@pytest.fixture
def tls(secure):
    return {"ca": secure.certificates.ca, "certificate": ClientCertificate(secure.certificates.pem)}


@pytest.fixture
def is_async(request):
    return request.node.callspec.params["connect"] == "async"


@pytest.fixture
def own(is_async):
    """Makes an httpx2 client of the kind that `connect` needs."""
    return httpx2.AsyncClient if is_async else httpx2.Client


def test_pem_and_pkcs12(secure, client_of, tmp_path):
    files, rte = secure.certificates, Rte(secure)
    key = serialization.load_pem_private_key(files.pem.read_bytes(), None)
    locked = serialization.BestAvailableEncryption(b"horse")
    pem, pkcs8 = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8
    (tmp_path / "key").write_bytes(key.private_bytes(pem, pkcs8, locked))
    (tmp_path / "crt").write_text(files.pem.read_text().partition("END PRIVATE KEY-----")[2])
    for certificate in (
        ClientCertificate(files.pem),
        ClientCertificate(tmp_path / "crt", tmp_path / "key", "horse"),
        ClientCertificate(str(files.pkcs12), password="demo"),
    ):
        assert rte.read(client_of(rte, ca=files.ca, certificate=certificate))
    for certificate in (
        ClientCertificate(tmp_path / "crt", tmp_path / "key"),
        ClientCertificate(files.pkcs12, password="horse"),
        ClientCertificate(tmp_path / "absent"),
    ):
        with pytest.raises(gridwire.UsageError, match="cannot load the certificate") as raised:
            client_of(rte, ca=files.ca, certificate=certificate)
        assert "horse" not in str(raised.value)


def test_the_server_demands_a_certificate(secure, client_of):
    with pytest.raises(gridwire.TransportError):
        Rte(secure).read(client_of(Rte(secure), ca=secure.certificates.ca))
    assert secure.requests == []


def test_an_unknown_authority_is_refused_whatever_the_environment_says(
    secure, tls, client_of, monkeypatch
):
    for name, value in {
        "PYTHONHTTPSVERIFY": "0",
        "CURL_CA_BUNDLE": "",
        "SSL_CERT_FILE": "",
    }.items():
        monkeypatch.setenv(name, value)
    for options in ({}, {"certificate": tls["certificate"]}):
        with pytest.raises(gridwire.TransportError, match="CERTIFICATE_VERIFY_FAILED"):
            Rte(secure).read(client_of(Rte(secure), **options))


def test_the_environment_may_name_the_authority_unless_ca_does(
    secure, tls, client_of, monkeypatch, tmp_path
):
    rte, other = Rte(secure), issue(tmp_path, "127.0.0.1")[0]
    monkeypatch.setenv("SSL_CERT_FILE", str(tls["ca"]))
    assert rte.read(client_of(rte, certificate=tls["certificate"]))
    with pytest.raises(gridwire.TransportError, match="CERTIFICATE_VERIFY_FAILED"):
        rte.read(client_of(rte, **tls | {"ca": other.ca}))
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "absent"))
    for options in ({}, {"certificate": tls["certificate"]}):
        with pytest.raises(gridwire.UsageError, match="environment"):
            client_of(rte, **options)


def test_a_certificate_that_is_asked_for_after_the_handshake(connect, tmp_path):
    files, server_pem = issue(tmp_path, "127.0.0.1")
    tls = {"ca": files.ca, "certificate": ClientCertificate(files.pem)}
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH, cafile=tls["ca"])
    context.load_cert_chain(server_pem)
    context.minimum_version = ssl.TLSVersion.TLSv1_3
    context.verify_mode, context.post_handshake_auth = ssl.CERT_REQUIRED, True

    def serve(listener):
        with context.wrap_socket(listener.accept()[0], server_side=True) as peer:
            peer.recv(2**16)
            peer.verify_client_post_handshake()
            peer.do_handshake()
            peer.settimeout(0.05)
            for _ in range(200):
                with suppress(TimeoutError):
                    peer.recv(1)  # Reading takes in the certificate.
                with suppress(ValueError):  # It has not come yet.
                    if certificate := peer.getpeercert():
                        peer.sendall(b"HTTP/1.1 204 No Content\r\n\r\n")
                        return certificate
        raise AssertionError("no certificate came")

    with socket.create_server(("127.0.0.1", 0)) as listener, ThreadPoolExecutor() as pool:
        listener.settimeout(30)
        served = pool.submit(serve, listener)
        url = f"https://127.0.0.1:{listener.getsockname()[1]}"
        connect(trolie, url, retry=gridwire.Retry(attempts=1), **tls).delete_seasonal_override(
            id="a"
        )
        assert served.result()["subject"]


def test_the_hosts_name_is_verified(secure, tls, client_of):
    with Tunnel(secure.url) as proxy, pytest.raises(gridwire.TransportError, match="mismatch"):
        url = "https://127.0.0.2/bob/v1"  # Only a name: the tunnel leads to the sandbox.
        Rte(secure).read(client_of(Rte(secure), url, proxy=f"http://{proxy.address}", **tls))


def test_a_proxy_carries_the_calls_and_sees_only_its_own_password(secure, tls, client_of, caplog):
    caplog.set_level(logging.DEBUG)
    pjm = Pjm(secure)
    with Tunnel(secure.url) as proxy:
        client = client_of(pjm, proxy=f"http://me:horse@{proxy.address}", **tls)
        pjm.submit(client)
        assert pjm.stored(client) == [1]
    (head,) = proxy.heads
    assert head.startswith(f"CONNECT {secure.url.removeprefix('https://')} ")
    assert "Basic bWU6aG9yc2U=" in head
    assert "horse" not in caplog.text and "bWU6aG9yc2U" not in caplog.text


def test_a_proxys_refusal_leaves_no_doubt(secure, tls, client_of):
    pjm = Pjm(secure)
    with Tunnel(secure.url) as proxy, pytest.raises(gridwire.TransportError, match="407"):
        proxy.status = 407
        auth = ftr.BasicAuth("demo", "demo")
        pjm.submit(client_of(pjm, auth=auth, proxy=f"http://{proxy.address}", **tls))


def test_an_own_client_is_used_with_our_timeout_and_left_open(
    secure, tls, own, client_of, is_async
):
    context, timeouts = ssl.create_default_context(cafile=tls["ca"]), []
    context.load_cert_chain(secure.certificates.pem)

    def note(request):
        timeouts.append(request.extensions["timeout"])
        return request

    http = own(verify=context, headers={"X-Desk": "7"}, timeout=None, auth=note)
    client = client_of(Rte(secure), http_client=http)
    assert Rte(secure).read(client)
    client.aclose() if is_async else client.close()
    assert secure.requests[0].headers["X-Desk"] == "7" and not http.is_closed
    assert timeouts == [dict.fromkeys(("connect", "read", "write", "pool"), 60)]


def test_an_own_client_follows_no_redirect(rte, own, client_of, server):
    server.reply(status=307, headers={"Location": rte.url})
    with pytest.raises(gridwire.Refused, match="never followed"):
        rte.read(client_of(rte, server.url, http_client=own(follow_redirects=True)))


def test_an_own_clients_hook_cannot_hide_an_open_outcome(pjm, sandbox):
    sandbox.fail_next(Failure.status(504, after_work=True))
    with httpx2.Client(event_hooks={"response": [httpx2.Response.raise_for_status]}) as http:
        client = ftr.Client(pjm.url, auth=ftr.BasicAuth("demo", "demo"), http_client=http)
        with pytest.raises(gridwire.OutcomeUnknown):
            pjm.submit(client)


def test_an_own_client_must_verify(secure, own, client_of, is_async):
    rte, nameless = Rte(secure), ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    nameless.check_hostname = False
    lax = (httpx2.AsyncHTTPTransport if is_async else httpx2.HTTPTransport)(verify=False)
    for options in ({"verify": False}, {"verify": nameless}, {"mounts": {"https://": lax}}):
        with pytest.raises(gridwire.UsageError, match="does not verify TLS"):
            client_of(rte, http_client=own(**options))

    class Wrapped(httpx2.BaseTransport, httpx2.AsyncBaseTransport):
        def handle_request(self, request):
            return lax.handle_request(request)

        async def handle_async_request(self, request):
            return await lax.handle_async_request(request)

    with pytest.raises(gridwire.UsageError, match="does not verify TLS"):
        rte.read(client_of(rte, http_client=own(transport=Wrapped())))
