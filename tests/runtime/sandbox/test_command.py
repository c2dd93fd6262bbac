"""The `sandbox` command and the pytest fixture, each in a process of its own."""

import os
import re
import signal
import socket
import subprocess
import sys
import tomllib
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

import httpx2
import pytest

import gridwire
from gridwire import trolie
from support import ROOT

MAIN = "import runpy; runpy.run_module('gridwire', run_name='__main__')"


def command(*options, without=None):
    hide = f"sys.modules[{without!r}] = None" if without else "pass"
    return [sys.executable, "-c", f"import sys; {hide}; {MAIN}", "sandbox", *options]


@contextmanager
def serving(*options, stop=signal.SIGINT):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command("--port", "0", *options), **pipes) as process:
        try:
            printed = ""
            while not (found := re.search(r"Serving at (\S+)\. ", printed)):
                line = process.stdout.readline()
                assert line, process.stderr.read()
                printed += line
            yield found[1], printed, process
            process.send_signal(stop)
            assert process.communicate(timeout=30) == ("", "")
            assert process.returncode == 0
        finally:
            process.kill()


def test_it_prints_addresses_and_credentials_and_stops_at_ctrl_c():
    with serving() as (url, printed, _):
        assert url.startswith("http://127.0.0.1:")
        for path in ("/ftr/xml", "/ieso", "/trolie", "/bob/v1"):
            assert f"{url}{path}\n" in printed
        for credentials in ("user demo, password demo", "bearer token demo", "17X123456789"):
            assert credentials in printed
        assert "definitions" in httpx2.get(f"{url}/ieso?wsdl").text


def test_tls_lenient_and_now():
    options = ("--tls", "--lenient", "--now", "2031-03-08T12:20:00Z")
    with serving(*options, stop=signal.SIGTERM) as (url, printed, _):
        ca, pkcs12 = re.search(r"CA +(.+)\n.*, or (.+) with password demo", printed).groups()
        certificate = gridwire.ClientCertificate(pkcs12, password="demo")
        auth = gridwire.BearerAuth("demo")
        with trolie.Client(f"{url}/trolie", auth=auth, ca=ca, certificate=certificate) as spp:
            begins = spp.get_limits_forecast_snapshot().snapshot_header.begins
            assert begins == datetime.fromisoformat("2031-03-08T13:00:00Z")
            canned = trolie.build_forecast(
                provider="UTILITY-A",
                begins=datetime.fromisoformat("2020-01-01T00:00:00Z"),
                durations={"emergency": 30},
                ratings={"unknown-line": [(100, 110)] * 240},
            )
            assert spp.submit_forecast(canned).incomplete_obligation_count == 0
    assert url.startswith("https://") and not Path(ca).exists()


@pytest.mark.skipif(sys.platform != "linux", reason="reads the memory in use from /proc")
def test_it_does_not_grow_with_the_requests_it_has_had():
    with serving() as (url, _, process), httpx2.Client() as http:

        def megabytes_after(requests):
            for _ in range(requests):
                assert http.post(url, content=bytes(2**20)).status_code == 404
            status = Path(f"/proc/{process.pid}/status").read_text()
            return int(re.search(r"VmRSS:\s+(\d+)", status)[1]) / 1024

        before = megabytes_after(10)
        assert megabytes_after(100) - before < 50


def refusal(*options, without=None):
    run = subprocess.run(
        command(*options, without=without), capture_output=True, text=True, timeout=60
    )
    assert (run.returncode, run.stdout) == (2, "") and "Traceback" not in run.stderr
    return run.stderr


def test_a_busy_port():
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        assert f"cannot listen on 127.0.0.1:{port}" in refusal("--port", str(port))


def test_a_time_without_an_offset():
    assert "offset" in refusal("--port", "0", "--now", "2026-03-08T12:00")


@pytest.mark.parametrize("package", ["uvicorn", "cryptography", "trustme"])
def test_without_the_extra(package):
    message = refusal("--port", "0", "--tls", without=package)
    assert f"needs {package}: install gridwire[sandbox]" in message


CONSUMER = """
from gridwire import ieso
from gridwire.sandbox import Failure

def test_first(gridwire_sandbox):
    gridwire_sandbox.ieso.clear()
    sent = gridwire_sandbox.ieso.issue_dispatch()
    with ieso.Client(gridwire_sandbox.ieso.url, auth=ieso.PasswordLogin("demo", "demo")) as client:
        assert client.accept(sent).state == "Accepted"
    gridwire_sandbox.fail_next(Failure.status(400))

def test_second_starts_afresh(gridwire_sandbox):
    assert gridwire_sandbox.requests == []
    with ieso.Client(gridwire_sandbox.ieso.url) as client:
        assert client.login(username="demo", password="demo").auth_token
"""


def test_the_fixture_as_a_consumer_uses_it(tmp_path):
    project = tomllib.loads((ROOT / "generated/pyproject.toml").read_text())["project"]
    (plugin,) = project["entry-points"]["pytest11"].values()
    (tmp_path / "test_mine.py").write_text(CONSUMER)
    run = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-p", plugin],
        cwd=tmp_path,
        env=os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"},
        capture_output=True,
        text=True,
    )
    assert "2 passed" in run.stdout, run.stdout + run.stderr
