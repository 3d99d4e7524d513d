"""Everything that is worked out before the first step: graph, steady state, friction and grid."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from surgefuncs.collector import paused_collector
from surgefuncs.errors import SurgeError
from surgefuncs.model import Model
from surgefuncs.model.limits import MAX_NODE_UPDATES, MAX_NODES
from surgefuncs.model.profile import Floats
from surgefuncs.solver.devices.base import Stage
from surgefuncs.solver.graph.building import build_graph
from surgefuncs.solver.graph.graph import Graph
from surgefuncs.solver.graph.paths import crossing_time
from surgefuncs.solver.grid.changes import grid_warnings
from surgefuncs.solver.grid.damping import ROUGH, UNSTABLE, Damping
from surgefuncs.solver.grid.grid import Grid
from surgefuncs.solver.grid.slams import viscous_legs
from surgefuncs.solver.grid.time_step import automatic_step
from surgefuncs.solver.results import Stats
from surgefuncs.solver.steady.checks import review
from surgefuncs.solver.steady.friction import Friction, fit_friction
from surgefuncs.solver.steady.state import SteadyState, solve_steady
from surgefuncs.units import Dimension


@dataclass(frozen=True, eq=False)
class Setup:
    """A model that is ready to be stepped."""

    model: Model
    steady: SteadyState
    friction: Friction
    damping: Damping
    grid: Grid
    steps: int
    warnings: list[str]
    refine: int = 1
    frames: tuple[float, ...] = ()  # the times of the stills that are wanted

    @property
    def graph(self) -> Graph:
        """Its nodes and links."""
        return self.steady.graph

    @property
    def period(self) -> float:
        """4L/a, from one end of the model to the other."""
        return 4 * self.damping.crossing

    @cached_property
    def viscous_legs(self) -> set[int]:
        """The pipe links that get unsteady friction though the rest doesn't."""
        return viscous_legs(self.graph, self.damping.crossing)

    def on_grid(self, time_step: float, duration: float) -> Setup:
        """The same start, for a run with another step and length."""
        return replace(
            self, grid=Grid.of(self.steady, self.damping, time_step), steps=_steps(duration, time_step)
        )

    def stats(self, seconds: float = 0.0) -> Stats:
        """The size of the run."""
        return Stats(int(self.grid.spans.sum()) + 1, self.steps, self.grid.time_step, seconds)


@paused_collector()
def prepare(model: Model, refine: int = 1) -> Setup:
    """Solve the steady state and lay the grid, or say why that can't be done."""
    settings, graph = model.settings, build_graph(model)
    steady = solve_steady(graph, Stage.INITIAL)
    later = _later_flows(steady)
    problems, cautions = review(steady)
    if problems:
        raise SurgeError(*problems)
    friction = fit_friction(graph.pipes, steady.pipe_flows, *later)
    damping = Damping.of(graph, friction, crossing_time(graph))
    time_step = (settings.time_step or automatic_step(steady, damping)) / refine
    steps = _steps(settings.end_time, time_step)
    _check_size(model, float(graph.travel.sum()) / time_step, steps)
    grid = Grid.of(steady, damping, time_step)
    warnings = [
        *graph.warnings,
        *cautions,
        *grid_warnings(model, grid),
        *_check_step(model, time_step, damping),
    ]
    return Setup(model, steady, friction, damping, grid, steps, warnings, refine)


def _steps(duration: float, time_step: float) -> int:
    return max(2, math.ceil(duration / time_step - 1e-6))


def _later_flows(steady: SteadyState) -> list[Floats]:
    """The steady flows at the widest and final stages, where anything depends on them and they exist."""
    graph, flows = steady.graph, [steady.pipe_flows] * 2
    if not any(each.moves for each in graph.behaviours.values()):
        return flows
    # A valve that starts shut and is sized by its Flow can't do without the widest stage.
    if any(each.is_sized_at(Stage.WIDEST) for each in graph.behaviours.values()):
        flows[0] = solve_steady(graph, Stage.WIDEST, steady).pipe_flows
    elif not steady.pipe_flows.all() and any(each.widens for each in graph.behaviours.values()):
        with suppress(SurgeError):
            flows[0] = solve_steady(graph, Stage.WIDEST, steady).pipe_flows
    if not graph.pipes.fixed_friction:
        with suppress(SurgeError):
            flows[1] = solve_steady(graph, Stage.FINAL, steady).pipe_flows
    return flows


def _check_size(model: Model, nodes: float, steps: int) -> None:
    settings = model.settings
    field = "duration" if settings.time_step is None else "time_step"
    if nodes > MAX_NODES:
        cause = f"this grid would have {nodes:,.0f} nodes, and the limit is {MAX_NODES:,}."
        raise SurgeError(settings.problem("time_step", cause, "Give a longer Time step."))
    if nodes * steps > MAX_NODE_UPDATES:
        cause = (
            f"{nodes:,.0f} nodes for {steps:,} steps is past the limit of {MAX_NODE_UPDATES:,} node updates."
        )
        raise SurgeError(settings.problem(field, cause, "Give a shorter Duration or a longer Time step."))


def _check_step(model: Model, step: float, damping: Damping) -> list[str]:
    settings = model.settings
    if step > (1 + 1e-9) * damping.crossing:
        crossing = settings.show(damping.crossing, Dimension.TIME)
        cause = f"Time step is longer than a wave takes to cross the whole line, {crossing}."
        raise SurgeError(settings.problem("time_step", cause, "Leave it blank."))
    if not (rough := damping.beyond(ROUGH, step)):
        return []
    cure = f"Leave it blank, or keep it under {settings.show(damping.longest_step(step), Dimension.TIME)}."
    if unstable := damping.beyond(UNSTABLE, step):
        cause = f"Time step is so long for this line's {unstable} that the run would diverge."
        raise SurgeError(settings.problem("time_step", cause, cure))
    return [f"Time step is long for this line's {rough}, and the results are rough. {cure}"]
