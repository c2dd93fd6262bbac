"""Compare gridwire's CPU time and peak memory with its peers', as docs/performance.md's tables.

Exits with 1 if a contender fails or gets different values. A missed target is only reported.
"""

import argparse
import compileall
import sys
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from . import harness, newer_python, report
from .cases import CASES, POLYXML, SECTIONS, TOO_LONG_FOR_QUICK
from .harness import ROOT, US, Case, Result, Values
from .shapes import SHAPES

_QUICK_SCALE = 0.2
_SECONDS_FOR_A_SHAPE = 1
"""For each repeat."""

Results = Mapping[str, Result]


def main() -> int:
    options = _parse_arguments()
    # The peers were compiled when they were installed.
    for source in ("generator", "generated/src"):
        compileall.compile_dir(ROOT / source, quiet=1)

    with TemporaryDirectory(prefix="gridwire-bench-") as name:
        folder = Path(name)
        results = list(_run_shapes(options, folder))
        for heading, cases in SECTIONS.items():
            if chosen := list(_chosen(cases, options)):
                results += _run_cases(heading, chosen, options, folder)
    print(report.footer(options.repeat, sys.argv[1:]))
    return 0 if all(map(_is_sound, results)) else 1


def _run_shapes(options: argparse.Namespace, folder: Path) -> Iterator[Results]:
    if names := [name for name in SHAPES if name in options.cases]:
        print(report.SHAPES_HEADER, flush=True)
        for name in names:
            shape, seconds = SHAPES[name], _SECONDS_FOR_A_SHAPE * options.repeat
            count, results = harness.run_in_turns(
                name, shape.input, folder, scale=options.shape_scale, seconds=seconds
            )
            print(*report.shape_rows(shape, count, results), sep="\n", flush=True)
            yield results
        print()


def _run_cases(
    heading: str, cases: Iterable[Case], options: argparse.Namespace, folder: Path
) -> Iterator[Results]:
    print(f"### {heading}\n")
    try:
        python = newer_python.with_polyxml(folder / "venv") if heading == POLYXML else None
    except newer_python.Unavailable as why:
        print(f"PolyXML was skipped: {why}.\n")
        return
    if python:
        print(f"{report.newer_versions(python)}\n")
    print(report.HEADER, flush=True)
    for case in cases:
        title, results = harness.run(
            case, folder, scale=options.scale, repeat=options.repeat, python=python
        )
        print(*report.rows(case, title, results), sep="\n", flush=True)
        yield results
    print()


def _chosen(cases: Mapping[str, Case], options: argparse.Namespace) -> Iterator[Case]:
    for name, case in cases.items():
        contenders = {key: each for key, each in case.contenders.items() if key in options.only}
        if name in options.cases and contenders:
            yield replace(case, contenders=contenders)


def _is_sound(results: Results) -> bool:
    """A peer may lose trailing zeros or unknown members. gridwire may not."""
    return all(
        result.counts and (result.values in (Values.SAME, Values.UNCHECKED) or US not in name)
        for name, result in results.items()
    )


def _parse_arguments() -> argparse.Namespace:
    names = [*SHAPES, *CASES]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("cases", nargs="*", help=f"default: all of {', '.join(names)}")
    parser.add_argument(
        "--quick", action="store_true", help="large messages at a fifth of the size, and twice"
    )
    parser.add_argument("--scale", type=float, help="fraction of the full size")
    parser.add_argument("--repeat", type=int, help="runs to take the best of (3)")
    parser.add_argument("--only", metavar="A,B", help="contenders, in the tables with a peak")
    options = parser.parse_args()

    if any(given is not None and not given > 0 for given in (options.scale, options.repeat)):
        parser.error("--scale and --repeat must be above 0")
    options.shape_scale = options.scale or 1
    options.scale = options.scale or (_QUICK_SCALE if options.quick else 1)
    options.repeat = options.repeat or (2 if options.quick else 3)

    if unknown := [name for name in options.cases if name not in names]:
        parser.error(f"no case {unknown[0]!r}; choose from {', '.join(names)}")
    left_out = [*(TOO_LONG_FOR_QUICK if options.quick else ()), *(SHAPES if options.only else ())]
    options.cases = options.cases or [name for name in names if name not in left_out]

    known = {name for case in CASES.values() for name in case.contenders}
    options.only = set(options.only.split(",")) if options.only else known
    if unknown := sorted(options.only - known):
        parser.error(f"no contender {unknown[0]!r}; choose from {', '.join(sorted(known))}")
    return options


if __name__ == "__main__":
    sys.exit(main())
