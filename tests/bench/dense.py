"""Mappings that move every value, beside XSLT on Saxon: on 105 MB, on ten times that, and on 2,000 small files."""

import sys
import tempfile
from pathlib import Path

from lib.freight import FOLDER, JOBS, SHIPMENTS_IN_MEGABYTE, write_freight
from lib.measure import CLI, SAXON, Command, compare, fingerprint, measure, print_head, print_row

SAXON_XSLT = (*SAXON[:-1], "net.sf.saxon.Transform")


def ours(job: str, inputs: list[Path], output: Path) -> Command:
    return [CLI, "run", FOLDER / f"{job}.esp", "-o", output, "--input", *inputs]


def print_comparison(title: str, job: str, source: Path, scratch: Path) -> None:
    """The source is a document, or a folder of them."""
    inputs = sorted(source.iterdir()) if source.is_dir() else [source]
    outputs = [scratch / f"{title} by {program}" for program in ("Espalier", "Saxon")]
    for output in outputs if source.is_dir() else []:
        output.mkdir()
    theirs = [*SAXON_XSLT, f"-s:{source}", f"-xsl:{FOLDER / job}.xsl", f"-o:{outputs[1]}"]
    own, peer = compare({"Espalier": ours(job, inputs, outputs[0]), "Saxon-HE": theirs}).values()
    for each in inputs:
        if len({fingerprint(output / each.name if source.is_dir() else output) for output in outputs}) > 1:
            sys.exit(f"{title}: the result of {each.name} differs from Saxon's")
    print_row(title, own, peer, f"{peer.seconds / own.seconds:.1f}×", f"{peer.megabytes / own.megabytes:.1f}×")


def main(scratch: Path) -> None:
    document = write_freight(scratch / "freight.xml", 105 * SHIPMENTS_IN_MEGABYTE)
    folder = scratch / "files"
    folder.mkdir()
    for number in range(2000):
        write_freight(folder / f"{number}.xml", shipments=20, depots=3, seed=number)
    print_head("Job", "Espalier", "Saxon-HE", "Faster", "Leaner")
    for job in JOBS:
        print_comparison(job, job, document, scratch)
    print_comparison("restructure, 2,000 files", JOBS[0], folder, scratch)

    large = write_freight(scratch / "large.xml", 1050 * SHIPMENTS_IN_MEGABYTE)
    print_head("Job", "105 MB", "1,050 MB", "Time grows by")
    for job in JOBS:
        before, after = (measure(ours(job, [each], scratch / "result.xml")) for each in (document, large))
        print_row(job, before, after, f"{after.seconds / before.seconds:.1f}×")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
