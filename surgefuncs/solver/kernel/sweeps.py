"""Advances the points inside a pipe by one step, and keeps their extremes.

The gas law costs more than plain liquid, and its trace of gas has no effect until the pressure nears vapour.
So a pipe is swept as liquid until it first comes near, and with gas from that step on.

Heads are written out only where they are wanted. A large network's arrays then stay in the processor's cache.
"""

from typing import NamedTuple

from surgefuncs.solver.kernel.compiling import Record, compiled, inlined
from surgefuncs.solver.kernel.extremes import exceed, take_in_lanes
from surgefuncs.solver.kernel.lanes import LANES, Lanes, any_of, load, root, store
from surgefuncs.solver.kernel.pipes import before_loss
from surgefuncs.solver.kernel.records import Extremes, Liquid

NEAR_VAPOUR = 5.0  # m: above this, the trace of gas changes a wave's speed by under 0.1 %


class _Sweep(NamedTuple):
    """What holds along one pipe at one step. Left in the pipe's record, it would be read again and again."""

    linear: float
    quadratic: float
    gas: float
    step: int
    keeps_heads: bool


@inlined
def _keep(sweep: _Sweep, liquid: Liquid, extremes: Extremes, at: int, count: int, heads: Lanes) -> None:
    take_in_lanes(extremes, at, count, heads, sweep.step)
    if sweep.keeps_heads:
        store(liquid.heads, at, count, heads)


@inlined
def _as_liquid(sweep: _Sweep, liquid: Liquid, extremes: Extremes, at: int, count: int) -> bool:
    """Advance some points, unless one of them is near vapour pressure. Says whether it did.

    Only a new low can be the first to come near, but for the start and where air has been, which keep heads.
    """
    arriving, returning = load(liquid.forward, at, count), load(liquid.backward, at, count)
    heads = 0.5 * (arriving + returning)
    if exceed(extremes, at, count, heads) or sweep.keeps_heads:
        if sweep.gas > 0 and any_of(heads - load(liquid.vapour, at, count) < NEAR_VAPOUR):
            return False
        _keep(sweep, liquid, extremes, at, count, heads)
    gap = arriving - returning  # twice B·Q
    rate = sweep.linear / 2 + sweep.quadratic / 4 * abs(gap)
    store(liquid.forward, at, count, arriving - gap * rate)
    store(liquid.backward, at, count, returning + gap * rate)
    return True


@inlined
def _with_gas(sweep: _Sweep, liquid: Liquid, extremes: Extremes, at: int, count: int) -> None:
    """Discrete gas cavities. With the volume scaled to a head, pressure × volume = gas is a quadratic.

    The volume advances wholly on the newest flows: any weight on the old ones blows up at a collapse.
    """
    arriving, returning = load(liquid.forward, at, count), load(liquid.backward, at, count)
    cavities, vapour = liquid.cavities[sweep.step % 2], load(liquid.vapour, at, count)
    half = 0.5 * (0.5 * (arriving + returning) - vapour - load(cavities, at, count))
    radical = root(half * half + sweep.gas)
    heads = vapour + (radical + half)
    store(cavities, at, count, radical - half)
    inflow, outflow = arriving - heads, heads - returning
    linear, quadratic = sweep.linear, sweep.quadratic
    store(liquid.forward, at, count, heads + outflow - outflow * (linear + quadratic * abs(outflow)))
    store(liquid.backward, at, count, heads - inflow + inflow * (linear + quadratic * abs(inflow)))
    _keep(sweep, liquid, extremes, at, count, heads)


@compiled
def _take_back(pipe: Record, liquid: Liquid, reached: int, step: int) -> None:
    """Undo the sweep as liquid, and give each point the gas that its head at the last step left it."""
    forward, backward = liquid.forward, liquid.backward
    for i in range(pipe.first + 1, reached):
        head = 0.5 * (forward[i] + backward[i])
        flow = before_loss(pipe, forward[i] - head)
        forward[i], backward[i] = head + flow, head - flow
    if step > 0:
        for i in range(pipe.first + 1, pipe.last):
            pressure = 0.5 * (forward[i + 1] + backward[i - 1]) - liquid.vapour[i]  # the waves that left it
            liquid.cavities[0, i] = liquid.cavities[1, i] = pipe.gas / max(pressure, NEAR_VAPOUR)


@inlined
def sweep_pipe(pipe: Record, liquid: Liquid, extremes: Extremes, step: int, keeps_heads: bool) -> None:
    """Whole lanes are taken apart from the rest, since some processors are slow to fill only a few."""
    sweep = _Sweep(pipe.linear, pipe.quadratic, pipe.gas, step, keeps_heads)
    at, end = pipe.first + 1, pipe.last
    if not pipe.has_gas:
        while at + LANES < end and _as_liquid(sweep, liquid, extremes, at, LANES):
            at += LANES
        if at + LANES >= end and _as_liquid(sweep, liquid, extremes, at, end - at):
            return
        _take_back(pipe, liquid, at, step)
        at, pipe.has_gas = pipe.first + 1, 1
    while at + LANES < end:
        _with_gas(sweep, liquid, extremes, at, LANES)
        at += LANES
    _with_gas(sweep, liquid, extremes, at, end - at)
