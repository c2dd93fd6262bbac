import importlib

import pytest
from cryptography.hazmat.primitives.asymmetric import rsa

from support.signed_service import SIGNED, write_keys, wsdl
from support.tiny import generate_from

DRAFT = """<a:UsingAddressing xmlns:a="http://schemas.xmlsoap.org/ws/2004/08/addressing/policy"/>
<sp:EncryptedParts><sp:Body/></sp:EncryptedParts>"""
WSDLS = {"plain": wsdl(), "signed": wsdl(SIGNED, "soap12"), "draft": wsdl(DRAFT)}
WSDLS["inclusive"] = wsdl(SIGNED.replace("Sha256/>", "Sha256/><sp:InclusiveC14N/>"))


@pytest.fixture(scope="session")
def tiny(tmp_path_factory):
    folder = tmp_path_factory.mktemp("soap")
    for name, text in WSDLS.items():
        (api := folder / "specs" / name).mkdir(parents=True)
        (api / "meters.wsdl").write_text(text)
        (api / "api.toml").write_text('schema = "meters.wsdl"\nsafe = ["Read"]')
    return generate_from(folder / "specs", folder, "plain")


@pytest.fixture
def package(tiny):
    """With the APIs `plain` (SOAP 1.1), `signed` (SOAP 1.2), `draft` and `inclusive`."""
    for name in WSDLS:
        importlib.import_module(f"{tiny.package.__name__}.{name}")
    return tiny.package


@pytest.fixture(scope="session")
def keys(tmp_path_factory):
    return write_keys(tmp_path_factory.mktemp("keys"), rsa.generate_private_key(65537, 2048))
