"""What is timed.

A contender is a function that takes the input file's name, gets ready, and returns the work to
time. It imports its library itself, so that no process carries another contender's.

The work returns the values it read, or the bytes it wrote. If it returns an iterator, using that
up is part of the work, and no item is kept. An iterator inside another value would not be timed.
"""

from collections.abc import Callable

TOOLS_PYTHON = "BENCH_TOOLS_PYTHON"
"""The variable that names the interpreter which has the generators."""

Work = Callable[[], object]
Contender = Callable[[str], Work]
