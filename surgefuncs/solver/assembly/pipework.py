"""Fills the kernel's records for the pipes, the nodes and the waves."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from surgefuncs.model.profile import Floats
from surgefuncs.solver.assembly.layout import Layout, Numbering, aligned_rows
from surgefuncs.solver.assembly.points import Points
from surgefuncs.solver.assembly.zones import zones_of_nodes
from surgefuncs.solver.kernel.compiling import Array
from surgefuncs.solver.kernel.records import NODE, PIPE, SLACK, Waves
from surgefuncs.solver.marks import Indices
from surgefuncs.solver.setup import Setup

TRACE_OF_GAS = 1e-7  # of the volume, at atmospheric pressure: too little to slow a wave
_FITTINGS = 1e-3  # the storage at a node with no pipe, as a share of a reach's
_LEAST_PRESSURE = 0.1  # m: a demand that starts with less would act as a reservoir, so it stays fixed


@dataclass(eq=False)
class Pipework:
    """The arrays for one run. Nodes' figures are in the grid's order, and their records in the kernel's."""

    setup: Setup
    points: Points
    vapour: Floats  # the head at which each point boils

    @cached_property
    def impedance(self) -> Floats:
        """Of each grid pipe."""
        return np.sqrt(self.setup.grid.inertia / self.setup.grid.storage)

    @cached_property
    def reach_volume(self) -> Floats:
        """In each grid pipe."""
        grid = self.setup.grid
        return np.asarray(grid.total(grid.pipes.area * grid.pipes.length) / grid.spans)

    @cached_property
    def reach_gas(self) -> Floats:
        """In one reach of each grid pipe: the pressure head above vapour, times the volume."""
        grid, settings = self.setup.grid, self.setup.model.settings
        void = np.fmax(grid.pipes.free_gas, TRACE_OF_GAS if settings.cavitation == "on" else 0.0)
        # The gas's own share of an atmosphere, unless the liquid's vapour would leave it hardly any.
        partial = max(-settings.vapour_head, 0.5 * settings.atmospheric_head)
        return np.asarray(grid.total(void * grid.pipes.area * grid.pipes.length) * partial / grid.spans)

    @cached_property
    def node_gas(self) -> Floats:
        """Half a reach's from each pipe at a node. There is none where a level is held."""
        gas = self._from_pipes(self.reach_gas / 2)
        gas[self._without_pipes] = _FITTINGS * self.reach_gas.max()
        gas[self._held] = 0.0
        return gas

    @cached_property
    def layout(self) -> Layout:
        """Where the pipes and their points are kept."""
        return Layout.of(self.points, self._zones, self.setup.grid.reaches)

    @cached_property
    def numbering(self) -> Numbering:
        """Which nodes are solved together."""
        graph = self.setup.graph
        bubbly = self._from_pipes(self._has_free_gas).tolist()
        alone = (
            number
            for number, node in enumerate(graph.nodes)
            if node.tappings or node.level is not None or (node.demand and bubbly[number])
        )
        return Numbering.of(self._zones, self._links, alone)

    @cached_property
    def pipes(self) -> Array:
        """The kernel's pipes."""
        grid, friction, points, own = self.setup.grid, self.setup.friction, self.points, self.layout.elastic
        pipes, impedance, reaches = np.zeros(len(own), PIPE), self.impedance[own], grid.reaches[own]
        pipes["impedance"], pipes["admittance"] = impedance, 1 / impedance
        pipes["linear"] = grid.total(friction.linear)[own] / reaches / impedance
        pipes["quadratic"] = grid.total(friction.quadratic)[own] / reaches / impedance**2
        pipes["gas"] = self.reach_gas[own] * impedance / (4 * grid.time_step)
        pipes["has_gas"] = self._has_free_gas[own] > 0
        pipes["first"], pipes["last"] = (
            self.layout.slot[points.first[own]],
            self.layout.slot[points.last[own]],
        )
        pipes["start_node"], pipes["end_node"] = (
            self.numbering.number[each[own]] for each in (points.start_node, points.end_node)
        )
        return pipes

    @cached_property
    def nodes(self) -> Array:
        """The kernel's nodes, in the steady state."""
        grid, graph, head, gas = self.setup.grid, self.setup.graph, self.points.node_head, self.node_gas
        nodes, rigid, vapour = (
            np.zeros(len(head), NODE),
            grid.reaches == 0,
            self.points.at_nodes(self.vapour, np.maximum, -np.inf),
        )
        nodes["storage"] = self._from_pipes(rigid * grid.storage / (2 * grid.time_step))
        for number in self._without_pipes:
            boiling = graph.nodes[number].elevation + graph.model.settings.vapour_head
            vapour[number] = boiling if boiling < head[number] - 1e-7 else head[number] - 1e4
            nodes["storage"][number] = _FITTINGS / self._impedance_beside(number)
        nodes["fixed"][self._held] = 1
        nodes["head"], nodes["gas"], nodes["datum"] = head, gas, np.where(gas > 0, vapour, 0.0)
        nodes["pressure"] = head - nodes["datum"]
        nodes["cavity"] = (gas / np.where(gas > 0, nodes["pressure"], 1.0))[:, None]
        nodes["admittance"] = self._from_pipes(~rigid / self.impedance) + nodes["storage"]
        nodes["drive"] = nodes["storage"] * head
        self._fill_demands(nodes[: len(graph.model.network.junctions)])
        return nodes[np.argsort(self.numbering.number)]

    def watch(self, *pipes: Indices) -> None:
        """Have these of the kernel's pipes keep their heads at every step. A negative number is none."""
        watched = np.concatenate(pipes)
        self.pipes["watched"][watched[watched >= 0]] = 1

    def waves(self, fading: int) -> Waves:
        """The waves that arrive at each point in the steady state."""
        points, head, spread = self.points, self.points.head, self.layout.spread
        height = (self.impedance * self.setup.steady.flows[self.setup.grid.link])[points.pipe]
        gas = (self.reach_gas * self.impedance / (4 * self.setup.grid.time_step))[points.pipe]
        heads, cavities = (
            np.concatenate([spread(head), self.nodes["head"]]),
            spread(gas / (head - self.vapour)),
        )
        return Waves(
            spread(points.grade + height, before=SLACK),
            spread(points.grade - height, after=SLACK),
            aligned_rows(heads, heads),
            np.array([cavities, cavities]),
            spread(self.vapour),
            aligned_rows(np.zeros(fading), first=0)[0],
        )

    def velocity(self, waves: Waves, step: int) -> Floats:
        """At each point, after a step. In a rigid pipe it is taken as nil."""
        grid, points, slot, slid = self.setup.grid, self.points, self.layout.slot, step % SLACK
        heads, laws = waves.heads[step % 2][slot], np.zeros((3, len(grid.reaches)))
        laws[:, self.layout.elastic] = [self.pipes[name] for name in ("admittance", "linear", "quadratic")]
        left = waves.forward[SLACK - slid :][slot] - heads
        left[points.last] = heads[points.last] - waves.backward[slid:][slot[points.last]]
        admittance, linear, quadratic = laws.repeat(points.last - points.first + 1, axis=1)
        kept = 1 - linear
        height = 2 * left / (kept + np.sqrt(np.maximum(kept**2 - 4 * quadratic * abs(left), 0)))
        return np.asarray(height * admittance / grid.pipes.area[grid.main_pipes][points.pipe])

    def _fill_demands(self, junctions: Array) -> None:
        model = self.setup.model
        demand, elevation = (
            np.array([(each.demand or 0.0, each.elevation) for each in model.network.junctions])
            .reshape(-1, 2)
            .T
        )
        pressure = junctions["head"] - elevation
        follows = (demand > 0) & (pressure > _LEAST_PRESSURE) & (model.settings.demands == "orifice")
        flow = np.where(follows, demand, np.inf)
        junctions["elevation"], junctions["draw"] = elevation, np.where(follows, 0.0, demand)
        junctions["linear"] = 1e-6 * pressure / flow  # keeps the slope finite as the pressure goes
        junctions["orifice"] = (1 - 1e-6) * np.abs(pressure) / flow**2

    def _from_pipes(self, of_grid_pipes: Floats) -> Floats:
        """A quantity of the grid pipes, summed over those that end at each node."""
        twice = np.concatenate([of_grid_pipes, of_grid_pipes])
        return np.asarray(np.bincount(self.points.ends[1], twice, len(self.points.node_head)), float)

    @cached_property
    def _links(self) -> list[tuple[int, int]]:
        """The nodes that a device or a rigid pipe joins."""
        points, rigid = self.points, self.setup.grid.reaches == 0
        links = [(start, end) for start, end, behaviour in self.setup.graph.device_links if behaviour]
        return links + list(
            zip(points.start_node[rigid].tolist(), points.end_node[rigid].tolist(), strict=True)
        )

    @cached_property
    def _zones(self) -> Indices:
        return zones_of_nodes(self.setup, self.points, self._links)

    @cached_property
    def _has_free_gas(self) -> Floats:
        return self.setup.grid.total(np.fmax(self.setup.grid.pipes.free_gas, 0.0))

    @cached_property
    def _held(self) -> list[int]:
        return [
            number
            for number, node in enumerate(self.setup.graph.nodes)
            if node.level is not None and node.is_held
        ]

    @cached_property
    def _without_pipes(self) -> list[int]:
        return [number for number, own in enumerate(self.setup.graph.pipes_at) if not own]

    def _impedance_beside(self, node: int) -> float:
        links = (each for start, end, each in self.setup.graph.device_links if each and node in (start, end))
        return next((each.site.impedance for each in links), float(self.impedance.max()))
