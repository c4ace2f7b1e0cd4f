"""The XQuery that three mappings compile to, beside hand-tuned XQuery, on a 106 MB document."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from lib.market import FOLDER, JOBS, write_market
from lib.measure import CLI, SAXON, compare, fingerprint, print_head, print_row

# It changes no result, but grouping takes no dependency that decides a key's field.
DEPENDENCY = "dependency /customers/customer/@id = id(@id, name)\n"


def race(title: str, project: Path, tuned: Path, document: Path) -> None:
    compiled, ours, theirs, on_basex = (document.with_name(name) for name in ("job.xq", "ours", "theirs", "basex"))
    subprocess.run([CLI, "compile", project, "--to", "xquery", "-o", compiled], check=True)
    costs = compare(
        {
            "compiled": [*SAXON, f"-s:{document}", f"-q:{compiled}", f"-o:{ours}"],
            "tuned": [*SAXON, f"-s:{document}", f"-q:{tuned}", f"-o:{theirs}", "!indent=no"],
        }
    )
    subprocess.run(["basex", "-w", "-i", document, "-o", on_basex, compiled], check=True, stderr=subprocess.DEVNULL)
    if len({fingerprint(result) for result in (ours, theirs, on_basex)}) > 1:
        sys.exit(f"{title}: the results differ")
    print_row(title, *costs.values(), f"{costs['compiled'].seconds / costs['tuned'].seconds:.2f}")


def main(scratch: Path) -> None:
    document = write_market(scratch / "market.xml", 106)
    print_head("Job", "Compiled, on Saxon-HE", "Tuned, on Saxon-HE", "Ratio")
    for job in JOBS:
        race(job, FOLDER / f"{job}.esp", FOLDER / f"{job}.xq", document)
    chased = Path(shutil.copytree(FOLDER, scratch / "market")) / "join.esp"
    chased.write_text(chased.read_text() + DEPENDENCY)
    race("join of 20 MB, by the chase", chased, FOLDER / "join.xq", write_market(document, 20))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
