"""Pipes that start drained and are filled. The reference is a rigid column that lengthens, by scipy."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from surgefuncs.model.devices import (
    CheckValve,
    DeadEnd,
    Probe,
)
from surgefuncs.solver import simulate
from tests.solver.air_mains import BORE, FRICTION, air, force_main, pump, vent
from tests.solver.devices.checks import close, passed
from tests.solver.devices.tappings import FREE_AIR_DENSITY, nozzle
from tests.solver.devices.waves import ATMOSPHERE, BAROMETER
from tests.solver.lines import G, area, figure, line, pipe, series, tank, valve


def test_pump_restarts_against_the_air_and_drives_it_out():
    """The air is gone once the pump has delivered that much more than has left, and then the line slams."""
    main = force_main(
        16.5, pump(30, start_time=1, ramp_time=3), Probe(name="End", chainage=2400), duration=900
    )
    result = simulate(main)
    shut = int(np.argmax(air(result) == 0))
    close("air", air(result)[0], 1.3 / 4.5 * 800 * area(BORE), 1e-6)
    close("delivered", (passed(result, "Pump") - passed(result, "End"))[shut], air(result)[0], 0.01)
    closing = -np.diff(air(result))[shut - 3] / result.stats.time_step / area(BORE)
    close("slam", figure(result, "Vent", "Largest slam"), 280 * closing / (2 * G), 0.02)
    assert not air(result)[shut:].any()


def filling(length, wetted, rise, head, loss, outlet, bore):
    """When and how fast a column that is driven from rest reaches an air valve at a closed end."""

    def rates(time, state):
        front, velocity, free_air = state
        pressure = free_air / (area(bore) * (length - front))
        out = nozzle(0.6 * area(outlet), ATMOSPHERE * max(pressure, 1), ATMOSPHERE) / FREE_AIR_DENSITY
        drive = head - rise * front / length - BAROMETER * (pressure - 1)
        return (
            velocity,
            (G * drive - (loss + FRICTION * front / bore) * velocity * abs(velocity) / 2) / front,
            -out,
        )

    def arrives(time, state):
        return length - 1e-3 - state[0]

    arrives.terminal = True
    start = (wetted, 0, area(bore) * (length - wetted))
    found = solve_ivp(rates, (0, 1e3), start, "LSODA", events=arrives, rtol=1e-7, atol=1e-10)
    return found.t[-1], found.y[1, -1]


@pytest.mark.parametrize(
    ("length", "wetted", "rise", "level"), [(60, 20, 60, 20), (200, 1e-3, 0, -1)], ids=["riser", "empty line"]
)
def test_column_fills_the_pipe_and_slams(length, wetted, rise, level):
    opening = valve(0, loss_coefficient=100, initial_opening=0, final_opening=1, start=0, stroke_time=0)
    devices = [tank(90), opening, vent(length, outlet=0.04), DeadEnd(name="End", chainage=length)]
    settings = {"initial_level": level, "density": 1000, "time_step": length / 1200 / 20}
    time, velocity = filling(length, wetted, rise, 90, 100, 0.04, 0.15)
    main = line(
        length,
        devices,
        pipe(0.15, 1200, friction_factor=FRICTION),
        [0, rise],
        duration=time + 0.5,
        **settings,
    )
    for result in (simulate(main), simulate(main, refine=2)):
        close("arrival", result.time[np.argmax(air(result) == 0)], time, 0.01)
        close("slam", figure(result, "Vent", "Largest slam"), 1200 * velocity / G, 0.02)
    assert not result.air_limits


@pytest.mark.parametrize(("loss", "rise", "is_rough"), [(8000, 0, True), (800, 0, False), (8000, 5, False)])
def test_a_level_line_that_fills_slowly_raises_a_doubt(loss, rise, is_rough):
    """90 m drives 0.47 or 1.5 m/s through these valves, and air creeps along this pipe at 0.66 m/s."""
    opening = valve(0, loss_coefficient=loss, initial_opening=0, final_opening=1, start=0, stroke_time=0)
    devices = [tank(90), opening, vent(200, outlet=0.04), DeadEnd(name="End", chainage=200)]
    made = pipe(0.15, 1200, friction_factor=FRICTION)
    result = simulate(line(200, devices, made, [0, rise], duration=60, initial_level=-1))
    assert len(result.air_limits) == is_rough
    assert not is_rough or "of level pipe that fills at under 0.657 m/s" in result.air_limits[0]


def test_borehole_pump_starts_on_a_riser_that_has_drained_by_itself():
    devices = [
        pump(70, sump=-30, flow=0.03, start_time=1, ramp_time=2, check_valve="no"),
        vent(59),
        CheckValve(name="Check", chainage=60),
        tank(20, 1000),
    ]
    main = line([0, 59, 1000], devices, pipe(0.15, 1200, friction_factor=FRICTION), [-59, 0, 0], duration=20)
    result = simulate(main)
    assert figure(result, "Vent", "Air at the start") == pytest.approx(30 * area(0.15))
    shut = int(np.argmax(air(result) == 0))
    velocity = series(result, "Pump", "flow")[shut - 5] / area(0.15)
    # The riser's wave goes half into the main, which stood at 20 m.
    after = series(result, "Vent")[shut + 20]
    close("head after the slam", after, (1200 * velocity / G + 20) / 2, 0.03)


def test_front_passes_the_valves_along_an_empty_line_without_a_slam():
    devices = [
        pump(40, -1, 0.03, start_time=1, ramp_time=2),
        vent(300, "First"),
        vent(600, "Second"),
        vent(1000, outlet=0.005),
        DeadEnd(name="End", chainage=1000),
    ]
    main = line(
        [0, 300, 600, 1000],
        devices,
        pipe(0.15, 1200, friction_factor=FRICTION),
        [0, 5, 12, 20],
        duration=280,
        initial_level=-5,
    )
    result = simulate(main)
    assert air(result)[0] == pytest.approx(1000 * area(0.15))
    assert air(result) == pytest.approx(air(result)[0] - passed(result, "Pump"), abs=0.02)
    assert figure(result, "First", "Largest slam") < 0.5
    assert figure(result, "Second", "Largest slam") < 0.5


def borehole(*devices, length=1000, check_valve="yes", **settings):
    devices = [pump(70, -30, 0.03, start_time=1, ramp_time=2, check_valve=check_valve), vent(60), *devices]
    chainage = sorted({0, 60, length})
    levels = [-60, 0, 0][: len(chainage)]
    return line(
        chainage, devices, pipe(0.15, 1200, friction_factor=FRICTION), levels, duration=14, **settings
    )


@pytest.mark.parametrize("how", [{"check_valve": "no"}, {"initial_level": -30}])
def test_air_valve_with_no_side_serves_the_riser_that_has_drained(how):
    result = simulate(borehole(CheckValve(name="Check", chainage=60), tank(20, 1000), **how))
    assert figure(result, "Vent", "Air at the start") == pytest.approx(30 * area(0.15))
    assert "taken as upstream of the check valve" in " ".join(result.warnings)


def test_riser_that_ends_at_its_air_valve_starts_at_the_sumps_level():
    end = DeadEnd(name="End", chainage=60)
    result = simulate(borehole(end, length=60, time_step=0.0025))
    assert figure(result, "Vent", "Air at the start") == pytest.approx(30 * area(0.15))
    velocity = series(result, "Pump", "flow")[int(np.argmax(air(result) == 0)) - 5] / area(0.15)
    close("slam", figure(result, "Vent", "Largest slam"), 1200 * velocity / G, 0.02)
    assert not air(simulate(borehole(end, length=60, time_step=0.0025, initial_pressure=7e5))).any()


def test_riser_that_a_foot_valve_holds_full_is_pointed_out():
    result = simulate(borehole(CheckValve(name="Check", chainage=60), tank(20, 1000)))
    assert not air(result).any()
    assert "starts on a full riser" in " ".join(result.warnings)


@pytest.mark.parametrize(("pressure", "is_missed"), [(5e3, True), (300, False)])
def test_two_stage_valve_that_slams_before_it_switches_says_so(pressure, is_missed):
    main = borehole(DeadEnd(name="End", chainage=60), length=60, time_step=0.0025)
    two_stage = vent(60, slow_outlet_diameter=0.005, switch_pressure=pressure)
    result = simulate(replace(main, devices=(main.devices[0], two_stage, *main.devices[2:])))
    assert ("never switches" in " ".join(result.warnings)) == is_missed
