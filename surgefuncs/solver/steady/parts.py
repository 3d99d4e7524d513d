"""Finds the parts of a network that shut links cut off from every level."""

from collections.abc import Iterable

import numpy as np

from surgefuncs.model.profile import Floats
from surgefuncs.solver.steady.equations import Equations, ShutIn
from surgefuncs.solver.steady.passage import Holds, State


def joined(count: int, pairs: Iterable[tuple[int, int]]) -> list[int]:
    """For each of so many things, the lowest one that a chain of pairs joins it to."""
    leader = list(range(count))

    def find(each: int) -> int:
        while leader[each] != each:
            leader[each] = leader[leader[each]]
            each = leader[each]
        return each

    for one, other in pairs:
        one, other = find(one), find(other)
        leader[max(one, other)] = min(one, other)
    return [find(each) for each in range(count)]


class Parts:
    """The nodes that pipes join, and how the passages join those in turn."""

    def __init__(self, equations: Equations) -> None:
        self._equations, pipes = equations, slice(len(equations.pipe_flows))
        by_pipes = zip(equations.starts[pipes].tolist(), equations.ends[pipes].tolist(), strict=True)
        numbers: dict[int, int] = {}
        zone = [numbers.setdefault(each, len(numbers)) for each in joined(len(equations.levels), by_pipes)]
        self._count, self._zone = len(numbers), np.array(zone)
        self._sides = [(zone[start], zone[end]) for start, end in equations.passage_ends]
        self._with_levels = set(self._zone[~np.isnan(equations.levels)].tolist())
        self._floating: list[tuple[list[int], list[int], list[int], float]] = []

    def regroup(self, states: list[State]) -> set[int]:
        """Find the shut-in parts for these states, and give their nodes."""
        passages, sides = self._equations.passages, self._sides
        is_open = [
            each.law is not None and state is State.OPEN for each, state in zip(passages, states, strict=True)
        ]
        part = joined(self._count, (pair for pair, own in zip(sides, is_open, strict=True) if own))
        held = {part[zone] for zone in self._with_levels}
        for passage, state, (start, end) in zip(passages, states, sides, strict=True):
            if state is State.REGULATING and passage.holds is not Holds.FLOW:
                held.add(part[start if passage.holds is Holds.UPSTREAM_HEAD else end])
        self._floating = []
        if not (floating := set(part) - held):
            return set()
        pairs, of_node = [(part[start], part[end]) for start, end in sides], np.array(part)[self._zone]
        cluster = joined(self._count, (pair for pair in pairs if held.isdisjoint(pair)))
        for own in sorted(floating):
            nodes = np.flatnonzero(of_node == own)
            holders = [index for index, (start, end) in enumerate(pairs) if (start == own) != (end == own)]
            beyond = [
                ends[side]
                for pair, ends in zip(pairs, self._equations.passage_ends, strict=True)
                for side in (0, 1)
                if pair[side] in held and cluster[pair[1 - side]] == cluster[own]
            ]
            self._floating.append(
                (nodes.tolist(), holders, beyond, float(self._equations.draws[nodes].sum()))
            )
        return {node for nodes, *_ in self._floating for node in nodes}

    def shut_in(self, heads: Floats, passage_flows: Floats) -> list[ShutIn]:
        """Each shut-in part, as these heads and flows leave it."""
        found, ends, passages = [], self._equations.passage_ends, self._equations.passages
        for nodes, holders, beyond, drawn in self._floating:
            inflow = sum(passage_flows[each] * (1 if ends[each][1] in nodes else -1) for each in holders)
            reduced = [
                min(float(heads[ends[each][0]]), passages[each].target)
                for each in holders
                if passages[each].holds is Holds.DOWNSTREAM_HEAD and ends[each][0] in beyond
            ]
            found.append(ShutIn(nodes, holders, heads[beyond].tolist(), float(inflow - drawn), reduced))
        return found
