"""The numbers that steer the fast method. They trade time against quality; no bound depends on them.

The defaults were tuned on the paper's families and on published networks. The few numbers that are
compiled into a kernel are named at the top of its own module.

*Effort* starts at 1, and rises when a costly proof fails.
"""

from dataclasses import dataclass, replace

from tpd_core.model.game import Game
from tpd_core.solvers.attacker.tuning import AnnealingTuning, UpperBoundTuning
from tpd_core.solvers.defender.tuning import LowerBoundTuning
from tpd_core.solvers.work import QUICK_WORK


@dataclass(frozen=True)
class StartTuning:
    lists: int = 200
    """Random lists to begin with. More give a better first plan, and a slower first round."""
    degree_weight: float = 0.1
    """How far those lists favour the well connected, beside the capable."""
    list_regret: float = 3.0
    """The regret that a warm start's lists begin with. More makes play move from them more slowly."""
    plot_regret: float = 5.0
    """The same for its plots."""


@dataclass(frozen=True)
class RestrictedTuning:
    steps: int = 30
    """Steps of regret matching a round. More give the oracles a truer equilibrium, but fewer rounds."""
    least_work: int = 0
    """While the matrix is small, up to five times the steps are taken, to fill this much work."""
    smoothing: float = 0.5
    """The share of the last mix that is kept. More means more lists, and fewer openings between them."""
    careful_smoothing: float = 0.8
    """The same, once a costly proof has failed."""
    late_smoothing: float = 0.0
    """The smoothing rises towards this as rounds go by, which averages out each round's noise."""
    memory_growth: float = 8.0
    """By then, a mix remembers about the last rounds / this. Less is smoother, and slower to learn."""
    margin: float = 0.1
    """The share of the gap that goes on holding large plots down by more than they need."""
    idle_rounds: tuple[int, int] = (3, 10)
    """How long an unplayed list and an unplayed plot are kept. Longer spares finding them again."""
    idle_rounds_under_simplex: tuple[int, int] = (8, 30)
    """The same for the simplex method, which plays far fewer."""
    simplex_up_to: int = 12
    """With this many people or fewer, the simplex method is used from the start."""
    simplex_for_gaps_below: float = 0.002
    """Regret matching is far quicker, but does not reach a gap as small as this."""
    simplex_from_gap: float = 0.02
    """How near regret matching comes before the simplex method takes over for such a gap."""
    rounds_before_stuck: int = 300
    """Rounds without progress, after which the simplex method is tried on a small matrix."""
    small_matrix: int = 250_000
    """The most lists × plots at which it is."""


@dataclass(frozen=True)
class AttackerTuning:
    starts: int = 18
    """Tabu searches a round, for each kind of start and each hundred people."""
    growth_of_starts: float = 1.0
    """The power of the hundreds of people by which they multiply."""
    large_starts: int = 6
    """Starts a round by greedy destruction, which finds large plots and costs far more."""
    moves: int = 5
    """Moves without a record before a tabu search ends. More go deeper, and vary less."""
    near_miss: float = 0.95
    """The share of the game's value from which a plot is archived."""
    archive_size: int = 3000
    """A larger archive forgets fewer openings, and takes longer to check each round."""
    annealing_work: float = 0.0
    """Annealing a round, as a share of the regret matching beside which it runs."""
    annealing: AnnealingTuning = AnnealingTuning()


@dataclass(frozen=True)
class DefenderTuning:
    quick_lists: int = 50
    """Lists a round, at a hundred people. More need fewer rounds, but make the matrix larger."""
    deep_lists: int = 2
    """Longer searches a round, which estimate what the best list would leave."""
    deep_moves: int = 25
    """Moves without a record before one of those ends."""
    learning_rate: float = 0.05
    """How strongly each list of a batch turns to the plots that the earlier ones missed."""
    negligible_stake: float = 1e-3
    """Plots with less than this share of the mean stake are ignored, for speed."""
    first_part_limit: float = 35
    """The richest part that a splitting list may leave, in game values. Less is easier to prove."""
    part_limit_growth: float = 1.07
    """The factor by which that limit is eased when it costs too much damage."""
    rounds_at_a_part_limit: tuple[int, int] = (5, 25)
    """The rounds before it is eased: if it seems hopeless, and in any case."""


@dataclass(frozen=True)
class TrimmingTuning:
    share_kept: float = 0.65
    """The share of the lists kept at each try. Nearer 1 ends with fewer lists, after more tries."""
    negligible: float = 0.05
    """The share of the gap that the least likely lists may hold, and be dropped unchecked."""
    repairs: int = 3
    """Rounds in which a smaller plan may answer the plots found against it."""
    steps: int = 40
    """Steps of regret matching in each of those rounds."""


@dataclass(frozen=True)
class GapShares:
    """The gap is a budget. Each of these is a share of it."""

    settled: float = 0.8
    """How near the heuristics come before a proof is tried. Nearer makes the proofs easier."""
    settled_with_lower_bound: float = 0.87
    """The same, once the lower bound is in hand and needs no reserve."""
    lower_bound_in_hand: float = 0.7
    """A lower bound this near the restricted game's value leaves slack enough for a plan."""
    first_reserve: float = 0.1
    """What is kept for the lower bound's search. More lets it prune, but asks more of the plan."""
    most_reserve: float = 0.45
    """What that reserve grows towards, each time the search fails."""
    ties: float = 0.1
    """How far above the worst plot the upper bound aims, as countless plots can tie with it."""
    worth_a_new_plan: float = 0.15
    """How much better the latest plan must look for one that is proven already to be given up."""
    settled_mix: float = 0.25
    """How near the attacker's mix comes before it is fixed, on the route for hard plans."""
    in_hand_for_hard_plans: float = 0.5
    """`lower_bound_in_hand` on that route, where splitting lists need more slack."""


