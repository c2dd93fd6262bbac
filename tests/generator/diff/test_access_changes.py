"""Changes planted around the messages: in servers, logins and reply headers."""

import pytest

from support.tiny import openapi
from support.wsdl import WSDL

PATHS = """
/bids:
  get:
    operationId: listBids
    security: [oauth: [read]]
    responses:
      '204':
        description: Done
        headers:
          ETag: {required: true, schema: {type: string}}
          Retry-After: {schema: {type: integer, maximum: 60}}
/ping: {get: {operationId: ping, responses: {'204': {description: Up}}}}
"""
SERVER = "url: 'https://grid.example/v1'"
SCHEMA = openapi(paths=PATHS).replace(
    "components:\n",
    f"servers: [{{{SERVER}}}]\ncomponents:\n  securitySchemes:\n"
    "    basic: {type: http, scheme: basic}\n"
    "    oauth: {type: oauth2, flows: {clientCredentials: {tokenUrl: /token, scopes: {}}}}\n",
)
API, BIDS, REPLY, LOGIN = "the whole API", "GET /bids", "GET /bids reply 204", "[oauth: [read]]"
VARIABLE = "url: 'https://grid.example/{v}', variables: {v: {default: %s}}"

# fmt: off
ONE_CHANGE = {
    "base path": ({"/v1": "/v2"}, API, "to https://grid.example/v2", "request"),
    "host": ({"//grid": "//api.grid"}, API, "to https://api.grid.example/v1", "request"),
    "variable": ({SERVER: VARIABLE % "v2"}, API, "to https://grid.example/v2", "request"),
    "second server": ({SERVER: SERVER + "}, {url: /test"}, API, "/test", ""),
    "relative server": ({"https://grid.example": ""}, API, "to /v1", ""),
    "scope added": ({"[read]": "[read, audit]"}, BIDS, "to oauth2 (audit, read)", "request"),
    "scope removed": ({"[read]": "[]"}, BIDS, "from oauth2 (read) to oauth2", ""),
    "other login": ({LOGIN: "[basic: []]"}, BIDS, "to basic", "request"),
    "either login": ({LOGIN: "[oauth: [read], basic: []]"}, BIDS, "basic or oauth2", ""),
    "both logins": ({LOGIN: "[{oauth: [read], basic: []}]"}, BIDS, "basic and oauth2", "request"),
    "no login": ({LOGIN: "[]"}, BIDS, "to none", ""),
    "login for all": (
        {"servers:": "security: [basic: []]\nservers:"}, "GET /ping", "none to basic", "request"),
    "token address": ({"/token": "/oauth/token"}, BIDS, "at /oauth/token", "request"),
    "header removed": ({"Retry-After:": "# "}, REPLY, "Retry-After removed", "reply"),
    "header added": (
        {"headers:": "headers:\n            Link: {schema: {}}"}, REPLY, "Link added", ""),
    "header optional": ({"required: true, ": ""}, REPLY, "ETag became optional", "reply"),
    "header's type": ({"integer": "string"}, REPLY, '"integer" to "string"', "reply"),
    "header's limit": ({"60": "600"}, REPLY, "maximum changed from 60 to 600", ""),
}
NO_CHANGE = {
    "same address": {SERVER: VARIABLE % "v1/"},
    "name of a scheme": {"oauth:": "token:"},
    "case of a header": {"ETag": "etag"},
}
# fmt: on


@pytest.mark.parametrize("case", ONE_CHANGE.values(), ids=ONE_CHANGE)
def test_one_change(check_planted, case):
    check_planted(SCHEMA, case[0], [case[1:]])


@pytest.mark.parametrize("edits", NO_CHANGE.values(), ids=NO_CHANGE)
def test_no_change(check_planted, edits):
    check_planted(SCHEMA, edits, [])


def test_the_address_of_a_port(check_planted):
    check_planted(WSDL, {"127.0.0.1/": "127.0.0.1/v2"}, [(API, "127.0.0.1/v2", "request")])


def test_a_header_of_a_soap_reply(check_planted):
    edits = {'<output><soap:header message="t:Head" part="ticket" use="literal"/>': "<output>"}
    schema = WSDL.replace("<output>", *edits)
    check_planted(schema, edits, [("Place", "reply header Ticket removed", "reply")])
