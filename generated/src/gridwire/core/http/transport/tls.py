"""TLS settings. Verification cannot be turned off; trust a private CA instead."""

from __future__ import annotations

import os
import secrets
import ssl
import tempfile
from pathlib import Path

import httpx2

from ...errors import UsageError
from ..certificate import ClientCertificate, FilePath


def require_verification(context: ssl.SSLContext | None) -> None:
    """Raises unless a context verifies TLS. None stands for httpx2's default, which does."""
    if context and not (context.check_hostname and context.verify_mode == ssl.CERT_REQUIRED):
        raise UsageError("http_client does not verify TLS: give it the CA to trust instead")


def require_verifying_client(client: object) -> None:
    """Checks a supplied client at once, since it may hold connections from earlier handshakes."""
    for transport in transports_of(client):
        require_verification(getattr(getattr(transport, "_pool", None), "_ssl_context", None))


def transports_of(client: object) -> list[object]:
    """A client's transports. httpx2 has no public way to them, or to their pool's TLS settings.

    A request would be on its way before anything public showed which connection it takes.
    """
    found = [getattr(client, "_transport", None), *getattr(client, "_mounts", {}).values()]
    return [transport for transport in found if transport is not None]


def ssl_context(ca: FilePath | None, certificate: ClientCertificate | None) -> ssl.SSLContext:
    if ca is not None and not (ca and isinstance(ca, str | os.PathLike)):
        raise UsageError("ca must be the path of a PEM file; verification cannot be turned off")
    if not isinstance(certificate, ClientCertificate | None):
        raise UsageError("certificate must be a ClientCertificate")
    try:
        context = ssl.create_default_context(cafile=ca) if ca else httpx2.create_ssl_context()
    except OSError as error:
        named = ca or "that the environment names"
        raise UsageError(f"cannot load the CA file {named}: {error}") from None
    if certificate is not None:
        # Under TLS 1.3, a server may ask for the certificate only once it has seen the path.
        context.post_handshake_auth = True
        try:
            _load(certificate, context)
        except (OSError, ValueError) as error:
            raise UsageError(f"cannot load the certificate {certificate.file}: {error}") from None
    return context


def _load(certificate: ClientCertificate, context: ssl.SSLContext) -> None:
    data = Path(certificate.file).read_bytes()
    if b"-----BEGIN" in data:
        # Never None, for which OpenSSL would prompt on the terminal.
        context.load_cert_chain(certificate.file, certificate.key_file, certificate.password or "")
        return
    # ssl loads keys from files alone, so the key is on disk for a moment: encrypted.
    password = secrets.token_hex(32).encode()
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "certificate.pem")
        file.write_bytes(_pkcs12_as_pem(data, certificate.password, password))
        context.load_cert_chain(file, password=password)


def _pkcs12_as_pem(data: bytes, password: str | None, new_password: bytes) -> bytes:
    try:
        from cryptography.hazmat.primitives import serialization
        from cryptography.hazmat.primitives.serialization import pkcs12
    except ImportError:
        raise ValueError("reading PKCS#12 needs this package's extra [pkcs12]") from None
    key, own, chain = pkcs12.load_key_and_certificates(
        data, password.encode() if password else None
    )
    if key is None or own is None:
        raise ValueError("it lacks the key or the certificate")
    pem = serialization.Encoding.PEM
    encryption = serialization.BestAvailableEncryption(new_password)
    parts = [key.private_bytes(pem, serialization.PrivateFormat.PKCS8, encryption)]
    return b"".join(parts + [entry.public_bytes(pem) for entry in (own, *chain)])
