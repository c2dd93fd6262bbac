"""The `<package>_sandbox` fixture. pytest loads this by itself once the package is installed."""

from __future__ import annotations

import importlib
from collections.abc import Iterator

import pytest

from .base import BaseSandbox

_PACKAGE = __name__.split(".")[0]


@pytest.fixture(scope="session", name=f"_{_PACKAGE}_server")
def _server() -> Iterator[BaseSandbox]:
    with importlib.import_module(f"{_PACKAGE}.sandbox").Sandbox() as sandbox:
        yield sandbox


@pytest.fixture(name=f"{_PACKAGE}_sandbox")
def _sandbox(request: pytest.FixtureRequest) -> BaseSandbox:
    """A running sandbox of every operator, in its starting state."""
    sandbox: BaseSandbox = request.getfixturevalue(f"_{_PACKAGE}_server")
    sandbox.reset()
    return sandbox
