"""WS-Security, with zeep as the judge of signatures."""

import sys
from datetime import UTC, datetime, timedelta
from xml.sax.saxutils import escape

import pytest
from cryptography.hazmat.primitives.asymmetric import ec
from zeep.exceptions import SignatureVerificationFailed

import gridwire
from gridwire import ClientCertificate, WsSecurity, ieso
from support.signed_service import (
    NAMES,
    fault,
    found,
    has_digest_of,
    readings,
    signed_parts,
    write_keys,
)

PASSWORD = "tr0ub4dor <&> é"


def sent(package, server, api="plain", soap_headers=(), **security):
    server.reply(readings(), "text/xml")
    settings = {"security": package.WsSecurity(**security), "soap_headers": soap_headers}
    with getattr(package, api).Client(server.url, **settings) as client:
        client.read(meter="M1 é\r\n\t<")
    return server.seen[-1].body


@pytest.mark.parametrize("files", [["firm.pem"], ["firm.crt", "firm.key"], ["firm.p12"]])
@pytest.mark.parametrize(
    ("api", "by_policy"), [("plain", set()), ("signed", {"To", "UsernameToken"})]
)
def test_zeep_accepts_the_signature(package, server, keys, files, api, by_policy):
    certificate = package.ClientCertificate(*(keys / f for f in files), password="key phrase")
    body = sent(package, server, api, user="ann", password=PASSWORD, sign_with=certificate)
    assert signed_parts(body, keys) == {"Body", "Timestamp", *by_policy}
    assert found(body, "//*[local-name() = 'meter']/text()") == ["M1 é\r\n\t<"]
    assert found(body, "//wsse:Password[contains(@Type, '#PasswordText')]/text()") == [PASSWORD]


@pytest.mark.parametrize(
    ("old", "new"),
    [(b"M1 ", b"M2 "), (b"Expires>2", b"Expires>3"), (b">http://127", b">http://128")],
)
def test_zeep_refuses_a_changed_message(package, server, keys, old, new):
    body = sent(package, server, "signed", sign_with=package.ClientCertificate(keys / "firm.pem"))
    assert signed_parts(body, keys)
    with pytest.raises(SignatureVerificationFailed):
        signed_parts(body.replace(old, new), keys)


@pytest.mark.parametrize(
    ("suite", "method", "digest"),
    [
        (None, "rsa-sha256", "sha256"),
        ("Basic256", "rsa-sha1", "sha1"),
        ("Basic128Sha256Rsa15", "rsa-sha1", "sha256"),
    ],
)
def test_a_suite_chooses_the_algorithms(package, server, keys, suite, method, digest):
    body = sent(
        package, server, sign_with=package.ClientCertificate(keys / "firm.pem"), suite=suite
    )
    assert signed_parts(body, keys)
    named = found(body, "//ds:SignatureMethod/@Algorithm | //ds:DigestMethod/@Algorithm")
    assert [uri.partition("#")[2] for uri in named] == [method, digest, digest]


@pytest.mark.parametrize(
    ("api", "algorithm"),
    [
        ("signed", "http://www.w3.org/2001/10/xml-exc-c14n#"),
        ("inclusive", "http://www.w3.org/TR/2001/REC-xml-c14n-20010315"),
    ],
)
def test_the_policy_chooses_the_canonicalization(package, server, keys, api, algorithm):
    body = sent(package, server, api, sign_with=package.ClientCertificate(keys / "firm.pem"))
    assert signed_parts(body, keys) == {"Body", "Timestamp", "To"}
    named = found(body, "//ds:CanonicalizationMethod/@Algorithm | //ds:Transform/@Algorithm")
    assert set(named) == {algorithm}


def test_an_elliptic_key_signs_and_a_strangers_key_is_refused(package, server, keys, tmp_path):
    write_keys(tmp_path, ec.generate_private_key(ec.SECP256R1()))
    body = sent(package, server, sign_with=package.ClientCertificate(tmp_path / "firm.pem"))
    assert signed_parts(body, tmp_path) == {"Body", "Timestamp"}
    with pytest.raises(gridwire.UsageError, match="does not belong"):
        WsSecurity(sign_with=ClientCertificate(keys / "firm.crt", tmp_path / "firm.pem"))


def test_each_attempt_is_secured_anew(package, server, keys, connect):
    server.reply(status=503)
    server.reply(readings(), "text/xml")
    certificate = package.ClientCertificate(keys / "firm.pem")
    security = package.WsSecurity(user="ann", password=PASSWORD, digest=True, sign_with=certificate)
    connect(package.plain, server.url, security=security, retry=package.Retry(backoff=0.01)).read(
        meter="1"
    )
    first, second = (seen.body for seen in server.seen)
    for path in ("wsse:Nonce", "wsu:Expires", "ds:SignatureValue"):
        assert found(first, f"string(//{path})") != found(second, f"string(//{path})")
    for body in (first, second):
        assert signed_parts(body, keys) and has_digest_of(body, PASSWORD)
        created, expires = map(datetime.fromisoformat, found(body, "//wsu:Timestamp/*/text()"))
        assert expires - created == timedelta(minutes=5)
        assert abs(datetime.now(UTC) - created) < timedelta(minutes=1)


