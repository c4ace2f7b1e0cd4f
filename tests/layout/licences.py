#!/usr/bin/env python3
"""Fail if Graphviz and other code share a program, or if a library that a program links has no notice.

usage: licences.py LAYOUT_PROGRAM OTHER_BINARY...
"""

import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

NOTICES = Path(__file__).resolve().parents[2] / "packaging/copyright"
GRAPHVIZ = {"libgvc", "libcgraph", "libcdt"}
# The system's, and the compiler's with their runtime exception.
RUNTIME = {"libc", "libm", "ld-linux", "libstdc++", "libgcc_s", "libasan", "libubsan", "libtsan"}


def libraries(command: list[str], pattern: str) -> set[str]:
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return {"ld-linux" if name.startswith("ld-linux") else name for name in re.findall(pattern, output)} - RUNTIME


def faults(layout: str, others: list[str]) -> Iterator[str]:
    noted = set(re.findall(r"lib[\w.+-]+", NOTICES.read_text(encoding="utf-8")))
    for binary in [layout, *others]:
        linked = libraries(["readelf", "-d", binary], r"\(NEEDED\).*\[(\S+?)\.so")
        for name in sorted(linked - noted):
            yield f"{binary} links {name}, which {NOTICES.name} does not name"
        if binary == layout:
            misplaced = linked - GRAPHVIZ
        else:
            misplaced = libraries(["ldd", binary], r"(\S+?)\.so\S* =>") & GRAPHVIZ
        for name in sorted(misplaced):
            yield f"{binary} must not link {name}"


if __name__ == "__main__":
    sys.exit("\n".join(faults(sys.argv[1], sys.argv[2:])) or None)
