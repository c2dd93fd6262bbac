"""Generates the packages for schemas that differ in one thing, and lets them judge the report."""

import dataclasses
import enum
import functools
import importlib
import inspect
import itertools
import random
import sys
from contextlib import suppress
from datetime import date, time
from decimal import Decimal
from types import SimpleNamespace
from unittest import mock

import httpx2
from lxml import etree

from gridwire_gen import render
from gridwire_gen.diff.api import compare_api
from gridwire_gen.diff.formats import as_text
from gridwire_gen.diff.witnesses import searched
from gridwire_gen.diff.witnesses.messages import Side
from gridwire_gen.errors import InputError
from gridwire_gen.inputs import config
from gridwire_gen.project import Project, load_api

from .choices import Choices

CHANGES_OF_EACH = 8
MESSAGES = 40
UNLISTED = "UnlistedObject"
_packages = itertools.count()


class Version:
    """One schema, and the API that is generated from it."""

    def __init__(self, folder, schema, before=None):
        folder.mkdir(parents=True)
        (folder / schema.file_name).write_text(schema.text)
        (folder / "api.toml").write_text(f'schema = "{schema.file_name}"\ntitle = "Tiny"')
        self.schema = schema
        self.named = load_api(config.load(folder), locked=before and before.named.names.lock)

    def load(self, package):
        self.error = importlib.import_module(package).Error
        self.api = importlib.import_module(f"{package}.{self.named.config.name}")
        self.side = Side(self.named, package)
        self.has_client = bool(self.named.api.operations)

    def _client(self, reply):
        def answer(request):
            status, media_type, body = reply
            return httpx2.Response(status, content=body, headers={"Content-Type": media_type})

        http = httpx2.Client(transport=httpx2.MockTransport(answer), trust_env=False)
        return self.api.Client("http://127.0.0.1", http_client=http)

    @functools.cached_property
    def calls(self):
        """Requests that this package sends and its own schema accepts, with their arguments."""
        dice, calls = random.Random(0), []
        for message in self.schema.messages("Ask", dice, MESSAGES):
            with suppress(self.error, TypeError):
                if self.has_client:
                    client = self._client(None)
                    arguments = self.schema.arguments(self.api, message, dice)
                    calls.append((client.dry_run(client.ask, **arguments), arguments))
                else:
                    calls.append((self.api.encode(self.api.decode(message, strict=True)), None))
        return [call for call in calls if self.schema.accepts_request(call[0])]

    def read(self, reply):
        if not self.has_client:
            return self.api.decode(reply)
        return self._client(reply).ask(**self.calls[0][1])

    def replies(self):
        """Each that this package can read, with what it makes of it."""
        for message in self.schema.messages("Answer", random.Random(0), MESSAGES):
            with suppress(self.error):
                yield self.schema.reply(message), self.read(self.schema.reply(message))

    def surface(self):
        """Each public name and argument, with its annotation and whether it is required."""
        found = {name: getattr(self.api, name) for name in self.api.__all__}
        for name, thing in list(found.items()):
            if isinstance(thing, enum.EnumType):
                found |= {f"{name}.{value}": None for value in thing.__members__}
            found |= {f"{name}.{word}": None for word in dir(thing) if word.startswith("DEFAULT_")}
            callable_ = thing.ask if name == "Client" and self.has_client else thing
            if dataclasses.is_dataclass(thing) or callable_ is not thing:
                for word, argument in inspect.signature(callable_).parameters.items():
                    is_required = argument.default is argument.empty
                    found[f"{name}({word})"] = (_annotation(thing, argument), is_required)
        return {name: held if isinstance(held, tuple) else None for name, held in found.items()}


def _annotation(holder, argument):
    return str(getattr(holder, "__annotations__", {}).get(argument.name, argument.annotation))


