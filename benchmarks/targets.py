"""The kinds of target that a case can set."""

from .harness import Target


def faster(times: float) -> Target:
    return lambda us, peer: _verdict(f"{times}x faster", peer.seconds >= times * us.seconds)


def smaller(times: float) -> Target:
    return lambda us, peer: _verdict(
        f"1/{times} of the memory", peer.megabytes >= times * us.megabytes
    )


def within(times: float) -> Target:
    return lambda us, peer: _verdict(
        f"at most {times}x its time (is {us.seconds / peer.seconds:.2f}x)",
        us.seconds <= times * peer.seconds,
    )


def costs_at_most(times: float) -> Target:
    """For another piece of gridwire's own work, in whose row it stands."""
    return lambda us, own: _verdict(f"at most {times}x", own.seconds <= times * us.seconds)


def peak_under(megabytes: float) -> Target:
    """An absolute limit, for the contender in whose row it stands."""
    return lambda _, own: _verdict(f"under {megabytes} MB", own.megabytes < megabytes)


def _verdict(target: str, met: bool) -> str:
    return f"{target}: {'met' if met else '**missed**'}"
