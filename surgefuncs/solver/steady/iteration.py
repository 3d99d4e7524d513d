"""Newton's method on all the flows and heads at once, with the valves' states settled on the way."""

import math

import numpy as np

from surgefuncs.model.profile import Floats
from surgefuncs.solver.steady.equations import Balance, Equations, NoBalance, ShutIn
from surgefuncs.solver.steady.parts import Parts
from surgefuncs.solver.steady.passage import Holds, State
from surgefuncs.solver.steady.states import first_state, next_state

SAME_FLOW = 1e-11  # m³/s
_SAME_HEAD = 1e-10  # m
_NEAR_ENOUGH = 1e-7  # m, once rounding keeps it from coming nearer
_MOST_ITERATIONS = 400
_PATIENCE = 12  # iterations after which the states are looked at, settled or not
_ROUGHLY = 1e-3  # change in the flows under which the states can be judged
_FREE_CHANGES = (
    12  # rounds in which any number of states may change; after them one at a time, against cycles
)
_LEAST_SLOPE = 1e-12
_GIVE = 1e-9  # m per m³/s: a regulated head yields this much, so that two valves can't fight over one node
_REVERSE = 1e3  # m that the usual flow would lose backwards through a one-way passage, until it is shut
_FAR_OFF = 1e5  # m: the head of a shut-in part that gains or loses liquid, which opens whatever can open
_RUNAWAY = 1e6  # times a usual flow


def solve(equations: Equations, near: Balance | None = None) -> Balance:
    """The heads and flows. ``near`` is a solution of like equations, to start the pipes from."""
    return _Iteration(equations).run(near)


