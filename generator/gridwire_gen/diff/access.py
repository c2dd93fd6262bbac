"""Compares servers, authentication and WS-Policy."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from .. import ir
from .changes import Finding, Harm, changed

_Login: TypeAlias = Sequence[ir.Credential]


def access_to_api(old: ir.Api, new: ir.Api) -> Iterator[Finding]:
    yield from _servers(old.servers, new.servers)
    for kind in sorted(set(old.security) - set(new.security)):
        yield f"{kind} authentication removed", Harm.REQUEST | Harm.PYTHON
    for kind in sorted(set(new.security) - set(old.security)):
        yield f"{kind} authentication added", Harm.NONE if old.security else Harm.REQUEST
    if old.api_keys and new.api_keys:
        yield from _api_keys(old.api_keys, new.api_keys)


def _servers(old: Sequence[str], new: Sequence[str]) -> Iterator[Finding]:
    """A client is told its address, so one that goes must be changed wherever it is set."""

    def is_same(one: str, other: str) -> bool:
        (host, path), (other_host, other_path) = _host_and_path(one), _host_and_path(other)
        return path == other_path and (host == other_host or not host or not other_host)

    if set(map(_host_and_path, old)) != set(map(_host_and_path, new)):
        is_kept = all(any(is_same(one, other) for other in new or ["/"]) for one in old or ["/"])
        text = f"servers changed from {', '.join(old) or 'none'} to {', '.join(new) or 'none'}"
        yield text, Harm.NONE if is_kept else Harm.REQUEST


def _host_and_path(address: str) -> tuple[str, str]:
    scheme, slashes, rest = address.partition("//")
    host, _, path = rest.partition("/") if slashes else ("", "", address)
    return f"{scheme}//{host}".lower() if host else "", path.strip("/")


def _api_keys(old: Sequence[str], new: Sequence[str]) -> Iterator[Finding]:
    """A caller may have named the key's place, in `ApiKeyAuth`."""
    before, after = (
        {key.lower() if key.startswith("header ") else key for key in side} for side in (old, new)
    )
    if before != after:
        text = f"API key changed from {' or '.join(old)} to {' or '.join(new)}"
        yield text, Harm.NONE if before < after else Harm.SENT


def logins(old: Sequence[_Login], new: Sequence[_Login]) -> Iterator[Finding]:
    """Each way to log in that was enough must still be."""
    if _described(old, True) != _described(new, True):
        is_kept = all(any(_is_enough(held, needed) for needed in new) for held in old)
        with_flows = _described(old, False) == _described(new, False)
        text = f"login changed from {_described(old, with_flows)} to {_described(new, with_flows)}"
        yield text, Harm.NONE if is_kept else Harm.REQUEST


def _is_enough(held: _Login, needed: _Login) -> bool:
    return all(
        any(
            one.scheme == need.scheme
            and set(need.scopes) <= set(one.scopes)
            and set(one.flows) <= set(need.flows)
            for one in held
        )
        for need in needed
    )


def _described(options: Sequence[_Login], with_flows: bool) -> str:
    def credential(one: ir.Credential) -> str:
        details = ", ".join([*one.scopes, *(one.flows if with_flows else ())])
        return f"{one.scheme} ({details})" if details else one.scheme

    return " or ".join(" and ".join(map(credential, login)) or "none" for login in options)


def policy(old: ir.SoapOperation, new: ir.SoapOperation) -> Iterator[Finding]:
    """A service refuses a header that it does not expect, as well as the lack of one."""
    for what, before, after in (
        ("WS-Addressing", old.policy.addressing, new.policy.addressing),
        ("wsa:Action", old.addressing_action, new.addressing_action),
        ("algorithm suite", old.policy.suite, new.policy.suite),
        ("canonicalization", *("inclusive" * o.policy.inclusive_c14n for o in (old, new))),
        ("encryption", *("required" * o.policy.confidential for o in (old, new))),
        ("signed headers", *(", ".join(o.policy.signed_headers) for o in (old, new))),
        ("policy", *(", ".join(sorted((*o.policy.needs, *o.policy.unmet))) for o in (old, new))),
    ):
        yield from changed(what, before, after, Harm.REQUEST)
