"""Keeps the envelope as the run goes, so that memory doesn't grow with the number of steps."""

from surgefuncs.solver.kernel.compiling import compiled, inlined
from surgefuncs.solver.kernel.lanes import Lanes, any_of, load, mark, store, where
from surgefuncs.solver.kernel.records import Extremes

_ROUNDING = 1e-6  # m: a peak that repeats keeps the time of its first coming


@inlined
def take_in(extremes: Extremes, at: int, head: float, step: int) -> None:
    """The head at one point or node."""
    if head > extremes.highest[at]:
        if head - _ROUNDING > extremes.highest[at]:
            extremes.highest_step[at] = step
        extremes.highest[at] = head
    elif head < extremes.lowest[at]:
        if head + _ROUNDING < extremes.lowest[at]:
            extremes.lowest_step[at] = step
        extremes.lowest[at] = head


@inlined
def exceed(extremes: Extremes, at: int, count: int, heads: Lanes) -> bool:
    """Whether neighbouring points have a new extreme. Most steps bring none to most places."""
    return any_of((heads > load(extremes.highest, at, count)) | (heads < load(extremes.lowest, at, count)))


@inlined
def take_in_lanes(extremes: Extremes, at: int, count: int, heads: Lanes, step: int) -> None:
    """The heads at neighbouring points."""
    high, low = load(extremes.highest, at, count), load(extremes.lowest, at, count)
    if any_of(heads > high):
        store(extremes.highest, at, count, where(heads > high, heads, high))
        mark(extremes.highest_step, at, heads - _ROUNDING > high, step)
    if any_of(heads < low):
        store(extremes.lowest, at, count, where(heads < low, heads, low))
        mark(extremes.lowest_step, at, heads + _ROUNDING < low, step)


@compiled
def copy_extremes(source: Extremes, target: Extremes) -> None:
    """Copy the heads, but not their steps."""
    for i in range(len(source.highest)):
        target.highest[i], target.lowest[i] = source.highest[i], source.lowest[i]