def test_it_joins_a_security_block_of_the_callers(package, server, keys):
    own = package.XmlElement(f'<o:Security xmlns:o="{NAMES["wsse"]}"><Assertion/></o:Security>')
    certificate = package.ClientCertificate(keys / "firm.pem")
    body = sent(package, server, soap_headers=[own], sign_with=certificate, lifetime=None)
    assert signed_parts(body, keys) == {"Body"}
    assert [len(block.findall("Assertion")) for block in found(body, "//wsse:Security")] == [1]


def test_it_goes_with_a_login_that_adds_a_block(sandbox, keys):
    security = WsSecurity(sign_with=ClientCertificate(keys / "firm.pem"))
    auth = ieso.PasswordLogin("demo", "demo")
    with (
        ieso.Client(sandbox.ieso.url, auth=auth, security=security) as client,
        client.record() as seen,
    ):
        client.retrieve_dispatch()
    assert len(seen) == 2
    assert signed_parts(seen[1].request.body, keys) == {"Body", "Timestamp"}


@pytest.mark.parametrize("digest", [False, True])
def test_the_password_is_shown_nowhere(package, server, keys, tmp_path, caplog, digest):
    caplog.set_level("DEBUG")

    def quote(seen):
        said = f"{found(seen.body, 'string(//wsse:Password)')} is not {PASSWORD}"
        return 500, {"Content-Type": "text/xml"}, fault(escape(said)).encode()

    server.respond = quote
    certificate = package.ClientCertificate(keys / "firm.p12", password="key phrase")
    security = package.WsSecurity(
        user="ann", password=PASSWORD, digest=digest, sign_with=certificate
    )
    client = package.signed.Client(
        server.url, security=security, on_exchange=package.Recorder(tmp_path)
    )
    with (
        client,
        pytest.raises(package.SoapError, match=r"\[redacted\] is not \[redacted\]") as caught,
    ):
        client.read(meter="1")
    shown = [security, client, caught.value, vars(caught.value), caplog.text]
    shown += [
        client.dry_run(client.read, meter="1").body,
        *(f.read_bytes() for f in tmp_path.iterdir()),
    ]
    # A guess at the password could be tested against the digest of its token, or the signature.
    derived = found(server.seen[0].body, "//wsse:Password | //ds:DigestValue | //ds:SignatureValue")
    assert "ann" in repr(shown)
    for secret in ("tr0ub4dor", "key phrase", "PRIVATE", *(node.text[:20] for node in derived)):
        assert secret not in repr(shown)


def test_a_short_password_in_a_token_of_the_callers_is_blanked(package, server):
    server.reply(readings(), "text/xml")
    token = "<Security><UsernameToken><Password>1234</Password></UsernameToken></Security>"
    with package.plain.Client(server.url, soap_headers=[package.XmlElement(token)]) as client:
        with client.record() as seen:
            client.read(meter="1")
        assert b">1234<" in server.seen[0].body
        assert b">1234<" not in seen[0].request.body + client.dry_run(client.read, meter="1").body


@pytest.mark.parametrize(
    ("settings", "why"),
    [
        ({"user": "ann"}, "both user and password"),
        ({"digest": True}, "both user and password"),
        ({"user": "ann", "password": "a\0b"}, "password must be a str"),
        ({"user": "ann", "password": b"ab"}, "password must be a str"),
        ({"lifetime": float("nan")}, "lifetime"),
        ({"lifetime": None}, "needs a user"),
        ({"suite": "Basic256"}, "sign_with"),
        ({"sign_with": "firm.pem"}, "must be a ClientCertificate"),
        ({"sign_with": ClientCertificate("firm.pem"), "suite": "Best"}, "no algorithm suite"),
        ({"sign_with": ClientCertificate("firm.crt")}, "no private key"),
        ({"sign_with": ClientCertificate("firm.crt", "firm.key")}, "cannot load"),
        ({"sign_with": ClientCertificate("firm.p12", password="wrong")}, "cannot load"),
        ({"sign_with": ClientCertificate("absent.pem")}, "cannot load"),
    ],
)
def test_bad_settings_are_refused_at_once(keys, monkeypatch, settings, why):
    monkeypatch.chdir(keys)
    with pytest.raises(gridwire.UsageError, match=why):
        WsSecurity(**settings)


def test_only_signing_needs_the_extra(package, server, keys, monkeypatch):
    monkeypatch.setitem(sys.modules, "xmlsec", None)
    assert has_digest_of(sent(package, server, user="ann", password="x", digest=True), "x")
    with pytest.raises(gridwire.UsageError, match=r"\[wsse\]"):
        WsSecurity(sign_with=ClientCertificate(keys / "firm.pem"))
