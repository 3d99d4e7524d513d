"""Carries the two characteristics along a pipe.

The waves are stored as H + B·Q and H − B·Q in arrays that slide one point a step, so travel costs nothing
and each point only turns what arrives into what leaves.
"""

import math

from surgefuncs.solver.kernel.compiling import Array, Record, compiled, inlined
from surgefuncs.solver.kernel.records import SLACK, Liquid


@compiled
def reach_loss(pipe: Record, flow: float) -> float:
    """The head that a flow loses along one reach."""
    height = flow * pipe.impedance
    return height * (pipe.linear + pipe.quadratic * abs(height))  # type: ignore[no-any-return]


@compiled
def before_loss(pipe: Record, after_loss: float) -> float:
    """B·Q at a point, from what is left of it once one reach's loss has been taken off."""
    kept = 1 - pipe.linear
    root = math.sqrt(max(kept * kept - 4 * pipe.quadratic * abs(after_loss), 0.0))
    return 2 * after_loss / (kept + root)  # type: ignore[no-any-return]


@inlined
def deliver(pipe: Record, liquid: Liquid) -> None:
    """Hand the waves that reach a pipe's ends to the nodes there."""
    pipe.at_start, pipe.at_end = liquid.backward[pipe.first], liquid.forward[pipe.last]
    liquid.nodes[pipe.start_node].drive += (pipe.at_start + pipe.start_drop) * pipe.admittance
    liquid.nodes[pipe.end_node].drive += (pipe.at_end + pipe.end_drop) * pipe.admittance


@inlined
def reflect(pipe: Record, liquid: Liquid, keeps_heads: bool) -> None:
    """Send waves into a pipe from its two ends, once the heads there are known."""
    start = liquid.nodes[pipe.start_node].head - pipe.start_drop
    end = liquid.nodes[pipe.end_node].head - pipe.end_drop
    outflow, inflow = start - pipe.at_start, pipe.at_end - end
    liquid.forward[pipe.first] = start + outflow - outflow * (pipe.linear + pipe.quadratic * abs(outflow))
    liquid.backward[pipe.last] = end - inflow + inflow * (pipe.linear + pipe.quadratic * abs(inflow))
    if keeps_heads:
        liquid.heads[pipe.first], liquid.heads[pipe.last] = start, end


@compiled
def slide_back(forward: Array, backward: Array) -> None:
    """Return both waves to where they began in their arrays, when the slack is used up."""
    points = len(forward) - SLACK
    for i in range(points - 1, -1, -1):
        forward[i + SLACK] = forward[i]
    for i in range(points):
        backward[i] = backward[i + SLACK]
