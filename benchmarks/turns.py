"""Runs a shape's contenders in turns, in a process of its own, and prints their best times."""

import gc
import json
import sys
from math import inf
from time import process_time

from .digests import digest
from .shapes import SHAPES

_MOST_TURNS = 15


def main(name: str, file: str, seconds: str) -> None:
    """It takes at least two turns, and more until it has had these `seconds`."""
    shape = SHAPES[name]
    works = {name: contender(file) for name, contender in shape.contenders.items()}
    digests = {name: digest(work()) for name, work in works.items() if shape.input.values}
    best, end = dict.fromkeys(works, inf), process_time() + float(seconds)
    for turn in range(_MOST_TURNS):
        for contender, work in works.items():
            gc.collect()
            start = process_time()
            for _ in range(shape.calls):
                result = work()
            best[contender] = min(best[contender], (process_time() - start) / shape.calls)
            del result  # Freeing it is no part of the work.
        if turn and process_time() > end:
            break
    print(json.dumps({name: (best[name], digests.get(name)) for name in works}))


if __name__ == "__main__":
    main(*sys.argv[1:])
