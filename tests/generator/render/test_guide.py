"""The manual that ships with a package."""

import re
from dataclasses import replace

import pytest

from gridwire_gen import project
from gridwire_gen.render import guide
from support import ROOT
from support.tiny import root_of, run_generator, write_spec


@pytest.fixture
def manual(tmp_path, monkeypatch):
    home = tmp_path / "home"
    (home / "docs/reference").mkdir(parents=True)
    (home / "specs").symlink_to(ROOT / "specs")
    monkeypatch.setattr(guide, "HOME", home)
    return home / "docs"


def test_it_has_the_packages_name_and_only_its_apis(manual):
    for name in ("bob.md", "ieso.md", "reference/bob.md", "reference/ieso.md"):
        (manual / name).touch()
    (manual / "start.md").write_text(
        "`gridwire call`, `gridwire.Error`, gridwire_sandbox, GRIDWIRE_URL; gridwire-gen."
        " [A](ieso.md#top) [B](bob.md) [C](../generated/docs/ieso.md) [D](https://example.org/a)"
    )
    pages = guide.guide_pages(replace(project.load(ROOT / "specs", only=["ieso"]), package="acme"))
    assert {path.removeprefix("docs/guide/") for path in pages} == {
        "ieso.md",
        "reference/ieso.md",
        "start.md",
    }
    assert pages["docs/guide/start.md"] == (
        "`acme call`, `acme.Error`, acme_sandbox, ACME_URL; gridwire-gen."
        " [A](ieso.md#top) B [C](../ieso.md) [D](https://example.org/a)"
    )


def test_an_edit_passes_check_but_is_not_released_stale(manual, tmp_path):
    def code(*command):
        return run_generator(
            *command, "--specs", tmp_path / "specs", "--out", tmp_path / "out"
        ).code

    write_spec(tmp_path, root_of(""))
    (manual / "start.md").write_text("Old")
    assert code("generate") == 0
    (manual / "start.md").write_text("New")
    (manual / "more.md").write_text("Added")
    assert (code("check"), code("release")) == (0, 1)


def test_the_links_of_the_shipped_pages_lead_somewhere():
    pages = list((ROOT / "generated/docs/guide").rglob("*.md"))
    links = [(p, t) for p in pages for t in re.findall(r"\]\(([\w./-]+\.md)", p.read_text())]
    assert links
    assert [(page.name, to) for page, to in links if not (page.parent / to).exists()] == []
