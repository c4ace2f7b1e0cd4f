#!/usr/bin/env python3
"""Bring the catalogues up to date with the sources. With --check, change nothing, and fail on an unfinished string.

The English one holds only the plurals. The core has no Qt, so it marks its sentences with text("…").
They are handed to lupdate under the context "Engine".
"""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parent.parent
TOKEN = re.compile(r"""//[^\n]*|R"(\w*)\(.*?\)\1"|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)'|(?<![\w.>])text\(|[(),:?]""", re.DOTALL)
PLACEHOLDER = re.compile(r"%L?[1-9n]")


def sentences_in(source: str) -> Iterator[str]:
    """The literals that the first argument of a call of text() can be, as they are written."""
    depth = 0
    literal = ""
    for match in TOKEN.finditer(source):
        token = match[0]
        if token.startswith('"') and depth == 1:
            literal += token
        elif token in ("text(", "(", ")", ",", ":", "?"):
            if literal and token != "?":
                yield literal
            literal = ""
            if token == "text(":
                depth = 1
            elif depth > 0:
                depth = 0 if token == "," and depth == 1 else depth + {"(": 1, ")": -1}.get(token, 0)


def update(catalogue: Path, scratch: Path, lupdate: str) -> None:
    folders = [ROOT / "app" / "gui", ROOT / "widgets"]
    sources = sorted(file for folder in [ROOT / "core", *folders] for file in folder.rglob("*") if file.suffix in (".h", ".cpp"))
    sentences = dict.fromkeys(each for file in sources for each in sentences_in(file.read_text(encoding="utf-8")))
    engine = scratch / "engine.cpp"
    marked = (f'QT_TRANSLATE_NOOP("Engine", {each});\n' for each in sentences if re.search("[A-Za-z]{2}", each))
    engine.write_text("".join(marked), encoding="utf-8")
    options = ["-silent", "-no-obsolete", "-locations", "none", "-I", str(ROOT), "-I", str(ROOT / "app")]
    if catalogue.stem.endswith("_en"):
        options.append("-pluralonly")
    subprocess.run([lupdate, *options, *folders, engine, "-ts", catalogue], check=True)


def faults_in(catalogue: Path) -> Iterator[str]:
    for message in ElementTree.parse(catalogue).iter("message"):
        source = message.findtext("source", "")
        for translation in message.iter("translation"):
            forms = [form.text or "" for form in list(translation) or [translation]]
            if translation.get("type") == "unfinished" or not all(forms):
                yield f"unfinished: {source}"
            elif any(set(PLACEHOLDER.findall(form)) != set(PLACEHOLDER.findall(source)) for form in forms):
                yield f"other placeholders: {source}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true")
    parser.add_argument("--lupdate", default="/usr/lib/qt6/bin/lupdate")
    options = parser.parse_args()
    faults: list[str] = []
    with tempfile.TemporaryDirectory() as scratch:
        for kept in sorted((ROOT / "translations").glob("*.ts")):
            catalogue = Path(shutil.copy(kept, scratch)) if options.check else kept
            update(catalogue, Path(scratch), options.lupdate)
            faults += (f"{kept.name}: {fault}" for fault in faults_in(catalogue))
    print(*faults, f"{len(faults)} strings need work", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
