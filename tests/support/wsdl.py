"""A small WSDL, in which two faults share one element."""


def element(name, member, kind):
    return (
        f'<xs:element name="{name}"><xs:complexType><xs:sequence>'
        f'<xs:element name="{member}" type="xs:{kind}"/></xs:sequence></xs:complexType></xs:element>'
    )


SCHEMA = f"""<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"
    targetNamespace="urn:t" elementFormDefault="qualified">
  {element("Order", "mw", "decimal")}{element("Receipt", "id", "string")}
  {element("Denial", "why", "string")}{element("Busy", "seconds", "int")}
  <xs:element name="Ticket" type="xs:string"/>
</xs:schema>"""

WSDL = f"""<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" targetNamespace="urn:t"
    xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:t="urn:t"
    xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <types>{SCHEMA}</types>
  <message name="In"><part name="body" element="t:Order"/></message>
  <message name="Out"><part name="body" element="t:Receipt"/></message>
  <message name="Head"><part name="ticket" element="t:Ticket"/></message>
  <message name="Late"><part name="fault" element="t:Denial"/></message>
  <message name="Wrong"><part name="fault" element="t:Denial"/></message>
  <message name="Busy"><part name="fault" element="t:Busy"/></message>
  <portType name="Desk"><operation name="Place">
    <input message="t:In"/><output message="t:Out"/>
    <fault name="Late" message="t:Late"/><fault name="Wrong" message="t:Wrong"/>
    <fault name="Busy" message="t:Busy"/>
  </operation></portType>
  <binding name="DeskSoap" type="t:Desk">
    <soap:binding style="document" transport="http://schemas.xmlsoap.org/soap/http"/>
    <operation name="Place"><soap:operation soapAction="urn:t/place"/>
      <input><soap:header message="t:Head" part="ticket" use="literal"/><soap:body use="literal"/></input>
      <output><soap:body use="literal"/></output>
    </operation>
  </binding>
  <service name="S"><port name="Main" binding="t:DeskSoap"><soap:address location="http://127.0.0.1/"/></port></service>
</definitions>"""

SOAP_11 = "http://schemas.xmlsoap.org/soap/envelope/"
SOAP_12 = "http://www.w3.org/2003/05/soap-envelope"


def envelope(body, header="", namespace=SOAP_11):
    return f'<s:Envelope xmlns:s="{namespace}"><s:Header>{header}</s:Header><s:Body>{body}</s:Body></s:Envelope>'
