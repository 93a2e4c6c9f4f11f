"""``optimal``: a search for the plan that does most for the problem's objective. It proves nothing optimal."""

from dataclasses import replace

from ...errors import InputError
from ..problem import Plan, Problem
from .explain import explained
from .for_outbreak import smallest_outbreak
from .for_reproduction import cheapest_containment, lowest_reproduction
from .for_steady import lowest_steady
from .setting import Setting

_SEARCHES = {"steady": lowest_steady, "outbreak": smallest_outbreak, "reproduction": lowest_reproduction}


def optimal(problem: Problem) -> Plan:
    """The best plan found within the budget, or without one the cheapest found that brings R under 1.

    One seed gives one plan. Raises InputError when the objective means nothing for the model.

    >>> from epigraph.analytics.network import Network
    >>> from epigraph.analytics.spreading.process import Process
    >>> star = Network.from_pairs([(0, 2), (1, 2), (2, 3)])
    >>> optimal(Problem(star, 1, Process.on(star, "sis", susceptibility=0.5, recovery=0.1))).chosen.tolist()
    [2]
    """
    if problem.process is None:
        raise InputError("optimal needs rates; give a scenario")
    if problem.goal == "outbreak" and problem.target == "nodes" and problem.experiment is not None:
        # Protection comes too late for a known seed, and is wasted on a node that starts immune.
        start = problem.experiment.start
        open_to_it = start.state == 0 if start.chances is None else start.chances[:, 0] > 0
        problem = replace(problem, eligible=problem.allowed & open_to_it)
    assert problem.process is not None
    setting = Setting(problem, problem.process)
    plan = explained(setting, (cheapest_containment if problem.budget is None else _SEARCHES[problem.goal])(setting))
    problem.progress(1.0)
    return plan
