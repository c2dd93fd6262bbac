"""After an upgrade of a bundled spec, its sandbox fits, or `verify` says where it does not."""

import importlib
import re
import shutil

import pytest

from support import SPECS
from support.tiny import generate_from, run_generator


@pytest.fixture
def edited(tmp_path):
    """`edited(pattern, replacement)` gives a specs folder with RTE's schema, so edited."""

    def edit(pattern, replacement):
        skip = shutil.ignore_patterns("examples")
        schema = (
            shutil.copytree(SPECS / "bob", tmp_path / "specs/bob", ignore=skip) / "openapi.yaml"
        )
        text, count = re.subn(pattern, replacement, schema.read_text(encoding="utf-8"))
        assert count
        schema.write_text(text, encoding="utf-8")
        return tmp_path / "specs"

    return edit


def test_the_sandbox_follows_the_base_path(edited, tmp_path):
    tiny = generate_from(edited(r"/pki/bob/v\d+", "/pki/bob/v99"), tmp_path, api="bob")
    with importlib.import_module(f"{tiny.package.__name__}.sandbox").Sandbox() as sandbox:
        assert sandbox.bob.url == f"{sandbox.url}/bob/v99"


def test_verify_names_the_line_of_the_sandbox_that_no_longer_fits(edited):
    specs = edited(r"(bill_number:[^\n]*\n(?:[^\n]*\n){0,3}?\s+type: )string", r"\1boolean")
    run = run_generator("verify", "--specs", specs)
    assert run.code == 1
    assert re.search(r"bob/sandbox/reports.py:\d+: .*bill_number", run.out)


NEW_PATH = """paths:
  /notes:
    get:
      operationId: listNotes
      responses:
        '200':
          description: Notes
          content: {application/json: {schema: {type: array, items: {type: integer}}}}
"""
NEW_ELEMENT = '<xs:element name="{}"><xs:complexType><xs:attribute name="n" type="xs:int"/>'
NEW_QUERY = """[operations.ListNotes]
path = "/query"
request = "QueryRequest/ListNotes"
reply = "QueryResponse/Notes"
error = "QueryResponse/Error"

[operations.QueryMarketInfo]"""


def before(name, new):
    """An edit that adds an element in front of another."""
    start = f'<xs:element name="{name}" type'
    return start, f"{NEW_ELEMENT.format(new)}</xs:complexType></xs:element>{start}"


IESO_ADDITIONS = {
    '<xs:element name="ConfirmReceiptRequest">': "".join(
        f"{NEW_ELEMENT.format(name)}</xs:complexType></xs:element>" for name in ("Ask", "Notes")
    ),
    '<wsdl:message name="LoginRequestMessage">': "".join(
        f'<wsdl:message name="{name}"><wsdl:part name="p" element="tns:{name}"/></wsdl:message>'
        for name in ("Ask", "Notes")
    ),
    "</wsdl:portType>": """<wsdl:operation name="listNotes"><wsdl:input message="tns:Ask"/>
        <wsdl:output message="tns:Notes"/></wsdl:operation>""",
    "</wsdl:binding>": """<wsdl:operation name="listNotes"><soap:operation soapAction="urn:notes"/>
        <wsdl:input><soap:header message="tns:AuthTokenMessage" part="ws-auth-token" use="literal"/>
        <soap:body use="literal"/></wsdl:input><wsdl:output><soap:body use="literal"/></wsdl:output>
        </wsdl:operation>""",
}
UPGRADES = {
    "ieso": {"dispatch.wsdl": [(old, new + old) for old, new in IESO_ADDITIONS.items()]},
    "bob": {"openapi.yaml": [("\npaths:\n", f"\n{NEW_PATH}")]},
    "trolie": {"openapi.yaml": [("\npaths:\n", f"\n{NEW_PATH}")]},
    "ftr": {
        "ftr.xsd": [before("QueryMarketInfo", "ListNotes"), before("MarketInfo", "Notes")],
        "api.toml": [("[operations.QueryMarketInfo]", NEW_QUERY)],
    },
}


@pytest.mark.parametrize("api", UPGRADES)
def test_an_operation_that_an_upgrade_adds_is_served_at_once(tmp_path, api):
    folder = tmp_path / "specs" / api
    shutil.copytree(SPECS / api, folder, ignore=shutil.ignore_patterns("examples"))
    for name, edits in UPGRADES[api].items():
        for old, new in edits:
            text = (folder / name).read_text(encoding="utf-8")
            (folder / name).write_text(text.replace(old, new, 1), encoding="utf-8")
    tiny = generate_from(folder.parent, tmp_path, api=api)
    acme = tiny.package
    auth = acme.BearerAuth("demo") if api == "trolie" else acme.BasicAuth("demo", "demo")
    auth = tiny.api.PasswordLogin("demo", "demo") if api == "ieso" else auth
    sandbox = importlib.import_module(f"{tiny.package.__name__}.sandbox").Sandbox()
    with sandbox, tiny.api.Client(getattr(sandbox, api).url, auth=auth) as client:
        assert client.list_notes()
