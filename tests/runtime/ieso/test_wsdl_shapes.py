"""The guide's tables allow more than one WSDL. Each works, and any other is refused by name."""

import importlib
import re
import shutil

import pytest
from lxml import etree

from support import SPECS
from support.tiny import XS, generate_from, run_generator


class Wsdl:
    def __init__(self, folder):
        self.specs = folder / "specs"
        self.file = shutil.copytree(SPECS / "ieso", self.specs / "ieso") / "dispatch.wsdl"
        self.tree = etree.parse(self.file)

    def member(self, owner, name):
        (found,) = self.tree.xpath(f"//*[@name='{owner}']/*//*[@name='{name}']")
        return found

    def remove(self, path):
        for node in self.tree.xpath(path):
            node.getparent().remove(node)

    def saved(self):
        self.tree.write(self.file)
        return self.specs


def one_container(wsdl):
    """With the other readings of section 2."""
    wsdl.member("RetrieveDispatchResponse", "DispatchInstructions").set("maxOccurs", "1")
    wsdl.member("LoginResponse", "accessPermissions").set("maxOccurs", "1")
    wsdl.member("AccessPermission", "role").set("name", "Role")
    wsdl.member("RetrieveDispatchRequest", "Filters").set("minOccurs", "1")
    wsdl.member("DispatchInstruction", "DELIVERY_DATE").set("type", "xs:date")
    wsdl.member("Filters", "DISPATCH_TYPE").set("maxOccurs", "5")
    filters = wsdl.member("Filters", "SINCE").getparent()
    filters.extend(wsdl.member("RetrieveDispatchRequest", name) for name in ("offset", "limit"))
    wsdl.remove("//*[@name='SINCE']")


def one_instruction_in_each_container(wsdl):
    """With the other readings of section 3, which has no header among its types."""
    wsdl.member("DispatchInstructions", "DispatchInstruction").set("maxOccurs", "1")
    wsdl.member("AccessPermissions", "permission").set("name", "AccessPermissions")
    wsdl.member("DispatchInstruction", "DELIVERY_DATE").set("type", "xs:dateTime")
    wsdl.remove("//*[@value='ORD' or @name='SENT_SINCE']")
    wsdl.remove("//*[@name='AuthTokenMessage' or @part='ws-auth-token']")
    wsdl.remove("//*[@name='ws-auth-token']")
    settings = wsdl.file.with_name("api.toml")
    settings.write_text(settings.read_text().replace(', "ws-auth-token"', ""))


@pytest.mark.parametrize("reshape", [one_container, one_instruction_in_each_container])
def test_the_workflows_and_the_sandbox_take_each_shape(tmp_path, reshape):
    reshape(wsdl := Wsdl(tmp_path))
    swapped = generate_from(wsdl.saved(), tmp_path, api="ieso")
    ieso, sandboxes = swapped.api, importlib.import_module(f"{swapped.package.__name__}.sandbox")
    login = ieso.PasswordLogin("demo", "demo")
    with sandboxes.Sandbox() as sandbox, ieso.Client(sandbox.ieso.url, auth=login) as client:
        sandbox.ieso.clear()
        assert ieso.rows(client.retrieve_dispatch(filters=ieso.Filters())) == []
        ids = [sandbox.ieso.issue_dispatch().message_id for _ in range(5)]
        assert [found.message_id for found in client.watch(polls=1)] == ids
        assert [found.message_id for found in client.iter_dispatches(page_size=2)] == ids
        assert client.accept(ids[0]).state == "Accepted"
        rows = ieso.rows(client.retrieve_dispatch(filters=ieso.Filters()))
        assert [row["state"] for row in rows] == ["Accepted", *["New"] * 4]
        header = etree.fromstring(sandbox.requests[-1].body)[0][0]
        assert header.tag == "{urn:placeholder:ieso:dispatch}ws-auth-token"
        sandbox.reset()
        assert len(list(client.iter_dispatches(filters=ieso.Filters(history_days=1)))) > 24


def test_any_other_shape_is_refused_by_name(tmp_path):
    wsdl = Wsdl(tmp_path)
    wsdl.member("DispatchInstruction", "LAST_UPDATED").set("type", "xs:string")
    wsdl.member("DispatchActionRequest", "action").set("maxOccurs", "1")
    password = wsdl.member("LoginRequest", "Password")
    password.addnext(etree.Element(f"{{{XS}}}element", name="Domain", type="xs:string"))
    wsdl.remove("//*[@name='offset']")
    run = run_generator("generate", "--specs", wsdl.saved(), "--out", tmp_path / "out")
    assert (run.code, (tmp_path / "out").exists()) == (2, False)
    assert re.search(r"dispatch.wsdl:\d+: DispatchInstruction.last_updated would be str", run.err)
    assert "DispatchActionRequest.action would be DispatchActionRow," in run.err
    assert "requires LoginRequest.domain" in run.err
    assert "RetrieveDispatchRequest.offset or Filters.offset, which the schema lacks" in run.err
