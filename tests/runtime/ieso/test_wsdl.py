"""zeep as an outside judge of the served WSDL, with ours and with one swapped in."""

import importlib
import re
import shutil

import pytest
import zeep
from lxml import etree

from support import SPECS
from support.tiny import generate_from


def zeep_accepts_a_dispatch(url):
    client = zeep.Client(f"{url}?wsdl")
    with client.transport.session:
        with pytest.raises(zeep.exceptions.Fault) as raised:
            client.service.login(Username="demo", Password="wrong")
        assert codes_in(client, raised.value) == [-13]

        token = client.service.login(Username="demo", Password="demo").authToken
        signed = {"_soapheaders": {"ws-auth-token": token}}
        found = client.service.retrieveDispatch(Filters={"STATE": ["New"]}, **signed)
        message_id = found[0].DispatchInstruction[0].MESSAGE_ID
        action = [{"MESSAGE_ID": message_id, "ACTION": "Accept"}]
        with pytest.raises(zeep.exceptions.Fault) as raised:
            client.service.dispatchAction(action=action, **signed)
        assert codes_in(client, raised.value) == [-34]

        confirmed = client.service.confirmReceipt(MESSAGE_ID=[message_id], **signed)
        assert [message_id] == confirmed.MESSAGE_ID
        (answer,) = client.service.dispatchAction(action=action, **signed).actionResponse
        assert (message_id, "Accepted") == (answer.MESSAGE_ID, answer.STATE)


def codes_in(client, fault):
    (detail,) = fault.detail
    typed = client.get_element(detail.tag).parse(detail, client.wsdl.types)
    return [problem.Code for problem in typed.ErrorCodes]


def test_zeep_goes_from_login_to_an_accepted_dispatch(sandbox):
    zeep_accepts_a_dispatch(sandbox.ieso.url)


def swap_wsdl(folder):
    """Another namespace, wrappers and SOAPActions, and the schema in a file of its own."""
    text = (folder / "dispatch.wsdl").read_text(encoding="utf-8")
    text = text.replace("urn:placeholder:ieso:dispatch:", "urn:example:action/")
    text = text.replace("urn:placeholder:ieso:dispatch", "urn:example:ds")
    text = re.sub(r'\b([A-Z]\w+)(Request|Response)"', r'ds\2Of\1"', text)
    text = text.replace("DispatchFault", "ServiceProblem")
    root = etree.fromstring(text.encode())
    schema = root.find(".//{*}schema")
    (folder / "types.xsd").write_bytes(etree.tostring(schema))
    schema.clear()
    link = {"namespace": "urn:example:ds", "schemaLocation": "types.xsd"}
    etree.SubElement(schema, "{http://www.w3.org/2001/XMLSchema}import", link)
    (folder / "dispatch.wsdl").write_bytes(etree.tostring(root))


def test_client_and_sandbox_follow_a_swapped_wsdl(tmp_path):
    swap_wsdl(shutil.copytree(SPECS / "ieso", tmp_path / "specs/ieso"))
    swapped = generate_from(tmp_path / "specs", tmp_path, api="ieso")
    ieso, sandboxes = swapped.api, importlib.import_module(f"{swapped.package.__name__}.sandbox")
    login = ieso.PasswordLogin("demo", "demo")
    with sandboxes.Sandbox() as sandbox, ieso.Client(sandbox.ieso.url, auth=login) as client:
        zeep_accepts_a_dispatch(sandbox.ieso.url)
        sandbox.ieso.revoke_tokens()
        (start,) = client.watch(polls=1)
        sandbox.ieso.revoke_tokens()
        assert client.accept(start).state is ieso.DispatchState.ACCEPTED
        with pytest.raises(ieso.DispatchFaultError, match="-2"):
            client.accept("unknown")
        last = sandbox.requests[-1]
    assert last.headers["SOAPAction"] == '"urn:example:action/confirmReceipt"'
    assert etree.fromstring(last.body)[1][0].tag == "{urn:example:ds}dsRequestOfConfirmReceipt"
