"""`sample` prints a file that `call` takes."""

import json
import re

import pytest

from gridwire import ftr, ieso, trolie
from gridwire.__main__ import main
from gridwire.core.command.call.api import Api
from support import oracles

URL = "https://operator.example"


@pytest.fixture
def sample(capsysbinary):
    def run(*words):
        code = main(["sample", *words])
        return code, *(data.decode() for data in capsysbinary.readouterr())

    return run


@pytest.mark.parametrize(
    ("api", "method"),
    [("trolie", "create-temporary-aar-exception"), ("ftr", "submit-trading-post")],
)
def test_call_sends_what_it_prints(sample, command, write, server, api, method):
    code, text, hint = sample(api, method)
    flag = re.search(r"--[\w-]+", hint)[0]
    server.reply("", "text/plain", status=400)

    login = {"token": "t"} if api == "trolie" else {}
    run = command(api, method, flag, write("request", text), "--yes", url=server.url, **login)

    assert code == 0 and server.seen, run.err
    sent = server.seen[-1].body
    if api == "trolie":
        assert oracles.json_by_value(sent) == oracles.json_by_value(text)
    else:
        oracles.assert_valid_xml(api, sent)
        assert ftr.decode(sent) == ftr.decode(text)


@pytest.mark.parametrize("api", ["bob", "ftr", "ieso", "trolie"])
def test_call_takes_the_sample_of_every_operation(sample, command, write, api):
    for name in [name for name, method in Api(api).method_names.items() if method.operation]:
        _, text, hint = sample(api, name)
        flag, *others = re.findall(r"--[\w-]+", hint)
        given = [word for other in others for word in (other, "a1")]
        run = command(api, name, flag, write("request", text), *given, "--dry-run", url=URL)
        assert run.code == 0, (name, text, run.err)


def test_a_request_file_in_json_has_arguments_by_name(command, write):
    def run(api, method, **arguments):
        file = write("request.json", json.dumps(arguments))
        return command(api, method, "--request-file", file, "--dry-run", url=URL)

    assert "/a1" in run("trolie", "get-temporary-aar-exception", id="a1").out
    assert 'market="May"' in run("ftr", "query-ftr-nodes", market="May").out
    assert "did you mean market" in run("ftr", "query-ftr-nodes", markt="May").err
    assert "id: expected" in run("trolie", "get-temporary-aar-exception", id=7).err


FTR = "http://eftr.pjm.com/ftr/xml"
NODES = '<QueryFTRNodes market="May"/>'


@pytest.mark.parametrize(
    ("queries", "words", "why"),
    [
        (NODES * 2, [], "not one request of QueryFTRNodes"),
        (f"{NODES}<QueryMarketInfo/>", [], "not one request of QueryFTRNodes"),
        ("<QueryMarketInfo/>", [], "not one request of QueryFTRNodes"),
        (NODES, ["--market", "June"], "is May in the file, and June in --market"),
    ],
)
def test_no_part_of_a_request_file_is_dropped(command, write, queries, words, why):
    file = write("request.xml", f'<QueryRequest xmlns="{FTR}">{queries}</QueryRequest>')
    run = command("ftr", "query-ftr-nodes", "--request-file", file, *words, "--dry-run", url=URL)
    assert run.code == 2 and why in run.err


def test_a_secret_that_differs_from_the_files_is_not_shown(command, write):
    file = write("login.json", '{"username": "u", "password": "first-secret"}')
    words = ("ieso", "login", "--request-file", file, "--dry-run")
    run = command(*words, url=URL, password="second-secret")
    assert run.code == 2 and "in the file" in run.err and "-secret" not in run.err


def test_a_reply_is_one_that_the_method_reads(sample):
    _, text, hint = sample("trolie", "get-temporary-aar-exception", "--role", "reply")
    assert trolie.decode(text, trolie.TemporaryAarException, strict=True).id and not hint
    _, text, _ = sample("ieso", "retrieve-dispatch", "--role", "reply")
    assert isinstance(ieso.decode(text, strict=True), ieso.RetrieveDispatchResponse)


def test_a_seed_chooses_the_values(sample):
    words = ("ftr", "submit-ftr-quotes", "--seed")
    assert sample(*words, "1") == sample(*words, "1") != sample(*words, "2")


@pytest.mark.parametrize(
    ("words", "why"),
    [
        (("trolie", "delete-temporary-aar-exception", "--role", "reply"), "has no body in JSON"),
        (("ftr", "submit-ftr-quote"), "did you mean submit-ftr-quotes"),
        (("ieso", "watch"), "is a workflow"),
    ],
)
def test_it_says_why_there_is_none(sample, words, why):
    code, text, said = sample(*words)
    assert (code, text) == (2, "") and why in said
