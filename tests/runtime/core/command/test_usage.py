"""Help, near misses, settings and logins."""

import base64
import json
from pathlib import Path

import pytest
from cryptography.hazmat.primitives.asymmetric import rsa

from gridwire.core.command.call.api import Api
from gridwire.sandbox import Sandbox
from support import large
from support.examples import APIS
from support.signed_service import has_digest_of, signed_parts, write_keys

URL = "http://127.0.0.1:1"
PROFILES = "config/gridwire/profiles.toml"


@pytest.mark.parametrize("api", APIS)
def test_every_method_is_listed_and_has_help(command, api):
    listed = command(api).out.split()
    for name in Api(api).method_names:
        run = command(api, name, "--help")
        assert name in listed
        assert (run.code, run.out.startswith(f"usage: gridwire call {api} {name} ")) == (0, True)


def test_help_comes_from_the_schema(command):
    text = " ".join(command("ftr", "query-ftr-quotes", "-h").out.split())
    assert "--portfolio-name TEXT Selects the paths in this portfolio." in text
    assert "--path-source TEXT The node where it starts." in text


@pytest.mark.parametrize("number", ["2", "2.0", "+2"])
def test_an_option_a_cell_and_json_read_a_number_alike(command, write, number):
    def sent(*words):
        return command(
            "ftr", "submit-ftr-quotes", "--market", "M", *words, "--dry-run", url=URL
        ).out

    head, row = "trade,path_source,path_sink,class,mw,price", "Buy,A,B,OnPeak,2,1.25"
    bid = {"trade": "buy", "path": {"source": "A", "sink": "B"}, "class": "OnPeak", "price": 1.25}
    as_json = write("a.json", json.dumps([bid | {"mw": "2"}]))
    with_option = sent("--round", number, "--ftr-quote", as_json)
    assert 'round="2"' in with_option
    assert sent("--ftr-quote", write("a.csv", f"round,{head}\n{number},{row}\n")) == with_option


@pytest.mark.parametrize(
    ("value", "sent"),
    [("2027-03-08", "2027-03-07T23:00"), ("2027-03-08T23:30Z", "2027-03-08T23:00")],
)
def test_a_workflow_takes_a_date_or_a_time(command, value, sent):
    words = ("--eic-code", "17X123456789", "--start", value, "--end", "2027-03-10", "--dry-run")
    assert f"start_date={sent}" in command("bob", "iter-prea", *words, url=URL).out


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ("ftrr", "did you mean ftr?"),
        ("ftr query-option-price", "did you mean query-option-prices?"),
        ("ftr query-option-prices --markt M", "did you mean --market?"),
        ("ftr query-option-prices", "--market: is required"),
        ("ftr query-option-prices --market", "expected one argument"),
        ("ftr query-option-prices --market A --market B", "takes one value, not 2"),
        ("ftr query-option-prices --market A --round 1.5", "'1.5' is not a whole number"),
        ("ftr query-option-prices --market A -o none/a.csv", "cannot write none/a.csv"),
        ("ftr query-option-prices --market A -o a.doc", "needs --format"),
        ("ftr query-position --date 03/04/2027", "could be 2027-04-03 or 2027-03-04; write one"),
        ("ftr query-position --date 2027-04-03 --path-sink A", "--path-source: is required"),
        ("ftr submit-ftr-quotes --market A --ftr-quote no.csv", "cannot read no.csv"),
        ("ftr submit-ftr-quotes --market A --ftr-quote no.xml", "cannot read no.xml"),
        ("ftr submit-ftr-quotes --market A --ftr-quote a.csv -o a.csv", "would overwrite a.csv"),
        ("ftr submit-ftr-quotes --market A --sheet B", "--sheet: is only for a table"),
        ("ftr query-trades --list Some", "'Some' is not one of"),
        (
            "trolie get-seasonal-overrides --period-start 2027-01-01T00:00",
            "add one, such as -05:00",
        ),
        ("trolie watch --interval 5", "name the method"),
    ],
)
def test_a_wrong_call_says_why(command, server, words, complaint):
    run = command(*words.split(), url=server.url)
    assert (run.code, run.out, server.seen) == (2, "", [])
    assert complaint in run.err


@pytest.mark.parametrize(
    "words",
    [
        "ieso login --username demo --password hunter22",
        "ieso retrieve-dispatch --ws-auth-token=hunter22",
        "ftr query-messages --token hunter22",
        "ftr query-messages hunter22",
        "ftr --password=hunter22",
    ],
)
def test_a_secret_is_neither_taken_as_an_argument_nor_repeated(command, server, words):
    run = command(*words.split(), url=server.url)
    assert (run.code, server.seen, "hunter22" in run.err) == (2, [], False)


