"""The settings that `add` guesses from a schema's names: brackets in queries, and paging."""

from __future__ import annotations

import glob
import re
from collections.abc import Iterable, Mapping

import tomlkit

from .. import ir
from ..read.paging import members_of, reply_of, takes

# In lower case, and without punctuation. The likelier name comes first.
_USUAL = {
    "page": ("page", "pagenumber", "pageno", "pagenum", "pageindex"),
    "offset": ("offset", "skip"),
    "cursor": ("cursor", "pagetoken", "nexttoken", "continuationtoken", "after"),
    "size": ("size", "pagesize", "perpage", "limit", "length", "top"),
    "items": ("data", "results", "items", "records", "value"),
    "total": ("totalrecords", "totalelements", "totalcount", "totalitems", "totalresults", "total"),
    "total_pages": ("totalpages", "pagecount"),
    "token": ("nextcursor", "nextpagetoken", "nexttoken", "continuationtoken"),
    "next": ("next", "nextlink", "nexturl", "nextpageurl", "odatanextlink"),
}
_NOTE = "# Guessed from the schema's names. Check it against the operator's guide."


def guessed_brackets(api: ir.Api) -> list[str]:
    """The query's lists and objects, in each operation that has a filter of any members."""
    names: set[str] = set()
    for operation in api.rest_operations:
        plain = [p for p in operation.parameters if (p.location, p.style) == ("query", "form")]
        types = {p.name: api.resolve(p.type) for p in plain if p.explode}
        if ir.MapOf(ir.Anything()) in map(types.get, ("facets", "filter", "filters")):
            names |= {
                name
                for name, type_ in types.items()
                if isinstance(type_, ir.MapOf | ir.ListOf) or api.record(type_)
            }
    return sorted(name for name in names if "[" not in name)


def guessed_pages(api: ir.Api) -> str:
    """The `[[pages]]` tables as text, and `[replies]` if their items are rows of bare values."""
    reading = [operation for operation in api.rest_operations if operation.method == "GET"]
    guesses = {o.name: guess for o in reading if (guess := _guess(api, o))}
    text = ""
    for guess in {str(guess): guess for guess in guesses.values()}.values():
        names = [name for name, own in guesses.items() if own == guess]
        is_general = names == [o.name for o in reading if takes(api, o, guess)]
        patterns = tomlkit.item(["*"] if is_general else [glob.escape(name) for name in names])
        table = {"operations": patterns.multiline(len(patterns) > 1), **guess}
        text += _noted({"pages": [table]})
    for operation in (o for o in reading if o.name in guesses):
        if _is_table(api, operation, rows := str(guesses[operation.name].get("items", ""))):
            layout = tomlkit.inline_table().add("columns", "fields.name").add("rows", rows)
            return text + _noted({"replies": {"table": layout}})
    return text


def _noted(table: Mapping[str, object]) -> str:
    """The note is below the heading, since a setting that is added later goes just above that."""
    return "\n" + tomlkit.dumps(table).replace("\n", f"\n{_NOTE}\n", 1)


def _guess(api: ir.Api, operation: ir.RestOperation) -> dict[str, str | int] | None:
    reply = reply_of(operation)
    if reply is None:
        return None
    places = _places(api, reply)
    items = "" if isinstance(api.resolve(reply), ir.ListOf) else _items(places)
    if items is None:
        return None
    query = {p.name: p for p in operation.parameters if p.location == "query"}
    found = {
        key: _usual(key, (name for name in query if takes(api, operation, {key: name})))
        for key in ("page", "offset", "cursor", "size")
    }
    values = [path for path, type_ in places.items() if isinstance(type_, ir.Scalar)]
    values += [f"header {h.name}" for reply in operation.successes for h in reply.headers]
    texts = [path for path in values if getattr(places.get(path), "kind", None) is ir.Kind.TEXT]
    guess: dict[str, str | int]
    if page := found["page"]:
        guess = {"page": page, "first_page": _first_page(api, query[page])}
        guess["total_pages"] = _usual("total_pages", values)
    elif found["offset"]:
        guess = {"offset": found["offset"]}
    elif found["cursor"] and (token := _usual("token", values)):
        guess = {"cursor": found["cursor"], "next": token}
    elif link := _usual("next", texts) or ("header Link" if "header Link" in values else ""):
        guess = {"next": link}
    else:
        return None
    guess |= {"size": found["size"], "items": items, "total": _usual("total", values)}
    return {key: value for key, value in guess.items() if value != ""}


def _places(api: ir.Api, reply: ir.Type) -> dict[str, ir.Type]:
    """The reply's members and theirs, by their paths."""
    top = members_of(api, reply)
    below = {f"{a}.{b}": type_ for a in top for b, type_ in members_of(api, top[a]).items()}
    return top | below


def _usual(key: str, paths: Iterable[str]) -> str:
    """The first path that ends in a usual name for a setting."""
    by_name: dict[str, str] = {}
    for path in paths:
        name = path.removeprefix("header X-").removeprefix("header ").rpartition(".")[2]
        by_name.setdefault(re.sub("[^a-z]", "", name.lower()), path)
    return next((by_name[name] for name in _USUAL[key] if name in by_name), "")


def _items(places: Mapping[str, ir.Type]) -> str | None:
    lists = [path for path, type_ in places.items() if isinstance(type_, ir.ListOf)]
    untyped = [path for path, t in places.items() if t in (ir.Anything(), ir.MapOf(ir.Anything()))]
    others = [path for path in lists if not path.endswith(("links", "errors", "warnings"))]
    others = [path for path in others if path.startswith("data.")] or others
    return _usual("items", lists + untyped) or (others[0] if len(others) == 1 else None)


def _first_page(api: ir.Api, page: ir.Parameter) -> int:
    minimum = getattr(api.innermost(page.type), "minimum", None)
    return 0 if page.default == "0" or (page.default is None and minimum == 0) else 1


def _is_table(api: ir.Api, operation: ir.RestOperation, items: str) -> bool:
    """Whether a list of named fields stands beside items that have no names of their own."""
    members = members_of(api, reply_of(operation) or ir.Anything())
    fields = members.get("fields")
    if not isinstance(fields, ir.ListOf) or "name" not in members_of(api, fields.item):
        return False
    return items in members and not api.record(api.innermost(members[items]))
