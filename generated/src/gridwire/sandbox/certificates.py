"""A throwaway CA, with one certificate for the sandbox and one for its clients."""

from __future__ import annotations

import ipaddress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

from ..core.sandbox.operator import DEMO


@dataclass(frozen=True, slots=True)
class Certificates:
    """The files that a client needs for a sandbox with TLS."""

    ca: Path
    pem: Path
    """The client's certificate and key."""
    pkcs12: Path
    """The same, under the password "demo"."""


def issue(folder: Path, host: str) -> tuple[Certificates, Path]:
    """Write the clients' files, and the server's certificate and key."""
    from cryptography import x509
    from cryptography.hazmat.primitives import hashes, serialization
    from cryptography.hazmat.primitives.asymmetric import ec
    from cryptography.hazmat.primitives.serialization import pkcs12

    now, pem = datetime.now(UTC), serialization.Encoding.PEM
    ca_key = ec.generate_private_key(ec.SECP256R1())

    def name(text: str) -> x509.Name:
        return x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, text)])

    def signed(
        subject: str, key: ec.EllipticCurvePrivateKey, extension: x509.ExtensionType
    ) -> x509.Certificate:
        return (
            x509.CertificateBuilder()
            .issuer_name(name("Sandbox CA"))
            .subject_name(name(subject))
            .public_key(key.public_key())
            .serial_number(x509.random_serial_number())
            .not_valid_before(now - timedelta(days=1))
            .not_valid_after(now + timedelta(days=365))
            .add_extension(x509.BasicConstraints(ca=key is ca_key, path_length=None), True)
            .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), False)
            .add_extension(
                x509.AuthorityKeyIdentifier.from_issuer_public_key(ca_key.public_key()), False
            )
            .add_extension(extension, False)
            .sign(ca_key, hashes.SHA256())
        )

    def written(file: Path, key: ec.EllipticCurvePrivateKey, certificate: x509.Certificate) -> Path:
        private = key.private_bytes(
            pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        )
        file.write_bytes(private + certificate.public_bytes(pem))
        return file

    try:
        address: x509.GeneralName = x509.IPAddress(ipaddress.ip_address(host))
    except ValueError:
        address = x509.DNSName(host)
    signs_certificates = x509.KeyUsage(False, False, False, False, False, True, True, False, False)
    server_key, client_key = (ec.generate_private_key(ec.SECP256R1()) for _ in range(2))
    server = signed(
        "Sandbox", server_key, x509.SubjectAlternativeName([address, x509.DNSName("localhost")])
    )
    client = signed(
        DEMO, client_key, x509.ExtendedKeyUsage([x509.oid.ExtendedKeyUsageOID.CLIENT_AUTH])
    )
    files = Certificates(
        folder / "ca.pem", written(folder / "client.pem", client_key, client), folder / "client.p12"
    )
    files.ca.write_bytes(signed("Sandbox CA", ca_key, signs_certificates).public_bytes(pem))
    encryption = serialization.BestAvailableEncryption(DEMO.encode())
    files.pkcs12.write_bytes(
        pkcs12.serialize_key_and_certificates(None, client_key, client, None, encryption)
    )
    return files, written(folder / "server.pem", server_key, server)
