"""The refresh of the workbench's preview after an edit, beside Saxon's time for the mapping, on a 3.8 MB document."""

import subprocess
import tempfile
from pathlib import Path

from lib.market import FOLDER, JOBS, write_market
from lib.measure import BIN, SAXON, compare, print_head, print_row


def main(scratch: Path) -> None:
    document = write_market(scratch / "market.xml", 3.8)
    print_head("Job", "Refresh", "Saxon-HE", "Faster")
    for job in JOBS:
        refresh = float(subprocess.check_output([BIN / "bench-preview", FOLDER / f"{job}.esp", document]))
        saxon = compare({job: [*SAXON, f"-s:{document}", f"-q:{FOLDER / job}.xq"]})[job].seconds
        print_row(job, f"{refresh * 1000:.0f} ms", f"{saxon * 1000:.0f} ms", f"{saxon / refresh:.0f}×")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
