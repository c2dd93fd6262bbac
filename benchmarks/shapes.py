"""Small pieces of work, each against its peers in one process, where their ratio is steadiest.

The first contender is gridwire's. A target is the most that its time may be, divided by a peer's.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial

from .contenders import Contender, ftrs, nested, plant, results, tables
from .harness import US, Input
from .inputs import activations, forecast
from .inputs import ftrs as ftr_input
from .inputs import nested as nested_input
from .inputs import plant as plant_input
from .inputs.values import Record


@dataclass(frozen=True)
class Shape:
    title: str
    """`{count}` stands for the number of items."""
    input: Input
    contenders: Mapping[str, Contender]
    targets: Mapping[str, float] = field(default_factory=dict)
    calls: int = 1
    """How often the work is done between two readings of the clock."""


_MESSAGES = {
    "ftr": ("{count} cleared FTRs", Input(20_000, ftr_input.chunks)),
    "trolie": ("a forecast of {count} lines", Input(50, forecast.chunks)),
    "bob": ("{count} activations", Input(12, activations.chunks)),
}


def _json(
    verb: str,
    what: str,
    model: str,
    values: Callable[[int], Record],
    times_pydantic: float,
    calls: int = 1,
) -> Shape:
    return Shape(
        f"{verb.capitalize()} {what}",
        Input(20_000, partial(plant_input.chunks, values), values),
        {
            name: partial(getattr(plant, f"{name}_{verb}"), model)
            for name in (US, "pydantic", "msgspec")
        },
        {"pydantic": times_pydantic},
        calls,
    )


def _after_decoding(work: Callable[[str, str], object], api: str, times_decoding: float) -> Shape:
    what, source = _MESSAGES[api]
    ours: Contender = partial(work, api)  # type: ignore[assignment]
    return Shape(
        f"`{work.__name__}` of {what}",
        source,
        {US: ours, "decoding": partial(results.decode, api)},
        {"decoding": times_decoding},
    )


_EVENTS = ("{count} objects of a `oneOf` with enum tags", "Log", plant_input.log)
_TIMES = ("{count} times that never repeat", "Meter", plant_input.meter)

SHAPES = {
    "decode-union": _json("decode", *_EVENTS, 0.5),
    "encode-union": _json("encode", *_EVENTS, 3),
    "decode-times": _json("decode", *_TIMES, 1.5),
    "encode-times": _json("encode", *_TIMES, 4),
    "encode-patterns": _json(
        "encode", "{count} texts with a pattern", "Store", plant_input.store, 5
    ),
    "decode-small": _json(
        "decode", "one message of 300 bytes", "Order", plant_input.order, 2.5, calls=2000
    ),
    "call-small": Shape(
        "A call on loopback that fetches it",
        Input(1, partial(plant_input.chunks, plant_input.order), plant_input.order),
        {US: plant.gridwire_call, "bare httpx2": plant.httpx2_call},
        {"bare httpx2": 1.3},
        calls=100,
    ),
    "iterate": Shape(
        "`iter_<method>` over {count} items, in pages of 500",
        Input(20_000, partial(plant_input.chunks, plant_input.store), plant_input.store),
        {US: plant.gridwire_iterate, "a loop over `<method>`": plant.gridwire_loop},
    ),
    # Below and above the size from which a message is read while it is parsed.
    **{
        f"awards-{count}": Shape(
            "Decode {count} nested XML awards, prefixed and indented",
            Input(count, nested_input.awards_xml, nested_input.awards),
            {US: nested.gridwire_awards, "bare lxml": ftrs.lxml_decode},
            {"bare lxml": 3.5},
        )
        for count in (50, 300)
    },
    "deepcopy": _after_decoding(results.deepcopy, "trolie", 2),
    "rows-forecast": _after_decoding(results.rows, "trolie", 2),
    "rows-activations": _after_decoding(results.rows, "bob", 3),
    "arrow-ftrs": _after_decoding(results.to_arrow, "ftr", 0.5),
    "arrow-forecast": _after_decoding(results.to_arrow, "trolie", 0.5),
    "arrow-activations": _after_decoding(results.to_arrow, "bob", 0.5),
    "read-csv": Shape(
        "`read_table` on {count} rows of CSV",
        Input(20_000, ftr_input.csv_lines),
        {US: tables.gridwire_csv, "polars `to_dicts`": tables.polars_csv},
        {"polars `to_dicts`": 6},
    ),
    "read-workbook": Shape(
        "`read_table` on {count} rows of a workbook",
        Input(10_000, ftr_input.csv_lines),
        {US: tables.gridwire_workbook, "calamine's bare cells": tables.calamine_workbook},
        {"calamine's bare cells": 14},
    ),
    "forecast-from-table": Shape(
        "`forecast_from_table` on {count} lines",
        Input(50, forecast.csv_lines),
        {US: tables.gridwire_forecast, "decoding": tables.gridwire_forecast_decode},
        {"decoding": 5},
    ),
    "write-workbook": Shape(
        "Write {count} rows as a workbook",
        Input(50_000, ftr_input.chunks),
        {US: results.gridwire_workbook, "`rows` and xlsxwriter": results.xlsxwriter_workbook},
        {"`rows` and xlsxwriter": 1},
    ),
}