def test_a_secret_argument_comes_from_the_environment(call):
    assert call("ieso", "login", "--username", "demo").code == 0
    run = call("ieso", "login", "--username", "demo", "--dry-run", password="hunter22")
    assert "<Password>[redacted]</Password>" in run.out


def test_the_settings_imply_the_login(call, sandbox):
    def headers(api, method, **settings):
        run = call(api, method, **settings)
        assert run.code == 0, run.err
        return next(r for r in sandbox.requests[::-1] if "logout" not in r.path).headers

    assert headers("ftr", "query-messages", token="other")["Authorization"].startswith("Basic")
    assert (
        "pjmauth=" in headers("ftr", "query-messages", login_url=sandbox.ftr.sign_on_url)["Cookie"]
    )
    assert "ws-auth-token" in headers("ieso", "retrieve-dispatch", http_header="true")
    status = ("trolie", "get-real-time-proposal-status")
    assert headers(*status, user="a", password="b")["Authorization"] == "Bearer demo"
    oauth = {"token_url": sandbox.trolie.token_url, "client_id": "demo", "client_secret": "demo"}
    assert headers(*status, token="", **oauth)["Authorization"] != "Bearer demo"
    assert call("ftr", "query-messages", password="wrong").code == 3
    assert "GRIDWIRE_PASSWORD" in call("ftr", "query-messages", password="").err


def test_keys_go_where_the_settings_say(command, server):
    server.reply(status=204)
    words = ("trolie", "delete-monitoring-set", "--id", "a", "--yes")
    command(*words, url=server.url, screen_name="demo", api_key="ZGVtbw==", token="both")
    command(*words, url=server.url, api_key="k", api_key_name="key", api_key_location="query")
    signed, keyed = server.seen
    assert signed.headers["X-SPP-API-Token"] and signed.headers["Authorization"] == "Bearer both"
    assert keyed.target.endswith("?key=k")


def test_ws_security_signs_and_logs_in(command, server, tmp_path):
    server.reply(large.cleared_ftrs([]), "text/xml")
    keys = write_keys(tmp_path, rsa.generate_private_key(65537, 2048))
    token = {"wsse_user": "ann", "wsse_password": "hunter22", "wsse_digest": "true"}
    signer = {"wsse_certificate": keys / "firm.p12", "wsse_certificate_password": "key phrase"}
    run = command("ftr", "query-cleared-ftrs", "--market", "M", url=server.url, **token, **signer)
    assert run.code == 0, run.err
    assert has_digest_of(server.seen[0].body, "hunter22")
    assert signed_parts(server.seen[0].body, keys) == {"Body", "Timestamp"}


def test_a_profile_takes_from_the_environment_only_what_it_names(command, server, write):
    server.reply(status=204)
    write(
        PROFILES,
        f'version = 1\n[open]\nurl = "{server.url}"\npaths.delete-monitoring-set = "/sets/{{id}}"\n'
        f'[own]\nurl = "{server.url}"\nuser = "ann"\npassword = {{ env = "GRIDWIRE_OURS" }}\n'
        f'timeout = 5\nheaders.X-Desk = {{ env = "GRIDWIRE_DESK" }}\n'
        f'[plain]\nurl = "{server.url}"\nuser = "bo"\n',
    )
    others = {"url": "http://127.0.0.1:1", "user": "x", "password": "common", "ours": "own"}
    for name, code in {"open": 0, "own": 0, "plain": 2}.items():
        words = ("trolie", "delete-monitoring-set", "--id", "a", "--yes", "--profile", name)
        assert (run := command(*words, **others, desk="east")).code == code
    assert 'password = { env = "GRIDWIRE_PASSWORD" }' in run.err
    logins = [seen.headers.get("Authorization", "Basic ")[6:] for seen in server.seen]
    assert list(map(base64.b64decode, logins)) == [b"", b"ann:own"]
    assert (server.seen[0].target, server.seen[1].headers["X-Desk"]) == ("/sets/a", "east")


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("[pjn]", "did you mean pjn?"),
        ("[pjm]", "set url in the profile pjm"),
        ("[pjm]\npasword = 'hunter22'", "did you mean password?"),
        ("[pjm]\npassword = hunter22", "is not TOML"),
        ("[pjm]\napi = 'ieso'", "is for ieso, not ftr"),
        ("[pjm]\nurl = 5", "must be a text"),
        ("[pjm]\nurl = 'http://127.0.0.1:1'\nlogin = 'basik'", "did you mean basic?"),
        ("[pjm]\nurl = 'http://a:hunter22@127.0.0.1:1'", "cannot hold credentials"),
        ("version = 2\n[pjm]", "has version 2"),
    ],
)
def test_a_wrong_profile_says_why(command, write, text, complaint):
    run = command("ftr", "query-messages", "--profile", "pjm", "--profiles", write("p.toml", text))
    assert (run.code, complaint in run.err, "hunter22" in run.err) == (2, True, False), run.err


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    ("name", "text"),
    [("a.txt", "Été\r\n"), ("a.csv", "transaction_id\r\nÉté\r\n"), ("a.json", '["Été"]')],
)
def test_every_file_may_be_in_any_usual_encoding(command, encoding, name, text):
    Path(name).write_bytes(text.encode(encoding))
    Path("p.toml").write_bytes(f'# Été\n[pjm]\nurl = "{URL}"'.encode(encoding))
    words = ("--transaction-id", name, "--profile", "pjm", "--profiles", "p.toml", "--dry-run")
    assert ">Été<" in command("ftr", "query-by-transaction", *words).out


