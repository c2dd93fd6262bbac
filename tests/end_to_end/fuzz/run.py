"""Fuzz the decoders, the streams and the header parsers: `make fuzz ARGS="ftr --seconds 60"`.

An input that shows a fault is saved under --out. `--replay FILE` runs one target on it again.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import atheris

ROOT = Path(__file__).resolve().parents[3]
sys.path[:0] = [str(ROOT / folder) for folder in ("tests", "generator", "generated/src")]


def fuzz(name, seconds, out):
    """libFuzzer ends the process."""
    with atheris.instrument_imports(include=["gridwire", "email"]):
        from end_to_end.fuzz.targets import TARGETS

        target, seeds = TARGETS[name]
        first_inputs = seeds()
    corpus = out / name
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(first_inputs):
        (corpus / f"seed-{number}").write_bytes(seed)
    from end_to_end.properties.mutations import TOKENS

    escaped = ("".join(f"\\x{byte:02x}" for byte in token.encode()) for token in TOKENS if token)
    words = out / "words.dict"
    words.write_text("".join(f'"{word}"\n' for word in escaped))
    limits = [f"-max_total_time={seconds}", "-max_len=4096", "-timeout=10", "-rss_limit_mb=1024"]
    files = [f"-dict={words}", f"-artifact_prefix={out / name}-", str(corpus)]
    atheris.Setup([sys.argv[0], "-verbosity=0", "-print_final_stats=1", *limits, *files], target)
    atheris.Fuzz()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", help="default: all")
    parser.add_argument("--seconds", type=int, default=30, help="for each target (30)")
    parser.add_argument("--out", type=Path, help="keeps inputs between runs (a new folder)")
    parser.add_argument("--replay", type=Path, metavar="FILE")
    parser.add_argument("--child", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.child:
        fuzz(options.targets[0], options.seconds, options.out)
    from end_to_end.fuzz.targets import TARGETS

    names = options.targets or list(TARGETS)
    if not set(names) <= set(TARGETS) or (options.replay and len(names) > 1):
        parser.error(f"choose from {', '.join(TARGETS)}; --replay takes just one")
    if options.replay:
        return TARGETS[names[0]][0](options.replay.read_bytes())
    out = options.out or tempfile.mkdtemp(prefix="gridwire-fuzz-")
    command = [sys.executable, __file__, "--child", f"--seconds={options.seconds}", f"--out={out}"]
    failed = [name for name in names if subprocess.run([*command, name]).returncode]
    return f"faults in {', '.join(failed)}; the inputs are in {out}" if failed else None


if __name__ == "__main__":
    sys.exit(main())
