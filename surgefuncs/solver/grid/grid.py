"""The finished grid: pipes of equal reaches, or rigid ones, in order of line and chainage."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from surgefuncs.model.profile import Floats
from surgefuncs.solver.graph.legs import vented_nodes
from surgefuncs.solver.graph.pipes import Pipes
from surgefuncs.solver.grid.damping import Damping
from surgefuncs.solver.grid.marching import fit_runs
from surgefuncs.solver.grid.rounding import Series, divide, share_reaches
from surgefuncs.solver.marks import Indices, Marks, marks, merged
from surgefuncs.solver.steady.state import SteadyState


@dataclass(frozen=True, eq=False)
class Grid:
    """Grid pipe i runs from the mark ``starts[i]`` to the chainage ``ends[i]``."""

    pipes: Pipes  # the model's
    time_step: float
    series: Series
    series_reaches: Indices
    starts: Marks
    ends: Floats
    reaches: Indices  # nil where it is rigid

    @classmethod
    def of(cls, steady: SteadyState, damping: Damping, time_step: float) -> Grid:
        """The grid for a time step."""
        pipes = steady.graph.pipes
        series = divide(pipes, time_step)
        counts = share_reaches(steady, series, time_step)
        if for_air := _links_for_air(steady):
            counts = np.maximum(counts, np.isin(pipes.link[series.first], for_air))
        counts[damping.throttles(time_step)[series.first]] = 0
        starts, ends, reaches = pipes.marks[series.first], pipes.end[series.end - 1], counts
        if len(several := np.flatnonzero((series.end - series.first > 1) & (counts > 1))):
            runs = [
                fit_runs(pipes, series.first[i], series.end[i], counts[i], series.travel[i])
                for i in several.tolist()
            ]
            sizes = np.ones(len(counts), np.intp)
            sizes[several] = [len(each) for each in runs]
            starts, ends, reaches = starts.repeat(sizes), ends.repeat(sizes), reaches.repeat(sizes)
            for first, own in zip((sizes.cumsum() - sizes)[several].tolist(), runs, strict=True):
                within = slice(first, first + len(own))
                ends[within], reaches[within] = [run.end for run in own], [round(run.reaches) for run in own]
                starts.imag[within][1:] = ends[within][:-1]
        return cls(pipes, time_step, series, counts, starts, ends, reaches)

    @cached_property
    def spans(self) -> Indices:
        """The spaces between each one's grid points: its reaches, or one if it is rigid."""
        return np.maximum(self.reaches, 1)

    @cached_property
    def overlaps(self) -> tuple[Indices, Indices, Floats]:
        """Wherever a grid pipe and one of the model's coincide: those two, and the share of the model's."""
        pipes, cuts = self.pipes, merged(self.pipes.marks, self.starts)
        own, whole = (np.searchsorted(each, cuts, "right") - 1 for each in (self.starts, pipes.marks))
        return own, whole, (np.minimum(self.ends[own], pipes.end[whole]) - cuts.imag) / pipes.length[whole]

    def total(self, of_pipes: Floats) -> Floats:
        """A quantity that the model's pipes have, summed over each grid pipe."""
        own, whole, share = self.overlaps
        return np.bincount(own, of_pipes[whole] * share, len(self.reaches)).astype(float)

    @cached_property
    def inertia(self) -> Floats:
        """Of each grid pipe."""
        return self.total(self.pipes.inertia)

    @cached_property
    def storage(self) -> Floats:
        """Of each grid pipe."""
        return self.total(self.pipes.storage)

    @cached_property
    def main_pipes(self) -> Indices:
        """The model's pipe at the middle of each."""
        middle = marks(self.starts.real, (self.starts.imag + self.ends) / 2)
        return np.searchsorted(self.pipes.marks, middle, "right") - 1

    @cached_property
    def link(self) -> Indices:
        """The pipe link that each is in."""
        return self.pipes.link[self.main_pipes]


def _links_for_air(steady: SteadyState) -> list[int]:
    """Those that can't be rigid, as air starts in them or can pass from one air valve to the next."""
    graph = steady.graph
    vented = set(vented_nodes(graph))
    dry = [way.link for each in steady.dry_lengths for way in each.leg.ways if way.distance < each.length]
    return dry + [link for node in vented for link, far in graph.pipes_at[node] if far in vented]
