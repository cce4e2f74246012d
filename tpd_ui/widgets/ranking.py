"""The plan's damage beside that of other ways to choose whom to watch."""

from collections.abc import Sequence

from tpd_core.analysis.comparison import Strategy, ranked, todays_strategy, unjudged
from tpd_core.model.solution import Solution
from tpd_core.report import rivals
from tpd_core.report.charts.contents import comparison_bars
from tpd_core.report.charts.plotly_figures import bar_figure
from tpd_core.report.words import findings
from tpd_ui.jobs.background import start
from tpd_ui.jobs.page import Page
from tpd_ui.widgets.controls import chart
from tpd_ui.widgets.safe_text import say


def judge_today(page: Page) -> list[Strategy]:
    """Today's list, if there is one and it has been judged."""
    watched = page.case.watched_today
    judged = start(page, todays_strategy(page.case.game(), watched)).result if watched else None
    return [judged] if judged else []


def show_findings(solution: Solution, baselines: Sequence[Strategy], today: Sequence[Strategy]) -> None:
    sentences = [f"{findings.rival_finding(own.label, own, solution)}. {own.note}".strip() for own in today]
    if best := rivals.strongest(baselines):
        so_far = " so far" if unjudged(baselines) else ""
        subject = f"The strongest simple rule{so_far}, “{rivals.plain_label(best.label)}”,"
        sentences.append(f"{findings.rival_finding(subject, best, solution)}.")
        if any(rival.overstated and rival is not best for rival in baselines):
            sentences.append("Another was judged on too small a sample, and may be stronger.")
    say(" ".join(sentences))


def show_ranking(
    key: str, solution: Solution | None, others: Sequence[Strategy], with_abbreviations: bool = False
) -> None:
    if solution is None:
        strategies = sorted(others, key=lambda other: other.evaluation.damage)
    else:
        strategies = ranked(solution, others)
    bars = comparison_bars(strategies, with_abbreviations)
    chart(bar_figure(bars), key)
    say(bars.note, "muted")
