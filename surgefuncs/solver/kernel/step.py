"""One step in one zone."""

from surgefuncs.solver.kernel.air import move_air, settle_air, show_ends, take_in_air
from surgefuncs.solver.kernel.compiling import Array, Record, call, inlined
from surgefuncs.solver.kernel.extremes import take_in
from surgefuncs.solver.kernel.gauges import gauge_flow, gauge_head
from surgefuncs.solver.kernel.memory import remember
from surgefuncs.solver.kernel.numerics import time_at
from surgefuncs.solver.kernel.pipes import deliver, reflect
from surgefuncs.solver.kernel.plain_node import solve_plain_node
from surgefuncs.solver.kernel.pockets import keep_pockets
from surgefuncs.solver.kernel.records import SLACK, Air, Extremes, Liquid, Network, Waves
from surgefuncs.solver.kernel.station import solve_station
from surgefuncs.solver.kernel.sweeps import sweep_pipe

CONVERGED = -1
WILD = 1e6  # m: no pipe has such a head, so the run has diverged


@inlined
def _liquid_at(network: Network, waves: Waves, step: int) -> Liquid:
    slid, points = step % SLACK, len(waves.vapour)
    forward, backward = waves.forward[SLACK - slid :][:points], waves.backward[slid:][:points]
    heads = waves.heads[step % 2]
    return Liquid(network.pipes, network.nodes, forward, backward, heads, waves.cavities, waves.vapour)


@inlined
def _sweep_pipes(pipes: Array, liquid: Liquid, extremes: Extremes, step: int, all_heads: bool) -> None:
    """Hand the nodes what reaches them, and advance the points inside each pipe."""
    for pipe in pipes:
        if not pipe.dry:
            deliver(pipe, liquid)
    for pipe in pipes:
        if not pipe.dry:
            sweep_pipe(pipe, liquid, extremes, step, all_heads or pipe.watched != 0)


@inlined
def _is_wild(nodes: Array) -> bool:
    tame = True
    for node in nodes:
        tame &= abs(node.pressure) < WILD
    return not tame


@inlined
def _solve_nodes(zone: Record, network: Network, pockets: Array, parity: int, span: float) -> int:
    """Solve the plain nodes and the stations, and give the first station that fails."""
    for node in network.nodes[zone.first_node : zone.end_plain]:
        if not node.fixed:
            solve_plain_node(node, parity, span)
    for index in range(zone.first_station, zone.end_station):
        station = network.stations[index]
        nodes = network.nodes[station.first_node : station.end_node]
        elements = network.elements[station.first_element : station.end_element]
        solved = solve_station(nodes, elements, pockets, station, network.band, parity, span)
        if not solved or _is_wild(nodes):
            return index
    return CONVERGED


@inlined
def _advance(element: Record, supply: float, history: Array, step: int, next_time: float) -> None:
    """Let a device keep its solved state, and record it."""
    element.supply, element.time, element.next_time = supply, element.next_time, next_time
    call(element.advance_law, element.state, element, element.tables)
    if element.channel >= 0:
        history[element.channel, step] = element.head
        history[element.channel + 1, step] = element.flow
        for k in range(element.readings_kept):
            history[element.channel + 2 + k, step] = element.readings[k]


@inlined
def _settle(zone: Record, liquid: Liquid, extremes: Extremes, step: int, span: float) -> None:
    """Keep each solved node's head and cavity, and ready it for the next step."""
    for index in range(zone.first_node, zone.end_node):
        node, slot = liquid.nodes[index], len(liquid.vapour) + index
        liquid.heads[slot] = node.head = node.datum + node.pressure
        take_in(extremes, slot, node.head, step)
        if node.gas > 0:
            node.cavity[step % 2] += span * node.outflow
        node.drive = node.storage * node.head


@inlined
def _read_and_remember(
    zone: Record, network: Network, fading: Array, air: Air, liquid: Liquid, history: Array, step: int
) -> None:
    """Record the probes, and take off the losses that depend on the past."""
    pipes, nodes, forward, backward, heads, _, _ = liquid
    gauges = network.gauges[zone.first_gauge : zone.end_gauge]
    for gauge in gauges:
        flow = gauge_flow(gauge, pipes, nodes, network.elements, forward, backward, heads)
        history[gauge.channel + 1, step] = flow
    for memory in network.memories[zone.first_memory : zone.end_memory]:
        remember(memory, network.terms, fading, liquid, step == 0)
    if zone.has_air:
        show_ends(air, liquid)
    for gauge in gauges:
        history[gauge.channel, step] = gauge_head(gauge, heads)


@inlined
def step_zone(
    zone: Record,
    network: Network,
    air: Air,
    waves: Waves,
    extremes: Extremes,
    history: Array,
    time_step: float,
    step: int,
    all_heads: bool,
) -> int:
    """Take the step, and give any station that failed. ``all_heads`` keeps those of unwatched pipes too."""
    liquid, span = _liquid_at(network, waves, step), 2 * time_step
    if zone.has_air and step == 0:
        settle_air(air, liquid)
    _sweep_pipes(network.pipes[zone.first_swept : zone.end_swept], liquid, extremes, step, all_heads)
    failed = _solve_nodes(zone, network, air.pockets, step % 2, span)
    if failed != CONVERGED:
        return failed
    elements, next_time = (
        network.elements[zone.first_element : zone.end_element],
        time_at(step + 1, time_step),
    )
    if zone.has_air:
        keep_pockets(air.pockets, elements)
    for element in elements:
        _advance(element, network.nodes[element.node].outflow, history, step, next_time)
    _settle(zone, liquid, extremes, step, span)
    for pipe in network.pipes[zone.first_reflected : zone.end_reflected]:
        if not pipe.dry:
            reflect(pipe, liquid, all_heads or pipe.watched != 0)
    if zone.has_air:
        move_air(air, liquid)
    _read_and_remember(zone, network, waves.fading, air, liquid, history, step)
    if zone.has_air:
        take_in_air(air, liquid, extremes, step)
    return CONVERGED
