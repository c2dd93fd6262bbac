"""Follows docs/first-day.md against a stub that differs from our FTR schema in five ways."""

import re
import shutil
import subprocess
import sys

from lxml import etree

from support import ROOT, SPECS
from support.tiny import run_generator

PAGE = (ROOT / "docs/first-day.md").read_text()
ROW = """<ClearedFTR trade="Buy"><ID>{}</ID><Owner>ALDER</Owner><Path source="JCPL" sink="DPL"/>
<Class>{}</Class>{}<Hedge>Obligation</Hedge><ClearedMW>2.5</ClearedMW>
<ClearedPrice>{}</ClearedPrice><Revenue>310.00</Revenue></ClearedFTR>"""
MESSAGE = f"""<QueryResponse xmlns="http://eftr.pjm.com/ftr/xml">
<ClearedFTRs market="August2002" posted="2002-07-20T16:00:00-04:00">
{ROW.format(1, "OnPeak", "<Period>All</Period>", "124.0025")}
{ROW.format(2, "OnPeak", "", "124.00")}
{ROW.format(3, "Solar", "<Period>All</Period>", "124.00")}
</ClearedFTRs></QueryResponse>"""
REPLY = f'<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"><Body>\n{MESSAGE}</Body></Envelope>'
WITH_THE_WHEEL = """
import sys, gridwire
from gridwire import ftr
with ftr.Client(sys.argv[1], strict_replies=True) as pjm:
    rows = pjm.query_cleared_ftrs(market="August2002").cleared_ftr
print(gridwire.__file__, gridwire.__version__, [(r.id, r.class_.name, str(r.cleared_price), str(r.revenue)) for r in rows])
"""


def block(language, index=0):
    return re.findall(rf"^```{language}\n(.*?)^```$", PAGE, re.MULTILINE | re.DOTALL)[index]


def changes(diff):
    return re.findall(r"^[-+] .*", diff, re.MULTILINE)


def patched(text, diff):
    """Each hunk applies at its first match after the one before."""
    done = ""
    for hunk in diff.split("@@\n"):
        old, new = ("".join(x[1:] for x in hunk.splitlines(True) if x[0] != sign) for sign in "+-")
        before, found, text = text.partition(old)
        assert found, hunk
        done += before + new
    return done + text


def findings(report):
    """Without the names of files, their lines, and how many other examples there are."""
    return re.findall(
        r"^  \S.*|^      (?!message:|schema:).*", report.partition("\n\n")[0], re.MULTILINE
    )


def test_from_a_first_call_to_a_new_wheel(server, tmp_path, monkeypatch):
    shutil.copytree(
        SPECS / "ftr", tmp_path / "specs/ftr", ignore=shutil.ignore_patterns("examples")
    )
    (tmp_path / "specs/package.toml").write_text('version = "0.4.0"')
    monkeypatch.chdir(tmp_path)
    schema, names = tmp_path / "specs/ftr/ftr.xsd", {"base_url": server.url}
    server.reply(REPLY, "text/xml")
    assert run_generator("generate").code == run_generator("release").code == 0

    exec(block("python"), names)
    assert [row.id for row in names["cleared"].cleared_ftr] == [1, 3]

    run = run_generator("verify", "--api", "ftr", "--no-types")
    assert run.code == 1
    assert findings(run.out) == findings(block("text"))
    lines = schema.read_text().splitlines()
    named = [lines[int(number) - 1] for number in re.findall(r"schema:  \S+xsd:(\d+)", run.out)]
    assert [re.search(r'name="(\w+)"', line)[1] for line in named] == [
        "ClearedFTRs",
        "ClearedFTR",
        "Class",
        "ClearedPrice",
        "Period",
    ]

    run = run_generator("verify", "--api", "ftr", "--no-types", "--mend")
    assert changes(run.out.partition("\n--- ")[2]) == changes(block("diff"))
    assert "left QueryResponse/ClearedFTRs/ClearedFTR/Class: it is also sent" in run.out
    subprocess.run(["patch", "-p0"], input=run.out.encode(), check=True)
    schema.write_text(patched(schema.read_text(), block("diff", 1)))
    etree.XMLSchema(file=str(schema)).assertValid(etree.fromstring(MESSAGE))
    assert run_generator("verify", "--api", "ftr", "--no-types").code == 0

    run = run_generator("check")
    assert (run.code, "0.5.0" in run.out) == (1, True)
    (tmp_path / "specs/package.toml").write_text('version = "0.5.0"')
    assert run_generator("generate").code == 0
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel"]
    subprocess.run(build, cwd="generated", check=True, capture_output=True)

    (wheel,) = tmp_path.glob("generated/dist/*.whl")
    shutil.unpack_archive(wheel, "installed", "zip")
    monkeypatch.setenv("PYTHONPATH", "installed")
    said = subprocess.check_output([sys.executable, "-c", WITH_THE_WHEEL, server.url], text=True)
    assert "installed/gridwire/__init__.py 0.5.0" in said
    assert (
        "(1, 'ON_PEAK', '124.0025', '310.00'), (2, 'ON_PEAK', '124.00', '310.00'), (3, 'SOLAR'"
        in said
    )
