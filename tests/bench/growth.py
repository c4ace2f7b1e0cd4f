"""How a run's time grows at ten times the rules, the schema, the depth, the nulls, or the records of a job."""

import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from lib.measure import CLI, Command, compare, print_head, print_row

VALUES = "<!ELEMENT r (v*)> <!ELEMENT v (#PCDATA)>"


@dataclass(frozen=True)
class Job:
    source: str
    document: str
    target: str
    statements: str

    def command(self, folder: Path) -> Command:
        folder.mkdir()
        head = 'espalier 1\nsource "s.dtd" root s\ntarget "r.dtd" root r\ndocument "s.xml"\n'
        for name, content in {"s.dtd": self.source, "s.xml": self.document, "r.dtd": self.target}.items():
            (folder / name).write_text(content)
        (folder / "p.esp").write_text(head + self.statements)
        return [CLI, "run", folder / "p.esp", "-o", folder / "r.xml"]


def rules(count: int) -> Job:
    document = "".join(f"<v>{i}</v>" for i in range(200))
    statements = (f'rule r{i} {{ from /s/v = $v let $w = concat($v, "-{i}") to /r/v = $w }}\n' for i in range(count))
    return Job(VALUES.replace(" r ", " s "), f"<s>{document}</s>", VALUES, "".join(statements))


def schema(count: int) -> Job:
    names = [f"e{i}" for i in range(count)]
    declarations = "".join(f"<!ELEMENT {name} (v)>" for name in names) + "<!ELEMENT v (#PCDATA)>"
    document = "".join(f"<{name}><v>{name}</v></{name}>" for name in names * 20)
    source = f"<!ELEMENT s ({'|'.join(names)})*>{declarations}"
    target = f"<!ELEMENT r (v*, {'?,'.join(names)})>{declarations}"
    return Job(source, f"<s>{document}</s>", target, "rule a { from /s/e7/v = $v to /r/v = $v }")


def tables(count: int) -> Job:
    return replace(schema(count), statements="rule a { from //v = $v to /r/v = $v }")


def depth(levels: int) -> Job:
    chains = ("".join(f'<n k="{chain}.{level}">' for level in range(levels)) + "</n>" * levels for chain in range(40))
    return Job(
        "<!ELEMENT s (n*)> <!ELEMENT n (n?)> <!ATTLIST n k CDATA #REQUIRED>",
        f"<s>{''.join(chains)}</s>",
        VALUES,
        "rule a { from /s/n//n[n]/@k = $k to /r/v = $k }",
    )


def nulls(count: int) -> Job:
    """Each link shares a null between two neighbours, so all the nulls become one."""
    links = "".join(f'<link a="{i * 7919 % count}" b="{(i + 1) * 7919 % count}"/>' for i in range(count))
    return Job(
        "<!ELEMENT s (link*)> <!ELEMENT link EMPTY> <!ATTLIST link a CDATA #REQUIRED b CDATA #REQUIRED>",
        f"<s>{links}</s>",
        VALUES + "<!ATTLIST v k CDATA #REQUIRED>",
        "key /r/v (@k)\nrule a { from /s/link[@a = $a, @b = $b] to /r[v[@k = $a] = $x, v[@k = $b] = $x] }",
    )


def ledger(statements: str) -> Callable[[int], Job]:
    """So many orders of three lines each. Ten orders share a client, and each line names one of as many goods."""

    def make(count: int) -> Job:
        goods = "".join(f'<good id="g{i}"><name>good {i}</name></good>' for i in range(count))
        orders = "".join(
            f'<order client="c{i * 7919 % (count // 10)}">'
            + "".join(f'<line good="g{(i * 31 + k) % count}"><sum>{i % 97}.{k}0</sum></line>' for k in range(3))
            + "</order>"
            for i in range(count)
        )
        records = (
            "<!ELEMENT good (name)> <!ATTLIST good id CDATA #REQUIRED> <!ELEMENT name (#PCDATA)>"
            "<!ELEMENT order (line*)> <!ATTLIST order client CDATA #REQUIRED>"
            "<!ELEMENT line (sum)> <!ATTLIST line good CDATA #REQUIRED> <!ELEMENT sum (#PCDATA)>"
        )
        return Job(
            "<!ELEMENT s (good*, order*)>" + records,
            f"<s>{goods}{orders}</s>",
            "<!ELEMENT r (good*, order*, g*)> <!ELEMENT g (v*)> <!ELEMENT v (#PCDATA)>" + records,
            f"rule a {{ from /s as $s to /r[{statements}] }}",
        )

    return make


LOOP_IN_LOOP = "for $o in $s/order return g[v = ($o/@client), for $l in $o/line return v = ($l/sum)]"
TOTAL_BY_GROUP = "for $o in $s/order group by $c = $o/@client order by $c return g[v = $c, v = sum($o/line/sum)]"
PATH_BY_RECORD = "for $l in $s/order/line return g/v = ($s/good[@id = ($l/@good)]/name)"


def main(scratch: Path) -> None:
    jobs: dict[str, tuple[Callable[[int], Job], int]] = {
        "Rules": (rules, 200),
        "Element types": (schema, 300),
        "Element types that one rule reads": (tables, 300),
        "Nesting depth": (depth, 900),
        "Nulls merged into one": (nulls, 20000),
        "Orders, with a loop inside a loop": (ledger(LOOP_IN_LOOP), 20000),
        "Orders, with a total for each group": (ledger(TOTAL_BY_GROUP), 20000),
        "Orders, with a path for each line": (ledger(PATH_BY_RECORD), 20000),
        "Orders that are copied": (ledger("copy $s"), 20000),
    }
    print_head("What grows", "From", "Cost", "At ten times that", "Time grows by")
    for name, (make, size) in jobs.items():
        small, large = compare({str(n): make(n).command(scratch / f"{name}{n}") for n in (size, size * 10)}).values()
        print_row(name, f"{size:,}", small, large, f"{large.seconds / small.seconds:.1f}×")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
