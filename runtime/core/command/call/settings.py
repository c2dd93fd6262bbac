"""The address, the login and the certificate: from the environment, or from a profile."""

from __future__ import annotations

import os
import stat
from collections.abc import Collection
from pathlib import Path
from typing import Any

from ...codec.place import Check
from ...errors import UsageError
from ...scalars.text import Boolean
from ...secrecy import blanked, is_credential_header
from ...tables.delimited import toml_in
from ..terminal import PACKAGE, say, suggestion
from ..user_files import trying_to
from .values import typed_value

_VERSION = 1


def variable(name: str) -> str:
    return f"{PACKAGE}_{name}".upper()


def in_environment(name: str) -> str | None:
    return os.environ.get(variable(name)) or None


class Settings:
    """A profile is not mixed with the environment, which may be meant for another operator."""

    def __init__(self, profile: str | None, file: Path | None) -> None:
        self.profile = profile or in_environment("profile")
        self._file = file or Path(in_environment("profiles") or _default_file())
        if file and not self.profile:
            raise UsageError("--profiles needs --profile, to say which one")
        self._values = _read_profile(self._file, self.profile) if self.profile else {}

    @property
    def names(self) -> Collection[str]:
        """The names of the settings that the profile has."""
        return self._values.keys()

    def label(self, name: str) -> str:
        """What an error calls a setting."""
        return f"{name} in the profile {self.profile}" if self.profile else variable(name)

    def has(self, name: str) -> bool:
        return name in self._values if self.profile else bool(in_environment(name))

    def text(self, name: str) -> str | None:
        return self._text(name, self._values.get(name) if self.profile else in_environment(name))

    def _text(self, name: str, given: object) -> str | None:
        match given:
            case str() | None as value:
                return value
            case {"env": str(source)}:
                if not os.environ.get(source):
                    raise UsageError(f"{self.label(name)} is to come from {source}: set that")
                return os.environ[source]
            case bool() as value:
                return str(value).lower()
            case list(words) if all(isinstance(word, str) for word in words):
                return " ".join(words)
        raise UsageError(f"{self.label(name)} must be a text in quotes")

    def truth(self, name: str) -> bool:
        value = typed_value(self.text(name) or "false", Boolean(), Check(strict=False))
        if value is None:
            raise UsageError(f"{self.label(name)} must be true or false")
        return bool(value)

    def seconds(self, name: str) -> float | None:
        value = self._values.get(name)
        try:
            text = str(value) if type(value) in (int, float) else self.text(name)
            return None if text is None else float(text)
        except ValueError:
            raise UsageError(f"{self.label(name)} must be a number of seconds") from None

    def path(self, name: str) -> Path | None:
        """A setting that is a path. One in a profile is relative to the profile's file."""
        text = self.text(name)
        folder = self._file.parent if self.profile else Path()
        return None if text is None else folder / os.path.expanduser(text)  # noqa: PTH111

    def table(self, name: str) -> dict[str, str]:
        value = self._values.get(name, {})
        if isinstance(value, dict):
            texts = {key: self._text(f"{name}.{key}", each) for key, each in value.items()}
            return {key: text or "" for key, text in texts.items()}
        raise UsageError(f"{self.label(name)} must be a table of texts")

    def check(self, known: Collection[str], secrets: Collection[str]) -> None:
        for name in self._values.keys() - set(known):
            raise UsageError(f"{self.label(name)} is not a setting{suggestion(name, known)}")
        is_exposed = any(_holds_a_secret(*setting, secrets) for setting in self._values.items())
        if is_exposed and os.name == "posix" and self._file.stat().st_mode & stat.S_IROTH:
            say(f"Warning: anyone can read the secrets in {self._file}. Run chmod 600 on it.")


def _holds_a_secret(name: str, value: object, secrets: Collection[str]) -> bool:
    if isinstance(value, dict):
        named = list(filter(is_credential_header, value)) if name in ("headers", "fields") else []
        return any(_holds_a_secret(*entry, named) for entry in value.items())
    if not isinstance(value, str):
        return False
    has_one = "@" in value if name == "proxy" else blanked(value.encode()) != value.encode()
    return has_one or name in secrets


def _default_file() -> Path:
    folder = os.environ.get("XDG_CONFIG_HOME") or os.path.expanduser("~/.config")  # noqa: PTH111
    return Path(folder, PACKAGE, "profiles.toml")


def _read_profile(file: Path, name: str) -> dict[str, Any]:
    with trying_to(f"read the profiles in {file}"):
        document = toml_in(str(file), file.read_bytes(), _VERSION)
    for key in (key for key, value in document.items() if not isinstance(value, dict)):
        raise UsageError(f"{key} in {file} belongs in a profile, below a line such as [{name}]")
    if name not in document:
        hint = suggestion(name, document) or f"; it has {', '.join(document) or 'none'}"
        raise UsageError(f"{file} has no profile {name}{hint}")
    return dict(document[name])
