"""The time loop: beside rthym-moc, with more nodes, with many devices, and its one-time compile."""

import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from dataclasses import replace

import numpy as np
import rthym_moc

from surgefuncs.model.devices import AirValve, AirVessel, Pump
from surgefuncs.solver import simulate
from tests.benchmarks.timing import best_seconds, report
from tests.solver.lines import area, line, pipe, tank
from tests.solver.published import speed_case

FOOT, INCH, PSI, GPM = 0.3048, 0.0254, 6894.757, 6.30902e-5


def filled(kind, **values):
    record = kind()
    for name, value in values.items():
        setattr(record, name, value)
    return record


def peer_on_the_speed_case():
    """A call that runs rthym-moc with steady friction and no cavities. The wall gives it 1000 reaches."""
    solver = rthym_moc.MOCSolver()
    solver.add_node(
        filled(rthym_moc.NodeInput, id="R", type="PressureBoundary", elevation=0.0, head=200 / FOOT)
    )
    solver.add_node(
        filled(rthym_moc.NodeInput, id="V", type="Junction", elevation=0.0, head=184.7 / FOOT, demand=0.0)
    )
    main = {"length": 1e4 / FOOT, "diameter": 0.5 / INCH, "roughness": 144.5, "flow_gpm": area(0.5) / GPM}
    wall = {"youngs_modulus": 207e9 / PSI, "wall_thickness": 0.00403 / INCH}
    solver.add_pipe(filled(rthym_moc.PipeInput, id="P", from_node="R", to_node="V", **main, **wall))
    return lambda: solver.run(total_time=100.0, dt=0.01, k_bru=0.0)


def protected_main():
    """12 km and 500 survey points, with a pump trip, one vessel and 20 air valves, for 300 s."""
    chainage = np.linspace(0, 12_000, 500)
    elevation = chainage / 300 + 9 * np.sin(chainage / 600 * 2 * np.pi) ** 2 * np.sin(chainage / 3900)
    devices = [
        Pump(
            name="Pump",
            chainage=0,
            sump_level=0,
            rated_flow=1.0,
            rated_head=62,
            count=2,
            speed=980,
            trip_time=1,
        ),
        AirVessel(name="Vessel", chainage=0, gas_volume=8, inlet_diameter=0.3),
        tank(50, 12_000),
        *(
            AirValve(
                name=f"Air {i}", chainage=chainage[6 + 25 * i], inlet_diameter=0.15, outlet_diameter=0.02
            )
            for i in range(20)
        ),
    ]
    return line(chainage, devices, pipe(1.4, 926, roughness=2e-4), elevation, duration=300)


def solver_seconds(model, repeats=7):
    return min(simulate(model).stats.solver_seconds for _ in range(repeats))


def peak_megabytes(model):
    tracemalloc.start()
    simulate(model)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def cold_compile_seconds():
    with tempfile.TemporaryDirectory() as folder:
        start, code = time.perf_counter(), "import surgefuncs.solver as s; s.compile_solver()"
        subprocess.run([sys.executable, "-c", code], env=os.environ | {"NUMBA_CACHE_DIR": folder}, check=True)
        return time.perf_counter() - start


def beside_the_peer():
    peer, on, off = peer_on_the_speed_case(), speed_case(), speed_case(cavitation="off")
    head = np.asarray(peer()["node_head"]["V"]) * FOOT
    report("Peak head, ours", simulate(on).envelope.max_head.max(), "m")
    report("Peak head, rthym-moc", head.max(), "m")
    report("Reaches, rthym-moc", (np.argmax(head < 200) - np.argmax(head > 250)) / 2)
    # Taken in turns, so that a busy spell slows all three alike. Ours includes the set-up and the envelope.
    calls = (peer, lambda: simulate(on), lambda: simulate(off))
    theirs, with_cavities, without = np.min(
        [[best_seconds(call, 2) for call in calls] for _ in range(15)], axis=0
    )
    for label, seconds in (("rthym-moc", theirs), ("cavities on", with_cavities), ("cavities off", without)):
        report(f"Node updates a second, {label}", 1001 * 10_000 / seconds / 1e6, "million")
    return [
        report("Speed over rthym-moc's, cavities on", theirs / with_cavities, at_least=2.3),
        report("Speed over rthym-moc's, cavities off", theirs / without, at_least=2.6),
    ]


def main():
    holds = beside_the_peer()
    for cavitation in ("on", "off"):
        cases = ({}, {"length": 1e5}, {"friction": "unsteady"})
        models = [speed_case(cavitation=cavitation, **each) for each in cases]
        turns = np.array([[solver_seconds(each, 1) for each in models] for _ in range(15)])
        small, large, unsteady = np.median(turns, axis=0)
        holds.append(
            report(f"Time for ten times the nodes, cavities {cavitation}", large / small, at_most=12)
        )
        holds.append(
            report(f"Unsteady over steady friction, cavities {cavitation}", unsteady / small, at_most=5)
        )
    large = speed_case(1e5)
    holds.append(
        report("Peak memory for 10,001 nodes and 10,000 steps", peak_megabytes(large), "MB", at_most=20)
    )
    longer = replace(large, settings=replace(large.settings, duration=1000))
    holds.append(report("The same for 100,000 steps", peak_megabytes(longer), "MB", at_most=20))
    main_result = simulate(protected_main())
    opened = sum(
        each.history["gas_volume"].values.any() for name, each in main_result.devices.items() if "Air" in name
    )
    label = f"12 km, one vessel, 20 air valves ({opened} open), {main_result.stats.nodes} nodes, 300 s"
    holds.append(report(label, solver_seconds(protected_main(), 3), "s", at_most=0.5))
    holds.append(report("One-time compile", cold_compile_seconds(), "s", at_most=45))
    return int(not all(holds))


if __name__ == "__main__":
    sys.exit(main())
