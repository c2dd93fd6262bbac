"""A method's arguments, from the words and the files that were given for its options."""

from __future__ import annotations

import argparse
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from ...codec.place import Check, report
from ...errors import Fault, InvalidMessage, UsageError
from ...http.client import BaseClient
from ...http.flow import Emit, Sleep, Step
from ...lazy import cached_property
from ...scalars.text import Boolean
from ...streams.whole_files import whole_file
from ...tables.delimited import text_in
from ...tables.models import Origin
from ...tables.options import Options
from ..output.cells import text_of
from ..user_files import trying_to
from . import table_input
from .additions import Saved
from .files import SUFFIXES, TABLE_SUFFIXES, body_kinds, read_file, read_request
from .options import MethodOptions, Option
from .settings import Settings, variable
from .values import forms_of, is_one_word, typed_value


class SavedFile:
    """An argument that lives in a file from one run to the next, such as a watcher's cursor."""

    def __init__(self, path: Path, kind: Saved) -> None:
        self.path, self._kind = path, kind
        with trying_to(f"read {path}"):
            text = text_in(str(path), path.read_bytes()) if path.exists() else None
        self.value = kind.new() if text is None else kind.loads(text)

    def observe(self, step: Step | Emit[Any], answer: object) -> None:
        if isinstance(step, Sleep):
            self.save()

    def save(self) -> None:
        with whole_file(self.path) as file:
            file.write(self._kind.dumps(self.value).encode())


