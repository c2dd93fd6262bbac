"""A compressed reply is read whole or not at all. A text has no parser that would notice a cut."""

import gzip
import zlib

import brotli
import pytest

from support.tiny import generate, openapi

REPORT = openapi(paths="""
/report:
  get:
    operationId: report
    responses: {'200': {description: It, content: {text/csv: {schema: {type: string}}}}}
""")
TEXT = "".join(f"{number},{number * 7919 % 10007}\n" for number in range(20_000)) + "0,0\n" * 2**19
DATA = TEXT.encode()
PACKED = {
    "gzip": ("gzip", gzip.compress(DATA)),
    "gzip in two members": ("gzip", gzip.compress(DATA[:99]) + gzip.compress(DATA[99:])),
    "brotli": ("BR", brotli.compress(DATA, quality=1)),
    "deflate": ("deflate", zlib.compress(DATA)),
    "bare deflate": ("identity, deflate", zlib.compress(DATA, wbits=-15)),
}


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    return generate(tmp_path_factory.mktemp("compression"), REPORT)


@pytest.fixture
def report(tiny, stub, connect):
    client = connect(tiny.api, stub.url, retry=tiny.package.Retry(attempts=1))

    def read(coding, body):
        stub.always(200, {"Content-Type": "text/csv", "Content-Encoding": coding}, body)
        return client.report()

    return read


@pytest.mark.parametrize("name", PACKED)
def test_only_a_whole_body_is_a_result(tiny, report, name):
    coding, body = PACKED[name]
    assert report(coding, body) == TEXT
    assert report(coding, b"") == ""
    for damaged in (body[:1], body[: len(body) // 2], body[:-1], body + b"more", b"\xff" * 9):
        with pytest.raises(tiny.package.TransportError, match="no complete reply"):
            report(coding, damaged)


@pytest.mark.parametrize("coding", ["compress", "zstd", "deflate, br"])
def test_what_cannot_be_decompressed_is_no_result(tiny, report, coding):
    with pytest.raises(tiny.package.TransportError):
        report(coding, b"still packed")


def test_a_label_that_is_no_compression_is_passed_over(report):
    assert report("UTF-8", b"1,2") == "1,2"
