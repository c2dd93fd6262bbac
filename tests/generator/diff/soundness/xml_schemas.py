"""Small XSDs and WSDLs at random, and messages that libxml2 accepts under them."""

import functools
from inspect import signature

from lxml import etree
from lxml.builder import ElementMaker

from support.tiny import XS
from support.wsdl import envelope

XSI = "http://www.w3.org/2001/XMLSchema-instance"
TEXTS = ["", "a", "b", "c", "AB", "abcdef", " a ", "a b", "a  b", "true", "0", "1", "2", "5", "6"]
TEXTS += ["-1", "10", "11", "007", "0.5", "0.25", "99.5", "4294967296", "1e3", "INF", "1e300"]
TEXTS += ["0.1234567890123456789012", "1 2", "1 2 5", "00FF", "AP8=", "P1D", "2026", "08:00:00"]
TEXTS += ["2026-03-01", "2020-01-01", "2026-03-01T08:00:00Z", "2020-01-01T08:00:00"]
LENGTHS = {"minLength": "12", "maxLength": "14", "pattern": ("[a-z]+", "[A-Za-z ]*", ".*")}
BOUNDS = {"minInclusive": "01", "maxExclusive": ("6", "11"), "enumeration": ("1,2", "1,2,5")}
FACETS = {
    "string": {**LENGTHS, "whiteSpace": ("replace", "collapse")},
    "token": LENGTHS,
    "int": {**BOUNDS, "totalDigits": "12"},
    "integer": {**BOUNDS, "pattern": ("[0-9]",)},
    "decimal": {**BOUNDS, "totalDigits": "23", "fractionDigits": "012"},
    "float": {},
    "double": {"minInclusive": "01"},
    "date": {"minInclusive": ("2019-01-01", "2025-01-01")},
    "hexBinary": {"maxLength": "12"},
    **{name: {} for name in ("boolean", "dateTime", "time", "base64Binary", "duration", "anyURI")},
}
xs = ElementMaker(namespace=XS, nsmap={"xs": XS})


