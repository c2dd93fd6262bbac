"""Makes an API's client from the settings."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ...errors import UsageError
from ...http.client import BaseClient
from ...http.transport.tls import ClientCertificate
from ...http.wire import Exchange
from .api import Api
from .logins import Logins
from .settings import Settings

_SETTINGS = (
    *("api", "url", "login", "ca", "proxy", "timeout", "deadline", "headers", "paths"),
    *("certificate", "certificate_key", "certificate_password"),
)


def connect(
    api: Api,
    settings: Settings,
    *,
    logs_in: bool,
    on_exchange: Callable[[Exchange], object] | None,
) -> BaseClient:
    logins = Logins(api)
    settings.check([*_SETTINGS, *logins.settings], ["certificate_password", *logins.secrets])
    if settings.profile and (meant := settings.text("api")) not in (None, api.name):
        raise UsageError(f"the profile {settings.profile} is for {meant}, not {api.name}")
    if not (url := settings.text("url")):
        other = "" if settings.profile else ", or name a profile with --profile"
        raise UsageError(f"there is no address to call: set {settings.label('url')}{other}")
    options: dict[str, Any] = {
        "timeout": settings.seconds("timeout"),
        "deadline": settings.seconds("deadline"),
        "headers": settings.table("headers"),
        "paths": {api.method(name).name: path for name, path in settings.table("paths").items()},
        "on_exchange": on_exchange,
    }
    if logs_in:
        options |= {
            "auth": logins.make(settings),
            "ca": settings.path("ca"),
            "certificate": _certificate(settings, "certificate"),
            "proxy": settings.text("proxy"),
        }
    return api.client(url, **{name: value for name, value in options.items() if value is not None})


def _certificate(settings: Settings, name: str) -> ClientCertificate | None:
    if (file := settings.path(name)) is None:
        return None
    password = settings.text(f"{name}_password") or settings.in_environment(f"{name}_password")
    return ClientCertificate(file, settings.path(f"{name}_key"), password)
