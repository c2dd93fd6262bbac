"""The manual's examples run, and its links lead somewhere."""

import os
import re
import runpy
from urllib.parse import unquote

import pytest
from lxml import etree

from support import ROOT

MANUAL = sorted(ROOT.glob("docs/**/*.md"))
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *MANUAL, *sorted(ROOT.glob("specs/*/*.md"))]
FENCED = re.compile(r"^```(\w*)[^\n]*\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def path_of(page):
    return page.relative_to(ROOT).as_posix()


def examples(page):
    """Each starts with enough empty lines for a traceback to name the page's own line."""
    text = page.read_text()
    blocks = [block for block in FENCED.finditer(text) if block[1] == "python"]
    assert len(blocks) == text.count("```python"), f"{page.name} has a block that would not run"
    return ["\n" * text.count("\n", 0, block.start(2)) + block[2] for block in blocks]


def prose(page):
    return FENCED.sub("", page.read_text())


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


# Their examples need an API of their own: test_adding_a_service.py and test_own_runtime.py run them.
FOLLOWED = ("docs/adding.md", "docs/repository.md")
RUNNABLE = [page for page in PAGES if examples(page) and path_of(page) not in FOLLOWED]


@pytest.mark.parametrize("page", RUNNABLE, ids=path_of)
def test_the_examples_run(page, sandbox, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__", "sandbox": sandbox}
    names["base_url"] = getattr(sandbox, page.stem if page.stem in sandbox._apis else "ftr").url
    for example in examples(page):
        exec(compile(example, page, "exec"), names)


@pytest.mark.parametrize("page", PAGES, ids=path_of)
def test_the_links_lead_somewhere(page):
    broken = []
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(page))):
        path, _, anchor = unquote(link).partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (
            anchor and target.suffix == ".md" and anchor not in anchors(target)
        ):
            broken.append(link)
    assert broken == []


def test_the_readme_lists_every_page():
    table = (ROOT / "README.md").read_text().partition("## Documentation")[2]
    assert [path for path in map(path_of, MANUAL) if f"({path})" not in table] == []


def test_the_pages_that_the_source_names_exist():
    patterns = ("runtime/**/*.py", "generator/gridwire_gen/**/*.py", "specs/**/*.toml")
    texts = [file.read_text("utf-8") for pattern in patterns for file in ROOT.glob(pattern)]
    named = set(re.findall(r"(?<![\w/])docs/[a-z/-]+\.md", "\n".join(texts)))
    assert named and named <= {*map(path_of, MANUAL), "docs/all-apis.md"}  # That one is generated.


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_the_picture_shows_what_the_command_prints():
    def words(svg):
        texts = etree.fromstring(svg.encode()).iterfind(".//{*}text")
        return re.sub(r"127\.0\.0\.1:\d+", "", " ".join(text.text or "" for text in texts)).split()

    made = runpy.run_path(str(ROOT / "docs/make_picture.py"))["picture"]()
    assert "12.55" in words(made) and "url(http" not in made.replace('"', "")
    saved = (ROOT / "docs/terminal.svg").read_text(encoding="utf-8")
    assert words(saved) == words(made), "run docs/make_picture.py again"
