"""How a notebook shows a solution."""

from html import escape

from tpd_core.model.solution import Solution
from tpd_core.model.text import listed, printable
from tpd_core.report.drawing.network import Drawing, drawing_shapes
from tpd_core.report.drawing.positions import fresh_positions
from tpd_core.report.drawing.svg import to_svg
from tpd_core.report.words import numbers, proofs

_WIDTH, _HEIGHT = 800, 520
_MOST_NAMED = 12
# Notebooks take text between dollar signs for a formula, except under these classes.
_NO_FORMULAS = "tex2jax_ignore mathjax_ignore"


def solution_html(solution: Solution) -> str:
    """The result and its proof in words, and any caseloads, above the network coloured by coverage."""
    network = solution.game.network
    drawing = Drawing(network, fresh_positions(network), network.labels, solution.plan.coverage)
    picture = to_svg(drawing_shapes(drawing, _WIDTH, _HEIGHT), _WIDTH, _HEIGHT)
    sentences = [proofs.headline(solution), proofs.proof_sentence(solution)]
    for team, people in solution.plan.caseloads:
        odds = [f"{network.labels[person]} {numbers.percent(chance)}" for person, chance in people.items()]
        sentences.append(f"{team}: {listed(odds, _MOST_NAMED)}")
    text = "".join(f"<p>{escape(printable(sentence))}</p>" for sentence in sentences)
    return f'<div class="{_NO_FORMULAS}" style="max-width:{_WIDTH}px">{text}{picture}</div>'
