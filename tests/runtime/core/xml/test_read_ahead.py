"""A message of a mebibyte or more is read while it is parsed. That changes nothing but memory."""

import pytest
from lxml import etree

import gridwire
from gridwire import ftr
from gridwire.core.xml import messages
from support import large, oracles
from support.tiny import generate, root_of

COUNT = 6000
ROWS = [large.cleared_row(number) for number in range(COUNT)]


def with_insertions(insertions):
    return large.cleared_ftrs(insertions.get(n, "") + row for n, row in enumerate(ROWS))


def ids(reply):
    return [row.id for row in reply.items[0].cleared_ftr]


@pytest.fixture
def trees(monkeypatch):
    """The number of nodes in each tree that the message's own reader is given."""
    sizes, decode = [], messages.XmlMessages._decode_tree

    def counting(self, root, *rest):
        sizes.append(sum(1 for _ in root.iter()))
        return decode(self, root, *rest)

    monkeypatch.setattr(messages.XmlMessages, "_decode_tree", counting)
    return sizes


def test_the_rows_are_never_held_as_a_tree_however_untidy(trees):
    text = with_insertions({1000: "<Note/>", 2000: "<!-- half -->", 3000: "stray"})
    text = '<?xml version="1.0"?><?xml-stylesheet href="a"?>' + text
    assert ids(ftr.decode(text.replace("<Class>", "<New/><Class>"))) == list(range(COUNT))
    assert len(trees) == 1 and trees[0] < 100


def test_what_stands_between_the_rows_keeps_its_place():
    text = with_insertions({0: "<First/>", 1000: "<Note/>", 3000: "stray"})
    reply = ftr.decode(text)
    assert reply.items[0].extra == (
        gridwire.XmlElement(f'<First xmlns="{large.FTR}"/>', 0),
        gridwire.XmlElement(f'<Note xmlns="{large.FTR}"/>', 1001),
        gridwire.XmlText("\nstray", 3002),
    )
    message = etree.tostring(etree.fromstring(text)[0][0])
    assert oracles.canonical_xml(ftr.encode(reply, strict=False)) == oracles.canonical_xml(message)


def test_a_fault_has_its_path_and_costs_its_own_row():
    bad = large.cleared_row(1).replace("1.0", "n/a")
    with pytest.raises(gridwire.InvalidMessage) as caught:
        ftr.decode(with_insertions({10: bad, 4000: bad}))
    assert [fault.path for fault in caught.value.faults] == [
        "items[0].cleared_ftr[10].cleared_mw",
        "items[0].cleared_ftr[4001].cleared_mw",
    ]
    assert ids(caught.value.partial) == list(range(COUNT))


def test_more_oddities_than_are_worth_reading_ahead_for():
    reply = ftr.decode(with_insertions(dict.fromkeys(range(COUNT), "<Note/>")))
    assert ids(reply) == list(range(COUNT))
    assert [extra.position for extra in reply.items[0].extra] == list(range(0, 2 * COUNT, 2))


def test_many_instructions_before_the_root():
    assert ids(ftr.decode("<?a?>" * 1000 + large.cleared_ftrs(ROWS))) == list(range(COUNT))


@pytest.mark.parametrize("number", [0, 3000, COUNT - 1])
def test_an_instruction_inside_a_value_does_not_cut_it(number):
    text = large.cleared_ftrs(ROWS).replace(f"<ID>{number}<", f"<ID>{number}<?a?>7<")
    assert ids(ftr.decode(text))[number] == number * 10 + 7


@pytest.mark.parametrize("encoding", ["UTF-8", "ISO-8859-1", "UTF-16"])
def test_texts_are_the_same_wherever_a_chunk_ends(encoding):
    owner = "É\r\n&#13;<![CDATA[\r\n]]]>&amp;\r"
    rows = [row.replace("É", owner + "x" * (number % 97)) for number, row in enumerate(ROWS)]
    data = f'<?xml version="1.0" encoding="{encoding}"?>{large.cleared_ftrs(rows)}'.encode(encoding)
    expected = [node.text for node in etree.fromstring(data).iter("{*}Owner")]
    assert [row.owner for row in ftr.decode(data).items[0].cleared_ftr] == expected


WHOLE = large.cleared_ftrs(ROWS)
REFUSED = {
    "no root": (f"<?a {'b' * 2**20}?>", "not well-formed"),
    "cut off": (WHOLE[:-30], "not well-formed"),
    "more after the root": (WHOLE + "<a/>", "not well-formed"),
    "unknown entity": (WHOLE.replace(">3000.0<", ">30&x;00.0<"), "not well-formed"),
    "unknown prefix": (with_insertions({3000: "<p:a/>"}), "not well-formed"),
    "doctype": ('<!DOCTYPE a [<!ENTITY x "1">]>' + WHOLE, "DOCTYPE"),
    "deep member": (WHOLE.replace("<ID>9<", "<a>" * 70 + "</a>" * 70 + "<ID>9<"), "nesting"),
}


@pytest.mark.parametrize(("text", "words"), REFUSED.values(), ids=REFUSED)
def test_what_a_small_message_is_refused_for(text, words):
    with pytest.raises(gridwire.InvalidMessage, match=words) as caught:
        ftr.decode(text)
    assert caught.value.partial is None


SCHEMA = root_of("""<xs:sequence>
<xs:element name="list"><xs:complexType><xs:sequence>
  <xs:element name="row" nillable="true" maxOccurs="unbounded"><xs:complexType>
    <xs:sequence><xs:element name="mw" type="xs:int" default="5" minOccurs="0"/></xs:sequence>
    <xs:attribute name="n" type="xs:int"/>
  </xs:complexType></xs:element>
</xs:sequence></xs:complexType></xs:element>
<xs:any processContents="skip" minOccurs="0"/>
</xs:sequence>""")
MANY = "".join(f'<row n="{number}"/>' for number in range(80_000))


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    return generate(tmp_path_factory.mktemp("large"), SCHEMA).api


def test_rows_that_turn_out_to_be_a_wildcards_are_kept_as_xml(tiny):
    root = tiny.decode(f'<Root><list><row n="1"/></list><list>{MANY}</list></Root>')
    assert len(root.list.row) == 1
    assert len(etree.fromstring(root.any.xml)) == 80_000


def test_faulty_rows_that_turn_out_to_be_a_wildcards_gain_no_defaults(tiny):
    rows = '<row n="x"><mw/></row>' * 50_000
    root = tiny.decode(f"<Root><list><row/></list><list>{rows}</list></Root>")
    assert [mw.text for mw in etree.fromstring(root.any.xml).iter("mw")] == [None] * 50_000


def test_a_nil_row_after_many_others_keeps_its_attribute(tiny):
    nil = '<row xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:nil="true" n="-1"/>'
    text = f'<Root><list>{MANY}{nil}<row n="1"/></list></Root>'
    assert oracles.canonical_xml(tiny.encode(tiny.decode(text))) == oracles.canonical_xml(text)
