"""The fast method: improve both sides by heuristics, then prove by exact search, in turn."""

import math

import numpy as np

from tpd_core.game import Game
from tpd_core.plan import Plan
from tpd_core.solution import ROUNDING, Evaluation, Solution, SolveOptions
from tpd_core.solvers.fast.bits import one_bit_each
from tpd_core.solvers.fast.crew import Crew
from tpd_core.solvers.fast.double_oracle import DoubleOracle
from tpd_core.solvers.fast.layout import damage_unit, graph_of
from tpd_core.solvers.fast.mix_proof import MixProof
from tpd_core.solvers.fast.oracles import better_plots
from tpd_core.solvers.fast.plan_proof import QUICK_WORK, PlanProof
from tpd_core.solvers.monitor import Monitor, Stage
from tpd_core.solvers.fast.tune import T
V=T("V",0); AIM=T("AIM",0.7)
_GRACE_SECONDS = 0.2


def run(game: Game, options: SolveOptions, monitor: Monitor, warm_start: Solution | None) -> Solution:
    with Crew() as crew:
        return _Solve(game, options, monitor, warm_start, crew).run()


def judge(game: Game, plan: Plan, monitor: Monitor, including: str | None = None) -> Evaluation:
    """The worst plots against any plan."""
    graph, people = graph_of(game), len(game.network)
    root = None if including is None else int(game.network.positions_of([including])[0])
    with Crew() as crew:
        proof = PlanProof(game, graph, plan, crew, root)
        singles = one_bit_each(np.arange(people) if root is None else np.array([root]), people)
        found, _ = better_plots(graph, proof.watchers, proof.weights, singles[:50], np.random.default_rng(0), 3)
        proof.note(np.concatenate([singles, found if root is None else found[(found & singles).any(axis=1)]]))
        proof.search(proof.damage, monitor, QUICK_WORK)
        proof.descend(monitor)
        return proof.evaluation()


class _Solve:
    def __init__(
        self, game: Game, options: SolveOptions, monitor: Monitor, warm_start: Solution | None, crew: Crew
    ) -> None:
        self.game, self.options, self.monitor, self.crew = game, options, monitor, crew
        self.gap = max(options.gap, ROUNDING)
        self.graph = graph_of(game)
        self.oracle = DoubleOracle(game, self.graph, self.gap, options.seed, warm_start, crew)
        self.lower = MixProof(game, self.graph, crew)
        self.best: PlanProof | None = None
        self.aim = AIM * self.gap
        self.list_budget = QUICK_WORK

    @property
    def upper_bound(self) -> float:
        return math.inf if self.best is None else self.best.upper_bound

    @property
    def likely_lower(self) -> float:
        return max(self.lower.bound, self.oracle.least_found)

    @property
    def met(self) -> bool:
        return self.best is not None and self.options.is_met(self.lower.bound, self.upper_bound)

    def run(self) -> Solution:
        restricted = self.oracle.restricted
        while not self.met:
            self._improve(self.monitor.within(self.monitor.remaining / 2))
            if self.monitor.should_stop():
                break
            sizes = len(restricted.lists), len(restricted.plots)
            self.lower.relax(restricted.plots.rows, self.monitor)
            if self.upper_bound * (1 - 0.95 * self.gap) > self.likely_lower:
                self._prove_plan()
            if not self.met and self.upper_bound * (1 - self.gap) <= self.likely_lower:
                self._prove_mix(self.upper_bound * (1 - self.gap * (1 - 1e-6)))
            self.aim *= 0.85
            if self.oracle.exhausted and sizes == (len(restricted.lists), len(restricted.plots)) and self.list_budget > 2**45:
                break
        if not self.met and self.oracle.worst_found < self.upper_bound:
            proof = self._new_proof(math.inf)
            proof.descend(Monitor(_GRACE_SECONDS))
            self._offer(proof)
        assert self.best is not None
        evaluation = self.best.evaluation()
        lower_bound = min(self.lower.bound * damage_unit(self.game), evaluation.upper_bound)
        return Solution(
            **vars(evaluation),
            game=self.game,
            options=self.options,
            lower_bound=lower_bound,
            attacker_mix=self.lower.attacker_mix(),
            seconds=self.monitor.elapsed,
            stop_reason=self.monitor.stop_reason(self.options.is_met(lower_bound, evaluation.upper_bound)),
        )

    def _improve(self, monitor: Monitor) -> None:
        while True:
            self.oracle.play_round(monitor)
            self._report("improving", self.oracle.worst_found)
            upper = min(self.upper_bound, self.oracle.worst_found)
            if upper * (1 - self.aim) <= self.likely_lower or self.oracle.exhausted or monitor.should_stop():
                if V: print(f"round {self.oracle.rounds} t {self.monitor.elapsed:.2f} est {self.oracle.least_found*damage_unit(self.game):.4f} {self.oracle.worst_found*damage_unit(self.game):.4f}")
                return

    def _new_proof(self, tolerated: float) -> PlanProof:
        proof = PlanProof(self.game, self.graph, self.oracle.plan(tolerated), self.crew)
        proof.note(self.oracle.restricted.plots.rows)
        return proof

    def _prove_plan(self) -> None:
        tolerated = max(self.likely_lower / (1 - 0.95 * self.gap), self.oracle.worst_found*(1+self.gap/10))
        proof = self._new_proof(tolerated)
        known = len(proof.plots)
        self._report("proving", proof.damage)
        proof.search(proof.damage, self.monitor, QUICK_WORK, tolerated)
        if not proof.exact and proof.damage <= tolerated:
            proof.descend(self.monitor, tolerated, lambda: self._offer(proof))
        self._offer(proof)
        self.oracle.restricted.add_plots(proof.plots.rows[known:])

    def _prove_mix(self, threshold: float) -> None:
        plots = self.oracle.restricted.plots
        played = plots.mix > 1e-2 * self.gap / len(plots)
        mix = plots.mix[played] / plots.mix[played].sum()
        result = self.lower.search(plots.rows[played], mix, threshold, self.list_budget, self.monitor)
        if result.better_list is not None:
            self.oracle.restricted.add_lists(result.better_list)
        else:
            self.list_budget *= 3

    def _offer(self, proof: PlanProof) -> None:
        if proof.upper_bound <= self.upper_bound:
            self.best = proof
        self._report("proving", proof.damage)

    def _report(self, stage: Stage, damage: float) -> None:
        unit = damage_unit(self.game)
        upper = None if self.best is None else self.upper_bound * unit
        self.monitor.report(stage, self.lower.bound * unit, damage * unit, upper)
