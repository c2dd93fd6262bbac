"""`[aliases]` in api.toml: one package reads the messages from before and after a renaming."""

import io

import pytest

from support.tiny import generate, openapi, refusal, run_generator, write_spec, xsd

SCHEMA = xsd(
    """<xs:element name="Bids"><xs:complexType><xs:sequence>
<xs:element name="Bid" type="Bid" maxOccurs="unbounded"/>
</xs:sequence></xs:complexType>
<xs:unique name="ids"><xs:selector xpath="t:Bid"/><xs:field xpath="@id"/></xs:unique></xs:element>
<xs:complexType name="Bid"><xs:sequence><xs:element name="BidPrice" type="xs:int"/></xs:sequence>
<xs:attribute name="id" type="xs:int" use="required"/></xs:complexType>
<xs:element name="Book"><xs:complexType><xs:choice maxOccurs="unbounded">
<xs:element name="Buy" type="Bid"/><xs:element name="Price" type="xs:int"/>
</xs:choice></xs:complexType></xs:element>""",
    'xmlns="urn:t" xmlns:t="urn:t" targetNamespace="urn:t" elementFormDefault="qualified"',
)
SETTINGS = """[aliases]
Bids = "Quotes"
Bid = "Quote"
Buy = ["Purchase"]
"Bid.BidPrice" = "Price"
id = "ref"
"""
OLD = '<Quote ref="{0}"><Price>{0}</Price></Quote>'
NEW = '<Bid id="{0}"><BidPrice>{0}</BidPrice></Bid>'


def message(root, *rows, count=None):
    items = "".join(rows[n % len(rows)].format(n) for n in range(count or len(rows)))
    return f'<{root} xmlns="urn:t">{items}</{root}>'.encode()


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    return generate(tmp_path_factory.mktemp("aliases"), SCHEMA, SETTINGS)


@pytest.mark.parametrize("strict", [False, True])
def test_former_names_are_read_and_the_present_ones_written(tiny, strict):
    bids = tiny.api.decode(message("Quotes", OLD, NEW), strict=strict)
    assert [(bid.id, bid.bid_price) for bid in bids.bid] == [(0, 0), (1, 1)]
    assert tiny.api.encode(bids) == tiny.api.encode(tiny.api.decode(message("Bids", NEW, NEW)))
    tiny.assert_valid(tiny.api.encode(bids))


def test_an_option_of_a_choice_has_its_alias_and_a_namesake_elsewhere_is_left_alone(tiny):
    old = message("Book", OLD.replace("Quote", "Purchase"), "<Price>7</Price>")
    new = message("Book", NEW.replace("<Bid ", "<Buy ").replace("Bid>", "Buy>"), "<Price>7</Price>")
    assert tiny.api.decode(old, strict=True) == tiny.api.decode(new, strict=True)


@pytest.mark.parametrize("rows", [[OLD], [OLD, NEW]])
def test_a_large_message_and_a_stream_give_every_row_in_order(tiny, rows):
    data = message("Quotes", *rows, count=25_000)
    assert len(data) > 2**20
    with tiny.api.stream(io.BytesIO(data), tiny.api.Bids) as streamed:
        for bids in (tiny.api.decode(data).bid, streamed):
            assert [(bid.id, bid.bid_price) for bid in bids] == [(n, n) for n in range(25_000)]


@pytest.mark.parametrize(
    "row",
    [
        '<Bid id="1" ref="2"><BidPrice>1</BidPrice></Bid>',
        '<Bid id="1"><Price>2</Price><BidPrice>1</BidPrice></Bid>',
    ],
)
def test_both_names_at_once_are_an_error(tiny, row):
    with pytest.raises(tiny.package.InvalidMessage, match="only one can be meant"):
        tiny.api.decode(message("Bids", row))


def test_verify_takes_an_example_with_the_former_names(tmp_path):
    example = {"examples/old.xml": message("Quotes", OLD, NEW).decode()}
    run = run_generator("verify", "--specs", write_spec(tmp_path, SCHEMA, SETTINGS, example))
    assert run.code == 0 and "1 of 1" in run.out


def test_the_report_names_a_new_alias(tmp_path, diff):
    old, new = write_spec(tmp_path / "a", SCHEMA), write_spec(tmp_path / "b", SCHEMA, SETTINGS)
    report = diff(old, new)
    assert report["bump"] == "minor"
    assert "aliases of id changed from none to ref" in [c["change"] for c in report["changes"]]


@pytest.mark.parametrize(
    ("schema", "line", "said"),
    [
        (SCHEMA, 'Quote = "Bid"', "the schema has no element or attribute Quote"),
        (SCHEMA, 'Buy = "Price"', "Price would have two meanings in Book"),
        (SCHEMA, 'Buy = "t:Old"', "Buy has 't:Old', which is no XML name"),
        (openapi(), 'a = "b"', "give x-aliases in an overlay"),
    ],
)
def test_an_alias_that_cannot_take_effect_is_refused(tmp_path, schema, line, said):
    assert said in refusal(tmp_path, schema, f"[aliases]\n{line}")
