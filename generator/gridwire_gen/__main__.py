"""The process around the command."""

import gc
import sys


def run() -> None:
    # The collector would spend a quarter of a run on syntax trees, and again at exit.
    gc.disable()
    from .cli import main

    code = main()
    gc.freeze()
    sys.exit(code)


if __name__ == "__main__":
    run()
