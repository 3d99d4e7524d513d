"""Cuts a large network into zones, so that each pipe joins nodes in one zone or in two neighbouring ones."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from surgefuncs.solver.assembly.points import Points
from surgefuncs.solver.graph.legs import legs_at, vented_nodes
from surgefuncs.solver.marks import Indices
from surgefuncs.solver.setup import Setup
from surgefuncs.solver.steady.parts import joined

ONE_ZONE = 50_000  # grid points: up to this many, the whole network stays in the processor's cache
ZONE_POINTS = 4_000


def zones_of_nodes(setup: Setup, points: Points, links: list[tuple[int, int]]) -> Indices:
    """Zones are rings around a node at the network's edge. Linked nodes share one, as does all the air."""
    if len(points.head) <= ONE_ZONE:
        return np.zeros(len(points.node_head), np.intp)
    together = [*links, *pairwise(_within_reach_of_air(setup, points))]
    group = np.unique(joined(len(points.node_head), together), return_inverse=True)[1]
    starts, ends = group[points.start_node], group[points.end_node]
    ring = _rings(int(group.max()) + 1, starts, ends)
    sizes = np.bincount(np.minimum(ring[starts], ring[ends]), points.last - points.first + 1, ring.max() + 1)
    zone = np.unique((sizes.cumsum() - sizes) // ZONE_POINTS, return_inverse=True)[1]
    return np.asarray(zone[ring[group]])


def _within_reach_of_air(setup: Setup, points: Points) -> list[int]:
    vented = vented_nodes(setup.graph)
    links = [way.link for node in vented for leg in legs_at(setup.graph, node) for way in leg.ways]
    own = np.isin(setup.grid.link, links)
    return [*vented, *points.start_node[own].tolist(), *points.end_node[own].tolist()]


def _rings(count: int, starts: Indices, ends: Indices) -> Indices:
    """How many joins each thing is from the edge of its part. The farthest from any one is at an edge."""
    from scipy.sparse import coo_matrix, csgraph

    joins = coo_matrix((np.ones(len(starts)), (starts, ends)), (count, count)).tocsr()
    part, ring = csgraph.connected_components(joins, directed=False)[1], np.zeros(count)
    for _ in range(2):
        farthest = np.argsort(-ring, kind="stable")
        edges = farthest[np.unique(part[farthest], return_index=True)[1]]
        ring = csgraph.dijkstra(joins, directed=False, indices=edges, unweighted=True, min_only=True)
    return ring.astype(np.intp)
