"""What one client knows of its secrets, and where it lets them go."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from ipaddress import ip_address
from typing import Any
from urllib.parse import unquote, urlsplit
from urllib.request import proxy_bypass

from ...errors import UsageError
from ..operations.operation import Call


@dataclass(frozen=True, repr=False)
class Guard:
    names: Sequence[str]
    """The names of the members and parameters that the API declares secret."""
    proxies: Mapping[str, str]
    """Each proxy's URL, by scheme or "all". Under "no", the environment exempts some hosts."""
    transport_credentials: Sequence[str]
    """The credentials that the caller's own httpx2 client adds."""
    allow_http: bool

    @property
    def secrets(self) -> list[str]:
        """The credentials that are added out of the session's sight."""
        found = list(self.transport_credentials)
        for user, _, password in (_login_in(url).partition(":") for url in self.proxies.values()):
            found += [password, b64encode(f"{user}:{password}".encode()).decode()] * bool(user)
        return found

    def secrets_in_path(self, call: Call[Any]) -> list[str]:
        parameters = getattr(call.operation, "parameters", ()) if self.names else ()
        secret = [p for p in parameters if p.location == "path" and p.secret]
        return [str(call.arguments[parameter.name]) for parameter in secret]

    def exposes(self, url: str) -> bool:
        """Whether another machine could read a request to `url`, and nobody allowed that."""
        if self.allow_http or url[:6].lower() == "https:":
            return False
        proxy = self.proxies.get("http") or self.proxies.get("all")
        is_relayed = proxy and not _is_loopback(_host(proxy))
        if is_relayed and "no" in self.proxies and _is_loopback(_host(url)):
            return not proxy_bypass(urlsplit(url).netloc)
        return bool(is_relayed) or not _is_loopback(_host(url))

    def check_proxy(self, url: str) -> None:
        """Refuses to give a proxy its own password unencrypted, as even an https request would."""
        proxy = self.proxies.get(url.partition(":")[0].lower()) or self.proxies.get("all", "")
        if self.allow_http or not _login_in(proxy) or proxy[:6].lower() == "https:":
            return
        is_bypassed = "no" in self.proxies and proxy_bypass(urlsplit(url).netloc)
        if not (is_bypassed or _is_loopback(_host(proxy))):
            raise refusal(proxy)


def refusal(url: str, what: str = "credentials") -> UsageError:
    way = " through a proxy" if _is_loopback(_host(url)) else ""
    return UsageError(
        f"{what} would go unencrypted to {_host(url)}{way}, so the request was not sent: "
        "use an https:// address, or set allow_http if you trust the network"
    )


def _login_in(proxy: str) -> str:
    return unquote(proxy.split("://")[-1].rpartition("@")[0])


def _host(url: str) -> str:
    return urlsplit(url if "://" in url else f"//{url}").hostname or ""


@lru_cache(maxsize=64)
def _is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
