"""The solvers' times as the source grows, and what one general rule costs the ordinary rules beside it."""

import subprocess
import tempfile
from pathlib import Path

from lib.measure import CLI, Command, compare, print_head, print_row

SOURCE = "<!ELEMENT s (e*)> <!ELEMENT e EMPTY> <!ATTLIST e u CDATA #REQUIRED w CDATA #REQUIRED>"
TARGET = """<!ELEMENT r (pick, pick, edge*, note*)> <!ELEMENT edge (end, end)>
<!ELEMENT pick (#PCDATA)> <!ELEMENT end (#PCDATA)> <!ELEMENT note (#PCDATA)>"""
COVER = "rule cover { from /s/e[@u = $u, @w = $w] to /r[edge[end = $u, end = $w, end = $z], pick = $z] }\n"
ORDINARY = "rule edges { from /s/e[@u = $u, @w = $w] to /r/edge[end = $u, end = $w] }\n"
ORDERED = "rule edges { from /s/e[@u = $u, @w = $w] to /r/edge/end = $u + end = $w }\n"
GENERAL = 'rule notes { from /s to //note = "first" + note = "second" }\n'
SIZES = (100, 10_000, 100_000)
UNDECIDED = 4


def command(folder: Path, rules: str, edges: int, solver: str) -> Command:
    """Each edge has one of two hubs at one end, so the hubs are the only cover."""
    folder = Path(tempfile.mkdtemp(dir=folder))
    ends = [(f"v{i}", "hub" if i < edges - 1 else "other") for i in range(edges)] + [("last", "other")]
    (folder / "s.xml").write_text("<s>" + "".join(f'<e u="{u}" w="{w}"/>' for u, w in ends) + "</s>")
    (folder / "s.dtd").write_text(SOURCE)
    (folder / "r.dtd").write_text(TARGET)
    (folder / "p.esp").write_text(f'espalier 1\nsource "s.dtd" root s\ntarget "r.dtd" root r\ndocument "s.xml"\n{rules}')
    return [CLI, "run", folder / "p.esp", "--solver", solver, "-o", folder / "r.xml"]


def growth(scratch: Path, title: str, rules: str, solver: str) -> None:
    commands = {str(size): command(scratch, rules, size, solver) for size in SIZES}
    for size in SIZES:
        if subprocess.run(commands[str(size)], capture_output=True).returncode == UNDECIDED:
            commands = {name: each for name, each in commands.items() if int(name) < size}
            break
    costs = list(compare(commands).values())
    ratio = f"{costs[-1].seconds / costs[-2].seconds:.1f}×" if len(costs) == len(SIZES) else ""
    print_row(title, solver, *costs, *["undecided"] * (len(SIZES) - len(costs)), ratio)


def main(scratch: Path) -> None:
    print_head("Mapping", "Solver", *(f"{size:,} firings" for size in SIZES), "Time grows by")
    for solver in ("branching", "kernel", "brute-force"):
        growth(scratch, "Vertex cover", COVER, solver)
    for solver in ("branching", "source-kinds"):
        growth(scratch, "Sibling order", ORDERED, solver)

    costs = compare({name: command(scratch, rules, SIZES[-1], "auto") for name, rules in
                     {"An ordinary rule": ORDINARY, "The same, and a general one": ORDINARY + GENERAL}.items()})
    print_head("Rules", f"{SIZES[-1]:,} firings")
    for name, cost in costs.items():
        print_row(name, cost)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
