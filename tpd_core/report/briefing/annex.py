"""The slides of a briefing's annex."""

import datetime
import secrets
from collections.abc import Iterator, Mapping

from tpd_core.analysis.briefing import levels_to_try
from tpd_core.analysis.schedule import Tasking, draw_schedule, is_drawn_from
from tpd_core.model.text import counted, listed
from tpd_core.report.briefing.material import ASIDE_ROWS, Material
from tpd_core.report.briefing.slide import BODY_WIDTH, TEXT_SIZE, Slide, incomplete_if, points_of, sentences
from tpd_core.report.charts.contents import Grid, grid_of, resource_curves
from tpd_core.report.drawing.shapes import shortened
from tpd_core.report.tasking import cures, withdrawn_sentence
from tpd_core.report.words import assumptions, findings, numbers, plots, proofs, what_ifs

_GRID_ROWS, _GRID_COLUMNS, _GRID_SLIDES = 17, 14, 3
_CONCERNS_A_SLIDE, _MEMBERS_NAMED = 4, 5
# The example schedule cannot be predicted, yet stays the same while a briefing fills in.
_EXAMPLE_SEED = secrets.randbits(63)


def network_slides(material: Material) -> Iterator[Slide]:
    network = material.case.network
    lead = (
        f"{numbers.people(len(network))} and {counted(len(network.ties), 'tie')}. "
        f"Any connected group{proofs.of_limited_size(material.solution.game)} could form a plot. "
        "Its damage grows with its capabilities and its ties."
    )
    aside = None
    for heading, scores in (("Most capable", network.capabilities), ("Most ties", network.degrees)):
        if leaders := _leaders(dict(zip(network.ids, scores.tolist(), strict=True))):
            aside = material.aside(heading, [(person, f"{score:.3g}") for person, score in leaders])
            break
    yield Slide(
        findings.network_finding(material.solution.game), lead, material.drawing(shows_plan=False), aside
    )


def concern_slides(material: Material) -> Iterator[Slide]:
    points = []
    for number, tried in enumerate(material.concerns, start=1):
        heading, name = f"Plot {number}", shortened(tried.name, TEXT_SIZE, BODY_WIDTH / 2)
        members = listed([material.short_labels[p] for p in tried.under_plan.members], _MEMBERS_NAMED)
        who = members if name == heading else f"{name}: {members}"
        points.append((heading, f"{who}. {plots.tried_sentence(tried)}"))
    for start in range(0, len(points), _CONCERNS_A_SLIDE):
        shown = tuple(points[start : start + _CONCERNS_A_SLIDE])
        yield Slide(plots.concerns_finding(material.concerns), points=shown)


def curve_slides(material: Material) -> Iterator[Slide]:
    game, points = material.solution.game, material.sweep
    levels = levels_to_try(game, material.sections)
    missing = what_ifs.sweep_lacks(points, levels, ())
    if len(points) > 1:
        lead = sentences(
            "Each number of teams has a plan of its own.", what_ifs.sweep_caveat(points, ()), missing
        )
        curves = resource_curves(points, game.list_size, ())
        yield Slide(incomplete_if(missing, findings.curve_finding(points)), lead, curves)
    elif missing:
        yield Slide(incomplete_if(missing, "The damage for other numbers of teams"), missing)


def schedule_slides(material: Material) -> Iterator[Slide]:
    title = "The schedule works only while it is secret"
    if material.provisional and material.case.schedule is None:
        yield Slide(title, "No schedule is drawn from a provisional plan.")
        return
    schedule = material.case.schedule or draw_schedule(
        material.solution.plan, _GRID_COLUMNS, datetime.date.today(), seed=_EXAMPLE_SEED
    )
    lead = f"Who is watched each {schedule.period}. Anyone who sees this can plot around it."
    if material.case.schedule is None:
        lead = "An example of who might be watched each day. No schedule has been drawn for this case yet."
    elif not is_drawn_from(schedule, material.solution.plan):
        lead = (
            "This schedule was drawn from an earlier plan, "
            "so the figures in this briefing do not apply to it."
        )
    tasking = Tasking.of(schedule, material.case)
    if withdrawn := tasking.still_withdrawn:
        labels = material.short_labels if material.names.are_coded else {}
        lead += f" {withdrawn_sentence(withdrawn, labels, most=3)} {cures(withdrawn, 'Draw a new schedule.')}"
    if (watched := tasking.watched) != tasking.schedule:
        lead += " Teams' days off and tasks that were not carried out are left blank."
    grid = grid_of(
        watched, material.labels if material.names.are_coded else {**tasking.labels, **material.labels}
    )
    columns = tuple(f"{date.day} {date:%b}" for date in schedule.dates[:_GRID_COLUMNS])
    rows = [(label, cells[:_GRID_COLUMNS]) for label, cells in grid.rows if any(cells[:_GRID_COLUMNS])]
    if len(columns) < len(grid.columns) or len(rows) > _GRID_ROWS * _GRID_SLIDES:
        rows = rows[: _GRID_ROWS * _GRID_SLIDES]
        lead += (
            f" Shown: {len(columns)} of {len(grid.columns):,} {schedule.period}s, "
            f"{len(rows)} of {numbers.people(len(grid.rows))}."
        )
    starts = range(0, max(1, len(rows)), _GRID_ROWS)
    for number, start in enumerate(starts, start=1):
        part = f" ({number} of {len(starts)})" if len(starts) > 1 else ""
        yield Slide(title + part, lead, Grid(columns, tuple(rows[start : start + _GRID_ROWS])))


def assumption_slides(material: Material) -> Iterator[Slide]:
    solution, game = material.solution, material.solution.game
    known, detection, attacker = assumptions.model_limits(game)
    proof = proofs.provisional_sentence(solution) if material.provisional else proofs.proof_sentence(solution)
    damage = (
        f"The plotters' total capability, plus δ = {game.delta:g} times the capabilities at both ends of "
        "each tie between them, weighted by its strength."
    )
    points = {
        "Proof": proof,
        "The network": known,
        "Detection": detection,
        "The attacker": attacker,
        "The shortlist": assumptions.shortlist_sentence(game),
        "Damage": damage,
        "Overrides": findings.overrides_sentence(game, material.short_labels),
    }
    yield Slide("Every figure rests on these assumptions", points=points_of(points))


def _leaders(scores: Mapping[str, float]) -> list[tuple[str, float]]:
    """The highest scorers who fit an aside, without any who tie with someone left out or with the lowest."""
    ranking = sorted(scores.items(), key=lambda item: -item[1])
    _, cut = ranking[min(ASIDE_ROWS, len(ranking) - 1)]
    return [(person, score) for person, score in ranking if score > cut]
