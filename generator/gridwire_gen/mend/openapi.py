"""The overlay and the settings with which an OpenAPI document fits its recorded replies."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import groupby
from operator import itemgetter
from pathlib import Path

import msgspec
import tomlkit
from tomlkit.items import InlineTable

from ..errors import InputError, printable
from ..inputs.config import ApiConfig
from ..inputs.text_files import read_text
from ..inputs.toml_file import editable_list
from ..read.openapi import with_overlays
from ..read.openapi.media_types import essence, is_json
from ..read.openapi.references import name_in
from ..read.sources import Sources
from ..verify.report import Verdict
from ..verify.round_trip import documented_reply
from .draft import Node, Seen, actions, copy_of, explain, referred
from .fitting import Fitter
from .sending import keep_what_is_sent

_DECODER = msgspec.json.Decoder(float_hook=Decimal)
_ENCODER = msgspec.json.Encoder(decimal_format="number")


@dataclass
class _Body:
    """The body of a documented reply, and what was recorded for it."""

    holder: Node
    name: str
    """The name of its schema, if the reply is a success that `wrapped` would apply to."""
    seen: list[Seen] = field(default_factory=list)


def corrections(verdict: Verdict) -> tuple[dict[Path, str], list[str]]:
    """The new text of each file that changes, and the lines that say what was done."""
    config = verdict.named.config
    old = copy_of(with_overlays(config, Sources(config)))
    new = copy_of(old)
    aliases = {a: f.name for r in verdict.named.api.records for f in r.fields for a in f.aliases}
    fitter, bodies = Fitter(new, aliases), _bodies(verdict, new)
    named = [(b.name, each) for b in bodies if b.name for each in b.seen]
    if len(dict(named)) > 1 and all(_only_member(each.value) == name for name, each in named):
        fitter.settings["wrapped"] = True, named[0][1].file
    is_wrapped = "wrapped" in fitter.settings or config.replies.wrapped
    implied = [(b, b.holder["schema"]) for b in bodies if b.name and is_wrapped]
    for body in bodies:
        _wrap(body, fitter, body.name if is_wrapped else "")
    # Twice, because a type that is inferred from one operation's replies must fit the others'.
    for body in bodies * 2:
        fitter.fit(body.holder["schema"], body.seen)
    unchanged = [(body, copy_of(schema)) for body, schema in implied]
    kept = keep_what_is_sent(old, new, [body.holder for body in bodies])
    for body, schema in unchanged:
        if body.holder["schema"] == _wrapper(body.name, schema):
            body.holder["schema"] = schema
    settings = {k: v for k, v in fitter.settings.items() if not getattr(config.replies, k)}
    found = list(actions(old, new))
    said = [f"set [replies] {key} ({file})" for key, (_, file) in settings.items()]
    # The removals before an update are part of the same correction.
    for description, steps in groupby(found, itemgetter("description")):
        targets = {step["target"]: "update" in step for step in steps}
        said += [f"{t}: {description}" for t in [*filter(targets.get, targets)] or targets]
    said += [f"left {name}: it is also sent, under a discriminator" for name in kept]
    return _texts(config, found, settings), said


def _bodies(verdict: Verdict, document: Node) -> list[_Body]:
    bodies: dict[int, _Body] = {}
    for operation in verdict.named.api.rest_operations:
        own = [o.example for o in verdict.outcomes if o.example.operation == operation.name]
        own = [example for example in own if example.role in ("reply", "error")]
        described = document["paths"].get(operation.path, {}).get(operation.method.lower(), {})
        for reply in operation.replies:
            holders = dict(_holders(document, described.get("responses", {}).get(reply.status, {})))
            for holder in holders.values():
                is_named = reply in operation.successes and "$ref" in holder["schema"]
                name = name_in(holder["schema"]["$ref"]) if is_named else ""
                bodies.setdefault(id(holder), _Body(holder, name))
            for example in (e for e in own if holders and documented_reply(operation, e) is reply):
                given, file = example.media_type or "", example.position.file
                alike = [h for name, h in holders.items() if essence(name) == essence(given)]
                holder = holders.get(given) or [*alike, *holders.values()][0]
                # What is no JSON stays among the differences.
                with contextlib.suppress(InputError, msgspec.DecodeError):
                    if example.data and not example.beyond_schema and is_json(given or "/json"):
                        shown = Path(os.path.relpath(file, verdict.named.config.folder)).as_posix()
                        bodies[id(holder)].seen.append(
                            Seen(_DECODER.decode(read_text(file)), shown)
                        )
    return list(bodies.values())


def _holders(document: Node, response: Node) -> Iterator[tuple[str, Node]]:
    """The node that holds each JSON body's schema, by media type. In Swagger it is the response."""
    response = referred(document, response) or response
    for media_type, holder in (response.get("content") or {"*/*": response}).items():
        is_read = is_json(media_type) or "*" in media_type
        if is_read and holder and isinstance(holder.get("schema"), dict):
            yield media_type, holder


