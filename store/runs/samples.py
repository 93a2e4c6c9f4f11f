"""The sampled histories of an inference, from which forecasts start. They hang on the run, and go with it.

(:EpigraphSamples {ids, histories, rates})-[:ON]->(:Run)
"""

import zlib
from dataclasses import dataclass

import numpy as np

from ...analytics.arrays import Floats, Ints, Texts
from ...analytics.errors import ConflictError
from ..connection.database import Database, Transaction, value_of
from ..records import RunRecord


@dataclass(frozen=True, eq=False)
class StoredSamples:
    """``histories`` is samples × the nodes of ``ids`` × 3, and ``rates`` samples × the numbers that were learnt."""

    ids: Texts
    histories: Ints
    rates: Floats


def write(transaction: Transaction, run: RunRecord, samples: StoredSamples) -> None:
    value_of(
        transaction,
        "MATCH (u:Run {token: $token}) "
        "CREATE (:EpigraphSamples {ids: $ids, histories: $histories, rates: $rates})-[:ON]->(u)",
        token=run.token,
        ids=samples.ids.tolist(),
        histories=zlib.compress(samples.histories.astype("<i2").tobytes(), 1),
        rates=samples.rates.ravel().tolist(),
    )


def read(database: Database, run: RunRecord) -> StoredSamples:
    query = "MATCH (s:EpigraphSamples)-[:ON]->(:Run {token: $token}) RETURN s.ids, s.histories, s.rates"
    try:
        ((ids, packed, rates),) = database.read(query, token=run.token)
        histories = np.frombuffer(zlib.decompress(packed), dtype="<i2").reshape(-1, len(ids), 3).astype(np.int16)
        return StoredSamples(np.array(ids, dtype=object), histories, np.array(rates).reshape(len(histories), -1))
    except (ValueError, TypeError, zlib.error):
        raise ConflictError(f"the histories of the run {run.name!r} are gone or damaged; infer it again") from None
