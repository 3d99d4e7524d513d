"""Compiles the whole solver at once, so that the wait comes only one time."""

import threading
from functools import cache

from surgefuncs.model import KINDS, Model, Pipe, Profile, Settings
from surgefuncs.model.devices import Reservoir
from surgefuncs.solver.devices import behaviour_of, short_pipe
from surgefuncs.solver.kernel.cache import mark_complete, needs_compiling
from surgefuncs.solver.setup import prepare
from surgefuncs.solver.transient import Transient

_ONE_AT_A_TIME = threading.Lock()


@cache
def compile_all() -> None:
    """Compile every device's law and the time loop, unless they are in the cache."""
    with _ONE_AT_A_TIME:
        if not needs_compiling():
            return
        for law in (short_pipe.LAW, *(law for kind in KINDS for law in behaviour_of(kind).laws)):
            _ = law.callbacks
        Transient(prepare(_still_pipe())).run()
        _compile_coupled()
        mark_complete()


def _compile_coupled() -> None:
    from surgefuncs.solver.coupled.transient import warm_up

    warm_up()


def _still_pipe() -> Model:
    profile = Profile.of([0, 100], [0, 0], Pipe(diameter=0.1, wave_speed=1000, friction_factor=0.02))
    return Model(
        Settings(duration=0.1, time_step=0.05), profile, (Reservoir(name="Tank", chainage=0, level=10),)
    )
