"""An outside check: requests made from the spec get no server error and no reply that breaks it."""

import copy
import os

import hypothesis
import pytest
import schemathesis
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_headers_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from gridwire.trolie import _operations
from support.oracles import openapi_document

CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_headers_conformance,
    response_schema_conformance,
]
# For each operation. Set it higher for a longer search.
EXAMPLES = int(os.environ.get("SCHEMATHESIS_EXAMPLES", "4"))


@pytest.fixture(scope="module")
def schema():
    return schemathesis.openapi.from_dict(copy.deepcopy(openapi_document("trolie")))


@pytest.mark.parametrize("name", [operation.name for operation in _operations.ALL])
def test_no_request_breaks_the_sandbox(spp, schema, name):
    operation = schema.find_operation_by_id(name)
    # Otherwise hardly a random proposal would get past the window and the model.
    spp.lenient = True
    modes = [schemathesis.GenerationMode.POSITIVE]
    if operation.body or operation.query or operation.path_parameters:
        modes.append(schemathesis.GenerationMode.NEGATIVE)

    @hypothesis.seed(881)
    @hypothesis.settings(
        max_examples=EXAMPLES,
        deadline=None,
        database=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(hypothesis.strategies.one_of(operation.as_strategy(mode) for mode in modes))
    def check(case):
        case.call_and_validate(spp.url, headers={"Authorization": "Bearer demo"}, checks=CHECKS)

    check()
