"""Runs one contender once, in a process of its own, and prints what it cost.

Imports are few or late, because importing is among the things timed.
"""

import gc
import resource
import sys
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module


def main(module: str, function: str, file: str, check: str = "") -> None:
    work = getattr(import_module(module), function)(file)
    gc.collect()
    _forget_peak()

    own, children = _cpu(resource.RUSAGE_SELF), _cpu(resource.RUSAGE_CHILDREN)
    result = work()
    if isinstance(result, Iterator):
        deque(result, maxlen=0)
    own, children = _cpu(resource.RUSAGE_SELF) - own, _cpu(resource.RUSAGE_CHILDREN) - children
    peak = max(_own_peak(), _max_rss(resource.RUSAGE_CHILDREN) if children else 0)

    print(own + children, peak, end=" ")
    if check:
        from .digests import digest

        print(*digest(work() if isinstance(result, Iterator) else result))


def _cpu(who: int) -> float:
    usage = resource.getrusage(who)
    return usage.ru_utime + usage.ru_stime


def _forget_peak() -> None:
    """Leave out what getting ready took, where the system allows that: on Linux."""
    with suppress(OSError), open("/proc/self/clear_refs", "w") as file:  # noqa: PTH123
        file.write("5")


def _own_peak() -> int:
    # On Linux ru_maxrss starts at the parent's size, and cannot be reset.
    with suppress(OSError), open("/proc/self/status") as status:  # noqa: PTH123
        for line in status:
            if line.startswith("VmHWM:"):
                return int(line.split()[1]) * 1024
    return _max_rss(resource.RUSAGE_SELF)


def _max_rss(who: int) -> int:
    return resource.getrusage(who).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


if __name__ == "__main__":
    main(*sys.argv[1:])
