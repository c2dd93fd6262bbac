"""What a report is made of."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Flag, IntEnum, auto
from typing import TypeAlias


class Harm(Flag):
    """What a change would break. Half of it applies to what is sent, half to what is received."""

    NONE = 0
    REQUEST = auto()
    """A request that was valid is refused, or means something else."""
    REPLY = auto()
    """The old package cannot read a new reply, or misses something in it."""
    BUILDERS = auto()
    """Python code that builds the value."""
    READERS = auto()
    """Python code that reads the value."""
    UNKNOWN = auto()
    """The change could not be judged, so it counts as a break."""
    NOTICE = auto()
    """No break: the old package reads the new reply, but whoever uses it should know."""

    WIRE = REQUEST | REPLY
    PYTHON = BUILDERS | READERS
    SENT = REQUEST | BUILDERS
    RECEIVED = REPLY | READERS
    ALL = SENT | RECEIVED


ROLES = {"request": Harm.REQUEST, "reply": Harm.REPLY}


Finding: TypeAlias = tuple[str, Harm]
"""The text of a change, and what it would break."""


def changed(what: str, old: object, new: object, harm: Harm) -> Iterator[Finding]:
    """One finding if the two values differ, or else none."""
    if old != new:
        yield f"{what} changed from {old or 'none'} to {new or 'none'}", harm


class Bump(IntEnum):
    NONE = 0
    PATCH = 1
    MINOR = 2
    MAJOR = 3

    def __str__(self) -> str:
        return self.name.lower()


@dataclass(frozen=True)
class Site:
    """The place that is being compared: `where` on the wire, and `symbol` in Python."""

    where: str
    symbol: str
    direction: Harm = Harm.ALL
    """The harm that can be done here."""
    origin: Hashable = None
    """Findings with the same origin and text are listed as one change, with all their places."""
    shared_type: str = ""
    part: str = ""
    """Which part of the value is meant, such as "each item: "."""
    is_text: bool = False
    """Whether each value travels as a text, as in a query."""

    def inside(self, part: str) -> Site:
        return replace(self, part=f"{self.part}{part}: ")

    def grouped_by(self, origin: Hashable) -> Site:
        return replace(self, origin=origin)


@dataclass(frozen=True)
class Witness:
    """A request that only the old schema accepts, or a reply that the old package fails on."""

    role: str
    message: str
    cause: str
    head: str = ""
    """The request line or the status, and the headers, if the break lies there."""


@dataclass(frozen=True)
class Change:
    api: str
    text: str
    harm: Harm
    places: tuple[str, ...]
    symbols: tuple[str, ...]
    shared_type: str = ""
    is_notice: bool = False
    witnesses: tuple[Witness, ...] | None = None
    """None if none was sought."""

    @property
    def wire_breaks(self) -> list[str]:
        return [role for role, harm in ROLES.items() if self.harm & harm]

    @property
    def unproven(self) -> list[str]:
        shown = [witness.role for witness in self.witnesses or ()]
        return [] if self.witnesses is None else [r for r in self.wire_breaks if r not in shown]

    @property
    def breaks(self) -> list[str]:
        kinds = (Harm.REQUEST, Harm.REPLY, Harm.PYTHON, Harm.UNKNOWN)
        return [str(kind.name).lower() for kind in kinds if self.harm & kind]

    def also_at(self, site: Site, harm: Harm, classes: Sequence[str]) -> Change:
        return replace(
            self,
            harm=self.harm | (harm & (site.direction | Harm.UNKNOWN)),
            is_notice=self.is_notice or bool(harm & Harm.NOTICE and site.direction & Harm.REPLY),
            places=tuple(dict.fromkeys([*self.places, site.where])),
            symbols=tuple(dict.fromkeys(filter(None, [*self.symbols, site.symbol, *classes]))),
        )


@dataclass(frozen=True)
class Failure:
    """A saved message that the old schema agrees with, and the new one does not."""

    api: str
    file: str
    causes: tuple[str, ...]


@dataclass(frozen=True)
class Report:
    changes: tuple[Change, ...] = ()
    reworded: bool = False
    """Whether something differs that is neither on the wire nor a name in Python."""
    caveat: str = ""
    passed_over: tuple[str, ...] = ()
    """What is waived or left out, and the same on both sides."""
    failures: tuple[Failure, ...] = ()

    @property
    def bump(self) -> Bump:
        if self.changes:
            return Bump.MAJOR if any(change.harm for change in self.changes) else Bump.MINOR
        return Bump.PATCH if self.reworded else Bump.NONE

    def __add__(self, other: Report) -> Report:
        return Report(
            self.changes + other.changes,
            self.reworded or other.reworded,
            "; ".join(filter(None, (self.caveat, other.caveat))),
            self.passed_over + other.passed_over,
            self.failures + other.failures,
        )
