"""What if watching someone does not reveal the plot? And is one more team worth more than fixing that?"""

from tpd_core.analysis.detection import (
    weigh_surveillance,
)
from tpd_core.report.charts.contents import detection_curves
from tpd_core.report.charts.plotly_figures import detection_curve_figure
from tpd_core.report.words import proofs, uncertainty
from tpd_ui.frame.screen import Screen
from tpd_ui.jobs.background import Background
from tpd_ui.widgets.controls import chart
from tpd_ui.widgets.plan_status import show_plan_status
from tpd_ui.widgets.safe_text import say


def show(screen: Screen) -> None:
    solution = show_plan_status(screen).final
    if solution is None:
        say("Other detection chances are tried once the plan is ready.", "muted")
        return
    run = Background(screen)
    points, missing, certain, one_more = weigh_surveillance(run, solution, screen.case.options)
    if one_more is not None and not missing:
        say(uncertainty.team_or_surveillance_sentence(solution, one_more, points), "lead")
    else:
        say(
            "Is one more team worth more than better surveillance?" if run.running else proofs.STOPPED,
            "lead" if run.running else "warning",
        )
    if not points or certain is None:
        return
    curves = detection_curves(points, solution.game.detection)
    chart(detection_curve_figure(curves, one_more.damage if one_more else None), "detection curve")
    if solution.game.detection not in missing and not solution.game.detection_is_certain:
        say(uncertainty.certainty_sentence(certain, points[0], solution))
    say(uncertainty.detection_caveat(solution, points), "muted")
