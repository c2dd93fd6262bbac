"""Importing. A module apart, so that nothing is loaded before the clock starts."""

from importlib import import_module

from . import Work


def gridwire(_: str) -> Work:
    return lambda: import_module("gridwire.ftr")


def gridwire_with_client(_: str) -> Work:
    return lambda: import_module("gridwire.ftr").Client


def gridwire_help(_: str) -> Work:
    def show() -> None:
        import subprocess
        import sys

        subprocess.run(
            [sys.executable, "-m", "gridwire", "--help"], check=True, capture_output=True
        )

    return show


def dependencies(_: str) -> Work:
    return lambda: [import_module(name) for name in ("lxml.etree", "msgspec", "httpx2")]
