"""Reading and writing PJM's cleared FTRs.

xsdata gets its standard-library writer, which is faster here than its lxml one.
"""

from pathlib import Path
from typing import Any

from . import Work, generators

_NAMESPACE = "http://eftr.pjm.com/ftr/xml"


def gridwire_decode(file: str, strict: bool = False) -> Work:
    from gridwire import ftr

    data = Path(file).read_bytes()
    return lambda: {"ClearedFTRs": ftr.decode(data, ftr.QueryResponse, strict=strict).items}


def gridwire_decode_strict(file: str) -> Work:
    return gridwire_decode(file, strict=True)


def gridwire_encode(file: str) -> Work:
    from gridwire import ftr

    reply = ftr.decode(Path(file).read_bytes())
    return lambda: ftr.encode(reply)


def xsdata_decode(file: str) -> Work:
    parser, model = _xsdata_parser()
    data = Path(file).read_bytes()
    return lambda: {"ClearedFTRs": parser.from_bytes(data, model).choice}


def xsdata_encode(file: str) -> Work:
    from xsdata.formats.dataclass.serializers import XmlSerializer
    from xsdata.formats.dataclass.serializers.writers import XmlEventWriter

    parser, model = _xsdata_parser()
    reply = parser.from_bytes(Path(file).read_bytes(), model)
    serializer = XmlSerializer(context=parser.context, writer=XmlEventWriter)
    return lambda: serializer.render(reply, ns_map={None: _NAMESPACE}).encode()


def _xsdata_parser() -> tuple[Any, Any]:
    return generators.xsdata_parser(), generators.xsdata_models(generators.FTR).QueryResponse


def zeep_decode(file: str) -> Work:
    from lxml import etree

    schema, element = _zeep_schema()
    data = Path(file).read_bytes()
    return lambda: element.parse(etree.fromstring(data), schema)._value_1


def zeep_encode(file: str) -> Work:
    from lxml import etree

    schema, element = _zeep_schema()
    reply = element.parse(etree.parse(file).getroot(), schema)

    def encode() -> bytes:
        body = etree.Element("Body", nsmap={None: _NAMESPACE})
        element.render(body, reply)
        return etree.tostring(body[0])

    return encode


def _zeep_schema() -> tuple[Any, Any]:
    from lxml import etree
    from zeep.xsd.schema import Schema

    source = etree.parse(generators.FTR, etree.XMLParser(remove_comments=True))
    schema: Any = Schema(source.getroot())  # type: ignore[no-untyped-call]
    return schema, schema.get_element(f"{{{_NAMESPACE}}}QueryResponse")


def lxml_decode(file: str) -> Work:
    from lxml import etree

    data = Path(file).read_bytes()
    return lambda: etree.fromstring(data)


def lxml_decode_rows(file: str) -> Work:
    """The whole tree, as the floor for a stream."""
    parse: Any = lxml_decode(file)
    return lambda: list(parse()[0])


def lxml_encode(file: str) -> Work:
    from lxml import etree

    tree = etree.parse(file)
    return lambda: etree.tostring(tree)
