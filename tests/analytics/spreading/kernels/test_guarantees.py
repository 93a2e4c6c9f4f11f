"""What holds exactly, and not only on average."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

from epigraph.analytics.parallel import in_turn
from epigraph.analytics.spreading.kernels import pieces
from epigraph.analytics.spreading.kernels.discrete import spare
from epigraph.analytics.spreading.kernels.discrete.block import new_block
from epigraph.analytics.spreading.process import Change
from epigraph.analytics.spreading.start import Start
from epigraph.analytics.spreading.stochastic import simulate, simulate_each

from .cases import EVERY, assert_same, from_first, tangle, unequal

TIMES = ["discrete", "continuous"]
DISCRETE = [name for name, time in EVERY if time == "discrete"]
NETWORK, WIDE = tangle(150, 900), tangle(700, 5000)
GROUP, VALUE = np.arange(150) % 3, np.random.default_rng(1).random(150)
BY_RUN = ("final_size", "final_infected", "peak", "peak_time", "extinction_time")


def busy(name, time, scale=1.0, end=12):
    experiment = from_first(unequal(NETWORK, name, time, scale=scale), end, points=end + 1, group=GROUP, value=VALUE)
    return replace(experiment, start=Start.at_random(experiment.process, 12))


def by_pickle(function, shared, items):
    """As a cluster does it."""
    for item in items:
        remote, own, piece = pickle.loads(pickle.dumps((function, shared, item)))
        yield pickle.loads(pickle.dumps(remote(own, piece)))


@pytest.mark.parametrize(("name", "time"), EVERY)
def test_threads_machines_and_pauses_change_no_bit(name, time, monkeypatch):
    experiment = busy(name, time)
    alone = simulate(experiment, 140, seed=4, mapper=in_turn)
    monkeypatch.setenv("EPIGRAPH_THREADS", "3")
    assert_same(alone, simulate(experiment, 140, seed=4))
    monkeypatch.setattr(pieces, "TURN", 0)
    monkeypatch.setattr(pieces, "_VISITS", 10_000)
    monkeypatch.setattr(pieces, "EVENTS", 1500)
    assert_same(alone, simulate(experiment, 140, seed=4, mapper=by_pickle))
    assert not np.array_equal(alone.first_infected, simulate(experiment, 140, seed=5).first_infected, equal_nan=True)


@pytest.mark.parametrize("scale", [1, 0.07])
@pytest.mark.parametrize("name", DISCRETE)
def test_a_team_within_the_steps_changes_no_bit(name, scale, monkeypatch):
    process = unequal(WIDE, name, "discrete", scale=scale)
    later = Change(4, process.cutting(np.arange(300)).protecting(np.arange(100, 400)))
    experiment = from_first(process, 12, points=13, seeds=60, group=np.arange(700) % 3, changes=(later,))
    alone, teams = [simulate(experiment, runs, seed=4, mapper=in_turn) for runs in (40, 70)], []
    monkeypatch.setattr(pieces, "new_block", lambda *given: teams.append(given[2]) or new_block(*given))
    monkeypatch.setattr(pieces, "_WORTH_A_TEAM", 0)
    monkeypatch.setattr(pieces, "_VISITS", 10_000)
    for threads, outcome in ((2, alone[0]), (3, alone[0]), (4, alone[1])):
        monkeypatch.setenv("EPIGRAPH_THREADS", str(threads))
        assert_same(outcome, simulate(experiment, outcome.runs, seed=4))
    assert teams == [2, 3, 2, 2]


@pytest.mark.parametrize("name", DISCRETE)
def test_arrays_that_are_used_again_carry_nothing_over(name, monkeypatch):
    process = unequal(WIDE, name, "discrete", scale=0.07).protecting(np.array([5, 699]))
    experiment = from_first(process, 3, seeds=4)
    monkeypatch.setattr(spare, "_FEW", 1)
    outcomes = [simulate(experiment, 3, seed) for seed in range(4)]
    assert spare._spare
    monkeypatch.setattr(spare, "_FEW", 0)
    for seed, outcome in enumerate(outcomes):
        spare._spare.clear()
        assert_same(pickle.loads(pickle.dumps(outcome)), simulate(experiment, 3, seed))


@pytest.mark.parametrize(("time", "runs", "widest"), [("discrete", 64, 4), ("discrete", 65, 4), ("continuous", 3, 3)])
def test_experiments_side_by_side_change_no_bit(time, runs, widest, monkeypatch):
    monkeypatch.setattr(pieces, "_pieces_for", lambda mapper: 4)
    experiments = [busy("sis", time, scale) for scale in (1, 0.5, 0.2, 0.1, 0.07)]
    widths, reports = [], []

    def counted(function, shared, items):
        widths.append(len(items))
        return by_pickle(function, shared, items)

    outcomes = simulate_each(experiments, runs, seed=4, mapper=counted, progress=reports.append)
    for experiment, outcome in zip(experiments, outcomes, strict=True):
        assert_same(simulate(experiment, runs, seed=4), outcome)
    assert (max(widths), reports[-1]) == (widest, 5)
    assert reports == sorted(reports)


@pytest.mark.parametrize("scale", [1, 0.07])
@pytest.mark.parametrize(("name", "time"), EVERY)
def test_a_run_does_not_depend_on_how_many_there_are(name, time, scale):
    experiment = busy(name, time, scale)
    many = simulate(experiment, 130, seed=4)
    for runs in (1, 9, 65):
        few = simulate(experiment, runs, seed=4)
        for measure in BY_RUN:
            np.testing.assert_array_equal(getattr(few, measure), getattr(many, measure)[:runs], err_msg=measure)


@pytest.mark.parametrize("scale", [1, 0.07])
@pytest.mark.parametrize(("name", "time"), EVERY)
def test_history_before_a_change_is_untouched_and_compartments_add_up(name, time, scale):
    experiment = busy(name, time, scale)
    process = unequal(NETWORK, name, time, scale=0.07 / scale).cutting(np.arange(200)).protecting(np.arange(40))
    plain, changed = (simulate(replace(experiment, changes=own), 70, seed=2) for own in ((), (Change(3, process),)))
    for series, curve in plain.curves.items():
        np.testing.assert_array_equal(curve.mean[:3], changed.curves[series].mean[:3])
        np.testing.assert_array_equal(curve.deviation[:3], changed.curves[series].deviation[:3])
    assert changed.curves["protected"].mean[:, -1].tolist() == [0] * 3 + [40] * 10
    total = sum(changed.curves[series].mean for series in (*process.model.compartments, "protected"))
    np.testing.assert_allclose(total, np.tile([50, 50, 50, 150], (13, 1)), rtol=1e-14)
    np.testing.assert_allclose(changed.final_state.sum(axis=1), 1, rtol=1e-14)
    assert changed.final_size.mean() == pytest.approx(changed.ever_infected @ VALUE)
    infected = [process.model.index(own) for own in process.model.infected]
    assert changed.final_infected.mean() == pytest.approx(changed.final_state[:, infected].sum(axis=1) @ VALUE)


@pytest.mark.parametrize("time", TIMES)
def test_recorded_times_do_not_steer_a_run_or_hide_its_peak(time):
    experiment = busy("sir", time, end=40)
    fine, coarse = (simulate(replace(experiment, times=own), 1, 3) for own in (experiment.times, np.array([0.0, 40])))
    assert (coarse.peak, coarse.peak_time, coarse.final_size) == (fine.peak, fine.peak_time, fine.final_size)
    assert coarse.peak[0] >= fine.curves["infected"].mean[:, -1].max() > coarse.curves["infected"].mean[:, -1].max()


@pytest.mark.parametrize("scale", [1, 0.07])
def test_protection_never_enlarges_a_paired_cascade(scale):
    experiment = from_first(unequal(NETWORK, "cascade", "discrete", scale=scale), 100, seeds=30)
    guarded = replace(experiment, process=experiment.process.protecting(np.arange(100, 120)))
    saved = simulate(experiment, 300, seed=1).final_size - simulate(guarded, 300, seed=1).final_size
    assert saved.min() >= 0 < saved.max()


@pytest.mark.parametrize("time", TIMES)
def test_plans_that_differ_in_protection_are_paired(time):
    process = unequal(NETWORK, "sir", time, scale=0.3, recovery=0.3)
    experiment = replace(from_first(process, 100), start=Start.at_random(process, 3))
    guarded = replace(experiment, process=process.protecting(np.array([5, 6])))
    assert np.corrcoef(*(simulate(each, 500, seed=1).final_size for each in (experiment, guarded)))[0, 1] > 0.8


@pytest.mark.parametrize("time", TIMES)
def test_progress_rises_within_one_run_and_can_stop_it(time, monkeypatch):
    monkeypatch.setattr(pieces, "TURN", 0)
    experiment, shares = from_first(unequal(NETWORK, "sis", time), 10**9, seeds=50), []

    def cancel(share):
        shares.append(share)
        if len(shares) == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        simulate(experiment, 1, seed=1, progress=cancel)
    assert 0 < shares[0] < shares[1] < shares[2] < 0.01
    simulate(busy("sis", time), 200, seed=1, progress=shares.append)
    assert shares[-1] == 1
