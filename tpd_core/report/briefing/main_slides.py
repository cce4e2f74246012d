"""The slides after the decision: its gain, the plan, what is left, what more would buy, and how sure."""

from collections.abc import Iterator
from dataclasses import replace

from tpd_core.analysis.briefing import places_to_try
from tpd_core.analysis.comparison import Strategy, ranked
from tpd_core.analysis.scenario import Bounded, Change
from tpd_core.analysis.sweep import one_more, one_more_levels
from tpd_core.model.text import counted, listed
from tpd_core.report import colours, rivals
from tpd_core.report.briefing.material import ASIDE_ROWS, NOT_WORKED_OUT, Material
from tpd_core.report.briefing.slide import Slide, incomplete_if, points_of, sentences
from tpd_core.report.charts.contents import Bar, Bars, comparison_bars
from tpd_core.report.drawing.caseloads import CaseloadDrawing
from tpd_core.report.words import assumptions, caseloads, findings, numbers, plots, proofs, what_ifs

_WHAT_BARS_SHOW = "Each bar is the expected damage of the worst plot, if the plotters know how we choose."


def gain_slides(material: Material) -> Iterator[Slide]:
    """Today's list is easy to beat, so the strongest simple rule comes straight after the title."""
    solution, today, best = material.solution, material.today, rivals.strongest(material.baselines)
    shown = [*rivals.shortlist(material.baselines), *filter(None, [today])]
    unjudged = rivals.unjudged_sentence(material.baselines)
    has_chart = "comparison" in material.sections and bool(shown)
    bars = comparison_bars(ranked(solution, shown)) if has_chart else None
    within = "" if solution.game.shortlist is None else "The rules, too, keep to the shortlist."
    todays = NOT_WORKED_OUT if material.lacks_today else ""
    if today:
        figure = f"Its worst-case damage is {rivals.damage_text(today)}."
        todays = sentences("" if has_chart else figure, today.note)
    points = {
        "This plan": _effect(material),
        "Today's list": todays,
        "Bear in mind": sentences(
            plots.large_plots_sentence(solution, [rival.evaluation for rival in shown]),
            _sampling(material, shown, has_chart),
        ),
    }
    yield Slide(
        incomplete_if(unjudged or material.lacks_today, findings.gain_finding(solution, today)),
        sentences(_strongest(material, best, has_chart) if best else "", unjudged),
        bars,
        points=points_of(points),
        footnote=sentences(_WHAT_BARS_SHOW, within, bars.note) if bars else "",
    )


def _strongest(material: Material, best: Strategy, has_chart: bool) -> str:
    finding = findings.rival_finding("The strongest simple rule", best, material.solution)
    figure = "" if has_chart else f", with a worst case of {rivals.damage_text(best)}"
    return f"{finding}. It is “{rivals.plain_label(best.label)}”{figure}."


def _effect(material: Material) -> str:
    solution = material.solution
    if not solution.damage:
        return proofs.no_damage_sentence(solution)
    return sentences(
        proofs.bottleneck_sentence(solution, material.short_labels),
        findings.yardstick_sentence(solution) or findings.result_sentence(solution),
        proofs.doubt_sentence(solution),
    )


def _sampling(material: Material, shown: list[Strategy], has_chart: bool) -> str:
    if any(rival.overstated and rival not in shown for rival in material.baselines):
        return "Some rules not shown were overstated by sampling, and may be stronger."
    return what_ifs.SAMPLED if not has_chart and any(rival.sampled for rival in shown) else ""


def plan_slides(material: Material) -> Iterator[Slide]:
    solution, plan = material.solution, material.names.plan
    title, overrides = (
        findings.plan_finding(solution),
        findings.overrides_sentence(solution.game, material.short_labels),
    )
    if plan.has_teams:
        fills = {p: colours.team_colour(n) for n, (_, people) in enumerate(plan.caseloads) for p in people}
        drawing = CaseloadDrawing(replace(material.drawing(), team_colours=fills), plan.caseloads)
        lead = f"{caseloads.HOW_CASELOADS_WORK} {proofs.known_sentence(solution)}"
        yield Slide(title, lead, drawing, footnote=overrides)
        return
    lead = (
        f"Each period, a list of {numbers.people(solution.game.list_size)} is drawn at random. "
        "A person's coverage is their chance of being on it."
    )
    watched = sorted(plan.coverage.items(), key=lambda item: -item[1])[:ASIDE_ROWS]
    aside = material.aside("Most watched", [(person, numbers.percent(share)) for person, share in watched])
    yield Slide(title, lead, material.drawing(), aside, footnote=overrides)


