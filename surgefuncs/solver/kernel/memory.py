"""Losses that depend on the past: unsteady friction on past flows, and a plastic wall's creep on past heads.

Both are convolutions with a sum of exponentials, so each term is one multiplication a step. The fading array
has a block for each set of lanes along the pipe: the signal at the last step, and then each term.
"""

from surgefuncs.solver.kernel.compiling import Array, Record, compiled, inlined
from surgefuncs.solver.kernel.lanes import LANES, load, store
from surgefuncs.solver.kernel.records import Liquid

_HUM = 1e-100  # keeps a term that has died away out of the subnormal numbers, which are very slow


def room_for(points: int, terms: int) -> int:
    """The values that a memory keeps."""
    return -(-points // LANES) * LANES * (1 + terms)


@inlined
def _fade(
    memory: Record, terms: Array, block: Array, liquid: Liquid, at: int, count: int, steady: bool
) -> None:
    forward, backward = load(liquid.forward, at, count), load(liquid.backward, at, count)
    signal = 0.5 * (forward - backward) if memory.of_flow else load(liquid.heads, at, count)
    change = signal - load(block, 0, LANES) + _HUM
    store(block, 0, LANES, signal)
    if steady:
        return
    loss = memory.at_once * change
    for k in range(len(terms)):
        term = terms[k, 0] * load(block, (k + 1) * LANES, LANES) + terms[k, 1] * change
        store(block, (k + 1) * LANES, LANES, term)
        loss = loss + term
    store(liquid.forward, at, count, forward - loss)
    store(liquid.backward, at, count, backward + loss if memory.of_flow else backward - loss)


@compiled
def remember(memory: Record, terms: Array, fading: Array, liquid: Liquid, steady: bool) -> None:
    """Take a memory's loss off the waves that are leaving the points of its pipe."""
    at, last, offset = memory.first, memory.first + memory.points - 1, memory.offset
    # Only one wave leaves each end, so the other is its mirror.
    liquid.backward[at] = 2 * liquid.heads[at] - liquid.forward[at]
    liquid.forward[last] = 2 * liquid.heads[last] - liquid.backward[last]
    own = terms[memory.first_term : memory.first_term + memory.terms]
    while at + LANES <= last:
        _fade(memory, own, fading[offset:], liquid, at, LANES, steady)
        at, offset = at + LANES, offset + (1 + len(own)) * LANES
    _fade(memory, own, fading[offset:], liquid, at, last + 1 - at, steady)
