"""A scenario and its observations as a question for the methods of inference, and their refusals in people's terms."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ....analytics.arrays import Floats, Ints
from ....analytics.errors import InputError, listed
from ....analytics.inference.evidence import (
    NEGATIVE,
    ONSET,
    POSITIVE,
    Detection,
    Sightings,
    delay_in_steps,
    likelihood_of,
)
from ....analytics.inference.model import StepModel
from ....analytics.inference.posterior import Inquiry, UnexplainedError, UnknownRates
from ....analytics.inference.stepping import protected_from, step_model, step_width, steps_of
from ....analytics.remedies import remedy
from ....analytics.spreading.stays import StayLaws
from ...scenario.keys.observation import ObservationErrors
from ...scenario.keys.periods import Period
from ...scenario.periods import law_of
from ...scenario.prepare import Prepared
from ...scenario.resolved import Resolved
from ...scenario.schema import Scenario
from ...scenario.unknowns import unknowns_of, with_values
from .infer_request import InferOptions
from .infer_rows import PlacedRows, after_the_end, too_late


@dataclass(frozen=True, eq=False)
class Question:
    """A step is ``width`` long. ``unknowns`` names the rates to learn, in their order."""

    inquiry: Inquiry
    seen: Sightings
    detection: Detection
    width: float
    protected_from: Ints
    unknowns: list[str]
    notes: list[str]


def question_of(prepared: Prepared, rows: PlacedRows, request: InferOptions, width: float | None) -> Question:
    """``prepared`` has some value in place of each unknown rate of the request's scenario."""
    at = float(rows.time.max()) if request.at is None else prepared.clock.time(request.at)
    if at < 0:
        raise InputError(f"{remedy(at=request.at)} is before {prepared.clock.date(0)}, when the scenario begins")
    if too_late(np.array(at), prepared):
        raise InputError(f"{remedy(at=request.at)} is {after_the_end(prepared)}")
    ranges, process, last = unknowns_of(request.scenario), prepared.process, max(at, float(rows.time.max()))
    low, high = np.array(list(ranges.values())).reshape(-1, 2).T
    ends = [_resolved_at(prepared, request.scenario, end) for end in (low, high)] if ranges else [prepared]
    width = width or min(step_width(each.process, last) for each in ends)
    steps, step = steps_of(np.array([last, at]), process, width).tolist()
    model, since = _model_of(prepared, steps, width), protected_from(process, prepared.changes, width)
    seen = Sightings(rows.node, steps_of(rows.time, process, width), rows.kind)
    errors = request.scenario.observation or ObservationErrors()
    onset = errors.onset if isinstance(errors.onset, Period) else None
    mean = errors.onset if isinstance(errors.onset, float) else 0.0 if onset is None else onset.mean
    delay = delay_in_steps(mean, law_of(onset, 1) if onset else StayLaws.of(1, "fixed"), width, steps)
    detection = Detection(errors.sensitivity, errors.specificity, errors.reporting, delay)
    likelihood = likelihood_of(seen, detection, process.node_count, steps, since)
    model_at = partial(_model_at, prepared, request.scenario, steps, width)
    unknown = UnknownRates.on_a_grid(low, high, model_at, model) if ranges else None
    notes = _notes(errors, seen, prepared, rows, width)
    return Question(Inquiry(model, likelihood, step, unknown), seen, detection, width, since, list(ranges), notes)


def _resolved_at(prepared: Prepared, scenario: Scenario, values: Floats) -> Resolved:
    return prepared.varied(with_values(scenario, dict(zip(unknowns_of(scenario), values.tolist(), strict=True))))


def _model_of(resolved: Resolved, steps: int, width: float) -> StepModel:
    return step_model(resolved.process, resolved.start, steps, width, resolved.changes)


def _model_at(prepared: Prepared, scenario: Scenario, steps: int, width: float, values: Floats) -> StepModel:
    return _model_of(_resolved_at(prepared, scenario, values), steps, width)


def _notes(errors: ObservationErrors, seen: Sightings, prepared: Prepared, rows: PlacedRows, width: float) -> list[str]:
    notes, onsets, given = [], bool((seen.kind == ONSET).any()), errors.model_fields_set
    unset = [key for key in ("sensitivity", "specificity") if key not in given]
    if unset and np.isin(seen.kind, (POSITIVE, NEGATIVE)).any():
        notes.append(f"Tests were taken to have a {' and a '.join(unset)} of 1; [observation] says otherwise.")
    if onsets and "onset" not in given:
        notes.append("An onset was taken as the moment of turning infectious; onset in [observation] gives a delay.")
    if errors.reporting and onsets:
        notes.append(f"{errors.reporting:.0%} of cases were taken to have their onset listed, so silence is evidence.")
    elif errors.reporting:
        notes.append(
            f"At each time that has a row, {errors.reporting:.0%} of the infectious who were not yet reported were "
            "taken to be so, and silence is evidence."
        )
    elif not np.isin(seen.kind, (0, NEGATIVE)).any():
        notes.append(
            "Every row is of a case, and nothing is known of anyone else, so the outbreak may come out far too large. "
            "If cases are reported, say what share with reporting in [observation]."
        )
    if prepared.process.time == "continuous":
        notes.append(f"Time was cut into steps of {width:g}; {remedy(width=width / 2)} makes them finer.")
    contacts = prepared.pulled.contacts
    if prepared.process.replay is not None and contacts and not rows.rows.dated and contacts.span[0]:
        notes.append("The observations' times count from time 0 of the replay, and are not stamps of the record.")
    return notes


def in_rows(error: UnexplainedError, question: Question, rows: PlacedRows, prepared: Prepared) -> InputError:
    """The same refusal, naming the rows behind it."""
    certain = question.detection.certain(rows.kind)
    blamed = np.isin(rows.node, error.nodes) & certain
    blamed = blamed if blamed.any() else certain
    if not blamed.any():
        return InputError(f"nobody is reported, though {listed(prepared.network.ids[error.nodes])} must be infected")
    verb = "cannot all be true" if error.proven else "fit no history that was found"
    if error.seeds:
        why = "with so many seeds; change their number in [initial], or give it a chance in its place"
    else:
        why = (
            "under this scenario; check them, allow for errors or a delay in [observation], or allow more seeds or an "
            "earlier start"
        )
    if not error.proven:
        why += f", or raise {remedy(effort=None)}"
    ids = listed(dict.fromkeys(rows.rows.node[blamed].tolist()), 3)
    return InputError(f"{rows.rows.named(blamed)}: these observations of {ids} {verb} {why}")
