"""An oddity in one row of a long list costs that row at most, whole or streamed."""

import io
import pickle
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

import pytest

import gridwire
from gridwire import ftr
from support import large, oracles

ROWS = [large.cleared_row(number) for number in range(6)]
ROW = large.cleared_row(99)
PLAIN = large.cleared_ftrs(ROWS)


def model(number, **changes):
    row = ftr.ClearedFtr(
        trade=ftr.Trade.BUY,
        id=number,
        owner=f"É{number % 7}",
        path=ftr.Path(source="ELM", sink="FIR"),
        class_=ftr.FtrClass("24H"),
        period="All",
        hedge=ftr.Hedge.OPTION,
        cleared_mw=Decimal(number),
        cleared_price=Decimal("-0.10"),
    )
    return replace(row, **changes)


MODELS = [model(number) for number in range(6)]


def among_rows(text):
    return large.cleared_ftrs([*ROWS[:3], text, *ROWS[3:]])


class Pieces(io.BytesIO):
    def __init__(self, text, size):
        super().__init__(text.encode())
        self.size = size

    def read(self, size=-1):
        return super().read(self.size)


def streamed(text, size=2**16):
    """The rows that a stream hands over, and the faults that it then raises."""
    rows = []
    try:
        for row in ftr.stream(Pieces(text, size), ftr.ClearedFtrs):
            rows.append(row)
    except gridwire.InvalidMessage as error:
        return rows, error.faults
    return rows, ()


def refusal(text, **options):
    with pytest.raises(gridwire.InvalidMessage) as caught:
        ftr.decode(text, **options)
    return caught.value


NEW = gridwire.XmlElement(f'<New xmlns="{large.FTR}"/>', 3)
READABLE = {
    "entity": (ROW.replace("All", "&#65;&amp;"), [model(99, period="A&")]),
    "attributes in another order": (ROW.replace('source="ELM" sink="FIR"', 'sink="FIR" source="ELM"'), [model(99)]),
    "elements in another order": (ROW.replace("<ID>99</ID>", "").replace("<Hedge>", "<ID>99</ID><Hedge>"), [model(99)]),
    "no namespace": (ROW.replace(" trade", ' xmlns="" trade'), [model(99)]),
    "comment in a number": (ROW.replace("99.0", " 9<!-- -->9.0\n"), [model(99)]),
    "exponent": (ROW.replace("99.0", "9.9E+1"), [model(99)]),
    "unknown member": (ROW.replace("<Class>", "<New/><Class>"), [model(99, extra=(NEW,))]),
    "no-break space": (ROW.replace("<Class>", "\xa0<Class>"), [model(99, extra=(gridwire.XmlText("\xa0", 3),))]),
    "unknown sibling": ("<Note/>", []),
    "stray text": ("stray", []),
    "row in a comment": (f"<!--{ROW}-->", []),
    "row in CDATA": (f"<![CDATA[{ROW}]]>", []),
    "row in an unknown element": (f"<Old>{ROW}</Old>", []),
    "row in another namespace": (ROW.replace(" trade", ' xmlns="urn:x" trade'), []),
}  # fmt: skip
UNREADABLE = {
    "no number": (ROW.replace("99.0", "1_0"), "cleared_mw"),
    "sign after the point": (ROW.replace("99.0", ".-5"), "cleared_mw"),
    "empty, yet required": (ROW.replace("99.0", ""), "cleared_mw"),
    "endless exponent": (ROW.replace("99.0", "1E999999999999999999999"), "cleared_mw"),
    "missing": (ROW.replace("<ID>99</ID>", ""), "id"),
    "twice": (ROW.replace("<Hedge>", "<ID>98</ID><Hedge>"), "id"),
    "twice, around one out of order": (ROW.replace("<ID>99</ID>", "").replace("<Hedge>", "<ID>9</ID><Period>All</Period><Hedge>"), "period"),
    "element in a text": (ROW.replace("All", "A<b/>"), "period"),
    "fault in a part": (ROW.replace(' sink="FIR"', ""), "path.sink"),
}  # fmt: skip


