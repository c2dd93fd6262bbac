"""An API under test: its IR, its generated package, and an outside judge of its messages."""

import functools
import importlib
import json
from dataclasses import dataclass
from decimal import Decimal

import jsonschema
from lxml import etree
from openapi_schema_validator import OAS30Validator, oas31_format_checker

from gridwire_gen import ir, project
from gridwire_gen.inputs import config
from gridwire_gen.read.openapi import load_openapi
from gridwire_gen.read.sources import Sources
from support import oracles

FORMATS = jsonschema.FormatChecker([])
_KNOWN = oas31_format_checker.checkers | jsonschema.Draft202012Validator.FORMAT_CHECKER.checkers
FORMATS.checkers = {name: _KNOWN[name] for name in ("date", "date-time", "time", "int32", "int64")}
BEYOND_THE_IR = ("of-ENTITY", "of-ENTITIES", "of-anyURI", "of-IDREF", "of-IDREFS")
"""Built-in types that ask for more than the IR says: a DTD, the syntax of a URI, or an ID."""


@dataclass(frozen=True)
class Kind:
    """One type of message."""

    name: str
    type: ir.Type


class Subject:
    def __init__(self, package, folder):
        self.settings = config.load(folder)
        named = project.load_api(self.settings)
        self.api, self.names = named.api, named.names
        self.package = importlib.import_module(package)
        self.module = importlib.import_module(f"{package}.{folder.name}")
        self.messages = self.module._codecs.MESSAGES
        self.is_xml = self.api.syntax == "xml"
        roots = {ir.local_name(root.name): root.record for root in self.api.roots}
        self.kinds = [
            Kind(*e) for e in (roots or self.api.schemas).items() if e[0] not in BEYOND_THE_IR
        ]

    def model(self, key):
        return getattr(self.module.models, self.names.types[key])

    def decode(self, data, kind, *, strict):
        return self.module.decode(data, None if self.is_xml else kind, strict=strict)

    def encode(self, value, kind, *, strict):
        return self.module.encode(value, *([] if self.is_xml else [kind]), strict=strict)

    def objection(self, data, kind):
        """What lxml or jsonschema holds against a message, or None."""
        if self.is_xml:
            is_valid = self._schema.validate(etree.fromstring(data))
            return None if is_valid else str(self._schema.error_log)
        schema = {"$ref": f"#/components/schemas/{kind}", **self._document}
        judge = OAS30Validator if schema["openapi"] < "3.1" else jsonschema.Draft202012Validator
        validator = judge(schema, format_checker=FORMATS)
        return next((e.message for e in validator.iter_errors(oracles.json_by_value(data))), None)

    @functools.cached_property
    def _schema(self):
        if self.settings.schema.suffix == ".wsdl":
            return oracles.xml_schema(self.settings.name)
        return etree.XMLSchema(file=str(self.settings.schema))

    @functools.cached_property
    def _document(self):
        document = load_openapi(self.settings, Sources(self.settings))
        parts = {name: document[name] for name in ("openapi", "components")}
        return json.loads(json.dumps(parts, default=float), parse_float=Decimal)


subject_at = functools.cache(Subject)
