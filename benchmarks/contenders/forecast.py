"""Reading and writing a TROLIE forecast snapshot."""

import gc
import json
from pathlib import Path
from typing import Any

from . import Work, generators


def gridwire_decode(file: str, strict: bool = False) -> Work:
    from gridwire import trolie

    data = Path(file).read_bytes()
    return lambda: trolie.decode(data, trolie.ForecastLimitsSnapshot, strict=strict)


def gridwire_decode_strict(file: str) -> Work:
    return gridwire_decode(file, strict=True)


def gridwire_encode(file: str) -> Work:
    from gridwire import trolie

    snapshot = gridwire_decode(file)()
    return lambda: trolie.encode(snapshot)


def pydantic_decode(file: str, unions: str = "smart", extra: str | None = None) -> Work:
    model = generators.pydantic_models(generators.TROLIE, unions=unions).ForecastLimitsSnapshot
    data = Path(file).read_bytes()
    return lambda: model.model_validate_json(data, extra=extra)


def pydantic_decode_tolerantly(file: str) -> Work:
    """Its models would refuse an unknown member, as the schema does."""
    return pydantic_decode(file, extra="allow")


def pydantic_decode_first_match(file: str) -> Work:
    """Stops at the first kind of limit that fits, where the default tries all nine."""
    return pydantic_decode(file, unions="left_to_right")


def pydantic_encode(file: str) -> Work:
    snapshot: Any = pydantic_decode(file)()
    return lambda: snapshot.model_dump_json(by_alias=True, exclude_none=True).encode()


def openapi_client_decode(file: str) -> Work:
    model = generators.openapi_client_models(generators.TROLIE).ForecastLimitsSnapshot
    data = Path(file).read_bytes()
    return lambda: model.from_dict(json.loads(data))


def openapi_client_encode(file: str) -> Work:
    snapshot: Any = openapi_client_decode(file)()
    return lambda: _dumps(snapshot.to_dict())


def msgspec_decode(file: str) -> Work:
    from msgspec.json import decode

    from .structs import Forecast

    data = Path(file).read_bytes()
    return lambda: decode(data, type=Forecast)


def msgspec_encode(file: str) -> Work:
    from msgspec.json import encode

    snapshot = msgspec_decode(file)()
    return lambda: encode(snapshot)


def json_decode(file: str) -> Work:
    data = Path(file).read_bytes()
    return lambda: json.loads(data)


def json_decode_without_collector(file: str) -> Work:
    gc.disable()
    return json_decode(file)


def json_encode(file: str) -> Work:
    snapshot = json_decode(file)()
    return lambda: _dumps(snapshot)


def _dumps(value: object) -> bytes:
    return json.dumps(value, separators=(",", ":")).encode()
