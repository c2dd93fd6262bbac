"""Reading RTE's activations."""

import json
from decimal import Decimal
from pathlib import Path
from typing import Any

from . import Work, generators


def gridwire_decode(file: str, strict: bool = False) -> Work:
    from gridwire import bob

    data = Path(file).read_bytes()
    return lambda: bob.decode(data, "ActivationsReply", strict=strict)


def gridwire_decode_strict(file: str) -> Work:
    return gridwire_decode(file, strict=True)


def pydantic_decode(file: str) -> Work:
    """The fields are `Decimal`, but pydantic's parser takes each number through a float."""
    model, data = _pydantic_reply(), Path(file).read_bytes()
    return lambda: model.model_validate_json(data).root


def pydantic_decode_exact(file: str) -> Work:
    model, data = _pydantic_reply(), Path(file).read_bytes()
    return lambda: model.model_validate(json.loads(data, parse_float=Decimal)).root


def _pydantic_reply() -> Any:
    return generators.pydantic_models(generators.BOB, decimal=True).ActivationsReply


def openapi_client_decode(file: str) -> Work:
    """Its models say `float`, but keep whatever number they are given."""
    model = generators.openapi_client_models(generators.BOB).Activation
    data = Path(file).read_bytes()
    return lambda: [model.from_dict(item) for item in json.loads(data, parse_float=Decimal)]


def msgspec_decode(file: str) -> Work:
    from msgspec.json import decode

    from .structs import Activation

    data = Path(file).read_bytes()
    return lambda: decode(data, type=list[Activation])  # type: ignore[valid-type]


def json_decode(file: str) -> Work:
    data = Path(file).read_bytes()
    return lambda: json.loads(data, parse_float=Decimal)
