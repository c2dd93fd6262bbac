"""XML signatures, made by xmlsec. It and cryptography are the extra `wsse`."""

from __future__ import annotations

import re
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

from ...errors import UsageError
from ...schema.names import local_name, namespace_of
from ...xml.parsing import Node
from ..certificate import ClientCertificate

_SUITE = re.compile("(?:Basic(?:128|192|256)|TripleDes)(Sha256)?(?:Rsa15)?")


class Signer:
    def __init__(self, certificate: ClientCertificate, suite: str | None) -> None:
        if not isinstance(certificate, ClientCertificate):
            raise UsageError("sign_with must be a ClientCertificate")
        try:
            import_module("cryptography")
            import_module("xmlsec")
        except Exception as error:  # xmlsec refuses to load beside an lxml with another libxml2.
            raise UsageError(f"signing needs this package's extra [wsse]: {error}") from None
        try:
            kind, self._key, self.certificate = _load(certificate)
        except (OSError, TypeError, ValueError) as error:
            raise UsageError(f"cannot load the certificate {certificate.file}: {error}") from None
        self._method, self._digest = f"{kind}Sha256", "Sha256"
        if suite is not None:
            if not (named := _SUITE.fullmatch(str(suite))):
                raise UsageError(f"{suite!r} is no algorithm suite, such as 'Basic256Sha256'")
            if kind != "Rsa":
                raise UsageError(f"the suite {suite} needs an RSA key")
            # In WS-SecurityPolicy, a suite's "Sha256" is that of the digests alone.
            self._method, self._digest = "RsaSha1", named[1] or "Sha1"

    def sign(
        self, parent: Node, parts: Mapping[str, Node], id_attribute: str, *, inclusive: bool
    ) -> Node:
        """Add a signature of `parts`, which go by their ids, and return its empty KeyInfo."""
        xmlsec: Any = import_module("xmlsec")
        template, constants = xmlsec.template, xmlsec.constants
        method, digest, canonical = (
            getattr(constants, f"Transform{name}")
            for name in (self._method, self._digest, "InclC14N" if inclusive else "ExclC14N")
        )
        try:
            signature = template.create(parent, canonical, method, ns="ds")
            parent.append(signature)
            context = xmlsec.SignatureContext()
            context.key = xmlsec.Key.from_memory(self._key, constants.KeyDataFormatPem)
            for name, part in parts.items():
                context.register_id(part, local_name(id_attribute), namespace_of(id_attribute))
                reference = template.add_reference(signature, digest, uri=f"#{name}")
                template.add_transform(reference, canonical)
            context.sign(signature)
        except xmlsec.Error as error:
            hint = "Canonical XML needs each namespace to be an absolute URI, and each Id unique"
            raise UsageError(f"the request cannot be signed: {error}. {hint}") from None
        key_info: Node = template.ensure_key_info(signature)
        return key_info


def _load(source: ClientCertificate) -> tuple[str, bytes, bytes]:
    """The kind of key as xmlsec calls it, the key in PEM, and its certificate in DER."""
    from cryptography import x509
    from cryptography.hazmat.primitives import serialization as formats
    from cryptography.hazmat.primitives.asymmetric import ec, rsa
    from cryptography.hazmat.primitives.serialization import pkcs12

    if not isinstance(source.password, str | None):
        raise TypeError("its password must be a str")
    data = Path(source.file).read_bytes()
    password = source.password.encode() if source.password else None
    if b"-----BEGIN" in data:
        pem = Path(source.key_file).read_bytes() if source.key_file else data
        if b"PRIVATE KEY-----" not in pem:
            raise ValueError("it has no private key in PEM; give that as key_file")
        # As for TLS, a password that the key does not need is passed over.
        key: object = formats.load_pem_private_key(pem, password if b"ENCRYPTED" in pem else None)
        chain = x509.load_pem_x509_certificates(data)
    else:
        key, first, others = pkcs12.load_key_and_certificates(data, password)
        chain = [first, *others] if first else others
    if not isinstance(key, rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey):
        raise ValueError("it has no RSA or elliptic-curve key")
    own = next((each for each in chain if each.public_key() == key.public_key()), None)
    if own is None:
        raise ValueError("the key does not belong to it")
    return (
        "Rsa" if isinstance(key, rsa.RSAPrivateKey) else "Ecdsa",
        key.private_bytes(
            formats.Encoding.PEM, formats.PrivateFormat.PKCS8, formats.NoEncryption()
        ),
        own.public_bytes(formats.Encoding.DER),
    )
