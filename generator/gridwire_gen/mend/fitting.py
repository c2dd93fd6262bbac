"""Changes the schemas of a draft as little as it takes to fit the values that replies held."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from genson import SchemaBuilder  # type: ignore[import-untyped]

from ..project import SECRECY
from ..read.openapi.document import json_type
from ..read.openapi.vocabulary import CHOICES, JSON_TYPES, LIMITS
from .draft import Node, Seen, explain, reasons_in, referred
from .limits import broken_limits, widen

_UNSEEN = "x-type-not-yet-seen"
"""Marks what was only ever null or in an empty list. A later recording gives it a type."""
_ANY_CELLS = [["", Decimal("0.5"), True, None]]


class Fitter:
    def __init__(self, document: Node, aliases: Mapping[str, str]) -> None:
        """`aliases` gives the member that each other name stands for."""
        self._document, self._aliases = document, aliases
        self._has_null_type = not str(document.get("openapi", "3.0")).startswith("3.0")
        self._nullable = "x-nullable" if "swagger" in document else "nullable"
        self.settings: dict[str, tuple[object, str]] = {}
        """What `[replies]` in api.toml needs, each with the file that showed it."""

    def parts(self, schema: object, within: tuple[int, ...] = ()) -> list[Node]:
        """The schema and those that it refers to or extends, the bases first."""
        if not isinstance(schema, dict) or id(schema) in within:
            return []
        bases = [referred(self._document, schema), *(schema.get("allOf") or ())]
        return [*(p for base in bases for p in self.parts(base, (*within, id(schema)))), schema]

    def names(self, schema: object) -> set[str]:
        """The members that a schema declares, or one of its options."""
        parts = self.parts(schema)
        parts += [part for option in _options(parts) for part in self.parts(option)]
        return _declared(parts)

    def takes(self, schema: object, value: object, within: tuple[int, ...] = ()) -> bool:
        """Whether the schema allows the value's JSON type."""
        parts, kind = self.parts(schema), _kind(value)
        if value is None and any(part.get(self._nullable) is True for part in parts):
            return True
        if value is None and any(broken_limits(part, None) for part in parts):
            return False
        kinds = {"integer", "number"} if kind == "integer" else {kind}
        options = [] if id(schema) in within else _options(parts)
        return all(kinds & _types(part) for part in parts) and (
            not options or any(self.takes(o, value, (*within, id(schema))) for o in options)
        )

    def fit(self, schema: Any, seen: Sequence[Seen], around: Sequence[Node] = ()) -> None:
        """`around` are the parts of the union of which the schema is an option."""
        seen = [each for each in seen if each.value != SECRECY["BLANK"]]
        if not isinstance(schema, dict) or not seen:
            return
        parts, filled = self.parts(schema), [each for each in seen if each.value is not None]
        limits = [(k, v) for p in parts for k, v in p.items() if k in LIMITS - {"$ref"} and v != {}]
        is_bare = limits == [("type", "object")] and not around
        is_wrong = is_bare and not any(isinstance(each.value, dict) for each in filled)
        if filled and (_UNSEEN in schema or is_wrong):
            _take_limits(schema)
            is_nullable = schema.pop(_UNSEEN, False)
            schema |= self._inferred([*seen, Seen(None, "")] if is_nullable else seen)
            explain(schema, "its type is inferred", filled[0].file)
            return
        by_kind = {_kind(each.value): each.value for each in seen}
        foreign = {kind for kind, value in by_kind.items() if not self.takes(schema, value)}
        self._fit_values(schema, [s for s in filled if _kind(s.value) not in foreign], around)
        self._allow(schema, [each for each in filled if _kind(each.value) in foreign])
        if "null" in foreign and not self.takes(schema, None):
            self._allow_null(schema)
            explain(schema, "it can be null", next(s.file for s in seen if s.value is None))

    def _fit_values(self, schema: Node, seen: Sequence[Seen], around: Sequence[Node]) -> None:
        parts = self.parts(schema)
        if self._fit_options(parts, seen, around):
            return
        for each in seen:
            if any(broken_limits(part, each.value) for part in parts):
                parts = self._own_limits(schema, each.value)
                for part in parts:
                    widen(part, each)
        items = [Seen(v, s.file) for s in seen if isinstance(s.value, list) for v in s.value]
        for part in parts:
            self.fit(part.get("items"), items)
        if objects := [each for each in seen if isinstance(each.value, dict)]:
            self._fit_members([*around, *parts], objects)

    def _own_limits(self, schema: Node, value: object) -> list[Node]:
        """A named text or number is written out, so that its other uses keep their limits."""
        parts = self.parts(schema)
        is_plain = not any(part.keys() & {"enum", "allOf"} for part in parts)
        if len(parts) == 1 or not is_plain or isinstance(value, dict | list):
            return parts
        schema |= {key: limit for part in parts for key, limit in part.items()}
        del schema["$ref"]
        return [schema]

    def _fit_options(self, parts: list[Node], seen: Sequence[Seen], around: Sequence[Node]) -> bool:
        """Fit each value to the option or subtype that it is. False if there is no such choice."""
        passed = {id(part) for part in (*around, *parts)}
        options = [o for o in _options(parts) if isinstance(o, dict)]
        if any(id(referred(self._document, option) or option) in passed for option in options):
            return False
        chosen: dict[int, tuple[Node | None, list[Seen]]] = {}
        for each in seen:
            option = self._tagged(parts, each.value) or self._likeliest(options, parts, each)
            chosen.setdefault(id(option), (option, []))[1].append(each)
        if not options and all(o is None or id(o) in passed for o, _ in chosen.values()):
            return False
        for option, own in chosen.values():
            self.fit(option, own, [] if id(option) in passed else [*around, *parts])
        return True

    def _tagged(self, parts: list[Node], value: object) -> Node | None:
        for rule in (part["discriminator"] for part in parts if "discriminator" in part):
            rule = rule if isinstance(rule, dict) else {"propertyName": rule}
            tag = str(value.get(rule.get("propertyName"))) if isinstance(value, dict) else ""
            name = (rule.get("mapping") or {}).get(tag, tag)
            references = (name, f"#/components/schemas/{name}", f"#/definitions/{name}")
            found = (referred(self._document, {"$ref": reference}) for reference in references)
            return next(filter(None, found), None)
        return None

    def _likeliest(self, options: list[Node], around: list[Node], seen: Seen) -> Node | None:
        """The option that a value is most like, or None if several are alike or its tag is new."""
        members = seen.value if isinstance(seen.value, dict) else {}

        def likeness(option: Node) -> tuple[bool, bool, int, int]:
            parts = self.parts(option)
            held = [(_members(p).get(n), v) for p in parts for n, v in members.items()]
            tags = [(p, v) for schema, v in held for p in self.parts(schema)]
            return (
                not any(broken_limits(part, seen.value) for part in parts),
                not any({"enum", "const"} & {*broken_limits(p, v)} for p, v in tags),
                len(self.names(option) & members.keys()),
                -len({n for part in parts for n in _required(part)} - members.keys()),
            )

        scored = [(likeness(o), o) for o in options if self.takes(o, seen.value)]
        top = max((score for score, _ in scored), default=None)
        best = [option for score, option in scored if score == top]
        is_new_tag = top and not top[1] and any("discriminator" in part for part in around)
        return best[0] if len(best) == 1 and not is_new_tag else None

    def _fit_members(self, parts: list[Node], objects: list[Seen]) -> None:
        held: dict[str, list[Seen]] = {}
        declared = [(name, s) for part in parts for name, s in _members(part).items()]
        known = _declared(parts)
        main = {a: name for a, name in self._aliases.items() if name in known and a not in known}
        for each in objects:
            given = {main.get(name, name): value for name, value in each.value.items()}
            for name, value in given.items():
                held.setdefault(name, []).append(Seen(value, each.file))
            for part in parts:
                self._excuse(part, _required(part) - given.keys(), declared, each.file)
        for name, schema in declared:
            self.fit(schema, held.get(name, ()))
        unknown = {name: held[name] for name in sorted(held.keys() - known)}
        others = [part.get("additionalProperties") for part in parts]
        closed = [part for part, rest in zip(parts, others, strict=True) if rest is False]
        if typed := [rest for rest in others if isinstance(rest, dict)]:
            for rest in typed:
                self.fit(rest, [each for seen in unknown.values() for each in seen])
        elif closed or known:
            for part in closed or [part for part in parts if "$ref" not in part][-1:]:
                for name, seen in unknown.items():
                    part["properties"] = _members(part)
                    part["properties"][name] = added = self._inferred(seen)
                    explain(added, f"it has a member {name}", seen[0].file)
        for each in objects:
            self._find_table(each, parts)

    def _excuse(
        self, part: Node, missing: set[str], declared: list[tuple[str, Node]], file: str
    ) -> None:
        for name in sorted(missing):
            if not any(p.get("writeOnly") for n, s in declared if n == name for p in self.parts(s)):
                part["required"] = [other for other in part["required"] if str(other) != name]
                explain(part, f"{name} can be missing", file)
        if missing and not part["required"]:
            del part["required"]

    def _find_table(self, seen: Seen, parts: list[Node]) -> None:
        """Set `table` if an object has rows as arrays, beside a list with a name for each cell."""
        lists = {name: v for name, v in seen.value.items() if v and isinstance(v, list)}
        for rows, columns in ((r, c) for r in lists for c in lists if r != c and "." not in c):
            names = [c.get("name") if isinstance(c, dict) else c for c in lists[columns]]
            is_table = all(isinstance(row, list) and len(row) == len(names) for row in lists[rows])
            if is_table and all(isinstance(name, str) for name in names):
                path = f"{columns}.name" if isinstance(lists[columns][0], dict) else columns
                self.settings.setdefault("table", ({"columns": path, "rows": rows}, seen.file))
                # Another report has other columns, so inferred cells take every simple type.
                for schema in (_members(part).get(rows) for part in parts):
                    if reasons_in(schema):
                        self.fit(schema, [Seen(_ANY_CELLS, f"in other tables than {seen.file}")])

    def _allow(self, schema: Node, seen: list[Seen]) -> None:
        """Add the types of these values. The documented type stays, for replies not yet seen."""
        parts = self.parts(schema)
        for part in (part for part in parts if _types(part) - {"null"} == {"array"}):
            if lone := [each for each in seen if self.takes(part.get("items"), each.value)]:
                self.settings.setdefault("lone_items", (True, lone[0].file))
                self._fit_values(schema, [Seen([each.value], each.file) for each in lone], ())
                seen = [each for each in seen if not self.takes(part.get("items"), each.value)]
        numbers = [each for each in seen if _kind(each.value) == "number"]
        if numbers and (whole := self._whole_number(schema)):
            for part in whole:
                listed = part["type"] if isinstance(part["type"], list) else None
                part["type"] = [*sorted({*listed} - {"integer"}), "number"] if listed else "number"
                part.pop("format", None)
                explain(part, "it can have a fraction", numbers[0].file)
            self.fit(schema, numbers)
            seen = [each for each in seen if _kind(each.value) != "number"]
        if seen:
            added = self._inferred(seen)
            self._add_options(schema, added.get("anyOf", [added]))
            explain(schema, f"it can be of type {_kind(seen[0].value)}", seen[0].file)

    def _whole_number(self, schema: Node) -> list[Node]:
        """The parts that ask for an integer."""
        if "$ref" in schema and self.takes(schema, 1):
            self._own_limits(schema, 1)
        parts = self.parts(schema)
        parts += [option for option in _options(parts) if isinstance(option, dict)]
        return [p for p in parts if "integer" in _types(p) and "number" not in _types(p)]

    def _add_options(self, schema: Node, options: list[Node]) -> None:
        if schema.keys() & LIMITS != {"anyOf"}:
            schema["anyOf"] = [_take_limits(schema)]
        schema["anyOf"] += options

    def _allow_null(self, schema: Node) -> None:
        if not self._has_null_type:
            schema |= {"allOf": [_take_limits(schema)]} if "$ref" in schema else {}
            schema[self._nullable] = True
        elif "type" in schema and not schema.keys() & {"$ref", "allOf", "enum", "const", *CHOICES}:
            schema["type"] = [*_listed(schema), "null"]
        else:
            self._add_options(schema, [{"type": "null"}])

    def _inferred(self, seen: Sequence[Seen]) -> Node:
        builder = SchemaBuilder(schema_uri=None)
        for each in seen:
            builder.add_object(json.loads(json.dumps(each.value, default=float)))
        return self._in_dialect(builder.to_schema())

    def _in_dialect(self, found: Node) -> Node:
        """The schema of genson in the document's dialect. A few replies cannot show `required`."""
        options = [{**o, "type": t} for o in found.get("anyOf", [found]) for t in _listed(o)]
        filled = [option for option in options if option["type"] != "null"]
        for option in filled:
            option.pop("required", None)
            if option["type"] == "array":
                option["items"] = self._in_dialect(option.get("items", {}))
            for name, member in option.get("properties", {}).items():
                option["properties"][name] = self._in_dialect(member)
        if not filled:
            return {_UNSEEN: bool(options)}
        schema = filled[0] if len(filled) == 1 else {"anyOf": filled}
        if len(filled) < len(options):
            self._allow_null(schema)
        return schema


def _kind(value: object) -> str:
    """A value's JSON type. As in JSON Schema, 5.0 is an integer."""
    is_whole = isinstance(value, Decimal) and value == value.to_integral_value()
    return "integer" if is_whole else json_type(value)


def _take_limits(schema: Node) -> Node:
    """Remove all but a schema's annotations, and return what was removed."""
    return {key: schema.pop(key) for key in list(schema) if key in LIMITS}


def _listed(schema: Node) -> list[str]:
    names = schema.get("type", [])
    return names if isinstance(names, list) else [names]


def _types(schema: Node) -> set[str]:
    """The JSON types that a schema names, or all if it names none."""
    return {name for name in _listed(schema) if name in JSON_TYPES} or set(JSON_TYPES)


def _options(parts: Sequence[Node]) -> list[Any]:
    return [option for part in parts for key in CHOICES for option in part.get(key) or ()]


def _members(schema: Node) -> Node:
    return schema.get("properties") or {}


def _required(schema: Node) -> set[str]:
    names = schema.get("required")
    return set(map(str, names)) if isinstance(names, list) else set()


def _declared(parts: Sequence[Node]) -> set[str]:
    return {name for part in parts for name in (*_members(part), *_required(part))}
