"""`sample` prints a file that `call` takes."""

import re

import pytest

from gridwire import ftr, ieso, trolie
from gridwire.__main__ import main
from support import oracles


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
        (("trolie", "get-temporary-aar-exception"), "its request has no body in JSON"),
        (("ftr", "submit-ftr-quote"), "did you mean submit-ftr-quotes"),
        (("ieso", "watch"), "is a workflow"),
    ],
)
def test_it_says_why_there_is_none(sample, words, why):
    code, text, said = sample(*words)
    assert (code, text) == (2, "") and why in said