@dataclasses.dataclass
class Trial:
    title: str
    old: Version
    new: Version

    @functools.cached_property
    def report(self):
        return searched(compare_api(self.old.named, self.new.named), self.old.side, self.new.side)

    @property
    def witnesses(self):
        return [witness for change in self.report.changes for witness in change.witnesses]

    @functools.cached_property
    def false_witnesses(self):
        return [witness for witness in self.witnesses if not self._is_true(witness)]

    def _is_true(self, witness):
        """Judged anew, by the schemas as they were written and by whole clients."""
        old, new, body = self.old.schema, self.new.schema, witness.message.encode()
        first, *lines = witness.head.split("\n")
        headers = dict(line.split(": ", 1) for line in lines)
        if witness.role == "reply":
            if not new.is_answer(body):  # A global element that no operation uses.
                read = functools.partial(self.old.api.decode, body)
                return new.accepts_body("Answer", body) and self._loss(
                    read, self.new.api.decode(body)
                )
            reply = new.reply(body)
            read = functools.partial(self.old.read, reply)
            return new.accepts_body("Answer", body) and self._loss(read, self.new.read(reply))
        if not first:
            return old.accepts_body("Ask", body) and not new.accepts_body("Ask", body)
        request = SimpleNamespace(url=first.split()[1], headers=headers, body=body)
        return old.accepts_request(request) and not new.accepts_request(request)

    def _loss(self, read, meant):
        try:
            return next(_losses(read(), meant, self.old.api), None)
        except self.old.error as error:
            return str(error)

    @property
    def named_breaks(self):
        return {word for change in self.report.changes for word in change.breaks}

    @functools.cached_property
    def seen_breaks(self):
        """For each kind of break, something that shows it."""
        found = {"request": self._request(), "reply": self._reply(), "python": self._python()}
        return {word: next(shown, None) for word, shown in found.items()}

    def _request(self):
        for request, _ in self.old.calls:
            if not self.new.schema.accepts_request(request):
                yield f"refused: {getattr(request, 'url', '')} {getattr(request, 'body', request)}"

    def _reply(self):
        for reply, meant in self.new.replies():
            if self.old.schema.always_refuses(reply):
                continue
            if loss := self._loss(functools.partial(self.old.read, reply), meant):
                yield f"{loss}: {reply}"

    def _python(self):
        return (f"{name} is gone" for name in self.old.surface().keys() - self.new.surface().keys())

    @property
    def missed(self):
        return {
            w: seen for w, seen in self.seen_breaks.items() if seen and w not in self.named_breaks
        }

    @property
    def false_alarms(self):
        """A changed annotation, or a new required argument, bears out a `python` break too."""
        old, new = self.old.surface(), self.new.surface()
        is_retyped = any(
            old.get(n, (None, False)) != held
            for n, held in new.items()
            if held and (n in old or held[1])
        )
        borne_out = {word for word, seen in self.seen_breaks.items() if seen}
        borne_out |= {each.role for each in self.witnesses if each not in self.false_witnesses}
        return self.named_breaks - borne_out - ({"python"} if is_retyped else set())

    def __str__(self):
        missed = [f"MISSED {word}: {seen}" for word, seen in self.missed.items()]
        missed += [f"FALSE {witness}" for witness in self.false_witnesses]
        folders = f"{self.old.named.config.folder} -> {self.new.named.config.folder.name}"
        return "\n".join([self.title, folders, as_text(self.report), *missed])


def _losses(read, meant, old_api):
    """Where the old package's value differs from the new one's, in what both have a place for."""
    if hasattr(read, "extra") and hasattr(meant, "extra"):
        ours, theirs = type(read).__name__, type(meant).__name__
        new_api = sys.modules[type(meant).__module__]
        is_other_option = type(read).__base__.__name__ == "JsonModel" and hasattr(new_api, ours)
        if ours != theirs and (hasattr(old_api, theirs) or (is_other_option and ours != UNLISTED)):
            yield f"a {theirs} is read as a {ours}"
        for name in (field.name for field in dataclasses.fields(read)):
            if name != "extra" and hasattr(meant, name):
                yield from _losses(*_in_both(read, meant, name), old_api)
                was, now = _default(read, name), _default(meant, name)
                if getattr(meant, name) is None and was and was != now:
                    yield f"an absent {name} means {now!r}, and is taken for {was!r}"
    elif _is_simple(read) and hasattr(meant, "extra") and hasattr(meant, "value"):
        # In a list of several elements, a simple value has a class around it.
        yield from _losses(read, meant.value, old_api)
    elif dict in (type(read), type(meant)) and hasattr(
        read if type(meant) is dict else meant, "extra"
    ):
        if _is_known(meant, old_api):
            yield f"a {type(meant).__name__} is read as a {type(read).__name__}"
    elif isinstance(read, dict) and isinstance(meant, dict):
        for key in meant:
            yield from _losses(read.get(key), meant[key], old_api)
    elif isinstance(read, list) and isinstance(meant, list):
        if len(read) == 1 and isinstance(read[0], list) and meant and _is_simple(meant):
            meant = [meant]  # An element of words that no longer repeats.
        known = [[item for item in side if _is_known(item, old_api)] for side in (read, meant)]
        # A new `xsi:type` is read as its base, and so keeps its place.
        for ours, theirs in itertools.zip_longest(
            *(known if len(read) != len(meant) else (read, meant))
        ):
            yield from _losses(ours, theirs, old_api)
    elif (read in (None, []) and _is_a_value_though_empty(meant)) or (
        _is_absent(read) and not _is_absent(meant) and _is_known(meant, old_api)
    ):
        yield f"{meant!r} is missed"
    elif _sort(read) is _sort(meant) is not None:
        # White space that the new schema gives no meaning is no loss, unless it hides a value.
        is_hidden = isinstance(read, enum.Enum) and meant in list(type(read))
        tidied = " ".join(_plain(read).split()) if _sort(read) is str and not is_hidden else None
        if _plain(meant) not in (_plain(read), tidied):
            yield f"{meant!r} is read as {read!r}"


