"""`call`, from its words to its exit code."""

from __future__ import annotations

import argparse
import logging
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, nullcontext

from ...errors import Error, InvalidMessage, UsageError
from ...http.audit.recorder import Recorder
from ...http.methods import plan_of
from ...logger import LOGGER
from ..output.destination import Destination, check_writable
from ..output.formats import writer_for
from ..terminal import PACKAGE, complain, say, suggestion
from . import preview, template
from .api import Api, Method, kebab
from .arguments import Arguments
from .connecting import connect
from .help import method_list, overview
from .options import MethodOptions
from .parser import parse
from .printing import RawPrinter, RowPrinter
from .progress import Meter
from .results import Observer, Results
from .sending import Exit, exit_code, send, silence
from .settings import Settings
from .submitting import Submission

_HELP = ("-h", "--help")


def call(apis: Sequence[str], words: Sequence[str]) -> int:
    try:
        with _warnings_shown(), _signals_as_interrupt():
            return int(_call(apis, list(words)))
    except InvalidMessage as error:
        complain("the input is invalid, and nothing was sent.")
        for line in (*error.faults, *getattr(error, "__notes__", [])):
            say(f"  {line}".replace("give it a tzinfo", "add an offset, such as -05:00 or Z"))
        return Exit.INVALID
    except Error as error:
        complain(error)
        return exit_code(error)
    except KeyboardInterrupt:
        say(f"\n{PACKAGE}: interrupted")
        return Exit.INTERRUPTED
    except BrokenPipeError:
        silence(sys.stdout)
        return Exit.READER_LEFT
    except OSError as error:
        complain(error)
        return Exit.FAILED


def _call(apis: Sequence[str], words: list[str]) -> Exit:
    if not words or words[0] in _HELP:
        print(overview(apis), flush=True)
        return Exit.SUCCESS
    if (name := words.pop(0)) not in apis:
        hint = suggestion(name, apis) or f"; there are {', '.join(apis)}"
        raise UsageError(f"there is no API {name.partition('=')[0]}{hint}")
    api = Api(name)
    if not words or words[0] in _HELP:
        print(method_list(api), flush=True)
        return Exit.SUCCESS
    methods = [api.method(words.pop(0).partition("=")[0])]
    if methods[0].takes_a_method and words and not words[0].startswith("-"):
        methods.append(api.method(words.pop(0)))
    options = MethodOptions(api, methods)
    given = parse(options, words)
    if methods[0].takes_a_method and len(methods) == 1:
        raise UsageError(f"name the method after {kebab(methods[0].name)}, before the options")
    if given.template:
        template.write_empty(options, given)
        return Exit.SUCCESS
    run = _dry_run if given.dry_run else _run
    return run(api, methods[0], Arguments(options, given), given)


def _dry_run(api: Api, method: Method, arguments: Arguments, given: argparse.Namespace) -> Exit:
    settings = Settings(given.profile, given.profiles)
    with connect(api, settings, arguments.values, logs_in=False, on_exchange=None) as client:
        with arguments.naming_rows():
            first = client.dry_run(arguments.bound(client))  # Makes every check.
        changes = api.additions.changes.get(method.name)
        requests = changes(client, **arguments.values) if changes else [first]
    shown = [preview.shown(api, each, arguments.values) for each in requests]
    Destination().write(b"\n".join(map(preview.as_text, shown)))
    if method.operation is None:
        say(f"Nothing was sent. {kebab(method.name)} may make other requests as well.")
    return Exit.SUCCESS


def _run(api: Api, method: Method, arguments: Arguments, given: argparse.Namespace) -> Exit:
    settings, name = Settings(given.profile, given.profiles), kebab(method.name)
    is_watcher = method.name in api.additions.watchers
    destination = Destination(given.output, is_live=is_watcher)
    writer = writer_for(given.format, destination, is_live=is_watcher)
    printer = (
        RawPrinter(destination) if writer is None else RowPrinter(api, method, writer, destination)
    )
    on_exchange = Recorder(given.record) if given.record else None
    with Submission(api, printer) as submission, ExitStack() as stack:
        client = stack.enter_context(
            connect(api, settings, arguments.values, logs_in=True, on_exchange=on_exchange)
        )
        bound = arguments.bound(client)
        if not method.is_iterator:
            with arguments.naming_rows():
                request = client.dry_run(bound)  # Makes every check.
        if not method.is_read_only:
            request = preview.shown(api, request, arguments.values)
            where = f"{request.method} {request.url}" if method.operation else settings.text("url")
            preview.announce(f"{name}: {where}", client, settings)
            if not given.yes:
                preview.show_arguments(api, arguments.values)
            if effects := api.additions.previews.get(method.name):
                preview.show_effects(api, effects(client, **arguments.values))
            if not given.yes:
                preview.confirm()
        describe = api.additions.side_effects.get(method.name)
        if describe and (effect := describe(**arguments.values)):
            preview.announce(f"{name} {effect}: {settings.text('url')}", client, settings)
            if preview.can_ask() and not given.yes:  # A service has nobody to ask, and must start.
                preview.confirm()
        meter = Meter(name, lambda: printer.rows)
        observers: list[Observer] = [printer.observe, meter.observe, submission.observe]
        for saved in arguments.saved:
            check_writable(saved.path)
            observers.append(saved.observe)
            stack.callback(saved.save)
        results, (_, plan) = Results(api, client, observers), plan_of(bound)
        # A recording needs the whole reply.
        may_stream = not (given.no_stream or given.record)
        parts = results.of(method, plan, is_live=is_watcher, may_stream=may_stream)
        progress = nullcontext() if given.quiet or is_watcher else meter.shown()
        if method.is_read_only:
            code = send(api, parts, printer, progress, is_watcher=is_watcher)
            if code in (Exit.FAILED, Exit.INVALID) and submission.may_have_effect:
                say(f"Before that, {name} had changed data, as it said at its start.")
                return Exit.PARTIAL
            return code
        submission.make(parts, progress)
    return submission.code


class _Warnings(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        if hasattr(record, "is_noted"):
            return  # The error's notes will say it.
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
def _signals_as_interrupt() -> Iterator[None]:
    """Treats a scheduler's timeout or a closed terminal as Ctrl-C, so that the outcome is told."""
    # Windows has no SIGHUP.
    numbers = [number for number in signal.Signals if number.name in ("SIGTERM", "SIGHUP")]

    def interrupt(*_: object) -> None:
        for number in numbers:  # They often come twice, and the second would cut the report short.
            signal.signal(number, signal.SIG_IGN)
        raise KeyboardInterrupt

    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            for number in numbers:
                stack.callback(signal.signal, number, before := signal.getsignal(number))
                if before != signal.SIG_IGN:  # As under nohup.
                    signal.signal(number, interrupt)
        yield
