"""Reading nested XML, with packages that are generated from benchmarks/specs."""

from functools import partial
from pathlib import Path

from . import Work, generators


def gridwire_awards(file: str) -> Work:
    return partial(generators.gridwire_api("awards").decode, Path(file).read_bytes())


def gridwire_report(file: str) -> Work:
    return partial(generators.gridwire_api("report").decode, Path(file).read_bytes())


def xsdata_awards(file: str) -> Work:
    return _xsdata(file, "awards")


def xsdata_report(file: str) -> Work:
    return _xsdata(file, "report")


def _xsdata(file: str, api: str) -> Work:
    models = generators.xsdata_models(generators.MADE_UP / api / f"{api}.xsd")
    model = getattr(models, api.capitalize())
    return partial(generators.xsdata_parser().from_bytes, Path(file).read_bytes(), model)
