"""The middleware around every request: access, protective headers, errors as problems, one log line, metrics."""

import logging
import secrets
import time

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ...analytics.errors import EpigraphError
from .access import Access
from .api import needs_key
from .monitoring import Metrics
from .responses import problem_response

log = logging.getLogger(__name__)

# A route that sets one of these itself keeps its own.
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
# Swagger UI starts from an inline script.
_DOCS_POLICY = "default-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'"
_POLLED = ("/health", "/ready", "/metrics")


class Gate:
    def __init__(self, app: ASGIApp, access: Access, metrics: Metrics) -> None:
        self._app, self._access, self._metrics = app, access, metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        began, request, path, status = time.perf_counter(), secrets.token_hex(8), scope["path"], 0
        added = _HEADERS | {"X-Request-Id": request, "Cache-Control": "no-store" if needs_key(path) else "no-cache"}
        if path == "/docs":
            added["Content-Security-Policy"] = _DOCS_POLICY

        async def sending(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status, headers = message["status"], MutableHeaders(scope=message)
                for key, value in added.items():
                    headers.setdefault(key, value)
            await send(message)

        try:
            scope.setdefault("state", {})["may_write"] = self._access.may_write(path, Headers(scope=scope))
            await self._app(scope, receive, sending)
        except Exception as error:
            if not isinstance(error, EpigraphError):
                log.exception("request failed", extra={"request": request})
            if status:
                raise
            await problem_response(error)(scope, receive, sending)
        finally:
            seconds = time.perf_counter() - began
            self._metrics.observe(scope["method"], getattr(scope.get("route"), "path", "other"), status, seconds)
            if status != 200 or path not in _POLLED:
                # The query string is left out: it may hold a user's data, or a key sent the wrong way.
                seen = {"method": scope["method"], "path": path[:200], "status": status, "seconds": round(seconds, 4)}
                log.info("request", extra={"request": request, "client": (scope.get("client") or [None])[0], **seen})
