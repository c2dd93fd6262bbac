"""What is compared, and the targets.

A case is an entry here and a function per contender in `contenders/`. For a streaming case, the
work returns an iterator, the input's values are the items alone, and the target is absolute.
"""

from collections.abc import Mapping

from . import inputs
from .contenders import Contender, activations, forecast, ftrs, generators, imports, streams
from .harness import US, Case, Input
from .targets import faster, peak_under, smaller, within

FTRS = Input(50_000, inputs.ftrs_xml, inputs.ftrs)
FORECAST = Input(500, inputs.forecast_json, inputs.forecast)
ACTIVATIONS = Input(100, inputs.activations_json, inputs.activations)

FTR_STREAMS = {US: streams.ftrs_from_file, "gridwire-client": streams.ftrs_from_server}
FORECAST_STREAMS = {
    US: streams.forecast_from_file,
    "gridwire-client": streams.forecast_from_server,
    "gridwire-upload": streams.forecast_to_server,
    "gridwire-async-upload": streams.forecast_to_server_async,
}


def _streaming(title: str, source: Input, contenders: Mapping[str, Contender]) -> Case:
    return Case(title, source, contenders, {name: [peak_under(150)] for name in contenders})


CASES = {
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
        {"xsdata": [faster(10)], "zeep": [faster(6)], "lxml": [within(2)]},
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
    "decode-forecast": Case(
        "Decode a forecast of {count} lines",
        FORECAST,
        {
            US: forecast.gridwire_decode,
            "gridwire-strict": forecast.gridwire_decode_strict,
            "pydantic": forecast.pydantic_decode,
            "pydantic-first-match": forecast.pydantic_decode_first_match,
            "openapi-python-client": forecast.openapi_client_decode,
            "json": forecast.json_decode,
        },
        {"pydantic": [faster(8), smaller(3)], "json": [within(1)]},
    ),
    "encode-forecast": Case(
        "Encode a forecast of {count} lines",
        FORECAST,
        {
            US: forecast.gridwire_encode,
            "pydantic": forecast.pydantic_encode,
            "openapi-python-client": forecast.openapi_client_encode,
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
            "json": activations.json_decode,
        },
        {"pydantic": [faster(2)], "json": [within(1)]},
    ),
    # At two sizes, to show that time grows in step with size and memory does not.
    **{
        f"stream-ftrs{suffix}": _streaming(
            "Stream {count} cleared FTRs",
            Input(count, inputs.ftrs_xml, inputs.ftr_rows),
            FTR_STREAMS,
        )
        for suffix, count in (("", 100_000), ("-10x", 1_000_000))
    },
    **{
        f"stream-forecast{suffix}": _streaming(
            "Stream a forecast of {count} lines",
            Input(count, inputs.forecast_json, inputs.forecast_lines),
            FORECAST_STREAMS,
        )
        for suffix, count in (("", 500), ("-10x", 5000))
    },
    "import": Case(
        "`import gridwire.ftr`",
        None,
        {
            US: imports.gridwire,
            "gridwire-with-client": imports.gridwire_with_client,
            "lxml+msgspec+httpx2": imports.dependencies,
        },
        {"lxml+msgspec+httpx2": [within(1.3)]},
    ),
    "generate": Case(
        "Generate all four APIs",
        None,
        {US: generators.gridwire, "xsdata+datamodel-codegen": generators.stock},
        {"xsdata+datamodel-codegen": [within(2)]},
    ),
}