def test_a_methods_secret_comes_from_the_profile_if_there_is_one(command, server, write):
    server.reply(status=400)
    write(PROFILES, f'[a]\nurl = "{server.url}"\n[b]\nurl = "{server.url}"\npassword = "ours"')
    words = ("ieso", "login", "--username", "ann", "--yes", "--profile")
    assert "password in the profile a" in command(*words, "a", password="theirs").err
    command(*words, "b", password="theirs")
    assert [b">ours<" in seen.body for seen in server.seen] == [True]


def test_a_login_goes_over_http_only_where_the_settings_allow_it(command, server, write):
    server.reply(large.cleared_ftrs([]), "text/xml")
    settings = {"url": "http://ftr.invalid", "proxy": server.url, "user": "a", "password": "b"}
    words = ("ftr", "query-cleared-ftrs", "--market", "May2027")
    run = command(*words, **settings)
    assert (run.code, "allow_http" in run.err, server.seen) == (2, True, [])
    lines = [f'{name} = "{value}"' for name, value in settings.items()]
    write(PROFILES, "\n".join(["[no]", *lines, "[yes]", *lines, "allow_http = true"]))
    assert command(*words, profile="no", allow_http="true").code == 2
    assert command(*words, profile="yes").code == 0
    assert command(*words, **settings, allow_http="true").code == 0


def test_a_dry_run_shows_no_credentials_of_the_profile(command, write):
    write(
        PROFILES,
        '[pjm]\nurl = "https://ftr.invalid"\nheaders.X-Access-Key = "hunter22"\n'
        "soap_headers.login = '<Login><User>ann</User><Password>hunter2</Password></Login>'",
    )
    Path(PROFILES).chmod(0o644)
    run = command("ftr", "query-messages", "--dry-run", profile="pjm")
    assert "<User>ann</User><Password>[redacted]<" in run.out and "hunter2" not in run.out
    assert "chmod 600" in run.err


def test_a_client_certificate_lies_beside_its_profile(command, write):
    words = ("bob", "get-activated-offer", "--eic-code", "17X123456789", "--technical-id", 1)
    with Sandbox(tls=True) as secure:
        files = secure.certificates
        profile = f'[rte]\nurl = "{secure.bob.url}"\nca = "{files.ca}"\ncertificate = "own.p12"'
        Path(write(PROFILES, profile)).with_name("own.p12").write_bytes(files.pkcs12.read_bytes())
        assert command(*words, profile="rte").code == 2
        assert command(*words, profile="rte", certificate_password="demo").code == 2
        write(PROFILES, profile + '\ncertificate_password = { env = "GRIDWIRE_OURS" }')
        command(*words, profile="rte", ours="demo")
        assert len(secure.requests) == 1


def test_a_profile_gives_a_proxy_and_soap_headers(command, server, sandbox, write):
    server.reply(large.cleared_ftrs([]), "text/xml")
    header = '<Desk xmlns="urn:firm">east</Desk>'
    settings = (
        f'url = "{sandbox.ftr.url}"\nproxy = "{server.url}"\nsoap_headers.desk = \'{header}\''
    )
    write(PROFILES, f"[desk]\n{settings}\n")
    run = command("ftr", "query-cleared-ftrs", "--market", "M", "--profile", "desk")
    assert (run.code, sandbox.requests) == (0, []), run.err
    assert server.seen[0].target == f"{sandbox.ftr.url}/query"
    assert header.encode() in server.seen[0].body
