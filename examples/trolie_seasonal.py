"""Propose seasonal ratings for this year and the next, then read those that the operator holds.

python examples/trolie_seasonal.py http://127.0.0.1:8000/trolie
"""

import os
import sys
from datetime import datetime
from zoneinfo import ZoneInfo

from gridwire import trolie

CENTRAL = ZoneInfo("America/Chicago")
FIRST_MONTHS = [("WINTER", 1), ("SUMMER", 5), ("WINTER", 11)]
# The continuous and the emergency MVA.
MVA = {
    "TOPOLOGY.TOP1.TOP2.LINE_NAME.A": {"SUMMER": (160, 176), "WINTER": (185, 200)},
    "TOPOLOGY.TOP1.TOP2.LINE_NAME.B": {"SUMMER": (180, 198), "WINTER": (205, 225)},
    "TOPOLOGY.TOP1.TOP1.OTHER_NAME.A": {"SUMMER": (240, 264), "WINTER": (275, 300)},
    "TOPOLOGY.TOP1.TOP3.TIE_LINE.A.SEG1": {"SUMMER": (460, 505), "WINTER": (530, 580)},
}

if len(sys.argv) != 2:
    sys.exit(__doc__)
auth = trolie.BearerAuth(os.environ.get("TROLIE_TOKEN", "demo"))
with trolie.Client(sys.argv[1], auth=auth) as operator:
    this_year = operator.get_real_time_limits().snapshot_header.source.last_updated.year
    seasons = [
        (name, datetime(year, month, 1, tzinfo=CENTRAL))
        for year in (this_year, this_year + 1)
        for name, month in FIRST_MONTHS
    ]
    proposal = trolie.build_seasonal(
        provider=os.environ.get("TROLIE_PROVIDER", "UTILITY-A"),
        seasons=seasons,
        ends=datetime(this_year + 2, 1, 1, tzinfo=CENTRAL),
        durations={"emergency": 30},
        ratings={line: [mva[name] for name, _ in seasons] for line, mva in MVA.items()},
    )
    try:
        operator.patch_seasonal_ratings_proposal(body=proposal)
    except trolie.IncompleteProposal as error:
        sys.exit(f"Still owed: {error.unmet}. Invalid: {error.texts}")
    print(f"{len(proposal.ratings)} resources accepted")

    for row in trolie.rows(operator.get_seasonal_ratings_snapshot()):
        if row["duration_name"] == "continuous":
            season = f"{row['season_name']} from {row['period_start']:%Y-%m-%d}"
            print(f"{row['resource_id']}: {season}, {row['mva']} MVA")
