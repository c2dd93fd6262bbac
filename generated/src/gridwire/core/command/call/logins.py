"""Makes a login from the settings. Each field of a login's class is a setting."""

from __future__ import annotations

import getpass
import re
import sys
from collections.abc import Collection
from dataclasses import MISSING, Field, dataclass, fields
from importlib import import_module
from types import ModuleType
from typing import Any

from ...errors import UsageError
from ...http.login.auth import ApiKeyAuth, Auth, Login
from ..terminal import PACKAGE, say, suggestion
from .api import Api
from .settings import Settings, variable

_SETTING_NAMES = {
    "url": "login_url",
    "key": "api_key",
    "name": "api_key_name",
    "location": "api_key_location",
    "bearer_token": "token",
}
"""The options' names for fields whose own names would be unclear among the others."""


@dataclass(frozen=True)
class _Kind:
    login: Any
    is_from_the_api: bool

    @property
    def name(self) -> str:
        name = self.login.__name__.removesuffix("Auth").replace("OAuth", "Oauth")
        return re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "-", name).lower()

    @property
    def settings(self) -> dict[str, Field[Any]]:
        return {
            f.metadata.get("setting", _SETTING_NAMES.get(f.name, f.name)): f
            for f in fields(self.login)
            if f.init
        }

    def given(self, settings: Settings) -> set[str]:
        return set(filter(settings.has, self.settings))

    def lacking(self, settings: Settings) -> list[str]:
        required = [name for name, field in self.settings.items() if field.default is MISSING]
        if self.login is ApiKeyAuth and not self.is_from_the_api:
            required.append("api_key_name")
        return [name for name in required if not settings.has(name)]


class Logins:
    def __init__(self, api: Api) -> None:
        own = _logins_in(api.module)
        classes = dict.fromkeys([*own, *_logins_in(import_module(PACKAGE))])
        self._kinds = {kind.name: kind for kind in (_Kind(c, c in own) for c in classes)}
        every = [pair for kind in self._kinds.values() for pair in kind.settings.items()]
        self.settings = {name for name, _ in every}
        self.secrets = {name for name, field in every if not field.repr}

    def make(self, settings: Settings, arguments: Collection[str]) -> list[Auth | Login]:
        """A secret that is one of the method's `arguments` does not imply a login by itself."""
        is_named = settings.has("login")
        kinds = self._named(settings) if is_named else self._implied(settings, arguments)
        return [self._make(kind, settings) for kind in kinds]

    def _make(self, kind: _Kind, settings: Settings) -> Auth | Login:
        values: dict[str, object] = {}
        for name in kind.given(settings):
            field = kind.settings[name]
            read = settings.truth if isinstance(field.default, bool) else settings.text
            values[field.name] = settings.table(name) if name == "fields" else read(name)
        lacking = kind.lacking(settings)
        if plain := [settings.label(name) for name in lacking if name not in self.secrets]:
            raise UsageError(f"the login {kind.name} needs {' and '.join(plain)}")
        values |= {kind.settings[name].name: secret(settings, name) for name in lacking}
        login: Auth | Login = kind.login(**values)
        return login

    def _named(self, settings: Settings) -> list[_Kind]:
        names = re.split(r"[\s,]+", (settings.text("login") or "").strip())
        for name in (name for name in names if name != "none" and name not in self._kinds):
            hint = suggestion(name, self._kinds) or f"; there are {', '.join(self._kinds)} and none"
            raise UsageError(f"{settings.label('login')} is not a login of this API{hint}")
        return [self._kinds[name] for name in names if name != "none"]

    def _implied(self, settings: Settings, arguments: Collection[str]) -> list[_Kind]:
        """The login that uses most of the settings. The API's own come before the common ones."""
        taken = self.secrets.intersection(arguments)
        begun = [kind for kind in self._kinds.values() if kind.given(settings) - taken]
        fullest = [
            k for k in begun if not any(k.given(settings) < o.given(settings) for o in begun)
        ]
        # A key goes beside another login, unless that may be meant for another operator.
        meant = [k for k in fullest if settings.profile or k.is_from_the_api]
        ready = [k for k in meant if set(k.lacking(settings)) <= self.secrets]
        if len(ready) == 2 and self._kinds["api-key"] in ready:
            return ready

        def rank(kind: _Kind) -> tuple[bool, int]:
            return not kind.is_from_the_api, len(kind.lacking(settings))

        best = [kind for kind in fullest if rank(kind) == min(map(rank, fullest))]
        if len(best) < 2:
            return best
        doubt = f"{' and '.join(k.name for k in best)} both fit: set {settings.label('login')}"
        if best[0].is_from_the_api:
            raise UsageError(f"the logins {doubt}")
        say(f"Warning: no login is used, since the API names none, and {doubt}")
        return []


def secret(settings: Settings, name: str) -> str:
    """Asks for one that the settings lack."""
    if not sys.stdin.isatty():
        how = f', such as {name} = {{ env = "{variable(name)}" }}' if settings.profile else ""
        raise UsageError(f"the login needs {settings.label(name)}{how}")
    try:
        return getpass.getpass(f"{name.replace('_', ' ').capitalize()}: ")
    except EOFError:
        raise UsageError(f"the login needs its {name}") from None


def _logins_in(module: ModuleType) -> list[type]:
    exported = (getattr(module, name) for name in module.__all__)
    return [kind for kind in exported if isinstance(kind, type) and issubclass(kind, Auth | Login)]
