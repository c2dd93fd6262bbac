"""XML Schema's built-in simple types."""

from __future__ import annotations

from dataclasses import replace
from decimal import Decimal

from ... import ir


def _integer(least: int | None, most: int | None) -> ir.Scalar:
    return ir.Scalar(
        ir.Kind.INTEGER,
        minimum=None if least is None else Decimal(least),
        maximum=None if most is None else Decimal(most),
    )


def _token(name: str = "", regex: str = "") -> ir.Scalar:
    patterns = (ir.Pattern(f"of xs:{name}", rf"\A(?:{regex})\Z"),) if regex else ()
    return ir.Scalar(ir.Kind.TEXT, whitespace="collapse", patterns=patterns)


_ZONE = r"(Z|[+-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))?"
_YEAR, _MONTH, _DAY = "-?([1-9][0-9]{3,}|0[0-9]{3})", "(0[1-9]|1[0-2])", "(0[1-9]|[12][0-9]|3[01])"
_NAME = _token("NCName", r"[^\W\d][\w.\u00b7\u0300-\u036f-]*")
_NAME_TOKEN = _token("NMTOKEN", r"[\w.:\u00b7\u0300-\u036f-]+")
_DURATION = (
    r"-?P(?=.)([0-9]+Y)?([0-9]+M)?([0-9]+D)?(T(?=.)([0-9]+H)?([0-9]+M)?([0-9]+(\.[0-9]+)?S)?)?"
)

BUILTINS: dict[str, ir.Type] = {
    "anySimpleType": ir.Scalar(ir.Kind.TEXT),
    "string": ir.Scalar(ir.Kind.TEXT),
    "normalizedString": ir.Scalar(ir.Kind.TEXT, whitespace="replace"),
    "token": _token(),
    "anyURI": ir.Scalar(ir.Kind.TEXT, whitespace="collapse", format="anyURI"),
    "language": _token("language", "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*"),
    "Name": _token("Name", r"(:|[^\W\d])[\w.:\u00b7\u0300-\u036f-]*"),
    **dict.fromkeys(("NCName", "ENTITY"), _NAME),
    "ENTITIES": ir.Words(_NAME, min_items=1),
    "ID": replace(_NAME, format="ID"),
    "IDREF": replace(_NAME, format="IDREF"),
    "IDREFS": ir.Words(replace(_NAME, format="IDREF"), min_items=1),
    "NMTOKEN": _NAME_TOKEN,
    "NMTOKENS": ir.Words(_NAME_TOKEN, min_items=1),
    "QName": ir.Scalar(ir.Kind.QNAME),
    "NOTATION": ir.Scalar(ir.Kind.QNAME),
    "boolean": ir.Scalar(ir.Kind.BOOLEAN),
    "decimal": ir.Scalar(ir.Kind.DECIMAL),
    "float": ir.Scalar(ir.Kind.FLOAT, format="float"),
    "double": ir.Scalar(ir.Kind.FLOAT, format="double"),
    "integer": _integer(None, None),
    "nonNegativeInteger": _integer(0, None),
    "positiveInteger": _integer(1, None),
    "nonPositiveInteger": _integer(None, 0),
    "negativeInteger": _integer(None, -1),
    **{
        name: _integer(-(2 ** (bits - 1)), 2 ** (bits - 1) - 1)
        for name, bits in {"byte": 8, "short": 16, "int": 32, "long": 64}.items()
    },
    **{
        f"unsigned{name}": _integer(0, 2**bits - 1)
        for name, bits in {"Byte": 8, "Short": 16, "Int": 32, "Long": 64}.items()
    },
    "dateTime": ir.Scalar(ir.Kind.DATE_TIME),
    "date": ir.Scalar(ir.Kind.DATE),
    "time": ir.Scalar(ir.Kind.TIME),
    # Python has no type that holds these whole: a month is no number of days.
    "duration": _token("duration", _DURATION),
    "gYear": _token("gYear", _YEAR + _ZONE),
    "gYearMonth": _token("gYearMonth", f"{_YEAR}-{_MONTH}{_ZONE}"),
    "gMonth": _token("gMonth", f"--{_MONTH}{_ZONE}"),
    "gMonthDay": _token("gMonthDay", f"--(?!02-3|(0[469]|11)-31){_MONTH}-{_DAY}{_ZONE}"),
    "gDay": _token("gDay", f"---{_DAY}{_ZONE}"),
    "base64Binary": ir.Scalar(ir.Kind.BASE64),
    "hexBinary": ir.Scalar(ir.Kind.HEX),
}
