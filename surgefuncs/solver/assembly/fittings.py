"""Fills the kernel's records for the devices: elements, stations and gauges."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from surgefuncs.model.devices import AirValve
from surgefuncs.model.profile import Floats
from surgefuncs.solver.assembly.layout import Numbering
from surgefuncs.solver.assembly.pipework import Pipework
from surgefuncs.solver.devices import short_pipe
from surgefuncs.solver.devices.base import AnyBehaviour, Part, Trace
from surgefuncs.solver.kernel.compiling import Array
from surgefuncs.solver.kernel.records import ELEMENT, GAUGE, STATION


class Placed(NamedTuple):
    """A part between two of the kernel's nodes, or on one. A rigid pipe has no owner, and no history."""

    node: int
    beyond: int
    part: Part
    owner: AnyBehaviour | None
    grid_pipe: int = -1


@dataclass(frozen=True, eq=False)
class Fittings:
    """The records, and the parts whose memory they point into."""

    placed: list[Placed]
    elements: Array
    stations: Array
    gauges: Array
    probes: list[AnyBehaviour]
    channels: int

    @classmethod
    def on(cls, work: Pipework, pockets: Array) -> Fittings:
        """The devices of a run, in the steady state."""
        placed = sorted([*_device_parts(work), *_rigid_pipes(work)], key=lambda each: each.node)
        elements, channels = _elements(placed, work.setup.grid.time_step)
        probes = [gauge.behaviour for gauge in work.setup.graph.gauges]
        _join_pockets(elements, placed, pockets)
        stations, gauges = (
            _stations(elements, pockets, work.numbering),
            _gauges(work, placed, channels),
        )
        return cls(placed, elements, stations, gauges, probes, channels + 2 * len(probes))

    def band(self) -> Floats:
        """Room for the largest station's matrix."""
        stations = self.stations
        return np.zeros(((stations["end_node"] - stations["first_node"]) * (stations["width"] + 1)).max())

    def traces(self, history: Floats) -> dict[AnyBehaviour, list[Trace]]:
        """Each device's rows of the history."""
        traces: dict[AnyBehaviour, list[Trace]] = {}
        for each, row in zip(self.placed, self.elements["channel"].tolist(), strict=True):
            if each.owner is not None:
                readings = history[row + 2 : row + 2 + each.part.readings]
                traces.setdefault(each.owner, []).append(
                    Trace(history[row], history[row + 1], readings, each.part.state[0])
                )
        for probe, row in zip(self.probes, self.gauges["channel"].tolist(), strict=True):
            traces[probe] = [Trace(history[row], history[row + 1], history[:0], None)]
        return traces

    def owners_at(self, station: int) -> list[AnyBehaviour]:
        """The devices at a station."""
        own = self.placed[self.stations["first_element"][station] : self.stations["end_element"][station]]
        return list(dict.fromkeys(each.owner for each in own if each.owner is not None))


def _device_parts(work: Pipework) -> list[Placed]:
    graph, step, number = work.setup.graph, work.setup.grid.time_step, work.numbering.number.tolist()
    ends = {each: (index, index) for index, node in enumerate(graph.nodes) for each in node.tappings}
    ends |= {each: (start, end) for start, end, each in graph.device_links if each}
    return [
        Placed(number[ends[behaviour][0]], number[ends[behaviour][1]], part, behaviour)
        for behaviour, own in work.setup.steady.devices()
        for part in behaviour.parts(own, step)
    ]


def _rigid_pipes(work: Pipework) -> list[Placed]:
    grid, friction, points, number = work.setup.grid, work.setup.friction, work.points, work.numbering.number
    if grid.reaches.all():
        return []
    inertia, flow = grid.inertia / grid.time_step, work.setup.steady.flows[grid.link]
    linear, quadratic = grid.total(friction.linear), grid.total(friction.quadratic)
    return [
        Placed(
            number[points.start_node[i]],
            number[points.end_node[i]],
            short_pipe.LAW.part(inertia=inertia[i], linear=linear[i], quadratic=quadratic[i], flow=flow[i]),
            None,
            i,
        )
        for i in np.flatnonzero(grid.reaches == 0).tolist()
        if points.start_node[i] != points.end_node[i]  # a loop on one node carries nothing
    ]


def _elements(placed: list[Placed], time_step: float) -> tuple[Array, int]:
    rows, channels = [], 0
    for node, beyond, part, owner, _ in placed:
        addresses = (
            part.state.ctypes.data,
            part.tables.ctypes.data,
            *(each.address for each in part.law.callbacks),
        )
        rows.append((node, beyond, *addresses, -1 if owner is None else channels, part.readings))
        channels += 0 if owner is None else 2 + part.readings
    elements = np.zeros(len(placed), ELEMENT)
    elements[["node", "beyond", "state", "tables", "flow_law", "advance_law", "channel", "readings_kept"]] = (
        rows
    )
    elements["time_step"] = time_step
    return elements, channels


def _join_pockets(elements: Array, placed: list[Placed], pockets: Array) -> None:
    numbers = {node: number for number, node in enumerate(pockets["node"].tolist())}
    elements["pocket"] = [
        numbers.get(each.node, -1) if each.owner and isinstance(each.owner.device, AirValve) else -1
        for each in placed
    ]
    venting = elements["pocket"] >= 0
    elements["air_volume"][venting] = pockets["volume"][elements["pocket"][venting]]


def _stations(elements: Array, pockets: Array, numbering: Numbering) -> Array:
    stations, bounds = np.zeros(len(numbering.firsts), STATION), np.array([numbering.firsts, numbering.ends])
    stations["first_node"], stations["end_node"] = bounds
    stations["first_element"], stations["end_element"] = elements["node"].searchsorted(bounds)
    stations["first_pocket"], stations["end_pocket"] = pockets["node"].searchsorted(bounds)
    widths = np.zeros(len(stations), np.int64)
    np.maximum.at(
        widths,
        numbering.firsts.searchsorted(elements["node"], "right") - 1,
        abs(elements["beyond"] - elements["node"]),
    )
    stations["width"] = widths
    return stations


def _gauges(work: Pipework, placed: list[Placed], channel: int) -> Array:
    points, number, slots = work.points, work.numbering.number, work.layout.size
    columns = {each.grid_pipe: index for index, each in enumerate(placed)}
    rows: list[tuple[float, ...]] = []
    for gauge in work.setup.graph.gauges:
        weight, pipe, element, node = 0.0, -1, -1, -1
        if gauge.node >= 0:
            node = number[gauge.node]
            ends = slots + node, slots + node
        else:
            (point,), (weight,) = points.locate(np.array([gauge.mark]), upstream=gauge.upstream)
            own, ends = points.pipe[point], tuple(work.layout.slot[point : point + 2])
            if work.setup.grid.reaches[own]:
                pipe = work.layout.number[own]
            else:
                ends = slots + number[points.start_node[own]], slots + number[points.end_node[own]]
                element, node = (columns[own], -1) if own in columns else (-1, ends[0] - slots)
        rows.append((weight, *ends, pipe, element, node, channel + 2 * len(rows)))
    return np.array(rows, GAUGE)
