"""What the benchmarks share: the programs, timing, and tables in Markdown."""

import hashlib
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

Command = Sequence[str | Path]

BIN = Path(os.environ.get("ESPALIER_BIN") or Path(__file__).resolve().parents[3] / "build" / "bin")
CLI = BIN / "espalier-cli"
SAXON = ("java", "-cp", "/usr/share/java/Saxon-HE.jar", "net.sf.saxon.Query")


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def measure(command: Command) -> Cost:
    """The wall time and the peak resident memory. GNU time is between, as a child of Python starts at Python's size."""
    start = time.perf_counter()
    result = subprocess.run(["time", "-f", "%M", *command], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    seconds = time.perf_counter() - start
    if result.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{result.stderr}")
    return Cost(seconds, int(result.stderr.split()[-1]) / 1024)


def compare(commands: Mapping[str, Command], rounds: int = 3) -> dict[str, Cost]:
    """The medians. The commands take turns, so that a busy spell of the machine hits all of them."""
    costs = [{name: measure(command) for name, command in commands.items()} for _ in range(rounds)]
    return {
        name: Cost(
            statistics.median(each[name].seconds for each in costs),
            statistics.median(each[name].megabytes for each in costs),
        )
        for name in commands
    }


def fingerprint(path: Path) -> bytes:
    """Equal for documents that differ only in indentation and in the order of siblings."""

    def digest(element: ElementTree.Element) -> bytes:
        parts = (element.tag, sorted(element.attrib.items()), (element.text or "").strip(), sorted(map(digest, element)))
        return hashlib.sha256(repr(parts).encode()).digest()

    return digest(ElementTree.parse(path).getroot())


def print_head(*columns: str) -> None:
    print()
    print_row(*columns)
    print("|---" * len(columns) + "|")


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)