class Xsd:
    """Its one message, <Ask>, goes both ways."""

    file_name = "schema.xsd"
    roots = {"Ask": "Ask", "Answer": "Ask"}  # noqa: RUF012

    def __init__(self, choices):
        self.pick, self.rarely = choices.pick, choices.rarely
        self.namespace = self.pick("namespace", "urn:t", "urn:t", "urn:u")
        self.schema = etree.Element(
            f"{{{XS}}}schema",
            nsmap={"xs": XS, "t": self.namespace},
            targetNamespace=self.namespace,
            elementFormDefault=self.pick("form", "qualified", "unqualified"),
        )
        for name in dict.fromkeys(self.roots.values()):
            self.schema.append(xs.element(self.record(name, 0), name=name))
        self.text = etree.tostring(self.schema, encoding=str, pretty_print=True)
        self.validator = etree.XMLSchema(etree.fromstring(self.text))

    def simple(self, place, sorts=("limited",) * 4 + ("enum", "enum", "union", "list")):
        sort = self.pick(f"{place} simple", *sorts)
        if sort == "union":
            words = ("one", "two", "three")[: self.pick(f"{place} options", 2, 2, 3)]
            members = [self.simple(f"{place}/{w}", ("limited", "limited", "enum")) for w in words]
            is_reversed = self.rarely(f"{place} reversed", True)
            return xs.simpleType(xs.union(*members[:: -1 if is_reversed else 1]))
        if sort == "list":
            return xs.simpleType(xs.list(self.simple(f"{place}/item", ("limited", "enum"))))
        if sort == "enum":
            base = self.pick(f"{place} enum-base", "string", "token")
            facets = {"enumeration": self.pick(f"{place} values", "a,b", "a,b,c", "1,2", "")}
        else:
            base = self.pick(f"{place} base", "string", "int", "decimal", *FACETS)
            facets = {f: self.rarely(f"{place} {f}", *values) for f, values in FACETS[base].items()}
        nodes = [
            xs(facet, value=value)
            for facet, values in facets.items()
            if values is not None
            for value in values.split(",")
        ]
        return xs.simpleType(xs.restriction(*nodes, base=f"xs:{base}"))

    def named(self, place, type_):
        name = place.title().replace("/", "") + self.pick(f"{place} component", "T", "T", "Type")
        type_.set("name", name)
        self.schema.append(type_)
        return f"t:{name}"

    def typed(self, place, node, type_):
        if type_.tag == f"{{{XS}}}simpleType" and (texts := _valid_texts(etree.tostring(type_))):
            rule = self.rarely(f"{place} constraint", ("default", 0), ("default", -1), ("fixed", 0))
            if rule and node.get("use") != "required":
                node.set(rule[0], texts[rule[1]].strip())
        if self.rarely(f"{place} named", True):
            node.set("type", self.named(place, type_))
        else:
            node.append(type_)
        return node

    def occurs(self, place, node):
        node.set("minOccurs", self.pick(f"{place} minOccurs", *"000111112"))
        most = self.pick(f"{place} maxOccurs", *"111111", "2", "unbounded")
        node.set("maxOccurs", max(most, node.get("minOccurs")))
        return node

    def element(self, place, depth):
        name = place[-1].upper() if self.rarely(f"{place} spelling", True) else place[-1]
        node = xs.element(name=name)
        if self.rarely(f"{place} nillable", True):
            node.set("nillable", "true")
        compound = ("record", "record", "family", "group", "any") * (depth < 1)
        sort = self.pick(f"{place} sort", *["simple"] * 6, "text", *compound)
        if sort == "family":
            node.set("type", self.family(place, depth + 1))
        elif sort == "group":
            node = xs.element(ref=self.substitution_group(place, name))
        elif sort == "text":
            base = self.named(f"{place}/text", self.simple(place))
            content = xs.simpleContent(xs.extension(*self.attributes(place), base=base))
            node.append(xs.complexType(content))
        elif sort != "any":
            type_ = self.record(place, depth + 1) if sort == "record" else self.simple(place)
            self.typed(place, node, type_)
        return node

    def family(self, place, depth):
        base = xs.complexType(xs.sequence(self.element(f"{place}/a", depth)))
        base.set("abstract", self.pick(f"{place} abstract", "false", "false", "true"))
        name = self.named(f"{place}/base", base)
        for word in ("one", "two")[: self.pick(f"{place} heirs", 0, 1, 1, 2)]:
            extension = xs.extension(*self.attributes(f"{place}/{word}"), base=name)
            self.named(f"{place}/{word}", xs.complexType(xs.complexContent(extension)))
        return name

    def substitution_group(self, place, name):
        head = place.title().replace("/", "") + name
        type_ = self.named(f"{place}/head", self.simple(place))
        self.schema.append(xs.element(name=head, type=type_))
        for word in ("One", "Two")[: self.pick(f"{place} substitutes", 0, 1, 1, 2)]:
            self.schema.append(xs.element(name=head + word, substitutionGroup=f"t:{head}"))
        return f"t:{head}"

    def attributes(self, place):
        nodes = []
        if self.pick(f"{place}/x present", True, False):
            node = xs.attribute(name="x", use=self.pick(f"{place}/x use", "optional", "required"))
            nodes.append(self.typed(f"{place}/x", node, self.simple(f"{place}/x")))
        if self.rarely(f"{place} anyAttribute", True):
            nodes.append(xs.anyAttribute(namespace="##other", processContents="skip"))
        return nodes

    def record(self, place, depth):
        group = xs(self.pick(f"{place} group", *["sequence"] * 4, "choice", "choice", "all"))
        is_all = group.tag.endswith("all")
        names = self.pick(f"{place} order", "abc", "abc", "bac")[: 3 - depth]
        for name in (n for n in names if self.pick(f"{place}/{n} present", True, True, False)):
            group.append(
                node := self.occurs(f"{place}/{name}", self.element(f"{place}/{name}", depth))
            )
            if is_all:
                node.attrib.update({"minOccurs": min(node.get("minOccurs"), "1"), "maxOccurs": "1"})
        if not is_all:
            if len(group) > 1 and (inner := self.rarely(f"{place} inner", "choice", "sequence")):
                group.append(self.occurs(f"{place}/inner", xs(inner, *group[-2:])))
            if wildcard := self.rarely(f"{place} wildcard", "urn:x", "urn:x urn:y"):
                node = xs.any(namespace=wildcard, processContents="skip")
                group.append(self.occurs(f"{place}/any", node))
            if self.pick(f"{place} repeats", False, False, True):
                self.occurs(f"{place}/group", group)
        mixed = self.pick(f"{place} mixed", *["false"] * 9, "true")
        return xs.complexType(group, *self.attributes(place), mixed=mixed)

    def find(self, tag, reference):
        return self.schema.find(f"{{{XS}}}{tag}[@name='{reference.removeprefix('t:')}']")

    def sample(self, declared, parent, dice):
        """Likely to be valid."""
        typed = declared
        if reference := declared.get("ref"):
            typed = self.find("element", reference)
            declared = dice.choice(
                [typed, *self.schema.findall(f"*[@substitutionGroup='{reference}']")]
            )
        is_global = declared.getparent() is self.schema
        is_qualified = is_global or self.schema.get("elementFormDefault") == "qualified"
        name = etree.QName(self.namespace if is_qualified else None, declared.get("name"))
        node = etree.SubElement(parent, name, nsmap={"t": self.namespace, "xsi": XSI})
        type_ = self.type_of(typed)
        heirs = self.schema.findall(
            f"*/{{{XS}}}complexContent/*[@base='{typed.get('type')}']/../.."
        )
        if heirs and dice.random() < 0.7:
            type_ = dice.choice(heirs)
            node.set(f"{{{XSI}}}type", f"t:{type_.get('name')}")
        if type_ is None:
            node.text = dice.choice(TEXTS)
            node.extend([etree.Element("inner")][: dice.randint(0, 1)])
        else:
            self.fill(type_, node, dice)
        if declared.get("nillable") and dice.random() < 0.3:
            node[:], node.text = [], None
            node.set(f"{{{XSI}}}nil", "true")
        elif {"default", "fixed"} & {*declared.attrib} and dice.random() < 0.5:
            node.text = dice.choice([None, declared.get("fixed")])
        return node

    def type_of(self, declared):
        name = (declared.get("type") or declared.get("base") or "").removeprefix("t:")
        return self.schema.find(f"*[@name='{name}']") if name else declared.find("*")

    def fill(self, term, node, dice):
        tag = etree.QName(term).localname
        least, most = int(term.get("minOccurs", 1)), term.get("maxOccurs", "1")
        for _ in range(dice.randint(least, 3 if most == "unbounded" else int(most))):
            if tag == "element":
                self.sample(term, node, dice)
            elif tag == "simpleType":
                node.text = _text(term, dice)
            elif tag == "any":
                etree.SubElement(node, f"{{{dice.choice(term.get('namespace').split())}}}other")
            elif tag == "anyAttribute":
                node.attrib.update([("{urn:x}other", "1")][: dice.randint(0, 1)])
            elif tag == "attribute":
                if term.get("use") == "required" or dice.random() < 0.6:
                    node.set("x", term.get("fixed") or _text(self.type_of(term), dice))
            else:
                parts = [self.type_of(term), *term] if tag == "extension" else list(term)
                if tag in ("choice", "all"):
                    parts = dice.sample(parts, len(parts))[: 1 if tag == "choice" else None]
                for part in parts:
                    self.fill(part, node, dice)
                if term.get("mixed") == "true":
                    node.text = dice.choice([None, "text"])

    def messages(self, name, dice, count):
        root = self.find("element", self.roots[name])
        nodes = (self.sample(root, etree.Element("holder"), dice) for _ in range(count))
        texts = dict.fromkeys(map(etree.tostring, nodes))
        return [text for text in texts if self.validator(etree.fromstring(text))]

    def accepts_request(self, request):
        return self.accepts_body("Ask", request)

    def accepts_body(self, name, body):
        return self.validator(etree.fromstring(body))

    def is_answer(self, body):
        return etree.QName(etree.fromstring(body)).localname == self.roots["Answer"]

    def always_refuses(self, reply):
        return False

    def reply(self, message):
        return message