class Arguments:
    """Reads a method's arguments, and reports all that is wrong with them at once."""

    def __init__(self, options: MethodOptions, given: argparse.Namespace) -> None:
        self._api, self._methods = options.api, options.methods
        self._options, self._given = options, given
        self._check = Check(strict=True)
        self._settings = Settings(given.profile, given.profiles)
        self._unused = {flag for flag, words in vars(given).items() if flag[0] == "-" and words}
        self.values: dict[str, object] = {}
        self.saved: list[SavedFile] = []
        self._origins: dict[str, Origin] = {}
        self._read_all()

    def bound(self, client: BaseClient) -> Callable[[], Any]:
        """The client's method, with these arguments."""
        method, *watched = (getattr(client, each.name) for each in self._methods)
        values = dict(self.values)
        names = [each.name for each in self._api.arguments_of(self._methods[0])]
        own = [values.pop(name) for name in names if watched and name in values]
        return partial(method, *watched, *own, **values)

    @contextmanager
    def naming_rows(self) -> Iterator[None]:
        """An operator's rules see only models, so their faults are traced back to the tables."""
        try:
            yield
        except InvalidMessage as error:
            error.faults = tuple(table_input.in_its_row(f, self._origins) for f in error.faults)
            raise

    def _read_all(self) -> None:
        if name := self._given.request_file:
            self._keep_from_output(name, "--request-file")
            self._set_all(read_request(self._options, name), name)
        for option in sorted(self._options.arguments, key=_reading_order):
            if (value := self._value(option)) is not None:
                self._set(option, value, option.flag)
        if not self._check.faults:
            self._require(self._options.arguments, self.values)
            for flag in sorted(self._unused):
                report((self._check, flag), "is only for a table, and none was given that uses it")
        self._check.raise_faults()
        names = [option.name for option in self._options.arguments]
        self.values = {name: self.values[name] for name in names if name in self.values}

    def _set(self, option: Option, value: object, source: str) -> None:
        if self.values.setdefault(option.name, value) != value:
            both = f"{text_of(self.values[option.name])} in the file, and {text_of(value)}"
            if option.variable:
                both, source = "one thing in the file, and another", option.variable
            report((self._check, option.flag), f"is {both} in {source}")

    def _require(self, options: Sequence[Option], values: dict[str, object]) -> None:
        for option in (o for o in options if o.member.required and o.name not in values):
            if option.variable:
                why = "is required" if self._settings.profile else "is required, in the environment"
                report((self._check, self._settings.label(_setting(option.variable))), why)
            else:
                report((self._check, option.flag), "is required")

    def _words(self, option: Option) -> list[str]:
        if option.variable:
            return [text] if (text := self._settings.text(_setting(option.variable))) else []
        words: list[str] = getattr(self._given, option.flag) if option.flag in self._unused else []
        self._unused.discard(option.flag)
        return words

    def _value(self, option: Option) -> object:
        words, at = self._words(option), (self._check, option.flag)
        if any(part.flag in self._unused for part in option.parts):
            if words:
                report(at, f"takes a file or the options {option.flag}-..., not both")
            members = self._values(option.parts)
            return None if self._check.faults else option.models[0](**members)
        if not words:
            return None
        if option.takes_a_list and not option.takes_one and option.takes_bytes:
            return [self._from_file(option, name) for name in words]
        is_file = option.takes_a_file or (option.takes_a_list and any(map(_names_a_file, words)))
        if len(words) > 1 and (is_file or not (option.takes_a_list or option.takes_a_map)):
            report(at, f"takes one {'file' if is_file else 'value'}, not {len(words)}")
            return None
        if is_file:
            return self._from_file(option, words[0])
        if option.is_flag:
            return option.models[0]() if typed_value(words[0], Boolean(), at) else None
        if option.takes_a_map:
            pairs = dict(word.split("=", 1) for word in words if "=" in word)
            if len(pairs) < len(words):
                report(at, "takes NAME=VALUE, and each name once")
            return {name: typed_value(text, option.item, at) for name, text in pairs.items()}
        values = [typed_value(word, option.item, at) for word in words]
        return values[0] if option.takes_one and len(values) == 1 else values

    def _values(self, options: Sequence[Option]) -> dict[str, object]:
        faults = len(self._check.faults)
        values = {o.name: value for o in options if (value := self._value(o)) is not None}
        if len(self._check.faults) == faults:
            self._require(options, values)
        return values

    def _from_file(self, option: Option, name: str) -> object:
        self._keep_from_output(name, option.flag)
        try:
            value, others = self._read(option, name)
        except InvalidMessage as error:
            self._check.faults += map(self._with_flags, error.faults)
            return None
        self._set_all(others, name)
        return value

    def _keep_from_output(self, name: str, flag: str) -> None:
        if self._given.output and self._given.output.resolve() == Path(name).resolve():
            raise UsageError(f"--output would overwrite {name}, which {flag} reads")

    def _set_all(self, others: dict[str, object], name: str) -> None:
        known = {other.name: other for other in self._options.arguments}
        for member, other in others.items():
            if other in (None, []):
                continue
            if member in known:
                self._set(known[member], other, name)
            else:
                self._check.faults.append(Fault(name, f"has {member}, which this call cannot send"))

    def _with_flags(self, fault: Fault) -> Fault:
        """A table's fault names the setting that settles it as Python does."""
        message = fault.message
        for option in self._options.of_reading:
            message = re.sub(
                rf"(?<=\bset ){option.name}\b|(?<= in ){option.name}$", option.flag, message
            )
        return Fault(fault.path, message)

    def _read(self, option: Option, name: str) -> tuple[object, dict[str, object]]:
        for kind, saved in self._api.additions.saved.items():
            if kind in forms_of(option.item):
                self.saved.append(SavedFile(Path(name), saved))
                return self.saved[-1].value, {}
        kinds = body_kinds(self._methods[-1], self.values) if option.name == "body" else {}
        is_sent_as_it_is = option.takes_bytes or "text" in kinds.values()
        if is_sent_as_it_is or not name.lower().endswith(TABLE_SUFFIXES):
            return read_file(self._api, option, name, kinds)
        how = self._reading
        with trying_to(f"read {name}"), table_input.telling_the_sheet():
            for model in self._options.of_tables.keys() & set(option.models):
                values = self._values(self._options.of_tables[model])
                read = self._api.additions.tables[model].read
                return None if self._check.faults else read(name, how, **values), {}
            given = {o.member: vars(self._given).get(o.flag) for o in self._options.arguments}
            words = {m: own[0] if own else "" for m, own in given.items() if is_one_word(m.type)}
            return table_input.read(option, name, how, words, self._origins)

    @cached_property
    def _reading(self) -> Options:
        values: dict[str, Any] = self._values(self._options.of_reading)
        with trying_to(f"read {values.get('layout')}"):
            return Options(**values)


def _setting(name_in_environment: str) -> str:
    return name_in_environment.removeprefix(variable("")).lower()


def _reading_order(option: Option) -> int:
    """Files go early, since a table's reader has the first claim on an option of the same name.

    Only the media type goes before them: it says how a file is to be read.
    """
    return 0 if option.name == "content_type" else 1 if option.models else 2


def _names_a_file(word: str) -> bool:
    return word == "-" or word.lower().endswith(SUFFIXES)
