"""Other projects' real schemas, unmodified."""

import importlib
import json

import pytest
from lxml import etree

from support import needs_shared, oracles, upstream
from support.tiny import assert_passes_mypy
from support.upstream import ENTRIES, UPSTREAM

pytestmark = needs_shared

FLEX_OFFER = b"""<FlexOffer Version="3.0.0" SenderDomain="agr.example.com"
    RecipientDomain="dso.example.com" TimeStamp="2026-03-08T01:00:00.123456789+01:00"
    MessageID="11111111-2222-4333-8444-555555555555" ISP-Duration="PT15M" Currency="EUR"
    ConversationID="11111111-2222-4333-8444-555555555556" TimeZone="Europe/Amsterdam"
    Period="2026-03-09" CongestionPoint="ean.871685900012636543"
    ExpirationDateTime="2026-03-08T12:00:00Z">
  <OfferOption OptionReference="a" Price="12.3400"><ISP Power="-5000" Start="3"/></OfferOption>
</FlexOffer>"""


@pytest.fixture
def tiny(tmp_path_factory):
    return upstream.package(tmp_path_factory.getbasetemp())


def module(tiny, name):
    return importlib.import_module(f"{tiny.package.__name__}.{name}")


def test_all_of_it_passes_mypy_strict(tiny):
    assert_passes_mypy(tiny)


@pytest.mark.parametrize("name", ["split", "bundled"])
def test_trolie_has_25_operations_and_its_30_examples_round_trip(tiny, name):
    api, source = module(tiny, name), UPSTREAM / "trolie-2024-10"
    examples = json.loads((source / "examples.json").read_text())
    assert (len(module(tiny, f"{name}._operations").ALL), len(examples)) == (25, 30)
    for example in examples:
        data = (source / example["file"]).read_bytes()
        by_schema = api.encode(api.decode(data, example["schema"], strict=True))
        assert oracles.json_by_value(by_schema) == oracles.json_by_value(data), example
        if not example["schema"].endswith("-request"):
            assert api.encode(api.decode(data, example["media_type"])) == by_schema


@pytest.mark.parametrize("name", ["uftp0_dso", "uftp1_agr"])
def test_a_shapeshifter_offer_round_trips(tiny, name):
    api = module(tiny, name)
    offer = api.decode(FLEX_OFFER, strict=True)
    assert str(offer.offer_option[0].price) == "12.3400"
    schema = etree.XMLSchema(file=str(UPSTREAM.joinpath(*ENTRIES[name])))
    schema.assertValid(etree.fromstring(api.encode(offer)))
    assert oracles.canonical_xml(api.encode(offer)) == oracles.canonical_xml(FLEX_OFFER)
