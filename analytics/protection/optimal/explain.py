"""From a set of items to a plan: their order, what each saves, and the figures behind that."""

import numpy as np
from scipy.optimize import isotonic_regression

from ...arrays import Column, Floats, Ints
from ...spreading.threshold import reproduction_shares
from ..ordering import best_first
from ..problem import Plan
from .moves import Search
from .setting import Found, Setting


def explained(setting: Setting, found: Found) -> Plan:
    problem, search = setting.problem, setting.search(found.landscape)
    final, alone = search.margins(found.chosen), search.margins(search.nothing)
    order, saving = _in_order(search, found, alone, setting.effort(2e6, 6, 16))
    scores = np.where(problem.allowed, final, np.nan)
    scores[order] = saving
    others = np.divide(final, problem.costs, out=np.full(problem.size, np.nan), where=problem.allowed & ~found.chosen)
    why = _figures(setting, found, order)
    if found.exposure is not None:
        why = {"saving_alone": alone[order], "loss_if_dropped": final[order], **why}
    return Plan(
        chosen=order,
        scores=scores,
        rest=best_first(others),
        why=why,
        saving=saving if np.isfinite(found.before) else None,
        objective=problem.goal,
        before=found.before,
        after=found.after,
        notes=found.notes,
    )


def _in_order(search: Search, found: Found, margins: Floats, rounds: int) -> tuple[Ints, Floats]:
    """Build the plan up greedily, so that its first part is a good plan too, and share out each round's fall.

    An item that saves more than those before it owes that to them, so they split it by cost. The savings per cost
    therefore fall with rank, and they add up to the whole.
    """
    placed, order, savings = search.nothing, [np.empty(0, dtype=np.int64)], [np.empty(0)]
    loss, total = search.landscape.loss(placed), search.spent(found.chosen)
    while (free := found.chosen & ~placed).any():
        # The first items differ most from each other, so their rounds are the smallest.
        room = total * (len(order) / rounds) ** 2 - search.spent(placed)
        taken = search.best(placed, free, margins, max(room, 0.0))
        placed[taken] = True
        last, loss = loss, search.landscape.loss(placed)
        shares = margins[taken].clip(min=1e-300)
        order.append(taken)
        savings.append((last - loss if np.isfinite(last) else 0.0) * (shares / shares.sum()))
        if (found.chosen & ~placed).any():
            margins = search.margins(placed)
    items, saving = np.concatenate(order), np.concatenate(savings)
    if not len(items):
        return items, saving
    costs = search.problem.costs[items]
    saving = costs * isotonic_regression(saving / costs, weights=costs, increasing=False).x.clip(min=0)
    if np.isfinite(found.before) and saving.sum() > 0:
        saving *= max(found.before - found.after, 0.0) / saving.sum()
    return items, saving


def _figures(setting: Setting, found: Found, order: Ints) -> dict[str, Column]:
    contacts, count = setting.process.contacts, setting.process.node_count
    onward = np.where((setting.chain.recovery[contacts.sender] == 0) & (found.onward > 1), np.inf, found.onward)
    if not setting.controls.on_nodes:
        return {"onward_infections": np.bincount(contacts.edge, onward, setting.problem.size)[order]}
    figures: dict[str, Column] = {}
    if found.exposure is not None:
        figures["chance_infected"] = found.exposure[order]
    elif (shares := reproduction_shares(setting.process)) is not None:
        figures["share_of_r"] = shares[order]
    figures["contacts"] = np.bincount(contacts.sender[setting.chain.rate > 0], minlength=count)[order]
    figures["onward_infections"] = np.bincount(contacts.sender, onward, count)[order]
    return figures
