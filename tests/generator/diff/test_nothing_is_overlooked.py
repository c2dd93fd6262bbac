"""Whatever the readers put into the IR, or api.toml into the settings, the report must look at."""

import dataclasses
import sys
from pathlib import Path

from gridwire_gen import ir
from gridwire_gen.diff.api import compare_api
from gridwire_gen.inputs import config
from gridwire_gen.project import load_api
from support.tiny import openapi, write_spec, xsd
from support.wsdl import WSDL

NOT_ON_THE_WIRE = {
    "Alias.key": "what refers to an alias holds its key",
    "ApiConfig.name": "a report is about one API",
    "EnumValue.value": "the names of an enumeration's members are by value",
    "Field.examples": "no message depends on them",
    "Parameter.examples": "no message depends on them",
    "Paging.item": "it follows from the reply and the settings",
    "Api.document": "the schema itself",
    "Validation.always": "it follows from the schema",
    "Validation.entry": "the schema itself",
    "Validation.files": "the schema itself",
    "Validation.renamed": "the schema itself",
    "Anything.is_recursion": "any JSON is read there either way",
    "Branch.is_payload": "a branch that comes or goes is a change already",
    "Record.open": "it only decides whether an unknown member is warned of",
    "Api.schemas": "the same types as `definitions`, by the names of components",
    "Record.type_name": "`Derived` has it wherever `xsi:type` is written",
    **dict.fromkeys(
        [f"ApiConfig.{name}" for name in ("folder", "schema", "overlays", "locations", "allow")],
        "they say which files to read",
    ),
    **dict.fromkeys(
        [f"ApiConfig.{name}" for name in ("waive", "port", "media_type_parameters", "names")]
        + ["ApiConfig.only", "ApiConfig.pages"]
        + [f"OperationConfig.{name}" for name in ("action", "request", "reply", "many", "error")],
        "they act through the IR or the names",
    ),
}

XSD = xsd("""
<xs:element name="Ask"><xs:complexType><xs:sequence>
  <xs:choice><xs:element name="One" type="Base"/><xs:element name="Two" type="Words"/></xs:choice>
  <xs:element name="Nil" type="Side" nillable="true" maxOccurs="9"/>
  <xs:element name="Log"><xs:complexType><xs:sequence maxOccurs="9">
    <xs:element name="At" type="xs:dateTime"/><xs:any namespace="urn:x"/>
  </xs:sequence></xs:complexType></xs:element>
  <xs:element name="Any"/>
</xs:sequence></xs:complexType>
  <xs:unique name="Once"><xs:selector xpath="Nil"/><xs:field xpath="."/></xs:unique>
</xs:element>
<xs:complexType name="Base"/>
<xs:complexType name="Heir"><xs:complexContent><xs:extension base="Base"/></xs:complexContent></xs:complexType>
<xs:simpleType name="Words"><xs:list itemType="xs:language"/></xs:simpleType>
<xs:simpleType name="Side"><xs:restriction base="xs:token"><xs:enumeration value="a"/></xs:restriction></xs:simpleType>
""")
OPERATION = '[operations.ask]\nrequest = "Ask"\nreply = "Ask/Nil"\nif_unknown = "Look."\n'
PAGES = '[[pages]]\noperations = "bids"\npage = "page"\n'
OPENAPI = openapi(
    """
    Bid:
      properties:
        hours: {type: array, items: {type: integer}}
        by: {additionalProperties: {oneOf: [type: string, type: integer]}}
    """,
    """
    /bids:
      put:
        security: [oauth: [write]]
        parameters: [{name: tags, in: query, schema: {type: array, items: {type: string}}}]
        requestBody: {content: {application/json: {schema: {$ref: '#/components/schemas/Bid'}}}}
        responses:
          '200': {description: Done, headers: {ETag: {schema: {type: string}}}, content: {text/csv: {}}}
      get:
        operationId: bids
        parameters: [{name: page, in: query, schema: {type: integer}}]
        responses:
          '200': {description: All, content: {application/json: {schema: {type: array, items: {}}}}}
    """,
).replace(
    "components:\n",
    "components:\n  securitySchemes:\n"
    "    oauth: {type: oauth2, flows: {clientCredentials: {tokenUrl: /token, scopes: {}}}}\n",
)


def test_the_report_reads_every_field(tmp_path, monkeypatch):
    samples = {"xsd": (XSD, OPERATION), "wsdl": (WSDL, ""), "openapi": (OPENAPI, PAGES)}
    apis = [load_api(config.load(write_spec(tmp_path / k, *v) / "api")) for k, v in samples.items()]
    classes = [c for name, c in vars(ir).items() if dataclasses.is_dataclass(c) and name[0] != "_"]
    classes = [c for c in classes if c.__module__.startswith(f"{ir.__name__}.")]
    classes += [config.ApiConfig, config.OperationConfig]
    read = set()

    def noting(thing, name):
        # A comparison of whole objects does not count: it cannot say what a difference breaks.
        caller = Path(sys._getframe(1).f_code.co_filename)
        if caller.parent.name in ("diff", "ir"):
            read.add(f"{type(thing).__name__}.{name}")
        return object.__getattribute__(thing, name)

    for class_ in classes:
        monkeypatch.setattr(class_, "__getattribute__", noting)
    for api in apis:
        assert compare_api(api, api).changes == ()
    fields = {f"{c.__name__}.{field.name}" for c in classes for field in dataclasses.fields(c)}
    wanted = {name for name in fields if not name.endswith((".position", ".positions"))}
    advice = "compare it in gridwire_gen/diff, and see that a sample above has its class"
    overlooked = sorted(wanted - read - NOT_ON_THE_WIRE.keys())
    assert not overlooked, f"{', '.join(overlooked)}: {advice}"
    assert NOT_ON_THE_WIRE.keys() <= wanted
