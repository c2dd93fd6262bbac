"""Collects what is wrong with one API's input, so that a single run reports all of it."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress

from ..errors import InputError, Position, Problem, Waiver


class Problems:
    def __init__(self, waive: Collection[str], *, waive_all: bool = False) -> None:
        self._waive = waive
        self._waive_all = waive_all
        # Dicts, because a reader may pass the same place twice.
        self._errors: dict[Problem, None] = {}
        self._warnings: dict[Problem, None] = {}
        self._waivers: dict[Waiver, None] = {}
        self._covering = ""

    @property
    def warnings(self) -> tuple[Problem, ...]:
        return _in_file_order(self._warnings)

    @property
    def waivers(self) -> tuple[Waiver, ...]:
        """Every place that was passed over, whether or not api.toml allows it."""
        return tuple(sorted(self._waivers, key=lambda waiver: _order(waiver.position)))

    def waives(self, construct: str) -> bool:
        """Whether api.toml itself has this waiver."""
        return construct in self._waive

    def warn(self, position: Position, cause: str, remedy: str = "") -> None:
        """Note a flaw that cannot change a message."""
        self._warnings[Problem(position, cause, remedy)] = None

    def unsupported(
        self, construct: str, position: Position, content: str = "", *, why: str = ""
    ) -> None:
        """Note a construct that needs a waiver. The caller goes on without it."""
        cause = f"{construct} is not supported{f' ({why})' if why else ''}"
        self._waivers[Waiver(self._covering or construct, position, cause, content)] = None

    @contextmanager
    def covered_by(self, waiver: str) -> Iterator[None]:
        """For a part that api.toml waives whole: nothing in the block needs another waiver."""
        self._covering = waiver
        try:
            with suppress(InputError):
                yield
        finally:
            self._covering = ""

    def leave_out(self, name: str, error: InputError, at: Position, content: str = "") -> None:
        """Note that `operation NAME` or `schema NAME`, declared `at`, cannot be generated."""
        for problem in error.problems:
            position = problem.position or at
            waiver = Waiver(name, position, problem.cause, content, True, problem.remedy)
            self._waivers[waiver] = None

    @contextmanager
    def leaving_out(self, name: str, at: Position, content: str = "") -> Iterator[None]:
        """An `InputError` ends the block, and costs only what the block was reading."""
        try:
            yield
        except InputError as error:
            self.leave_out(name, error, at, content)

    def refuse(self, error: InputError) -> None:
        """Note an error that no waiver settles. The caller goes on, to find more."""
        self._errors.update(dict.fromkeys(error.problems))

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """An `InputError` ends the block, and is reported with all the others."""
        try:
            yield
        except InputError as error:
            self.refuse(error)

    def stop_if_refused(self) -> None:
        """Call before a stage that would only report what follows from the errors so far."""
        if self._errors:
            raise InputError.of(tuple(self._errors))

    def raise_unsettled(self) -> None:
        # One flaw is one problem, however many operations it costs.
        names: dict[Problem, dict[str, None]] = {}
        for waiver in self._waivers:
            if not self._waive_all and waiver.name not in self._waive:
                problem = Problem(waiver.position, waiver.cause, waiver.remedy)
                names.setdefault(problem, {})[waiver.name] = None
        unsettled = [_asking_for(list(wanted), problem) for problem, wanted in names.items()]
        if self._errors or unsettled:
            raise InputError.of(_in_file_order(dict.fromkeys([*self._errors, *unsettled])))


def _asking_for(waivers: list[str], problem: Problem) -> Problem:
    quoted = ", ".join(f'"{name}"' for name in waivers)
    remedy = (
        f"to go on without {'them' if waivers[1:] else 'it'}, add {quoted} to waive in api.toml"
    )
    either = f"{problem.remedy}, or {remedy}" if problem.remedy else remedy
    return Problem(problem.position, problem.cause, either, "waive")


def _in_file_order(problems: Iterable[Problem]) -> tuple[Problem, ...]:
    return tuple(sorted(problems, key=lambda problem: _order(problem.position)))


def _order(position: Position | None) -> tuple[str, int]:
    return (str(position.file), position.line or 0) if position else ("", 0)