@pytest.mark.parametrize(("text", "models"), READABLE.values(), ids=READABLE)
def test_an_oddity_leaves_the_other_rows_alone(text, models):
    expected, text = [*MODELS[:3], *models, *MODELS[3:]], among_rows(text)
    assert ftr.decode(text).items[0].cleared_ftr == expected
    assert streamed(text) == streamed(text, 7) == (expected, ())


@pytest.mark.parametrize(("text", "path"), UNREADABLE.values(), ids=UNREADABLE)
def test_a_fault_costs_its_own_row(text, path):
    error = pickle.loads(pickle.dumps(refusal(among_rows(text))))
    assert [fault.path for fault in error.faults] == [f"items[0].cleared_ftr[3].{path}"]
    assert error.partial == ftr.QueryResponse(
        items=[ftr.ClearedFtrs(market="M", cleared_ftr=MODELS)]
    )
    for size in (7, 2**16):
        rows, faults = streamed(among_rows(text), size)
        assert (rows, [fault.path for fault in faults]) == (MODELS, [f"cleared_ftr[3].{path}"])


def test_good_rows_survive_more_faults_than_are_listed():
    text = large.cleared_ftrs([ROW.replace("99.0", "n/a")] * 1500 + ROWS)
    error = refusal(text)
    assert error.partial.items[0].cleared_ftr == MODELS
    assert len(error.faults) == 1001 and str(error.faults[-1]) == "and 500 more faults"
    rows, faults = streamed(text)
    assert rows == MODELS and faults[-1] == error.faults[-1]


def test_strict_reading_also_leaves_out_the_rows_beyond_the_schema():
    text = among_rows(ROW.replace("99.0", "n/a") + ROW.replace("99.0", "-1"))
    error = refusal(text, strict=True)
    assert [fault.path for fault in error.faults] == [
        "items[0].cleared_ftr[3].cleared_mw",
        "items[0].cleared_ftr[4].cleared_mw",
    ]
    assert error.partial.items[0].cleared_ftr == MODELS


def test_there_is_no_partial_of_another_kind_or_of_broken_xml():
    assert refusal(PLAIN.replace("3.0", "x"), kind=ftr.SubmitResponse).partial is None
    assert refusal(PLAIN[:-30]).partial is None


@pytest.mark.parametrize("rest", ["", "</Other>", "\x01"])
def test_a_stream_that_breaks_off_hands_over_each_complete_row_and_no_other(rest):
    start = PLAIN[: PLAIN.index("</ClearedFTRs>")]
    for length in range(len(ROW) - 1):
        rows, faults = streamed(start + ROW[:length] + rest)
        assert rows == MODELS and "not well-formed" in str(faults[-1])
    assert streamed(start + ROW.strip())[0] == [*MODELS, model(99)]


@pytest.mark.parametrize("after", ["", "</Other>"])
@pytest.mark.parametrize("flaw", [("All", "A&nbsp;ll"), ("<Period>", '<Period p:a="1">')])
def test_a_stream_hands_over_no_row_that_the_parser_has_patched_up(flaw, after):
    rows, faults = streamed(among_rows(ROW.replace(*flaw) + after))
    assert rows == MODELS[: len(rows)] and "not well-formed" in str(faults[-1])


def declarations(count):
    return " ".join(f'xmlns:p{n}="urn:{n}"' for n in range(count))


@pytest.mark.parametrize("count", [9, 2000])
def test_an_unknown_element_takes_along_only_the_prefixes_that_it_needs(count):
    declared = declarations(count)
    text = among_rows('<A xmlns:p4="urn:other"/><p1:New p2:a="p3:b"><c>p4:d</c></p1:New>')
    _, kept = ftr.decode(text.replace("market=", f"{declared} market=")).items[0].extra
    node = gridwire.core.xml.parsing.parse(kept.xml)
    assert node.nsmap == {None: large.FTR} | {f"p{n}": f"urn:{n}" for n in range(1, 5)}


