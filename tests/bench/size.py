"""Runs, a full shred and a publish at 106 MB and at ten times that. It needs 5 GB of free disk."""

import tempfile
from pathlib import Path

from lib.market import FOLDER, JOBS, write_market
from lib.measure import CLI, Command, compare, print_head, print_row


def commands(document: Path) -> dict[str, Command]:
    result, database = document.with_suffix(".out"), document.with_suffix(".db")
    runs: dict[str, Command] = {job: [CLI, "run", FOLDER / f"{job}.esp", "--input", document, "-o", result] for job in JOBS}
    return runs | {
        "shred": [CLI, "shred", document, "--schema", FOLDER / "market.dtd", "--scheme", "inline", "-o", database],
        "publish": [CLI, "publish", database, "-o", result],
    }


def main(scratch: Path) -> None:
    small, large = (compare(commands(write_market(scratch / "market.xml", size))) for size in (106, 1060))
    print_head("Job", "106 MB", "1,060 MB", "Time grows by")
    for job in small:
        print_row(job, small[job], large[job], f"{large[job].seconds / small[job].seconds:.1f}×")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
