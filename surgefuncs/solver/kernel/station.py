"""Finds the heads at a station: the flows of pipes, devices and cavity must balance at each of its nodes.

Every outflow rises with the head behind it, so the balance is the minimum of a convex function. Newton's
method finds it, with a line search for the corners where a valve opens or a tank runs dry. The cavity's
own law, pressure × volume = gas, is too sharp to linearise, and is solved exactly within each step.
"""

import math

from surgefuncs.solver.kernel.band import solve_band
from surgefuncs.solver.kernel.compiling import Array, Record, call, compiled, inlined
from surgefuncs.solver.kernel.numerics import newton_step
from surgefuncs.solver.kernel.plain_node import demand, solve_plain_node
from surgefuncs.solver.kernel.pockets import balance_pocket

_HEAD_TOLERANCE = 1e-8  # m
_LOOSE_TOLERANCE = 1e-5  # m
_CAVITY_TOLERANCE = 1e-3  # of the pressure above vapour; the volume itself follows from continuity
_ROUNDING = 1e-15  # of a head
_MAX_ITERATIONS = 200
_STRICT_ITERATIONS = 40  # after these, rounding is what keeps a stiff link from settling
_TRUSTED_ITERATIONS = 8  # after these, no step may overshoot, so each one is sure to descend
_MAX_SEARCHES = 80


@inlined
def _balance(nodes: Array, elements: Array, pockets: Array, station: Record) -> None:
    """At the present heads, sum each node's outflow and its slope, all but the cavity's."""
    offset, own_pockets = station.first_node, pockets[station.first_pocket : station.end_pocket]
    for pocket in own_pockets:
        pocket.rate = pocket.slope = 0.0
    for node in nodes:
        drawn, slope = demand(node, node.datum + node.pressure)
        node.outflow = node.admittance * (node.datum + node.pressure) - node.drive + drawn
        node.stiffness = node.admittance + slope
    for element in elements:
        node = nodes[element.node - offset]
        beyond = nodes[element.beyond - offset]
        element.head = node.datum + node.pressure
        element.downstream_head = beyond.datum + beyond.pressure
        call(element.flow_law, element.state, element, element.tables)
        if element.pocket >= 0:
            pockets[element.pocket].rate += element.air_flow
            pockets[element.pocket].slope += element.air_slope
            continue
        node.outflow += element.flow
        node.stiffness += element.slope
        if element.beyond != element.node:
            beyond.outflow -= element.flow
            beyond.stiffness += element.slope
    for pocket in own_pockets:
        balance_pocket(pocket, nodes[pocket.node - offset])


@compiled
def _imbalance(node: Record, parity: int, span: float) -> tuple[float, float]:
    """The outflow that the cavity doesn't make up, and its slope. Its volume advances over ``span``."""
    if node.gas == 0:
        return node.outflow, node.stiffness
    inverse = 1 / node.pressure
    volume = node.gas * inverse
    return node.outflow + (node.cavity[parity] - volume) / span, node.stiffness + volume * inverse / span


@compiled
def _onto_gas_law(node: Record, move: float, span: float) -> float:
    """Correct a move that took the cavity as linear, so that the pressure stays above vapour."""
    volume = node.gas / node.pressure * (1 - move / node.pressure)
    scale = 1 / (span * node.stiffness)
    half = 0.5 * (node.pressure + move - volume * scale)
    gas = node.gas * scale
    root = math.sqrt(half * half + gas)
    return half + root if half > 0 else gas / (root - half)  # type: ignore[no-any-return]


@compiled
def _tolerance(node: Record, strict: bool) -> float:
    """How small a move must be to count as none. Across a stiff link, a tiny head drives a real flow."""
    tolerance: float = _LOOSE_TOLERANCE
    if strict:
        tolerance = _HEAD_TOLERANCE * node.admittance / node.stiffness
        tolerance += _ROUNDING * (abs(node.datum) + abs(node.pressure))
    return min(tolerance, _CAVITY_TOLERANCE * node.pressure) if node.gas > 0 else tolerance


@inlined
def _newton(nodes: Array, elements: Array, station: Record, band: Array, parity: int, span: float) -> None:
    """Set each node's Newton move."""
    size = station.width + 1
    for index, node in enumerate(nodes):
        imbalance, slope = (0.0, 1.0) if node.fixed else _imbalance(node, parity, span)
        node.move, band[index * size] = -imbalance, slope
        for k in range(1, size):
            band[index * size + k] = 0.0
    for element in elements:
        row, apart = (
            min(element.node, element.beyond) - station.first_node,
            abs(element.beyond - element.node),
        )
        if apart and not (nodes[row].fixed or nodes[row + apart].fixed):
            band[row * size + apart] -= element.slope
    solve_band(band, station.width, nodes)


@inlined
def _aim(nodes: Array, span: float, strict: bool) -> bool:
    """Set targets that obey each cavity's law, and say whether the nodes are there already."""
    settled = True
    for node in nodes:
        node.origin = node.pressure
        node.target = _onto_gas_law(node, node.move, span) if node.gas > 0 else node.pressure + node.move
        settled &= node.fixed == 1 or abs(node.target - node.origin) <= _tolerance(node, strict)
    return settled


