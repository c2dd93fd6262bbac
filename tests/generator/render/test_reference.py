"""The pages in a package describe the client that its users get."""

import inspect
import re
from importlib import import_module

import pytest

from gridwire.core.http.methods import has_plan
from support import ROOT

DOCS = ROOT / "generated/docs"


def section(api, heading):
    text = (DOCS / f"{api}.md").read_text(encoding="utf-8").replace("\\_", "_")
    level = heading.split()[0]
    return re.search(rf"(?s)\n{heading}\n(.*?)(\n#{{2,{len(level)}}} |\Z)", text)[1]


@pytest.mark.parametrize("api", ["bob", "ftr", "ieso", "trolie"])
def test_every_method_argument_and_public_name_is_described(api):
    module = import_module(f"gridwire.{api}")
    methods = inspect.getmembers(module.Client, has_plan)
    assert methods
    for name, method in methods:
        text = section(api, f"### {name}")
        assert [a for a in list(inspect.signature(method).parameters)[1:] if a not in text] == []
    page = (DOCS / f"{api}.md").read_text(encoding="utf-8").replace("\\_", "_")
    assert [name for name in module.__all__ if name not in page] == []
    assert "gridwire_trial" not in page


@pytest.mark.parametrize(
    ("api", "heading", "words"),
    [
        ("bob", "### get_activations", "Returns `list[ActivationsReply]`"),
        ("bob", "## Connect", "rte-france.com/pki/bob"),
        ("ftr", "## Logins", "class SingleSignOn"),
        ("ftr", "## Sandbox", "def clear_market("),
        ("ieso", "## Errors", "class PartialSuccess(Refused)"),
        ("ieso", "## Errors", "failed: tuple[str, ...]"),
        ("ieso", "### iter_dispatches", "-> Iterator[DispatchInstruction]"),
        ("trolie", "## Logins", "OAuth2ClientCredentials("),
        ("all-apis", "### Sandbox", "def fail_next("),
    ],
)
def test_what_the_schema_alone_does_not_show(api, heading, words):
    assert words in section(api, heading)
