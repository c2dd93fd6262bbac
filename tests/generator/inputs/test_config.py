"""A setting in api.toml takes effect, or is refused by name."""

import pytest

from support.reading import problems_in, read
from support.wsdl import SCHEMA, WSDL

OPENAPI = """openapi: 3.1.0
info: {title: t, version: "1"}
paths:
  /bids/{id}:
    put:
      operationId: Place
      parameters: [{name: id, in: path, required: true, schema: {type: string}}]
      responses: {"204": {description: ok}}
"""
PLACE = "[operations.Place]\n"
KEYS = ['reply = "Receipt"', "many = true", 'action = "urn:a"']
VARIANTS = '[media_type_parameters]\nunit = ["mw"]'


@pytest.mark.parametrize(
    ("schema", "settings", "words"),
    [
        *((OPENAPI, PLACE + k, k.split()[0]) for k in [*KEYS, 'request = "A"', 'error = "A"']),
        *((WSDL, PLACE + key, key.split()[0]) for key in KEYS),
        (WSDL, PLACE + 'error = "No/Such"', "no global element No"),
        (SCHEMA, PLACE + 'request = "Order"\nmany = true', "many has no effect"),
        (OPENAPI, PLACE + 'path = "/bids"', "the same {parameters}"),
        (OPENAPI, 'port = "Main"', "port applies"),
        (OPENAPI, VARIANTS, "parameter unit"),
        (WSDL, VARIANTS, "parameter unit"),
    ],
    ids=lambda value: value[-24:],
)
def test_a_setting_that_could_have_no_effect_is_refused(tmp_path, schema, settings, words):
    (problem,) = problems_in(tmp_path, schema, settings)
    assert words in problem.cause


def test_an_operation_of_a_wsdl_takes_an_error_element(tmp_path):
    (operation,) = read(tmp_path, WSDL, PLACE + 'error = "Denial"').api.operations
    assert operation.errors.root.name == "{urn:t}Denial"
