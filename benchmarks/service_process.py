"""A real `epigraph serve` on a free loopback port, for benchmarks and tests."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import httpx


def until(condition, seconds=120):
    """Wait for a condition, and give its value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {seconds} s in vain for line {condition.__code__.co_firstlineno}")
        time.sleep(0.05)
    return value


class Service:
    """``settings`` are environment variables. It starts at once; ``url`` and ``http`` wait until it listens."""

    def __init__(self, **settings):
        self._folder = tempfile.TemporaryDirectory(prefix="epigraph-service-")
        self.log_file = Path(self._folder.name) / "log"
        theirs = ("EPIGRAPH_API_KEY", "EPIGRAPH_READ_KEY", "EPIGRAPH_HOSTS", "EPIGRAPH_SCHEDULER")
        self._environment = {key: value for key, value in os.environ.items() if key not in theirs}
        self._environment |= {key: str(value) for key, value in settings.items()}
        self._http = None
        self.start()

    def start(self):
        command = [sys.executable, "-m", "epigraph.service.cli", "serve", "--port", "0", "--json"]
        with self.log_file.open("ab") as log:
            self.process = subprocess.Popen(command, env=self._environment, stdout=subprocess.PIPE, stderr=log)

    @property
    def http(self):
        if self._http is None:
            if not (line := self.process.stdout.readline()):
                raise RuntimeError(f"the service did not start: {self.log_file.read_text()}")
            key = self._environment.get("EPIGRAPH_API_KEY")
            headers = {"Authorization": f"Bearer {key}"} if key else {}
            self._http = httpx.Client(base_url=json.loads(line)["url"], headers=headers, timeout=300, trust_env=False)
        return self._http

    @property
    def url(self):
        return str(self.http.base_url).rstrip("/")

    def log(self):
        return [json.loads(line) for line in self.log_file.read_text().split("\n")[:-1]]

    def stop(self, kill=False):
        self.process.kill() if kill else self.process.terminate()
        self.process.wait(60)
        self.process.stdout.close()
        if self._http is not None:
            self._http.close()
            self._http = None

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.stop()
        for line in self.log_file.read_text().splitlines():
            if '"level": "info"' not in line:
                print(line.replace("\\n", "\n"), file=sys.stderr)
        self._folder.cleanup()
