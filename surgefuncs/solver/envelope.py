"""Turns the extremes at the grid's points into the envelope at those and at the survey's."""

from __future__ import annotations

import numpy as np

from surgefuncs.model.profile import Floats
from surgefuncs.solver.assembly.pipework import Pipework
from surgefuncs.solver.assembly.survey import Survey
from surgefuncs.solver.kernel.records import Extremes
from surgefuncs.solver.marks import Indices, Marks
from surgefuncs.solver.results import VAPOUR_MARGIN, Envelope, JunctionHeads

_SAME = 1e-6  # m


def build_envelope(
    work: Pipework, survey: Survey, extremes: Extremes, early: Extremes, last: tuple[Floats, Floats]
) -> Envelope:
    """The envelope of a finished run. ``early`` holds the extremes as they stood part of the way through.

    ``last`` is the heads at the last two steps, each of which has half of any cavity, and the velocities.
    """
    points, grid, settings = work.points, work.setup.grid, work.setup.model.settings
    ends, nodes = points.ends
    slots, gas = _slots(work), _gas(work)
    kept = np.ones(len(slots), dtype=bool)  # where two grid pipes of a line share a node, it stands once
    same_line = grid.starts.real[1:] == grid.starts.real[:-1]
    kept[points.last[:-1]] = ~(same_line & (points.end_node[:-1] == points.start_node[1:]))
    order = np.concatenate([np.flatnonzero(kept), len(slots) + np.arange(len(survey.head))])
    at = np.concatenate([points.marks, survey.marks])
    order = order[np.argsort(at[order], kind="stable")] if len(survey.head) else order
    floor = survey.elevation + (settings.vapour_head if settings.cavitation == "on" else -np.inf)

    def merged(on_grid: Floats, surveyed: Floats | None = None) -> Floats:
        if not len(survey.head):
            return np.asarray(on_grid[order])
        both: Floats = np.concatenate([on_grid, on_grid[survey.nearest] if surveyed is None else surveyed])
        return np.asarray(both[order])

    def highest(heads: Floats) -> Floats:
        return merged(heads, survey.head + survey.between(heads - points.head, points))

    def lowest(heads: Floats) -> Floats:
        drop = points.head - heads
        between = survey.between(drop, points)
        # A summit's cavity forms at the nearest grid point, so the summit follows that one.
        between = np.where(survey.summits, np.maximum(between, drop[survey.nearest]), between)
        return merged(heads, np.maximum(survey.head - between, np.where(floor < survey.head, floor, -np.inf)))

    def times(steps: Floats, heads: Floats, sign: float) -> Floats:
        change = sign * (heads - points.head)
        governing = survey.before + (change[survey.before + 1] > change[survey.before])
        return merged(steps, steps[governing]) * grid.time_step

    volume = work.reach_volume[points.pipe]
    volume[ends] = points.at_nodes(volume, np.maximum, 0.0)[nodes]
    junction = np.zeros(len(slots))
    junction[ends] = np.where(nodes < len(work.setup.model.network.junctions), nodes + 1, 0)
    top, bottom, top_step, bottom_step = (each[slots] for each in extremes)
    nothing, cavity, last_heads = (
        np.zeros(len(survey.head)),
        _cavities(gas, bottom - work.vapour),
        last[0][:, slots],
    )
    return Envelope(
        chainage=at.imag[order],
        elevation=merged(points.elevation, survey.elevation),
        steady_head=merged(points.head, survey.head),
        max_head=highest(top),
        min_head=lowest(bottom),
        max_time=times(top_step, top, 1.0),
        min_time=times(bottom_step, bottom, -1.0),
        max_cavity=merged(cavity, nothing),
        cavity_share=merged(cavity / volume, nothing),
        final_cavity=merged(_cavities(gas, last_heads - work.vapour).sum(axis=0) / 2, nothing),
        rating=_ratings(work, at, kept)[order],
        early_max_head=highest(early.highest[slots]),
        early_min_head=lowest(early.lowest[slots]),
        final_head=merged(last_heads[-1], survey.head + (last_heads[-1] - points.head)[survey.nearest]),
        final_velocity=merged(last[1]),
        steady_velocity=merged(
            (work.setup.steady.pipe_flows / grid.pipes.area)[grid.main_pipes][points.pipe]
        ),
        line=at.real[order].astype(np.intp),
        junction=merged(junction, nothing).astype(np.intp),
    )


def junction_heads(work: Pipework, extremes: Extremes) -> JunctionHeads:
    """The extremes at the junctions, some of which may have no pipe."""
    count, step = len(work.setup.model.network.junctions), work.setup.grid.time_step
    top, bottom, top_step, bottom_step = (
        each[work.layout.size + work.numbering.number[:count]] for each in extremes
    )
    return JunctionHeads(work.points.node_head[:count], top, bottom, top_step * step, bottom_step * step)


def surge_and_cavities(work: Pipework, heads: Floats) -> tuple[Floats, Floats]:
    """At each grid point, from the kernel's heads at one step: the rise above steady, and any cavity."""
    own = heads[_slots(work)]
    return own - work.points.head, _cavities(_gas(work), own - work.vapour)


def _slots(work: Pipework) -> Indices:
    """Where each grid point's head is in the kernel's arrays: a pipe's end has its node's."""
    ends, nodes = work.points.ends
    slots = work.layout.slot.copy()
    slots[ends] = work.layout.size + work.numbering.number[nodes]
    return slots


def _gas(work: Pipework) -> Floats:
    ends, nodes = work.points.ends
    gas = work.reach_gas[work.points.pipe]
    gas[ends] = work.node_gas[nodes]
    return gas


def _cavities(gas: Floats, pressure: Floats) -> Floats:
    """By the gas law, where the head is at vapour pressure; the trace of gas elsewhere is no cavity."""
    return np.where(pressure <= VAPOUR_MARGIN, gas / np.maximum(pressure, 1e-12), 0.0)


def _ratings(work: Pipework, at: Marks, kept: np.typing.NDArray[np.bool_]) -> Floats:
    """The lower of two ratings at a joint, unless a valve or pump there keeps the two pipes apart."""
    pipes, points = work.setup.grid.pipes, work.points

    def rating(shift: float) -> Floats:
        found: Indices = np.searchsorted(pipes.marks, at + 1j * shift) - 1
        return np.asarray(pipes.rating[found + ((found < 0) | (pipes.line[found] != at.real))])

    before, after = rating(-_SAME), rating(_SAME)
    found, apart = np.fmin(before, after), kept[points.last[:-1]]
    found[points.last[:-1][apart]], found[points.first[1:][apart]] = (
        before[points.last[:-1][apart]],
        after[points.first[1:][apart]],
    )
    return np.asarray(found)
