"""The patch that `verify --mend` prints for an XSD, applied by `patch` and judged by libxml2."""

import shutil
import subprocess

import pytest
from lxml import etree

from support.tiny import run_generator, write_spec, xsd

SCHEMA = xsd(
    """<xs:element name="Ask"><xs:complexType><xs:sequence>
\t<xs:element name="Side" type="Side"/>
</xs:sequence></xs:complexType></xs:element>
<xs:element name="State" type="State"/><xs:element name="Note" type="xs:string"/>
<!-- <xs:element name="Old"> -->
<xs:element name="Answer"><xs:complexType>
\t<xs:sequence>
\t\t<xs:element name="Side" type="Side" minOccurs="0"/>
\t\t<xs:element name="MW" minOccurs='1'
\t\t            type="xs:decimal"/>
\t\t<xs:element ref="State"/>
\t\t<xs:element ref="Note"/>
\t</xs:sequence>
\t<xs:attribute name="id" type="xs:int" use="required"/>
</xs:complexType></xs:element>
<xs:simpleType name="Side"><xs:restriction base="xs:string"><xs:enumeration value="Buy"/></xs:restriction></xs:simpleType>
<xs:simpleType name="State"><xs:restriction base="xs:string"><xs:enumeration value="On"/></xs:restriction></xs:simpleType>"""
)
OPERATION = '[operations.Ask]\npath = "/"\nrequest = "Ask"\nreply = "Answer"'
ANSWER = """<Answer day="2027-01-02"><First>007</First><State>"/>&lt;é&#10;##[x]</State>
<Fee>1.5</Fee><Fee>2</Fee><Last>true</Last></Answer>"""


@pytest.mark.skipif(not shutil.which("patch"), reason="needs patch")
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_the_patch_makes_the_schema_fit(tmp_path, monkeypatch, line_end):
    monkeypatch.chdir(tmp_path)
    schema = write_spec(tmp_path, SCHEMA, OPERATION, {"examples/a.xml": ANSWER}) / "api/schema.xml"
    schema.write_text(SCHEMA, newline=line_end)
    before, run = schema.read_bytes(), run_generator("verify", "--mend")
    assert (run.code, schema.read_bytes()) == (1, before)

    subprocess.run(["patch", "-p0", "--binary"], input=run.out.encode(), check=True)
    etree.XMLSchema(file=str(schema)).assertValid(etree.fromstring(ANSWER))
    for added in ('"First" type="xs:string"', '"Fee" type="xs:decimal"', '"day" type="xs:date"'):
        assert added in schema.read_text()
    run = run_generator("verify", "--mend")
    assert (run.code, "+++" in run.out) == (0, False)


def test_a_type_that_is_also_sent_is_left(tmp_path):
    answer = '<Answer id="1"><Side>Swap</Side><MW>1</MW><State>On</State><Note/></Answer>'
    specs = write_spec(tmp_path, SCHEMA, OPERATION, {"examples/a.xml": answer})
    run = run_generator("verify", "--mend", "--specs", specs)
    assert "left Answer/Side: it is also sent" in run.out
    assert "+++" not in run.out
