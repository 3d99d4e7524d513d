"""Moves the end of a column of liquid from one grid point to the next, as its front moves.

The column ends at the point nearest to the front, and is joined straight to the pocket's node. A node that
the air has passed is held fixed until the liquid returns.
"""

import math

from surgefuncs.solver.kernel.compiling import Array, Record, compiled
from surgefuncs.solver.kernel.numerics import look_up
from surgefuncs.solver.kernel.pipes import reach_loss
from surgefuncs.solver.kernel.records import Air, Liquid

_LEAST_PRESSURE = 1e-3  # m above vapour


@compiled
def level_at(front: Record, levels: Array, volume: float) -> float:
    """The pipe's level, so far along a front's leg."""
    return look_up(levels, front.first_level, front.levels, volume)


@compiled
def send(liquid: Liquid, point: int, step: int, wave: float) -> None:
    """Set the wave that leaves a point in the direction of ``step``."""
    if step > 0:
        liquid.forward[point] = wave
    else:
        liquid.backward[point] = wave


@compiled
def _set_end(pipe: Record, step: int, point: int, node: int, drop: float) -> None:
    """Place the end of a pipe from which ``step`` leads into it."""
    if step > 0:
        pipe.first, pipe.start_node, pipe.start_drop = point, node, drop
    else:
        pipe.last, pipe.end_node, pipe.end_drop = point, node, drop


@compiled
def measure(front: Record, reaches: Array, liquid: Liquid) -> None:
    """Read the head and flow at the column's end."""
    reach = reaches[front.first_reach + front.dry]
    pipe = liquid.pipes[reach.pipe]
    front.head = liquid.heads[reach.point]
    flow = (front.head - (pipe.at_start if reach.step > 0 else pipe.at_end)) * pipe.admittance
    # The odd and even steps are two grids. A head set from the other one's flow would drive them apart.
    front.flow, front.mean_flow = flow, (flow + front.flow) / 2


@compiled
def retreat(front: Record, reaches: Array, liquid: Liquid) -> None:
    """Leave one more reach dry."""
    left, reach = reaches[front.first_reach + front.dry], reaches[front.first_reach + front.dry + 1]
    front.dry += 1
    front.head = liquid.heads[reach.point]
    if reach.node >= 0:
        liquid.pipes[left.pipe].dry = 1
        for node in (liquid.nodes[reach.node], liquid.nodes[reach.near]):
            node.fixed, node.outflow = 1, 0.0


@compiled
def _valve_loss(reach: Record, flow: float) -> float:
    return (reach.linear + reach.resistance * abs(flow)) * flow  # type: ignore[no-any-return]


@compiled
def _hold(node: Record, head: float) -> None:
    """Give a node that the air has passed its head, and no cavity."""
    node.pressure = max(head - node.datum, _LEAST_PRESSURE) if node.gas > 0 else head - node.datum
    node.cavity[0] = node.cavity[1] = node.gas / max(node.pressure, _LEAST_PRESSURE)


@compiled
def _advance(front: Record, reaches: Array, liquid: Liquid) -> None:
    """Fill one reach, with the column's own flow."""
    old, new = reaches[front.first_reach + front.dry], reaches[front.first_reach + front.dry - 1]
    pipe, joint, head = liquid.pipes[new.pipe], new.point + new.step, front.head
    if old.node >= 0:
        _set_end(liquid.pipes[old.pipe], old.step, old.point, old.node, 0.0)
        _set_end(pipe, -new.step, joint, old.near, 0.0)
        for node in (liquid.nodes[old.node], liquid.nodes[old.near]):
            node.fixed = 0
            _hold(node, node.datum + node.pressure)
        head += _valve_loss(old, front.flow)
    gas = pipe.gas / max(head - liquid.vapour[joint], _LEAST_PRESSURE)
    liquid.cavities[0, joint] = liquid.cavities[1, joint] = gas
    height, loss = front.flow * pipe.impedance, reach_loss(pipe, front.flow)
    send(liquid, joint, -new.step, head - height + loss)
    send(liquid, new.point, new.step, head + height)
    liquid.heads[joint], liquid.heads[new.point] = head, head + loss
    front.dry, front.head = front.dry - 1, head + loss


