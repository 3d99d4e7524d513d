"""A leg between two air valves that has no column in it. The two pockets then share their air."""

from surgefuncs.solver.kernel.compiling import Record, compiled
from surgefuncs.solver.kernel.fronts import level_at, retreat, send
from surgefuncs.solver.kernel.pockets import mix
from surgefuncs.solver.kernel.records import Air, Liquid


@compiled
def _switch(front: Record, air: Air, liquid: Liquid, empty: int, volume: float) -> None:
    """Give a front its share of the leg. With no column, the node keeps the pipe's give as storage."""
    pocket, node = air.pockets[front.pocket], liquid.nodes[front.node]
    storage = front.admittance if empty else -front.admittance
    node.storage += storage
    node.drive += storage * node.head
    pocket.volume, pocket.open = max(pocket.volume + volume - front.volume, 0.0), 1
    # A new column carries what ran through. Counted twice, that liquid would strike the lower valve.
    pocket.passed, front.passed = pocket.passed - front.passed, 0.0
    front.empty, front.volume = empty, volume
    front.level = level_at(front, air.levels, front.sag if empty else volume)


@compiled
def least_share(front: Record) -> float:
    """The part of an empty leg that counts with the lower valve. The rest is the upper one's."""
    return front.capacity / max(front.reaches, 2)  # type: ignore[no-any-return]


@compiled
def lose_column(front: Record, air: Air, liquid: Liquid) -> None:
    """The two fronts have met."""
    other = air.fronts[front.other]
    while front.dry + other.dry < front.reaches - 1:
        retreat(front, air.reaches, liquid)
    liquid.pipes[air.reaches[front.first_reach + front.dry].pipe].dry = 1
    is_lower = air.pockets[front.pocket].elevation < air.pockets[other.pocket].elevation
    share = least_share(front) if is_lower else front.capacity - least_share(front)
    _switch(front, air, liquid, 1, share)
    _switch(other, air, liquid, 1, front.capacity - share)


@compiled
def _onward_flow(front: Record, air: Air) -> float:
    pocket, flow = air.pockets[front.pocket], 0.0
    for each in air.fronts[pocket.first_front : pocket.end_front]:
        flow += 0.0 if each.empty else each.flow
    return flow


@compiled
def gain_column(front: Record, air: Air, liquid: Liquid) -> None:
    """The pool that has gathered from this front's side becomes a column, moving as what feeds it does."""
    other = air.fronts[front.other]
    room = front.volume + other.volume
    pool = front.capacity - room
    near = min(max(front.sag - pool / 2, 0.0), room)
    flow = front.spill if near == 0 else _onward_flow(other, air) if near == room else front.spill / 2
    _switch(front, air, liquid, 0, near)
    _switch(other, air, liquid, 0, room - near)
    mix(air.pockets[front.pocket], air.pockets[other.pocket])
    front.dry = 0
    while front.dry < front.reaches - 1 and air.reaches[front.first_reach + front.dry + 1].volume < near:
        front.dry += 1
    other.dry = front.reaches - 1 - front.dry
    reach = air.reaches[front.first_reach + front.dry]
    head = liquid.nodes[front.node].head - air.pockets[front.pocket].elevation + front.level
    height = flow * liquid.pipes[reach.pipe].impedance
    send(liquid, reach.point, reach.step, head + height)
    send(liquid, reach.point + reach.step, -reach.step, head - height)
    front.head = other.head = liquid.heads[reach.point] = liquid.heads[reach.point + reach.step] = head
    front.flow = front.mean_flow = flow
    other.flow = other.mean_flow = -flow
