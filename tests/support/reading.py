"""Reads and names a schema of a few lines, without the cost of generating a package."""

import pytest

from gridwire_gen.errors import InputError
from gridwire_gen.inputs import config
from gridwire_gen.project import load_api

from .tiny import write_spec


def read(folder, schema, settings="", files=None):
    return load_api(config.load(write_spec(folder, schema, settings, files) / "api"))


def problems_in(folder, schema, settings="", files=None):
    with pytest.raises(InputError) as raised:
        read(folder, schema, settings, files)
    return raised.value.problems
