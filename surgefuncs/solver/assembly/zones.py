"""Cuts a large network into zones, so that each pipe joins nodes in one zone or in two neighbouring ones."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from surgefuncs.solver.assembly.points import Points
from surgefuncs.solver.marks import Indices

ONE_ZONE = 50_000  # grid points: up to this many, the whole network stays in the processor's cache
ZONE_POINTS = 4_000


def zones_of_nodes(points: Points, together: Iterable[tuple[int, int]]) -> Indices:
    """Zones are rings around a node at the network's edge. Each pair that is ``together`` shares one."""
    if len(points.head) <= ONE_ZONE:
        return np.zeros(len(points.node_head), np.intp)
    group = _parts(len(points.node_head), *np.array([*together], np.intp).reshape(-1, 2).T)
    starts, ends = group[points.start_node], group[points.end_node]
    ring = _rings(int(group.max()) + 1, starts, ends)
    sizes = np.bincount(np.minimum(ring[starts], ring[ends]), points.last - points.first + 1, ring.max() + 1)
    zone = np.unique((sizes.cumsum() - sizes) // ZONE_POINTS, return_inverse=True)[1]
    return np.asarray(zone[ring[group]])


def _parts(count: int, starts: Indices, ends: Indices) -> Indices:
    """The connected part that each of so many things is in."""
    from scipy.sparse import coo_matrix, csgraph

    joins = coo_matrix((np.ones(len(starts)), (starts, ends)), (count, count))
    return np.asarray(csgraph.connected_components(joins, directed=False)[1], np.intp)


def _rings(count: int, starts: Indices, ends: Indices) -> Indices:
    """How many joins each thing is from the edge of its part. The farthest from any one is at an edge."""
    from scipy.sparse import coo_matrix, csgraph

    joins = coo_matrix((np.ones(len(starts)), (starts, ends)), (count, count)).tocsr()
    part, ring = _parts(count, starts, ends), np.zeros(count)
    for _ in range(2):
        farthest = np.argsort(-ring, kind="stable")
        edges = farthest[np.unique(part[farthest], return_index=True)[1]]
        ring = csgraph.dijkstra(joins, directed=False, indices=edges, unweighted=True, min_only=True)
    return ring.astype(np.intp)