@compiled
def _aim_straight(nodes: Array) -> None:
    """Set targets in Newton's own direction, short of vapour pressure. It is slower, but sure to descend."""
    share = 1.0
    for node in nodes:
        if node.gas > 0 and node.move < 0:
            share = min(share, -0.999 * node.pressure / node.move)
    for node in nodes:
        node.target = node.origin + share * node.move


@inlined
def _gradient(nodes: Array, elements: Array, offset: int, parity: int, span: float) -> tuple[float, float]:
    """The convex function's first and second derivatives, on the line from the origins to the targets."""
    first = second = 0.0
    for node in nodes:
        move = node.target - node.origin
        imbalance, slope = _imbalance(node, parity, span)
        first += move * imbalance
        second += move * move * slope
    for element in elements:
        if element.beyond != element.node:
            node, beyond = nodes[element.node - offset], nodes[element.beyond - offset]
            second -= 2 * element.slope * (node.target - node.origin) * (beyond.target - beyond.origin)
    return first, second


@inlined
def _is_exact(nodes: Array, parity: int, span: float) -> bool:
    """Whether too little flow is left over to move any head by its tolerance. It saves a last iteration."""
    exact = True
    for node in nodes:
        if not node.fixed:
            imbalance = abs(_imbalance(node, parity, span)[0])
            exact &= imbalance * node.stiffness <= _HEAD_TOLERANCE * node.admittance**2
            exact &= node.gas == 0 or imbalance <= _CAVITY_TOLERANCE * node.pressure * node.admittance
    return exact


@inlined
def _search(
    nodes: Array,
    elements: Array,
    pockets: Array,
    station: Record,
    parity: int,
    span: float,
    least: float,
    most: float,
) -> bool:
    """Move to the targets; or, if the gradient there is above ``most``, to where it is within both limits.

    Says whether that is the answer.
    """
    share, low, high = 1.0, 0.0, 1.0
    for attempt in range(_MAX_SEARCHES):
        for node in nodes:
            node.pressure = node.target + (1 - share) * (node.origin - node.target)
        _balance(nodes, elements, pockets, station)
        if _is_exact(nodes, parity, span):
            return True
        first, second = _gradient(nodes, elements, station.first_node, parity, span)
        if first <= most and (attempt == 0 or first >= least):
            break
        share, low, high = newton_step(share, first - 0.5 * (least + most), second, low, high)
        if attempt % 2:  # Newton alone can bounce across a square root for ever
            share = 0.5 * (low + high)
    return False


@compiled
def _is_balanced(nodes: Array, parity: int, span: float) -> bool:
    """Whether the flows left over are too small to raise a wave, though a closed-in node won't settle."""
    worst = admittance = 0.0
    for node in nodes:
        admittance = max(admittance, node.admittance)
        worst += 0.0 if node.fixed else abs(_imbalance(node, parity, span)[0])
    return worst < _LOOSE_TOLERANCE * admittance


@inlined
def _was_shut(nodes: Array, elements: Array, offset: int) -> bool:
    """Whether no device drew on a node that is free to move, at the last step."""
    shut = True
    for element in elements:
        if not (nodes[element.node - offset].fixed and nodes[element.beyond - offset].fixed):
            has_begun = element.next_time > 0
            shut &= has_begun and element.flow == 0 and element.slope == 0 and element.air_volume == 0
    return shut


@inlined
def _stays_shut(
    nodes: Array, elements: Array, pockets: Array, station: Record, parity: int, span: float
) -> bool:
    """Try the nodes as plain ones. If a device opens they go back, as Newton's method needs a near start."""
    for node in nodes:
        node.origin = node.pressure
        if not node.fixed:
            solve_plain_node(node, parity, span)
    _balance(nodes, elements, pockets, station)
    if _is_exact(nodes, parity, span):
        return True
    for node in nodes:
        node.pressure = node.origin
    return False


@inlined
def solve_station(
    nodes: Array, elements: Array, pockets: Array, station: Record, band: Array, parity: int, span: float
) -> bool:
    """Balance a station's own nodes and elements, and say whether it converged."""
    offset = station.first_node
    if _was_shut(nodes, elements, offset) and _stays_shut(nodes, elements, pockets, station, parity, span):
        return True
    _balance(nodes, elements, pockets, station)
    for iteration in range(_MAX_ITERATIONS):
        _newton(nodes, elements, station, band, parity, span)
        settled = _aim(nodes, span, iteration < _STRICT_ITERATIONS)
        if settled and iteration > 0:  # one step is always taken, or a slow change would stick
            return True
        gradient = _gradient(nodes, elements, offset, parity, span)[0]
        least, most = 0.3 * gradient, -0.3 * gradient
        if not settled and (gradient >= 0 or iteration >= _TRUSTED_ITERATIONS):
            _aim_straight(nodes)
            least, most = 0.02 * _gradient(nodes, elements, offset, parity, span)[0], 0.0
        if _search(nodes, elements, pockets, station, parity, span, least, math.inf if settled else most):
            return True
    return _is_balanced(nodes, parity, span)
