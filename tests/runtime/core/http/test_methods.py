"""A client's method can hand over its call, and is otherwise an ordinary method."""

import inspect
from functools import partial, wraps
from unittest import mock

import pytest

import gridwire
from gridwire import ftr


def test_a_dry_run_takes_a_partial_but_no_wrapped_method(stub):
    class Logged(ftr.Client):
        @wraps(ftr.Client.submit_portfolio)
        def submit_portfolio(self, **arguments):
            return super().submit_portfolio(**arguments)

    with Logged(stub.url) as client:
        method = super(Logged, client).submit_portfolio
        assert b'name="A"' in client.dry_run(partial(method, name="A")).body
        with pytest.raises(gridwire.UsageError, match="was not run"):
            client.dry_run(client.submit_portfolio, name="A")
    assert stub.calls == []


@pytest.mark.parametrize("kind", [ftr.Client, ftr.AsyncClient])
def test_a_method_shows_its_arguments_result_and_documentation(kind):
    method = kind.query_cleared_ftrs
    assert inspect.signature(method).return_annotation == "models.ClearedFtrs"
    assert inspect.iscoroutinefunction(method) == (kind is ftr.AsyncClient)
    assert "market:" in method.__doc__
    with pytest.raises(TypeError, match="market"):
        mock.create_autospec(kind, instance=True).query_cleared_ftrs()
