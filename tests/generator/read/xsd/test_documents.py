"""XSD and WSDL as they are published: with several faults at once, and with files left out."""

import pytest
from lxml import etree

from gridwire_gen import ir
from support.reading import problems_in, read
from support.tiny import generate, xsd
from support.wsdl import WSDL

XML = "http://www.w3.org/XML/1998/namespace"
MIME = "http://www.w3.org/2005/05/xmlmime"

FAULTY = """<xs:import namespace="urn:a" schemaLocation="http://127.0.0.1:9/a.xsd"/>
<xs:import namespace="urn:b" schemaLocation="gone.xsd"/>
<xs:element name="FromA" type="a:T"/><xs:element name="Twice" substitutionGroup="FromA"/>
<xs:element name="Odd"><xs:complexType><xs:sequence><xs:element name="a"/>
<xs:element name="b" type="Gone"/></xs:sequence></xs:complexType></xs:element>
<xs:simpleType name="Mw"><xs:restriction base="xs:int">
<xs:maxInclusive value="many"/></xs:restriction></xs:simpleType><xs:element name="Bid" type="Mw"/>
<xs:elemnt name="Misspelled"/>
<xs:complexType name="New"><xs:assert test="true()"/></xs:complexType>"""


def test_one_run_names_each_problem_and_none_of_its_consequences(tmp_path):
    problems = problems_in(tmp_path, xsd(FAULTY, 'xmlns:a="urn:a"'))
    assert {(p.position.line, p.position.pointer.removeprefix("/schema/")) for p in problems} == {
        (2, 'import[@schemaLocation="http://127.0.0.1:9/a.xsd"]'),
        (3, 'import[@schemaLocation="gone.xsd"]'),
        (6, 'element[@name="Odd"]/complexType/sequence/element[@name="b"]'),
        (8, 'simpleType[@name="Mw"]/restriction/maxInclusive[@value="many"]'),
        (9, 'elemnt[@name="Misspelled"]'),
        (10, 'complexType[@name="New"]/assert'),
    }
    assert all(problem.remedy for problem in problems)


def test_the_operations_are_checked_in_the_same_run_as_the_schema(tmp_path):
    wsdl = WSDL.replace('"Ticket" type="xs:string"', '"Ticket" type="t:Gone"')
    wsdl = wsdl.replace(
        "</portType>", '<operation name="Lost"><input message="t:In"/></operation></portType>'
    )
    schema, operation = problems_in(tmp_path, wsdl)
    assert "Gone" in schema.cause
    assert '"operation Lost"' in operation.remedy


def with_operation(message, bound='<soap:body use="literal"/>', style="document"):
    wsdl = WSDL.replace("<portType", f'<message name="Odd">{message}</message><portType')
    wsdl = wsdl.replace(
        "</portType>",
        '<operation name="Odd"><input message="t:Odd"/><output message="t:Out"/></operation></portType>',
    )
    return wsdl.replace(
        "</binding>",
        f'<operation name="Odd"><soap:operation style="{style}"/><input>{bound}</input>'
        '<output><soap:body use="literal"/></output></operation></binding>',
    )


@pytest.mark.parametrize(
    ("wsdl", "cause"),
    [
        (with_operation('<part name="a" element="t:Gone"/>'), "no element t:Gone"),
        (with_operation('<part name="a" type="xs:int"/>'), "needs an element"),
        (with_operation('<part name="a" element="t:Order"/>', bound=""), "attachments"),
        (with_operation('<part name="a" type="xs:int"/>', style="rpc"), "needs a type"),
        (with_operation('<part type="xs:int"/>', style="rpc"), "needs an XML name"),
    ],
    ids=[
        "unknown element",
        "a type as a document",
        "no body",
        "an element in RPC style",
        "no name",
    ],
)
def test_an_operation_is_left_out_by_name_and_leaves_nothing_behind(tmp_path, wsdl, cause):
    (problem,) = problems_in(tmp_path, wsdl)
    assert cause in problem.cause and '"operation Odd"' in problem.remedy
    api = read(tmp_path, wsdl, 'waive = ["operation Odd"]').api
    assert [operation.name for operation in api.operations] == ["Place"]
    assert api.roots == read(tmp_path, WSDL).api.roots


def test_an_override_replaces_what_has_its_name_and_adds_nothing(tmp_path):
    namespace = 'targetNamespace="urn:a" xmlns="urn:a"'
    limits = '<xs:complexType name="{}"><xs:attribute name="{}"/></xs:complexType>'.format
    base = xsd('<xs:element name="Limits" type="Limits"/>' + limits("Limits", "old"), namespace)
    override = limits("Limits", "new") + "\n" + limits("Stray", "x")
    schema = xsd(f'<xs:override schemaLocation="base.xsd">\n{override}</xs:override>', namespace)
    (record,) = read(tmp_path, schema, files={"base.xsd": base}).api.definitions.values()
    assert ([field.name for field in record.fields], record.position.line) == (["new"], 3)


def note(attributes):
    return f'<xs:element name="Note"><xs:complexType>{attributes}</xs:complexType></xs:element>'


def imported(namespace, location):
    return f'<xs:import namespace="{namespace}" schemaLocation="{location}"/>'


LOCAL_COPY = '<!DOCTYPE xs:schema SYSTEM "XMLSchema.dtd">' + xsd(
    '<xs:attribute name="lang" type="xs:int"/>', f'targetNamespace="{XML}"'
)