def plot_slides(material: Material) -> Iterator[Slide]:
    solution = material.solution
    plot, coverage = solution.best_response, solution.plan.coverage
    members = sorted(plot.members, key=lambda person: -coverage[person])
    aside = material.aside("Members' coverage", [(p, numbers.percent(coverage[p])) for p in members])
    lead = proofs.bottleneck_sentence(solution, material.short_labels) or sentences(
        proofs.worst_plot_sentence(solution, plot), proofs.worst_plot_claim(solution)
    )
    concerns = f"{plots.concerns_finding(material.concerns)}." if material.concerns else ""
    yield Slide(
        findings.plot_finding(solution), lead, material.drawing(plot=plot.members), aside, footnote=concerns
    )


def more_slides(material: Material) -> Iterator[Slide]:
    solution, larger = material.solution, material.more_places
    game, count = solution.game, places_to_try(material.case)
    authorities = counted(count, "more authority", "more authorities")
    team = one_more(material.sweep, game.list_size)
    places = Change.between(solution, larger) if larger else None
    lacks_team = team is None and len(one_more_levels(game)) > 1
    about_team = NOT_WORKED_OUT if lacks_team else "Everyone who can be watched is watched already."
    options: dict[str, Bounded] = {"As asked": solution}
    if team:
        about_team, options["One more team"] = (
            what_ifs.sweep_sentence(material.sweep, game.list_size),
            team.bounds[1],
        )
    if larger:
        options[authorities] = larger
    title = findings.more_finding(team, places, authorities)
    is_lacking = lacks_team or material.lacks_places
    yield Slide(
        incomplete_if(
            is_lacking, title or ("What more would buy" if is_lacking else "There is nobody left to watch")
        ),
        "The expected damage of the worst plot, with a new plan for each choice. Lower is better."
        if len(options) > 1
        else "",
        Bars(tuple(_bar(label, figures, figures is solution) for label, figures in options.items()))
        if len(options) > 1
        else None,
        points=(("One more team", about_team), ("More authorities", _about_places(material))),
    )


def _bar(label: str, figures: Bounded, is_ours: bool) -> Bar:
    text = ("" if proofs.is_pinned_down(figures) else "at least ") + numbers.worst_case(figures)
    return Bar(label, figures.damage, text, colours.PLAN if is_ours else colours.OTHER_PLOTS)


def _about_places(material: Material) -> str:
    solution, larger = material.solution, material.more_places
    if (shortlist := solution.game.shortlist) is None:
        return "There is no shortlist, so the plan may already watch anyone."
    if material.lacks_places:
        return NOT_WORKED_OUT
    added = [p for p in larger.game.shortlist or () if p not in shortlist] if larger else []
    if not (larger and added):
        return "Nobody was found to add to the shortlist."
    subject = f"Adding {listed([material.short_labels[person] for person in added], 5)}"
    gain = what_ifs.change_sentence(subject, Change.between(solution, larger), can_only="cut")
    return f"{gain} They come from a short search, so others may do better."


def sureness_slides(material: Material) -> Iterator[Slide]:
    solution, game = material.solution, material.solution.game
    known, left_open = proofs.known_sentence(solution), proofs.doubt_sentence(solution)
    if solution.proven:
        known = proofs.proof_sentence(solution)
    else:
        left_open = left_open or "A better plan has not been ruled out."
    points = {
        "Known": known,
        "Not known": sentences(
            proofs.PROVISIONAL if material.provisional else "",
            left_open,
            "" if game.shortlist is None else "Another shortlist may do better.",
            proofs.PROOF_IS_OF_THE_MODEL,
        ),
        "Size of plots": assumptions.plot_size_sentence(game),
    }
    if "assumptions" in material.sections:
        points |= {
            "Assumed": assumptions.estimates_sentence(game),
            "The plotters": assumptions.FIXED_LIST_CAN_WIN,
        }
    yield Slide(findings.proof_finding(solution), points=points_of(points))
