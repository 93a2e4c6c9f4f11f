"""The built-in models. A new one is an entry in this table."""

from math import nan

from ..errors import InputError, suggestion
from .model import Model, Transition

SUSCEPTIBLE, EXPOSED, INFECTED, RECOVERED = "susceptible", "exposed", "infected", "recovered"

_CATCH = Transition(SUSCEPTIBLE, INFECTED, ("susceptibility",), by=INFECTED)
_HEAL = Transition(INFECTED, SUSCEPTIBLE, ("recovery",))
_REMOVE = Transition(INFECTED, RECOVERED, ("recovery",))

_TABLE = (
    Model("si", (SUSCEPTIBLE, INFECTED), (_CATCH,), summary="Nobody recovers."),
    Model("sis", (SUSCEPTIBLE, INFECTED), (_CATCH, _HEAL), summary="The recovered can catch it again at once."),
    Model("sir", (SUSCEPTIBLE, INFECTED, RECOVERED), (_CATCH, _REMOVE), summary="The recovered stay immune."),
    Model(
        "sirs",
        (SUSCEPTIBLE, INFECTED, RECOVERED),
        (_CATCH, _REMOVE, Transition(RECOVERED, SUSCEPTIBLE, ("waning",))),
        summary="Immunity wanes.",
    ),
    Model(
        "seir",
        (SUSCEPTIBLE, EXPOSED, INFECTED, RECOVERED),
        (
            Transition(SUSCEPTIBLE, EXPOSED, ("susceptibility",), by=INFECTED),
            Transition(EXPOSED, INFECTED, ("incubation",)),
            _REMOVE,
        ),
        summary="A latent stage comes before the infectious one.",
    ),
    Model(
        "sais",
        (SUSCEPTIBLE, "alert", INFECTED),
        (
            _CATCH,
            Transition(SUSCEPTIBLE, "alert", ("alerting",), by=INFECTED),
            Transition("alert", INFECTED, ("alert_susceptibility",), by=INFECTED),
            _HEAL,
        ),
        summary="Infected neighbours can make a node alert, and so harder to infect.",
    ),
    Model(
        "seiz",
        (SUSCEPTIBLE, EXPOSED, INFECTED, "skeptic"),
        (
            Transition(SUSCEPTIBLE, INFECTED, ("susceptibility", "belief"), by=INFECTED),
            Transition(SUSCEPTIBLE, "skeptic", ("skeptic_contact", "disbelief"), by="skeptic"),
            Transition(SUSCEPTIBLE, EXPOSED, ("susceptibility",), by=INFECTED, complements=("belief",)),
            Transition(SUSCEPTIBLE, EXPOSED, ("skeptic_contact",), by="skeptic", complements=("disbelief",)),
            Transition(EXPOSED, INFECTED, ("persuasion",), by=INFECTED),
            Transition(EXPOSED, INFECTED, ("incubation",)),
        ),
        summary="A rumour, with believers, skeptics and the undecided.",
    ),
    Model(
        "bass",
        (SUSCEPTIBLE, INFECTED),
        (
            Transition(SUSCEPTIBLE, INFECTED, ("innovation",)),
            Transition(SUSCEPTIBLE, INFECTED, ("imitation",), by=INFECTED),
        ),
        weights_as_shares=True,
        summary="Nodes adopt by themselves, or by imitating the share of their neighbours who have.",
    ),
    Model(
        "cascade",
        (SUSCEPTIBLE, INFECTED, RECOVERED),
        (_CATCH, Transition(INFECTED, RECOVERED)),
        times=("discrete",),
        summary="Independent cascade: a newly infected node tries each neighbour once.",
    ),
    Model(
        "linear-threshold",
        (SUSCEPTIBLE, INFECTED),
        (Transition(SUSCEPTIBLE, INFECTED, ("threshold",), by=INFECTED, law="threshold"),),
        defaults={"threshold": nan},
        times=("discrete",),
        weights_as_shares=True,
        summary="A node adopts once a large enough share of its neighbours has.",
    ),
    Model(
        "exposure",
        (SUSCEPTIBLE, INFECTED),
        (Transition(SUSCEPTIBLE, INFECTED, by=INFECTED, law="exposure"),),
        times=("discrete",),
        summary="A measured curve gives the chance of adopting at each further exposure.",
    ),
)

MODELS = {model.name: model for model in _TABLE}


def model_named(name: str) -> Model:
    if name not in MODELS:
        raise InputError(f"there is no model {name!r}; {suggestion(name, MODELS)}")
    return MODELS[name]
