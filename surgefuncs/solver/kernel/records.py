"""The records and arrays that the time loop works on.

Here a *pipe* is a run of equal reaches between two *nodes*, with *grid points* of its own at both ends. An
*element* is a device's part in the flow: a tapping on one node, or a link between two. Nodes that such links
join make a *station*, and are solved together. A *plain* node has only pipes and a demand.
A *zone* is a part of the network that takes a step at one time. Most models are a single zone.

A *pocket* is the air at a node with air valves. It spreads along the *legs* of pipe there, and in each a
*front* parts it from the liquid. The reaches behind a front are *dry*, and the pipe then ends at the front.
"""

from typing import Any, NamedTuple

import numpy as np

from surgefuncs.solver.kernel.compiling import Array

SLACK = 256  # steps for which the waves can slide along their arrays
READINGS = 4


def record(floats: str, integers: str = "", *arrays: tuple[str, int], counts: str = "") -> np.dtype[Any]:
    """A record type from the names of its fields. ``counts`` are unsigned, and so quicker as indices."""
    fields: list[Any] = [(name, np.float64) for name in floats.split()]
    fields += [(name, np.int64) for name in integers.split()]
    fields += [(name, np.uint32) for name in counts.split()]
    return np.dtype(fields + [(name, np.float64, (size,)) for name, size in arrays], align=True)


# A flow q times the impedance B is a head. One reach loses B·q·(linear + quadratic·|B·q|).
# At a front, the head is less than its node's by a `drop`.
# A probe, a memory or the air reads the heads along a pipe that is `watched`.
PIPE = record(
    "impedance admittance linear quadratic gas at_start at_end start_drop end_drop",
    counts="first last start_node end_node has_gas dry watched",
)

# `pressure` is the head above `datum`, the level of vapour pressure, since a cavity needs all its digits.
# A demand is a fixed `draw`, or the flow q that the head above `elevation` drives: q·(linear + orifice·q).
NODE = record(
    "head datum pressure gas admittance storage drive outflow draw elevation linear orifice "
    "stiffness move origin target",
    "fixed",
    ("cavity", 2),
)

# A device's law reads the heads and sets `flow` and `slope`, which is d(flow)/d(head). A tapping's `beyond`
# is its own node. An air valve has a `pocket`, and sets `air_flow` into that and `air_slope` instead.
ELEMENT = record(
    "head downstream_head flow slope time next_time time_step supply air_flow air_slope air_volume",
    "node beyond state tables flow_law advance_law channel readings_kept pocket",
    ("readings", READINGS),
)

# No link of a station joins nodes that are more than `width` apart.
STATION = record("", "first_node end_node first_element end_element first_pocket end_pocket width")

# An amount of air is its absolute head times its volume. Air that is in no leg is `loose`, at the valve.
# `passed` is the room made in a step by liquid that ran on to another pocket.
POCKET = record(
    "air volume new_air new_volume passed flow rate slope surplus most_loose elevation vacuum time_step",
    "node valves first_front end_front open",
)

# It lies `volume` along its leg, at the height `level`, and liquid flows away from it into the column.
# A leg between two air valves has an `other` front, and may be `empty`. Liquid then gathers at its `sag`.
# `passed` is its part of its pocket's. `crept` is the pipe that it has filled at under a `brisk` flow.
FRONT = record(
    "volume level head flow mean_flow spill passed admittance capacity sag most brisk crept",
    "pocket node other first_reach reaches first_level levels dry empty",
)

# A reach of a leg, from the valve outwards: its near `point`, the `step` to its far one, and the `volume`
# before it. `node` is the one at that point, if any, and `near` is the same, or the one on the valve's
# side of an open valve that loses q·(linear + resistance·|q|). One more row ends each leg.
REACH = record("volume elevation linear resistance", "pipe point step node near")

# A probe, `weight` of the way between two heads. Its flow is a pipe's, a rigid pipe's element's, or a demand.
GAUGE = record("weight", "before after pipe element node channel")

# A convolution along one pipe. Its blocks start at `offset` in the fading array.
MEMORY = record("at_once", "pipe first points of_flow first_term terms offset")

# Its nodes are plain up to `end_plain`. All the air is in one zone.
ZONE = record(
    "",
    "first_node end_plain end_node first_station end_station first_element end_element first_swept "
    "end_swept first_reflected end_reflected first_gauge end_gauge first_memory end_memory has_air",
)


class Network(NamedTuple):
    """What joins what, with the state of nodes and devices."""

    zones: Array
    pipes: Array
    nodes: Array
    elements: Array
    stations: Array
    gauges: Array
    memories: Array
    terms: Array  # a decay and a gain in each row
    band: Array  # room for the largest station's matrix


class Air(NamedTuple):
    """The air in the line."""

    pockets: Array
    fronts: Array
    reaches: Array
    levels: Array  # for each front, pairs of a volume and the pipe's level there


class Waves(NamedTuple):
    """The state at every point."""

    forward: Array  # H + B·Q
    backward: Array  # H − B·Q
    heads: Array  # one row for even steps and one for odd; after those of the points come those of the nodes
    cavities: Array  # the same two rows, which are the two halves of the staggered grid
    vapour: Array  # the head at which the liquid boils
    fading: Array


class Liquid(NamedTuple):
    """The pipes, nodes and grid points at this step."""

    pipes: Array
    nodes: Array
    forward: Array
    backward: Array
    heads: Array
    cavities: Array
    vapour: Array


class Extremes(NamedTuple):
    """The highest and lowest head at every point and node, and the step of each."""

    highest: Array
    lowest: Array
    highest_step: Array
    lowest_step: Array
