"""A model-written API with each form of paging, and a server for it that can misbehave."""

import functools
import json
from urllib.parse import parse_qsl, urlsplit

from .tiny import generate, openapi


def operation(name, reply, **parameters):
    listed = [{"name": n, "in": "query", "schema": schema} for n, schema in parameters.items()]
    done = {"description": "Done", "content": {"application/json": {"schema": reply}}}
    return {
        f"/{name}": {"get": {"operationId": name, "parameters": listed, "responses": {"200": done}}}
    }


NUMBER, TEXT = {"type": "integer"}, {"type": "string"}
DAY, TIME = TEXT | {"format": "date"}, TEXT | {"format": "date-time"}
PAGE = {"$ref": "#/components/schemas/Page"}
BARE = {"type": "array", "items": {"$ref": "#/components/schemas/Price"}}
META = {"total": NUMBER, "totalPages": NUMBER, "nextCursor": TEXT, "next": TEXT}
SCHEMAS = {
    "Price": {"properties": {"id": NUMBER}},
    "Page": {"properties": {"data": BARE, "meta": {"properties": META}}},
}
PATHS = {
    **operation("numbered", PAGE, page=NUMBER, size=NUMBER),
    **operation("settled", PAGE, page=NUMBER, size=NUMBER),
    **operation("offsets", PAGE, offset=NUMBER, size=NUMBER),
    **operation("cursors", PAGE, cursor=TEXT, size=NUMBER),
    **operation("links", PAGE, size=NUMBER),
    **operation("headed", BARE, size=NUMBER),
    **operation("days", BARE, since=DAY, until=DAY),
    **operation("times", BARE, since=TIME, until=TIME, skip=NUMBER),
    **operation("hours", BARE, since=TIME, until=TIME),
    **operation("texts", BARE, since=TEXT, until=TEXT),
}
SETTINGS = """
[time]
zone = "America/Chicago"

[[pages]]
operations = ["numbered", "settled", "offsets", "cursors", "links"]
items = "data"
size = "size"
total = "meta.total"

[[pages]]
operations = ["numbered", "settled"]
page = "page"
total_pages = "meta.totalPages"

[[pages]]
operations = ["settled"]
stable = true

[[pages]]
operations = ["*"]
offset = "offset"

[[pages]]
operations = ["cursors"]
cursor = "cursor"
next = "meta.nextCursor"

[[pages]]
operations = ["links"]
next = "meta.next"

[[pages]]
operations = ["headed"]
next = "header Link"
total = "header X-Total-Count"

[[pages]]
operations = ["*"]
start = "since"
end = "until"
end_included = true
longest = "2d"

[[pages]]
operations = ["times"]
offset = "skip"
end_included = false
longest = "1d"

[[pages]]
operations = ["hours"]
longest = "24h"
"""


def document(paths=PATHS, schemas=SCHEMAS):
    return openapi(json.dumps(schemas), json.dumps(paths))


@functools.cache
def package(base):
    return generate(base / "paged", document(), SETTINGS)


def query_of(request):
    return dict(parse_qsl(urlsplit(request.target).query))


def as_json(body, status=200, headers=None):
    return (
        status,
        {"Content-Type": "application/json", **(headers or {})},
        json.dumps(body).encode(),
    )


class Prices:
    """Answers in every form at once. Each attribute is a way to misbehave."""

    def __init__(self, ids):
        self.ids = list(ids)
        self.cap = 1000
        self.counts_by_asked_size = False
        self.ignores_position = False
        self.stops_at = None
        self.highest_total = 1000
        self.tells = {"total", "totalPages"}
        self.before_reply = lambda number: None
        self.requests = 0

    def __call__(self, request):
        self.requests += 1
        self.before_reply(self.requests)
        query, path = query_of(request), urlsplit(request.target).path
        asked = int(query.get("size", 10))
        size = min(asked, self.cap)
        step = asked if self.counts_by_asked_size else size
        start = int(query.get("offset") or query.get("cursor") or 0)
        start = 0 if self.ignores_position else start + (int(query.get("page", 1)) - 1) * step
        data = [{"id": each} for each in self.ids[: self.stops_at][start : start + size]]
        total = min(len(self.ids), self.highest_total)
        totals = {"total": total, "totalPages": -(-total // step)}
        meta, headers = {name: totals[name] for name in self.tells}, {}
        if start + size < len(self.ids[: self.stops_at]):
            link = f"{path}?size={asked}&offset={start + size}"
            meta |= {"nextCursor": str(start + size), "next": link}
            headers["Link"] = f'<{path}>; rel="first", <{link}>; rel="next"'
        headers |= {"X-Total-Count": str(meta["total"])} if "total" in meta else {}
        return as_json(data if path == "/headed" else {"data": data, "meta": meta}, 200, headers)
