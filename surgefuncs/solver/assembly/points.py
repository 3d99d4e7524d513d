"""Where the grid's points and nodes lie, and their steady state."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from surgefuncs.model.profile import Floats
from surgefuncs.solver.marks import Indices, Marks, interpolate, marks
from surgefuncs.solver.setup import Setup
from surgefuncs.solver.steady.drained import is_dry


@dataclass(frozen=True, eq=False)
class Points:
    """Every grid point in order. Each grid pipe has its own, from ``first`` to ``last``.

    The grid's nodes are the graph's, and then one wherever two grid pipes meet within a link.
    """

    marks: Marks
    elevation: Floats
    head: Floats
    grade: Floats  # the liquid's head, carried on through any dry length
    pipe: Indices  # the grid pipe of each point
    first: Indices
    last: Indices
    start_node: Indices  # of each grid pipe
    end_node: Indices
    node_head: Floats

    @classmethod
    def of(cls, setup: Setup) -> Points:
        """The points of a run."""
        grid, graph, steady = setup.grid, setup.graph, setup.steady
        inner = np.flatnonzero(grid.link[1:] == grid.link[:-1])
        start_node, end_node = graph.starts[grid.link], graph.ends[grid.link]
        end_node[inner] = start_node[inner + 1] = len(graph.nodes) + np.arange(len(inner))
        node_head = np.concatenate([steady.heads, steady.grade_line(grid.starts[inner + 1])])
        at_start, at_end = (each[grid.link] for each in steady.end_heads)
        at_end[inner] = at_start[inner + 1] = steady.liquid_grade(grid.starts[inner + 1])
        reaches = grid.spans
        last = (reaches + 1).cumsum() - 1
        first, pipe = last - reaches, np.repeat(np.arange(len(reaches)), reaches + 1)
        share = (np.arange(len(pipe)) - first[pipe]) / reaches[pipe]

        def between(starts: Floats, ends: Floats) -> Floats:
            values: Floats = starts[pipe] + share * (ends - starts)[pipe]
            values[last] = ends
            return values

        at = marks(grid.starts.real[pipe], between(grid.starts.imag, grid.ends))
        elevation, grade = interpolate(at, *graph.survey), between(at_start, at_end)
        head = np.where(is_dry(steady.dry_lengths, grid.link[pipe], at.imag), elevation, grade)
        head[first], head[last] = node_head[start_node], node_head[end_node]
        return cls(at, elevation, head, grade, pipe, first, last, start_node, end_node, node_head)

    @cached_property
    def ends(self) -> tuple[Indices, Indices]:
        """The points at the ends of the grid pipes, and the node of each."""
        return np.concatenate([self.first, self.last]), np.concatenate([self.start_node, self.end_node])

    def at_nodes(self, values: Floats, combine: np.ufunc, otherwise: float) -> Floats:
        """A quantity of the points, combined over those at each node."""
        points, nodes = self.ends
        found = np.full(len(self.node_head), otherwise)
        combine.at(found, nodes, values[points])
        return found

    def locate(self, at: Marks, *, upstream: bool = False) -> tuple[Indices, Floats]:
        """The point before each mark, and the share of the way from it to the next."""
        before = np.searchsorted(self.marks, at, "left" if upstream else "right") - 1
        before = np.where((before < 0) | (self.marks.real[before] != at.real), before + 1, before)
        before = before - (before == self.last[self.pipe[before]])
        chainage = self.marks.imag
        return before, (at.imag - chainage[before]) / (chainage[before + 1] - chainage[before])
