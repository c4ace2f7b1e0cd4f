"""Three mappings of a 106 MB document, beside hand-tuned XQuery and XSLT and a bare parse."""

import sys
import tempfile
from pathlib import Path

from lib.market import FOLDER, JOBS, write_market
from lib.measure import CLI, SAXON, compare, fingerprint, print_head, print_row

PEERS = ("Saxon-HE", "BaseX", "xsltproc")


def main(scratch: Path) -> None:
    document = write_market(scratch / "market.xml", 106)
    print_head("Job", "Espalier", *PEERS, "Bare parse", "Faster than the best peer", "Leaner")
    for job in JOBS:
        stem = FOLDER / job
        costs = compare(
            {
                "Espalier": [CLI, "run", f"{stem}.esp", "--input", document, "-o", scratch / "Espalier"],
                "Saxon-HE": [*SAXON, f"-s:{document}", f"-q:{stem}.xq", f"-o:{scratch / 'Saxon-HE'}"],
                "BaseX": ["basex", "-i", document, "-o", scratch / "BaseX", f"{stem}.xq"],
                "xsltproc": ["xsltproc", "-o", scratch / "xsltproc", f"{stem}.xsl", document],
                "parse": ["xmllint", "--sax", "--noout", document],
            }
        )
        ours = fingerprint(scratch / "Espalier")
        if differing := [peer for peer in PEERS if fingerprint(scratch / peer) != ours]:
            sys.exit(f"{job}: the result differs from that of {', '.join(differing)}")
        faster = min(costs[peer].seconds for peer in PEERS) / costs["Espalier"].seconds
        leaner = min(costs[peer].megabytes for peer in PEERS) / costs["Espalier"].megabytes
        print_row(job, *costs.values(), f"{faster:.1f}×", f"{leaner:.1f}×")

    latin = scratch / "latin.xml"
    latin.write_bytes(b'<?xml version="1.0" encoding="ISO-8859-1"?>' + document.read_bytes())
    flatten = [CLI, "run", FOLDER / "flatten.esp", "-o", scratch / "Espalier", "--input"]
    print_head("Job", "By the scanner", "By libxml2")
    print_row("flatten", *compare({"scanner": [*flatten, document], "libxml2": [*flatten, latin]}).values())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
