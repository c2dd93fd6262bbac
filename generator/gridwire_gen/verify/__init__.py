"""`gridwire-gen verify`: checks the specs against real messages, with a temporary package."""

from __future__ import annotations

from collections.abc import Sequence

from ..project import NamedApi
from .examples import FOLDER, examples_in_schema, examples_under
from .package import temporary_package
from .report import Verdict
from .round_trip import RoundTrip


def verify(apis: Sequence[NamedApi], *, check_types: bool) -> list[Verdict]:
    examples = [examples_under(named.config.folder / FOLDER) for named in apis]
    with temporary_package(apis) as package:
        type_errors = package.type_errors(apis) if check_types else {}
        verdicts = []
        for named, own in zip(apis, examples, strict=True):
            trip, errors = RoundTrip(named, package), type_errors.get(named.config.name, [])
            outcomes, of_schema = trip.run_all(own), trip.run_all(examples_in_schema(named))
            verdicts.append(Verdict(named, outcomes, of_schema, errors))
        return verdicts
