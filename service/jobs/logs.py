"""The log: one JSON object a line on standard error, with no secret in it."""

import json
import logging
import os
from collections.abc import Iterable
from datetime import UTC, datetime

_SECRET_SETTINGS = ("EPIGRAPH_API_KEY", "EPIGRAPH_READ_KEY", "NEO4J_PASSWORD")
_STANDARD = {*vars(logging.makeLogRecord({})), "message", "color_message"}


class JsonLines(logging.Formatter):
    """JSON escapes line breaks and control characters, so a user's text cannot forge a line or drive a terminal."""

    def __init__(self, secrets: Iterable[str]) -> None:
        super().__init__()
        self._secrets = [secret for secret in secrets if secret]

    def format(self, record: logging.LogRecord) -> str:
        told = {"event": record.getMessage()} | {
            key: value for key, value in vars(record).items() if key not in _STANDARD
        }
        if record.exc_info:
            told["trace"] = self.formatException(record.exc_info)
        moment = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
        safe = {key: self._hidden(value) for key, value in told.items()}
        return json.dumps({"time": moment, "level": record.levelname.lower(), **safe})

    def _hidden(self, value: object) -> object:
        if value is None or isinstance(value, int | float):
            return value
        text = str(value)
        for secret in self._secrets:
            text = text.replace(secret, "[hidden]")
        return text


def log_as_json(password: str = "") -> None:
    """Hides the secrets of the environment, and this ``password``."""
    secrets = [password, *(os.environ.get(name, "") for name in _SECRET_SETTINGS)]
    handler = logging.StreamHandler()
    handler.setFormatter(JsonLines(secrets))
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.captureWarnings(True)
    logging.getLogger("epigraph").setLevel(logging.INFO)
    # The driver logs each failed connection, and the service says once that Neo4j is down.
    logging.getLogger("neo4j").setLevel(logging.CRITICAL)
