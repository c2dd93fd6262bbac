"""Properties of every message type of every API. `PROPERTY_ROUNDS=100` looks further."""

import dataclasses
import os
import random
import re
from contextlib import suppress
from decimal import Decimal

import pytest

from end_to_end.properties import mutations, values
from end_to_end.properties.invariants import check_bytes
from end_to_end.properties.subjects import subject_at
from support import SPECS, constructs, needs_shared, oracles, upstream
from support.examples import APIS

ROUNDS = int(os.environ.get("PROPERTY_ROUNDS", "2"))
CONSTRUCTS = [
    f"xsd_{name}" for name, case in constructs.XSD_CASES.items() if "beyond_the_ir" not in case
] + [f"json_{name}" for name, case in constructs.OPENAPI_CASES.items() if "valid" in case]
# Upstream's TROLIE is slow to generate and much like ours, so it waits for a longer run.
UPSTREAM = ("uftp1_agr", "uftp1_cro", *(["split"] if "PROPERTY_ROUNDS" in os.environ else []))
# jsonschema knows no discriminator, and takes anything for `properties` without a `type`.
WE_ARE_STRICTER = "its .* expected one of|expected an object"
JUNK = [None, True, 3, 10**400, 0.5, Decimal("NaN"), "", "\ud800", b"", [None], {1: 1}, object()]


@pytest.fixture(
    params=[
        *(pytest.param((None, api), id=api) for api in APIS),
        *(pytest.param((constructs, api), id=api) for api in CONSTRUCTS),
        *(
            pytest.param((upstream, api), id=f"upstream_{api}", marks=needs_shared)
            for api in UPSTREAM
        ),
    ]
)
def subject(request, tmp_path_factory):
    source, api = request.param
    if source is None:
        return subject_at("gridwire", SPECS / api)
    base = tmp_path_factory.getbasetemp()
    tiny = upstream.package(base, UPSTREAM) if source is upstream else constructs.package(base)
    return subject_at(tiny.package.__name__, tiny.folder / "specs" / api)


def samples(subject, make=values.valid):
    """(kind, value, random) for each type. An API with few types gets more of each."""
    share = max(1, min(2 * len(subject.api.definitions), 24) // len(subject.kinds))
    for kind in subject.kinds:
        for number in range(ROUNDS * share):
            seed = f"{kind.name} {number}"
            with suppress(values.NoValue):
                yield kind.name, make(subject, kind, seed), random.Random(seed)


def refusal(subject, data, kind, *, strict):
    try:
        subject.decode(data, kind, strict=strict)
    except subject.package.InvalidMessage as error:
        return str(error)
    return ""


def test_a_valid_value_round_trips_and_passes_the_outside_validator(subject):
    tried = set()
    for kind, value, _ in samples(subject):
        data = subject.encode(value, kind, strict=True)
        assert subject.objection(data, kind) is None, data
        again = subject.decode(data, kind, strict=True)
        assert again == value, data
        assert subject.encode(again, kind, strict=True) == data
        check_bytes(subject, kind, data)
        tried.add(kind)
    assert tried == {kind.name for kind in subject.kinds}


def test_a_value_near_a_limit_gets_the_validators_verdict(subject):
    for kind, value, _ in samples(subject, values.nudged):
        try:
            data = subject.encode(value, kind, strict=False)
        except subject.package.InvalidMessage:
            continue
        ours, theirs = refusal(subject, data, kind, strict=True), subject.objection(data, kind)
        assert bool(ours) == bool(theirs) or re.search(WE_ARE_STRICTER, ours), (data, ours, theirs)
        if theirs:
            with pytest.raises(subject.package.InvalidMessage):
                subject.encode(value, kind, strict=True)


def test_another_structure_gets_the_validators_verdict_and_is_kept_whole_or_refused(subject):
    mutate = mutations.with_other_elements if subject.is_xml else mutations.with_other_members
    content = _in_any_order if subject.is_xml else oracles.json_by_value
    for kind, value, chance in samples(subject):
        data = mutate(subject.encode(value, kind, strict=True), chance)
        ours, theirs = refusal(subject, data, kind, strict=True), subject.objection(data, kind)
        assert bool(ours) == bool(theirs) or re.search(WE_ARE_STRICTER, ours), (data, ours, theirs)
        if not refusal(subject, data, kind, strict=False):
            written = subject.encode(subject.decode(data, kind, strict=False), kind, strict=False)
            # Tolerant reading drops a null for an absent member, and takes "1" for 1.
            is_reworded = re.search("is null, which|is a number in quotes", ours or "")
            assert is_reworded or content(written) == content(data)
        check_bytes(subject, kind, data)


def _in_any_order(data):
    def tree(name, attributes, text, children, tail):
        return (
            name,
            sorted(attributes.items()),
            text,
            sorted(repr(tree(*c)) for c in children),
            tail,
        )

    return tree(*oracles.canonical_xml(data))


def test_other_bytes_raise_only_our_error_and_all_readers_agree(subject):
    for kind, value, chance in samples(subject):
        data = subject.encode(value, kind, strict=True)
        for _ in range(2):
            check_bytes(subject, kind, mutations.with_other_bytes(data, chance))


def test_a_field_of_the_wrong_python_type_raises_only_our_error(subject):
    walk = subject.package.core.model.walk
    for kind, value, chance in samples(subject):
        if models := [part for _, part in walk(value) if dataclasses.is_dataclass(part)]:
            model = chance.choice(models)
            junk = chance.choice(JUNK)
            object.__setattr__(model, chance.choice(dataclasses.fields(model)).name, junk)
            with suppress(subject.package.InvalidMessage):
                data = subject.encode(value, kind, strict=True)
                assert subject.objection(data, kind) is None, data
