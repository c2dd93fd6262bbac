"""Namespaces that schemas use without bringing a file for them."""

from __future__ import annotations

from .nodes import XML, XS, Document

FIELD_NAME = "{urn:gridwire}field"
"""An attribute that names the field of a wildcard which stands in for an element."""

_XML = """
<attribute name="lang"><simpleType><restriction base="string">
  <pattern value="([a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*)?"/>
</restriction></simpleType></attribute>
<attribute name="space"><simpleType><restriction base="NCName">
  <pattern value="default|preserve"/>
</restriction></simpleType></attribute>
<attribute name="base" type="anyURI"/>
<attribute name="id" type="ID"/>
<attributeGroup name="specialAttrs">
  <attribute ref="xml:base"/><attribute ref="xml:lang"/>
  <attribute ref="xml:space"/><attribute ref="xml:id"/>
</attributeGroup>"""

_MIME = """
<attribute name="contentType"><simpleType><restriction base="string">
  <minLength value="3"/>
</restriction></simpleType></attribute>
<attribute name="expectedContentTypes" type="string"/>""" + "".join(
    f"""<complexType name="{name}"><simpleContent><extension base="{name}">
  <attribute ref="own:contentType"/>
</extension></simpleContent></complexType>""" for name in ("base64Binary", "hexBinary")
)


def _schema(namespace: str, content: str) -> str:
    prefix = "" if namespace == XML else f'xmlns:own="{namespace}"'
    return f'<schema xmlns="{XS}" {prefix} targetNamespace="{namespace}">{content}</schema>'


SCHEMAS = {
    namespace: _schema(namespace, content)
    for namespace, content in {
        XML: _XML,
        "http://www.w3.org/2005/05/xmlmime": _MIME,
        "http://www.w3.org/2004/11/xmlmime": _MIME,
    }.items()
}


def admit_schemas_as_content(document: Document) -> None:
    """.NET sends a DataSet as `xs:schema`, followed by rows that only that schema describes."""
    for node in document.root.iterfind(f".//{{{XS}}}element[@ref]"):
        is_candidate = node.get("ref", "").endswith("schema")
        if is_candidate and f"{{{XS}}}schema" in document.references(node):
            node.tag = f"{{{XS}}}any"
            del node.attrib["ref"]
            node.attrib.update({"namespace": XS, "processContents": "skip", FIELD_NAME: "schema"})
            for rows in node.itersiblings(f"{{{XS}}}any"):
                rows.set("processContents", "skip")
