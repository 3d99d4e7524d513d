"""Spreads each pocket's air along its legs.

A front moves with its own column. Liquid that reaches the valve by one leg while another has air spills
into the one whose surface is lowest, and arrives there at once.
"""

from surgefuncs.solver.kernel.compiling import Array, Record, compiled
from surgefuncs.solver.kernel.empty_legs import gain_column, least_share, lose_column
from surgefuncs.solver.kernel.extremes import take_in
from surgefuncs.solver.kernel.fronts import follow, measure, show_dry, show_end
from surgefuncs.solver.kernel.pockets import mix
from surgefuncs.solver.kernel.records import Air, Extremes, Liquid


@compiled
def _move_fronts(pocket: Record, air: Air, liquid: Liquid) -> None:
    """Move each with its column, and find what that leaves to spill."""
    pocket.surplus = -pocket.volume
    for front in air.fronts[pocket.first_front : pocket.end_front]:
        if not front.empty:
            measure(front, air.reaches, liquid)
            before, front.volume = front.volume, max(front.volume + pocket.time_step * front.flow, 0.0)
            if abs(front.mean_flow) < front.brisk:
                front.crept += before - front.volume
        front.spill = front.passed = 0.0
        pocket.surplus += front.volume
    pocket.most_loose = max(pocket.most_loose, -pocket.surplus)


@compiled
def _lowest(pocket: Record, fronts: Array) -> int:
    """The front with air behind it that liquid would run to, if there is one."""
    found = -1
    for index in range(pocket.first_front, pocket.end_front):
        if fronts[index].volume > 0 and (found < 0 or fronts[index].level < fronts[found].level):
            found = index
    return found


@compiled
def _runs_through(front: Record, air: Air) -> bool:
    """Whether liquid runs down an empty leg, and on past the valve at its foot."""
    if not front.empty or front.sag < front.capacity:
        return False
    beyond = air.pockets[air.fronts[front.other].pocket]
    onward = _lowest(beyond, air.fronts)
    return bool(onward >= 0 and air.fronts[onward].level < beyond.elevation)


@compiled
def _spill(pocket: Record, volume: float, air: Air, liquid: Liquid) -> None:
    for _ in range(len(air.fronts) + 1):
        index = _lowest(pocket, air.fronts)
        if index < 0 or volume <= 0:
            return
        front = air.fronts[index]
        if _runs_through(front, air):
            other = air.fronts[front.other]
            front.spill, other.spill = volume / pocket.time_step, -volume / pocket.time_step
            front.passed, other.passed = front.passed + volume, other.passed - volume
            pocket.volume, pocket.passed = pocket.volume + volume, pocket.passed + volume
            pocket = air.pockets[other.pocket]
            pocket.volume, pocket.passed = max(pocket.volume - volume, 0.0), pocket.passed - volume
            continue
        taken = min(volume, front.volume)
        front.volume, volume = front.volume - taken, volume - taken
        front.spill += taken / pocket.time_step
        if front.empty and front.volume + air.fronts[front.other].volume < (
            front.capacity - least_share(front) / 2
        ):
            gain_column(front, air, liquid)


@compiled
def _settle(front: Record, air: Air, liquid: Liquid) -> None:
    if not front.empty:
        if front.other >= 0 and front.volume + air.fronts[front.other].volume >= front.capacity:
            lose_column(front, air, liquid)
        else:
            follow(front, air, liquid)
    if front.empty:
        mix(air.pockets[front.pocket], air.pockets[air.fronts[front.other].pocket])
    has_it_all = front.empty and 2 * front.volume > front.capacity
    front.most = max(front.most, front.capacity if has_it_all else front.volume)


@compiled
def settle_air(air: Air, liquid: Liquid) -> None:
    """End each column where its front now is."""
    for front in air.fronts:
        if air.pockets[front.pocket].open:
            _settle(front, air, liquid)


@compiled
def move_air(air: Air, liquid: Liquid) -> None:
    """Move the air by the step that has been solved."""
    for pocket in air.pockets:
        if pocket.open:
            _move_fronts(pocket, air, liquid)
    for pocket in air.pockets:
        if pocket.surplus > 0:
            _spill(pocket, pocket.surplus, air, liquid)
        pocket.surplus = 0.0
    settle_air(air, liquid)
    for front in air.fronts:
        if front.dry or front.empty:
            show_dry(front, air.reaches, liquid, _air_head(front, air, liquid))


@compiled
def _air_head(front: Record, air: Air, liquid: Liquid) -> float:
    return liquid.nodes[front.node].head - air.pockets[front.pocket].elevation  # type: ignore[no-any-return]


@compiled
def show_ends(air: Air, liquid: Liquid) -> None:
    """Once the columns' own heads have been used, give the air's to the ends that are in it."""
    for front in air.fronts:
        show_end(front, air.reaches, liquid.heads, _air_head(front, air, liquid))


@compiled
def take_in_air(air: Air, liquid: Liquid, extremes: Extremes, step: int) -> None:
    """Keep the extremes at the points that no sweep reaches: the dry ones, and each column's end."""
    for front in air.fronts:
        for reach in air.reaches[front.first_reach : front.first_reach + front.dry + 1]:
            take_in(extremes, reach.point, liquid.heads[reach.point], step)
