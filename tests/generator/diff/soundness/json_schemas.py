"""Small OpenAPI documents at random, and messages that an outside validator accepts under them."""

import json
import re
from base64 import b64decode
from datetime import date, datetime
from decimal import Decimal
from urllib.parse import parse_qs, urlsplit

import jsonschema

TEXTS = ["", "a", "b", "c", "AB", "abcdef", "7", "1.5", "true", " a ", "AP8=", "a@b.c"]
TEXTS += ["2026-03-01", "2026-03-01T08:00:00Z", "08:00:00Z", "123e4567-e89b-42d3-a456-426614174000"]
NUMBERS = [0, 1, 2, 3, 5, 6, 10, 11, -1, 2**31, 2**63]
NUMBERS += map(Decimal, ("0.5", "0.25", "9.5", "0.1234567890123456789012"))
ANY = [None, True, 3, Decimal("0.5"), "a", [], [1], {}, {"a": "b"}]
MEMBERS = ("a", "b", "c")
PREFIX = "#/components/schemas/"


class OpenApi:
    file_name = "schema.json"

    def __init__(self, choices):
        self.pick, self.rarely, self.schemas = choices.pick, choices.rarely, {}
        self.schemas["Ask"], self.schemas["Answer"] = self.message("Ask"), self.message("Answer")
        self.path = self.pick("path", "/ask", "/ask", "/query")
        self.status = self.pick("status", "200", "200", "201")
        self.media_type = self.pick("media-type", "application/json", "application/v2+json")
        self.parameter = {
            "name": self.pick("level spelling", "level", "level", "Level"),
            "in": "query",
            "required": self.pick("level required", False, True),
            "schema": self.scalar("level", self.pick("level sort", "string", "integer")),
        }
        operation = {
            "operationId": "ask",
            "parameters": [self.parameter],
            "requestBody": {"required": True, **_content("application/json", "Ask")},
            "responses": {self.status: {"description": "", **_content(self.media_type, "Answer")}},
        }
        head = {"openapi": "3.1.0", "info": {"title": "Tiny", "version": "1"}}
        self.components = {"components": {"schemas": self.schemas}}
        self.text = _dumps({**head, "paths": {self.path: {"post": operation}}, **self.components})

    def message(self, name):
        return self.record(name, 0)

    def value(self, place, depth, sorts=None):
        simple = ("string", "string", "integer", "number", "boolean", "enum", "any")
        compound = ("record", "array", "map", "union", "union", "union", "kinds")
        sort = self.pick(f"{place} sort", *(sorts or simple + compound * (depth < 2)))
        if sort == "record":
            schema = self.record(place, depth + 1)
        elif sort == "array":
            schema = {"type": "array", "items": self.value(f"{place}/item", depth + 1)}
            schema |= self.limits(place, minItems=(1, 2), maxItems=(1, 2), uniqueItems=(True,))
        elif sort == "map":
            schema = {"type": "object", "additionalProperties": self.value(f"{place}/v", depth + 1)}
            schema |= self.limits(place, minProperties=(1,), maxProperties=(1,))
        elif sort in ("union", "kinds"):
            schema = self.union(place, depth + 1, has_kinds=sort == "kinds")
        else:
            schema = self.scalar(place, sort)
        if "type" in schema and self.rarely(f"{place} nullable", True):
            schema["type"] = [schema["type"], "null"]
            schema.get("enum", []).append(None)
        return self.named(place, schema) if self.rarely(f"{place} named", True) else schema

    def named(self, place, schema):
        name = place.title().replace("/", "") + self.pick(f"{place} component", "", "", "Type")
        self.schemas[name + "X"] = schema
        return {"$ref": f"{PREFIX}{name}X"}

    def limits(self, place, **options):
        chosen = {name: self.rarely(f"{place} {name}", *values) for name, values in options.items()}
        return {name: value for name, value in chosen.items() if value is not None}

    def scalar(self, place, sort):
        if sort == "enum":
            return {"type": "string", "enum": list(self.pick(f"{place} values", "ab", "abc", "c"))}
        if sort == "string":
            if name := self.rarely(f"{place} format", "date", "date-time", "byte", "uuid", "email"):
                return {"type": sort, "format": name}
            patterns = ("^[a-z]+$", "^[A-Za-z]*$", "[0-9]", "")
            limits = self.limits(place, minLength=(1, 2), maxLength=(1, 4), pattern=patterns)
            return {"type": sort, **limits}
        if sort in ("integer", "number"):
            is_whole = sort == "integer"
            limits = self.limits(
                place,
                format=("int32", "int64") if is_whole else ("float", "double"),
                minimum=(0, 1),
                exclusiveMinimum=(0, 1),
                maximum=(5, 10),
                multipleOf=(2, 3) if is_whole else (Decimal("0.5"), 1),
                enum=((2, 3), (2, 3, 6)),
            )
            return {"type": sort} | {k: list(v) if k == "enum" else v for k, v in limits.items()}
        return {"type": sort} if sort == "boolean" else {}

    def record(self, place, depth):
        members, required = {}, []
        for name in MEMBERS[: 2 + (depth == 0)]:
            here = f"{place}/{name}"
            if self.pick(f"{here} present", True, True, False):
                name = self.rarely(f"{here} spelling", name.upper()) or name
                members[name] = self.value(here, depth)
                required += [name] * self.pick(f"{here} required", True, False)
                if depth == 0 and (only := self.rarely(f"{here} only", "readOnly", "writeOnly")):
                    members[name] = members[name] | {only: True}
        schema = {"type": "object", "properties": members or {"z": {}}, "required": required}
        others = self.pick(f"{place} others", True, True, True, False, False, "integer", "string")
        rest = others if isinstance(others, bool) else {"type": others}
        return schema if others is True else schema | {"additionalProperties": rest}

    def union(self, place, depth, has_kinds):
        options, tagging = [], has_kinds and self.pick(f"{place} tagging", "enum", "discriminator")
        for word in ("one", "two", "three")[: self.pick(f"{place} options", 2, 2, 3)]:
            here = f"{place}/{word}"
            if not has_kinds:
                sorts = ("record", "record", "record", "string", "integer", "number", "enum")
                options.append(self.value(here, 2, (*sorts, "array", "map")))
                continue
            option = self.record(here, depth + 1)
            tags = self.pick(f"{here} tags", (word,), (word,), (word, f"{word}2"))
            option["properties"]["kind"] = {"type": "string", "enum": list(tags)}
            option["required"].append("kind")
            options.append(self.named(here, option))
        if self.rarely(f"{place} reversed", True):
            options.reverse()
        schema = {self.pick(f"{place} keyword", "oneOf", "oneOf", "anyOf"): options}
        if tagging == "discriminator":
            kinds = {o["$ref"]: self.resolved(o)["properties"]["kind"]["enum"] for o in options}
            mapping = {tag: reference for reference, tags in kinds.items() for tag in tags}
            schema["discriminator"] = {"propertyName": "kind", "mapping": mapping}
        return schema

    def resolved(self, schema):
        return self.schemas[schema["$ref"].removeprefix(PREFIX)] if "$ref" in schema else schema

    def accepts(self, schema, value):
        return _Validator(schema | self.components, format_checker=_FORMATS).is_valid(value)

    def sample(self, schema, dice, unwanted=None):
        """Likely to be valid. A sender adds no member that its schema does not name."""
        schema = self.resolved(schema)
        if options := schema.get("oneOf") or schema.get("anyOf"):
            return self.sample(dice.choice(options), dice)
        types = schema.get("type")
        sort = dice.choice([types[0], *types]) if isinstance(types, list) else types
        if sort == "array":
            count = dice.randint(schema.get("minItems", 0), 3)
            return [self.sample(schema["items"], dice) for _ in range(count)]
        if sort == "object":
            members = {
                name: self.sample(member, dice)
                for name, member in schema.get("properties", {}).items()
                if unwanted not in member and (name in schema["required"] or dice.random() < 0.6)
            }
            if isinstance(rest := schema.get("additionalProperties"), dict):
                names = {*dice.sample((*MEMBERS, "x"), 2)} - schema.get("properties", {}).keys()
                members |= {n: self.sample(rest, dice) for n in sorted(names)[: dice.randint(0, 2)]}
            return members
        pools = {"string": TEXTS, "boolean": [True, False], "null": [None], None: ANY}
        pool = schema.get("enum") or pools.get(sort, NUMBERS)
        shuffled = dice.sample(pool, len(pool))
        return next((value for value in shuffled if self.accepts(schema, value)), None)

    def is_valid(self, name, message):
        """A member that goes only the other way is neither required nor allowed."""
        schema, unwanted = self.schemas[name], _UNWANTED[name]
        barred = {name for name, member in schema["properties"].items() if unwanted in member}
        schema = schema | {"required": sorted({*schema["required"]} - barred)}
        return not barred & message.keys() and self.accepts(schema, message)

    def messages(self, name, dice, count):
        samples = (self.sample(self.schemas[name], dice, _UNWANTED[name]) for _ in range(count))
        return list(dict.fromkeys(_dumps(s).encode() for s in samples if self.is_valid(name, s)))

    def arguments(self, api, message, dice):
        """For a call that sends this message."""
        arguments = {"body": api.decode(message, api.Ask, strict=True)}
        schema = self.parameter["schema"]
        if self.parameter["required"] or dice.random() < 0.6:
            value = self.sample(schema, dice)
            arguments["level"] = _TYPED.get(schema.get("format"), lambda value: value)(value)
        return arguments

    def accepts_request(self, request):
        address = urlsplit(request.url)
        query = parse_qs(address.query, keep_blank_values=True)
        (text,) = query.pop(self.parameter["name"], [None])
        is_number = self.parameter["schema"]["type"] == "integer" and text and text[-1].isdigit()
        value = int(text) if is_number and text.lstrip("-").isdigit() else text
        return (
            address.path == self.path
            and not query
            and (
                not self.parameter["required"]
                if text is None
                else self.accepts(self.parameter["schema"], value)
            )
            and self.accepts_body("Ask", request.body)
        )

    def accepts_body(self, name, body):
        return self.is_valid(name, json.loads(body, parse_float=Decimal))

    def is_answer(self, body):
        return True

    def always_refuses(self, reply):
        """An open object allows a reply of unknown members alone, and still no client takes one."""
        answer, names = self.schemas["Answer"], json.loads(reply[2]).keys()
        needed = [n for n in answer["required"] if "writeOnly" not in answer["properties"][n]]
        is_open = "additionalProperties" not in answer and not needed
        return is_open and bool(names) and names.isdisjoint(answer["properties"])

    def reply(self, message):
        return int(self.status), self.media_type, message


