"""Fills the kernel's records for the air in the line: pockets, fronts, and the reaches of their legs."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from surgefuncs.errors import SurgeError
from surgefuncs.solver.assembly.pipework import Pipework
from surgefuncs.solver.graph.legs import Leg, air_valves, legs_at, vented_nodes
from surgefuncs.solver.kernel.compiling import Array
from surgefuncs.solver.kernel.records import FRONT, POCKET, REACH, Air

_NO_AIR = Air(np.zeros(0, POCKET), np.zeros(0, FRONT), np.zeros(0, REACH), np.zeros(0))


class Laid(NamedTuple):
    """A leg on the grid. It stops short at a rigid pipe, which air can't be followed into."""

    leg: Leg
    reaches: Array
    distance: Array
    is_whole: bool


def build_air(work: Pipework) -> tuple[Air, list[Laid]]:
    """The air in the steady state, and the leg of each front."""
    graph, number = work.setup.graph, work.numbering.number
    if not (nodes := sorted(vented_nodes(graph), key=number.__getitem__)):
        return _NO_AIR, []
    laid = [own for node in nodes for leg in legs_at(graph, node) if (own := _on_grid(work, leg))]
    pockets, fronts = np.zeros(len(nodes), POCKET), np.zeros(len(laid), FRONT)
    atmosphere = graph.model.settings.atmospheric_head
    pockets["node"], pockets["time_step"] = number[nodes], work.setup.grid.time_step
    pockets["elevation"] = [graph.nodes[node].elevation for node in nodes]
    pockets["valves"] = [len(air_valves(graph, node)) for node in nodes]
    pockets["vacuum"] = pockets["elevation"] - atmosphere
    fronts["node"] = number[[each.leg.node for each in laid]]
    fronts["pocket"] = np.searchsorted(pockets["node"], fronts["node"])
    pockets["first_front"] = np.searchsorted(fronts["node"], pockets["node"])
    pockets["end_front"] = np.searchsorted(fronts["node"], pockets["node"], "right")
    reaches, levels = _describe(work, fronts, laid)
    _start(work, pockets, fronts, laid)
    pockets["air"], pockets["open"] = atmosphere * pockets["volume"], pockets["volume"] > 0
    return Air(pockets, fronts, reaches, levels), laid


def _on_grid(work: Pipework, leg: Leg) -> Laid | None:
    grid, points = work.setup.grid, work.points
    own = [
        (way, pipe)
        for way in leg.ways
        for pipe in range(*np.searchsorted(grid.link, (way.link, way.link + 1)))[:: way.step]
    ]
    elastic = next((index for index, (_, pipe) in enumerate(own) if not grid.reaches[pipe]), len(own))
    if not elastic:
        return None
    rows: list[Array] = []
    distances = []
    for index, (way, pipe) in enumerate(own[:elastic], 1):
        along = np.arange(points.first[pipe], points.last[pipe] + 1)[:: way.step]
        row = np.zeros(len(along) - (index < elastic), REACH)
        row["point"], row["step"], row["node"] = along[: len(row)], way.step, -1
        row["pipe"] = work.layout.number[pipe]
        if rows:
            row["node"][0] = work.numbering.number[(points.start_node, points.end_node)[way.step < 0][pipe]]
            row["near"][0] = row["node"][0]
            if way is not own[index - 2][0]:
                row["near"][0] = work.numbering.number[way.near]
                row["linear"][0], row["resistance"][0] = way.loss
        rows.append(row)
        distances.append(way.distances(points.marks.imag[row["point"]]))
    reaches, distance = np.concatenate(rows), np.concatenate(distances)
    reaches["volume"], reaches["elevation"] = leg.volume_at(distance), points.elevation[reaches["point"]]
    reaches["volume"][0], reaches["elevation"][0], reaches["pipe"][-1] = 0.0, leg.level[0], -1
    return Laid(leg, reaches, distance, elastic == len(own))


