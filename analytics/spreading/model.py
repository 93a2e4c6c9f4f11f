"""What a spreading model is: compartments, and the transitions between them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from ..errors import InputError, listed, suggestion

Time: TypeAlias = Literal["discrete", "continuous"]
Law: TypeAlias = Literal["contact", "threshold", "exposure"]

MOST_COMPARTMENTS = 32


@dataclass(frozen=True)
class Transition:
    """A move from ``source`` to ``target``, at the product of the moving node's ``rates``.

    Each of ``complements`` adds the factor ``1 - rate``; with no factor at all the product is 1. Without ``by``
    the move is spontaneous. With it, in-neighbours in that compartment cause the move, under one of three laws:

    - ``contact``: each such neighbour j moves i at ``infectivity[j] × weight[j→i] × product[i]``.
    - ``threshold``: i moves once the sum of ``infectivity[j] × weight[j→i]`` over them is positive and reaches
      ``product[i]``. Where that is NaN, each run draws it uniformly from 0 to 1.
    - ``exposure``: the k-th in-neighbour to enter ``by`` moves i with chance ``exposure_curve[k - 1]``.

    In discrete time the numbers are chances. Each contact makes one draw among the moves that it can cause, and
    each node one draw among its spontaneous moves. When several draws succeed, the move listed first wins.
    """

    source: str
    target: str
    rates: tuple[str, ...] = ()
    by: str | None = None
    complements: tuple[str, ...] = ()
    law: Law = "contact"


@dataclass(frozen=True, eq=False)
class Model:
    """Nodes start in the first compartment, and seeds in the first of ``infected``.

    ``infected`` names the compartments that results count as infected. ``defaults`` holds the rates that a user may
    leave out. With ``weights_as_shares``, each weight is divided by the total weight into its receiver.
    """

    name: str
    compartments: tuple[str, ...]
    transitions: tuple[Transition, ...]
    infected: tuple[str, ...] = ("infected",)
    defaults: Mapping[str, float] = field(default_factory=dict)
    times: tuple[Time, ...] = ("discrete", "continuous")
    weights_as_shares: bool = False
    summary: str = ""

    def __post_init__(self) -> None:
        names = self.compartments
        if not 2 <= len(names) <= MOST_COMPARTMENTS or len(set(names)) < len(names):
            raise InputError(f"a model needs 2 to {MOST_COMPARTMENTS} different compartments, not {listed(names)}")
        if taken := {"protected", "ever_infected", "first_infected"} & set(names):
            raise InputError(f"results use the name {listed(sorted(taken))}; call the compartment something else")
        moves = self.transitions
        for name in (*self.infected, *(end for move in moves for end in (move.source, move.target, move.by))):
            if name is not None:
                self.index(name)
        if not self.infected or names[0] in self.infected:
            raise InputError(f"some compartment must count as infected, but not {names[0]!r}, where everyone starts")
        if "infected" in names and set(self.infected) != {"infected"}:
            raise InputError("a compartment named 'infected' must be the only one that counts as infected; rename it")
        if still := [move.source for move in moves if move.source == move.target]:
            raise InputError(f"a transition leads from {still[0]!r} to itself")
        if taken := {"infectivity", "weight"} & {name for move in moves for name in (*move.rates, *move.complements)}:
            raise InputError(f"{listed(sorted(taken))} already scales every contact; give the rate another name")

    def index(self, compartment: str) -> int:
        if compartment not in self.compartments:
            raise InputError(f"there is no compartment {compartment!r}; {suggestion(compartment, self.compartments)}")
        return self.compartments.index(compartment)

    @property
    def protected_state(self) -> int:
        """The state of protected nodes: one past the compartments. Nothing leaves it."""
        return len(self.compartments)

    @property
    def series(self) -> tuple[str, ...]:
        """What results count. The compartments and ``protected`` add up to the number of nodes."""
        return tuple(dict.fromkeys((*self.compartments, "protected", "infected", "ever_infected")))

    @property
    def rate_names(self) -> tuple[str, ...]:
        """Every per-node rate that the model uses."""
        own = [name for move in self.transitions for name in (*move.rates, *move.complements)]
        sends = any(move.by and move.law != "exposure" for move in self.transitions)
        return tuple(dict.fromkeys(["infectivity", *own] if sends else own))

    @property
    def carriers(self) -> tuple[str, ...]:
        """The infected compartments and those that lead there unaided. Extinction is when all are empty."""
        found = set(self.infected)
        for _ in self.compartments:
            found |= {move.source for move in self.transitions if move.by is None and move.target in found}
        return tuple(name for name in self.compartments if name in found)
