"""The quick lanes must give just what the careful codecs give, or give up."""

import gc
from dataclasses import replace
from decimal import Decimal
from unittest import mock

import pytest

import gridwire
from gridwire import ftr, trolie
from gridwire.core.xml import columns
from gridwire.core.xml.parsing import to_utf8
from gridwire.core.xml.quick import lift
from gridwire.ftr._codecs import MESSAGES
from support import large

ROWS = [large.cleared_row(number) for number in range(40)]
ROW = large.cleared_row(99)
PLAIN = large.cleared_ftrs(ROWS)


def among_rows(text):
    return large.cleared_ftrs([*ROWS[:20], text, *ROWS[20:]])


def outcome(decode, encode):
    try:
        message = decode()
    except gridwire.InvalidMessage as error:
        return error.faults
    return message, encode(message)


XML = {
    "plain": PLAIN,
    "indented, with CRLF": PLAIN.replace("><", ">\r\n  <"),
    "prefixed": PLAIN.replace("</", "</p:").replace("><", "><p:").replace("\n<", "\n<p:").replace("p:/p:", "/p:").replace("p:e:", "e:").replace("xmlns=", "xmlns:p="),
    "unqualified": PLAIN.replace(f' xmlns="{large.FTR}"', ""),
    "entity": among_rows(ROW.replace("ELM", "E&amp;M").replace("All", "&#65;")),
    "tab in an attribute": among_rows(ROW.replace("ELM", "E\tM")),
    "attributes in another order": among_rows(ROW.replace('source="ELM" sink="FIR"', 'sink="FIR" source="ELM"')),
    "unknown member": among_rows(ROW.replace("<Class>", "<New/><Class>")),
    "unknown value": among_rows(ROW.replace("24H", "25H")),
    "unknown sibling": among_rows("<Note/>"),
    "stray text": among_rows("stray"),
    "row in a comment": among_rows(f"<!--{ROW}-->"),
    "row in CDATA": among_rows(f"<![CDATA[{ROW}]]>"),
    "row in an instruction": among_rows(f"<?x {ROW}?>"),
    "row in an unknown element": among_rows(f"<Old>{ROW}</Old>"),
    "row in another namespace": among_rows(ROW.replace(" trade", ' xmlns="urn:x" trade')),
    "row in a row": among_rows(ROW.replace("<Class>", f"{ROW}<Class>")),
    "row in the SOAP header": PLAIN.replace("<e:Body>", f"<e:Header>{ROW}</e:Header><e:Body>"),
    "forged marker": among_rows('<ClearedFTR lifted-run="0"/>'),
    "wrong type": among_rows(ROW.replace("99.0", "1_0")),
    "beyond a bound": among_rows(ROW.replace("99.0", "-1")),
    "control character": among_rows(ROW.replace("ELM", "E\x01")),
    "two lists": PLAIN.replace("</QueryResponse>", f'<ClearedFTRs market="N">{ROW}</ClearedFTRs></QueryResponse>'),
    "cut short": PLAIN[:-30],
}  # fmt: skip


@pytest.mark.parametrize("name", ["plain", "indented, with CRLF", "prefixed"])
def test_plain_rows_take_the_xml_lane(name):
    _, runs = lift(to_utf8(XML[name]), MESSAGES.lanes)
    assert [row.id for _, rows in runs.values() for row in rows] == list(range(40))


@pytest.mark.parametrize("strict", [False, True])
@pytest.mark.parametrize("text", XML.values(), ids=XML)
def test_both_xml_lanes_agree(monkeypatch, text, strict):
    def run():
        return outcome(
            lambda: ftr.decode(text, strict=strict),
            lambda m: ftr.encode(m, envelope=True, strict=False),
        )

    quickly = run()
    monkeypatch.setattr(MESSAGES, "lanes", [])
    with mock.patch.dict(columns.TABLES, clear=True):
        assert quickly == run()


def test_plain_rows_are_written_by_columns():
    rows = ftr.decode(PLAIN).items[0].cleared_ftr
    table = columns.TABLES[ftr._codecs.write_cleared_ftr]
    assert list(table.written(rows, "ClearedFTR")) == [row.strip() for row in ROWS]


CHANGES = {
    "equal decimal with more zeros": {"cleared_mw": Decimal("1.000")},
    "int for a decimal": {"cleared_mw": 1},
    "float that equals another row's decimal": {"cleared_mw": 1.0},
    "True, which equals another row's int": {"id": True},
    "too many decimals": {"cleared_mw": Decimal("0.25")},
    "missing text": {"owner": None},
    "list for a text": {"owner": ["A"]},
    "text to escape": {"owner": "A&<B>"},
    "control character": {"owner": "A\x01"},
    "str for an enum": {"class_": "24H"},
    "equal value of another enum": {"trade": ftr.TradeSide.BUY},
    "unlisted value": {"class_": ftr.FtrClass.unlisted("25H")},
    "missing part": {"path": None},
    "unknown member": {"extra": (gridwire.XmlElement("<New/>", 1),)},
    "unknown member of a part": {"path": ftr.Path(source="A", sink="B", extra=(gridwire.XmlAttribute("new", "1"),))},
}  # fmt: skip


@pytest.mark.parametrize("strict", [False, True])
@pytest.mark.parametrize("change", CHANGES.values(), ids=CHANGES)
def test_columns_write_what_the_careful_codecs_write(change, strict):
    reply = ftr.decode(PLAIN)
    rows = reply.items[0].cleared_ftr
    rows[20] = replace(rows[20], **change)

    def run():
        return outcome(lambda: ftr.encode(reply, strict=strict), len)

    quickly = run()
    with mock.patch.dict(columns.TABLES, clear=True):
        assert quickly == run()


@pytest.mark.parametrize("enabled", [True, False])
def test_the_garbage_collector_is_left_as_it_was(enabled):
    data = large.snapshot(5000)
    assert len(data) > 2**20
    try:
        (gc.enable if enabled else gc.disable)()
        trolie.decode(data, large.SNAPSHOT)
        with pytest.raises(gridwire.InvalidMessage):
            trolie.decode(data[:-1], large.SNAPSHOT)
        assert gc.isenabled() == enabled
    finally:
        gc.enable()
