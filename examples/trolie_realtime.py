"""Propose the ratings that hold now, in amps, then read the limits that the operator uses.

python examples/trolie_realtime.py http://127.0.0.1:8000/trolie
"""

import os
import sys

from gridwire import trolie

# The continuous and the emergency amps. Your line sensors go here.
AMPS = {
    "TOPOLOGY.TOP1.TOP2.LINE_NAME.A": (720, 790),
    "TOPOLOGY.TOP1.TOP2.LINE_NAME.B": (805, 885),
    "TOPOLOGY.TOP1.TOP1.OTHER_NAME.A": (1070, 1180),
    "TOPOLOGY.TOP1.TOP3.TIE_LINE.A.SEG1": (2050, 2250),
}

if len(sys.argv) != 2:
    sys.exit(__doc__)
proposal = trolie.build_realtime(
    provider=os.environ.get("TROLIE_PROVIDER", "UTILITY-A"),
    durations={"emergency": 30},
    ratings=AMPS,
    limit_type="current",
)
auth = trolie.BearerAuth(os.environ.get("TROLIE_TOKEN", "demo"))
with trolie.Client(sys.argv[1], auth=auth) as operator:
    try:
        operator.post_real_time_proposal(body=proposal)
    except trolie.IncompleteProposal as error:
        sys.exit(f"Still owed: {error.unmet}. Invalid: {error.texts}")
    print(f"{len(proposal.ratings)} resources accepted")

    # A line that has several owners gets the lowest of their ratings.
    for facility in operator.get_real_time_limits().limits:
        print(f"{facility.resource_id}: {facility.continuous_operating_limit}")
