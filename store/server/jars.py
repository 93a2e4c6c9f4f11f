"""Fetches the locked jars into the cache. None gets there without matching its sum."""

import hashlib
import os
import shutil
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from filelock import FileLock

from ...analytics.errors import UnavailableError
from ...analytics.parallel import Progress, reporting
from .lock import GDS_GROUP, NEO4J_VERSION, ROOTS, Jar, copy_with_maven, sha256_of


def installed(jars: Sequence[Jar], cache: Path, announce: Callable[[str], Progress]) -> Path:
    """The folder whose ``lib`` and ``plugins`` hold these jars, fetching those that are missing."""
    edition = hashlib.sha256("".join(jar.sha256 for jar in jars).encode()).hexdigest()[:8]
    folder = cache / f"neo4j-{NEO4J_VERSION}-{edition}"
    for part in ("lib", "plugins"):
        (folder / part).mkdir(parents=True, exist_ok=True)
    if all(_place(jar, folder).exists() for jar in jars):
        return folder
    progress = announce("Fetching Neo4j (142 MB, once)")
    with FileLock(folder / "fetch.lock"):
        if missing := [jar for jar in jars if not _place(jar, folder).exists()]:
            scratch = folder / "partial"
            shutil.rmtree(scratch, ignore_errors=True)
            scratch.mkdir()
            try:
                _fetch(missing, scratch, folder, progress)
            finally:
                shutil.rmtree(scratch, ignore_errors=True)
    return folder


def _place(jar: Jar, folder: Path) -> Path:
    # Two groups may use one artifact name.
    return folder / ("plugins" if jar.group == GDS_GROUP else "lib") / f"{jar.group}.{jar.filename}"


def _fetch(jars: Sequence[Jar], scratch: Path, folder: Path, progress: Progress) -> None:
    mirror = os.environ.get("EPIGRAPH_MAVEN_MIRROR")
    # Maven knows the user's own mirrors and proxies.
    if not mirror and shutil.which("mvn"):
        copy_with_maven(ROOTS, scratch)

    def admit(jar: Jar) -> None:
        path = scratch / jar.repository_path
        if not path.exists():
            _download(jar, scratch, mirror)
        if sha256_of(path) != jar.sha256:
            raise UnavailableError(f"the download of {jar.filename} does not match its SHA-256 sum, so it was not kept")
        path.replace(_place(jar, folder))

    pool = ThreadPoolExecutor(8)
    try:
        list(reporting(pool.map(admit, jars), len(jars), progress))
    finally:
        pool.shutdown(cancel_futures=True)


def _download(jar: Jar, scratch: Path, mirror: str | None) -> None:
    from jgo.maven import MavenContext

    remotes = {"mirror": mirror.rstrip("/")} if mirror else None
    context = MavenContext(repo_cache=scratch, local_repos=[], remote_repos=remotes, timeout=60)
    try:
        context.project(jar.group, jar.artifact).at_version(jar.version).artifact(classifier=jar.classifier).resolve()
    except (OSError, RuntimeError) as error:
        # The library's own message spells out the mirror's address, which may hold a login.
        cause = "the registry does not have it" if isinstance(error, RuntimeError) else type(error).__name__
        raise UnavailableError(
            f"cannot fetch {jar.filename} ({cause}); go online, set EPIGRAPH_MAVEN_MIRROR, "
            "or name a running server in NEO4J_URI"
        ) from None
