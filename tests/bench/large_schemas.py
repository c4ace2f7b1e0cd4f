"""LILO against the inline tables for a small document of a large schema: the time of `shred`, and the file's size.

The built-in schema is shaped like HL7 CDA. Further pairs of a document and its schema may be given as arguments.
"""

import sys
import tempfile
from pathlib import Path

from lib.measure import CLI, compare

MOST_TIMES = 3


def clinical_schema(classes: int = 150) -> str:
    """Many classes that hold each other, over a few data types with long code lists, patterns and derived types."""

    def restricted(name: str, facets: str) -> str:
        return f'<simpleType name="{name}"><restriction base="token">{facets}</restriction></simpleType>'

    def extended(name: str, base: str, content: str) -> str:
        return (
            f'<complexType name="{name}"><complexContent><extension base="c:{base}">{content}'
            "</extension></complexContent></complexType>"
        )

    def element(name: str, kind: str, most: str = "1") -> str:
        return f'<element name="{name}" type="c:{kind}" minOccurs="0" maxOccurs="{most}"/>'

    parts = [restricted(f"Codes{n}", "".join(f'<enumeration value="C{n}x{i}"/>' for i in range(8))) for n in range(8)]
    parts += [
        restricted("oid", r'<pattern value="[0-2](\.(0|[1-9][0-9]*))*"/>'),
        restricted("uuid", '<pattern value="[0-9a-zA-Z]{8}(-[0-9a-zA-Z]{4}){3}-[0-9a-zA-Z]{12}"/>'),
        restricted("word", r'<pattern value="[^\s]+"/>'),
        '<simpleType name="uid"><union memberTypes="c:oid c:uuid"/></simpleType>',
        f'<simpleType name="Flavor"><union memberTypes="{" ".join(f"c:Codes{n}" for n in range(8))}"/></simpleType>',
        '<complexType name="ANY"><attribute name="nullFlavor" type="c:Flavor"/></complexType>',
        extended("II", "ANY", '<attribute name="root" type="c:uid"/><attribute name="extension"/>'),
        extended("CS", "ANY", '<attribute name="code" type="c:word"/><attribute name="system" type="c:uid"/>'),
        extended("TS", "ANY", '<attribute name="value" type="dateTime"/>'),
    ]
    parts += [extended(f"TS{n}", "TS", f'<sequence>{element("low", "II")}</sequence>') for n in range(10)]
    for n in range(classes):
        children = [element("realm", "CS", "unbounded"), element("id", "II", "unbounded"), element("time", "TS")]
        children += [element(name, "II") for name in ("typeId", "setId")]
        children += [element(name, "CS") for name in ("code", "status", "priority", "language")]
        children += [element(f"part{k}", f"Class{(3 * n + k) % classes}", "unbounded") for k in (1, 2, 3)]
        parts.append(extended(f"Class{n}", "ANY", f'<sequence>{"".join(children)}</sequence>'))
    return (
        '<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:c="urn:c" targetNamespace="urn:c">'
        f'<element name="record" type="c:Class0"/>{"".join(parts)}</schema>'
    )


def main(arguments: list[str]) -> int:
    worst = 0.0
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "clinical.xsd").write_text(clinical_schema())
        (folder / "record.xml").write_text('<c:record xmlns:c="urn:c"><id root="1.2"/><part1/></c:record>')
        files = [folder / "record.xml", folder / "clinical.xsd", *map(Path, arguments)]
        print("| Schema | Inline | LILO | Time | Size |\n|---|---|---|---|---|")
        for document, schema in zip(files[::2], files[1::2]):
            outputs = {scheme: folder / f"{scheme}.db" for scheme in ("inline", "lilo")}
            # Replacing a database takes a transaction that a new file does not need.
            script = 'rm -f "$4" && exec "$0" shred "$1" --schema "$2" --scheme "$3" -o "$4"'
            costs = compare({s: ("sh", "-c", script, CLI, document, schema, s, file) for s, file in outputs.items()})
            sizes = {scheme: file.stat().st_size / 1e6 for scheme, file in outputs.items()}
            ratios = (costs["lilo"].seconds / costs["inline"].seconds, sizes["lilo"] / sizes["inline"])
            cells = [f"{costs[scheme].seconds:.2f} s, {sizes[scheme]:.1f} MB" for scheme in outputs]
            print("|", " | ".join([schema.name, *cells, *(f"{ratio:.1f}×" for ratio in ratios)]), "|")
            worst = max(worst, *ratios)
    return int(worst > MOST_TIMES)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
