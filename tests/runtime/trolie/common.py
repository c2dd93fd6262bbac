"""The sandbox's seeded names, and media types as the guide spells them."""

from datetime import datetime

from gridwire import trolie
from support import SPECS

NOW = datetime.fromisoformat("2026-07-14T09:20:00-05:00")
BEGINS = datetime.fromisoformat("2026-07-14T10:00:00-05:00")

LINE_A = "TOPOLOGY.TOP1.TOP2.LINE_NAME.A"
LINE_B = "TOPOLOGY.TOP1.TOP2.LINE_NAME.B"
OTHER = "TOPOLOGY.TOP1.TOP1.OTHER_NAME.A"
TIE = "TOPOLOGY.TOP1.TOP3.TIE_LINE.A"
FAR = "TOPOLOGY.TOP3.TOP3.FAR_LINE.A"
OWED = [LINE_A, LINE_B, OTHER, f"{TIE}.SEG1"]

MVA = "; limit-type=apparent-power"
LEP = "application/vnd.lep.monitoring-set.v1+json"


def media(name, parameters=""):
    return f"application/vnd.trolie.{name}.v1+json{parameters}"


FORECAST = media("rating-forecast-proposal")
SLIM_FORECAST = media("rating-forecast-proposal-slim", MVA)
SLIM_SNAPSHOT = media("forecast-limits-snapshot-slim", MVA)


def example(name):
    return (SPECS / "trolie/examples" / f"{name}.json").read_bytes()


def limits(mva):
    return {
        "continuous-operating-limit": {"mva": mva},
        "emergency-operating-limits": [{"duration-name": "emergency", "limit": {"mva": mva + 5}}],
    }


def forecast(resources=OWED, mva=150, *, begins=BEGINS, hours=240):
    return trolie.build_forecast(
        provider="UTILITY-A",
        begins=begins,
        durations={"emergency": 30},
        ratings={name: [(mva, mva + 5)] * hours for name in resources},
        hours=hours,
    )
