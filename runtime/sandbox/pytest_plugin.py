"""The `<package>_sandbox` fixture. pytest loads this by itself once the package is installed."""

from __future__ import annotations

from collections.abc import Iterator

import pytest

from . import Sandbox

_PACKAGE = __name__.split(".")[0]
_EXAMPLES = f"{_PACKAGE}_examples"


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addini(_EXAMPLES, "the sandbox's examples and recordings (default: specs, if it exists)")


@pytest.fixture(scope="session", name=f"_{_PACKAGE}_server")
def _server(pytestconfig: pytest.Config) -> Iterator[Sandbox]:
    named = pytestconfig.getini(_EXAMPLES)
    folder = pytestconfig.rootpath / (named or "specs")
    with Sandbox(examples=folder if named or folder.is_dir() else None) as sandbox:
        yield sandbox


@pytest.fixture(name=f"{_PACKAGE}_sandbox")
def _sandbox(request: pytest.FixtureRequest) -> Sandbox:
    """A running sandbox of every operator, in its starting state."""
    sandbox: Sandbox = request.getfixturevalue(f"_{_PACKAGE}_server")
    sandbox.reset()
    return sandbox
