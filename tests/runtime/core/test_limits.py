"""Past each limit comes a clear refusal, before the memory or the time runs out."""

import gzip
import io
import subprocess
import sys
from decimal import Decimal

import brotli
import pytest

import gridwire
from gridwire import ftr, trolie
from support import large

SOURCE = '{"provider": "RC", "last-updated": "2026-01-01T00:00:00Z", "new": %s}'
SNAPSHOT = large.snapshot(2)
ROWS = large.cleared_ftrs(map(large.cleared_row, range(40)))
LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (2**28, 2**28))
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
import gridwire
from gridwire import ftr, trolie
gridwire.LIMITS.message_bytes = 2**23
gridwire.LIMITS.memory_bytes = 2**40  # Each of the other limits has to hold by itself.

def refusal(call):
    try:
        call()
    except gridwire.Error as error:
        print(str(error)[:300])
"""

# What to replace, with what, and what the refusal must name.
XML = {
    "size": ("ELM", "x" * 2**24, "LIMITS.message_bytes"),
    "nesting": ("<Class>", "<a>" * 99 + "</a>" * 99 + "<Class>", "LIMITS.nesting"),
    "endless nesting": ("<Class>", "<a>" * 10**6, "LIMITS.nesting"),
    "attributes": ("<Class", "<Class" + "".join(f' a{n}=""' for n in range(10**5)), "LIMITS.attributes"),
    "decimal": ("-0.10", "1" * 10**6, "LIMITS.digits"),
    "integer": ("<ID>", "<ID>" + "1" * 10**6, "LIMITS.digits"),
    "entities": ("<e:Envelope", f'<!DOCTYPE e [<!ENTITY e0 "ha">{LAUGHS}]><e:Envelope a="&e12;"', "DOCTYPE"),
}  # fmt: skip
JSON = {
    "size": ("RC", "x" * 2**24, "LIMITS.message_bytes"),
    "nesting": ("1.5", '1, "new": ' + "[" * 80 + "]" * 80, "LIMITS.nesting"),
    "endless nesting": ("1.5", "[" * 10**6, "LIMITS.nesting"),
    "exponent": ("1.5", '1, "kV": 1e999999999', "LIMITS.digits"),
    "exponent beyond Decimal": ("1.5", '1, "kV": 1e' + "9" * 30, "LIMITS.digits"),
    "decimal": ("1.5", '1, "kV": 0.' + "1" * 10**6, "LIMITS.digits"),
    "integer": ("240", "1" * 1001, "LIMITS.digits"),
    "integer beyond int()": ("240", "1" * 10**6, "LIMITS.digits"),
}


def refusals(script, *arguments):
    pytest.importorskip("resource")
    run = subprocess.run(
        [sys.executable, "-c", CAPPED + script, *arguments], capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    return run.stdout.splitlines()


@pytest.mark.parametrize(
    ("text", "cases", "api", "model"),
    [(ROWS, XML, "ftr", "ClearedFtrs"), (SNAPSHOT, JSON, "trolie", "ForecastLimitsSnapshot")],
    ids=["xml", "json"],
)
def test_a_message_past_a_limit_is_refused_whole_and_streamed(tmp_path, text, cases, api, model):
    for name, (old, new, _) in cases.items():
        (tmp_path / name).write_text(text.replace(old, new, 1), encoding="utf-8")
    script = f"""
for file in sys.argv[1:]:
    refusal(lambda: {api}.decode(open(file, "rb").read(), {None if api == "ftr" else model!r}))
    refusal(lambda: list({api}.stream(file, {api}.{model})))
"""
    lines = refusals(script, *(tmp_path / name for name in cases))
    for line, name in zip(lines, [name for name in cases for _ in range(2)], strict=True):
        assert cases[name][2] in line, name


@pytest.mark.parametrize("limit", ["message_bytes", "memory_bytes"])
def test_a_limit_that_is_assigned_holds_for_the_smallest_message(monkeypatch, limit):
    limits = type(gridwire.LIMITS)()
    setattr(limits, limit, 50)
    for module in ("limits", "codec.charsets"):
        monkeypatch.setattr(f"gridwire.core.{module}.LIMITS", limits)
    with pytest.raises(gridwire.InvalidMessage, match=f"over LIMITS.{limit}"):
        trolie.decode(SOURCE % 1, trolie.Source)


def gzip_bomb():
    return gzip.compress(b" " * 2**29, compresslevel=1)


def brotli_bomb():
    return brotli.compress(b" " * 2**29, quality=1)


@pytest.mark.parametrize(("encoding", "bomb"), [("gzip", gzip_bomb), ("br", brotli_bomb)])
def test_a_reply_is_not_decompressed_past_the_limit(server, encoding, bomb):
    server.reply(bomb(), large.SNAPSHOT, headers={"Content-Encoding": encoding})
    script = "refusal(trolie.Client(sys.argv[1]).get_limits_forecast_snapshot)"
    (line,) = refusals(script, server.url)
    assert "LIMITS.message_bytes" in line


def read_rows(text):
    return ftr.decode(text.encode()).items[0].cleared_ftr


def stream_rows(text):
    return list(ftr.stream(io.BytesIO(text.encode()), ftr.ClearedFtrs))


def read_lines(text):
    return trolie.decode(text, large.SNAPSHOT).limits


def stream_lines(text):
    return list(trolie.stream(io.BytesIO(text.encode()), large.SNAPSHOT))


@pytest.mark.parametrize(
    ("limit", "needed", "text", "readers"),
    [
        ("nesting", 6, ROWS, (read_rows, stream_rows)),
        ("nesting", 8, SNAPSHOT, (read_lines, stream_lines)),
        ("attributes", 3, ROWS.replace("<Path", '<Path a=""'), (read_rows, stream_rows)),
        ("digits", 1500, ROWS.replace("-0.10", "-0." + "1" * 1499), (read_rows, stream_rows)),
        ("digits", 1500, SNAPSHOT.replace("240", "1" * 1500), (read_lines, stream_lines)),
        ("digits", 51, SNAPSHOT.replace("1.5", '1, "kV": 1e50'), (read_lines, stream_lines)),
        ("message_bytes", len(ROWS.encode()), ROWS, (read_rows,)),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_limit_can_be_set_to_just_what_a_message_needs(monkeypatch, limit, needed, text, readers):
    for read in readers:
        monkeypatch.setattr(gridwire.LIMITS, limit, needed)
        assert read(text)
        monkeypatch.setattr(gridwire.LIMITS, limit, needed - 1)
        with pytest.raises(gridwire.InvalidMessage, match=f"LIMITS.{limit}"):
            read(text)


def test_brackets_and_digits_in_a_text_count_for_nothing():
    source = trolie.decode(SOURCE % ('"\\\\\\"' + "[" * 99 + "1" * 2000 + '"'), "source")
    assert source.extra == {"new": '\\"' + "[" * 99 + "1" * 2000}


def test_a_text_may_be_longer_than_libxml2_allows_by_default():
    (row,) = read_rows(
        large.cleared_ftrs([large.cleared_row(1).replace("É", "&lt;" + "x" * 11**7)])
    )
    assert len(row.owner) == 11**7 + 2


def test_a_model_that_contains_itself_or_a_huge_exponent_is_not_written():
    source = trolie.decode(SOURCE % "[]", "source")
    source.extra["new"].append(source.extra)
    with pytest.raises(gridwire.InvalidMessage, match="nested deeper"):
        trolie.encode(source)
    source.extra = {"new": Decimal("1e999999999")}
    with pytest.raises(gridwire.InvalidMessage, match="LIMITS.digits"):
        trolie.encode(source)
