"""The operators of APIs without hand-written rules: the schema's own logins and error forms."""

from __future__ import annotations

import base64
import hashlib
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, ClassVar

from ..errors import InvalidMessage
from ..http.wire import Headers, Response
from ..model import JsonModel, XmlModel, walk
from ..samples.messages import sample_of
from ..scalars.base import Scalar
from ..schema.records import record_of
from ..xml.parsing import parse
from .calls import Op, ReceivedCall, Refusal, Reply, SchemaOperator
from .logins import TOKEN_LIFETIME, Tokens, basic_credentials, bearer_token, grant_token
from .operator import DEMO, Received, Setting
from .rest import Rest, RestCall, RestOperator, respond
from .soap import Soap, SoapCall, SoapOperator, printable, sample_message

Logins = Mapping[Sequence[Sequence[str]], Sequence[str]]
"""Ways to log in, and the operations that need all the credentials of one of them."""

_TOKEN_PATH = "/sandbox-token"
_SAYS_WHY = re.compile("message|msg|detail|description|text|reason|why|error$")


@dataclass(frozen=True, slots=True)
class Credentials:
    """What the sandbox accepts, for whichever login the schema declares."""

    token_url: str
    user: str = DEMO
    password: str = DEMO
    api_key: str = DEMO
    token: str = DEMO
    client_id: str = DEMO
    client_secret: str = DEMO


class _Declared(SchemaOperator[Op]):
    _logins: ClassVar[Logins]

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self._tokens = Tokens(self._clock, TOKEN_LIFETIME, renewed_by_use=False)

    @property
    def credentials(self) -> Credentials:
        """Its `user`, `password`, `api_key`, `token`, `client_id` and `client_secret` are "demo".

        `token_url` serves OAuth2's client credentials and password grants.
        """
        return Credentials(self.url + _TOKEN_PATH)

    def _how_to_log_in(self) -> str:
        ways = dict.fromkeys(" and ".join(way) for ways in self._logins for way in ways)
        secrets = f"each name and secret is {DEMO}; OAuth2 tokens at {self._base_path}{_TOKEN_PATH}"
        return f"{', or '.join(ways)}; {secrets}" if ways else "no login"

    def _answer(self, request: Received) -> Response:
        if self._path_of(request) == _TOKEN_PATH:
            return grant_token(request, self._tokens, [DEMO], ["client_credentials", "password"])
        return super()._answer(request)

    def _demand_login(self, call: ReceivedCall[Op]) -> None:
        ways = next((w for w, names in self._logins.items() if call.operation.name in names), ())
        if ways and not any(all(self._has(call.request, need) for need in way) for way in ways):
            challenge = 'Basic realm="sandbox"' if "basic" in ways[0] else "Bearer"
            text = f"Log in with {', or '.join(' and '.join(way) for way in ways)}"
            raise Refusal(401, "unauthorized", text, headers={"WWW-Authenticate": challenge})

    def _has(self, request: Received, need: str) -> bool:
        match need.split(" ", 4):
            case ["basic"]:
                return basic_credentials(request) == (DEMO, DEMO)
            case ["bearer" | "oauth2" | "openIdConnect"]:
                token = bearer_token(request) or ""
                return DEMO in (token, self._tokens.user_of(token))
            case ["API", "key", "in", location, name]:
                places = {"query": dict(request.parameters), "cookie": request.cookies}
                return places.get(location, request.headers).get(name) == DEMO
            case ["timestamp" | "signature"]:
                return _in_security(request, need.capitalize()) is not None
            case ["username", "token"] | ["password", "digest"]:
                return _has_username_token(request, needs_digest=need == "password digest")
        # A client certificate is the server's to demand, and no client of ours has other schemes.
        return True


