"""Submit the next hour's 240-hour forecast, then watch the limits that the operator uses.

python examples/trolie_submit_and_watch.py http://127.0.0.1:8000/trolie
"""

import math
import os
import sys
from itertools import islice

from gridwire import trolie

SUMMER_MVA = {
    "TOPOLOGY.TOP1.TOP2.LINE_NAME.A": 160,
    "TOPOLOGY.TOP1.TOP2.LINE_NAME.B": 180,
    "TOPOLOGY.TOP1.TOP1.OTHER_NAME.A": 240,
    "TOPOLOGY.TOP1.TOP3.TIE_LINE.A.SEG1": 460,
}
UPDATES = int(os.environ.get("TROLIE_UPDATES", "1"))  # a control room would never stop


def ratings(summer_mva: float, hour_of_day: int) -> tuple[float, float]:
    """The continuous and the emergency MVA. Your weather model goes here."""
    celsius = 22 - 6 * math.cos(math.tau * (hour_of_day - 4) / 24)
    continuous = summer_mva * (1 + 0.006 * (38 - celsius))
    return round(continuous, 1), round(continuous * 1.1, 1)


if len(sys.argv) != 2:
    sys.exit(__doc__)
auth = trolie.SppAuth(
    os.environ.get("SPP_SCREEN_NAME", "demo"), os.environ.get("SPP_API_KEY", "ZGVtbw==")
)
with trolie.Client(sys.argv[1], auth=auth) as spp:
    # The operator's clock, not ours, decides which hour is next.
    begins = spp.get_limits_forecast_snapshot().snapshot_header.begins
    hours = trolie.forecast_hours(begins)
    proposal = trolie.build_forecast(
        provider=os.environ.get("SPP_PROVIDER", "UTILITY-A"),
        begins=begins,
        durations={"emergency": 30},
        ratings={line: [ratings(mva, h.hour) for h in hours] for line, mva in SUMMER_MVA.items()},
    )
    try:
        spp.submit_forecast(proposal, max_resources=500)
    except trolie.IncompleteProposal as error:
        # The reply was 202, yet the operator will fall back on other ratings for these.
        sys.exit(f"Still owed: {error.unmet}. Invalid: {error.texts}")
    print(f"{len(proposal.ratings)} resources accepted from {begins}")

    # The first snapshot comes at once. After that, a poll that finds no change costs only a 304.
    for snapshot in islice(spp.watch(spp.get_limits_forecast_snapshot, 60), UPDATES):
        for facility in snapshot.limits:
            print(f"{facility.resource_id}: {facility.periods[0].continuous_operating_limit}")
