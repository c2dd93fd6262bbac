"""An OpenAPI operation's method takes its parameters, its body, and a choice of media types."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from .. import ir
from ..names import argument_id
from ..names.spelling import snake
from . import prose
from .annotations import union
from .codecs import Constant, numbered
from .json_codecs import JsonCodecs
from .literals import call, dict_of, flag, optional, string, strings, tuple_of
from .operations import Argument, Method, Options, Signature, common_options, constant_of

_FILE = "bytes | tuple[str, bytes] | tuple[str, bytes, str]"


class RestMethods:
    def __init__(self, codecs: JsonCodecs) -> None:
        self._codecs = codecs
        self._named = codecs.named
        self._shared: dict[str, str] = {}
        self.contents: list[Constant] = []
        """For `_operations.py`: most sets of media types serve several operations."""
        self.literals: list[Constant] = []
        """For `_client.py`: aliases for sets of media types, and for unions of results."""
        self.pagings: list[Constant] = []
        self.methods = [self._method(operation) for operation in codecs.api.rest_operations]

    def _method(self, operation: ir.RestOperation) -> Method:
        name = self._named.names.methods[operation.name]
        options = self._options(operation)
        names = self._named.names.arguments[operation.name]
        arguments = [
            self._argument(operation, p, names[argument_id(p)]) for p in operation.parameters
        ]
        arguments += self._body_arguments(operation)
        results = operation.results
        may_be_empty = any(not reply.bodies for reply in operation.successes)
        may_be_empty |= operation.may_be_unchanged or not (results or operation.redirects)
        # A body that the schema does not describe is returned as it is.
        is_open = any(not r.bodies and r.status != "204" for r in operation.successes)
        others = (
            ["bytes"] * is_open + ["Redirect"] * bool(operation.redirects) + ["None"] * may_be_empty
        )
        signature = Signature(tuple(arguments), self._returns(results, others))
        overloads: tuple[Signature, ...] = ()
        if len({body.media_type for body in results}) > 1:
            overloads = self._overloads(signature, results, others)
            doc = f"Decides the type of the result. The default is {results[0].media_type}"
            accept = Argument("accept", "str | None", doc)
            signature = replace(signature, arguments=(*arguments, accept))
        bodies = [("request", body) for body in _whole_bodies(operation)]
        bodies += [("reply", body) for body in dict.fromkeys(results)]
        method = Method(
            name=name,
            address=f"{operation.method} {operation.path}",
            summary=operation.doc,
            signature=signature,
            overloads=overloads,
            passed=tuple(f"{argument.name}={argument.name}" for argument in signature.arguments),
            constant=constant_of(name),
            kind="RestOperation",
            options=options,
            media_types=tuple((side, b.media_type, self._returns([b])) for side, b in bodies),
        )
        return self._with_iterator(method, operation) if operation.paging else method

    def _with_iterator(self, method: Method, operation: ir.RestOperation) -> Method:
        assert operation.paging
        names = self._named.names.arguments[operation.name]
        in_python = {p.name: names[argument_id(p)] for p in operation.parameters}
        settings = dict(operation.paging.settings)
        settings |= {
            key: in_python[str(settings[key])] for key in ir.PAGING_PARAMETERS if key in settings
        }
        filled_in = {"accept", *map(settings.get, ("page", "offset", "cursor"))}
        span = settings.get("start"), settings.get("end")
        arguments = tuple(
            _as_required(argument) if argument.name in span else argument
            for argument in method.signature.arguments
            if argument.name not in filled_in
        )
        iterator = replace(
            method,
            name=self._named.names.iterators[operation.name],
            summary=f"Each item of `{method.name}` once, in as many calls as it takes.",
            signature=Signature(arguments, self._codecs.annotations.of(operation.paging.item)),
            passed=tuple(f"{argument.name}={argument.name}" for argument in arguments),
        )
        paging = call("Paging", **{key: _setting(value) for key, value in settings.items()})
        options = method.options | {"paging": self._share(self.pagings, "_PAGING", paging)}
        return replace(method, options=options, iterator=iterator)

    def _argument(
        self, operation: ir.RestOperation, parameter: ir.Parameter, name: str
    ) -> Argument:
        annotation = self._codecs.annotations.of(parameter.type)
        if parameter.style == "file":
            annotation = f"Sequence[{_FILE}]" if parameter.explode else _FILE
        required = parameter.required
        doc = prose.described(self._codecs.api, parameter)
        if required and parameter.location == "form":
            required = operation.request_required and not _whole_bodies(operation)
            doc += "" if required else " Required if the form is sent."
        if required and parameter.location == "header":
            required = False
            doc += " Required, unless the client's headers have it."
        annotation += "" if required else " | None"
        return Argument(name, annotation, doc.strip(), required)

    def _body_arguments(self, operation: ir.RestOperation) -> list[Argument]:
        bodies = _whole_bodies(operation)
        if not bodies:
            return []
        required = operation.request_required and not operation.form
        annotation = self._returns(bodies, [] if required else ["None"])
        arguments = [Argument("body", annotation, "", required)]
        if len(bodies) > 1 or _is_pattern(bodies[0]):
            doc = "Needed if the body's class does not settle it."
            literal = f"{self._literal(bodies)} | None"
            arguments.append(Argument("content_type", literal, doc, shown="str | None"))
        return arguments

    def _returns(self, bodies: Iterable[ir.Body], others: Sequence[str] = ()) -> str:
        options = []
        for type_ in (body.type for body in bodies):
            if isinstance(type_, str):
                options.append("str" if type_ == "text" else "bytes")
            elif isinstance(type_, ir.Nullable):
                options += filter(None, [self._codecs.annotations.of(type_.item), "None"])
            else:
                options.append(self._codecs.annotations.of(type_))
        return union([*options, *others])

    def _overloads(
        self, signature: Signature, results: Sequence[ir.Body], others: Sequence[str]
    ) -> tuple[Signature, ...]:
        """One for each type of result, and a last for a media type known only at run time."""
        groups: dict[str, list[ir.Body]] = {}
        for body in {body.media_type: body for body in results}.values():
            alike = [other for other in results if other.media_type == body.media_type]
            groups.setdefault(self._returns(alike, others), []).append(body)
        if len(groups) == 1:
            return ()

        def overload(accept: str, returns: str, *, required: bool = True) -> Signature:
            argument = Argument("accept", accept, required=required)
            return Signature((*signature.arguments, argument), returns)

        default, *rest = groups
        any_form = f"_ANY_{self._stem(results)}"
        return (
            overload(f"{self._literal(groups[default])} | None", default, required=False),
            *(overload(self._literal(groups[returns]), returns) for returns in rest),
            overload("str", self._share(self.literals, any_form, signature.returns)),
        )

    def _literal(self, bodies: Sequence[ir.Body]) -> str:
        if any(map(_is_pattern, bodies)):
            return "str"
        literal = f"Literal[{', '.join(string(body.media_type) for body in bodies)}]"
        return self._share(self.literals, f"_{self._stem(bodies)}", literal)

    def _stem(self, bodies: Sequence[ir.Body]) -> str:
        type_ = bodies[0].type
        name = type_ if isinstance(type_, str) else self._codecs.body_codecs[type_]
        return snake(name.removeprefix("models.")).upper()

    def _share(self, into: list[Constant], wanted: str, value: str) -> str:
        if value not in self._shared:
            self._shared[value] = numbered(wanted, self._shared.values())
            into.append(Constant(self._shared[value], value))
        return self._shared[value]

    def _content(self, bodies: Sequence[ir.Body]) -> str:
        if not bodies:
            return "{}"
        content = {
            body.media_type: (
                string(body.type)
                if isinstance(body.type, str)
                else self._codecs.imported(self._codecs.body_codecs[body.type])
            )
            for body in bodies
        }
        return self._share(self.contents, f"_{self._stem(bodies)}", dict_of(content))

    def _options(self, operation: ir.RestOperation) -> Options:
        names = self._named.names.arguments[operation.name]
        replies = {r.status: self._content(r.bodies) for r in operation.replies}
        aliases = dict_of({alias: string(name) for alias, name in operation.header_aliases})
        extensions = {name: string(value) for name, value in operation.extensions}
        request = self._content(_whole_bodies(operation))
        return common_options(self._named, operation) | {
            "messages": "codecs.MESSAGES",
            "method": string(operation.method),
            "parameters": tuple_of(
                self._parameter(p, names[argument_id(p)]) for p in operation.parameters
            ),
            "request": request if _whole_bodies(operation) else None,
            "request_required": flag(operation.request_required),
            "form": optional(operation.form),
            "twins": strings(dict.fromkeys(b.media_type for b in operation.results if b.is_twin)),
            "replies": dict_of(replies),
            "outcomes": strings([*operation.redirects, *["304"] * operation.may_be_unchanged]),
            "header_aliases": (
                self._share(self.contents, "_HEADER_ALIASES", aliases)
                if operation.header_aliases
                else None
            ),
            "extensions": dict_of(extensions) if extensions else None,
        }

    def _parameter(self, parameter: ir.Parameter, name: str) -> str:
        names = (parameter.name, f"{parameter.location} {parameter.name}")
        is_secret = any(each in self._named.config.secrets for each in names)
        type_ = self._codecs.codec(parameter.type, f"{name}_parameter", secret=is_secret)
        in_short = replace(parameter, doc=prose.first_paragraph(parameter.doc))
        return call(
            "Parameter",
            string(name),
            string(parameter.name),
            self._codecs.imported(type_),
            string(parameter.location),
            required=None if parameter.required else "False",
            style=optional(parameter.style, "form"),
            explode=None if parameter.explode else "False",
            media_type=optional(parameter.media_type),
            # A secret is sought in a URL by its usual escapes.
            allow_reserved=flag(parameter.allow_reserved and not is_secret),
            default=optional(parameter.default),
            secret=flag(is_secret),
            doc=optional(prose.described(self._codecs.api, in_short)),
            examples=strings(parameter.examples),
        )


def _as_required(argument: Argument) -> Argument:
    return replace(argument, annotation=argument.annotation.removesuffix(" | None"), required=True)


def _setting(value: str | int | tuple[str, ...]) -> str | None:
    if isinstance(value, tuple):
        return strings(value)
    return string(value) if isinstance(value, str) else str(value)


def _whole_bodies(operation: ir.RestOperation) -> list[ir.Body]:
    """The request's bodies that the argument `body` gives."""
    return [body for body in operation.request if body.type != "form"]


def _is_pattern(body: ir.Body) -> bool:
    """Whether the caller completes the media type: a wildcard's subtype, or a boundary."""
    return "*" in body.media_type or body.media_type.lower().startswith("multipart/")
