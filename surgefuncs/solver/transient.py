"""Steps a prepared model through time, and stops at the first sign that its numbers can't be trusted."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from itertools import pairwise
from time import perf_counter
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from surgefuncs.collector import paused_collector
from surgefuncs.errors import Problem, SolverError, Subject, SurgeError
from surgefuncs.model.limits import MAX_HISTORY_VALUES
from surgefuncs.model.profile import Floats
from surgefuncs.solver.assembly.air import build_air
from surgefuncs.solver.assembly.fittings import Fittings
from surgefuncs.solver.assembly.layout import aligned_rows, zone_records
from surgefuncs.solver.assembly.memories import build_memories
from surgefuncs.solver.assembly.pipework import Pipework
from surgefuncs.solver.assembly.points import Points
from surgefuncs.solver.assembly.survey import Survey
from surgefuncs.solver.devices.base import AnyBehaviour, Trace
from surgefuncs.solver.drainage import Drainage, drainage
from surgefuncs.solver.envelope import build_envelope, junction_heads, surge_and_cavities
from surgefuncs.solver.frames import Still, steps_at
from surgefuncs.solver.kernel.loop import march
from surgefuncs.solver.kernel.records import Extremes, Network
from surgefuncs.solver.kernel.step import CONVERGED, WILD
from surgefuncs.solver.places import place
from surgefuncs.solver.results import LATE, Envelope, JunctionHeads
from surgefuncs.solver.setup import Setup
from surgefuncs.solver.turns import out_of_turn
from surgefuncs.units import Dimension

_UPDATES_BETWEEN_REPORTS = 2e7
_UPDATES_PER_STATION = 200  # a station costs about as much as this many plain points
_CURE = (
    "Check the sizes of what stands there, and that no set flow meets a shut valve; "
    "then try a shorter Time step. No results are given."
)


class Recording(NamedTuple):
    """What a run leaves behind."""

    time: Floats
    traces: dict[AnyBehaviour, list[Trace]]
    envelope: Envelope
    junctions: JunctionHeads
    seconds: float  # spent stepping
    warnings: tuple[str, ...] = ()
    unresolved: tuple[str, ...] = ()
    stills: Mapping[float, Still] = MappingProxyType({})  # by the time that was asked for
    drainage: Mapping[AnyBehaviour, Drainage] = MappingProxyType({})


class Transient:
    """One run."""

    @paused_collector()
    def __init__(self, setup: Setup) -> None:
        self.setup, points = setup, Points.of(setup)
        self.survey = Survey.on(setup, points)
        self.work = work = Pipework(setup, points, self.survey.boiling_heads(setup, points))
        self.air, self.legs = build_air(work)
        self.fittings = fittings = Fittings.on(work, self.air.pockets)
        self._check_history()
        memories, terms, fading = build_memories(work)
        work.watch(fittings.gauges["pipe"], self.air.reaches["pipe"], memories["pipe"])
        elements, stations, pockets = fittings.elements, fittings.stations, self.air.pockets
        zones, gauges = zone_records(
            work.numbering, work.layout, elements, fittings.gauges, memories, pockets
        )
        self.network = Network(
            zones, work.pipes, work.nodes, elements, stations, gauges, memories, terms, fittings.band()
        )
        self.waves = work.waves(fading)
        steady = self.waves.heads[0]
        # Filled, not left as fresh pages of zeros: writing to none of the lanes in such a page is very slow.
        steps = np.full((2, len(steady)), 0, np.int32)
        self.extremes = Extremes(*aligned_rows(steady, steady), *steps)
        self.early = Extremes(*(each.copy() for each in self.extremes))
        self.history = np.empty((fittings.channels, setup.steps + 1))
        self.seconds = 0.0
        self.stills: dict[float, Still] = {}

    def run(self, progress: Callable[[float], None] | None = None) -> Recording:
        """Take every step. Step 0 is the steady state."""
        if not march.overloads:  # type: ignore[attr-defined]
            self._march(0, 0)  # loads the compiled code, which is not solver time
            self.seconds = 0.0
        self._advance(progress)
        return self._recording()

    def _advance(self, progress: Callable[[float], None] | None) -> None:
        cost = (
            len(self.waves.vapour)
            + len(self.waves.fading)
            + _UPDATES_PER_STATION * len(self.fittings.stations)
        )
        stride = max(1, int(_UPDATES_BETWEEN_REPORTS / cost))
        end = self.setup.steps + 1
        wanted = steps_at(self.setup.frames, self.setup.grid.time_step, self.setup.steps)
        for first, reached in pairwise(sorted({*range(0, end, stride), end, *(step + 1 for step in wanted)})):
            self._march(first, reached)
            if reached - 1 in wanted:
                self.stills |= dict.fromkeys(wanted[reached - 1], self._still(reached - 1))
            if progress is not None:
                progress(reached / end)

    def _march(self, start: int, end: int) -> None:
        with out_of_turn():
            began = perf_counter()
            step, station = march(
                self.network,
                self.air,
                self.waves,
                self.extremes,
                self.early,
                self.history,
                self.setup.grid.time_step,
                int(LATE * self.setup.steps),
                start,
                end,
            )
            self.seconds += perf_counter() - began
        if station != CONVERGED:
            raise self._not_converged(station, step)
        heads = self.waves.heads[(end - 1) % len(self.waves.heads)]
        if not -WILD < heads.min() <= heads.max() < WILD:
            wild = ~(np.abs(heads) < WILD)
            cause = f"The run diverged near {self._place(int(wild.argmax()))}, before {self._time(step)}."
            raise SolverError(Problem(cause, _CURE, subject=Subject("settings", "", "time_step")))

    def _still(self, step: int) -> Still:
        found = surge_and_cavities(self.work, self.waves.heads[step % len(self.waves.heads)])
        return Still(step * self.setup.grid.time_step, self.work.points.marks, *found)

    def _not_converged(self, station: int, step: int) -> SolverError:
        slot = self.work.layout.size + int(self.fittings.stations["first_node"][station])
        devices = [owner.device for owner in self.fittings.owners_at(station)]
        what = ", ".join(device.title() for device in devices) or "the joint"
        where = f"{what}, at {self._place(slot)}, at {self._time(step)}"
        cause = f"The run diverged, or failed to converge, at {where}."
        return SolverError(Problem(cause, _CURE, subject=devices[0].subject() if devices else None))

    def _place(self, slot: int) -> str:
        """For a grid point's slot; or, past the last of those, for one of the kernel's nodes."""
        points, graph, layout = self.work.points, self.setup.graph, self.work.layout
        point = np.argmax(layout.slot == slot)
        if slot >= layout.size:
            node = int(np.argsort(self.work.numbering.number)[slot - layout.size])
            if node < len(graph.nodes):
                return graph.place_of(node)
            point = points.ends[0][np.argmax(points.ends[1] == node)]
        return place(graph.model, points.marks.imag[point], int(points.marks.real[point]))

    def _time(self, step: int) -> str:
        return f"time {self.setup.model.settings.show(step * self.setup.grid.time_step, Dimension.TIME)}"

    def _check_history(self) -> None:
        if (values := (self.fittings.channels + 1) * self.setup.steps) > MAX_HISTORY_VALUES:
            cause = f"the histories would hold {values:,} values, and the limit is {MAX_HISTORY_VALUES:,}."
            cure = "Give a shorter Duration or a longer Time step, or remove some probes."
            raise SurgeError(self.setup.model.settings.problem("duration", cause, cure))

    def _recording(self) -> Recording:
        setup, waves = self.setup, self.waves
        rows = np.array([setup.steps - 1, setup.steps]) % len(waves.heads)
        last = waves.heads[rows], self.work.velocity(waves, setup.steps)
        return Recording(
            np.arange(setup.steps + 1, dtype=np.float64) * setup.grid.time_step,
            self.fittings.traces(self.history),
            build_envelope(self.work, self.survey, self.extremes, self.early, last),
            junction_heads(self.work, self.extremes),
            self.seconds,
            stills=self.stills,
            drainage=drainage(setup.graph, self.work.numbering.number, self.air, self.legs),
        )
