import csv
import io
import json
import os
import sys
from dataclasses import dataclass
from datetime import UTC, datetime
from decimal import Decimal

import pytest

from gridwire.__main__ import main

DEMO = {"user": "demo", "password": "demo"}
LOGINS = {"ftr": DEMO, "ieso": DEMO, "trolie": {"token": "demo"}, "bob": {}}


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def rows(self):
        return list(csv.DictReader(io.StringIO(self.out)))

    @property
    def json(self):
        return json.loads(self.out, parse_float=Decimal)


@pytest.fixture
def command(capsysbinary, monkeypatch, tmp_path):
    """`command("ftr", "query-messages", url=...)`. Each keyword is an environment variable."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))
    monkeypatch.setenv("COLUMNS", "100")
    for name in [name for name in os.environ if name.startswith("GRIDWIRE_")]:
        monkeypatch.delenv(name)

    def run(*words, stdin=b"", main=main, **settings):
        prefix = main.__module__.partition(".")[0]
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
            for name, value in settings.items():
                patch.setenv(f"{prefix}_{name}".upper(), str(value))
            try:
                code = main(["call", *map(str, words)])
            except SystemExit as stop:
                code = stop.code
        return Run(code, *(data.decode() for data in capsysbinary.readouterr()))

    return run


@pytest.fixture
def sandbox(sandbox):
    """On a day of PJM's examples: August2002 is open, and July2002 has cleared."""
    sandbox.clock.set(datetime(2002, 7, 22, 16, tzinfo=UTC))
    return sandbox


@pytest.fixture
def call(command, sandbox):
    """The command, logged in to the sandbox."""

    def run(api, *words, **options):
        return command(api, *words, **{"url": getattr(sandbox, api).url} | LOGINS[api] | options)

    return run


@pytest.fixture
def write(tmp_path):
    def make(name, text):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
        return name

    return make
