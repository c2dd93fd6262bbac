"""A thousand seeded calls over all four operators, with one request in five failing."""

import random
from collections import Counter
from contextlib import ExitStack
from datetime import date
from functools import partial

import gridwire
from gridwire import ieso
from gridwire.sandbox import Failure
from support.clients import open_client

from .desks import Ieso, Pjm, Rte, Spp
from .stub import HTML, XML, fault

CALLS = 1000
FAILURES = [
    Failure.status(429, retry_after=2),
    Failure.status(503),
    Failure.status(502, after_work=True),
    Failure.drop(),
    Failure.drop(after_work=True),
    Failure.stall(0.001),
    Failure.stall(0.001, after_work=True),
    Failure.html_page(),
    Failure.html_page(after_work=True),
    Failure.status(403),
    Failure.status(302),
    Failure.status(307, after_work=True),
    *(
        Failure(gridwire.Response(status, headers, body.encode()), after_work)
        for after_work in (False, True)
        for status, headers, body in [
            (200, HTML, "<html><title>Single Sign-On: unexpected error</title></html>"),
            (200, XML, fault("Server")),
            (500, {"Content-Type": "application/problem+json"}, '{"title": "Crashed"}'),
        ]
    ),
]


class Saboteur:
    """Fails one request in five, by a seeded choice."""

    def __init__(self, sandbox):
        self._random, self._chosen = random.Random(5), None
        self.failed = Counter()
        # Never true: it is asked first about each request, and makes the choice.
        sandbox.fail_next(Failure.drop(), when=self._choose)
        for failure in FAILURES:
            sandbox.fail_next(failure, times=100, when=lambda _, f=failure: self._chosen is f)

    def _choose(self, request):
        self._chosen = self._random.choice(FAILURES) if self._random.random() < 0.2 else None
        self.failed[FAILURES.index(self._chosen) if self._chosen else None] += 1
        return False


def credentials_of(request):
    return [request.headers.get(name) for name in ("Cookie", "Authorization", "ws-auth-token")]


def kill_tokens(sandbox, desks):
    """From now on, each token that was used gets a refusal that does not say so."""
    dead = [
        credentials_of(request)
        for request in sandbox.requests[-100:]
        if any(credentials_of(request)) and not any(desk.is_login(request) for desk in desks)
    ]
    assert dead
    sandbox.fail_next(Failure.status(404), times=CALLS, when=lambda r: credentials_of(r) in dead)


def persistently(call):
    """The client repeats a read by itself, except after a reply that is not worth a retry."""
    for _ in range(20):
        try:
            return call()
        except gridwire.ReplyError:
            pass
    raise AssertionError("it never got through")


def test_no_record_is_lost_and_no_submit_is_duplicated(sandbox):
    pjm, dispatching, spp, rte = desks = [kind(sandbox) for kind in (Pjm, Ieso, Spp, Rte)]
    chance, cursor, watched = random.Random(4), ieso.Cursor(), set()
    taken, in_doubt, refused = ({desk: set() for desk in desks} for _ in range(3))
    days = {"eic_code": "17X123456789", "start": date(2020, 10, 25), "end": date(2020, 10, 27)}

    def submit(desk, client, number):
        try:
            desk.submit(client, number)
        except gridwire.OutcomeUnknown:
            in_doubt[desk].add(number)
        except gridwire.ReplyError:
            refused[desk].add(number)
        else:
            taken[desk].add(number)

    def check(desk, client):
        stored = persistently(lambda: desk.stored(client))
        assert len(stored) == len(set(stored))
        assert taken[desk] <= set(stored) <= taken[desk] | in_doubt[desk]
        return set(stored)

    def watch(client):
        persistently(
            lambda: watched.update(int(d.amount) for d in client.watch(cursor=cursor, polls=1))
        )

    def activations(client):
        return list(client.iter_activations(**days, eda_code="EDACODE2"))

    with ExitStack() as stack:
        options = {"retry": gridwire.Retry(attempts=12, max_wait=9999), "deadline": 99999}
        clients = {
            desk: [
                stack.enter_context(
                    open_client(flavour, desk.api, desk.url, auth=desk.login(), **options)
                )
                for flavour in ("sync", "async")
            ]
            for desk in desks
        }
        settled = activations(clients[rte][0])
        assert len(settled) == 2
        watch(clients[dispatching][0])
        saboteur, before = Saboteur(sandbox), len(sandbox.requests)
        for number in range(1, CALLS + 1):
            desk = chance.choice(desks)
            client, kind = chance.choice(clients[desk]), chance.random()
            if number % 250 == 0:
                sandbox.clock.advance(hours=2)  # Every token lapses.
            if number % 250 == 125:
                kill_tokens(sandbox, (pjm, dispatching, spp))
            if desk is rte:
                assert persistently(partial(activations, client)) == settled
            elif kind < 0.6:
                submit(desk, client, number)
            elif desk is dispatching and kind < 0.95:
                watch(client)
            elif kind < 0.95:
                assert persistently(partial(desk.read, client))
            else:
                check(desk, client)

        watch(clients[dispatching][0])
        assert watched == taken[dispatching] | in_doubt[dispatching] | refused[dispatching]
        for desk in (pjm, dispatching, spp):
            # Both kinds of unknown outcome occurred: with and without effect.
            assert set() < check(desk, clients[desk][0]) - taken[desk] < in_doubt[desk]

    requests = sandbox.requests[before:]
    assert 0.17 < 1 - saboteur.failed[None] / len(requests) < 0.23
    assert len(saboteur.failed) == len(FAILURES) + 1
    # A repeated answer to IESO would leave no trace, so look at the wire. A submit may come
    # again under a new token, after the old one was refused.
    submits = Counter(
        (r.body, r.headers.get("Cookie"), r.headers.get("Authorization"))
        for r in requests
        if any(desk.is_submit(r) for desk in (pjm, dispatching, spp))
    )
    assert set(submits.values()) == {1}
