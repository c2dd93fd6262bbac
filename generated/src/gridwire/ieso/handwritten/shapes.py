"""The places where the guide allows the WSDL more than one shape. `needs.toml` lists them."""

from __future__ import annotations

from dataclasses import replace
from typing import Protocol, TypeVar, overload, runtime_checkable

from lxml import etree

from ... import XmlElement
from ...extend import XmlModel
from .. import _codecs as codecs
from .. import _operations as operations
from .. import models

M = TypeVar("M", bound=XmlModel)

TOKEN_HEADER = "ws-auth-token"


def instructions_in(reply: models.RetrieveDispatchResponse) -> list[models.DispatchInstruction]:
    """Either level can be the one that repeats (sections 2.2 and 3.2)."""
    groups = _listed(reply.dispatch_instructions)
    return [found for group in groups for found in _listed(group.dispatch_instruction)]


def _listed(member: list[M] | M | None) -> list[M]:
    return member if isinstance(member, list) else [member] if member else []


@runtime_checkable
class Paging(Protocol):
    offset: int | None
    limit: int | None


@overload
def paging_of(request: Paging, filters: object) -> Paging: ...
@overload
def paging_of(request: object, filters: Paging) -> Paging: ...
def paging_of(request: object, filters: object) -> Paging:
    """The table in section 2.2 does not show if these stand beside the filters, or among them."""
    return next(part for part in (request, filters) if isinstance(part, Paging))


def page_request(
    filters: models.Filters, offset: int, limit: int
) -> models.RetrieveDispatchRequest:
    filters = replace(filters)
    request = models.RetrieveDispatchRequest(filters=filters)
    paging = paging_of(request, filters)
    paging.offset, paging.limit = offset, limit
    return request


def token_header(token: str) -> XmlElement:
    """As the WSDL declares it. If it does not, in the namespace of the requests."""
    for name, part in (operations.RETRIEVE_DISPATCH.headers or {}).items():
        if name == "ws_auth_token":
            return codecs.MESSAGES.as_element(part.wrap(token))
    login = codecs.MESSAGES.as_element(models.LoginRequest(username=token, password=token))
    namespace = etree.QName(etree.fromstring(login.xml)).namespace
    header = etree.Element(etree.QName(namespace, TOKEN_HEADER))
    header.text = token
    return XmlElement(etree.tostring(header, encoding="unicode"))
