"""Lets one test drive the sync and the async client alike."""

import asyncio
import inspect
from contextlib import contextmanager


class Blocking:
    """An `AsyncClient` whose methods can be called, and whose iterators looped over, as sync."""

    def __init__(self, client, runner):
        self.client = client
        self._runner = runner

    def __getattr__(self, name):
        member = getattr(self.client, name)
        if not callable(member):
            return member

        def call(*args, **kwargs):
            result = member(*(getattr(a, "unwrapped", a) for a in args), **kwargs)
            if hasattr(result, "__anext__"):
                return self._iterate(result)
            return self._wait(result) if inspect.isawaitable(result) else result

        call.unwrapped = member
        return call

    def _wait(self, awaitable):
        return self._runner.get_loop().run_until_complete(awaitable)

    def _iterate(self, iterator):
        while True:
            try:
                yield self._wait(anext(iterator))
            except StopAsyncIteration:
                return


@contextmanager
def open_client(flavour, api, *args, **kwargs):
    if flavour == "sync":
        with api.Client(*args, **kwargs) as client:
            yield client
        return
    with asyncio.Runner() as runner:
        client = Blocking(api.AsyncClient(*args, **kwargs), runner)
        try:
            yield client
        finally:
            client.aclose()