@dataclass(frozen=True)
class StrategyTuning:
    looser_gaps: tuple[float, ...] = (0.01, 0.005, 0.0025, 0.001)
    """Those of these that are looser than the gap asked for are proven first."""
    improving_time: float = 0.6
    """The share of the time left after which bounds are sought, even for a plan that is not settled."""
    hard_multiple: float = 2.0
    """A plan is hard to prove if even this multiple of its damage…"""
    hard_work: int = 3 * QUICK_WORK
    """…takes more work than this."""
    late: float = 0.2
    """The share of the time limit after which a refuted proof is finished, if none is in hand."""
    work_an_effort: int = 50_000_000
    """A failed proof of this much work is worth the heuristics' usual effort once more."""
    most_effort: float = 100.0
    """The most by which the heuristics' searches are lengthened."""
    careful_rounds: int = 4
    """Good rounds in a row before another proof is tried, once a costly one has failed."""
    within_reach: float = 3.0
    """Once its patience is over, a solve that may stop goes on only within this multiple of the gap."""


@dataclass(frozen=True)
class FewTeamsTuning:
    """The route for games in which plots are large, and a proof is seldom to be had."""

    enabled: bool = False
    first_pass: float = 20.0
    """Seconds for the first plan and its bounds. Each further pass is longer, and keeps what is better."""
    pass_growth: float = 4.0
    """The most by which it is longer."""
    improving_time: tuple[float, float] = (0.8, 0.45)
    """The share of a pass that goes on the plan, for a very short pass and for a full one."""
    checking_time: float = 0.17
    """The share that goes on long searches for the worst plot. Less risks reporting too little."""
    last_check: float = 0.08
    """The share of the time then left that each chain of a last search takes from the upper bound."""
    worth_another_try: float = 0.25
    """The share of a pass that must be left, when both searches have ended, to begin again."""
    candidates: int = 4
    """Plans that are searched so, each repaired against what was found in the last. The best is kept."""
    repair_steps: int = 60
    """Steps of regret matching between one candidate and the next."""
    relaxed_survival: float = 0.42
    """Plots that survive less often than this are left out of the last linear relaxation, for speed."""


@dataclass(frozen=True)
class Tuning:
    start: StartTuning = StartTuning()
    restricted: RestrictedTuning = RestrictedTuning()
    attacker: AttackerTuning = AttackerTuning()
    defender: DefenderTuning = DefenderTuning()
    trimming: TrimmingTuning = TrimmingTuning()
    upper_bound: UpperBoundTuning = UpperBoundTuning()
    lower_bound: LowerBoundTuning = LowerBoundTuning()
    shares: GapShares = GapShares()
    strategy: StrategyTuning = StrategyTuning()
    few_teams: FewTeamsTuning = FewTeamsTuning()


DEFAULT_TUNING = Tuning()
FEW_TEAMS_TUNING = Tuning(
    restricted=RestrictedTuning(steps=20, least_work=5_000_000, late_smoothing=0.9, margin=0.3),
    attacker=AttackerTuning(growth_of_starts=-0.3, large_starts=0, annealing_work=0.8),
    defender=DefenderTuning(quick_lists=45, learning_rate=0.18),
    upper_bound=UpperBoundTuning(most_ratio=1.2, least_exponent=11, work_growth=4),
    strategy=StrategyTuning(hard_multiple=1.4),
    few_teams=FewTeamsTuning(enabled=True),
)
# A small network is proven in a second or two, so it hurries to a proof rather than smooth its plan.
SMALL_FEW_TEAMS_TUNING = replace(
    FEW_TEAMS_TUNING,
    restricted=RestrictedTuning(
        steps=20, least_work=5_000_000, smoothing=0.1, careful_smoothing=0.3, margin=0.2
    ),
    attacker=AttackerTuning(starts=40, large_starts=0, annealing_work=0.5),
    defender=DefenderTuning(quick_lists=60, learning_rate=0.1),
    upper_bound=UpperBoundTuning(),
    shares=GapShares(settled=0.9, first_reserve=0.02),
    strategy=StrategyTuning(hard_multiple=1.4, careful_rounds=1, most_effort=3),
)
# Where splitting the network is unsure or no help, a hard plan takes the route for few teams.
UNSPLIT_TUNING = replace(DEFAULT_TUNING, few_teams=FewTeamsTuning(enabled=True))

_PEOPLE_A_TEAM = 8  # With more, plots are large enough for single moves to lose their way.
_MOST_FEW_TEAMS = 20
_SMALL_NETWORK = 45


def tuning_for(game: Game) -> Tuning:
    """A team that reveals a plot half the time counts as half a team."""
    teams, people = game.free_resources * float(game.detection_chances.mean()), len(game.network)
    if 0 < teams <= min(_MOST_FEW_TEAMS, people / _PEOPLE_A_TEAM):
        return SMALL_FEW_TEAMS_TUNING if people <= _SMALL_NETWORK else FEW_TEAMS_TUNING
    return DEFAULT_TUNING if game.detection_is_certain and not game.limits_plots else UNSPLIT_TUNING