class OpenApiUnion(OpenApi):
    """Both messages hold one union and nothing else, since that is where a change reaches furthest."""

    def __init__(self, choices):
        self.held = None
        super().__init__(_OnlyUnder("Held", choices))

    def message(self, name):
        self.held = self.held or self.named("Held", self.value("Held", 0, ("union", "kinds")))
        return {"type": "object", "properties": {"a": self.held}, "required": ["a"]}


class _OnlyUnder:
    """Elsewhere, the first option is taken."""

    def __init__(self, place, choices):
        self._place, self._choices = place, choices

    def pick(self, place, *options):
        return self._choices.pick(place, *options) if place.startswith(self._place) else options[0]

    def rarely(self, place, *options):
        return self._choices.rarely(place, *options) if place.startswith(self._place) else None


def _content(media_type, name):
    return {"content": {media_type: {"schema": {"$ref": PREFIX + name}}}}


def _dumps(data):
    """With each decimal's own digits."""
    return (
        json.dumps(data, default=lambda n: f"<{n}>", indent=1).replace('"<', "").replace('>"', "")
    )


def _is_within(bits):
    return lambda value: type(value) is not int or -(2 ** (bits - 1)) <= value < 2 ** (bits - 1)


_Validator = jsonschema.Draft202012Validator
_UNWANTED = {"Ask": "readOnly", "Answer": "writeOnly"}
_TYPED = {"date": date.fromisoformat, "date-time": datetime.fromisoformat, "byte": b64decode}
_FORMATS = jsonschema.FormatChecker(["date", "date-time", "uuid", "email"])
_FORMATS.checks("int32")(_is_within(32))
_FORMATS.checks("int64")(_is_within(64))
_FORMATS.checks("byte")(lambda text: not isinstance(text, str) or re.fullmatch(_BASE64, text))
_BASE64 = r"([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{3}=|[A-Za-z0-9+/]{2}==)?"
