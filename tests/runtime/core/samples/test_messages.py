"""Samples, as libxml2 and a JSON Schema validator judge them."""

import subprocess
import sys
from decimal import Decimal

import pytest

import gridwire
from end_to_end.properties.subjects import subject_at
from gridwire import ftr, trolie
from support import SPECS, tiny


@pytest.mark.parametrize("api", ["bob", "ftr", "ieso", "trolie"])
def test_an_outside_validator_accepts_a_sample_of_every_bundled_message(api):
    subject = subject_at("gridwire", SPECS / api)
    kinds = [(k.name, record) for k in subject.kinds if (record := subject.api.record(k.type))]
    assert kinds
    for name, record in kinds:
        for seed in range(3):
            message = gridwire.sample(subject.model(record.key), seed)
            data = subject.encode(message, name, strict=True)
            assert subject.objection(data, name) is None
            assert len(data) < 5000


def test_given_members_are_kept_and_rule_out_their_alternatives():
    quote = gridwire.sample(ftr.FtrQuote, mw=Decimal("12.5"))
    assert quote.mw == Decimal("12.5")
    for seed in range(10):
        query = gridwire.sample(ftr.QueryFtrQuotes, seed, path=ftr.Path(source="A", sink="B"))
        assert (query.path.source, query.all) == ("A", None)


def test_a_given_member_that_is_invalid_or_unknown_is_named():
    with pytest.raises(gridwire.InvalidMessage, match="^mva: 0.0 is below the minimum"):
        gridwire.sample(trolie.ApparentPower, mva=0.0)
    with pytest.raises(gridwire.UsageError, match="ApparentPower has no member mw"):
        gridwire.sample(trolie.ApparentPower, mw=1)


def test_a_seed_gives_one_sample_whatever_the_order_of_sets():
    program = "import gridwire.trolie as t, gridwire; print(gridwire.sample(t.ForecastProposal, 7))"
    for hash_seed in ("1", "2"):
        env = {"PYTHONHASHSEED": hash_seed, "PYTHONPATH": ":".join(sys.path)}
        printed = subprocess.check_output([sys.executable, "-c", program], env=env, text=True)
        assert printed.strip() == repr(gridwire.sample(trolie.ForecastProposal, 7))
    assert gridwire.sample(trolie.ForecastProposal, 8) != gridwire.sample(
        trolie.ForecastProposal, 7
    )


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    schemas = r"""
    Site:
      type: object
      required: [name, unit, code, id, step, tags]
      properties:
        name: {type: string, example: Niagara}
        unit: {type: string, default: MW}
        code: {type: string, pattern: '^[^a-z]{2}-\d+$', minLength: 9, example: wrong}
        id: {type: string, format: uuid}
        step: {type: number, multipleOf: 0.25, exclusiveMinimum: -1, exclusiveMaximum: -0.5}
        tags: {type: array, minItems: 3, uniqueItems: true, items: {enum: [a, b, c]}}
        parent: {$ref: '#/components/schemas/Site'}
    Endless:
      type: object
      required: [next]
      properties: {next: {$ref: '#/components/schemas/Endless'}}
    Impossible:
      type: object
      required: [code]
      properties: {code: {type: string, pattern: '^a{5}$', maxLength: 3}}
    """
    return tiny.generate(tmp_path_factory.mktemp("samples"), tiny.openapi(schemas))


def test_it_prefers_examples_and_defaults_that_are_valid(made):
    site = made.package.sample(made.api.Site)

    assert (site.name, site.unit, site.step) == ("Niagara", "MW", Decimal("-0.75"))
    assert site.code[2] == "-" and site.code[3:].isdigit() and len(site.code) >= 9
    assert sorted(site.tags) == ["a", "b", "c"]
    assert site.id.startswith("00000000-0000-4000-8000-")


@pytest.mark.parametrize(
    ("model", "fault"),
    [
        ("Endless", "next: every Endless would have to hold another"),
        ("Impossible", "code: no value"),
    ],
)
def test_it_names_the_member_that_has_no_valid_value(made, model, fault):
    with pytest.raises(made.package.InvalidMessage, match=f"^{fault}"):
        made.package.sample(getattr(made.api, model))
