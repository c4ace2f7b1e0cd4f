#!/usr/bin/env python3
"""Fail if folders include each other, directly or through others, or if a public header includes a private one.

A folder and its subfolder count as two. CMake keeps only the top folders apart.
"""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PUBLIC = Path("core/project")


def includes() -> Iterator[tuple[Path, Path]]:
    """Each source with each header of the project that it includes, relative to the root."""
    for top in ("core", "widgets", "app"):
        for source in sorted(file for file in (ROOT / top).rglob("*") if file.suffix in (".h", ".cpp")):
            for name in re.findall(r'^#include "([^"]+)"', source.read_text(encoding="utf-8"), re.MULTILINE):
                places = (folder / name for folder in (source.parent, ROOT / "core", ROOT / "app", ROOT))
                if header := next(filter(Path.is_file, places), None):
                    yield source.relative_to(ROOT), header.resolve().relative_to(ROOT)


def faults() -> Iterator[str]:
    needs: dict[Path, dict[Path, str]] = {}
    for source, header in includes():
        if source.parent == header.parent:
            continue
        needs.setdefault(source.parent, {}).setdefault(header.parent, f"{source} includes {header}")
        if source.parent == PUBLIC and header.parent != Path("core/base"):
            yield f"the public header {source} includes {header}"
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        cycle: list[Path] = error.args[1]
        steps = (needs[user][used] for used, user in zip(cycle, cycle[1:]))
        yield "these folders include each other:\n  " + "\n  ".join(steps)


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