@pytest.mark.parametrize(
    ("imports", "kind"),
    [
        ("", "text"),
        (imported(XML, "http://127.0.0.1:9/xml.xsd"), "text"),
        (imported(XML, "not-sent-along.xsd"), "text"),
        (f'<xs:import namespace="{XML}"/>' + imported(XML, "a.xsd"), "integer"),
        (imported(XML, "a.xsd") + imported(XML, "b.xsd"), "integer"),
    ],
)
def test_the_xml_namespace_needs_no_file_and_a_local_copy_comes_first(tmp_path, imports, kind):
    schema = xsd(imports + note('<xs:attribute ref="xml:lang"/><xs:attribute ref="xml:space"/>'))
    api = read(tmp_path, schema, files={"a.xsd": LOCAL_COPY, "b.xsd": LOCAL_COPY}).api
    (record,) = api.definitions.values()
    assert [field.name for field in record.fields] == [f"{{{XML}}}lang", f"{{{XML}}}space"]
    assert record.fields[0].type.kind == ir.Kind(kind)


def test_xml_mime_and_a_dotnet_dataset_need_no_file(tmp_path):
    table = '<xs:element ref="xs:schema"/><xs:any/><xs:element name="pdf" type="m:base64Binary"/>'
    api = generate(
        tmp_path, xsd(note(f"<xs:sequence>{table}</xs:sequence>"), f'xmlns:m="{MIME}"')
    ).api
    columns = xsd('<xs:element name="Meter"/>')
    pdf = f'<pdf xmlns:m="{MIME}" m:contentType="application/pdf">AP8=</pdf>'
    message = api.decode(f"<Note>{columns}<Meter>1</Meter>{pdf}</Note>", strict=True)
    assert 'name="Meter"' in message.schema.xml and ">1</Meter>" in message.any.xml
    assert (message.pdf.content_type, message.pdf.value) == ("application/pdf", b"\0\xff")
    assert api.decode(api.encode(message)).pdf == message.pdf
    assert "HexBinary" not in api.__all__


GROUPS = """<xs:attributeGroup name="Bid"><xs:attribute name="price" type="xs:int"/>
<xs:attributeGroup ref="Unit"/></xs:attributeGroup>
<xs:attributeGroup name="Ask"><xs:attributeGroup ref="Unit"/></xs:attributeGroup>
<xs:attributeGroup name="Unit"><xs:attribute name="unit" use="required"/></xs:attributeGroup>"""
BOTH_GROUPS = """<xs:element name="R"><xs:complexType><xs:attributeGroup ref="{0}Bid"/>
<xs:attributeGroup ref="{0}Ask"/><xs:anyAttribute namespace="urn:x"/></xs:complexType></xs:element>"""


@pytest.mark.parametrize(
    ("link", "prefix", "attributes"),
    [
        ('<xs:import namespace="urn:b" schemaLocation="b.xsd"/>', "b:", 'targetNamespace="urn:b" xmlns="urn:b"'),
        ('<xs:import schemaLocation="b.xsd"/>', "", ""),
        ('<xs:include schemaLocation="b.xsd"/>', "a:", ""),
    ],
    ids=["another namespace", "no namespace", "included"],
)  # fmt: skip
def test_an_attribute_group_may_be_reached_in_two_ways(tmp_path, link, prefix, attributes):
    own = 'targetNamespace="urn:a" xmlns:a="urn:a" xmlns:b="urn:b"'
    schema = xsd(link + BOTH_GROUPS.format(prefix), own)
    validation = read(tmp_path, schema, files={"b.xsd": xsd(GROUPS, attributes)}).api.validation
    for name, text in validation.files.items():
        (tmp_path / name).write_text(text)
    judge = etree.XMLSchema(file=str(tmp_path / validation.entry))
    verdicts = {'unit="a" price="1"': True, 'price="1"': False, 'unit="a" price="x"': False}
    for given, is_valid in verdicts.items():
        assert judge.validate(etree.fromstring(f'<R xmlns="urn:a" {given}/>')) == is_valid


@pytest.mark.parametrize(
    ("last", "cause"),
    [
        ('<xs:attribute name="price"/>', "Duplicate attribute use 'price'"),
        ('<xs:attributeGroup ref="Bid"/>', "Circular reference"),
        ('<xs:attributeGroup ref="Gone"/>', "Gone"),
    ],
)
def test_a_fault_in_a_group_that_is_reached_twice_is_reported(tmp_path, last, cause):
    groups = GROUPS.replace('use="required"/>', f'use="required"/>{last}')
    problems = problems_in(tmp_path, xsd(groups + BOTH_GROUPS.format("")))
    assert any(cause in problem.cause for problem in problems)


def test_an_import_without_a_file_asks_for_one_only_if_it_is_used(tmp_path):
    imports = '<xs:import namespace="urn:unused"/>\n<xs:import namespace="urn:b"/>'
    schema = xsd(f'{imports}<xs:element name="R" type="b:T"/>', 'xmlns:b="urn:b"')
    (problem,) = problems_in(tmp_path / "missing", schema)
    assert (problem.position.line, problem.setting) == (3, "locations")
    assert "urn:b" in problem.cause
    files = {"b.xsd": xsd('<xs:complexType name="T"/>', 'targetNamespace="urn:b"')}
    named = read(tmp_path / "mapped", schema, '[locations]\n"urn:b" = "b.xsd"', files)
    assert [root.name for root in named.api.roots] == ["R"]