DEEP = "<a>" * 70 + "</a>" * 70
WIDE = " ".join(f'a{n}=""' for n in range(1001))
BEYOND_LIMITS = {
    "deep sibling": (among_rows(DEEP), "nesting"),
    "deep member": (among_rows(ROW.replace("<Class>", DEEP + "<Class>")), "nesting"),
    "deep header": (PLAIN.replace("<e:Body>", f"<e:Header>{DEEP}</e:Header><e:Body>"), "nesting"),
    "wide row": (among_rows(ROW.replace("trade=", f"{WIDE} trade=")), "attributes"),
    "wide sibling": (among_rows(f"<a {WIDE}/>"), "attributes"),
    "many prefixes": (PLAIN.replace("market=", f"{declarations(10_001)} market="), "namespaces"),
    "long namespace": (among_rows(f'<a xmlns="urn:{"x" * 1000}"/>'), "1000 characters"),
}


@pytest.mark.parametrize(("text", "limit"), BEYOND_LIMITS.values(), ids=BEYOND_LIMITS)
def test_limits_hold_where_no_reader_goes(text, limit):
    assert limit in str(refusal(text))
    for size in (100, 2**16):
        assert limit in str(streamed(text, size)[1][-1])


@pytest.mark.parametrize("content", ["<a/>" * 9000, (ROW + "<a/>" * 30) * 300], ids=["before", "between"])  # fmt: skip
def test_what_a_stream_must_hold_beside_its_rows_is_limited(monkeypatch, content):
    monkeypatch.setattr(gridwire.LIMITS, "memory_bytes", 10**6)
    assert streamed(large.cleared_ftrs(ROWS * 100), 1000) == (MODELS * 100, ())
    rows, faults = streamed(large.cleared_ftrs([content]), 1000)
    assert len(rows) < 300 and "LIMITS.memory_bytes" in str(faults[-1])


@pytest.mark.parametrize("limit", [8, 20, 64])
def test_a_type_that_holds_itself_is_read_to_the_limit_and_no_deeper(monkeypatch, limit):
    monkeypatch.setattr(gridwire.LIMITS, "nesting", limit)

    def nested(levels):
        return (
            "<QueryResponse>"
            + "<MarketPeriod>" * (levels - 1)
            + "</MarketPeriod>" * (levels - 1)
            + "</QueryResponse>"
        )

    assert ftr.decode(nested(limit))
    assert "LIMITS.nesting" in str(refusal(nested(limit + 1)))


def test_elements_after_the_soap_body_are_kept_there():
    text = PLAIN.replace("</e:Body>", '</e:Body><t:T xmlns:t="urn:t">1</t:T>')
    reply = ftr.decode(text)
    assert reply.items[0].cleared_ftr == MODELS
    written = ftr.encode(reply, envelope=True, strict=False)
    assert oracles.canonical_xml(written) == oracles.canonical_xml(text.encode())
    assert written.index(b"</env:Body>") < written.index(b">1</t:T>")
    assert "follows the SOAP body" in str(refusal(text, strict=True))
    assert "a Header and a Body" in str(refusal(PLAIN.replace("</e:Body>", "</e:Body><e:Body/>")))


UNWRITABLE = {
    "float that equals another row's decimal": {"cleared_mw": 1.0},
    "True, which equals another row's int": {"id": True},
    "too many decimals": {"cleared_mw": Decimal("0.25")},
    "at an exclusive bound": {"cleared_mw": Decimal("9999999.9")},
    "below the minimum": {"id": -1},
    "too long": {"owner": "A" * 41},
    "missing text": {"owner": None},
    "list for a text": {"owner": ["A"]},
    "control character": {"owner": "A\x01"},
    "equal value of another enum": {"trade": ftr.TradeSide.BUY},
    "unlisted value": {"class_": ftr.FtrClass.unlisted("25H")},
    "missing part": {"path": None},
}


@pytest.mark.parametrize("change", UNWRITABLE.values(), ids=UNWRITABLE)
def test_each_row_is_checked_as_it_is_written(change):
    rows = [*MODELS, model(1, **change)]
    with suppress(gridwire.InvalidMessage):  # What this lets pass must not pass the next time.
        ftr.encode(
            ftr.QueryResponse(items=[ftr.ClearedFtrs(market="M", cleared_ftr=rows)]), strict=False
        )
    with pytest.raises(gridwire.InvalidMessage) as caught:
        ftr.encode(ftr.QueryResponse(items=[ftr.ClearedFtrs(market="M", cleared_ftr=rows)]))
    (fault,) = caught.value.faults
    assert fault.path == f"items[0].cleared_ftr[6].{next(iter(change))}"
