"""The same payments from 100 MB of CSV, from JSON Lines and from XML, to the same XML."""

import filecmp
import json
import random
import sys
import tempfile
from pathlib import Path

from lib.measure import CLI, compare, print_head, print_row

COLUMNS = ("reference", "name", "account", "day", "amount", "purpose")
RECORDS = 1_000_000


def write_sources(folder: Path, name: str, records: int) -> None:
    generator = random.Random(1)
    with (
        (folder / f"{name}.csv").open("w") as csv,
        (folder / f"{name}.jsonl").open("w") as lines,
        (folder / f"{name}.xml").open("w") as xml,
    ):
        csv.write(",".join(COLUMNS) + "\n")
        xml.write("<rows>\n")
        for number in range(records):
            cells = (
                f"R{number:010}",
                f"Firm {generator.randrange(10**6)} & Söhne",
                f"DE{generator.randrange(10**20):020}",
                f"2027-01-{generator.randrange(1, 29):02}",
                f"{generator.randrange(10**6) / 100:.2f}",
                f"Invoice {generator.randrange(10**7)}, in full",
            )
            record = dict(zip(COLUMNS, cells))
            csv.write(",".join(f'"{cell}"' if "," in cell else cell for cell in cells) + "\n")
            lines.write(json.dumps(record, ensure_ascii=False) + "\n")
            fields = "".join(f"<{key}>{value.replace('&', '&amp;')}</{key}>" for key, value in record.items())
            xml.write(f"<row>{fields}</row>\n")
        xml.write("</rows>\n")


def write_project(folder: Path, kind: str) -> Path:
    records = "/json/item" if kind == "jsonl" else "/rows/row"
    items = ", ".join(f"{name} = ($r/{name})" for name in COLUMNS)
    project = folder / f"{kind}.esp"
    project.write_text(
        f'espalier 1\nsource "sample.{kind}"\ntarget "out.dtd"\ndocument "large.{kind}"\n'
        f"rule payments {{ from {records} as $r to /payments/payment[{items}] }}\n"
    )
    return project


def main(scratch: Path) -> None:
    write_sources(scratch, "sample", 50)
    write_sources(scratch, "large", RECORDS)
    leaves = "".join(f"<!ELEMENT {name} (#PCDATA)>" for name in COLUMNS)
    (scratch / "out.dtd").write_text(f"<!ELEMENT payments (payment*)><!ELEMENT payment ({', '.join(COLUMNS)})>{leaves}")
    kinds = ("xml", "csv", "jsonl")
    costs = compare({kind: [CLI, "run", write_project(scratch, kind), "-o", scratch / f"from-{kind}.xml"] for kind in kinds})
    print_head("Source", "Size", "Cost", "Time beside XML")
    for kind, cost in costs.items():
        if not filecmp.cmp(scratch / f"from-{kind}.xml", scratch / "from-xml.xml", shallow=False):
            sys.exit(f"the result from {kind} differs")
        size = (scratch / f"large.{kind}").stat().st_size
        print_row(kind, f"{size / 1e6:.0f} MB", cost, f"{cost.seconds / costs['xml'].seconds:.2f}×")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
