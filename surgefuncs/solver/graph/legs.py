"""The legs of an air valve: the runs of pipe along which its air can spread."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from surgefuncs.model import Profile
from surgefuncs.model.devices import AirValve
from surgefuncs.model.profile import Floats
from surgefuncs.solver.devices.base import AnyBehaviour
from surgefuncs.solver.graph.graph import Graph
from surgefuncs.units import GRAVITY

_SHAFT = 1e3  # m that the level may fall below an outlet or a closed end, so that no more can drain
_AT_A_STEP = 1e-3  # m of pipe for each metre of a step in level
_DRIFT = 0.542  # times √(g·D): the speed of a long bubble in a level pipe (Bendiksen, 1984)
_LEVEL = 1e-7  # m
_NO_LOSS = 0.0, 0.0


class Way(NamedTuple):
    """A pipe link of a leg. It is entered at a chainage, so far from the valve."""

    link: int
    step: int  # 1 towards rising chainage, and -1 against it
    entry: float
    distance: float
    near: int  # the node that the way before it ends at, which is its own unless a valve lies between
    loss: tuple[float, float]  # in that valve, per flow and per flow squared

    def distances(self, chainage: Floats) -> Floats:
        """From the valve."""
        return self.distance + self.step * (chainage - self.entry)


@dataclass(frozen=True, eq=False)
class Leg:
    """From the valve's node to the next with a branch, a demand or a device that acts, with its profile."""

    graph: Graph
    node: int
    far: int
    ways: list[Way]
    distance: Floats
    volume: Floats
    level: Floats

    @cached_property
    def ends_at_air_valve(self) -> bool:
        """Whether another air valve's pocket shares it."""
        return bool(air_valves(self.graph, self.far))

    @cached_property
    def is_last(self) -> bool:
        """Whether there is no pipe beyond it for the air to go on to."""
        graph, reached, left = self.graph, {self.far}, [self.far]
        if graph.nodes[self.far].level is not None:
            return True
        while left:
            left += (more := graph.across.get(left.pop(), set()) - reached)
            reached |= more
        return not self.ends_at_air_valve and sum(len(graph.pipes_at[each]) for each in reached) == 1

    @cached_property
    def levels(self) -> tuple[Floats, Floats]:
        """The level of the liquid for each volume of air."""
        if not self.is_last:
            return self.volume, self.level
        shaft = self.volume[-1] * (1 + _SHAFT / self.distance[-1])
        return np.append(self.volume, shaft), np.append(self.level, self.level[-1] - _SHAFT)

    def volume_at(self, distance: Floats) -> Floats:
        """Between the valve and each distance."""
        return np.interp(distance, self.distance, self.volume)

    def length_of(self, volume: float) -> float:
        """The pipe that so much air fills."""
        return float(np.interp(volume, self.volume, self.distance))

    def air_above(self, distance: Floats, grade: Floats) -> tuple[float, float]:
        """The air up to where the pipe first meets a grade line; and how far above it the pipe then is."""
        at = self.volume_at(distance)
        volumes = np.union1d(self.levels[0], at)
        above = np.interp(volumes, *self.levels) - np.interp(volumes, at, grade)
        if above.min() > _LEVEL:
            return float(self.volume[-1]), float(above[-1])
        if not (first := int(np.argmax(above <= _LEVEL))):
            return 0.0, 0.0
        share = min(above[first - 1] / (above[first - 1] - above[first]), 1.0)
        return float(volumes[first - 1] + share * (volumes[first] - volumes[first - 1])), 0.0

    @property
    def bore(self) -> float:
        """Its mean bore."""
        return float(np.sqrt(4 / np.pi * self.volume[-1] / self.distance[-1]))

    @property
    def brisk_flow(self) -> float:
        """The least that keeps a front sharp on the level, by outrunning the air along the crown."""
        return float(_DRIFT * np.sqrt(GRAVITY * self.bore) * np.pi / 4 * self.bore**2)

    @property
    def sag(self) -> float:
        """The volume up to its first low point that can hold a pool as deep as the bore."""
        risen = self.level - np.minimum.accumulate(self.level) > self.bore
        return float(self.volume[self.level[: np.argmax(risen) if risen.any() else None].argmin()])


def air_valves(graph: Graph, node: int) -> list[AnyBehaviour]:
    """Those at a node, unless a level there holds the head."""
    own = graph.nodes[node]
    found = [each for each in own.tappings if isinstance(each.device, AirValve)]
    return [] if found and own.is_held else found


