"""The list of the server's jars with their SHA-256 sums.

To change a version, edit ``ROOTS`` and run ``python -m epigraph.store.server.lock``, which needs Maven.
"""

import hashlib
import shutil
import subprocess
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ...analytics.errors import UnavailableError

LOCK_FILE = Path(__file__).with_name("jars.lock")
NEO4J_VERSION, GDS_VERSION = "5.26.30", "2.13.9"
GDS_GROUP = "org.neo4j.gds"


@dataclass(frozen=True, order=True)
class Jar:
    group: str
    artifact: str
    version: str
    classifier: str = ""
    sha256: str = ""

    @property
    def filename(self) -> str:
        return "-".join(filter(None, (self.artifact, self.version, self.classifier))) + ".jar"

    @property
    def repository_path(self) -> Path:
        return Path(*self.group.split("."), self.artifact, self.version, self.filename)


# Neo4j comes first, so that its versions win where the two differ.
ROOTS = (
    Jar("org.neo4j", "neo4j", NEO4J_VERSION),
    *(
        Jar(GDS_GROUP, artifact, GDS_VERSION)
        for artifact in ("proc", "proc-sysinfo", "opengds-extension", "open-model-catalog", "open-write-services")
    ),
)


def locked_jars() -> list[Jar]:
    jars = []
    for line in LOCK_FILE.read_text().splitlines():
        sha256, coordinates = line.split()
        group, artifact, version, classifier = coordinates.split(":")
        jars.append(Jar(group, artifact, version, classifier, sha256))
    return jars


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def copy_with_maven(jars: Iterable[Jar], folder: Path) -> None:
    """Have Maven copy these jars and all they need into ``folder``, laid out as a repository."""
    dependencies = "".join(
        f"<dependency><groupId>{jar.group}</groupId><artifactId>{jar.artifact}</artifactId>"
        f"<version>{jar.version}</version></dependency>"
        for jar in jars
    )
    (folder / "pom.xml").write_text(
        "<project><modelVersion>4.0.0</modelVersion><groupId>epigraph</groupId><artifactId>server</artifactId>"
        f"<version>1</version><dependencies>{dependencies}</dependencies></project>"
    )
    options = ["-DincludeScope=runtime", "-Dmdep.useRepositoryLayout=true", "-DoutputDirectory=."]
    command = [shutil.which("mvn") or "mvn", "--batch-mode", "--quiet", "dependency:copy-dependencies", *options]
    done = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)
    if done.returncode:
        lines = (done.stdout + done.stderr).strip().splitlines() or ["it gave no reason"]
        raise UnavailableError(f"Maven could not fetch Neo4j: {lines[0][:400]}")


def _write_lock() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        copy_with_maven(ROOTS, Path(scratch))
        jars = []
        for path in Path(scratch).rglob("*.jar"):
            *group, artifact, version, _ = path.relative_to(scratch).parts
            classifier = path.stem.removeprefix(f"{artifact}-{version}").removeprefix("-")
            jars.append(Jar(".".join(group), artifact, version, classifier, sha256_of(path)))
    lines = [f"{jar.sha256} {jar.group}:{jar.artifact}:{jar.version}:{jar.classifier}\n" for jar in sorted(jars)]
    LOCK_FILE.write_text("".join(lines))


if __name__ == "__main__":
    _write_lock()
