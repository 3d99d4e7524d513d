"""Every pipe of the model, cut at the nodes, as arrays."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from surgefuncs.formulas.epanet_losses import MINOR_LOSS_SHARE, epanet_darcy_factor, epanet_manning_factor
from surgefuncs.formulas.friction import darcy_factor, hazen_williams_factor, manning_factor
from surgefuncs.model import Model, Pipe, Settings
from surgefuncs.model.design_code import surge_limit
from surgefuncs.model.profile import Floats
from surgefuncs.solver.marks import Indices, Marks, marks, merged
from surgefuncs.units import GRAVITY

TRICKLE = 1e-9  # m/s: friction factors are infinite at rest, so this stands in for it
_LEAST_VELOCITY = 1e-7  # m/s, for the slope of a loss, which is nil at rest


@dataclass(frozen=True, eq=False)
class Pipes:
    """In order of line and chainage. Each is uniform, and a figure that it lacks is NaN."""

    settings: Settings
    rows: list[Pipe]
    link: Indices
    line: Indices
    start: Floats  # chainage
    end: Floats
    minor_loss: Floats
    bore: Floats
    wave_speed: Floats
    friction_factor: Floats
    roughness: Floats
    hazen_williams: Floats
    manning: Floats
    rating: Floats  # with any allowance for surge
    free_gas: Floats

    @classmethod
    def of(cls, model: Model, links: Marks) -> Pipes:
        """The model's pipes, cut where each pipe link starts."""
        fluid, laid = model.settings.fluid, [pipe for line in model.lines for pipe in line.laid]
        lines = np.repeat(np.arange(len(model.lines)), [len(line.laid) for line in model.lines])
        whole = marks(lines, [line.chainage[pipe.point] for line in model.lines for pipe in line.laid])
        starts, line_ends = merged(whole, links), np.array([line.end for line in model.lines])
        owners, ends = np.searchsorted(whole, starts, "right") - 1, _ends(starts, line_ends)
        figures = [
            (
                p.minor_loss or 0.0,
                p.bore,
                p.celerity(fluid),
                p.friction_factor,
                p.roughness,
                p.hazen_williams,
                p.manning,
                surge_limit(p, model.settings),
                p.free_gas,
            )
            for p in laid
        ]
        minor_loss, *others = np.array(figures, dtype=float)[owners].T
        share = (ends - starts.imag) / (_ends(whole, line_ends) - whole.imag)[owners]
        return cls(
            model.settings,
            [laid[owner] for owner in owners.tolist()],
            np.searchsorted(links, starts, "right") - 1,
            starts.real.astype(np.intp),
            starts.imag,
            ends,
            minor_loss * share,
            *others,
        )

    @cached_property
    def marks(self) -> Marks:
        """Where each starts."""
        return marks(self.line, self.start)

    @cached_property
    def length(self) -> Floats:
        """Along the pipe."""
        return self.end - self.start

    @cached_property
    def area(self) -> Floats:
        """Of the bore."""
        return np.pi / 4 * self.bore**2

    @cached_property
    def inertia(self) -> Floats:
        """L/(g·A): the head that changes the flow by one unit in a second."""
        return self.length / (GRAVITY * self.area)

    @cached_property
    def storage(self) -> Floats:
        """g·A·L/a²: the volume that a metre of head packs in."""
        return GRAVITY * self.area * self.length / self.wave_speed**2

    @cached_property
    def travel(self) -> Floats:
        """L/a."""
        return self.length / self.wave_speed

    @cached_property
    def fixed_friction(self) -> bool:
        """Whether no friction factor depends on the flow."""
        return not (len(self._rough) or len(self._empirical))

    def reynolds(self, flow: Floats) -> Floats:
        """At a flow in each pipe."""
        return np.asarray(np.abs(flow) / self.area * self.bore / self.settings.fluid.viscosity)

    def resistance(self, flow: Floats) -> Floats:
        """The loss per flow squared at this flow: (f·L/D + K)/(2·g·A²)."""
        if self.fixed_friction:
            return self._fixed_resistance
        velocity, factor = np.maximum(np.abs(flow) / self.area, TRICKLE), np.zeros(len(flow))
        if len(rough := self._rough):
            formula = epanet_darcy_factor if self.settings.loss_formulas == "EPANET" else darcy_factor
            reynolds = velocity[rough] * self.bore[rough] / self.settings.fluid.viscosity
            factor[rough] = formula(reynolds, self.roughness[rough] / self.bore[rough])
        if len(empirical := self._empirical):
            factor[empirical] = self._at_unit_velocity * velocity[empirical] ** -0.148
        return self._fixed_resistance + factor * self._per_factor

    def loss(self, flow: Floats) -> tuple[Floats, Floats]:
        """The head lost at this flow, and about its slope against the flow."""
        size = np.maximum(np.abs(flow), _LEAST_VELOCITY * self.area)
        loss = self.resistance(flow) * flow * np.abs(flow)
        if self.fixed_friction:
            return loss, 2 * self._fixed_resistance * size
        return loss, (self.resistance(1.001 * size) * 1.001**2 - self.resistance(size)) * size / 0.001

    @cached_property
    def _rough(self) -> Indices:
        return np.flatnonzero(~np.isnan(self.roughness))

    @cached_property
    def _empirical(self) -> Indices:
        return np.flatnonzero(~np.isnan(self.hazen_williams))

    @cached_property
    def _at_unit_velocity(self) -> Floats:
        return hazen_williams_factor(self.hazen_williams[self._empirical], self.bore[self._empirical], 1.0)

    @cached_property
    def _per_factor(self) -> Floats:
        return self.settings.friction_multiplier * self.length / (2 * GRAVITY * self.bore * self.area**2)

    @cached_property
    def _fixed_resistance(self) -> Floats:
        as_epanet = self.settings.loss_formulas == "EPANET"
        from_manning = (epanet_manning_factor if as_epanet else manning_factor)(self.manning, self.bore)
        factor = np.fmax(np.fmax(self.friction_factor, from_manning), 0.0)
        minor = self.minor_loss * (MINOR_LOSS_SHARE if as_epanet else 1.0) / (2 * GRAVITY * self.area**2)
        return np.asarray(factor * self._per_factor + minor)


def _ends(starts: Marks, line_ends: Floats) -> Floats:
    """Each pipe ends where the next on its line starts."""
    ends = line_ends[starts.real.astype(np.intp)]
    ends[:-1] = np.where(starts.real[1:] == starts.real[:-1], starts.imag[1:], ends[:-1])
    return ends
