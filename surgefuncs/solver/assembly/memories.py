"""Fills the kernel's records for unsteady friction and for creep."""

import numpy as np

from surgefuncs.model.profile import Floats
from surgefuncs.solver.assembly.pipework import Pipework
from surgefuncs.solver.kernel.compiling import Array
from surgefuncs.solver.kernel.memory import room_for
from surgefuncs.solver.kernel.records import MEMORY
from surgefuncs.solver.setup import Setup
from surgefuncs.solver.weighting import creep_storage, creep_terms, friction_terms

_NO_TERMS = np.empty((0, 2))


def build_memories(work: Pipework) -> tuple[Array, Floats, int]:
    """The convolutions along the pipes, their terms, and how many values they keep."""
    setup, first = work.setup, work.pipes["first"]
    memories, terms, first_term, offset = [], [_NO_TERMS], 0, 0
    everywhere, legs = setup.model.settings.friction == "unsteady", setup.viscous_legs
    kinds = [(1, _friction_terms)] * (everywhere or bool(legs))
    kinds += [(0, _creep_terms)] * bool(setup.damping.walls)
    for pipe, grid_pipe in enumerate(work.layout.elastic.tolist()) if kinds else ():
        for of_flow, terms_of in kinds:
            if of_flow and not everywhere and setup.grid.link[grid_pipe] not in legs:
                continue
            if not len(own := terms_of(setup, grid_pipe)):
                continue
            lasting = own[own[:, 0] > 0]
            at_once, points = own[own[:, 0] == 0, 1].sum(), setup.grid.reaches[grid_pipe] + 1
            memories.append((at_once, pipe, first[pipe], points, of_flow, first_term, len(lasting), offset))
            terms.append(lasting)
            first_term += len(lasting)
            offset += room_for(points, len(lasting))
    return np.array(memories, MEMORY), np.concatenate(terms), offset


def _friction_terms(setup: Setup, grid_pipe: int) -> Floats:
    grid, viscosity = setup.grid, setup.model.settings.fluid.viscosity
    pipe = grid.main_pipes[grid_pipe]
    bore, velocity = grid.pipes.bore[pipe], setup.friction.flow[pipe] / grid.pipes.area[pipe]
    reynolds = max(velocity * bore / viscosity, 1.0)
    if setup.model.more_lines:  # so that thousands of pipes share a few fits
        reynolds = float(f"{reynolds:.2g}")
    return friction_terms(4 * viscosity * grid.time_step / bore**2, reynolds, setup.steps)


def _creep_terms(setup: Setup, grid_pipe: int) -> Floats:
    """Each of the model's pipes in it creeps in proportion to its part of the storage."""
    grid, pipes, terms = setup.grid, setup.grid.pipes, [_NO_TERMS]
    own, whole, overlap = grid.overlaps
    for each in range(*np.searchsorted(own, (grid_pipe, grid_pipe + 1))):
        pipe = whole[each]
        times, shares = creep_storage(pipes.rows[pipe], pipes.wave_speed[pipe], pipes.settings.fluid.density)
        part = overlap[each] * pipes.storage[pipe] / grid.storage[grid_pipe]
        terms.append(creep_terms(times, part * shares, grid.time_step))
    return np.concatenate(terms)
