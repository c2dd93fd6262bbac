"""All that the templates of one API are given."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from string import Template

from ..errors import InputError
from ..ir.access import login_classes, ways_to_log_in
from ..ir.streamable import streamables
from ..project import NamedApi
from .annotations import Annotations, union
from .formatting import exported_names
from .json_codecs import JsonCodecs
from .models import Models
from .operations import Argument, Method, error_classes, error_members
from .rest_methods import RestMethods
from .soap_methods import soap_method
from .xml_codecs import XmlCodecs

_SANDBOX_OWN = ("certificates", "clock", "close", "fail_next", "requests", "reset", "url")


@dataclass(frozen=True)
class Streamed:
    """An overload of `stream`."""

    message: str
    item: str


class ApiModule:
    def __init__(self, named: NamedApi, runtime: Mapping[str, str]) -> None:
        """`runtime` is the API's hand-written code, by file."""
        self._named = named
        self.name = named.config.name
        self.title = named.config.title
        self.syntax = named.api.syntax
        self.soap_version = named.api.soap_version
        self.secrets = named.config.secrets
        self.has_pydantic = named.config.pydantic
        self.waived = named.waived
        self.left_out = named.left_out
        self.sandbox_attribute = self.name + "_" * (self.name in _SANDBOX_OWN)
        self._quick_start = Template(runtime.get("quick_start.md", "").strip())
        self.models = Models(named)
        self.errors = error_classes(named)
        self.error_members = error_members(named)
        self.codecs: XmlCodecs | JsonCodecs
        if self.syntax == "xml":
            self.codecs = XmlCodecs(named)
            self.methods = [soap_method(named, each) for each in named.api.soap_operations]
            self.contents, self.literals, self.pagings = [], [], []
        else:
            self.codecs = JsonCodecs(named)
            rest = RestMethods(self.codecs)
            self.methods, self.contents, self.literals = rest.methods, rest.contents, rest.literals
            self.pagings = rest.pagings
        self.auth = login_classes(named.api)
        self.api_keys = named.api.api_keys
        self.headers = named.config.headers
        self.rate = named.config.rate
        public = ast.parse(runtime.get("handwritten/public.py", ""))
        self.hand_written = _in_order(exported_names(public))
        self.model_names = _in_order(named.names.types.values())
        self.error_names = _in_order(error.name for error in self.errors)
        for name in set(self.hand_written) & {*self.model_names, *self.error_names}:
            cause = (
                f"both the schema and the hand-written code have a {name}; rename one under [names]"
            )
            raise InputError(named.config.position_of("runtime"), cause)

    def quick_start(self, package: str) -> str:
        """The hand-written first call for the package's README, if the API has one."""
        return self._quick_start.safe_substitute(
            package=package, PACKAGE=package.upper(), api=self.name
        )

    @property
    def sandbox_path(self) -> str:
        """The API's name, by which the sandbox routes, and the schema's base path from there on."""
        name = self._named.config.runtime or self.name
        # Not `urlsplit`, which refuses a host that is a placeholder in brackets.
        base = re.sub(r"^([^/]*//[^/]*)|[?#].*", "", next(iter(self._named.api.servers), ""))
        segments = [segment for segment in base.split("/") if segment not in ("", ".")]
        start = segments.index(name) + 1 if name in segments else 0
        return "/".join(["", name, *segments[start:]])

    @property
    def plain_query(self) -> Method | None:
        """A method that only reads, and needs no argument."""
        reading = (method for method in self.methods if method.options["read_only"])
        return next(
            (m for m in reading if not any(a.required for a in m.signature.arguments)), None
        )

    @property
    def declared_twice(self) -> list[Method]:
        """The methods that a type checker must see in `AsyncClient` too."""
        return [method for method in self.methods if method.overloads or method.deprecation]

    @property
    def logins(self) -> dict[str, list[str]]:
        """Each value of `auth` that the schema asks for, and its methods unless those are all."""
        methods = self._named.names.methods
        return {
            way: [methods[name] for name in names] if len(names) < len(self.methods) else []
            for way, names in ways_to_log_in(self._named.api).items()
        }

    @property
    def generated_clients(self) -> list[str]:
        return [name for name in ("AsyncClient", "Client") if name not in self.hand_written]

    @cached_property
    def overload_arguments(self) -> dict[tuple[Argument, ...], str]:
        """A `TypedDict`'s name for each set of arguments that overloads would repeat."""
        sets = dict.fromkeys(m.common_arguments for m in self.methods if m.overloads)
        return {found: f"_Args{number}" for number, found in enumerate(filter(None, sets), 1)}

    @property
    def exports(self) -> list[str]:
        functions = ["decode", "decode_archive", "encode", *(["stream"] if self.streamed() else [])]
        functions += ["as_element"] if self.syntax == "xml" else []
        functions += ["encode_stream"] if self.streamed() and self.syntax == "json" else []
        names = {*self.model_names, *self.error_names, *self.auth, *self.hand_written}
        return _in_order([*names, *self.generated_clients, *functions], ignore_case=False)

    def streamed(self, prefix: str = "") -> list[Streamed]:
        """The records that are a header and one long list."""
        annotations = Annotations(self._named, prefix)
        return [
            Streamed(annotations.of(each.message), annotations.of(each.items.item))
            for each in streamables(self._named.api)
            if each.field
        ]

    @property
    def streamed_replies(self) -> list[Streamed]:
        safe = [method for method in self.methods if method.options["safe"]]
        results = {s.returns for method in safe for s in (method.signature, *method.overloads)}
        found = [streamed for streamed in self.streamed("models.") if streamed.message in results]
        lists = sorted(result for result in results if re.fullmatch(r"list\[[\w.]+\]", result))
        return found + [Streamed(r, r[5:-1]) for r in lists if self.syntax == "json"]

    @property
    def has_uploads(self) -> bool:
        requests = {body.type for each in self._named.api.rest_operations for body in each.request}
        return any(each.message in requests for each in streamables(self._named.api))

    @property
    def messages(self) -> str:
        """The union of an XML API's messages."""
        roots = [Annotations(self._named).of(root.record) for root in self._named.api.roots]
        return union([*roots, "SoapFault"])

    @property
    def decodings(self) -> dict[str, list[str]]:
        """The overloads of `decode`: for each result, the media types that can mean only it."""
        assert isinstance(self.codecs, JsonCodecs)
        schemas, grouped = self._named.api.schemas, dict[str, list[str]]()
        for media_type, names in self.codecs.media_types.items():
            if len(names) == 1 and names[0] in schemas and "*" not in media_type:
                returns = Annotations(self._named).of(schemas[names[0]])
                grouped.setdefault(returns, []).append(media_type)
        return grouped


def _in_order(names: Iterable[str], *, ignore_case: bool = True) -> list[str]:
    """As isort has it: constants, classes, functions, and numbers by value."""

    def key(name: str) -> tuple[int, str, str]:
        sort = 0 if name.isupper() and len(name) > 1 else 1 if name[0].isupper() else 2
        padded = re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), name)
        return sort, padded.lower() if ignore_case else padded, name

    return sorted(names, key=key)
