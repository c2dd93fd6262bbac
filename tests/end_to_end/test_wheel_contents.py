"""No distribution holds a recording, wherever it was made."""

import shutil

import pytest
from hatchling.builders.sdist import SdistBuilder
from hatchling.builders.wheel import WheelBuilder

import gridwire
from gridwire import ftr
from support import ROOT


@pytest.mark.parametrize("builder", [WheelBuilder, SdistBuilder])
@pytest.mark.parametrize(
    ("project", "places", "needed"),
    [
        (".", ["specs/ftr/examples/2027-01", "specs/ftr/examples", "runtime/ftr"], "api.toml"),
        ("generated", ["recordings", "docs", "src/gridwire/ftr"], "ftr.md"),
    ],
)
def test_no_recording_is_packed(tmp_path, sandbox, builder, project, places, needed):
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / project / name, tmp_path)
    for place in places:
        recorder, login = gridwire.Recorder(tmp_path / place), ftr.BasicAuth("demo", "demo")
        with ftr.Client(sandbox.ftr.url, auth=login, on_exchange=recorder) as pjm:
            pjm.query_market_info()
        assert list((tmp_path / place).glob("*.reply.xml"))
    (tmp_path / places[0] / "renamed.reply.xml").touch()
    (tmp_path / places[1] / needed).touch()
    packing = builder(str(tmp_path))
    files = list(packing.recurse_included_files())
    if builder is WheelBuilder:
        files += packing.recurse_explicit_files(packing.config.shared_data)
    names = [file.distribution_path for file in files]
    assert any(name.endswith(needed) for name in names)
    assert not [n for n in names if n.endswith((".request.xml", ".reply.xml", ".exchange.json"))]


@pytest.mark.parametrize("builder", [WheelBuilder, SdistBuilder])
def test_an_example_of_unknown_origin_stops_the_build(tmp_path, builder):
    for name in ("pyproject.toml", "README.md", "LICENSE", "hatch_build.py"):
        shutil.copy(ROOT / name, tmp_path)
    shutil.copytree(ROOT / "specs", tmp_path / "specs")
    (tmp_path / "specs/ftr/examples/20270102T084630000000Z-Query-0a.reply.xml").touch()
    assert list(builder(str(tmp_path)).build())
    (tmp_path / "specs/ftr/examples/our-bids.reply.xml").touch()
    with pytest.raises(ValueError, match=r"our-bids\.reply\.xml may be a recording"):
        list(builder(str(tmp_path)).build())
