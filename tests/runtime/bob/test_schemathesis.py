"""An outside check of the sandbox, which shares no code with the package."""

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from schemathesis.specs.openapi import checks

from support import SPECS
from support.examples import examples_of

SCHEMA = schemathesis.openapi.from_path(SPECS / "bob/openapi.yaml")
CHECKS = [
    schemathesis.checks.not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]
each_operation = pytest.mark.parametrize(
    "operation", [found.ok() for found in SCHEMA.get_all_operations()], ids=lambda o: o.path
)


@each_operation
def test_generated_calls_get_replies_that_meet_the_spec(sandbox, operation):
    modes = [operation.as_strategy(generation_mode=mode) for mode in schemathesis.GenerationMode]

    @seed(2020)
    @settings(
        max_examples=15,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(st.one_of(modes))
    def check(case):
        # With a made-up EIC, no call would get past the first rule.
        case.path_parameters = {**(case.path_parameters or {}), "eic_code": "17X123456789"}
        case.call_and_validate(base_url=sandbox.bob.url, checks=CHECKS)

    check()


@each_operation
def test_replies_with_data_meet_the_spec(sandbox, operation):
    """Chance seldom hits a valid window, so this starts from an example."""
    name = operation.definition.raw["operationId"]
    call = next(e for e in examples_of("bob") if e.operation == name and e.target and not e.refused)
    query = call.parameters | ({"eda_code": "EDACODE1"} if "detailed" in call.target else {})
    path = {key: query.pop(key) for key in ("eic_code", "technical_id") if key in query}
    case = operation.Case(path_parameters=path, query=query)
    reply = case.call_and_validate(base_url=sandbox.bob.url, checks=CHECKS)
    assert reply.status_code in (200, 206)
    assert reply.json()
