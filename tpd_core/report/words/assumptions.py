"""What the model takes for granted."""

import numpy as np

from tpd_core.model.game import Game
from tpd_core.report.words.numbers import chance, people

DETECTION_HELP = "The chance that watching someone reveals a plot that they are in."

_KNOWN_NETWORK = (
    "The network is taken as known and unchanging. Someone who is missing from it is never planned for."
)
_INDEPENDENCE = "Watched members of a plot reveal it independently of each other."
_ATTACKER = (
    "The attacker is taken to know the plan, but not each period's draw, and to pick the most damaging plot."
)


FIXED_LIST_CAN_WIN = (
    "If plotters do not adapt, and simply use their leaders, always watching those leaders can detect them "
    "more often than the plan. A fixed list does far worse against plotters who avoid it."
)


def estimates_sentence(game: Game) -> str:
    """`model_limits`, in brief."""
    detection = (
        "that watching a member of a plot always reveals it"
        if game.detection_is_certain
        else f"that the chance of watching revealing a plot is {detection_text(game)}"
    )
    return f"That the records show everyone who matters, that their capabilities are right, and {detection}."


def model_limits(game: Game | None = None) -> tuple[str, ...]:
    """For one game or, without one, in general."""
    if game is None:
        detection = f"Detection chances are your estimates. {_INDEPENDENCE}"
    elif game.detection_is_certain:
        detection = "Detection is taken as certain: watching any one member of a plot stops it."
    else:
        detection = (
            f"Surveillance can miss things: the detection chance is {detection_text(game)}. {_INDEPENDENCE}"
        )
    return _KNOWN_NETWORK, detection, _ATTACKER


def plot_size_sentence(game: Game) -> str:
    if game.largest_plot is None:
        return "A plot may be any connected group, however large."
    return f"Plots are taken to have at most {people(game.largest_plot)}. A larger one could do more damage."


def shortlist_sentence(game: Game) -> str:
    """Empty if there is none."""
    if game.shortlist is None:
        return ""
    return f"Only the {people(len(game.shortlist))} on it may be watched. Another shortlist may do better."


def detection_text(game: Game) -> str:
    """Such as "60%, but 30%–90% for 4 people". It names nobody."""
    own = game.network.own_detection[~np.isnan(game.network.own_detection)]
    if not len(own):
        return chance(game.detection)
    spread = "–".join(dict.fromkeys(chance(end) for end in (own.min(), own.max())))
    return (
        spread
        if len(own) == len(game.network)
        else f"{chance(game.detection)}, but {spread} for {people(len(own))}"
    )
