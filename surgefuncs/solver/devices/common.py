"""Arithmetic that several devices use in setting up and reporting."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from surgefuncs.model.columns import is_given
from surgefuncs.model.profile import Floats
from surgefuncs.solver.devices.base import Behaviour, Site, Stage, Trace
from surgefuncs.solver.results import Figure, Series
from surgefuncs.units import GRAVITY, Dimension

Schedule = tuple[Sequence[float], Sequence[float]]
_LEVEL_PEAK = 1 - 1e-6  # a peak that holds is timed from its start, not by rounding


def circle(diameter: float) -> float:
    """The area of a bore."""
    return math.pi / 4 * diameter**2


def resistance(loss_coefficient: float, diameter: float) -> float:
    """The head lost per flow squared."""
    return loss_coefficient / (2 * GRAVITY * circle(diameter) ** 2)


def port_resistance(behaviour: Behaviour[Any], port: str) -> float:
    """The resistance of a vessel's or tank's ``outlet`` or ``inlet``."""
    diameter, loss = (getattr(behaviour.device, f"{port}_{name}") for name in ("diameter", "loss"))
    if diameter is None and not is_given(loss):
        behaviour.defaults.append(f"{behaviour.device.title()}: no loss in its {port}.")
        return 0.0
    if diameter is None:
        bore = behaviour.site.pipe.bore
        diameter = behaviour.assume(f"{port.title()} diameter", bore, Dimension.BORE, "the pipe's bore")
    return resistance(loss, diameter)


def port_slope(trace: Trace) -> Floats:
    """How the loss in a vessel's or tank's ports grows with its flow, at each step."""
    return np.asarray(
        2 * np.abs(trace.flow) * np.where(trace.flow > 0, trace.state["inlet"], trace.state["outlet"])
    )


def volume_passed(time: Floats, flow: Floats) -> float:
    """Over the whole run."""
    return float(flow[1:] @ np.diff(time))


def pairs(schedule: Schedule) -> Floats:
    """Two columns, laid out for ``look_up``."""
    return np.array(schedule, dtype=float).T.ravel()


def at_stage(schedule: Schedule, stage: Stage) -> float:
    """A schedule's first, greatest or last value."""
    values = schedule[1]
    return max(values, key=abs) if stage is Stage.WIDEST else values[0 if stage is Stage.INITIAL else -1]


def quickest_change(schedule: Schedule) -> float:
    """The time that a schedule's whole range would take at its steepest ramp. A sudden step is left out."""
    times, values = schedule
    rates = [abs(b - a) / (t - s) for (s, a), (t, b) in pairwise(zip(times, values, strict=True)) if t > s]
    return (max(values) - min(values)) / max(rates) if any(rates) else math.inf


def first_time(label: str, time: Floats, happening: NDArray[np.bool_]) -> list[Figure]:
    """When something first happened, if it did."""
    return [Figure(label, float(time[np.argmax(happening)]), Dimension.TIME)] if happening.any() else []


def peak_flows(flow: Floats) -> list[Figure]:
    """A store's greatest flow each way, from the flow into it."""
    return [
        Figure("Peak outflow", max(0.0, -float(flow.min())), Dimension.FLOW),
        Figure("Peak inflow", max(0.0, float(flow.max())), Dimension.FLOW),
    ]


def thrust(site: Site, time: Floats, drop: Floats) -> tuple[Series, list[Figure]]:
    """The force on a valve, positive towards rising chainage, and its peak. It acts on the larger bore."""
    area = max(site.pipe.area, site.upstream_pipe.area)
    force = drop * (site.settings.specific_weight * area)
    size = np.abs(force)
    peak = int(np.argmax(size >= _LEVEL_PEAK * size.max()))
    return Series(force, Dimension.FORCE), [
        Figure("Peak force", abs(float(force[peak])), Dimension.FORCE),
        Figure("Time of peak force", float(time[peak]), Dimension.TIME),
    ]
