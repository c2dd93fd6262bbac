"""Shows a break on real messages: the examples and recordings that only the old schema fits."""

from __future__ import annotations

from dataclasses import replace

from ..errors import InputError
from ..project import NamedApi
from ..verify.examples import FOLDER, Example, examples_under
from ..verify.package import temporary_package
from ..verify.round_trip import RoundTrip
from .changes import Failure, Report


def try_examples(old: NamedApi, new: NamedApi) -> Report:
    """If they cannot be tried, the report only gets a caveat."""
    try:
        return Report(failures=tuple(_failures(old, new)))
    except InputError as error:
        return Report(caveat=f"the examples of {new.config.name} were not tried: {error}")


def _failures(old: NamedApi, new: NamedApi) -> list[Failure]:
    examples = _examples(old) | _examples(new)
    if not examples:
        return []
    # The hand-written code reads no message, and may not fit the new schema yet.
    sides = [
        replace(side, config=replace(side.config, name=name, runtime=""))
        for name, side in (("old", old), ("new", new))
    ]
    # An example names its operation as the old schema does.
    by_method = {method: name for name, method in new.names.methods.items()}
    renamed = {name: by_method.get(method, name) for name, method in old.names.methods.items()}
    failures = []
    with temporary_package(sides) as package:
        before, after = (RoundTrip(side, package) for side in sides)
        for (file, *_), example in examples.items():
            if (was := before.run(example)) is None or was.differences:
                continue
            operation = renamed.get(example.operation or "", example.operation)
            if (now := after.run(replace(example, operation=operation))) and now.differences:
                causes = (f"{d.place} {d.finding}: {d.detail}" for d in now.differences)
                failures.append(Failure(new.config.name, file, tuple(dict.fromkeys(causes))))
    return failures


def _examples(side: NamedApi) -> dict[tuple[str, bytes, str | None, str | None], Example]:
    """Keyed so that one which both sides have is tried once."""
    folder, found = side.config.folder, {}
    for example in examples_under(folder / FOLDER):
        file = example.position.file.relative_to(folder).as_posix()
        found[file, example.data, example.operation, example.role] = example
    return found