def _member(model, name):
    package = type(model).__module__.partition(".")[0]
    record = importlib.import_module(f"{package}.core.schema.records").record_of(type(model))
    return record.by_name.get(name)


def _in_both(read, meant, name):
    """The two values, without any elements that only one of two lists is for."""
    values = [getattr(model, name) for model in (read, meant)]
    items = [getattr(getattr(_member(m, name), "type", None), "item", None) for m in (read, meant)]
    if {type(item).__name__ for item in items} != {"Choice"}:
        return values
    ours, theirs = ({branch.model.__name__ for branch in item.branches} for item in items)
    return [[v for v in side if type(v).__name__ not in ours ^ theirs] for side in values]


def _default(model, name):
    """An attribute's. An element's stands for an empty one, which `decode` fills in."""
    member = _member(model, name)
    return member.default if type(member).__name__ == "Attribute" else None


def _is_known(value, api):
    return hasattr(api, type(value).__name__) if dataclasses.is_dataclass(value) else True


def _is_a_value_though_empty(value):
    is_listed = isinstance(value, enum.Enum) and type(value).__name__ != "Null"
    return is_listed or type(value).__name__ == "XmlElement"


def _is_simple(value):
    """A text, or a list of words."""
    return isinstance(value, str) or (isinstance(value, list) and all(map(_sort, value)))


def _is_absent(value):
    return value is None or _plain(value) in ([], "", b"") or type(value).__name__ == "Null"


def _sort(value):
    """Values of different sorts, such as a date and its text, cannot be compared."""
    sorts = (bool, Decimal, str, bytes, date, time)
    return next((sort for sort in sorts if isinstance(_plain(value), sort)), None)


def _plain(value):
    if type(value) in (int, float):
        return Decimal(str(value))
    return value.value if isinstance(value, enum.Enum) else value


def trials(language, seeds, folder):
    """Each seed gives one schema, and several that differ from it in one decision."""
    found = []
    for seed in seeds:
        choices, dice = Choices(seed), random.Random(seed)
        old = _version(language, choices, folder / f"s{seed}")
        texts = {old and old.schema.text}
        for number in range(CHANGES_OF_EACH if old else 0):
            changed, title = choices.with_one_changed(dice)
            new = _version(language, changed, folder / f"s{seed}_{number}", old)
            if new and new.schema.text not in texts:
                texts.add(new.schema.text)
                found.append(Trial(f"{language.__name__} {seed}, {title}", old, new))
    _generate({version for trial in found for version in (trial.old, trial.new)}, folder)
    # A client is asked for a reply by a call, so both need a request that they can send.
    return [trial for trial in found if trial.old.calls and trial.new.calls]


def _version(language, choices, folder, before=None):
    """None if the decisions contradict each other, as two bounds may."""
    try:
        return Version(folder, language(choices), before)
    except (etree.XMLSchemaParseError, InputError):
        return None


def _generate(versions, folder):
    if not versions:
        return
    package = f"trials{next(_packages)}"
    # Formatting is most of the time that generation takes.
    with mock.patch.object(render, "tidy", lambda source: source):
        files = render.render(Project(package, "1.0.0", tuple(v.named for v in versions)))
    for path, text in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_text(text, encoding="utf-8")
    with mock.patch.object(sys, "path", [str(folder / "src"), *sys.path]):
        for version in versions:
            version.load(package)