def _only_member(value: object) -> str | None:
    return next(iter(value)) if isinstance(value, dict) and len(value) == 1 else None


def _wrapper(member: str, schema: Node) -> Node:
    return {"type": "object", "required": [member], "properties": {member: schema}}


def _wrap(body: _Body, fitter: Fitter, implied: str) -> None:
    """Put the body's schema inside the member that its replies come in, if they come in one."""
    schema = body.holder["schema"]
    known = fitter.names(schema).union(
        *(fitter.names(p.get("items")) for p in fitter.parts(schema))
    )

    def is_wrapper(name: str, inner: object) -> bool:
        is_like = isinstance(inner, dict) and bool(inner.keys() & known)
        is_list = (
            isinstance(inner, list) and not fitter.takes(schema, {}) and fitter.takes(schema, [])
        )
        return name not in known and (name == body.name or is_like or is_list)

    found = (n for s in body.seen if (n := _only_member(s.value)) and is_wrapper(n, s.value[n]))
    if not (member := next(found, implied)):
        return
    bare = [s for s in body.seen if not (isinstance(s.value, dict) and member in s.value)]
    options = [_wrapper(member, copy_of(schema))] if len(bare) < len(body.seen) or not bare else []
    options += [{"allOf": [copy_of(schema)]}] if bare else []
    body.holder["schema"] = options[0] if len(options) == 1 else {"anyOf": options}
    if bare or member != implied:
        why = f"it comes {'with or without' if bare else 'inside'} the member {member}"
        explain(body.holder["schema"], why, (bare or body.seen)[0].file)


def _texts(
    config: ApiConfig, found: list[Node], settings: dict[str, tuple[object, str]]
) -> dict[Path, str]:
    texts, toml = {}, tomlkit.parse(read_text(config.file))
    if found:
        # The actions were worked out after all the overlays, so they go into the last.
        file = config.overlays[-1] if config.overlays else config.file
        if file.match("mended*.json") and file.parent == config.folder:
            overlay = _DECODER.decode(read_text(file))
        else:
            file = config.folder / "mended.json"
            while os.path.lexists(file):
                file = file.with_stem(f"{file.stem}-more")
            info = {"title": "What recorded replies showed", "version": "1"}
            overlay = {"overlay": "1.0.0", "info": info, "actions": []}
            editable_list(toml, "overlays").append(file.name)
        overlay["actions"] += found
        texts[file] = msgspec.json.format(_ENCODER.encode(overlay)).decode() + "\n"
    for key, (value, shown) in settings.items():
        if isinstance(value, dict):
            value = (
                tomlkit.inline_table().add("columns", value["columns"]).add("rows", value["rows"])
            )
        item = tomlkit.item(value)
        toml.setdefault("replies", tomlkit.table())[key] = item
        commented = toml["replies"] if isinstance(toml["replies"], InlineTable) else item
        commented.comment(printable(f"Guessed from {shown}"))
    return texts | ({config.file: tomlkit.dumps(toml)} if found or settings else {})