class Wsdl(Xsd):
    """Its one operation sends <Ask>, and gets <Answer>."""

    file_name = "schema.wsdl"
    roots = {"Ask": "Ask", "Answer": "Answer"}  # noqa: RUF012

    def __init__(self, choices):
        super().__init__(choices)
        self.action = self.pick("action", "urn:ask", "urn:ask", "urn:query")
        self.text = f"""<definitions xmlns="http://schemas.xmlsoap.org/wsdl/"
            xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/"
            xmlns:t="{self.namespace}" targetNamespace="{self.namespace}">
          <types>{self.text}</types>
          <message name="In"><part name="body" element="t:Ask"/></message>
          <message name="Out"><part name="body" element="t:Answer"/></message>
          <portType name="Desk"><operation name="ask">
            <input message="t:In"/><output message="t:Out"/>
          </operation></portType>
          <binding name="Soap" type="t:Desk"><soap:binding style="document"/>
            <operation name="ask"><soap:operation soapAction="{self.action}"/>
              <input><soap:body use="literal"/></input><output><soap:body use="literal"/></output>
            </operation>
          </binding>
        </definitions>"""

    def arguments(self, api, message, dice):
        model = api.decode(message, strict=True)
        return {
            name: getattr(model, name)
            for name in signature(api.Client.ask).parameters
            if name != "self"
        }

    def accepts_request(self, request):
        message = etree.fromstring(request.body)
        message = next(message.iterfind("{*}Body/*"), message)
        is_valid = self.validator(etree.fromstring(etree.tostring(message)))
        return is_valid and request.headers["SOAPAction"] == f'"{self.action}"'

    def reply(self, message):
        return 200, "text/xml", envelope(message.decode()).encode()


def _text(simple_type, dice):
    return dice.choice(_valid_texts(etree.tostring(simple_type)) or [""])


@functools.cache
def _valid_texts(simple_type):
    type_ = etree.fromstring(simple_type)
    type_.attrib.pop("name", None)
    validator = etree.XMLSchema(xs.schema(xs.element(type_, name="value")))
    return [text for text in TEXTS if validator(etree.fromstring(f"<value>{text}</value>"))]
