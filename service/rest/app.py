"""The web application."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from anyio import to_thread
from fastapi import FastAPI
from fastapi_offline import FastAPIOffline
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from ..jobs.backend import Backend
from ..jobs.task import Refusal
from ..web.routes import add_page
from .access import Access
from .api import Api
from .gate import Gate
from .job_routes import add_job_routes
from .monitoring import VERSION, Metrics, add_monitoring_routes
from .read_routes import add_read_routes
from .responses import problem_response
from .work_routes import add_work_routes

_ABOUT = """\
Predict and stop what spreads over a network stored in Neo4j.

Short work answers at once. Long work answers 202 with a job, whose `result` is the answer it would have had.
Errors are `application/problem+json`. `Accept: text/csv` gives a result's main table.
The examples run on the network `town`, which `epigraph demo` makes.
"""
_TAGS = ("Networks", "Analyses", "Results", "Jobs", "Service")


def create_app(backend: Backend, public: bool) -> FastAPI:
    """``public`` says that it will listen beyond loopback. The app closes the backend when it shuts down."""

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        yield
        await to_thread.run_sync(backend.close)

    app = FastAPIOffline(
        title="Epigraph",
        version=VERSION,
        description=_ABOUT,
        openapi_tags=[{"name": tag} for tag in _TAGS],
        redoc_url=None,
        redirect_slashes=False,
        swagger_ui_parameters={"validatorUrl": None, "defaultModelsExpandDepth": 0},
        exception_handlers={HTTPException: _no_route},
        lifespan=lifespan,
    )
    api, metrics = Api(app), Metrics(backend)
    add_monitoring_routes(api, backend, metrics)
    add_read_routes(api, backend)
    add_job_routes(api, backend)
    add_work_routes(api, backend)
    add_page(app, api)
    vars(app)["openapi"] = api.document
    app.add_middleware(Gate, Access(backend.settings, public), metrics)
    return app


async def _no_route(request: Request, error: HTTPException) -> Response:
    path = request.scope["path"]
    routes = [route for route in request.app.routes if isinstance(route, Route) and route.path_regex.match(path)]
    allowed = ", ".join(sorted({method for route in routes for method in route.methods or ()}))
    if allowed:
        return problem_response(Refusal(405, f"{path[:200]!r} takes only {allowed}", {"Allow": allowed}))
    return problem_response(Refusal(404, f"there is no route {path[:200]!r}; /docs lists them"))
