"""The fast method: improve both sides by heuristics, then prove by exact search, in turn.

The gap is a budget. Some goes to the heuristics' imprecision, some is held in reserve so that the
exact searches can prune, and what is left buys a plan that is smaller or easier to prove. The
shares below steer the work only; no bound depends on them.
"""

import math
from functools import partial

from tpd_core.game import Game
from tpd_core.solution import Solution, SolveOptions
from tpd_core.solvers.fast.attacker.upper_bound import QUICK_WORK, UNLIMITED, PlanProof
from tpd_core.solvers.fast.kernels.thread_pool import Crew
from tpd_core.solvers.fast.solve_state import SolveState
from tpd_core.solvers.monitor import Monitor

_GRACE_SECONDS = 0.2  # for a first bound on a plan that had none when the solve was stopped
_HARD_WORK = 3 * QUICK_WORK  # A plan is hard to prove if even twice its damage takes more than this.

_LOOSER_GAPS = (0.01, 0.005, 0.0025, 0.001)

# Shares of the gap.
_AIM, _AIM_WITH_LOWER_BOUND = 0.8, 0.87  # how near the heuristics should come before a proof is tried
_FIRST_RESERVE, _MOST_RESERVE = 0.1, 0.45  # what is kept for the lower bound's search
_GOOD_ENOUGH = 0.7  # a lower bound this near the value leaves room enough for a plan


def run(game: Game, options: SolveOptions, monitor: Monitor, warm_start: Solution | None) -> Solution:
    with Crew() as crew:
        solve = _Solve(game, options, monitor, warm_start, crew)
        for gap in _gaps_on_the_way_to(options.gap):
            solve.aim_at(gap)
            solve.alternate()
            if not solve.met or monitor.should_stop():
                break
        return solve.solution(solve.final_proof())


def _gaps_on_the_way_to(gap: float) -> list[float]:
    """A tight gap may be out of reach, so the looser ones are proven first, and their bounds kept."""
    return [*(looser for looser in _LOOSER_GAPS if looser > gap), gap]