def vented_nodes(graph: Graph) -> list[int]:
    """The nodes with air valves."""
    if not any(isinstance(each.device, AirValve) for each in graph.behaviours.values()):
        return []
    return [number for number, node in enumerate(graph.nodes) if node.tappings and air_valves(graph, number)]


def legs_at(graph: Graph, node: int) -> list[Leg]:
    """One for each pipe at a node."""
    if node not in graph.legs:
        graph.legs[node] = [_leg(graph, node, link, step) for link, step in pipe_ends(graph, node)]
    return graph.legs[node]


def pipe_ends(graph: Graph, node: int) -> list[tuple[int, int]]:
    """Each pipe link at a node, with the step that leads away along it."""
    links = dict.fromkeys(link for link, _ in graph.pipes_at[node])
    return [
        (link, step)
        for link in links
        for step, at in ((1, graph.starts), (-1, graph.ends))
        if at[link] == node
    ]


def _leg(graph: Graph, node: int, link: int, step: int) -> Leg:
    ways: list[Way] = []
    far, loss = node, _NO_LOSS
    knots = [np.array([[0.0], [0.0], [graph.nodes[node].elevation]])]
    while True:
        chainage, volume, level = _profile(graph, link)[:, ::step]
        distance, before, last_level = knots[-1][:, -1]
        ways.append(Way(link, step, chainage[0], distance, far, loss))
        # A line may meet its junction a little above or below the other pipes there.
        shift = (
            last_level - level[0]
            if graph.nodes[(graph.starts, graph.ends)[step < 0][link]].junction >= 0
            else 0.0
        )
        level = np.append(level[0] + shift, level[1:])
        knots.append(np.array([ways[-1].distances(chainage), before + step * (volume - volume[0]), level]))
        far = int((graph.ends, graph.starts)[step < 0][link])
        if not (onward := _onward(graph, far)):
            break
        beyond, loss = onward
        link, step = next(each for each in pipe_ends(graph, beyond) if each != (link, -step))
    distance, volume, level = np.concatenate(knots, axis=1)
    steps = np.abs(np.diff(level, prepend=level[0])) * (np.diff(distance, prepend=0.0) == 0)
    return Leg(
        graph,
        node,
        far,
        ways,
        distance,
        volume + _AT_A_STEP * volume[-1] / distance[-1] * steps.cumsum(),
        level,
    )


def _onward(graph: Graph, node: int) -> tuple[int, tuple[float, float]] | None:
    """If air can go on from a node by just one pipe: the node where that starts, and the loss on the way."""
    if node not in graph.across:
        return (node, _NO_LOSS) if _is_bare(graph, node, 2) else None
    (start, end, valve), *more = (each for each in graph.device_links if each.behaviour and node in each[:2])
    if (
        more
        or not valve
        or valve.air_passage is None
        or graph.across[start] | graph.across[end] != {start, end}
    ):
        return None
    is_in_line = _is_bare(graph, start, 1) and _is_bare(graph, end, 1)
    return (start + end - node, valve.air_passage) if is_in_line else None


def _is_bare(graph: Graph, number: int, pipes: int) -> bool:
    node = graph.nodes[number]
    is_idle = all(each.air_passage is not None for each in node.tappings)
    return is_idle and not node.demand and node.level is None and len(graph.pipes_at[number]) == pipes


def _profile(graph: Graph, link: int) -> Floats:
    """The chainage, the volume so far and the level, at a link's ends and at each survey point in it."""
    pipes = graph.pipes
    own = slice(*np.searchsorted(pipes.link, (link, link + 1)))
    line, bounds = graph.model.lines[pipes.line[own.start]], np.append(pipes.start[own], pipes.end[own][-1])
    levels = [line.elevation_at(each) for each in (bounds[0], bounds[-1])]
    inside = slice(_point_at(line, bounds[0], levels[0]), _point_at(line, bounds[-1], levels[1]))
    chainage = np.concatenate([bounds[:1], line.chainage[inside], bounds[-1:]])
    level = np.concatenate([levels[:1], line.elevation[inside], levels[1:]])
    volumes = np.append(0.0, (pipes.area[own] * pipes.length[own]).cumsum())
    return np.array([chainage, np.interp(chainage, bounds, volumes), level])


def _point_at(line: Profile, chainage: float, level: float) -> int:
    """The first survey point from a node onwards. At a step, those before the node's own level are not."""
    first, end = np.searchsorted(line.chainage, chainage), np.searchsorted(line.chainage, chainage, "right")
    return int(first + (np.abs(line.elevation[first:end] - level).argmin() if end > first else 0))
