"""Swapping in an operator's own schema: the names stay, or generation says what is missing."""

import importlib
import re
import shutil
from decimal import Decimal

import pytest

from support import SPECS
from support.tiny import generate, generate_from, openapi, run_generator, write_spec

LINE = "properties: {mw: {type: number}}"
PATHS = """/line: {get: {operationId: getLine, responses: {'200': {description: x, content:
  {application/json: {schema: {$ref: '#/components/schemas/Line'}}}}}}}"""

# A lock as format 1 has it. Every later generator must read this text.
FORMAT_1 = """format = 1

[types.Circuit]
at = ["GET /line 200 application/json"]
members.mw = "megawatts"

[methods.read_circuit]
at = ["GET /line"]
"""


def copy_of(api, folder):
    shutil.copytree(SPECS / api, folder / "specs" / api)
    return folder / "specs" / api


def edit(file, change):
    before = file.read_text(encoding="utf-8")
    assert change(before) != before
    file.write_text(change(before), encoding="utf-8")


def test_an_ftr_schema_with_other_type_names_needs_nothing_more(tmp_path, sandbox):
    folder = copy_of("ftr", tmp_path)

    def renamed(text):
        def prefixed(found):
            return found[1] + re.sub(r"(?<![:\w])[A-Z]\w+", r"Pjm\g<0>", found[2])

        return re.sub(r'(Type name="|\b(?:type|base|memberTypes)=")([^"]+)', prefixed, text)

    edit(folder / "ftr.xsd", renamed)
    ftr = generate_from(folder.parent, tmp_path, api="ftr").api
    assert ftr.__all__ == importlib.import_module("gridwire.ftr").__all__
    with ftr.Client(sandbox.ftr.url, auth=ftr.BasicAuth("demo", "demo")) as pjm:
        market = next(m for m in pjm.query_market_info().market if m.market_status == "Open")
        where = {"market": market.market_name, "round": market.market_round}
        path = ftr.Path(source="WESTERN HUB", sink="PECO")
        bids = [
            ftr.FtrQuote(
                trade="Buy", path=path, class_="OnPeak", mw=Decimal(1), price=Decimal(price)
            )
            for price in (10, 11)
        ]
        first = pjm.submit_ftr_quotes(**where, ftr_quote=bids[:1])
        second = pjm.replace_transaction(
            transaction_id=first.transaction_id,
            ftr_quotes=ftr.FtrQuotes(**where, ftr_quote=bids[1:]),
        )
        (stored,) = pjm.query_by_transaction(transaction_id=[second.transaction_id])
        assert [quote.price for quote in stored.ftr_quote] == [11]


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ('name="LAST_UPDATED"', 'name="CHANGED"', "last_updated"),
        ('value="Timed Out"', 'value="Lapsed"', "TIMED_OUT"),
        ('operation name="dispatchAction"', 'operation name="answer"', "DISPATCH_ACTION"),
    ],
)
def test_what_hand_written_code_needs_and_the_schema_lacks_is_named(tmp_path, old, new, named):
    folder = copy_of("ieso", tmp_path)
    edit(folder / "dispatch.wsdl", lambda text: text.replace(old, new))
    if "operation" in old:
        edit(
            folder / "api.toml",
            lambda text: text.replace("operations.dispatchAction", "operations.answer"),
        )
    run = run_generator("generate", "--specs", folder.parent, "--out", tmp_path / "out")
    assert (run.code, (tmp_path / "out").exists()) == (2, False)
    assert re.search(rf"runtime/ieso/.*py:\d+: this code needs .*{named}", run.err)


def test_a_member_that_is_only_named_otherwise_needs_one_mapping(tmp_path):
    folder = copy_of("ieso", tmp_path)
    edit(
        folder / "dispatch.wsdl", lambda text: text.replace('name="LAST_UPDATED"', 'name="CHANGED"')
    )
    edit(folder / "api.toml", lambda text: text + '\n[names]\nchanged = "last_updated"\n')
    ieso = generate_from(folder.parent, tmp_path, api="ieso").api
    assert "last_updated" in ieso.DispatchInstruction.__dataclass_fields__


def test_renaming_a_component_and_an_operation_renames_nothing(tmp_path):
    generate(tmp_path, openapi(f"Line: {{{LINE}}}", PATHS))
    renamed = openapi(f"Line: {{{LINE}}}", PATHS).replace("Line", "Branch")
    api = generate(tmp_path, renamed).api
    assert isinstance(api.decode(b"{}", "Branch"), api.Line)
    assert hasattr(api.Client, "get_line") and not hasattr(api, "Branch")


def test_a_name_stays_with_a_type_that_becomes_one_option_of_a_union(tmp_path):
    generate(tmp_path, openapi(f"Line: {{{LINE}}}", PATHS))
    either = "Reply: {oneOf: [{$ref: '#/components/schemas/Line'}, {type: string}]}"
    api = generate(
        tmp_path,
        openapi(f"Line: {{{LINE}}}\n{either}", PATHS.replace("schemas/Line", "schemas/Reply")),
    ).api
    assert api.Reply == api.Line | str


def test_a_lock_of_format_1_is_obeyed(tmp_path):
    api = generate(
        tmp_path, openapi(f"Line: {{{LINE}}}", PATHS), files={"names.lock": FORMAT_1}
    ).api
    assert api.encode(api.Circuit(megawatts=1)) == b'{"mw":1}'
    assert hasattr(api.Client, "read_circuit")


def test_check_writes_no_lock(tmp_path):
    specs = write_spec(tmp_path, openapi(f"Line: {{{LINE}}}"))
    assert run_generator("check", "--specs", specs, "--out", tmp_path / "out").code == 1
    assert not (specs / "api/names.lock").exists()
