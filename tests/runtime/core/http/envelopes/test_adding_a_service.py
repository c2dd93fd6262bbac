"""Follows docs/adding.md from a WSDL to a first call, against a stub that verifies with zeep."""

import re
import shlex
import shutil
import subprocess
import sys

from support import ROOT
from support.signed_service import SIGNED, has_digest_of, readings, signed_parts, wsdl
from support.tiny import run_generator
from support.wsdl import SOAP_12

SECTION = (ROOT / "docs/adding.md").read_text().partition("## A signed SOAP service")[2]


def block(language):
    return re.search(rf"^```{language}\n(.*?)^```$", SECTION, re.MULTILINE | re.DOTALL)[1]


def test_from_a_wsdl_to_a_first_call(server, keys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(keys / "firm.p12", tmp_path)
    (tmp_path / "meters.wsdl").write_text(wsdl(SIGNED, "soap12"))
    for command in re.findall("^gridwire-gen (.*)", block("sh"), re.MULTILINE):
        run = run_generator(*shlex.split(command, comments=True))
        assert (run.code, run.err) == (0, "")
    (reference,) = tmp_path.glob("generated/docs/**/meters.md")
    assert " ".join(block("text").split()) in " ".join(reference.read_text().split())

    def verify(seen):
        assert signed_parts(seen.body, keys) == {"Body", "Timestamp", "To", "UsernameToken"}
        assert has_digest_of(seen.body, "open sesame")
        return 200, {"Content-Type": "application/soap+xml"}, readings(namespace=SOAP_12).encode()

    server.respond = verify
    monkeypatch.setenv("PYTHONPATH", "generated/src")
    monkeypatch.setenv("METERS_URL", server.url)
    monkeypatch.setenv("METERS_PASSWORD", "open sesame")
    monkeypatch.setenv("KEY_PASSWORD", "key phrase")
    assert subprocess.check_output([sys.executable, "-c", block("python")], text=True) == "10.50\n"
