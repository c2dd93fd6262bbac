"""Compare gridwire's CPU time and peak memory with its peers', as a Markdown table.

Exits with 1 if a contender fails or gets different values. A missed target is only reported.
"""

import argparse
import compileall
import sys
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from . import harness, report
from .cases import CASES
from .harness import ROOT, US, Case, Values


def main() -> int:
    options, cases = _parse_arguments()
    # The peers were compiled when they were installed.
    for source in ("generator", "generated/src"):
        compileall.compile_dir(ROOT / source, quiet=1)

    sound = True
    print(report.HEADER, flush=True)
    with TemporaryDirectory(prefix="gridwire-bench-") as folder:
        for case in cases:
            title, results = harness.run(
                case, Path(folder), scale=options.scale, repeat=options.repeat
            )
            print(*report.rows(case, title, results), sep="\n", flush=True)
            for name, result in results.items():
                is_whole = result.values in (Values.SAME, Values.UNCHECKED)
                sound &= result.counts and (is_whole or not name.startswith(US))
    print(f"\n{report.footer(options.repeat)}")
    return 0 if sound else 1


def _parse_arguments() -> tuple[argparse.Namespace, list[Case]]:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("cases", nargs="*", help=f"default: all of {', '.join(CASES)}")
    parser.add_argument("--scale", type=float, default=1, help="fraction of the full size")
    parser.add_argument("--repeat", type=int, default=3, help="runs to take the best of (3)")
    parser.add_argument("--only", metavar="A,B", help="contenders, as the table names them")
    options = parser.parse_args()

    if not (options.scale > 0 and options.repeat > 0):
        parser.error("--scale and --repeat must be above 0")
    if unknown := [name for name in options.cases if name not in CASES]:
        parser.error(f"no case {unknown[0]!r}; choose from {', '.join(CASES)}")
    cases = [CASES[name] for name in options.cases or CASES]

    known = {name for case in cases for name in case.contenders}
    wanted = set(options.only.split(",")) if options.only else known
    if unknown := sorted(wanted - known):
        parser.error(f"no contender {unknown[0]!r}; choose from {', '.join(sorted(known))}")
    return options, [
        replace(case, contenders=chosen)
        for case in cases
        if (chosen := {name: each for name, each in case.contenders.items() if name in wanted})
    ]


if __name__ == "__main__":
    sys.exit(main())
