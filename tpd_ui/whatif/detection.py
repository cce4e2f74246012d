"""What if watching someone does not reveal the plot? And is one more team worth more than fixing that?"""

from functools import partial

from tpd_core.analysis.detection import (
    DetectionPoint,
    detection_levels,
    detection_point,
    solved_briefly,
    with_certain_detection,
    with_one_more_team,
)
from tpd_core.model.solution import Solution
from tpd_core.report.charts.contents import detection_curves
from tpd_core.report.charts.plotly_figures import detection_curve_figure
from tpd_core.report.words import uncertainty, what_ifs
from tpd_ui.frame.screen import Screen
from tpd_ui.jobs import plans
from tpd_ui.jobs.board import Job
from tpd_ui.jobs.work import Step, step_by_step
from tpd_ui.widgets.controls import chart
from tpd_ui.widgets.plan_status import plan_with_status
from tpd_ui.widgets.safe_text import say


def show(screen: Screen) -> None:
    solution = plan_with_status(screen).final
    if solution is None:
        say("Other detection chances are tried once the plan is ready.", "muted")
        return
    steps = _steps(screen, solution)
    results, running, _ = step_by_step(screen, "detection", "Solving for other detection chances", steps)
    certain, one_more, *levels = (results.get(step.key) for step in steps)
    points: list[DetectionPoint] = [point for point in levels if point is not None]
    if one_more is not None and len(points) == len(levels):
        say(uncertainty.team_or_surveillance_sentence(solution, one_more, points), "lead")
    else:
        say(
            "Is one more team worth more than better surveillance?" if running else what_ifs.STOPPED,
            "lead" if running else "warning",
        )
    if not points or certain is None:
        return
    curves = detection_curves(points, solution.game.detection)
    chart(detection_curve_figure(curves, one_more and one_more.damage), "detection curve")
    if levels[0] is not None and not solution.game.detection_is_certain:
        say(uncertainty.certainty_sentence(certain, levels[0], solution))
    say(uncertainty.detection_caveat(solution, points), "muted")


def _steps(screen: Screen, solution: Solution) -> list[Step]:
    """Two plans to compare with, and then each chance, the present one first."""
    key, game, levels = plans.plan_key(solution), solution.game, detection_levels(solution.game)
    certain = Step(
        ("certain", key),
        "Assuming certainty",
        lambda job: solved_briefly(solution, with_certain_detection(game), job),
    )
    # The sweep's own solve, so that the two tabs and the briefing give one figure.
    one_more = plans.brief_solve(
        screen.jobs, with_one_more_team(game), screen.case.options, lambda: solution, "With one more team"
    )

    def point(chance: float, job: Job[None]) -> DetectionPoint:
        return detection_point(solution, screen.jobs.result(certain.key) or certain.work(job), chance, job)

    return [
        certain,
        one_more,
        *(
            Step(("chance", chance, key), f"{done} of {len(levels)} done", partial(point, chance))
            for done, chance in enumerate(levels)
        ),
    ]
