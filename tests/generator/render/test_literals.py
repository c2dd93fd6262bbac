"""A schema's text in the reference, the README, the report and the log, judged by cmark-gfm."""

import json

import cmarkgfm
import pytest
from cmarkgfm.cmark import Options
from hypothesis import given
from hypothesis import strategies as st
from lxml import html

from gridwire_gen.render.literals import cell, code_span, markdown
from support.tiny import run_generator, write_spec

PIECES = [
    *"\\`*_[]()<>&~#|!-+=:.@$ aé1",
    *("www.a.example/", "https://a.example", "a@b.example", "<img src=x>", "&amp;", "~~~", "```"),
]
TEXTS = st.lists(st.sampled_from(PIECES), min_size=1, max_size=8).map("".join).filter(str.strip)
HOSTILE = "# a\x1b[2J\u202e www.a.example/<h1>b\n::error::c ##[error]d"


def rendered(page):
    text = cmarkgfm.github_flavored_markdown_to_html(page, Options.CMARK_OPT_UNSAFE)
    return html.fragment_fromstring(text, create_parent=True)


def in_a_table(markup):
    (only,) = rendered(f"| a |\n|---|\n| {cell(markup)} |").iter("td")
    return only


@given(TEXTS)
def test_prose_reads_the_same(text):
    (paragraph,) = rendered(markdown(text))
    (heading,) = rendered(f"# {markdown(text)}")
    for element in (paragraph, heading, in_a_table(markdown(text))):
        assert element.text_content() == " ".join(text.split())
        assert {node.tag for node in element.iter()} <= {"p", "h1", "td", "code"}


@given(TEXTS)
def test_a_value_keeps_every_character(text):
    for element in (rendered(code_span(text))[0], in_a_table(code_span(text))):
        assert [(node.tag, node.text) for node in element] == [("code", text)]


def document(*values):
    members = {"code": {"type": "string", "pattern": "^a*b*  c|d$"}, "kind": {"enum": values}}
    schemas = {
        "Alpha": {"description": "~~~", "properties": members},
        "Zeta": {"description": HOSTILE, "properties": {"a": {}}, HOSTILE: 1},
    }
    head = {"openapi": "3.1.0", "info": {"title": HOSTILE, "version": "1"}}
    return json.dumps({**head, "paths": {}, "components": {"schemas": schemas}}, ensure_ascii=True)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("text")
    (folder / "old.json").write_text(document("a"))
    (folder / "new.json").write_text(document("a", HOSTILE))
    specs = write_spec(folder, document("a", HOSTILE), f"title = {json.dumps(HOSTILE)}")
    run = run_generator("generate", "--specs", specs, "--out", folder / "out")
    assert run.code == 0, run.err
    (folder / "log").write_text(run.out + run.err, encoding="utf-8")
    return folder


def assert_steers_nothing(text):
    assert "error::c" in text
    assert not {"\x1b", "\u202e"} & set(text)
    assert not any(line.lstrip().startswith("::") for line in text.splitlines())


@pytest.mark.parametrize("page", ["docs/api.md", "README.md"])
def test_the_pages(folder, page):
    text = (folder / "out" / page).read_text(encoding="utf-8")
    assert_steers_nothing(text)
    assert len(rendered(text).findall(".//h1")) == 1
    assert {link.get("href") for link in rendered(text).iter("a")} <= {"all-apis.md"}


def test_the_reference_keeps_a_pattern_and_what_follows_a_fence(folder):
    page = rendered((folder / "out/docs/api.md").read_text(encoding="utf-8"))
    assert "^a*b*  c|d$" in [code.text for code in page.iter("code")]
    assert "Zeta" in [heading.text for heading in page.iter("h3")]


@pytest.mark.parametrize("form", ["text", "markdown", "json"])
def test_the_log(folder, form):
    report = run_generator("diff", folder / "old.json", folder / "new.json", "--format", form).out
    for text in (report, (folder / "log").read_text(encoding="utf-8")):
        assert_steers_nothing(text)
        assert "##[" not in text
