"""The results as Markdown."""

import os
import platform
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from .harness import US, Case, Result

HEADER = """\
| Work | Contender | CPU s | ÷ gridwire | Peak MB | ÷ gridwire | Values | Target for gridwire |
|---|---|--:|--:|--:|--:|---|---|"""

_LIBRARIES = (
    "lxml",
    "msgspec",
    "httpx2",
    "xsdata",
    "zeep",
    "pydantic",
    "datamodel-code-generator",
    "openapi-python-client",
)


def rows(case: Case, title: str, results: Mapping[str, Result]) -> Iterator[str]:
    us = results.get(US)
    for name, result in results.items():
        time = memory = verdicts = ""
        if us and us.counts and result.counts:
            time = f"{result.seconds / us.seconds:.2f}x"
            memory = f"{result.megabytes / us.megabytes:.2f}x"
            verdicts = "; ".join(target(us, result) for target in case.targets.get(name, ()))
        cells = [f"{result.seconds:.3f}", time, f"{result.megabytes:.0f}", memory, result.values]
        if result.error:
            cells = ["", "", "", "", "**failed**: " + result.error[:200].replace("|", r"\|")]
        yield f"| {' | '.join([title, name, *cells, verdicts])} |"
        title = ""


def footer(repeat: int) -> str:
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return (
        f"Best of {repeat}, each in a fresh process. The peak is that of the whole process during "
        "the work, with its input. Values are compared with those the input was made from.\n\n"
        f"{_processor()}, {os.cpu_count()} cores, {memory:.0f} GiB, {platform.system()}. "
        f"{platform.python_implementation()} {platform.python_version()}, "
        f"{', '.join(_versions())}."
    )


def _processor() -> str:
    with suppress(OSError):
        if found := re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text()):
            return found[1]
    return platform.machine()


def _versions() -> Iterator[str]:
    for name in _LIBRARIES:
        with suppress(PackageNotFoundError):
            yield f"{name} {version(name)}"
