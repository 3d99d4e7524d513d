"""A network that is stepped zone by zone gives what it does when stepped whole."""

from dataclasses import fields, replace

import numpy as np
import pytest

from surgefuncs.errors import SolverError
from surgefuncs.model.devices import Probe
from surgefuncs.solver import simulate
from surgefuncs.solver.assembly import zones
from surgefuncs.solver.setup import prepare
from surgefuncs.solver.transient import Transient
from tests.solver.networks.building import network, probes, random_parts
from tests.solver.test_hilly_mains import hilly_main


def cut_finely(monkeypatch):
    monkeypatch.setattr(zones, "ONE_ZONE", 0)
    monkeypatch.setattr(zones, "ZONE_POINTS", 1)


def watched_network(seed, **settings):
    junctions, pipes, devices = random_parts(seed, size=40)
    along = [Probe(name=f"In {name}", line=name, chainage=own[2] / 3) for name, own in [*pipes.items()][::5]]
    devices += probes(*[*junctions][::4]) + along
    return network(junctions, pipes, devices, duration=3, time_step=0.005, **settings)


def assert_same(one, other):
    for own, theirs in ((one.envelope, other.envelope), (one.junctions, other.junctions)):
        for name in getattr(own, "_fields", None) or [each.name for each in fields(own)]:
            np.testing.assert_allclose(getattr(own, name), getattr(theirs, name), atol=1e-5, err_msg=name)
    for name, device in one.devices.items():
        for what, series in device.history.items():
            theirs = other.devices[name].history[what].values
            np.testing.assert_allclose(series.values, theirs, rtol=1e-7, atol=1e-5, err_msg=f"{name} {what}")


@pytest.mark.parametrize("friction", ["steady", "unsteady"])
def test_zones_change_no_result(monkeypatch, friction):
    models = [watched_network(seed, friction=friction) for seed in range(8)]
    whole = [simulate(each) for each in models]
    cut_finely(monkeypatch)
    assert min(len(Transient(prepare(each)).network.zones) for each in models) > 2
    for model, expected in zip(models, whole, strict=True):
        assert_same(simulate(model), expected)


def test_air_that_drains_a_main_stays_in_one_zone(monkeypatch):
    mains = [hilly_main(seed)[0] for seed in range(8)]
    mains = [replace(each, settings=replace(each.settings, duration=20)) for each in mains]
    whole = [simulate(each) for each in mains]
    cut_finely(monkeypatch)
    for main, expected in zip(mains, whole, strict=True):
        assert_same(simulate(main), expected)


def test_a_run_that_diverges_names_the_same_place_in_zones(monkeypatch):
    def refusal():
        transient = Transient(prepare(watched_network(0)))
        layout, points = transient.work.layout, transient.work.points
        transient.waves.backward[layout.slot[points.first[np.argmax(points.last - points.first)] + 9]] = 1e30
        with pytest.raises(SolverError, match="diverged near") as caught:
            transient._march(0, 1)
        return str(caught.value)

    whole = refusal()
    cut_finely(monkeypatch)
    assert refusal() == whole
