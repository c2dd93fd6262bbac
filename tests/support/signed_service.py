"""A SOAP service with a security policy: its WSDL, keys, and the checks that it makes with zeep."""

import base64
import hashlib
from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.serialization import pkcs12
from lxml import etree
from zeep import ns
from zeep.wsse.signature import verify_envelope

from support.wsdl import SOAP_11, envelope

NAMES = {"wsse": ns.WSSE, "wsu": ns.WSU, "ds": ns.DS, "wsa": ns.WSA}

SIGNED = f"""<wsam:Addressing><wsp:Policy/></wsam:Addressing>
<sp:AsymmetricBinding><wsp:Policy>
  <sp:InitiatorToken><wsp:Policy><sp:X509Token/></wsp:Policy></sp:InitiatorToken>
  <sp:AlgorithmSuite><wsp:Policy><sp:Basic256Sha256/></wsp:Policy></sp:AlgorithmSuite>
  <sp:Layout><wsp:Policy><sp:Strict/></wsp:Policy></sp:Layout><sp:IncludeTimestamp/>
</wsp:Policy></sp:AsymmetricBinding>
<sp:SignedSupportingTokens><wsp:Policy>
  <sp:UsernameToken><wsp:Policy><sp:HashPassword/></wsp:Policy></sp:UsernameToken>
</wsp:Policy></sp:SignedSupportingTokens>
<sp:SignedParts><sp:Body/><sp:Header Name="To" Namespace="{ns.WSA}"/></sp:SignedParts>"""


def wsdl(policy="", binding="soap"):
    return f"""<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" targetNamespace="urn:meters"
    xmlns:soap="http://schemas.xmlsoap.org/wsdl/{binding}/" xmlns:m="urn:meters"
    xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:wsp="http://www.w3.org/ns/ws-policy"
    xmlns:wsam="http://www.w3.org/2007/05/addressing/metadata"
    xmlns:sp="http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702">
  <types><xs:schema targetNamespace="urn:meters" elementFormDefault="qualified">
    <xs:element name="Read"><xs:complexType><xs:sequence>
      <xs:element name="meter" type="xs:string"/></xs:sequence></xs:complexType></xs:element>
    <xs:element name="Readings"><xs:complexType><xs:sequence>
      <xs:element name="reading" minOccurs="0" maxOccurs="unbounded"><xs:complexType><xs:sequence>
        <xs:element name="kwh" type="xs:decimal"/>
        <xs:element name="photo" type="xs:base64Binary" minOccurs="0"/>
      </xs:sequence></xs:complexType></xs:element></xs:sequence></xs:complexType></xs:element>
    <xs:element name="Tenant" type="xs:string"/>
  </xs:schema></types>
  <message name="In"><part name="body" element="m:Read"/></message>
  <message name="Out"><part name="body" element="m:Readings"/></message>
  <message name="Head"><part name="tenant" element="m:Tenant"/></message>
  <portType name="Meters"><operation name="Read">
    <input message="m:In"/><output message="m:Out"/></operation></portType>
  <binding name="MetersSoap" type="m:Meters"><wsp:Policy>{policy}</wsp:Policy>
    <soap:binding style="document" transport="http://schemas.xmlsoap.org/soap/http"/>
    <operation name="Read"><soap:operation soapAction="urn:meters/read"/>
      <input><soap:header message="m:Head" part="tenant" use="literal"/><soap:body use="literal"/></input>
      <output><soap:body use="literal"/></output></operation>
  </binding>
</definitions>"""


def readings(rows="<reading><kwh>10.50</kwh></reading>", header="", namespace=SOAP_11):
    return envelope(f'<Readings xmlns="urn:meters">{rows}</Readings>', header, namespace)


def fault(text):
    return envelope(
        f"<s:Fault><faultcode>s:Client</faultcode><faultstring>{text}</faultstring></s:Fault>"
    )


def write_keys(folder, key, password=b"key phrase"):
    """firm.crt and the encrypted firm.key; firm.pem with both in the clear; and firm.p12."""
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "Firm")])
    now, pem = datetime.now(UTC), serialization.Encoding.PEM
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now, now + timedelta(days=1))
    certificate = builder.sign(key, hashes.SHA256())
    locked, pkcs8 = (
        serialization.BestAvailableEncryption(password),
        serialization.PrivateFormat.PKCS8,
    )
    files = {
        "crt": certificate.public_bytes(pem),
        "key": key.private_bytes(pem, pkcs8, locked),
        "pem": key.private_bytes(pem, pkcs8, serialization.NoEncryption())
        + certificate.public_bytes(pem),
        "p12": pkcs12.serialize_key_and_certificates(b"firm", key, certificate, None, locked),
    }
    for suffix, data in files.items():
        (folder / f"firm.{suffix}").write_bytes(data)
    return folder


def found(body, path):
    return etree.fromstring(body).xpath(path, namespaces=NAMES)


def signed_parts(body, folder):
    """The names of what is signed, once zeep has accepted the signature."""
    verify_envelope(etree.fromstring(body), folder / "firm.crt")
    (token,) = found(
        body,
        "//wsse:BinarySecurityToken[concat('#', @wsu:Id) = //ds:KeyInfo/*/wsse:Reference/@URI]",
    )
    assert token.text == "".join((folder / "firm.crt").read_text().splitlines()[1:-1])
    parts = found(body, "//*[concat('#', @wsu:Id) = //ds:Reference/@URI]")
    return {etree.QName(part).localname for part in parts}


def has_digest_of(body, password):
    """By the UsernameToken Profile: Base64(SHA-1(nonce + created + password))."""
    nonce, created = found(body, "//wsse:Nonce/text() | //wsse:UsernameToken/wsu:Created/text()")
    digest = hashlib.sha1(base64.b64decode(nonce) + created.encode() + password.encode()).digest()
    sent = found(body, "//wsse:Password[contains(@Type, '#PasswordDigest')]/text()")
    return sent == [base64.b64encode(digest).decode()]
