"""The kinds of target that a case can set."""

from .harness import Target


def faster(times: float) -> Target:
    return lambda us, peer: _verdict(f"at most 1/{times}", peer.seconds >= times * us.seconds)


def smaller(times: float) -> Target:
    return lambda us, peer: _verdict(
        f"1/{times} of the memory", peer.megabytes >= times * us.megabytes
    )


def within(times: float) -> Target:
    return lambda us, peer: _verdict(f"at most {times}", us.seconds <= times * peer.seconds)


def peak_under(megabytes: float) -> Target:
    """An absolute limit, for the contender in whose row it stands."""
    return lambda _, own: _verdict(f"under {megabytes} MB", own.megabytes < megabytes)


def _verdict(target: str, met: bool) -> str:
    return f"{target}: {'met' if met else '**missed**'}"
