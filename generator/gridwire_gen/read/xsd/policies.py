"""What a WSDL's policies and required extensions ask of a client."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from ... import ir
from ..problems import Problems
from .nodes import WSDL, Document, Node, Origin, content_of, is_true, local_name, namespace_of

_POLICY = (
    "http://www.w3.org/ns/ws-policy",
    "http://www.w3.org/2006/07/ws-policy",
    "http://schemas.xmlsoap.org/ws/2004/09/policy",
    "http://schemas.xmlsoap.org/ws/2002/12/policy",
)
_ADDRESSING_1_0 = "http://www.w3.org/2005/08/addressing"
_ADDRESSING_DRAFT = "http://schemas.xmlsoap.org/ws/2004/08/addressing"
_USERNAME_TOKEN = (
    "{http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd}"
    "UsernameToken"
)
_SUITE = re.compile("(Basic(128|192|256)|TripleDes)(Sha256)?(Rsa15)?")
_ENCRYPTION = re.compile(
    "(Transport|Symmetric)Binding|HttpsToken|.*Encrypted(Parts|Elements|SupportingTokens)"
)

_ADDRESSING = {
    "{http://www.w3.org/2007/05/addressing/metadata}Addressing": _ADDRESSING_1_0,
    "{http://www.w3.org/2006/05/addressing/wsdl}UsingAddressing": _ADDRESSING_1_0,
    "{http://www.w3.org/2006/02/addressing/wsdl}UsingAddressing": _ADDRESSING_1_0,
    "{http://www.w3.org/2005/08/addressing/wsdl}UsingAddressing": _ADDRESSING_1_0,
    f"{{{_ADDRESSING_DRAFT}/policy}}UsingAddressing": _ADDRESSING_DRAFT,
}

# Assertions go by their local names, which the versions of WS-SecurityPolicy share.
_NEEDS: dict[str, ir.Need] = {
    "BasicAuthentication": "basic",
    "HttpBasicAuthentication": "basic",
    "RequireClientCertificate": "client certificate",
    "IncludeTimestamp": "timestamp",
    "UsernameToken": "username token",
    "HashPassword": "password digest",
    "X509Token": "signature",
}
_ASK_NOTHING = {
    *("AnonymousResponses", "OnlySignEntireHeadersAndBody"),
    *("TransportBinding", "TransportToken", "HttpsToken", "AsymmetricBinding"),
    *("AlgorithmSuite", "InclusiveC14N", "Wss10", "Wss11"),
    *("MustSupportRefKeyIdentifier", "MustSupportRefIssuerSerial", "MustSupportRefThumbprint"),
    *("MustSupportRefExternalURI", "MustSupportRefEmbeddedToken", "MustSupportRefEncryptedKey"),
    *("Layout", "Strict", "Lax", "LaxTsFirst"),
    *("InitiatorToken", "InitiatorSignatureToken", "WssX509V3Token10", "WssX509V3Token11"),
    *("SupportingTokens", "SignedSupportingTokens", "WssUsernameToken10", "WssUsernameToken11"),
}
# What these hold concerns the reply, or only matters together with an assertion that is not met.
_NOT_LOOKED_INTO = {"RecipientToken", "RecipientSignatureToken", "Trust10", "Trust13"}


class Policies:
    def __init__(self, documents: Sequence[Document], problems: Problems) -> None:
        self._problems = problems
        self._named: dict[str, Origin] = {}
        self._has_attachments = False
        self._missing = 0
        """How many references have led to no policy."""
        for document in documents:
            for node in document.root.iter(*(f"{{{ns}}}Policy" for ns in _POLICY)):
                for name, value in node.items():
                    if ir.local_name(str(name)) in ("Id", "id", "Name"):
                        self._named[value] = Origin(document, node)
            for node in document.root.iter(*(f"{{{ns}}}PolicyAttachment" for ns in _POLICY)):
                self._has_attachments = True
                cause = "a PolicyAttachment is not read, so the client may not meet its policy"
                problems.warn(document.position(node), cause, "ask the operator what it requires")
            self._refuse_required_extensions(document)

    def _refuse_required_extensions(self, document: Document) -> None:
        for node in document.root.iterfind(f".//*[@{{{WSDL}}}required]"):
            is_known = node.tag in _ADDRESSING or namespace_of(node) in _POLICY
            if is_true(node.get(f"{{{WSDL}}}required")) and not is_known:
                construct = f"required extension {local_name(node)}"
                self._problems.unsupported(construct, document.position(node), content_of(node))

    def of(self, subjects: Iterable[Origin]) -> ir.Policy:
        """All that is asked by the policies on a port, its binding, an operation and so on."""
        missing = self._missing
        asked = [assertion for subject in subjects for assertion in self._attached(subject)]
        is_unread = self._has_attachments or self._missing > missing
        names = {local_name(assertion.node) for assertion in asked}
        unmet = {_label(a.node): a for a in reversed(asked) if not _is_met(a.node)}
        for label, assertion in unmet.items():
            cause = f"the client does not meet the policy {label}, so the service may refuse calls"
            remedy = "ask the operator whether it is enforced, or choose another port in api.toml"
            self._problems.warn(assertion.position, cause, remedy)
        versions = (_ADDRESSING.get(str(assertion.node.tag)) for assertion in asked)
        needs = {need for assertion in asked for need in _needs(assertion.node)}
        # Without a certificate to sign with, TLS stands in for the signature that they describe.
        signing = [assertion.node for assertion in asked if "signature" in needs]
        signed = {tag for node in signing for tag in _signed_headers(node)}
        return ir.Policy(
            addressing=next(filter(None, versions), ""),
            needs=tuple(sorted(needs)),
            unmet=tuple(sorted(unmet)),
            signed_headers=tuple(sorted(signed)),
            suite=next(filter(_SUITE.fullmatch, map(local_name, signing)), ""),
            inclusive_c14n="InclusiveC14N" in map(local_name, signing),
            confidential=is_unread or any(map(_ENCRYPTION.fullmatch, names)),
        )

    def _attached(self, subject: Origin) -> Iterator[Origin]:
        for namespace in _POLICY:
            for address in subject.node.get(f"{{{namespace}}}PolicyURIs", "").split():
                yield from self._referenced(address, subject, ())
        for node in subject.node:
            if namespace_of(node) in _POLICY:
                yield from self._assertions(subject.at(node), ())
            elif node.tag in _ADDRESSING and is_true(node.get(f"{{{WSDL}}}required", "true")):
                yield subject.at(node)

    def _assertions(self, origin: Origin, within: tuple[Node, ...]) -> list[Origin]:
        """Of several alternatives, the first with the fewest assertions that are not met."""
        node, name = origin.node, local_name(origin.node)
        if node in within or any(is_true(node.get(f"{{{ns}}}Optional")) for ns in _POLICY):
            return []
        within = (*within, node)
        if namespace_of(node) not in _POLICY:
            if name in _NOT_LOOKED_INTO or not _is_met(node):
                return [origin]
            nested = [child for child in node if namespace_of(child) in _POLICY]
            return [origin, *(a for n in nested for a in self._assertions(origin.at(n), within))]
        if name == "PolicyReference":
            return self._referenced(node.get("URI", ""), origin, within)
        terms = [self._assertions(origin.at(child), within) for child in node]
        if name == "ExactlyOne" and terms:
            return min(terms, key=lambda term: sum(not _is_met(a.node) for a in term))
        return [assertion for term in terms for assertion in term]

    def _referenced(self, address: str, at: Origin, within: tuple[Node, ...]) -> list[Origin]:
        found = self._named.get(address) or self._named.get(address.rpartition("#")[2])
        if found is None:
            self._missing += 1
            cause = f"the policy {address} is not in the WSDL, so the client may not meet it"
            self._problems.warn(at.position, cause, "ask the operator what it requires")
        return self._assertions(found, within) if found else []


def _is_met(assertion: Node) -> bool:
    name = local_name(assertion)
    if name == "SignedParts":
        return all(local_name(part) in ("Body", "Header") for part in assertion)
    if name == "X509Token":  # A signed request always has its certificate.
        return not any(value.endswith("/IncludeToken/Never") for value in assertion.values())
    is_known = name in {*_NEEDS, *_ASK_NOTHING, *_NOT_LOOKED_INTO}
    return is_known or assertion.tag in _ADDRESSING or bool(_SUITE.fullmatch(name))


def _needs(assertion: Node) -> Iterator[ir.Need]:
    if need := _NEEDS.get(local_name(assertion)):
        yield need
    if is_true(assertion.get("RequireClientCertificate")):
        yield "client certificate"


def _signed_headers(assertion: Node) -> Iterator[str]:
    name = local_name(assertion)
    if name == "SignedParts" and not len(assertion):
        yield "*"
    elif name == "SignedParts":
        for header in assertion.iterchildren("{*}Header"):
            yield f"{{{header.get('Namespace') or '*'}}}{header.get('Name') or '*'}"
    elif name == "SignedSupportingTokens" and assertion.find(".//{*}UsernameToken") is not None:
        yield _USERNAME_TOKEN


def _label(assertion: Node) -> str:
    name = local_name(assertion)
    return f"{assertion.prefix}:{name}" if assertion.prefix else name