@compiled
def _passes_middle(front: Record, reaches: Array, reach: int) -> bool:
    row = front.first_reach + reach
    return bool(2 * front.volume > reaches[row].volume + reaches[row + 1].volume)


@compiled
def _stopping_head(front: Record, air: Air, pipe: Record) -> float:
    """A leg that has run out through its outlet keeps one reach of column. This stops it without a swing."""
    stiffness = (level_at(front, air.levels, front.capacity) - front.level) / (front.volume - front.capacity)
    inertia = pipe.impedance * air.pockets[front.pocket].time_step
    damping = min(2 * math.sqrt(max(stiffness, 0.0) * inertia), 0.5 * pipe.impedance)
    return damping * (front.mean_flow - front.spill)  # type: ignore[no-any-return]


@compiled
def follow(front: Record, air: Air, liquid: Liquid) -> None:
    """End the column at the point nearest to its front, under the head that the front puts on it."""
    reaches = air.reaches
    last = front.reaches - 1 - (air.fronts[front.other].dry if front.other >= 0 else 0)
    while front.dry < last and _passes_middle(front, reaches, front.dry):
        retreat(front, reaches, liquid)
    while front.dry > 0 and not _passes_middle(front, reaches, front.dry - 1):
        _advance(front, reaches, liquid)
    row = front.first_reach + front.dry
    # The grid has friction between that point and the front, or lacks it, which the drop makes good.
    beyond = min(front.volume, front.capacity) - reaches[row].volume
    part = row - (beyond < 0)
    share = beyond / (reaches[part + 1].volume - reaches[part].volume)
    front.level = level_at(front, air.levels, front.volume)
    drop = air.pockets[front.pocket].elevation - front.level
    drop -= share * reach_loss(liquid.pipes[reaches[part].pipe], front.mean_flow)
    if beyond < 0:
        drop += _valve_loss(reaches[row], front.mean_flow)
    pipe = liquid.pipes[reaches[row].pipe]
    if front.volume > front.capacity:
        drop += _stopping_head(front, air, pipe)
    _set_end(pipe, reaches[row].step, reaches[row].point, front.node, drop)
    liquid.nodes[front.node].admittance += pipe.admittance - front.admittance
    pipe.dry, front.admittance = 0, pipe.admittance


@compiled
def _show_point(liquid: Liquid, reach: Record, point: int, head: float, flow: float) -> None:
    pipe = liquid.pipes[reach.pipe]
    height = reach.step * (flow * pipe.impedance - reach_loss(pipe, flow))
    liquid.heads[point], liquid.forward[point], liquid.backward[point] = head, head + height, head - height


@compiled
def show_dry(front: Record, reaches: Array, liquid: Liquid, pressure: float) -> None:
    """Give the dry points the air's pressure, and the flow that runs beneath it."""
    for row in range(front.first_reach, front.first_reach + front.dry + front.empty):
        reach, following = reaches[row], reaches[row + 1]
        _show_point(liquid, reach, reach.point, reach.elevation + pressure, front.spill)
        if following.pipe != reach.pipe:
            _show_point(liquid, reach, reach.point + reach.step, following.elevation + pressure, front.spill)
        if following.node >= 0:
            is_wet = not front.empty and row + 1 == front.first_reach + front.dry
            head, loss = following.elevation + pressure, _valve_loss(following, front.spill)
            head = max(head, front.head) if is_wet else head
            _hold(liquid.nodes[following.near], head + max(loss, 0.0))
            _hold(liquid.nodes[following.node], head - min(loss, 0.0))


@compiled
def show_end(front: Record, reaches: Array, heads: Array, pressure: float) -> None:
    """The point at the column's end is in the air too, if the front is beyond it."""
    reach = reaches[front.first_reach + front.dry]
    if front.volume > reach.volume and not front.empty:
        heads[reach.point] = reach.elevation + pressure
