"""How long the workbench keeps its user waiting with a 106 MB document open."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from lib.market import FOLDER, write_market
from lib.measure import BIN


def main(scratch: Path) -> None:
    shutil.copytree(FOLDER, scratch, dirs_exist_ok=True)
    write_market(scratch / "market.xml", 106)
    project = scratch / "join.esp"
    project.write_text(project.read_text() + 'document "market.xml"\n')
    environment = {"QT_QPA_PLATFORM": "offscreen", "QT_LOGGING_RULES": "default.warning=false", **os.environ}
    subprocess.run([BIN / "bench-window", "document", project], env=environment, check=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
