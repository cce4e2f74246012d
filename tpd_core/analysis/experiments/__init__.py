"""The paper's experiments: studies of seeded runs, which are saved as they finish and can be resumed."""

from tpd_core.analysis.experiments.presets import PRESETS
from tpd_core.analysis.experiments.runner import run_study
from tpd_core.analysis.experiments.store import load_results
from tpd_core.analysis.experiments.study import Result, Run, Study

__all__ = ["PRESETS", "Result", "Run", "Study", "load_results", "run_study"]
