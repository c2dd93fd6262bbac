"""The results as Markdown."""

import os
import platform
import re
import shlex
import subprocess
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from .harness import US, Case, Result
from .newer_python import POLYXML
from .shapes import Shape
from .targets import within

SHAPES_HEADER = """\
### Everyday work

| Work | gridwire, ms | Compared with | ms | Ratio | Values | Target |
|---|--:|---|--:|--:|---|---|"""
HEADER = """\
| Work | Contender | CPU s | Ratio | Peak MB | Values | Target |
|---|---|--:|--:|--:|---|---|"""

_LIBRARIES = (
    "lxml",
    "msgspec",
    "httpx2",
    "xsdata",
    "zeep",
    "pydantic",
    "datamodel-code-generator",
    "openapi-python-client",
    "polars",
    "pyarrow",
    "python-calamine",
    "xlsxwriter",
)


def shape_rows(shape: Shape, count: int, results: Mapping[str, Result]) -> Iterator[str]:
    us, title = results[US], shape.title.format(count=f"{count:,}")
    if not us.counts:
        yield _row(title, "", "", "", "", _outcome(us), "")
        return
    ours = [title, _milliseconds(us)]
    for name, peer in results.items():
        if name != US:
            has_target = peer.counts and name in shape.targets
            verdict = within(shape.targets[name])(us, peer) if has_target else ""
            yield _row(*ours, name, _milliseconds(peer), _ratio(us, peer), peer.values, verdict)
            ours = ["", ""]


def rows(case: Case, title: str, results: Mapping[str, Result]) -> Iterator[str]:
    us = results.get(US)
    for name, result in results.items():
        ratio = verdicts = ""
        if us and us.counts and result.counts:
            ratio = "" if US in name else _ratio(us, result)
            verdicts = "; ".join(target(us, result) for target in case.targets.get(name, ()))
        figures = [f"{result.seconds:.3f}", ratio, f"{result.megabytes:.0f}"]
        yield _row(
            title, name, *([""] * 3 if result.error else figures), _outcome(result), verdicts
        )
        title = ""


def _row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"


def _milliseconds(result: Result) -> str:
    milliseconds = 1000 * result.seconds
    return f"{milliseconds:.0f}" if milliseconds >= 10 else f"{milliseconds:.2g}"


def _ratio(us: Result, peer: Result) -> str:
    return f"{us.seconds / peer.seconds:.2f}" if peer.counts else ""


def _outcome(result: Result) -> str:
    return (
        "**failed**: " + result.error[:200].replace("|", r"\|") if result.error else result.values
    )


def newer_versions(python: str) -> str:
    name = subprocess.check_output([python, "--version"], text=True).strip()
    return f"Both run on {name}, with {POLYXML.replace('==', ' ')}."


def footer(repeat: int, arguments: Sequence[str]) -> str:
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    command = shlex.join(["make", "bench", *([f"ARGS={' '.join(arguments)}"] if arguments else [])])
    return (
        f"From `{command}`. Each figure beside a peak is the best of {repeat}.\n"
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
