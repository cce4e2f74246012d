"""The best watch list against a mix, as a mixed-integer programme.

With many resources, the problem falls into loosely linked parts. Branching alone multiplies their
cases, while a MILP solver's cuts deal with each part once.
"""

import highspy
import numpy as np
from scipy import sparse

from tpd_core.solvers.defender.branch_and_bound import ListSearchResult
from tpd_core.solvers.kernels.bit_sets import Indices, StopFlag, pack
from tpd_core.solvers.kernels.sets import Sets

_WORK_A_NODE = 1_500_000
# The threshold is scaled to this, so that HiGHS's absolute tolerances are far below any gap.
_SCALE = 1e4
_TOLERANCE = 1e-8


def solve_list_milp(
    targets: Sets, optional: Indices, size: int, threshold: float, budget: int, stop: StopFlag
) -> ListSearchResult:
    """`search_lists`, by HiGHS: minimise Σ stake × missed, where missed + Σ watched members ≥ 1."""
    people, plots = len(targets.first_set) - 1, len(targets.weight)
    members = sparse.csr_array(
        (np.ones(len(targets.member)), targets.member, targets.first_member), (plots, people)
    )
    rows = sparse.block_array(
        [[members[:, optional], sparse.eye_array(plots)], [np.ones((1, len(optional))), None]], format="csr"
    )
    costs = np.concatenate([np.zeros(len(optional)), targets.weight * _SCALE / threshold])

    highs = highspy.Highs()
    options = {
        "output_flag": False,
        "mip_rel_gap": 0.0,
        "mip_heuristic_effort": 0.0,
        "mip_pscost_minreliable": 2,
    }
    # Good lists are known already; the job here is the bound.
    options |= {
        f"mip_heuristic_run_{name}": False
        for name in ("rins", "rens", "root_reduced_cost", "feasibility_jump")
    }
    options |= {
        "mip_max_nodes": min(2**30, 1 + budget // _WORK_A_NODE),
        "objective_bound": _SCALE * (1 + 2 * _TOLERANCE),
    }
    for option, value in options.items():
        highs.setOptionValue(option, value)
    highs.addCols(len(costs), costs, np.zeros(len(costs)), np.ones(len(costs)), 0, [], [], [])
    highs.changeColsIntegrality(
        len(optional), np.arange(len(optional), dtype=np.int32), np.ones(len(optional), np.uint8)
    )
    lowest, highest = np.append(np.ones(plots), size), np.append(np.full(plots, np.inf), size)
    highs.addRows(plots + 1, lowest, highest, rows.nnz, rows.indptr[:-1], rows.indices, rows.data)
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(bool(stop[0])))
    highs.run()

    info, status, kinds = highs.getInfo(), highs.getModelStatus(), highspy.HighsModelStatus
    # Whatever was cut off is no better than the objective bound, so nothing above that is proven.
    if status == kinds.kInfeasible:
        bound = np.inf
    else:
        bound = (
            info.mip_dual_bound if status in (kinds.kOptimal, kinds.kInterrupt, kinds.kSolutionLimit) else 0.0
        )
    bound = min(1.0, max(0.0, bound) / _SCALE * (1 - _TOLERANCE)) * threshold
    watched = np.zeros((1, people), dtype=np.bool_)
    is_better = info.primal_solution_status == 2 and info.objective_function_value < _SCALE
    if is_better:
        watched[0, optional] = np.array(highs.getSolution().col_value[: len(optional)]) > 0.5
    return ListSearchResult(
        bound, pack(watched) if is_better else None, _WORK_A_NODE * (1 + info.mip_node_count)
    )
