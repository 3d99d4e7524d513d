"""Networks from .inp files: beside rthym-moc, through to saved results, and with ten times the pipes."""

import subprocess
import sys
import tempfile
import tracemalloc
import warnings
from pathlib import Path

import numpy as np
import rthym_moc

from surgefuncs.epanet import import_inp
from surgefuncs.model import Change, Scenario
from surgefuncs.solver import simulate
from tests.benchmarks.timing import best_seconds, report
from tests.conftest import OPTIONAL_DATA
from tests.epanet.engineer import type_in
from tests.epanet.files import town, write_inp
from tests.epanet.oracle import FOOT, solved_by_epanet

GPM = 6.30902e-5
WAVE_SPEED = 4000 * FOOT  # what rthym-moc gives an imported pipe
DURATION = 20.0
TNET3, NET6 = (OPTIONAL_DATA / "networks" / name for name in ("transients/TNET3.inp", "inp/Net6.inp"))


def tripped(path, pump, step):
    """From the file to a result, with cavities on."""
    changes = (
        Change("settings", "duration", DURATION),
        Change("settings", "time_step", step),
        Change("device", "trip_time", 1.0, pump),
    )
    return simulate(Scenario("Trip", changes).applied_to(import_inp(path, WAVE_SPEED).model))


def peer(path, step):
    """The same for rthym-moc, with steady friction and no event. It is handed EPANET's steady state free."""
    steady = solved_by_epanet(path, None)
    heads = {name: head / FOOT for name, head in steady.heads.items()}
    flows = {name: flow / GPM for name, flow in steady.flows.items()}

    def run():
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            solver = rthym_moc.load_inp(str(path), use_wntr=False, initial_flows=flows, initial_heads=heads)
        solver.run(total_time=DURATION, dt=step, k_bru=0.0)

    return run


def beside_the_peer(path, pump, step, target, turns):
    stats = tripped(path, pump, step).stats
    calls = (peer(path, step), lambda: tripped(path, pump, step), lambda: import_inp(path, WAVE_SPEED))
    theirs, ours, reading = np.min([[best_seconds(call, 1) for call in calls] for _ in range(turns)], axis=0)
    name = f"{path.stem}, both at a step of {step} s"
    report(f"{name}: rthym-moc", theirs, "s")
    report(f"{name}: ours, on {stats.nodes:,} grid points", ours, "s")
    report("  of which the import", reading, "s")
    report("  and the time loop", stats.solver_seconds, "s")
    return report(f"{name}: speed over rthym-moc's", theirs / ours, at_least=target)


def whole_commands(folder):
    """`new`, and then `run` for 20 s of a pump trip. Each is a process of its own, with every check on."""

    def timed(*words):
        call = [sys.executable, "-m", "surgefuncs", *map(str, words)]
        return best_seconds(lambda: subprocess.run(call, check=True, capture_output=True), 1)

    importing = timed("new", book := folder / "net6.xlsx", "--epanet", NET6)
    on = {"Duration": DURATION, "Half-step check": "on", "Assumption check": "on"}
    type_in(book, on, scenarios=[("Trip", "PUMP-3830", "Trip time", 1)])
    running = timed("run", book)
    report("Net6: the command new", importing, "s")
    report("Net6: the command run, on the base and a pump trip", running, "s")
    return report("Net6: import, run and save", importing + running, "s", at_most=15)


def megabytes(path):
    tracemalloc.start()
    tripped(path, "PU", 0.01)
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    return peak


def ten_times_the_pipes(folder):
    """Ten runs of the small town take turns with one of the large, so that a busy spell slows both alike."""
    towns, costs = [], []
    for side, runs in ((32, 10), (100, 1)):
        (own := folder / str(side)).mkdir()
        towns.append((write_inp(own, **town(side)), runs))

    def seconds(path, runs):
        return np.mean([best_seconds(lambda: tripped(path, "PU", 0.01), 1) for _ in range(runs)])

    sizes = [len(tripped(path, "PU", 0.01).model.lines) for path, _ in towns]
    times = np.median([[seconds(*each) for each in towns] for _ in range(7)], axis=0)
    for (path, _), pipes, time in zip(towns, sizes, times, strict=True):
        costs.append(np.array([time, megabytes(path)]))
        report(f"A town of {pipes:,} pipes, with {costs[-1][1]:.0f} MB", time, "s")
    return [
        report(f"{what} for ten times the pipes", ratio, at_most=12)
        for what, ratio in zip(("Time", "Memory"), costs[1] / costs[0], strict=True)
    ]


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        holds = ten_times_the_pipes(folder)
        if TNET3.exists() and NET6.exists():
            holds.append(beside_the_peer(TNET3, "PUMP-172", 0.005, 3, turns=9))
            holds.append(beside_the_peer(NET6, "PUMP-3830", 0.01, 5, turns=2))
            holds.append(whole_commands(folder))
        else:
            print("TNET3 and Net6 are skipped: those optional data files are not here.")
    return int(not all(holds))


if __name__ == "__main__":
    sys.exit(main())
