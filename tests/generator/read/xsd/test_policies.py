"""What a WSDL's policies ask for is known, and what no client of ours meets is named."""

import pytest

from support.reading import read
from support.tiny import run_generator, write_spec
from support.wsdl import WSDL

ADDRESSING = "http://www.w3.org/2005/08/addressing"
DRAFT = "http://schemas.xmlsoap.org/ws/2004/08/addressing"
PREFIXES = f"""xmlns:p="http://www.w3.org/ns/ws-policy" xmlns:w="http://schemas.xmlsoap.org/wsdl/"
    xmlns:aw="http://www.w3.org/2006/05/addressing/wsdl" xmlns:old="{DRAFT}/policy"
    xmlns:am="http://www.w3.org/2007/05/addressing/metadata"
    xmlns:sp="http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702" """
ENCRYPTED = "<sp:EncryptedParts><sp:Body/></sp:EncryptedParts>"


def policy(*assertions):
    return f"<p:Policy>{''.join(assertions)}</p:Policy>"


def nested(name, *assertions):
    return f"<sp:{name}>{policy(*assertions)}</sp:{name}>"


def wsdl_with(extension, before="<soap:binding", top=""):
    wsdl = WSDL.replace("<definitions ", f"<definitions {PREFIXES}")
    return wsdl.replace(before, extension + before, 1).replace("<types>", top + "<types>")


@pytest.mark.parametrize(
    ("wsdl", "namespace"),
    [
        (wsdl_with(policy("<am:Addressing><p:Policy/></am:Addressing>")), ADDRESSING),
        (wsdl_with(policy("<old:UsingAddressing/>")), DRAFT),
        (wsdl_with('<aw:UsingAddressing w:required="true"/>'), ADDRESSING),
        (wsdl_with("<aw:UsingAddressing/>", before="<soap:address"), ADDRESSING),
        (
            wsdl_with(
                '<p:PolicyReference URI="#a"/>',
                top='<p:Policy xml:id="a"><aw:UsingAddressing/><p:PolicyReference URI="#a"/></p:Policy>',
            ),
            ADDRESSING,
        ),
        (wsdl_with(policy('<am:Addressing p:Optional="true"/>')), ""),
        (wsdl_with("", top=policy("<am:Addressing/>", ENCRYPTED)), ""),
    ],
    ids=["policy", "draft", "required", "on the port", "by reference", "optional", "not attached"],
)
def test_addressing_is_asked_for(tmp_path, wsdl, namespace):
    named = read(tmp_path, wsdl)
    assert (named.api.operations[0].policy.addressing, named.warnings) == (namespace, ())


@pytest.mark.parametrize(
    ("attributes", "soap_action", "action"),
    [
        ('am:Action="urn:stated"', "urn:t/place", "urn:stated"),
        ("", "urn:t/place", "urn:t/place"),
        ("", "", "urn:t:Desk:PlaceRequest"),
        ('name="Bid"', "", "urn:t:Desk:Bid"),
    ],
)
def test_the_action_is_stated_or_else_derived(tmp_path, attributes, soap_action, action):
    wsdl = wsdl_with("<aw:UsingAddressing/>").replace("urn:t/place", soap_action)
    wsdl = wsdl.replace("<input message", f"<input {attributes} message")
    assert read(tmp_path, wsdl).api.operations[0].addressing_action == action


def test_of_alternatives_one_that_can_be_met_is_taken(tmp_path):
    token = nested("SupportingTokens", nested("UsernameToken", "<sp:HashPassword/>"))
    transport = nested("TransportBinding", "<sp:IncludeTimestamp/>", nested("Layout", "<sp:Lax/>"))
    choice = f"<p:ExactlyOne>{ENCRYPTED}<p:All>{token}{transport}</p:All></p:ExactlyOne>"
    found = read(tmp_path, wsdl_with(policy(choice))).api.operations[0].policy
    assert (found.needs, found.unmet) == (("password digest", "timestamp", "username token"), ())


@pytest.mark.parametrize(
    ("more", "unmet"),
    [("", ()), ('<sp:Header Name="To"/>', ()), ("<sp:Attachments/>", ("sp:SignedParts",))],
)
def test_a_signature_covers_the_body_and_headers_but_no_attachment(tmp_path, more, unmet):
    wsdl = wsdl_with(policy(f"<sp:SignedParts><sp:Body/>{more}</sp:SignedParts>"))
    assert read(tmp_path, wsdl).api.operations[0].policy.unmet == unmet


@pytest.mark.parametrize(
    ("holder", "assertion"),
    [
        ("AlgorithmSuite", "STRTransform10"),
        ("AlgorithmSuite", "Basic256GCM"),
        ("Wss11", "RequireSignatureConfirmation"),
    ],
)
def test_a_nested_assertion_that_is_not_met_is_named(tmp_path, holder, assertion):
    met = nested("AlgorithmSuite", "<sp:Basic256/>") + nested("X509Token")
    met += nested("Wss10", "<sp:MustSupportRefKeyIdentifier/>")
    wsdl = wsdl_with(policy(met, nested(holder, f"<sp:{assertion}/>")))
    found = read(tmp_path, wsdl).api.operations[0].policy
    assert (found.suite, found.unmet) == ("Basic256", (f"sp:{assertion}",))


@pytest.mark.parametrize(
    ("wsdl", "expected"),
    [
        (wsdl_with(policy(ENCRYPTED)), True),
        (wsdl_with(policy("<sp:ContentEncryptedElements/>")), True),
        (wsdl_with(policy(nested("SymmetricBinding"))), True),
        (wsdl_with(policy(nested("TransportBinding"))), True),
        (wsdl_with("", top=f"<p:PolicyAttachment>{policy(ENCRYPTED)}</p:PolicyAttachment>"), True),
        (wsdl_with('<p:PolicyReference URI="#gone"/>'), True),
        (wsdl_with(policy('<sp:EncryptedParts p:Optional="true"/>')), False),
        (wsdl_with(policy(nested("Wss11", "<sp:MustSupportRefEncryptedKey/>"))), False),
    ],
    ids=range(8),
)
def test_a_policy_that_asks_for_encryption_or_is_not_read_counts_as_confidential(
    tmp_path, wsdl, expected
):
    assert read(tmp_path, wsdl).api.operations[0].policy.confidential is expected


def test_a_policy_that_is_attached_from_outside_is_named(tmp_path):
    wsdl = wsdl_with("", top=f"<p:PolicyAttachment>{policy(ENCRYPTED)}</p:PolicyAttachment>")
    (warning,) = read(tmp_path, wsdl).warnings
    assert "PolicyAttachment" in warning.cause


def test_a_policy_that_is_not_met_is_named_in_a_warning_and_in_the_reference(tmp_path):
    wsdl = wsdl_with(policy(ENCRYPTED) + '<p:PolicyReference URI="#gone"/>', before="<soap:header")
    line = wsdl[: wsdl.index(ENCRYPTED)].count("\n") + 1
    run = run_generator(
        "generate", "--specs", write_spec(tmp_path, wsdl), "--out", tmp_path / "out"
    )
    assert run.code == 0
    assert f"schema.xml:{line}: the client does not meet the policy sp:EncryptedParts" in run.err
    assert "#gone" in run.err
    assert "sp:EncryptedParts" in (tmp_path / "out/docs/api.md").read_text()
