"""Fills the loop's arrays, and steps them through time."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise
from time import perf_counter

import numpy as np

from surgefuncs.errors import SolverError
from surgefuncs.model import Model, Pipe, Profile, Settings
from surgefuncs.model.devices import Inflow, Reservoir, Valve
from surgefuncs.model.profile import Floats
from surgefuncs.solver.coupled.loop import LINE, NODE, Coupled, march_coupled
from surgefuncs.solver.coupled.modes import HEAD
from surgefuncs.solver.coupled.outcome import Outcome, gauged_nodes
from surgefuncs.solver.coupled.setup import CoupledSetup, prepare_coupled
from surgefuncs.solver.devices.base import Part
from surgefuncs.solver.frames import Still, frames_of, steps_at
from surgefuncs.solver.kernel.compiling import Array
from surgefuncs.solver.kernel.step import WILD
from surgefuncs.solver.marks import marks
from surgefuncs.solver.results import LATE, VAPOUR_MARGIN, Result
from surgefuncs.units import Dimension

_UPDATES_BETWEEN_REPORTS = 4e6


def run_coupled(
    setup: CoupledSetup, progress: Callable[[float], None] | None = None, frames: Sequence[float] = ()
) -> Result:
    """Take every step. Step 0 is the steady state."""
    run, total, late = _arrays(setup), setup.steps + 1, int(LATE * setup.steps) + 1
    march_coupled(run, 0, 0)  # loads the compiled code, which is not solver time
    wanted, grid = steps_at(frames, setup.time_step, setup.steps), marks(0, setup.chainage)
    seconds, early, stills = 0.0, run.nodes, {}
    for first, reached in pairwise(sorted({0, late, total, *(step + 1 for step in wanted)})):
        seconds += _advance(setup, run, first, reached, progress)
        early = run.nodes.copy() if reached == late else early
        if (step := reached - 1) in wanted:
            still = Still(step * setup.time_step, grid, _surge(run, step), np.zeros(len(grid)))
            stills[still.time] = still
    result = Outcome(setup, run, early).result(seconds)
    return replace(result, frames=frames_of(stills, result.envelope, setup.model.settings))


def warm_up() -> None:
    """Compile the loop, by running a still pipe."""
    pipe = Pipe(diameter=0.1, wall=0.005, material="steel", friction_factor=0.02)
    devices = Reservoir(name="Tank", chainage=0, level=10), Inflow(name="End", chainage=100, flow=0)
    settings = Settings(duration=0.1, fluid_structure="free valve")
    run_coupled(prepare_coupled(Model(settings, Profile.of([0, 100], [0, 0], pipe), devices)))


def _advance(
    setup: CoupledSetup, run: Coupled, start: int, end: int, progress: Callable[[float], None] | None
) -> float:
    stride, seconds = max(1, int(_UPDATES_BETWEEN_REPORTS / len(run.nodes))), 0.0
    for first in range(start, end, stride):
        began, reached = perf_counter(), min(first + stride, end)
        march_coupled(run, first, reached)
        seconds += perf_counter() - began
        if not (np.isfinite(run.rings).all() and run.nodes["highest"].max() < WILD):
            cause = (
                f"the run diverged before {setup.closure.show(reached * setup.time_step, Dimension.TIME)}."
            )
            cure = "Try a shorter Time step, and check the flows. No results are given."
            raise SolverError(setup.closure.device.problem("", cause, cure))
        if progress is not None:
            progress(reached / (setup.steps + 1))
    return seconds


def _surge(run: Coupled, step: int) -> Floats:
    """The head above steady at each node, from the four waves that are there after a step."""
    slow, fast = run.nodes["age"], np.arange(len(run.nodes))
    ages = (slow, fast, slow[-1] - slow, fast[-1] - fast)
    waves = [ring[(step - age) % len(ring)] for ring, age in zip(run.rings, ages, strict=True)]
    return np.asarray(
        run.shapes[HEAD, 0] * (waves[0] + waves[2]) + run.shapes[HEAD, 1] * (waves[1] + waves[3])
    )


def _arrays(setup: CoupledSetup) -> Coupled:
    modes, settings, profile = setup.modes, setup.model.settings, setup.model.profile
    (part,) = setup.closure.parts(setup.steady, setup.time_step)
    nodes, gauges = np.zeros(setup.reaches + 1, NODE), gauged_nodes(setup)
    nodes["age"] = np.round(np.linspace(0, setup.slow_steps, setup.reaches + 1))
    elevation = np.interp(setup.chainage, profile.chainage, profile.elevation)
    nodes["boiling"] = elevation + settings.vapour_head + VAPOUR_MARGIN - setup.steady_head
    load_per_head = settings.specific_weight * profile.laid[0].area
    return Coupled(
        line=_line(setup, part),
        nodes=nodes,
        shapes=np.ascontiguousarray(modes.shapes),
        drag=np.ascontiguousarray(modes.drag),
        at_reservoir=np.ascontiguousarray(modes.at_reservoir()),
        at_valve=np.ascontiguousarray(modes.at_valve(load_per_head if setup.is_free else None)),
        tables=part.tables,
        rings=np.zeros((4, 1 << setup.slow_steps.bit_length())),
        gauges=np.array(gauges, np.int64),
        history=np.empty((len(gauges), 4, setup.steps + 1)),
        end_history=np.empty((2, setup.steps + 1)),
    )


def _line(setup: CoupledSetup, part: Part) -> Array:
    """The constants of the run. The end takes its law from its part in the classical solver."""
    line, friction, state = np.zeros(1, LINE), setup.classical.friction, part.state[0]
    line["time_step"], line["flow"], line["drop"] = setup.time_step, setup.steady.flow, setup.steady.drop
    line["linear"], line["quadratic"] = (each.sum() / setup.reaches for each in friction[:2])
    if isinstance(setup.closure.device, Valve):
        line["resistance"], line["least_resistance"] = state["resistance"], state["linear"]
        line["fixed"], line["moves"], line["areas"] = state["fixed"], state["moves"], state["areas"]
    else:
        line["moves"] = state["rows"]
    return line