class _Iteration:
    def __init__(self, equations: Equations) -> None:
        self.equations, self.parts, self.pipes = equations, Parts(equations), len(equations.pipe_flows)
        self.usual = np.append(equations.pipe_flows, [each.flow for each in equations.passages])
        self.states = [first_state(each) for each in equations.passages]
        self.overruled: set[int] = set()  # valves that can't regulate, and stay open
        self.heads, self.flows = (
            np.where(np.isnan(equations.levels), 0.0, equations.levels),
            np.zeros(len(self.usual)),
        )
        self.shut_in: list[ShutIn] = []
        self.rounds = 0
        self._regroup()

    def run(self, near: Balance | None) -> Balance:
        self._start(near)
        error, since, change = math.inf, 0, math.inf
        for _ in range(_MOST_ITERATIONS):
            terms, pinned, residuals = self._linearised(*self._losses())
            error, before = float(np.abs(residuals).max()), error
            done = error < _SAME_HEAD or (_NEAR_ENOUGH > error > 0.7 * before)
            runaway = bool((np.abs(self.flows) > _RUNAWAY * (self.usual + SAME_FLOW) + 1).any())
            if since and (done or runaway or change < _ROUGHLY or since % _PATIENCE == 0):
                if self._change_states():
                    error, since = math.inf, 0
                    continue
                if done:
                    self.flows[np.abs(self.flows) < 1e-3 * SAME_FLOW] = 0.0
                    return Balance(self.heads, self.flows, self.states, self.shut_in)
                if runaway:
                    raise NoBalance(int(np.abs(self.flows).argmax()), runaway=True)
            change, since = self._step(terms, pinned, residuals), since + 1
        raise NoBalance(int(np.abs(residuals[: len(self.flows)]).argmax()), runaway=False)

    def _start(self, near: Balance | None) -> None:
        """Take each loss as straight from no flow to a usual one. That favours neither direction."""
        at_rest = self._losses()[0]
        self.flows = self.usual.copy()
        if near is not None:
            self.flows[: self.pipes] = np.maximum(
                np.abs(near.flows[: self.pipes]), 0.1 * self.usual[: self.pipes]
            )
        scale = self.flows
        chords = (self._losses()[0] - at_rest) / np.maximum(scale, SAME_FLOW)
        self.flows = np.zeros(len(scale))
        self._step(*self._linearised(at_rest, chords))
        self.flows = np.sign(self.flows) * np.sqrt(np.abs(self.flows) * np.abs(scale))
        self.flows[np.abs(self.flows) < 1e-6 * np.abs(scale)] = 0.0
        for index, passage in enumerate(self.equations.passages, self.pipes):
            if passage.never_stops or passage.law is None:
                self.flows[index] = passage.flow

    def _losses(self) -> tuple[Floats, Floats]:
        """The drop along each link if it were open, and its slope."""
        drops, slopes = self.equations.pipe_loss(self.flows[: self.pipes])
        laws = []
        for passage, flow in zip(self.equations.passages, self.flows[self.pipes :].tolist(), strict=True):
            if passage.law is None:
                laws.append((0.0, 0.0))
            elif passage.one_way and flow < 0:
                laws.append((passage.law(0.0)[0] + _REVERSE * flow / passage.flow, _REVERSE / passage.flow))
            else:
                laws.append(passage.law(flow))
        more = np.array(laws).reshape(-1, 2)
        return np.concatenate([drops, more[:, 0]]), np.concatenate([slopes, more[:, 1]])

    def _linearised(self, drops: Floats, slopes: Floats) -> tuple[Floats, Floats, Floats]:
        """The terms of the links' rows, which nodes are pinned, and what each row is out by."""
        equations, heads, flows = self.equations, self.heads, self.flows
        terms = np.empty((3, len(flows)))
        terms[0], terms[1], terms[2] = np.maximum(slopes, _LEAST_SLOPE), -1.0, 1.0
        of_links = drops - heads[equations.starts] + heads[equations.ends]
        for index, (passage, state) in enumerate(
            zip(equations.passages, self.states, strict=True), self.pipes
        ):
            if (
                passage.law is None
                or state is State.SHUT
                or (state is State.REGULATING and passage.holds is Holds.FLOW)
            ):
                wanted = (
                    passage.flow if passage.law is None else 0.0 if state is State.SHUT else passage.target
                )
                terms[:, index], of_links[index] = (1.0, 0.0, 0.0), flows[index] - wanted
            elif state is State.REGULATING:
                sign = 1.0 if passage.holds is Holds.DOWNSTREAM_HEAD else -1.0
                held = (equations.ends if sign > 0 else equations.starts)[index]
                terms[:, index] = _GIVE, min(sign, 0.0), max(sign, 0.0)
                of_links[index] = _GIVE * flows[index] + sign * (heads[held] - passage.target)
        levels = equations.levels.copy()
        self.shut_in = self.parts.shut_in(heads, flows[self.pipes :])
        for part in self.shut_in:
            leaks = abs(part.surplus) > SAME_FLOW
            levels[part.nodes[0]] = (
                math.copysign(_FAR_OFF, part.surplus) if leaks else equations.trapped_head(part)
            )
        pinned = ~np.isnan(levels)
        of_nodes = np.where(pinned, heads - levels, equations.gathering(flows))
        return terms, pinned.astype(float), np.concatenate([of_links, of_nodes])

    def _step(self, terms: Floats, pinned: Floats, residuals: Floats) -> float:
        """Take Newton's step, and give the change in the flows as a share of them."""
        try:
            step = self.equations.correction(terms, pinned, residuals)
        except np.linalg.LinAlgError:
            step = np.full(len(residuals), np.nan)
        if not np.isfinite(step).all():
            return self._overrule_one(residuals)
        moves = step[: len(self.flows)]
        for index, passage in enumerate(self.equations.passages, self.pipes):
            if (
                passage.never_stops
                and self.states[index - self.pipes] is State.OPEN
                and self.flows[index] > 0
            ):
                moves[index] = max(moves[index], -0.8 * self.flows[index] - SAME_FLOW)
        self.flows, self.heads = self.flows + moves, self.heads + step[len(moves) :]
        return float(np.abs(moves).sum() / (np.abs(self.flows).sum() + SAME_FLOW))

    def _overrule_one(self, residuals: Floats) -> float:
        """The equations are singular where a valve is fed only from the head that it regulates."""
        if State.REGULATING not in self.states:
            raise NoBalance(int(np.abs(residuals[: len(self.flows)]).argmax()), runaway=False)
        index = len(self.states) - 1 - self.states[::-1].index(State.REGULATING)
        self.states[index] = State.OPEN if self.equations.passages[index].holds is Holds.FLOW else State.SHUT
        self._regroup()
        return math.inf

    def _change_states(self) -> bool:
        """Open and shut what the present heads and flows call for, and say whether anything changed."""
        equations, heads, flows = self.equations, self.heads.tolist(), self.flows[self.pipes :].tolist()
        changes = []
        for index, (passage, (start, end)) in enumerate(
            zip(equations.passages, equations.passage_ends, strict=True)
        ):
            state = next_state(passage, self.states[index], flows[index], heads[start], heads[end])
            if state is State.REGULATING and index in self.overruled:
                state = State.OPEN
            if state is not self.states[index]:
                changes.append((index, state))
        if not changes:
            return False
        self.rounds += 1
        for index, state in (
            changes if self.rounds <= _FREE_CHANGES else [changes[self.rounds % len(changes)]]
        ):
            if self.states[index] is State.SHUT:
                self.flows[self.pipes + index] = 0.1 * equations.passages[index].flow
            self.states[index] = state
        wild = np.abs(self.flows) > 100 * np.abs(self.usual) + 1
        self.flows[wild] = self.usual[wild] * np.sign(self.flows[wild])
        self._regroup()
        return True

    def _regroup(self) -> None:
        """Find the shut-in parts. A sustaining valve that alone feeds one must pass what that draws."""
        equations = self.equations
        floating = self.parts.regroup(self.states)
        for index, (passage, (_, end)) in enumerate(
            zip(equations.passages, equations.passage_ends, strict=True)
        ):
            if (
                passage.holds is Holds.UPSTREAM_HEAD
                and self.states[index] is State.REGULATING
                and end in floating
            ):
                self.states[index] = State.OPEN
                self.overruled.add(index)
                floating = self.parts.regroup(self.states)
