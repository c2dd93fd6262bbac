"""A throwaway CA, with one certificate for the sandbox and one for its clients."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import cast

from ..core.sandbox.operator import DEMO


@dataclass(frozen=True, slots=True)
class Certificates:
    """The files that a client needs for a sandbox with TLS."""

    ca: Path
    pem: Path
    """The client's certificate and key."""
    pkcs12: Path
    """The client's certificate and key, under the password "demo"."""


def issue(folder: Path, host: str) -> tuple[Certificates, Path]:
    """Write the clients' files, and one with the server's certificate and key."""
    import trustme
    from cryptography import x509
    from cryptography.hazmat.primitives import serialization as formats
    from cryptography.hazmat.primitives.serialization import pkcs12

    ca, server = trustme.CA(), folder / "server.pem"
    files = Certificates(folder / "ca.pem", folder / "client.pem", folder / "client.p12")
    files.ca.write_bytes(ca.cert_pem.bytes())
    server.write_bytes(ca.issue_cert(host, "localhost").private_key_and_cert_chain_pem.bytes())

    # trustme writes neither PKCS #8, the form of a key that most tools read, nor PKCS #12.
    client = ca.issue_cert(DEMO, common_name=DEMO)
    loaded = formats.load_pem_private_key(client.private_key_pem.bytes(), None)
    key, pem = cast("pkcs12.PKCS12PrivateKeyTypes", loaded), client.cert_chain_pems[0].bytes()
    pkcs8 = formats.Encoding.PEM, formats.PrivateFormat.PKCS8, formats.NoEncryption()
    files.pem.write_bytes(key.private_bytes(*pkcs8) + pem)
    certificate = x509.load_pem_x509_certificate(pem)
    encryption = formats.BestAvailableEncryption(DEMO.encode())
    bundle = pkcs12.serialize_key_and_certificates(None, key, certificate, None, encryption)
    files.pkcs12.write_bytes(bundle)
    return files, server
