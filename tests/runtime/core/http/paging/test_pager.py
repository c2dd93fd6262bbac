"""A generated iterator gives every item once, or raises."""

import random

import httpx2
import pytest

from support.canned import CannedServer, Seen
from support.paged import Prices, as_json, query_of
from support.tiny import assert_passes_mypy

FORMS = ["numbered", "offsets", "cursors", "links", "headed"]
WAYS = ["cap", "ignores", "stops", "appends", "inserts", "deletes", "replaces", "rolls", "shuffles"]


def read(tiny, respond, form, **arguments):
    """The ids that came, and the error after them. Without a socket, for speed."""

    def handle(request):
        status, headers, body = respond(Seen("GET", request.url.raw_path.decode(), {}, b""))
        return httpx2.Response(status, headers=headers, stream=httpx2.ByteStream(body))

    http, ids = httpx2.Client(transport=httpx2.MockTransport(handle)), []
    with tiny.api.Client("http://127.0.0.1", http_client=http) as client:
        try:
            ids.extend(price.id for price in getattr(client, f"iter_{form}")(**arguments))
        except tiny.package.UnreadableReply as error:
            return ids, str(error)
    return ids, None


@pytest.mark.parametrize("form", FORMS)
def test_both_clients_read_every_page(tiny, server, connect, form):
    server.respond = Prices(range(25))
    found = getattr(connect(tiny.api, server.url), f"iter_{form}")(size=10)
    assert list(found) == [tiny.api.Price(id=n) for n in range(25)]
    assert len(server.seen) == (3 if form == "offsets" else 5)


def test_pages_that_are_declared_stable_are_read_once(tiny):
    stub = Prices(range(25))
    assert read(tiny, stub, "settled") == (list(range(25)), None)
    assert stub.requests == 3


def test_the_iterators_are_typed(tiny):
    use = "from .api import Client, Price\nprice: Price = next(Client('').iter_links())\n"
    use += "text: str = next(Client('').iter_links())  # type: ignore[assignment]\n"
    (tiny.folder / "out/src" / tiny.package.__name__ / "use.py").write_text(use)
    assert_passes_mypy(tiny)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("seed", range(4))
def test_every_item_comes_once_or_it_raises(tiny, form, seed):
    for trial in range(80):
        dice = random.Random(f"{seed} {trial}")
        stub = Prices(range(dice.choice([0, 1, 10, 20, dice.randrange(60)])))
        lasting, stub.cap = set(stub.ids), dice.choice([1, 2, 7, 1000])
        way = dice.choice(WAYS)
        # Without a total, a server that stops short looks like one that has no more.
        if way != "stops":
            stub.tells = dice.choice([set(), {"total"}, {"totalPages"}, stub.tells])
        stub.ignores_position = way == "ignores"
        stub.stops_at = dice.randrange(60) if way == "stops" else None
        when = dice.randrange(2, 9)

        def change(number, stub=stub, way=way, dice=dice, when=when, lasting=lasting):
            for new in range(100, 100 + dice.randrange(1, 12)) if number == when else ():
                if way in ("deletes", "replaces", "rolls") and stub.ids:
                    place = 0 if way == "rolls" else dice.randrange(len(stub.ids))
                    lasting.discard(stub.ids.pop(place))
                if way in ("appends", "rolls"):
                    stub.ids.append(new)
                elif way in ("inserts", "replaces"):
                    stub.ids.insert(dice.randint(0, len(stub.ids)), new)
            if way == "shuffles" and number == when:
                stub.ids.insert(0, stub.ids.pop())

        stub.before_reply = change
        ids, error = read(tiny, stub, form, size=dice.choice([1, 2, 3, 10, 50]))
        story = f"trial {trial}, {way}: {ids}, {error}"
        assert len(set(ids)) == len(ids), story
        assert error or lasting <= set(ids), story
        assert not error or way != "cap", story


@pytest.mark.parametrize("form", FORMS)
def test_what_came_is_handed_over_before_a_shortfall(tiny, form):
    stub = Prices(range(50))
    stub.stops_at = 25
    ids, error = read(tiny, stub, form)
    assert ids == list(range(25))
    assert "25" in error


@pytest.mark.parametrize("form", ["numbered", "offsets"])
@pytest.mark.parametrize("total", [10, 19, 20])
@pytest.mark.parametrize("tells", [{"total"}, {"total", "totalPages"}])
def test_a_total_that_is_only_a_cap_is_no_end(tiny, form, total, tells):
    stub = Prices(range(35))
    stub.tells, stub.highest_total = tells, total
    ids, error = read(tiny, stub, form, size=10)
    assert ids == list(range(len(ids) if error else 35))
    assert not error or f"more follows the {len(ids)} records" in error


def test_an_outage_does_not_confirm_the_end(tiny, server):
    stub, ids = Prices(range(35)), []
    stub.highest_total = 20
    server.respond = lambda seen: as_json({}, 503) if "page=3" in seen.target else stub(seen)
    client = tiny.api.Client(server.url, retry=tiny.package.Retry(attempts=1))
    with client, pytest.raises(tiny.package.Refused, match="503"):
        ids.extend(price.id for price in client.iter_numbered())
    assert ids == list(range(20))


@pytest.mark.parametrize("form", FORMS)
def test_items_that_are_added_at_the_end_are_no_error(tiny, form):
    stub = Prices(range(25))
    stub.before_reply = lambda number: number == 2 and stub.ids.append(25)
    assert read(tiny, stub, form) == (list(range(26)), None)


