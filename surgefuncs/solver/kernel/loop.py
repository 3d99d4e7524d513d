"""The time loop.

A large network doesn't fit in the processor's cache, so it isn't taken one whole step at a time. A zone can
take a step once the next zone has taken the one before. So a run of steps passes through the zones together,
each one zone behind the last, and the network is fetched from memory once for all of them.
"""

from surgefuncs.solver.kernel.compiling import Array, entry_point
from surgefuncs.solver.kernel.extremes import copy_extremes
from surgefuncs.solver.kernel.pipes import slide_back
from surgefuncs.solver.kernel.records import SLACK, Air, Extremes, Network, Waves
from surgefuncs.solver.kernel.step import CONVERGED, step_zone

_TOGETHER = 32  # steps; SLACK is a multiple of it


@entry_point
def march(
    network: Network,
    air: Air,
    waves: Waves,
    extremes: Extremes,
    early: Extremes,
    history: Array,
    time_step: float,
    late: int,
    start: int,
    end: int,
) -> tuple[int, int]:
    """Take the steps from ``start`` up to ``end``. Gives the step reached, and any station that failed.

    It leaves the heads of the last two steps. ``early`` gets the extremes as they stand at step ``late``.
    Stopping there instead would leave the core idle while this thread waited for the GIL.
    """
    zones, first = network.zones, start
    while first < end:
        if first % SLACK == 0 and first > 0:
            slide_back(waves.forward, waves.backward)
        stop = min(first + _TOGETHER - first % _TOGETHER, end, late + 1 if first <= late else end)
        for lead in range(first, stop + len(zones) - 1):  # the step that the first zone would be at
            for step in range(max(first, lead - len(zones) + 1), min(stop, lead + 1)):
                zone, all_heads = zones[lead - step], step == 0 or step >= end - 2
                failed = step_zone(zone, network, air, waves, extremes, history, time_step, step, all_heads)
                if failed != CONVERGED:
                    return step, failed
        if stop == late + 1:
            copy_extremes(extremes, early)
        first = stop
    return end, CONVERGED
