"""The sync and the async client."""

from __future__ import annotations

from datetime import datetime

from ...extend import Flow, Stream, methods
from .. import _client, models
from .answers import answer
from .conventions import IesoConventions
from .cursor import Cursor
from .login import log_in
from .search import page_through
from .watcher import watch


class Client(_client.Client):
    """IESO Dispatch Service. One client can be shared between threads.

    If IESO confirms or answers only some of a call's instructions, it raises `PartialSuccess`.
    """

    _conventions = IesoConventions

    @methods.blocking
    def login(self, *, username: str, password: str) -> Flow[models.LoginResponse]:
        """A token and the user's roles. With `auth=PasswordLogin(...)`, no call needs this."""
        request = models.LoginRequest(username=username, password=password)
        return log_in(self._session, request)

    @methods.iterator
    def iter_dispatches(
        self, *, filters: models.Filters | None = None, page_size: int = 500
    ) -> Stream[models.DispatchInstruction]:
        """Each matching instruction once, fetched in pages. It confirms no receipt."""
        return page_through(self._session, filters, page_size)

    @methods.iterator
    def watch(
        self,
        *,
        cursor: Cursor | None = None,
        filters: models.Filters | None = None,
        interval: float = 5.0,
        polls: int | None = None,
        confirm: bool = True,
    ) -> Stream[models.DispatchInstruction]:
        """Each new or changed instruction, at least once. It never accepts or rejects one.

        An instruction counts as taken when your loop asks for the next. Only then is its receipt
        confirmed and the cursor moved.

        Args:
            cursor: Where to go on from. Without one, it starts with what awaits an answer.
            filters: Which instructions to watch. Keep them the same for one cursor.
            interval: Seconds between polls.
            polls: Stop after so many. None goes on for ever.
            confirm: False confirms nothing, as a user with the Viewer role must.
        """
        return watch(self._session, cursor, filters, interval, polls, confirm)

    @methods.blocking
    def accept(
        self, dispatch: models.DispatchInstruction | str, *, alt_sync_time: datetime | None = None
    ) -> Flow[models.DispatchActionResponseRow]:
        """Confirm receipt of an instruction, given itself or its message id, and accept it."""
        return answer(self._session, dispatch, models.DispatchActionType.ACCEPT, alt_sync_time)

    @methods.blocking
    def reject(
        self, dispatch: models.DispatchInstruction | str, *, alt_sync_time: datetime | None = None
    ) -> Flow[models.DispatchActionResponseRow]:
        """Confirm receipt of an instruction, given itself or its message id, and reject it."""
        return answer(self._session, dispatch, models.DispatchActionType.REJECT, alt_sync_time)


class AsyncClient(_client.AsyncClient):
    """IESO Dispatch Service. One client can be shared between tasks."""

    _conventions = IesoConventions

    login = methods.awaited(Client.login)
    iter_dispatches = methods.async_iterator(Client.iter_dispatches)
    watch = methods.async_iterator(Client.watch)
    accept = methods.awaited(Client.accept)
    reject = methods.awaited(Client.reject)
