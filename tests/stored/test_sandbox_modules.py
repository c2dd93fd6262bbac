"""A team's own operator, written for an earlier release, still finds what it is built from."""

import importlib
import pickle

import pytest

from gridwire.sandbox import Received

RELEASED = {
    "clock": "Clock",
    "operator": "DEMO Operator Received Setting basic_credentials bearer_token json_reply text_reply",
    "rest": "match_path negotiate read_arguments respond routes",
}


@pytest.mark.parametrize("module", RELEASED)
def test_a_former_module_exports_the_same_objects(module):
    former = importlib.import_module(f"gridwire.sandbox.{module}")
    present = importlib.import_module(f"gridwire.core.sandbox.{module}")
    for name in RELEASED[module].split():
        # mypy, which `verify` runs on an operator, takes only what is in `__all__`.
        assert name in former.__all__
        assert getattr(former, name) is getattr(present, name)


def test_a_pickled_request_finds_its_class():
    assert pickle.loads(b"cgridwire.sandbox.operator\nReceived\n.") is Received
