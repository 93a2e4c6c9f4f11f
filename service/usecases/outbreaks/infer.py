"""Who has it now, where did it begin, and whom should we test next?"""

import numpy as np

from ....analytics.errors import InputError
from ....analytics.inference import methods
from ....analytics.inference.gibbs.chain import EarlierHistories
from ....analytics.inference.model import compartments_of
from ....analytics.inference.posterior import UnexplainedError
from ....analytics.inference.summary import spread_out
from ....analytics.remedies import remedy
from ....loaders.observations.results import HEADINGS
from ....loaders.tables.source import File
from ....loaders.tables.table import Table
from ....store.networks import observations
from ....store.runs.samples import StoredSamples
from ...core.pulling import write_back
from ...core.usecase import Context
from ...scenario.inferred import INFER, InferredRun, inferred_run
from ...scenario.prepare import Prepared, prepare
from ...scenario.rates import model_of
from ...scenario.responses import responsive
from ...scenario.unknowns import midway
from ..fitting.series import TableOptions, table_of
from ..protection.planning import seeded
from ..protection.terms import eligible_items, flags_named
from .infer_answer import answer_of
from .infer_question import Question, in_rows, question_of
from .infer_request import InferFileRequest, InferOptions, InferRequest
from .infer_result import Inference
from .infer_rows import gathered, placed

_MOST_STORED, _MOST_STORED_CELLS = 384, 10_000_000
_SUMMARY = "model compartments nodes observations at date width algorithm trusted verdict counts rates"
# How a table was read says nothing about the stored rows, from which a run is repeated.
_READING = {"append", "ignore", "dates", "node_column", "time_column", "result_column", "onset_column"}


def infer(context: Context, name: str, request: InferRequest) -> Inference:
    """From tests and reports to each node's risk, the likely sources, who infected whom, and whom to test next."""
    table = None
    if rows := request.observations:
        columns = {key: [getattr(row, key) for row in rows] for key in ("id", "time", "result")}
        table = table_of("the observations", columns)
    return _inferred(context, name, table, request)


def infer_file(context: Context, name: str, file: File | Table | None, request: InferFileRequest) -> Inference:
    """From tests and reports to each node's risk, the likely sources, who infected whom, and whom to test next.

    The observations are stored with the network, in place of earlier ones unless they are appended.
    """
    if file is None and (
        idle := request.model_dump(include=set(TableOptions.model_fields) - {"dates"}, exclude_defaults=True)
    ):
        raise InputError(f"{remedy(**dict.fromkeys(idle))} describes a file, and none is given")
    named = (request.node_column, request.time_column, request.result_column, request.onset_column)
    expected = (*HEADINGS, *(word for word in named if word and not word.isdigit()))
    return _inferred(context, name, None if file is None else request._table(file, expected), request)


def passes(request: InferOptions) -> float:
    return 20_000 * request.effort


def _inferred(context: Context, name: str, table: Table | None, request: InferOptions) -> Inference:
    request = seeded(request)
    scenario = request.scenario
    compartments_of(model_of(midway(scenario)))
    if responsive(scenario):
        raise InputError("infer cannot follow interventions that have when or test; give what was done, with its times")
    if scenario.method != "stochastic":
        raise InputError(f"infer follows single outbreaks, so it has no {scenario.method} method; leave method out")
    found = gathered(context, name, table, request)
    prepared = prepare(
        context,
        name,
        midway(scenario),
        subgraph=request.subgraph,
        node_properties=[*found.properties, *flags_named(request.eligible)],
        save_as=request.save_as,
    )
    if prepared.inferred is not None:
        raise InputError(
            f"infer cannot start from another inference; append to its observations, and use {remedy(resume=None)}"
        )
    testable = eligible_items(context, name, prepared.network, request.exclude, request.eligible, True)
    rows = placed(context, found.rows, prepared)
    earlier = None if request.resume is None else inferred_run(context, context.store.run(name, request.resume))
    question = question_of(prepared, rows, request, request.width or (earlier.width if earlier else None))
    try:
        posterior = methods.infer(
            question.inquiry,
            prepared.seed,
            method=request.algorithm,
            effort=request.effort,
            earlier=_resumed(earlier, question, prepared) if earlier else None,
            mapper=context.mapper,
            progress=context.stage("Inferring"),
        )
    except UnexplainedError as error:
        raise in_rows(error, question, rows, prepared) from None
    notes = [*found.notes, *rows.notes, *_scenario_notes(prepared, question), *question.notes]
    result, by_node, infections = answer_of(prepared, question, posterior, request, testable, notes)
    if found.given is not None and not context.in_memory:
        context.stage("Storing the observations")(0)
        observations.save(context.store, prepared.pulled.record, found.given, append=request.append)
    summary = result.model_dump(mode="json", include=set(_SUMMARY.split())) | {
        "notes": result.notes[len(found.notes) :],
        "steps": question.inquiry.model.steps,
        "unit": prepared.clock.unit,
        "states": compartments_of(prepared.process.model),
        "observations_digest": None if request.from_properties else observations.digest(found.rows),
    }
    kept = spread_out(len(posterior.histories), min(_MOST_STORED, max(_MOST_STORED_CELLS // result.nodes, 8)))
    rates = posterior.rates[kept] if question.unknowns else np.zeros((len(kept), 0))
    samples = StoredSamples(prepared.network.ids, posterior.histories[kept], rates)
    own = request.model_fields_set & set(InferOptions.model_fields) - (set() if request.from_properties else _READING)
    asked = InferOptions.model_construct(own, **{key: getattr(request, key) for key in own})
    write_back(
        context,
        prepared.pulled,
        INFER,
        asked,
        prepared.seed,
        summary,
        by_node,
        transmissions=infections,
        samples=samples,
    )
    return result


def _scenario_notes(prepared: Prepared, question: Question) -> list[str]:
    """Notes that quote a value would be of one guess at the rates that are learnt. The future is not asked about."""
    idle, replay = ["For r0", "Rounded"] if question.unknowns else [], prepared.process.replay
    if replay and question.inquiry.model.steps * question.width <= replay.length(prepared.process.time == "discrete"):
        idle.append("Nobody meets")
    return [note for note in prepared.notes if not note.startswith(tuple(idle))]


def _resumed(earlier: InferredRun, question: Question, prepared: Prepared) -> EarlierHistories:
    unknown = question.inquiry.unknown
    same = (
        earlier.states == list(compartments_of(prepared.process.model))
        and (earlier.width, list(earlier.rates)) == (question.width, question.unknowns)
        and earlier.date == prepared.clock.date(earlier.at)
    )
    if not same:
        raise InputError(
            f"the run {earlier.name!r} has other compartments, steps, dates or rates to learn than this scenario; "
            f"leave out {remedy(resume=None)}"
        )
    rates = earlier.samples.rates if unknown is None else earlier.samples.rates.clip(unknown.low, unknown.high)
    return EarlierHistories(earlier.histories_of(prepared.network)[0], earlier.steps, rates)
