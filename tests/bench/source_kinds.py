"""The XQuery that looks its constants up in a table, beside the one that searches for them by branching."""

import subprocess
import sys
import tempfile
from pathlib import Path

from lib.measure import CLI, SAXON, compare, fingerprint, print_head, print_row

SOLVERS = ("branching", "source-kinds")
CONSTANTS = (2, 8, 32)
FIRINGS = (10_000, 100_000)


def write_project(folder: Path, constants: int) -> Path:
    """One rule copies a list. Each of the others gives a value of the source's header to a fixed place."""
    names = [f"k{i}" for i in range(constants)]
    leaves = "".join(f"<!ELEMENT {name} (#PCDATA)>" for name in [*names, "item"])
    content = ", ".join([*names, "item*"])
    (folder / "both.dtd").write_text(f"<!ELEMENT s ({content})><!ELEMENT r ({content})>{leaves}")
    rules = "".join(f"rule {name}s {{ from /s/{name} = $v to //{name} = $v }}\n" for name in ["item", *names])
    (folder / "p.esp").write_text(f'espalier 1\nsource "both.dtd" root s\ntarget "both.dtd" root r\n{rules}')
    return folder / "p.esp"


def race(folder: Path, constants: int, firings: int) -> None:
    project = write_project(folder, constants)
    header = "".join(f"<k{i}>c{i}</k{i}>" for i in range(constants))
    (folder / "s.xml").write_text(f"<s>{header}" + "".join(f"<item>{i}</item>" for i in range(firings)) + "</s>")
    commands = {}
    for solver in SOLVERS:
        query = folder / f"{solver}.xq"
        subprocess.run([CLI, "compile", project, "--to", "xquery", "--solver", solver, "-o", query], check=True)
        commands[solver] = [*SAXON, f"-s:{folder / 's.xml'}", f"-q:{query}", f"-o:{folder / solver}"]
    costs = compare(commands)
    if len({fingerprint(folder / solver) for solver in SOLVERS}) > 1:
        sys.exit(f"{constants} constants: the results differ")
    print_row(constants, f"{firings:,}", *costs.values(), f"{costs[SOLVERS[0]].seconds / costs[SOLVERS[1]].seconds:.1f}")


def main(scratch: Path) -> None:
    print_head("Constants", "Firings", *SOLVERS, "Ratio")
    for constants in CONSTANTS:
        for firings in FIRINGS:
            race(scratch, constants, firings)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
