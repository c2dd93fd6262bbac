"""Options of a union that have the same label keep their names, whatever their order."""

import re
from itertools import permutations

import pytest

from gridwire_gen.names.lock import FILE_NAME
from support.reading import read
from support.tiny import openapi

PATHS = """
/bid:
  post:
    operationId: bid
    requestBody: {content: {application/json: {schema: {$ref: '#/components/schemas/Bid'}}}}
    responses: {'204': {description: x}}
"""


def option(doc, mw="{type: number}", more="", title=""):
    """Its description, which no lock holds, tells the test which option a class is."""
    unit = f"unit: {{description: {doc} unit, enum: [MW, kW]}}"
    head = f"description: {doc}, {title and f'title: {title},'} required: [mw]"
    return f"{{{head}, properties: {{mw: {mw}, {unit}, {more}}}}}"


def classes(folder, options, *, as_released=False):
    """What each class stands for. The lock stays in the folder, as 0.2.0 wrote it if asked."""
    named = read(folder, openapi(f"Bid: {{anyOf: [{', '.join(options)}]}}", PATHS))
    lock = named.names.lock.text()
    lock = re.sub(r"traits = .*\n", "", lock) if as_released else lock
    (named.config.folder / FILE_NAME).write_text(lock, encoding="utf-8")
    return {name: named.api.definitions[key].doc for key, name in named.names.types.items()}


BY_MEMBERS = [option(name, more=f"{name}: {{type: string}}") for name in "abc"]
BY_VALUES = [option(name, f"{{description: {name} mw, enum: [{name}, z]}}") for name in "ab"]
LISTS = [f"{{type: array, items: {each}}}" for each in BY_MEMBERS[:2]]
ENUMS = ["{description: a, enum: [a, b]}", "{description: c, enum: [c, d]}"]
BY_TYPES = [option("a"), option("b", "{type: string}"), option("c", "{type: number, minimum: 0}")]
BY_TITLES = [option("a", title="Buy"), option("b", title="Sell")]


@pytest.mark.parametrize("options", [BY_MEMBERS, BY_VALUES, LISTS, ENUMS, BY_TYPES, BY_TITLES])
def test_order_does_not_matter(tmp_path, options):
    before = classes(tmp_path, options)
    for order in permutations(options):
        assert classes(tmp_path, order) == before


@pytest.mark.parametrize("options", [BY_MEMBERS, BY_VALUES, LISTS, ENUMS])
def test_nor_with_a_released_lock(tmp_path, options):
    before = classes(tmp_path, options, as_released=True)
    assert classes(tmp_path, options[::-1]) == before


@pytest.mark.parametrize("options", [BY_TYPES, BY_TITLES])
def test_a_released_lock_that_knows_only_the_order_goes_by_it(tmp_path, options):
    before = classes(tmp_path, options, as_released=True)
    assert classes(tmp_path, options) == before


@pytest.mark.parametrize("options", [BY_MEMBERS, BY_TYPES, BY_TITLES])
def test_an_option_that_comes_or_goes_in_front_takes_no_name(tmp_path, options):
    old = ["{type: string}", *options[1:]]
    before = classes(tmp_path, old)
    assert classes(tmp_path, [options[0], *old]).items() > before.items()
    assert classes(tmp_path, old) == before


def test_an_option_that_changes_as_it_moves_keeps_its_name(tmp_path):
    before = classes(tmp_path, BY_TYPES[:2])
    assert classes(tmp_path, [option("b", "{type: boolean}"), BY_TYPES[0]]) == before


def test_an_option_keeps_its_names_when_a_member_becomes_required(tmp_path):
    before = classes(tmp_path, ["{type: string}", option("a")])
    stricter = option("a").replace("required: [mw]", "required: [mw, unit]")
    assert classes(tmp_path, ["{type: string}", stricter]) == before
