"""The service's end of one worker process."""

import logging
import multiprocessing
import time
from collections.abc import Mapping

import psutil

from . import worker
from .job import Job
from .task import CANCELLED, Answer, Problem

log = logging.getLogger(__name__)

_SECONDS_TO_STOP = 2.0
_MOST_IDLE_BYTES = 1.5 * 2**30


class WorkerProcess:
    def __init__(self, niceness: int) -> None:
        # A fork would copy the locks of the service's threads in whatever state they are.
        spawn = multiprocessing.get_context("spawn")
        self._pipe, theirs = spawn.Pipe()
        self._process = spawn.Process(target=worker.main, args=(theirs, niceness), daemon=True)
        self._process.start()
        theirs.close()

    @property
    def alive(self) -> bool:
        return self._process.is_alive()

    @property
    def bloated(self) -> bool:
        """Whether it holds on to so much memory that a fresh one is better."""
        try:
            return psutil.Process(self._process.pid).memory_info().rss > _MOST_IDLE_BYTES
        except psutil.Error:
            return False

    def kill(self) -> None:
        self._process.kill()
        self._process.join()

    def perform(self, job: Job, server: Mapping[str, str]) -> Answer | Problem:
        """Follow a job to its end. One that is told to stop and does not is killed, unless it is committing."""
        log.info("work started", extra={"job": job.id, "kind": job.task.kind, "worker": self._process.pid})
        try:
            self._pipe.send(("run", job.id, job.task, server))
            return self._follow(job)
        except (EOFError, OSError):
            self.kill()
            code = self._process.exitcode or 0
            cause = (
                f"was killed by signal {-code}, perhaps for lack of memory" if code < 0 else f"ended with code {code}"
            )
            return job.stopped_for or Problem.said(500, f"the worker process {cause}")

    def _follow(self, job: Job) -> Answer | Problem:
        told = committing = False
        while True:
            if job.stopped_for is not None and not told:
                self._pipe.send(("cancel",))
                told = True
            if not self._pipe.poll(0.1):
                if job.stopped_for and not committing and time.monotonic() > job.stopped_at + _SECONDS_TO_STOP:
                    self.kill()
                    return job.stopped_for
                continue
            match self._pipe.recv():
                case ("stage", name):
                    job.stage, job.progress = name, 0
                case ("progress", share):
                    job.progress = share
                case ("commit?",):
                    committing = job.stopped_for is None
                    self._pipe.send(("reply", committing))
                case ("tables?",):
                    self._pipe.send(("reply", job.close()))
                case ("answer", Answer() as answer):
                    return answer
                case ("problem", Problem() as problem, trace):
                    if problem.status == 500:
                        log.error("work failed", extra={"job": job.id, "trace": trace})
                    return job.stopped_for if job.stopped_for and problem == CANCELLED else problem
