"""Where each node, pipe and grid point stands in the kernel's arrays."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from surgefuncs.model.profile import Floats
from surgefuncs.solver.assembly.points import Points
from surgefuncs.solver.kernel.compiling import Array
from surgefuncs.solver.kernel.records import ZONE
from surgefuncs.solver.marks import Indices

_CACHE_LINE = 8  # values
_GAP = 8  # slots between pipes that may be at different steps, since their waves slide


class Numbering(NamedTuple):
    """The nodes, zone by zone: first the plain ones, and then each station's, close together."""

    number: Indices  # the kernel's, for each of the grid's nodes
    zone: Indices  # of each of the kernel's nodes
    firsts: Indices  # of each station's nodes
    ends: Indices

    @classmethod
    def of(cls, zone: Indices, links: Iterable[tuple[int, int]], alone: Iterable[int]) -> Numbering:
        """For nodes in these zones that the links join, and others that must be stations by themselves."""
        around: dict[int, set[int]] = {node: set() for node in alone}
        for start, end in links:
            around.setdefault(start, set()).add(end)
            around.setdefault(end, set()).add(start)
        order = [node for node in range(len(zone)) if node not in around]
        roots, sizes, left = [], [], set(around)
        # Outwards from a node with few links, as Cuthill and McKee do, which keeps the band narrow.
        for root in sorted(around, key=lambda node: (zone[node], len(around[node] - {node}), node)):
            if root in left:
                left.remove(root)
                station = [root]
                for node in station:
                    station += sorted(around[node] & left)
                    left -= around[node]
                order += station
                roots.append(root)
                sizes.append(len(station))
        by_zone = np.array(order)[zone[order].argsort(kind="stable")]
        number = by_zone.argsort()
        return cls(number, zone[by_zone], number[roots], number[roots] + sizes)


class Layout(NamedTuple):
    """The pipes, belt by belt. A pipe's *belt* is the sum of its two nodes' zones."""

    elastic: Indices  # the grid pipe of each of the kernel's pipes
    belt: Indices  # of each of those
    number: Indices  # the kernel's, for each grid pipe; -1 for a rigid one
    slot: Indices  # of each grid point
    size: int  # slots

    @classmethod
    def of(cls, points: Points, zone: Indices, reaches: Indices) -> Layout:
        """For nodes in these zones."""
        belt = zone[points.start_node] + zone[points.end_node]
        order, shift, number = belt.argsort(kind="stable"), np.empty_like(belt), np.full_like(belt, -1)
        ends = (points.last - points.first + 1)[order].cumsum() + _GAP * belt[order]
        shift[order] = ends - 1 - points.last[order]
        elastic = order[reaches[order] > 0]
        number[elastic] = np.arange(len(elastic))
        slot = np.arange(len(points.pipe)) + shift[points.pipe]
        return cls(elastic, belt[elastic], number, slot, int(ends[-1]))

    def spread(self, values: Floats, before: int = 0, after: int = 0) -> Floats:
        """A quantity of the grid points in their slots, with some room at either end."""
        room = np.zeros(before + self.size + after)
        room[before:][self.slot] = values
        return room


def zone_records(
    numbering: Numbering, layout: Layout, elements: Array, gauges: Array, memories: Array, pockets: Array
) -> tuple[Array, Array]:
    """The share of everything that each zone steps; and the gauges, in the order of those.

    A pipe is swept in the first of its zones, and is reflected and read in the last.
    """
    zone, last = numbering.zone, (layout.belt + 1) // 2
    owners = np.array(
        [
            last[pipe] if pipe >= 0 else zone[before - layout.size]
            for pipe, before in gauges[["pipe", "before"]].tolist()
        ],
        np.intp,
    )
    zones = np.zeros(zone[-1] + 1, ZONE)
    numbers = np.arange(len(zones) + 1)
    for name, own in (
        ("node", zone),
        ("station", zone[numbering.firsts]),
        ("element", zone[elements["node"]]),
        ("swept", layout.belt // 2),
        ("reflected", last),
        ("gauge", np.sort(owners)),
        ("memory", last[memories["pipe"]]),
    ):
        bounds = own.searchsorted(numbers)
        zones[f"first_{name}"], zones[f"end_{name}"] = bounds[:-1], bounds[1:]
    zones["end_plain"] = np.minimum(
        zones["end_node"], np.append(numbering.firsts, len(zone))[zones["first_station"]]
    )
    zones["has_air"][zone[pockets["node"]]] = 1
    return zones, gauges[owners.argsort(kind="stable")]


def aligned_rows(*rows: Floats, first: int = 1) -> Floats:
    """Rows of one length, padded so that the value at ``first`` in each starts a cache line.

    The first pipe's sweep begins at the second value.
    """
    length = len(rows[0])
    width = -(-length // _CACHE_LINE) * _CACHE_LINE
    room = np.zeros(len(rows) * width + _CACHE_LINE)
    start = (-room.ctypes.data // room.itemsize - first) % _CACHE_LINE
    table = room[start : start + len(rows) * width].reshape(len(rows), width)
    table[:, :length] = rows
    return table
