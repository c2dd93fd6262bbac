"""Small changes to a message: to its bytes, or to its structure."""

import copy
import json
import re

from lxml import etree

XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
TOKENS = [
    *("", "0", "-", ".", "e999", "1_0", "٣", "NaN", "INF", "null", "true", "24", "60", "Z", ":"),
    *('"', "'", "\\", "\\ud800", "\\u003a", "[", "]", "{", "}", ",", "[]", "{}", '"a":1,'),
    *("<", ">", "&", "&x;", "&#0;", "&#13;", "<a/>", "<!--", "<!---->", "<![CDATA[ ]]>", "<?a?>"),
    *(' xmlns=""', ' xmlns="urn:x"', ' a="1"', f' {XSI} xsi:nil="true"', f' {XSI} xsi:type="a"'),
    *("\0", "\t", "\r\n", "\ufeff", "\uffff", "\xa0"),
]


def with_other_bytes(data, random):
    """Cut at the edges of words, where a change most often leaves a message well-formed."""
    edges = [found.start() for found in re.finditer(rb"\b|(?<=[>,])|$", data)]
    first = random.randrange(len(edges))
    start, end = edges[first], edges[min(first + random.choice([0, 0, 1, 1, 9]), len(edges) - 1)]
    others = [data[start:end] * 2, random.randbytes(1)]
    new = random.choice(TOKENS).encode() if random.random() < 0.8 else random.choice(others)
    return data[:start] + new + data[end:]


def with_other_elements(data, random):
    root = etree.fromstring(data)
    node = random.choice(list(root.iter()))
    child = random.choice(node) if len(node) else None
    match random.choice(["drop", "repeat", "move", "new", "attribute", "no attribute"]):
        case "drop" if child is not None:
            node.remove(child)
        case "repeat" if child is not None:
            node.append(copy.deepcopy(child))
        case "move" if child is not None:
            child.attrib.update(random.choice([{}, {"new": "1"}]))
            node.insert(0, child)
        case "new":
            node.insert(random.randint(0, len(node)), etree.Element("{urn:new}new"))
        case "no attribute" if node.attrib:
            del node.attrib[random.choice(node.keys())]
        case _:
            node.set("new", "1")
    return etree.tostring(root, encoding="utf-8")


def with_other_members(data, random):
    top = [json.loads(data)]
    parent, key = random.choice(list(_places(top)))
    match random.choice(["drop", "new", "replace"]):
        case "drop" if parent is not top:
            del parent[key]
        case "new" if isinstance(parent[key], dict):
            parent[key]["new"] = random.choice([1, None, {"a": []}])
        case _:
            parent[key] = random.choice([None, True, 1, 0.5, "1", [], {}, [parent[key]]])
    return json.dumps(top[0]).encode()


def _places(node):
    if isinstance(node, dict | list):
        for key in list(node) if isinstance(node, dict) else range(len(node)):
            yield node, key
            yield from _places(node[key])
