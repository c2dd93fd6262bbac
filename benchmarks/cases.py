"""The large pieces of work, and their targets. `shapes` has the small ones.

A case is an entry here and a function per contender in `contenders/`. For a streaming case, the
work returns an iterator, the input's values are the items alone, and the target is absolute.
"""

from collections.abc import Mapping
from functools import partial

from .contenders import (
    Contender,
    activations,
    forecast,
    ftrs,
    generators,
    imports,
    nested,
    polyxml_peer,
    streams,
)
from .harness import US, Case, Input
from .inputs import activations as activation_input
from .inputs import forecast as forecast_input
from .inputs import ftrs as ftr_input
from .inputs import nested as nested_input
from .targets import faster, peak_under, smaller, within

FTRS = Input(50_000, ftr_input.chunks, ftr_input.values)
AWARDS = Input(800, nested_input.awards_xml, nested_input.awards)
FORECAST = Input(500, forecast_input.chunks, forecast_input.values)
ACTIVATIONS = Input(100, activation_input.chunks, activation_input.values)

FTR_STREAMS = {US: streams.ftrs_from_file, "gridwire-client": streams.ftrs_from_server}
FORECAST_STREAMS = {
    US: streams.forecast_from_file,
    "gridwire-client": streams.forecast_from_server,
    "gridwire-upload": streams.forecast_to_server,
    "gridwire-async-upload": streams.forecast_to_server_async,
}


def _streaming(title: str, source: Input, contenders: Mapping[str, Contender]) -> Case:
    return Case(title, source, contenders, {name: [peak_under(150)] for name in contenders})


def _untidy_ftrs(title: str, shape: ftr_input.Shape, times_lxml: float) -> Case:
    return Case(
        f"Decode {{count}} cleared FTRs, {title}",
        Input(
            50_000, partial(ftr_input.chunks, shape=shape), partial(ftr_input.values, shape=shape)
        ),
        {US: ftrs.gridwire_decode, "xsdata": ftrs.xsdata_decode, "lxml": ftrs.lxml_decode},
        {"lxml": [within(times_lxml)]},
    )


def _streamed_ftrs(title: str, shape: ftr_input.Shape, times_lxml: float) -> Case:
    return Case(
        f"Stream {{count}} cleared FTRs, {title}",
        Input(50_000, partial(ftr_input.chunks, shape=shape), partial(ftr_input.rows, shape=shape)),
        {US: streams.ftrs_from_file, "lxml": ftrs.lxml_decode_rows},
        {"lxml": [within(times_lxml)]},
    )


def _untidy_forecast(where: str, shape: forecast_input.Shape, times_json: float) -> Case:
    return Case(
        f"Decode a forecast of {{count}} lines, with an unknown member {where}",
        Input(
            250,
            partial(forecast_input.chunks, shape=shape),
            partial(forecast_input.values, shape=shape),
        ),
        {
            US: forecast.gridwire_decode,
            "pydantic": forecast.pydantic_decode_tolerantly,
            "json-no-gc": forecast.json_decode_without_collector,
        },
        {"json-no-gc": [within(times_json)]},
    )


_XML = {
    "decode-ftrs": Case(
        "Decode {count} cleared FTRs",
        FTRS,
        {
            US: ftrs.gridwire_decode,
            "gridwire-strict": ftrs.gridwire_decode_strict,
            "xsdata": ftrs.xsdata_decode,
            "zeep": ftrs.zeep_decode,
            "lxml": ftrs.lxml_decode,
        },
        {"xsdata": [faster(10)], "zeep": [faster(6)], "lxml": [within(4)]},
    ),
    "decode-ftrs-reordered": _untidy_ftrs(
        "with a comment, and attributes in another order", "reordered", 4
    ),
    "decode-ftrs-unknown": _untidy_ftrs("also with an unknown element in each", "unknown", 7),
    "decode-awards": Case(
        "Decode {count} nested awards, prefixed and indented",
        AWARDS,
        {US: nested.gridwire_awards, "xsdata": nested.xsdata_awards, "lxml": ftrs.lxml_decode},
    ),
    "decode-report": Case(
        "Decode a nested report of {count} units, in tiny elements",
        Input(8000, nested_input.report_xml, nested_input.report),
        {US: nested.gridwire_report, "xsdata": nested.xsdata_report, "lxml": ftrs.lxml_decode},
        {"lxml": [within(5)]},
    ),
    "encode-ftrs": Case(
        "Encode {count} cleared FTRs",
        FTRS,
        {
            US: ftrs.gridwire_encode,
            "xsdata": ftrs.xsdata_encode,
            "zeep": ftrs.zeep_encode,
            "lxml": ftrs.lxml_encode,
        },
        {"xsdata": [faster(20)]},
    ),
}

