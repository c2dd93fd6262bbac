"""Changes planted in a WSDL, which tells requests from replies."""

import pytest

SCHEMA = """<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" targetNamespace="urn:d"
  xmlns:d="urn:d" xmlns:xs="http://www.w3.org/2001/XMLSchema"
  xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/">
<types><xs:schema targetNamespace="urn:d">
  <xs:element name="Ask"><xs:complexType><xs:sequence>
    <xs:element name="Unit" type="d:Unit"/>
    <xs:element name="Count" type="d:Count"/>
  </xs:sequence></xs:complexType></xs:element>
  <xs:element name="Answer"><xs:complexType><xs:sequence>
    <xs:element name="Plant" type="d:Unit"/>
    <xs:element name="MW" type="d:Power"/>
  </xs:sequence></xs:complexType></xs:element>
  <xs:element name="Token" type="xs:string"/>
  <xs:element name="Problem" type="xs:token"/>
  <xs:element name="Ping" type="xs:boolean"/>
  <xs:complexType name="Unit">
    <xs:attribute name="id" type="xs:string" use="required"/>
  </xs:complexType>
  <xs:simpleType name="Count">
    <xs:restriction base="xs:integer"><xs:maxInclusive value="10"/></xs:restriction>
  </xs:simpleType>
  <xs:simpleType name="Power">
    <xs:restriction base="xs:decimal"><xs:maxInclusive value="999"/></xs:restriction>
  </xs:simpleType>
</xs:schema></types>
<message name="in"><part name="body" element="d:Ask"/></message>
<message name="out"><part name="body" element="d:Answer"/></message>
<message name="token"><part name="token" element="d:Token"/></message>
<message name="problem"><part name="body" element="d:Problem"/></message>
<message name="ping"><part name="body" element="d:Ping"/></message>
<portType name="Port">
  <operation name="dispatch">
    <input message="d:in"/><output message="d:out"/><fault name="problem" message="d:problem"/>
  </operation>
  <operation name="ping"><input message="d:ping"/></operation>
</portType>
<binding name="Binding" type="d:Port"><soap:binding style="document"/>
  <operation name="dispatch"><soap:operation soapAction="urn:dispatch"/>
    <input><soap:body use="literal"/><soap:header message="d:token" part="token"/></input>
    <output><soap:body use="literal"/></output>
  </operation>
  <operation name="ping"><input><soap:body use="literal"/></input></operation>
</binding>
</definitions>"""

COUNT, MW = '<xs:element name="Count" type="d:Count"', '<xs:element name="MW" type="d:Power"'
EXTRA = '<xs:element name="Extra" type="xs:int"/>'
HEADER = '<soap:header message="d:token" part="token"/>'
FAULT = '<fault name="problem" message="d:problem"/>'
PING = {
    '<operation name="ping"><input message="d:ping"/></operation>': "",
    '<operation name="ping"><input><soap:body use="literal"/></input></operation>': "",
}

# fmt: off
ONE_CHANGE = {
    "request bound tighter": ({'"10"': '"5"'}, "Count (in Ask/Count)", "at most 5", "request"),
    "reply bound tighter": ({'"999"': '"99"'}, "Power (in Answer/MW)", "at most 99", ""),
    "request member optional": ({COUNT: COUNT + ' minOccurs="0"'}, "Ask/Count", "optional", ""),
    "reply member optional": ({MW: MW + ' minOccurs="0"'}, "Answer/MW", "optional", "reply python"),
    "request needs more": ({COUNT: EXTRA + COUNT}, "Ask/Extra", "required", "request python"),
    "reply has more": ({MW: EXTRA + MW}, "Answer/Extra", "required element added", ""),
    "reply has less": ({MW + "/>": ""}, "Answer/MW", "element removed", "reply python"),
    "request type wider": (
        {"xs:integer": "xs:decimal"}, "Count (in Ask/Count)", "integer to decimal", "python"),
    "shared type": ({' use="required"': ""}, "Unit/@id", "became optional", "reply python"),
    "request wrapper renamed": (
        {'"Ask"': '"Query"', "d:Ask": "d:Query"}, "dispatch", "from Ask to Query", "request"),
    "reply wrapper renamed": (
        {'"Answer"': '"Result"', "d:Answer": "d:Result"}, "dispatch", "to Result", "reply"),
    "action": ({"urn:dispatch": "urn:send"}, "dispatch", "SOAPAction", "request"),
    "SOAP version": ({"wsdl/soap/": "wsdl/soap12/"}, "the whole API", "1.2", "request reply"),
    "header removed": ({HEADER: ""}, "dispatch", "header Token removed", "request python"),
    "fault removed": ({FAULT: ""}, "dispatch", "fault Problem removed", "python"),
    "reply removed": (
        {'<output message="d:out"/>': ""}, "dispatch", "reply removed", "reply python"),
    "operation removed": (PING, "ping", "operation removed", "request python"),
}
ADDED = {
    "header": ({HEADER: ""}, "dispatch", "header Token added", "request"),
    "fault": ({FAULT: ""}, "dispatch", "fault Problem added", ""),
    "operation": (PING, "ping", "operation added", ""),
}
# fmt: on


@pytest.mark.parametrize("case", ONE_CHANGE.values(), ids=ONE_CHANGE)
def test_one_change(check_planted, case):
    check_planted(SCHEMA, case[0], [case[1:]])


@pytest.mark.parametrize(("edits", "where", "text", "breaks"), ADDED.values(), ids=ADDED)
def test_an_addition(planted, diff, tmp_path, edits, where, text, breaks):
    planted(SCHEMA, edits)
    (change,) = diff(tmp_path / "new", tmp_path / "old")["changes"]
    assert (change["where"], change["change"], change["breaks"]) == (where, text, breaks.split())


def test_the_names_of_messages_ports_and_types_are_no_change(check_planted):
    edits = {'"in"': '"ask"', '"d:in"': '"d:ask"', 'Port"': 'Service"', 'd:Unit"': 'd:Site"'}
    check_planted(SCHEMA, edits | {'Type name="Unit"': 'Type name="Site"'}, [])


def test_an_element_that_no_operation_uses_counts_as_both(check_planted):
    notice = '<xs:element name="Notice" type="d:Power"/></xs:schema>'
    expected = [("Power (in Answer/MW, Notice/(value))", "at most 99", "request")]
    check_planted(SCHEMA.replace("</xs:schema>", notice), {'"999"': '"99"'}, expected)