def _describe(work: Pipework, fronts: Array, laid: list[Laid]) -> tuple[Array, Array]:
    """Fill in what doesn't change, and give the tables that the fronts point into."""
    tables = [_levels(each) for each in laid]
    rows = np.array([len(each.reaches) for each in laid], np.intp)
    sizes = np.array([len(each) for each in tables], np.intp)
    fronts["first_reach"], fronts["reaches"] = rows.cumsum() - rows, rows - 1
    fronts["first_level"], fronts["levels"] = sizes.cumsum() - sizes, sizes // 2
    fronts["capacity"] = [each.reaches["volume"][-1] for each in laid]
    fronts["admittance"] = work.pipes["admittance"][[each.reaches["pipe"][0] for each in laid]]
    fronts["brisk"] = [each.leg.brisk_flow for each in laid]
    entered = {each.leg.ways[0][:2]: index for index, each in enumerate(laid) if each.is_whole}
    fronts["other"] = [
        entered.get((each.leg.ways[-1].link, -each.leg.ways[-1].step), -1) if each.is_whole else -1
        for each in laid
    ]
    for index in np.flatnonzero(fronts["other"] >= 0).tolist():
        first = min(index, fronts["other"][index])  # the two must agree to the last digit
        fronts["capacity"][index] = fronts["capacity"][first]
        fronts["sag"][index] = min(laid[index].leg.sag * (1 + 1e-9), fronts["capacity"][index])
    reaches = np.concatenate([np.zeros(0, REACH), *(each.reaches for each in laid)])
    reaches["point"] = work.layout.slot[reaches["point"]]
    return reaches, np.concatenate([[], *tables])


def _levels(laid: Laid) -> Array:
    volume, level = laid.leg.levels
    if not laid.is_whole:
        last = laid.reaches["volume"][-1]
        volume, level = (
            np.append(volume[volume < last], last),
            np.append(level[volume < last], np.interp(last, volume, level)),
        )
    return np.array([volume, level]).T.ravel()


def _start(work: Pipework, pockets: Array, fronts: Array, laid: list[Laid]) -> None:
    """Put each front where the grid's own grade line meets the pipe, so that nothing moves."""
    steady = work.setup.steady
    dry = {each.leg.ways[0]: each for each in steady.dry_lengths}
    for front, own in zip(fronts, laid, strict=True):
        way = own.leg.ways[0]
        front["flow"], front["level"] = way.step * steady.flows[way.link], own.leg.level[0]
        if way in dry and (own.is_whole or dry[way].length <= own.distance[-1]):
            front["volume"] = own.leg.air_above(*_grade(work, own))[0]
            front["spill"] = front["mean_flow"] = front["flow"]
            del dry[way]
    for leg, *_ in dry.values():
        cause = "its air starts in a pipe that is too short or too narrow for this grid."
        raise SurgeError(
            air_valves(leg.graph, leg.node)[0].device.problem("", cause, "Give a shorter Time step.")
        )
    for index in np.flatnonzero(fronts["other"] >= 0).tolist():
        front, other = fronts[index], fronts[fronts["other"][index]]
        if (
            front["volume"] + other["volume"] > (1 - 1e-6) * front["capacity"]
            and front["volume"] >= other["volume"]
        ):
            _start_empty(pockets, front, other)
    pockets["volume"] = np.bincount(fronts["pocket"], fronts["volume"], len(pockets))


def _grade(work: Pipework, laid: Laid) -> tuple[Array, Array]:
    """Each distance and its steady head. At a valve there are two."""
    reaches = laid.reaches
    valves = np.flatnonzero(reaches["linear"])
    before = reaches["point"][valves - 1] + reaches["step"][valves - 1]
    points = np.insert(reaches["point"], valves, before)
    return np.insert(laid.distance, valves, laid.distance[valves] * (1 - 1e-9)), work.points.grade[points]


def _start_empty(pockets: Array, front: Array, other: Array) -> None:
    """A leg with no column. Any flow runs through it, from the front with the air."""
    front["volume"], other["volume"] = front["capacity"], 0.0
    if front["flow"] > 0:
        front["sag"] = front["capacity"]
        passed = front["flow"] * pockets["time_step"][0]
        pockets["passed"][front["pocket"]] += passed
        pockets["passed"][other["pocket"]] -= passed
