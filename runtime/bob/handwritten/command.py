"""What `call` and `sample` know of RTE beyond the schema."""

from datetime import timedelta

from ...extend import Additions


def _fit_sample(part: object) -> None:
    if isinstance(part, dict) and "billing_month" in part:
        part["billing_month"] = part["balancing_month"] + timedelta(days=31)


ADDITIONS = Additions(fit_sample=_fit_sample)