class _Solve(SolveState):
    reserve = _FIRST_RESERVE

    def alternate(self) -> None:
        while not self.met:
            settled = self.improve(self._is_near_equilibrium, share_of_time=0.6)
            if self.monitor.should_stop():
                return
            before = self._fingerprint()
            if not settled:
                self._bound_an_unsettled_plan()
            elif not self._prove():
                self._prove_by_splitting()
                return
            if self.oracle.exhausted and self._fingerprint() == before:
                return

    def final_proof(self) -> PlanProof:
        """The best proof so far or, if the latest plan looks much better, a quick one of that."""
        best, worst = self.best, self.oracle.worst_found
        if best is not None and (self.met or (best.upper_bound <= 3 * worst and best.damage <= 1.1 * worst)):
            return best
        proof = self.new_proof(trim=False)
        proof.descend(Monitor(_GRACE_SECONDS))
        return proof if best is None or proof.upper_bound <= best.upper_bound else best

    def _lower_is_within(self, share: float) -> bool:
        return self.lower.bound >= self.less(share, self.oracle.restricted.value)

    def _likely_lower(self, good_enough: float = _GOOD_ENOUGH) -> float:
        """The lower bound to count on: the one in hand if a good plan could meet it, or one to prove."""
        provable = (
            0.0 if self._lower_is_within(good_enough) else self.less(self.reserve, self.oracle.least_found)
        )
        return max(self.lower.bound, provable)

    def _is_near_equilibrium(self) -> bool:
        aim = _AIM_WITH_LOWER_BOUND if self._lower_is_within(_GOOD_ENOUGH) else _AIM
        return self.less(aim, min(self.upper_bound, self.oracle.worst_found)) <= self._likely_lower()

    def _prove(self) -> bool:
        """Try to prove both bounds. Returns False, before much work is lost, if the plan is hard to prove."""
        oracle, climb = self.oracle, partial(self.lower.climb, *self.oracle.mix())
        # A lower bound that comes cheaply leaves the plan's proof all the room that there is.
        oracle.restricted.add_lists(
            self.crew.run(partial(climb, self._likely_lower(), QUICK_WORK // 7), self.monitor)
        )
        if self.met:
            return True
        ceiling, proof = self.ceiling_for(self._likely_lower()), self.best
        # A plan that is proven already will do, unless a new one would ask much less of the lower bound.
        if (
            proof is None
            or proof.upper_bound > ceiling
            or self.less(0.15, proof.upper_bound) > oracle.worst_found
        ):
            proof = self.new_proof(trim=True)
            proof.search(proof.aim, self.monitor, QUICK_WORK, ceiling)
        if proof.aim <= ceiling and not proof.finished:
            height = max(2 * proof.damage, proof.aim)
            proof.search(height, self.monitor, _HARD_WORK)
            if proof.upper_bound > max(height, proof.aim):
                self.offer(proof)
                return False
        if proof.aim <= ceiling:
            goal = min(self._likely_lower(), self.floor_for(proof.aim))
            with self.crew.running([partial(climb, goal, self.work(0.3))], self.monitor) as obstacles:
                proof.descend(self.monitor, ceiling, partial(self.offer, proof))
                oracle.restricted.add_lists(next(obstacles))
            if self.lower.bound < goal * (1 - 1e-12):
                self.reserve += (_MOST_RESERVE - self.reserve) / 4
                oracle.oracles.try_harder(1.5 * oracle.oracles.effort)
        self.learn_from(proof, ceiling)
        return True

    def _bound_an_unsettled_plan(self) -> None:
        """Time is running short, so get what bounds there are to be had before improving further."""
        proof = self.new_proof(trim=False)
        climb = partial(self.lower.climb, *self.oracle.mix(), self._likely_lower(), self.work(0.02))
        with self.crew.running([climb], self.monitor) as obstacles:
            proof.descend(
                self.monitor.within(0.7 * self.monitor.remaining), report=partial(self.offer, proof)
            )
            self.oracle.restricted.add_lists(next(obstacles))
        self.learn_from(proof, math.inf)

    def _prove_by_splitting(self) -> None:
        """Settle on the attacker's mix, then look within its gap for a plan whose lists split the network."""
        oracle, restricted = self.oracle, self.oracle.restricted
        self.improve(
            lambda: max(self.lower.bound, oracle.least_found) >= self.less(0.25, restricted.value), 0.1
        )
        self.relax(self.known_plots())
        goal = self._likely_lower(good_enough=0.5)
        ceiling, climb = self.ceiling_for(goal), partial(self.lower.climb, *oracle.mix(), persist=True)

        def improve() -> None:
            if not self.monitor.should_stop():
                self.improve(lambda: oracle.worst_found <= self.less(0.1, ceiling), share_of_time=0.2)

        with self.crew.running([partial(climb, goal, self.work(0.1))], self.monitor) as obstacles:
            oracle.split_from_now_on((restricted.value + ceiling) / 2, self.monitor)
            improve()
            next(obstacles)
        # If the lower bound is out of reach, so is the gap, and a plot just over the ceiling loses nothing.
        tolerated = ceiling if self.lower.bound >= goal else ceiling * (1 + self.gap / 2)
        while not self.monitor.should_stop():
            proof = self.new_proof(trim=True)
            give_up_above = max(tolerated, proof.aim * (1 + self.gap / 10))
            proof.descend(self.monitor, give_up_above, partial(self.offer, proof))
            self.learn_from(proof, give_up_above)
            out_of_time = proof.aim <= give_up_above and not proof.finished
            if proof.aim <= tolerated or out_of_time:
                needed = min(goal, self.floor_for(self.upper_bound))
                self.crew.run(partial(climb, needed, UNLIMITED), self.monitor)
                if self.met or out_of_time:
                    return
                tolerated = ceiling = self.ceiling_for(self.lower.bound)
            improve()

    def _fingerprint(self) -> tuple[float, ...]:
        restricted = self.oracle.restricted
        return len(restricted.lists), len(restricted.plots), self.lower.bound, self.upper_bound
