"""A setting of api.toml that names nothing in the schema."""

import pytest

from support.tiny import openapi, refusal

SCHEMA = openapi("Bid: {type: object, properties: {note: {type: string}}}")


@pytest.mark.parametrize(
    ("settings", "missing"),
    [
        ('secrets = ["note", "pin"]', "member pin"),
        ('brackets = ["note"]', "query parameter note"),
        ('[errors]\ncodes = ["code"]', "member code"),
        ('[currencies]\nUSD = ["note"]', "member note that is a number"),
        ('[time.members]\nnote = "none"', "member note that is a date and time"),
    ],
)
def test_it_is_refused_at_its_line(tmp_path, settings, missing):
    assert f"api.toml:2: the schema has no {missing}" in refusal(tmp_path, SCHEMA, settings)
