"""The `<package>_sandbox` fixture. pytest loads this by itself once the package is installed."""

from __future__ import annotations

from collections.abc import Iterator

import pytest

from . import Sandbox

_PACKAGE = __name__.split(".")[0]


@pytest.fixture(scope="session", name=f"_{_PACKAGE}_server")
def _server() -> Iterator[Sandbox]:
    with Sandbox() as sandbox:
        yield sandbox


@pytest.fixture(name=f"{_PACKAGE}_sandbox")
def _sandbox(request: pytest.FixtureRequest) -> Sandbox:
    """A running sandbox of every operator, in its starting state."""
    sandbox: Sandbox = request.getfixturevalue(f"_{_PACKAGE}_server")
    sandbox.reset()
    return sandbox
