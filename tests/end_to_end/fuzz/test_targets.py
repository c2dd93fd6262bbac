"""The fuzzer's targets keep working between its runs."""

import pytest

from end_to_end.fuzz.targets import TARGETS


@pytest.mark.parametrize("name", TARGETS)
def test_a_target_finds_no_fault_in_its_first_inputs(name):
    target, seeds = TARGETS[name]
    first_inputs = seeds()
    assert first_inputs
    for seed in [b"", *first_inputs[::5]]:
        target(seed)
