"""The `sandbox` command."""

from __future__ import annotations

import argparse
import signal
import time
from contextlib import suppress
from datetime import datetime

from ..core.command.main import Commands
from ..core.sandbox.operator import DEMO
from . import Sandbox


def add_command(commands: Commands) -> None:
    summary = "serve a stand-in for each operator, until interrupted"
    command = commands.add_parser("sandbox", help=summary, description=summary)
    command.add_argument(
        "--port", type=int, default=8000, metavar="N", help="default: 8000; 0 takes a free one"
    )
    command.add_argument("--host", default="127.0.0.1", help="default: 127.0.0.1")
    command.add_argument(
        "--tls", action="store_true", help="serve HTTPS and demand a client certificate"
    )
    command.add_argument(
        "--now",
        type=datetime.fromisoformat,
        metavar="TIME",
        help="stop the clock, e.g. at 2026-03-08T12:00:00Z",
    )
    command.add_argument(
        "--lenient",
        action="store_true",
        help="turn off the window and completeness checks, so that canned proposals are accepted",
    )
    command.add_argument(
        "--examples", metavar="DIR", help="answer with the examples and recordings in this folder"
    )
    command.set_defaults(run=_serve)


def _serve(_package: str, options: argparse.Namespace) -> int:
    names = "port", "host", "tls", "now", "lenient", "examples"
    settings = {name: getattr(options, name) for name in names}
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # Nobody can read the requests here, and they would fill the memory.
    with suppress(KeyboardInterrupt), Sandbox(**settings, keep_requests=False) as sandbox:
        print(sandbox._summary())
        if files := sandbox.certificates:
            print(
                f"CA      {files.ca}\nclient  {files.pem}, or {files.pkcs12} with password {DEMO}"
            )
        print(f"Serving at {sandbox.url}. Ctrl-C stops it.", flush=True)
        while True:
            time.sleep(3600)
    return 0
