"""Makes an API's client from the settings."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import Any

from ...errors import UsageError
from ...http.certificate import ClientCertificate
from ...http.client import BaseClient
from ...http.envelopes.security import WsSecurity
from ...http.wire import Exchange
from ...model import XmlElement
from ...xml.messages import XmlMessages
from .api import Api
from .logins import Logins, secret
from .settings import Settings

_SETTINGS = (
    *("api", "url", "login", "ca", "proxy", "timeout", "deadline", "headers", "paths"),
    *("certificate", "certificate_key", "soap_headers", "allow_http", "rate"),
    *("wsse_user", "wsse_digest", "wsse_suite", "wsse_lifetime"),
    *("wsse_certificate", "wsse_certificate_key"),
)
_SECRETS = ("certificate_password", "wsse_password", "wsse_certificate_password")


def connect(
    api: Api,
    settings: Settings,
    arguments: Collection[str],
    *,
    logs_in: bool,
    on_exchange: Callable[[Exchange], object] | None,
) -> BaseClient:
    logins = Logins(api)
    secrets = [*_SECRETS, *logins.secrets, *filter(api.is_secret, settings.names)]
    settings.check([*_SETTINGS, *secrets, *logins.settings], secrets)
    if settings.profile and (meant := settings.text("api")) not in (None, api.name):
        raise UsageError(f"the profile {settings.profile} is for {meant}, not {api.name}")
    if not (url := settings.text("url")):
        other = "" if settings.profile else ", or name a profile with --profile"
        raise UsageError(f"there is no address to call: set {settings.label('url')}{other}")
    options: dict[str, Any] = {
        "timeout": settings.seconds("timeout"),
        "deadline": settings.seconds("deadline"),
        "rate": settings.text("rate"),
        "headers": settings.table("headers"),
        "paths": {api.method(name).name: path for name, path in settings.table("paths").items()},
        "soap_headers": [XmlElement(xml) for xml in settings.table("soap_headers").values()],
        "allow_http": settings.truth("allow_http"),
        "on_exchange": on_exchange,
    }
    if logs_in:
        options |= {
            "auth": logins.make(settings, arguments),
            "security": _security(settings) if isinstance(api.messages, XmlMessages) else None,
            "ca": settings.path("ca"),
            "certificate": _certificate(settings, "certificate"),
            "proxy": settings.text("proxy"),
        }
    return api.client(url, **{name: value for name, value in options.items() if value is not None})


def _security(settings: Settings) -> WsSecurity | None:
    if not any(settings.has(name) for name in (*_SETTINGS, *_SECRETS) if name.startswith("wsse_")):
        return None
    user, password = settings.text("wsse_user"), settings.text("wsse_password")
    lifetime = settings.seconds("wsse_lifetime")
    return WsSecurity(
        user=user,
        password=secret(settings, "wsse_password") if user and password is None else password,
        digest=settings.truth("wsse_digest"),
        sign_with=_certificate(settings, "wsse_certificate"),
        suite=settings.text("wsse_suite"),
        lifetime=WsSecurity.lifetime if lifetime is None else lifetime or None,
    )


def _certificate(settings: Settings, name: str) -> ClientCertificate | None:
    if (file := settings.path(name)) is None:
        return None
    password = settings.text(f"{name}_password")
    return ClientCertificate(file, settings.path(f"{name}_key"), password)
