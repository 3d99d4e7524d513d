"""How far each air valve's air went, and where that is beyond what the model can describe."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from surgefuncs.solver.assembly.air import Laid
from surgefuncs.solver.devices.base import AnyBehaviour
from surgefuncs.solver.devices.common import circle
from surgefuncs.solver.graph.graph import Graph
from surgefuncs.solver.graph.legs import air_valves, vented_nodes
from surgefuncs.solver.kernel.compiling import Record
from surgefuncs.solver.kernel.records import Air
from surgefuncs.solver.marks import Indices
from surgefuncs.solver.results import Figure
from surgefuncs.solver.steady.state import SteadyState
from surgefuncs.units import Dimension

_TRICKLE = 1e-7  # m³/s
_TRACE = 1e-12  # m³
_LONG = 100  # bores: air that fills this much pipe is no longer at one place
_OVERSTATED = " The run takes a part-full pipe as empty, so it overstates the air."


class Drainage(NamedTuple):
    """For one air valve."""

    figures: tuple[Figure, ...]
    limits: tuple[str, ...]  # each way in which the run left the model's range


def open_at_the_start(steady: SteadyState) -> Iterator[str]:
    """A warning for each length that starts with air in it, as a slip in the levels would give the same."""
    told, is_meant = set(), steady.graph.model.settings.initial_level is not None
    for each in sorted(steady.dry_lengths, key=lambda each: -each.leg.level[0]):
        valve, way = air_valves(steady.graph, each.leg.node)[0], each.leg.ways[0]
        is_flowing, links = (
            abs(steady.flows[way.link]) > _TRICKLE,
            frozenset(own.link for own in each.leg.ways),
        )
        if links in told or (is_meant and not is_flowing):
            continue
        told |= {links} if each.volume >= each.leg.volume[-1] else set()
        yield (
            f"{valve.device.title()} is above the steady grade line, so it stands open, and "
            f"{valve.show(each.length, Dimension.LENGTH)} of pipe {'after' if way.step > 0 else 'before'} it "
            f"{'runs part full' if is_flowing else 'starts drained'}. "
            f"If that isn't meant, check the levels against the datum.{_OVERSTATED if is_flowing else ''}"
        )


def drainage(graph: Graph, number: Indices, air: Air, laid: list[Laid]) -> dict[AnyBehaviour, Drainage]:
    """For the first air valve at each place that had air."""
    found = {}
    for node in vented_nodes(graph):
        pocket = air.pockets[np.searchsorted(air.pockets["node"], number[node])]
        own = slice(pocket["first_front"], pocket["end_front"])
        valve, most = air_valves(graph, node)[0], air.fronts["most"][own].tolist()
        legs = [(each, volume) for each, volume in zip(laid[own], most, strict=True) if volume > _TRACE]
        limits = [limit for each, volume in legs if (limit := _limit(valve, each, volume))]
        fronts = zip(laid[own], air.fronts[own], strict=True)
        limits += [limit for each, front in fronts if (limit := _slow_filling(valve, each, front))]
        if (length := pocket["most_loose"] / valve.site.pipe.area) > _LONG * valve.site.pipe.bore:
            limits.append(
                _held_back(
                    valve, f"{valve.show(length, Dimension.LENGTH)} of pipe beyond the devices beside it"
                )
            )
        if legs or limits:
            found[valve] = Drainage(_figures(legs), tuple(limits[:1]))
    return found


def _figures(legs: list[tuple[Laid, float]]) -> tuple[Figure, ...]:
    if not legs:
        return ()
    lengths = [each.leg.length_of(volume) for each, volume in legs]
    lowest = min(float(_levels_to(each, volume).min()) for each, volume in legs)
    return (
        Figure("Longest length drained", max(lengths), Dimension.LENGTH),
        Figure("Lowest liquid level", lowest, Dimension.LENGTH),
    )


def _levels_to(laid: Laid, volume: float) -> np.typing.NDArray[np.float64]:
    leg = laid.leg
    return np.append(leg.level[leg.volume < volume], np.interp(volume, leg.volume, leg.level))


def _limit(valve: AnyBehaviour, laid: Laid, volume: float) -> str:
    leg, capacity = laid.leg, laid.reaches["volume"][-1]
    long, area = _LONG * leg.bore, circle(leg.bore)
    if volume - capacity > max(0.05 * capacity, long * area / 10) and not (laid.is_whole and leg.is_last):
        where = leg.graph.place_of(leg.far) if laid.is_whole else "a pipe too short for the grid"
        return _held_back(valve, f"the pipe as far as {where}, and more")
    levels, length = _levels_to(laid, volume), leg.length_of(volume)
    distance = np.append(leg.distance[: len(levels) - 1], length)
    above = levels - np.minimum.accumulate(levels) > leg.bore
    if above.any() and length - distance[levels[: above.argmax()].argmin()] > long:
        how = "some of it under liquid that stands higher. Real air would rise through that liquid"
    elif length > long and np.ptp(levels) < leg.bore and leg.graph.model.settings.initial_level is None:
        how = "which is level. Real air would run along the crown"
    else:
        return ""
    return (
        f"{valve.device.title()} lets in enough air to empty {valve.show(length, Dimension.LENGTH)} of pipe, "
        f"{how}, but the run keeps it behind a sharp front, so what follows is rough. "
        "Check that air can leave from every high point that it may reach."
    )


def _slow_filling(valve: AnyBehaviour, laid: Laid, front: Record) -> str:
    leg, area = laid.leg, circle(laid.leg.bore)
    if front["crept"] <= _LONG * leg.bore * area or np.ptp(_levels_to(laid, front["most"])) >= leg.bore:
        return ""
    return (
        f"{valve.device.title()} vents {valve.show(front['crept'] / area, Dimension.LENGTH)} of level pipe "
        f"that fills at under {valve.show(leg.brisk_flow / area, Dimension.VELOCITY)}. Real liquid would run "
        "ahead beneath the air, and may trap pockets, but the run keeps a sharp front, so what follows is "
        "rough. Check that air can leave all along that pipe."
    )


def _held_back(valve: AnyBehaviour, extent: str) -> str:
    return (
        f"{valve.device.title()} lets in enough air to empty {extent}. The run can't follow air past "
        "a device or a branch, and keeps the liquid at that level, so what follows is rough. "
        "Add an Air valve there."
    )
