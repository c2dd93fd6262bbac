"""Total a month of balancing settlement, to check RTE's invoices against.

    python examples/bob_total_month.py BASE_URL [YYYY-MM [EDA_CODE]]

BOB_EIC names the provider. For RTE itself, set BOB_CERTIFICATE and BOB_CERTIFICATE_PASSWORD too.
"""

import os
import sys
from collections import defaultdict
from collections.abc import Iterable
from datetime import date, timedelta
from decimal import Decimal

from gridwire import ClientCertificate, bob


def total(points: Iterable[bob.AmountPoint] | None) -> Decimal:
    """A chronicle with nothing to report may be absent."""
    return sum((point.value for point in points or ()), Decimal("0.00"))


def main(base_url: str, month: str = "2025-10", eda_code: str | None = None) -> None:
    eic = os.environ.get("BOB_EIC", "17X123456789")
    file, password = os.environ.get("BOB_CERTIFICATE"), os.environ.get("BOB_CERTIFICATE_PASSWORD")
    certificate = ClientCertificate(file, password=password) if file else None

    # Dates are French days, and the end is not included. October has a day of 25 hours.
    start = date.fromisoformat(f"{month}-01")
    end = (start + timedelta(days=31)).replace(day=1)

    euros: dict[str, Decimal] = defaultdict(Decimal)
    with bob.Client(base_url, certificate=certificate) as rte:
        offers = rte.iter_activated_offers(eic_code=eic, start=start, end=end, eda_code=eda_code)
        activations = rte.iter_activations(eic_code=eic, start=start, end=end, eda_code=eda_code)

        # latest() counts a record once even if RTE revises it while the month is being read.
        for offer in bob.latest(offers):
            energy = total(offer.remuneration_chronical)
            euros[f"Energy {offer.offer_flow_direction.lower()}"] += energy
            if offer.remuneration_startingup_chronical:
                # This chronicle holds the energy again, with the start-up cost on top.
                euros["Start-ups"] += total(offer.remuneration_startingup_chronical) - energy

        for day in bob.latest(activations):
            euros["Positive imbalance"] += total(day.valo_eap_chronical)
            euros["Negative imbalance"] += total(day.valo_ean_chronical)
            euros["Penalties"] += total(day.penalty_chronical)

    print(f"Settlement of {eda_code or eic} for {month}")
    for name, amount in sorted(euros.items()):
        print(f"{name:20}{amount:>14} EUR")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(*sys.argv[1:])
