"""A client's method can hand over its call, and is otherwise an ordinary method."""

import inspect
from functools import partial, wraps
from unittest import mock

import pytest

from gridwire import ftr


def test_a_dry_run_of_a_wrapped_method_sends_nothing(stub):
    class Logged(ftr.Client):
        @wraps(ftr.Client.submit_portfolio)
        def submit_portfolio(self, **arguments):
            return super().submit_portfolio(**arguments)

    with ftr.Client(stub.url) as client, Logged(stub.url) as logged:
        assert b'name="A"' in client.dry_run(partial(client.submit_portfolio, name="A")).body
        for function in (logged.submit_portfolio, lambda name: client.submit_portfolio(name=name)):
            assert b'name="A"' in client.dry_run(function, name="A").body
    assert stub.calls == []


@pytest.mark.parametrize("kind", [ftr.Client, ftr.AsyncClient])
def test_a_method_shows_its_arguments_result_and_documentation(kind):
    method = kind.query_cleared_ftrs
    assert inspect.signature(method).return_annotation == "models.ClearedFtrs"
    assert inspect.iscoroutinefunction(method) == (kind is ftr.AsyncClient)
    assert "market:" in method.__doc__
    with pytest.raises(TypeError, match="market"):
        mock.create_autospec(kind, instance=True).query_cleared_ftrs()