_WITH_POLYXML = {
    "polyxml-decode-ftrs": Case(
        "Decode {count} cleared FTRs",
        FTRS,
        {US: ftrs.gridwire_decode, "PolyXML": polyxml_peer.decode_ftrs},
    ),
    "polyxml-decode-awards": Case(
        "Decode {count} nested awards, prefixed and indented",
        AWARDS,
        {US: nested.gridwire_awards, "PolyXML": polyxml_peer.decode_awards},
    ),
    "polyxml-encode-ftrs": Case(
        "Encode {count} cleared FTRs",
        FTRS,
        {US: ftrs.gridwire_encode, "PolyXML": polyxml_peer.encode_ftrs},
    ),
}

_JSON = {
    "decode-forecast": Case(
        "Decode a forecast of {count} lines",
        FORECAST,
        {
            US: forecast.gridwire_decode,
            "gridwire-strict": forecast.gridwire_decode_strict,
            "pydantic": forecast.pydantic_decode,
            "pydantic-first-match": forecast.pydantic_decode_first_match,
            "openapi-python-client": forecast.openapi_client_decode,
            "msgspec": forecast.msgspec_decode,
            "json": forecast.json_decode,
        },
        {"pydantic": [faster(8), smaller(3)], "json": [within(1)]},
    ),
    "decode-forecast-header": _untidy_forecast("in its header", "header", 3),
    "decode-forecast-periods": _untidy_forecast("in every period", "periods", 4),
    "encode-forecast": Case(
        "Encode a forecast of {count} lines",
        FORECAST,
        {
            US: forecast.gridwire_encode,
            "pydantic": forecast.pydantic_encode,
            "openapi-python-client": forecast.openapi_client_encode,
            "msgspec": forecast.msgspec_encode,
            "json": forecast.json_encode,
        },
        {"pydantic": [faster(1.5)]},
    ),
    "decode-activations": Case(
        "Decode {count} activations in `Decimal`",
        ACTIVATIONS,
        {
            US: activations.gridwire_decode,
            "gridwire-strict": activations.gridwire_decode_strict,
            "pydantic": activations.pydantic_decode,
            "pydantic-exact": activations.pydantic_decode_exact,
            "openapi-python-client": activations.openapi_client_decode,
            "msgspec": activations.msgspec_decode,
            "json": activations.json_decode,
        },
        {"pydantic": [faster(2)], "json": [within(1)]},
    ),
}

_STREAMS = {
    "stream-ftrs-reordered": _streamed_ftrs(
        "with a comment, and attributes in another order", "reordered", 5
    ),
    "stream-ftrs-unknown": _streamed_ftrs("also with an unknown element in each", "unknown", 7),
    # At two sizes, to show that time grows in step with size and memory does not.
    **{
        f"stream-ftrs{suffix}": _streaming(
            "Stream {count} cleared FTRs",
            Input(count, ftr_input.chunks, ftr_input.rows),
            FTR_STREAMS,
        )
        for suffix, count in (("", 100_000), ("-10x", 1_000_000))
    },
    **{
        f"stream-forecast{suffix}": _streaming(
            "Stream a forecast of {count} lines",
            Input(count, forecast_input.chunks, forecast_input.lines),
            FORECAST_STREAMS,
        )
        for suffix, count in (("", 500), ("-10x", 5000))
    },
}

_STARTING = {
    "import": Case(
        "`import gridwire.ftr`",
        None,
        {
            US: imports.gridwire,
            "gridwire-with-client": imports.gridwire_with_client,
            "`gridwire --help`": imports.gridwire_help,
            "lxml+msgspec+httpx2": imports.dependencies,
        },
        {"lxml+msgspec+httpx2": [within(1.3)]},
    ),
    "generate": Case(
        "Generate all four APIs",
        None,
        {US: generators.gridwire, "xsdata+datamodel-codegen": generators.stock},
        {"xsdata+datamodel-codegen": [within(1)]},
    ),
    "generate-nested": Case(
        "Generate {count} nested anonymous types",
        Input(1000, nested_input.schema),
        {US: generators.gridwire_one_schema, "xsdata": generators.xsdata_one_schema},
        {"xsdata": [within(1.3)]},
    ),
}

POLYXML = "XML, against PolyXML"
SECTIONS = {
    "XML": _XML,
    POLYXML: _WITH_POLYXML,
    "JSON": _JSON,
    "Streams": _STREAMS,
    "Starting and generating": _STARTING,
}
CASES = {name: case for cases in SECTIONS.values() for name, case in cases.items()}
TOO_LONG_FOR_QUICK = (
    *("decode-ftrs-reordered", "decode-forecast-header", "stream-ftrs-reordered"),
    *("stream-ftrs-10x", "stream-forecast-10x", "generate-nested"),
)