class DeclaredRest(_Declared[Rest], RestOperator):
    _required_headers: ClassVar[Sequence[tuple[str, str, str, Scalar[Any]]]] = ()
    """The operation, status, name and type of each header that a reply must have."""

    def _admit(self, call: RestCall) -> None:
        self._demand_login(call)

    def _write(self, call: RestCall, reply: Reply) -> Response:
        return self._with_headers(call.operation, super()._write(call, reply))

    def _with_headers(self, operation: Rest, response: Response) -> Response:
        keys = str(response.status), f"{response.status // 100}XX", "default"
        documented = operation.name, next((key for key in keys if key in operation.replies), "")
        leads_on = operation.paging.next if operation.paging else ()
        made = {}
        for *place, name, scalar in self._required_headers:
            if tuple(place) == documented:
                with suppress(InvalidMessage):
                    is_lead = f"header {name}".lower() in map(str.lower, leads_on)
                    made[name] = "" if is_lead else str(sample_of(scalar))
        return replace(response, headers=Headers(made) | response.headers)

    def _write_refusal(self, call: RestCall | None, refusal: Refusal) -> Response:
        if call is None:
            return refusal.as_text()
        operation, status = call.operation, refusal.status
        if status in (400, 406, 415) and operation.content_for(status) is None:
            status = next((s for s in (400, 422) if str(s) in operation.replies), status)
        for media_type, body in (operation.content_for(status) or {}).items():
            with suppress(InvalidMessage):
                error = refusal.text if body == "text" else refusal.text.encode()
                if not isinstance(body, str):
                    error = _explained(sample_of(body, 0, "reply"), operation, status, refusal)
                response = respond(operation, Reply(status, error, refusal.headers), media_type)
                return self._with_headers(operation, response)
        return self._with_headers(operation, replace(refusal.as_text(), status=status))


class DeclaredSoap(_Declared[Soap], SoapOperator):
    _spec: ClassVar[Path]

    def _answer(self, request: Received) -> Response:
        return self._wsdl(request, self._spec) or super()._answer(request)

    def _read(self, call: SoapCall) -> None:
        """Only the body tells which operation is meant, and so which login it needs."""
        super()._read(call)
        self._demand_login(call)

    def _write_refusal(self, call: SoapCall | None, refusal: Refusal) -> Response:
        if call is None:
            return refusal.as_text()
        operation, faults = call.operation, list(call.operation.failures.exceptions)
        with suppress(InvalidMessage):
            if operation.errors and refusal.status == 400:
                message = sample_message(operation.errors, without=operation.reply)
                return self._write(call, Reply(200, _explained(message, operation, 400, refusal)))
            if len(faults) == 1:  # Of several, none need be the one for a bad request.
                refusal.details = [_explained(sample_of(faults[0]), operation, 400, refusal)]
        if refusal.status == 400 and operation.messages.soap_version == "1.1":
            refusal.status = 500  # SOAP 1.1, 6.2
        return super()._write_refusal(call, refusal)


def _explained(error: object, operation: Rest | Soap, status: int, refusal: Refusal) -> Any:
    """A sample of an error, with the status and the reason in the members that seem meant."""
    models = [part for _, part in walk(error) if isinstance(part, JsonModel | XmlModel)]
    for model, member in ((m, member) for m in models for member in record_of(type(m)).members):
        if member.scalar is None:
            continue
        fitting: list[object] = []
        if member.name in operation.failures.texts or _SAYS_WHY.search(member.name):
            fitting = [printable(refusal.text)[: member.scalar.facets.max_length]]
        elif member.name in ("status", "status_code", "code"):
            fitting = [status, str(status)]
        for value in (each for each in fitting if member.scalar.valid_text(each) is not None):
            setattr(model, member.name, [value] if member.many else value)
    return error


def _in_security(request: Received, path: str) -> str | None:
    steps = f"Header/Security/{path}".split("/")
    return parse(request.body).findtext("/".join(f"{{*}}{step}" for step in steps))


def _has_username_token(request: Received, *, needs_digest: bool) -> bool:
    user, password, nonce, created = (
        _in_security(request, f"UsernameToken/{name}") or ""
        for name in ("Username", "Password", "Nonce", "Created")
    )
    with suppress(ValueError):
        digest = hashlib.sha1(base64.b64decode(nonce) + (created + DEMO).encode()).digest()
        is_digest = password == base64.b64encode(digest).decode()
        return user == DEMO and (is_digest or (password == DEMO and not needs_digest))
    return False
