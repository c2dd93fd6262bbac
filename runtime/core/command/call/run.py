"""`call`, from its words to its exit code."""

from __future__ import annotations

import argparse
import logging
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, nullcontext
from functools import partial
from typing import Any

from ...errors import InvalidMessage, UsageError
from ...http.audit.recorder import Recorder
from ...http.client import BaseClient
from ...http.methods import plan_of
from ...http.wire import Exchange
from ...logger import LOGGER
from ..output.destination import Destination
from ..output.formats import writer_for
from ..terminal import say, suggestion
from . import preview, table_input
from .api import Api, Method, kebab
from .arguments import Arguments
from .connecting import connect
from .options import Options
from .outcome import Exit, Submits
from .overview import method_list, overview
from .printing import RawPrinter, RowPrinter
from .progress import Meter
from .results import Observer, Results
from .sending import send, silence_standard_output
from .settings import Settings

_HELP = ("-h", "--help")


def call(package: str, apis: Sequence[str], words: Sequence[str]) -> int:
    try:
        with _warnings_shown(), _stopped_gently():
            return int(_call(package, apis, list(words)))
    except InvalidMessage as error:
        say(f"{package}: the input is invalid, and nothing was sent.")
        for line in (*error.faults, *getattr(error, "__notes__", [])):
            say(f"  {line}".replace("give it a tzinfo", "add an offset, such as -05:00 or Z"))
        return Exit.INVALID
    except UsageError as error:
        say(f"{package}: {error}")
        return Exit.INVALID
    except KeyboardInterrupt:
        say(f"\n{package}: interrupted")
        return Exit.INTERRUPTED
    except BrokenPipeError:
        silence_standard_output()
        return Exit.READER_LEFT
    except OSError as error:
        say(f"{package}: {error}")
        return Exit.FAILED


def _call(package: str, apis: Sequence[str], words: list[str]) -> Exit:
    if not words or words[0] in _HELP:
        print(overview(package, apis), flush=True)
        return Exit.SUCCESS
    if (name := words.pop(0)) not in apis:
        hint = suggestion(name, apis) or f"; there are {', '.join(apis)}"
        raise UsageError(f"there is no API {name.partition('=')[0]}{hint}")
    api = Api(package, name)
    if not words or words[0] in _HELP:
        print(method_list(api), flush=True)
        return Exit.SUCCESS
    methods = [api.method(words.pop(0).partition("=")[0])]
    if methods[0].takes_a_method and words and not words[0].startswith("-"):
        methods.append(api.method(words.pop(0)))
    options = Options(api, methods)
    given = options.parse(words)
    if methods[0].takes_a_method and len(methods) == 1:
        raise UsageError(f"name the method after {kebab(methods[0].name)}, before the options")
    if given.template:
        table_input.write_empty(api, options, given)
        return Exit.SUCCESS
    arguments = Arguments(api, methods[-1], options, given)
    settings = Settings(package, given.profile, given.profiles)
    if given.dry_run:
        return _dry_run(api, methods, arguments, settings)
    return _run(api, methods, arguments, settings, given)


def _bound(
    client: BaseClient, methods: Sequence[Method], arguments: Arguments
) -> Callable[[], Any]:
    method, values = getattr(client, methods[0].name), dict(arguments.values)
    if len(methods) == 1:
        return partial(method, **values)
    own = [values.pop(name) for name in methods[0].shapes if name in values]
    return partial(method, getattr(client, methods[1].name), *own, **values)


def _dry_run(api: Api, methods: list[Method], arguments: Arguments, settings: Settings) -> Exit:
    with connect(api, settings, arguments.values, logs_in=False, on_exchange=None) as client:
        first = client.dry_run(_bound(client, methods, arguments))  # Makes every check.
        changes = api.additions.changes.get(methods[0].name)
        requests = changes(client, **arguments.values) if changes else [first]
    secrets = [str(value) for name, value in arguments.values.items() if api.is_secret(name)]
    Destination().write(b"\n".join(preview.as_text(api, each, secrets) for each in requests))
    if methods[0].operation is None:
        say(f"Nothing was sent. {kebab(methods[0].name)} may make other requests as well.")
    return Exit.SUCCESS


def _run(
    api: Api,
    methods: list[Method],
    arguments: Arguments,
    settings: Settings,
    given: argparse.Namespace,
) -> Exit:
    method, name = methods[0], kebab(methods[0].name)
    is_watcher = method.name in api.additions.watchers
    destination = Destination(given.output)
    writer = writer_for(given.format, destination, is_live=is_watcher)
    printer = RawPrinter(destination) if writer is None else RowPrinter(api, writer, destination)
    submits = Submits(api)
    hooks: list[Callable[[Exchange], object]] = [] if method.is_safe else [submits]
    hooks += [Recorder(given.record)] if given.record else []
    on_exchange = (lambda exchange: [hook(exchange) for hook in hooks]) if hooks else None
    with ExitStack() as stack:
        client = stack.enter_context(
            connect(api, settings, arguments.values, logs_in=True, on_exchange=on_exchange)
        )
        bound = _bound(client, methods, arguments)
        if not method.is_iterator:
            request = client.dry_run(bound)  # Makes every check.
        if not method.is_safe:
            where = f"{request.method} {request.url}" if method.operation else settings.text("url")
            # The login's own user: a setting that it does not take may be meant for another API.
            if user := getattr(client._session.auth, "user", None):
                where = f"{where} as {user}"
            preview.show(api, name, str(where), settings, {} if given.yes else arguments.values)
            if not given.yes:
                preview.ask()
        meter = Meter(name, lambda: printer.rows)
        observers: list[Observer] = [printer.observe, meter.observe]
        for saved in arguments.saved:
            Destination(saved.path)  # Checks that it can be written.
            observers.append(saved.observe)
            stack.callback(saved.save)
        results, (_, plan) = Results(api, client, observers), plan_of(bound)
        # A recording needs the whole reply.
        may_stream = not (given.no_stream or given.record)
        parts = results.of(method, plan, is_live=is_watcher, may_stream=may_stream)
        progress = nullcontext() if given.quiet or is_watcher else meter.shown()
        return send(api, parts, printer, submits, progress, is_watcher=is_watcher)


class _Warnings(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        cause = f": {record.exc_info[1]}" if record.exc_info else ""
        say(f"Warning: {record.getMessage()}{cause}")


@contextmanager
def _warnings_shown() -> Iterator[None]:
    handler = _Warnings(logging.WARNING)
    LOGGER.addHandler(handler)
    try:
        yield
    finally:
        LOGGER.removeHandler(handler)


@contextmanager
def _stopped_gently() -> Iterator[None]:
    """SIGTERM is taken as Ctrl-C, so that a scheduler's timeout still learns the outcome."""
    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            before = signal.signal(signal.SIGTERM, signal.default_int_handler)
            stack.callback(signal.signal, signal.SIGTERM, before)
        yield