@pytest.mark.parametrize("form", FORMS)
def test_equal_items_on_two_pages_both_come(tiny, form):
    ids = [*range(10), 9, 9, *range(10, 20)]
    assert read(tiny, Prices(ids), form) == (ids, None)


@pytest.mark.parametrize("form", FORMS)
def test_an_unreadable_item_costs_no_other(tiny, form):
    ids, error = read(tiny, Prices("x" if n in (3, 9, 18) else n for n in range(25)), form)
    assert ids == [n for n in range(25) if n not in (3, 9, 18)]
    assert "[3].id" in error


@pytest.mark.parametrize("form", FORMS)
def test_a_shift_that_leaves_the_total_alone_is_noticed(tiny, form):
    stub = Prices(range(25))
    stub.before_reply = lambda number: number == 2 and stub.ids.append(stub.ids.pop(0) + 100)
    ids, error = read(tiny, stub, form)
    assert (ids, "moved" in error) == (list(range(10)), True)


def test_a_shift_that_is_undone_before_the_second_look_is_noticed(tiny):
    stub = Prices(range(35))
    changes = {4: lambda: stub.ids.pop(0), 5: lambda: stub.ids.insert(0, 100)}
    stub.before_reply = lambda number: changes.get(number, list)()
    ids, error = read(tiny, stub, "numbered")
    assert (ids, "moved" in error) == (list(range(20)), True)


def test_pages_that_are_cut_but_counted_whole_lose_nothing_in_silence(tiny):
    stub = Prices(range(25))
    stub.cap, stub.counts_by_asked_size = 4, True
    assert "of 25" in read(tiny, stub, "numbered", size=10)[1]
    stub.tells = set()
    assert read(tiny, stub, "numbered", size=10) == (list(range(25)), None)


def test_an_empty_page_with_a_cursor_is_not_the_end(tiny):
    pages = {None: ([1], "a"), "a": ([], "b"), "b": ([2], "c"), "c": ([], "c")}

    def respond(request):
        ids, cursor = pages.pop(query_of(request).get("cursor"))  # Each is good for one use.
        return as_json({"data": [{"id": n} for n in ids], "meta": {"nextCursor": cursor}})

    assert read(tiny, respond, "cursors") == ([1, 2], None)


def test_a_link_to_another_origin_is_not_followed(tiny, server):
    with CannedServer() as other:
        for link in (other.url, other.url.removeprefix("http:"), server.url.replace("p:", "ps:")):
            page = {"data": [{"id": 1}], "meta": {"next": f"{link}/links"}}
            server.respond, ids = lambda _, page=page: as_json(page), []
            client = tiny.api.Client(server.url, auth=tiny.package.BearerAuth("secret-token"))
            with client, pytest.raises(tiny.package.UnreadableReply, match="another origin"):
                ids.extend(price.id for price in client.iter_links())
            assert (ids, other.seen) == ([1], [])


def test_a_key_that_a_link_repeats_is_sent_once(tiny, server):
    def respond(request):
        number = int(query_of(request).get("n", 1))
        more = {"next": f"{request.target}&n={number + 1}"} if number < 3 else {}
        return as_json({"data": [{"id": number}], "meta": more})

    server.respond = respond
    auth = tiny.package.ApiKeyAuth("secret-key", "key", "query")
    with tiny.api.Client(server.url, auth=auth) as client:
        assert len(list(client.iter_links())) == 3
    assert {seen.target.count("key=") for seen in server.seen} == {1}


def test_a_page_is_fetched_only_when_it_is_needed(tiny, server):
    server.respond = Prices(range(25))
    with tiny.api.Client(server.url) as client:
        assert client.dry_run(client.iter_numbered).url.endswith("/numbered?page=1")
        next(client.iter_numbered())
    assert len(server.seen) == 1


def test_an_iterators_own_error_shows_no_secret_of_the_reply(tiny, server):
    page = {"data": [{"id": 1}], "meta": {"total": 9, "next": "/links?k=horse-pin"}}
    server.respond = lambda _: as_json(page, 200, {"Set-Cookie": "session=horse-pin"})
    auth = tiny.package.ApiKeyAuth("horse-pin", "k", "query")
    client = tiny.api.Client(server.url, auth=auth)
    with client, pytest.raises(tiny.package.UnreadableReply, match="same page") as raised:
        list(client.iter_links())
    assert "horse" not in f"{raised.value.body} {dict(raised.value.headers)}"


def test_a_count_of_pages_that_falls_shows_that_items_moved(tiny):
    stub = Prices(range(21))
    stub.tells = {"totalPages"}
    stub.before_reply = lambda number: number == 2 and stub.ids.pop(0)
    ids, error = read(tiny, stub, "numbered")
    assert ids == list(range(10)) and "moved" in error


@pytest.mark.parametrize("status", [200, 404])
def test_an_empty_page_before_the_end_is_noticed_without_a_total(tiny, status):
    def respond(request):
        ids = {"1": [1, 2], "2": [], "3": [5]}[query_of(request)["page"]]
        return as_json({"data": [{"id": n} for n in ids]}, status if ids == [5] else 200)

    ids, error = read(tiny, respond, "numbered")
    assert ids == [1, 2]
    assert "an empty page came before the end" in error if status == 200 else error is None


@pytest.mark.parametrize("form", ["numbered", "offsets"])
def test_an_error_in_place_of_a_later_page_is_not_the_end(tiny, form):
    stub, seen = Prices(range(25)), []
    stub.tells = set()

    def respond(request):
        seen.append(request)
        return stub(request) if len(seen) == 1 else as_json({"data": None, "error": "busy"})

    ids, error = read(tiny, respond, form, size=10)
    assert ids == list(range(10))
    assert "it has no items, but has error" in error
