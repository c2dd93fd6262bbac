"""Two upgrades that were really published. What is expected was read from their files."""

import yaml

from support import SHARED, needs_shared

pytestmark = needs_shared

UPSTREAM = SHARED / "upstream"
METHODS = ("get", "put", "post", "patch", "delete", "head")


def test_shapeshifter(diff):
    report = diff(*(UPSTREAM / f"shapeshifter-{v}/xsd/UFTP-agr.xsd" for v in ("3.0.0", "3.1.0")))
    assert {c["where"]: (c["change"], c["breaks"]) for c in report["changes"]} == {
        "FlexOrder/@FlexOfferMessageID": ("became optional", ["reply", "python"]),
        "FlexOrder/@Unsolicited": ("optional attribute added", []),
        "FlexOrder/@ServiceType": ("optional attribute added", []),
        "FlexOffer/@Unsolicited": ("optional attribute added", []),
    }


def operations_in(file):
    paths = yaml.load(file.read_text(encoding="utf-8"), yaml.CBaseLoader)["paths"]
    return {f"{m.upper()} {path}" for path, item in paths.items() for m in item if m in METHODS}


def test_trolie(diff):
    july, october = (UPSTREAM / f"trolie-2024-{month}/bundled.yaml" for month in ("07", "10"))
    changes = diff(july, october)["changes"]

    def places(text):
        return {change["where"] for change in changes if change["change"] == text}

    def breaks(symbol):
        (change,) = (change for change in changes if symbol in change["symbol"].split(", "))
        return change["change"], change["breaks"]

    before, after = operations_in(july), operations_in(october)
    assert places("operation removed") == before - after
    assert places("operation added") == after - before
    assert breaks("ActivePower.pf") == ("member removed", ["request", "python"])
    assert breaks("ForecastLimitItem.periods") == ("maximum count changed from 240 to 300", [])
    assert breaks("ForecastProposalStatus.forecast_provider")[1] == ["reply", "python"]
